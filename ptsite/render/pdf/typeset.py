"""Running Typst."""

import json
import re
import tempfile
from pathlib import Path
from types import TracebackType
from typing import Any, Literal, Self

import typst

from ptsite.errors import Place, quoted, refusal
from ptsite.writing import write_files

_TEMPLATES = Path(__file__).parent


class Typesetter:
    """Uses Typst's own fonts and the provider's only, so that every computer prints alike."""

    def __init__(self, logo: Path | None, fonts: Path, blame: Place) -> None:
        self.logo, self.fonts, self.blame = logo, fonts, blame
        self._scratch = tempfile.TemporaryDirectory()
        self._root = Path(self._scratch.name)
        self._logo_name = f"logo{logo.suffix.lower()}" if logo else None
        sources = {template.name: template for template in _TEMPLATES.glob("*.typ")}
        if logo and self._logo_name:
            sources[self._logo_name] = logo
        write_files({self._root / name: path.read_bytes() for name, path in sources.items()})
        self._compiler = typst.Compiler(
            root=self._root, font_paths=[fonts] if fonts.is_dir() else [], ignore_system_fonts=True
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        self._scratch.cleanup()

    def pdf(self, template: Literal["report", "certificate"], document: dict[str, Any]) -> bytes:
        data = json.dumps(document | {"logo": self._logo_name}, ensure_ascii=False)
        try:
            content = self._compiler.compile(
                self._root / f"{template}.typ",
                sys_inputs={"data": data},
                pdf_standards="a-2b",
                # Tags would triple the size of a document that is mostly tables.
                pdf_tags=False,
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
        if self.logo and re.search("image|SVG", message):
            raise refusal(
                Place(self.logo),
                f"cannot go into a PDF: {message}.",
                "Save it again as a PNG file.",
            )
