"""The coordinator's Markdown as HTML. A picture is inside it, and so is sealed with it."""

from base64 import b64encode
from collections.abc import Sequence
from html import escape

from markdown_it.renderer import RendererHTML
from markdown_it.token import Token
from markdown_it.utils import EnvType, OptionsDict
from markupsafe import Markup

from ptsite.compose.blocks import Prose
from ptsite.language.markdown import markdown_tokens, parser
from ptsite.render.formulas import Node, as_typed, formula_tree


def prose_html(prose: Prose) -> Markup:
    pictures = {picture.name: picture for picture in prose.pictures}
    tokens = markdown_tokens(prose.markdown, pictures)
    return Markup(_Renderer().render(tokens, parser().options, {"pictures": pictures}))


class _Renderer(RendererHTML):
    """A renderer of pictures and formulas, whose methods are found by the types of the tokens."""

    def image(self, tokens: Sequence[Token], idx: int, options: OptionsDict, env: EnvType) -> str:
        picture = env["pictures"][tokens[idx].meta["name"]]
        source = f"data:{picture.media_type};base64,{b64encode(picture.content).decode()}"
        return f'<img src="{source}" alt="{escape(tokens[idx].content)}">'

    def math_inline(self, tokens: Sequence[Token], idx: int, *_: object) -> str:
        token = tokens[idx]
        display = token.markup == "$$"
        if (tree := formula_tree(token.content, display)) is None:
            return escape(as_typed(token.content, token.markup))
        return formula_html(tree, display)

    math_inline_double = math_inline

    def math_block(self, tokens: Sequence[Token], idx: int, *_: object) -> str:
        return f'<div class="pt-formula" tabindex="0">{self.math_inline(tokens, idx)}</div>'


def formula_html(tree: Node, display: bool) -> str:
    attributes = (("display", "block"),) if display else ()
    return _mathml(tree._replace(attributes=attributes))


def _mathml(node: Node) -> str:
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in node.attributes)
    inner = escape(node.text) + "".join(map(_mathml, node.children))
    return f"<{node.tag}{attributes}>{inner}</{node.tag}>"
