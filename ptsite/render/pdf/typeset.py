"""Running Typst."""

import json
import re
import tempfile
import threading
from collections.abc import Iterable, Sequence
from dataclasses import astuple
from functools import partial
from pathlib import Path
from types import TracebackType
from typing import Literal, Self

import typst

from ptsite.errors import Place, quoted, refusal
from ptsite.model.round import Picture
from ptsite.parallel import in_threads
from ptsite.progress import shown
from ptsite.render import Json
from ptsite.render.pdf.binding import (
    Part,
    as_part,
    bound,
    parts_of,
    titles_of,
    with_overflows_marked,
)
from ptsite.render.pdf.prose import picture_file
from ptsite.writing import write_files

Template = Literal["report", "certificate", "letter", "labels", "handout"]

_TEMPLATES = Path(__file__).parent
# Typst keeps what it laid out until so many further runs have passed, and has no call to drop it.
_RUNS_REMEMBERED = 11
_WORTH_FORGETTING = 20_000  # characters of data


class Typesetter:
    """A runner of Typst with only its own and the provider's fonts, so computers print alike."""

    def __init__(
        self, logo: Path | None, fonts: Path, blame: Place, pictures: Sequence[Picture] = ()
    ) -> None:
        self.logo, self.fonts, self.blame = logo, fonts, blame
        self._pictures = {picture_file(i, picture): picture for i, picture in enumerate(pictures)}
        self._scratch = tempfile.TemporaryDirectory()
        self._root = Path(self._scratch.name)
        self._logo_name = f"logo{logo.suffix.lower()}" if logo else None
        sources = {template.name: template for template in _TEMPLATES.glob("*.typ")}
        if logo and self._logo_name:
            sources[self._logo_name] = logo
        contents = {name: path.read_bytes() for name, path in sources.items()}
        contents |= {name: picture.content for name, picture in self._pictures.items()}
        write_files({self._root / name: content for name, content in contents.items()})
        self._of_thread = threading.local()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        self._scratch.cleanup()

    @property
    def _compiler(self) -> typst.Compiler:
        if not hasattr(self._of_thread, "compiler"):
            fonts = [self.fonts] if self.fonts.is_dir() else []
            self._of_thread.compiler = typst.Compiler(
                root=self._root, font_paths=fonts, ignore_system_fonts=True
            )
        compiler: typst.Compiler = self._of_thread.compiler
        return compiler

    def pdf(self, template: Template, document: Json) -> bytes:
        if template != "report" or not (cut := parts_of(document)):
            return self._part(template, document).content
        parts = self._parts("report", cut, len(cut))
        titles, pages, contents = titles_of(document), 0, []
        for part in parts:
            contents += [pages + page + 1 for page, _ in part.titles]
            pages += part.pages
        lines = [(*astuple(title), page) for title, page in zip(titles, contents, strict=True)]
        bare: Json = document | {"sections": [], "chapters": []}
        front = self._part("report", bare | {"part": "front", "contents": lines})
        numbers = self._typeset("report", bare | {"part": "numbers", "pages": front.pages + pages})
        return bound(front, parts, titles, numbers)

    def pdfs(self, template: Template, documents: Iterable[Json], count: int) -> list[bytes]:
        return [part.content for part in self._parts(template, documents, count)]

    def _parts(self, template: Template, documents: Iterable[Json], count: int) -> list[Part]:
        """Typeset the documents in threads, which works since Typst lets other threads run."""
        made = in_threads(partial(self._part, template), documents)
        return list(shown(made, f"Typesetting the {template}", count))

    def _part(self, template: Template, document: Json) -> Part:
        part = as_part(self._typeset(template, document))
        # Fitting a chapter to its page more than doubles the work, and few need it.
        if template == "report" and (marked := with_overflows_marked(document, part)):
            return as_part(self._typeset(template, marked))
        return part

    def _typeset(self, template: Template, document: Json) -> bytes:
        data = json.dumps(document | {"logo": self._logo_name}, ensure_ascii=False)
        try:
            content = self._compiler.compile(
                self._root / f"{template}.typ",
                sys_inputs={"data": data},
                pdf_standards="a-2b",
                pdf_tags=True,
            )
        except typst.TypstError as error:
            self._explain(error.message)
            raise
        assert isinstance(content, bytes)
        if len(data) > _WORTH_FORGETTING:
            for _ in range(_RUNS_REMEMBERED):
                self._compiler.compile(b"", sys_inputs=None)
        return content

    def _explain(self, message: str) -> None:
        if "could not be displayed" in message or "glyph" in message:
            text = re.search(r'"(.*?)"', message)
            raise refusal(
                self.blame,
                f"the PDF's fonts cannot print {quoted(text[1] if text else message)}.",
                f"Replace it, or put a font that has it in {self.fonts.parent.name}/fonts.",
            )
        files = {name: self.blame.file / picture.name for name, picture in self._pictures.items()}
        files |= {self._logo_name: self.logo} if self.logo and self._logo_name else {}
        for name, path in files.items():
            try:
                self._compiler.compile(f'#image("{name}")'.encode(), pdf_standards="a-2b")
            except typst.TypstError as error:
                problem = f"cannot go into a PDF: {error.message}."
                raise refusal(Place(path), problem, "Save it again as a PNG file.") from None
