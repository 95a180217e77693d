"""A lesson's Markdown with its directives and formulas expanded.

Generated HTML waits behind tokens while Markdown runs, so that a budget's words stay words.
"""

import posixpath
import re
import traceback
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from jinja2 import FunctionLoader, StrictUndefined, TemplateSyntaxError, Undefined
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from ptsite.compose.blocks import Block, Figure, Figures
from ptsite.errors import Fault, InputError, Place, Unreadable, quoted, refusal
from ptsite.language.catalogues import FALLBACK
from ptsite.teach import shipped
from ptsite.teach.directives import FILTERS, directives
from ptsite.teach.formulas import mathml
from ptsite.teach.html import Piece, render
from ptsite.teach.lesson_language import say, using_language
from ptsite.teach.library import Library
from ptsite.teach.needs import Needs
from ptsite.teach.shown_numbers import Shown, significant
from ptsite.teach.workbooks import Data
from ptsite.units import Unit

EXTENSIONS = ("admonition", "attr_list", "def_list", "pymdownx.details", "pymdownx.superfences")
"""The Markdown extensions, beside those that MkDocs always has."""

_TOKEN = re.compile("<p>\ue000([0-9]+)b\ue001</p>|\ue000([0-9]+)b?\ue001")
_CODE_OR_FORMULA = re.compile(
    r"""(?P<ticks>`+)(?s:.+?)(?P=ticks)
      | (?P<dollar>\\\$)
      | \$\$(?P<display>[^$]+|(?:[^$\n]|\$(?!\$)|\n(?!\n))+)\$\$
      | (?<!\w)\$(?P<inline>[^\s$`](?:[^$`\n]*[^\s$`])?)\$(?![0-9])(?P<stop>[.,;:?]?)
      | ^(?P<bare>\\begin\{(?P<name>[a-z]+\*?)\}(?s:.*?)\\end\{(?P=name)\})""",
    re.VERBOSE | re.MULTILINE,
)
_EMPTY_SECTION = re.compile(r"(?m)^## [^{\n]*\n\s*(?=^## |\Z)")
_UNBROKEN = Markup('<span class="pt-unbroken">{}{}</span>')
_AS_TYPED = Markup('<span class="pt-undrawn">{}</span>')
_FOUR_STEPS = Path(__file__).parent / "templates/four_steps.md"
_REMEDY = (
    "Check the text between {{ }} or {% %} here; the manual's page on budgets lists the names."
)


@dataclass(frozen=True)
class Lesson:
    markdown: str
    language: str
    pieces: tuple[Piece, ...] = ()
    warnings: tuple[Fault, ...] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)
    """Its workbooks, by their paths in the site."""
    formulas: tuple[str, ...] = ()
    """In LaTeX, with the figures put in."""

    def filled(self, html: str) -> Markup:
        return Markup(_TOKEN.sub(lambda found: self.pieces[_number(found)].html, html))

    def for_paper(self, html: str) -> str:
        """Fill in the pieces for the handout. One that paper has in its own way is only named."""

        def put(found: re.Match[str]) -> str:
            piece = self.pieces[_number(found)]
            return f'<hr data-piece="{_number(found)}">' if piece.on_paper else piece.html

        return _TOKEN.sub(put, html)


def _number(token: re.Match[str]) -> int:
    return int(token[1] or token[2])


class CachedLesson(NamedTuple):
    given: tuple[str, str, str, int]
    """The page's text, language, file and first line."""
    fingerprints: Mapping[str, bytes]
    """The fingerprints of the files that it read."""
    lesson: Lesson


known: dict[str, CachedLesson] = {}
"""The cached lessons, by page."""


def expand(
    uri: str,
    text: str,
    files: Mapping[str, Path],
    whole: str | None = None,
    language: object = None,
    site_language: str = FALLBACK,
) -> Lesson:
    """Expand a page's directives and formulas. Unchanged input is not calculated again.

    `files` are the site's, by their paths in it. `whole` is the text with its front matter, and
    `language` is what that states.
    """
    first_line = (whole or text).count("\n") - text.count("\n") + 1
    library, file = Library(uri, files), files.get(uri, Path(uri))
    language = str(language or shipped.default_language(uri, site_language))
    is_ours = file == shipped.shipped_content().get(uri)
    place = Place(Path(uri) if is_ours else file)
    given = (text, language, str(place.file), first_line)
    if is_known(uri, files) and known[uri].given == given:
        return known[uri].lesson
    try:
        with using_language(language):
            lesson = _Expansion(library, place, first_line).of(text, language)
    except InputError as error:
        if is_ours or shipped.language_of(uri) == FALLBACK:
            raise
        # A site may have had its own pages at these paths before they were lessons.
        faults = (
            replace(f, remedy=f"The page is shown as typed. {f.remedy}") for f in error.faults
        )
        return Lesson(text, language, warnings=tuple(faults))
    known[uri] = CachedLesson(given, library.used, lesson)
    return lesson


def is_known(uri: str, files: Mapping[str, Path]) -> bool:
    """Tell whether a page was calculated with the data that is there now."""
    read = known[uri].fingerprints.items() if uri in known else None
    return read is not None and all(Library(uri, files).fingerprint(k) == v for k, v in read)


class _Expansion:
    def __init__(self, library: Library, place: Place, first_line: int) -> None:
        self.library, self.place, self.first_line = library, place, first_line
        self.pieces: list[Piece] = []
        self.files: dict[str, bytes] = {}
        self.formulas: list[str] = []
        self.warnings: list[Fault] = []
        self.searched_up_to = 0

    def of(self, text: str, language: str) -> Lesson:
        markdown = text
        if "{{" in text or "{%" in text:
            markdown = self._with_directives(text)
        elif self.library.own_budget():
            markdown = self._with_directives(text + '\n\n{% include "four_steps.md" %}')
        markdown = _CODE_OR_FORMULA.sub(lambda found: self._formula(found, text), markdown)
        return Lesson(
            markdown=markdown,
            language=language,
            pieces=tuple(self.pieces),
            warnings=tuple(dict.fromkeys([*self.library.warnings, *self.warnings])),
            files={
                uri: content
                for uri, content in self.files.items()
                if posixpath.basename(uri) in markdown
            },
            formulas=tuple(self.formulas),
        )

    def _with_directives(self, text: str) -> str:
        environment = SandboxedEnvironment(
            undefined=StrictUndefined,
            finalize=self._printed,
            optimized=False,
            extensions=[Needs],
            loader=FunctionLoader({_FOUR_STEPS.name: _FOUR_STEPS.read_text(encoding="utf-8")}.get),
            # {#anchor} belongs to Markdown.
            comment_start_string="{##",
            comment_end_string="##}",
        )
        environment.filters |= FILTERS
        (needs,) = (
            extension
            for extension in environment.extensions.values()
            if isinstance(extension, Needs)
        )
        try:
            markdown = environment.from_string(text).render(directives(self.library))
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
        remedy = "To have it back, give the example such data. The rest of the page is shown."
        if self.place.file.is_absolute():
            remedy += " If its words fit your data, put true for the condition after `needs`."
        for line, why in needs.left_out:
            self.warnings.append(Fault(self._at(line), f"a story is left out: {why}.", remedy))
        return _EMPTY_SECTION.sub("", markdown) if needs.left_out else markdown

    def _printed(self, value: object) -> str:
        if isinstance(value, Data):
            return self._offered(value)
        if isinstance(value, Figure):
            value = Figures((value,))
        if isinstance(value, Block):
            value = Piece(render("block.html", block=value), (value,))
        if isinstance(value, Markup | Piece):
            return self._token(value)
        if isinstance(value, float) and not isinstance(value, Shown):
            value = significant(value)
        if not isinstance(value, str | float | int | Unit | Undefined):
            raise Unreadable("this has no figure, text, table or chart to show.", _REMEDY)
        return re.sub(r"[\\`*_\[\]<>&$|{}#]", lambda c: f"&#{ord(c[0])};", " ".join(_lines(value)))

    def _offered(self, data: Data) -> str:
        """Keep the workbook, and return the Markdown of the data's table and download link.

        The link is Markdown, so that MkDocs makes it right for the site's kind of address.
        """
        stem = posixpath.splitext(posixpath.basename(self.library.page))[0]
        name = re.sub(r"[^\w.-]+", "-", data.name if stem == "index" else stem)
        while (uri := shipped.beside(self.library.page, f"{name}.xlsx")) in self.files or (
            self.library.has(uri)
        ):
            name += "-steps"
        self.files[uri] = data.workbook
        shown = data.table and f'??? info "{say("data")}"\n\n    {self._printed(data.table)}\n\n'
        link = f"[{say('workbook')}]({name}.xlsx){{ .pt-button download }} {say('workbook.about')}"
        return f"{shown or ''}{link}\n{{ .pt-workbook data-search-exclude }}"

    def _formula(self, found: re.Match[str], text: str) -> str:
        if found["ticks"]:
            return found[0]
        if found["dollar"]:
            return "&#36;"
        latex = found["display"] or found["inline"] or found["bare"]
        self.formulas.append(latex.strip())
        stop = found["stop"]
        if (html := mathml(latex.strip(), not found["inline"])) is None:
            problem = f"the formula {quoted(latex.strip())} cannot be drawn, and is shown as typed."
            remedy = r"Check its braces and its commands. Write a dollar sign as \$."
            self.warnings.append(Fault(self._at(self._line_of(latex, text)), problem, remedy))
            return self._token(_AS_TYPED.format(found[0]))
        # A line must not break between a formula and its punctuation.
        return self._token(_UNBROKEN.format(html, stop) if stop else html)

    def _line_of(self, latex: str, text: str) -> int | None:
        """Return the line of the page's next formula that directives could turn into `latex`."""
        for found in _CODE_OR_FORMULA.finditer(text, self.searched_up_to):
            typed = found["display"] or found["inline"] or found["bare"] or ""
            fixed_parts = map(re.escape, re.split(r"\{\{.*?\}\}|\{%.*%\}", typed))
            if re.fullmatch(".*".join(fixed_parts), latex, re.DOTALL):
                self.searched_up_to = found.end()
                return text.count("\n", 0, found.start()) + 1
        return None

    def _token(self, piece: Markup | Piece) -> str:
        self.pieces.append(piece if isinstance(piece, Piece) else Piece(piece))
        is_block = not self.pieces[-1].html.startswith(("<math", "<span"))
        return f"\ue000{len(self.pieces) - 1}{'b' if is_block else ''}\ue001"

    def _at(self, line: int | None) -> Place:
        return self.place.at(line and line + self.first_line - 1)


def _lines(value: object) -> list[str]:
    return re.sub("[\ue000\ue001]", "", str(value)).splitlines()
