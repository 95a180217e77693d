"""A lesson's Markdown with its directives and formulas expanded.

Generated HTML waits behind tokens while Markdown runs, so that a budget's words stay words.
"""

import re
import traceback
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from jinja2 import StrictUndefined, TemplateSyntaxError, Undefined
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from ptsite.compose.blocks import Block, Figure, Figures
from ptsite.errors import Fault, InputError, Place, Unreadable, refusal
from ptsite.teach.directives import FILTERS, directives
from ptsite.teach.figures import Shown, significant
from ptsite.teach.formulas import mathml
from ptsite.teach.html import render
from ptsite.teach.library import Library
from ptsite.units import Unit

_TOKEN = re.compile("<p>\ue000([0-9]+)b\ue001</p>|\ue000([0-9]+)b?\ue001")
_CODE_OR_FORMULA = re.compile(
    r"""(?P<ticks>`+)(?s:.+?)(?P=ticks)
      | (?P<dollar>\\\$)
      | \$\$(?P<display>[^$]+)\$\$
      | (?<!\w)\$(?P<inline>[^\s$`](?:[^$`\n]*[^\s$`])?)\$(?![0-9])(?P<stop>[.,;:?]?)""",
    re.VERBOSE,
)
_UNBROKEN = Markup('<span class="pt-unbroken">{}{}</span>')
_FOUR_STEPS = Path(__file__).parent / "templates/four_steps.md"
_REMEDY = (
    "Check the text between {{ }} or {% %} here; the manual's page on budgets lists the names."
)


@dataclass(frozen=True)
class Lesson:
    markdown: str
    pieces: tuple[Markup, ...]
    warnings: tuple[Fault, ...]

    def filled(self, html: str) -> Markup:
        return Markup(_TOKEN.sub(lambda token: self.pieces[int(token[1] or token[2])], html))


# By page: its text, the fingerprints of what it read, and the outcome.
_known: dict[str, tuple[str, Mapping[str, bytes], Lesson]] = {}


def expand(uri: str, text: str, files: Mapping[str, Path], whole: str | None = None) -> Lesson:
    """`files` are the site's, by their paths in it. `whole` is the text with its front matter.

    Unchanged input is not calculated again.
    """
    first_line = (whole or text).count("\n") - text.count("\n") + 1
    library = Library(uri, files)
    if uri in _known:
        known_text, fingerprints, lesson = _known[uri]
        if known_text == text and all(library.fingerprint(k) == v for k, v in fingerprints.items()):
            return lesson
    lesson = _Expansion(library, Place(files.get(uri, Path(uri))), first_line).of(text)
    _known[uri] = text, library.used, lesson
    return lesson


class _Expansion:
    def __init__(self, library: Library, place: Place, first_line: int) -> None:
        self.library, self.place, self.first_line = library, place, first_line
        self.pieces: list[Markup] = []

    def of(self, text: str) -> Lesson:
        markdown = text
        if "{{" in text or "{%" in text:
            markdown = self._with_directives(text)
        elif self.library.own_budget():
            markdown = self._with_directives(text + _FOUR_STEPS.read_text(encoding="utf-8"))
        markdown = _CODE_OR_FORMULA.sub(lambda found: self._formula(found, text), markdown)
        return Lesson(markdown, tuple(self.pieces), tuple(self.library.warnings))

    def _with_directives(self, text: str) -> str:
        environment = SandboxedEnvironment(
            undefined=StrictUndefined,
            finalize=self._printed,
            optimized=False,
            # {#anchor} belongs to Markdown.
            comment_start_string="{##",
            comment_end_string="##}",
        )
        environment.filters |= FILTERS
        try:
            return environment.from_string(text).render(directives(self.library))
        except InputError:
            raise
        except TemplateSyntaxError as error:
            raise refusal(self._at(error.lineno), f"{error.message}.", _REMEDY) from None
        except Exception as error:  # A page's expression can fail in any way that Python can.
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == "<template>"]
            place = self._at(lines[-1] if lines else None)
            if isinstance(error, Unreadable):
                raise refusal(place, error.problem, error.remedy) from None
            problem = re.sub(r"'ptsite\.[\w.]+\.(\w+) object'", r"\1", str(error))
            raise refusal(place, f"this cannot be calculated: {problem}.", _REMEDY) from None

    def _printed(self, value: object) -> str:
        if isinstance(value, Figure):
            value = Figures((value,))
        if isinstance(value, Block):
            value = render("block.html", block=value)
        if isinstance(value, Markup):
            return self._token(value)
        if isinstance(value, float) and not isinstance(value, Shown):
            value = significant(value)
        if not isinstance(value, str | float | int | Unit | Undefined):
            raise Unreadable("this has no figure, text, table or chart to show.", _REMEDY)
        return re.sub(r"[\\`*_\[\]<>&$|{}#]", lambda c: f"&#{ord(c[0])};", " ".join(_lines(value)))

    def _formula(self, found: re.Match[str], text: str) -> str:
        if found["ticks"]:
            return found[0]
        if found["dollar"]:
            return "&#36;"
        latex = found["display"] or found["inline"]
        try:
            html = mathml(latex.strip(), bool(found["display"]))
        except Unreadable as error:
            line = text.count("\n", 0, text.index(latex)) + 1 if latex in text else None
            raise refusal(self._at(line), error.problem, error.remedy) from None
        # A line must not break between a formula and its punctuation.
        return self._token(_UNBROKEN.format(html, found["stop"]) if found["stop"] else html)

    def _token(self, html: Markup) -> str:
        self.pieces.append(html)
        is_block = not html.startswith(("<math", "<span"))
        return f"\ue000{len(self.pieces) - 1}{'b' * is_block}\ue001"

    def _at(self, line: int | None) -> Place:
        return self.place.at(line and line + self.first_line - 1)


def _lines(value: object) -> list[str]:
    return re.sub("[\ue000\ue001]", "", str(value)).splitlines()
