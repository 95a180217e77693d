"""Running Typst."""

import json
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType
from typing import Any, Literal, Self

import typst

from ptsite.errors import Place, quoted, refusal
from ptsite.model.round import Picture
from ptsite.render.pdf.prose import picture_file
from ptsite.writing import write_files

_TEMPLATES = Path(__file__).parent


class Typesetter:
    """Uses Typst's own fonts and the provider's only, so that every computer prints alike."""

    def __init__(
        self, logo: Path | None, fonts: Path, blame: Place, pictures: Sequence[Picture] = ()
    ) -> None:
        self.logo, self.fonts, self.blame = logo, fonts, blame
        self._pictures = {picture_file(i, one): one for i, one in enumerate(pictures)}
        self._scratch = tempfile.TemporaryDirectory()
        self._root = Path(self._scratch.name)
        self._logo_name = f"logo{logo.suffix.lower()}" if logo else None
        sources = {template.name: template for template in _TEMPLATES.glob("*.typ")}
        if logo and self._logo_name:
            sources[self._logo_name] = logo
        contents = {name: path.read_bytes() for name, path in sources.items()}
        contents |= {name: picture.content for name, picture in self._pictures.items()}
        write_files({self._root / name: content for name, content in contents.items()})
        self._compiler = typst.Compiler(
            root=self._root, font_paths=[fonts] if fonts.is_dir() else [], ignore_system_fonts=True
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        self._scratch.cleanup()

    def pdf(
        self,
        template: Literal["report", "certificate", "letter", "labels"],
        document: dict[str, Any],
    ) -> bytes:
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
        return content

    def _explain(self, message: str) -> None:
        if "could not be displayed" in message or "glyph" in message:
            text = re.search(r'"(.*?)"', message)
            raise refusal(
                self.blame,
                f"the PDF's fonts cannot print {quoted(text[1] if text else message)}.",
                f"Replace it, or put a font that has it in {self.fonts.parent.name}/fonts.",
            )
        files = {name: self.blame.file / one.name for name, one in self._pictures.items()}
        files |= {self._logo_name: self.logo} if self.logo and self._logo_name else {}
        for name, path in files.items():
            try:
                self._compiler.compile(f'#image("{name}")'.encode(), pdf_standards="a-2b")
            except typst.TypstError as error:
                problem = f"cannot go into a PDF: {error.message}."
                raise refusal(Place(path), problem, "Save it again as a PNG file.") from None
