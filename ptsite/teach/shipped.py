"""The pages, example data and assets that come with the package."""

from collections.abc import Mapping
from pathlib import Path

from ptsite.errors import Place, refusal
from ptsite.render.web.assets import FOLDER

_HERE = Path(__file__).parent

EXAMPLE_ROUNDS = "methods/examples"
STYLE, SCRIPT = f"{FOLDER}/lesson.css", f"{FOLDER}/lesson.js"
SECTIONS = {"methods": "Methods", "uncertainty": "Uncertainty"}
_READING_ORDER = (
    "index", "how-a-round-runs", "scores", "after-a-signal", "history",
    "trueness-and-precision", "mandel", "cochran", "grubbs", "precision", "assigned-value",
    "sigma-pt", "distribution", "youden", "homogeneity", "simple-estimators", "tolerance",
    "limits", "method-groups", "counts", "categories", "uncertainty", "critical-values", "glossary",
    "type-b", "asphalt", "vickers", "tensile", "top-down", "end-gauge", "resistance",
)  # fmt: skip


def shipped_content() -> dict[str, Path]:
    """By their paths in a site. A wheel holds them inside; a checkout, in its own content."""
    root = _HERE / "content"
    if not root.is_dir():
        root = _HERE.parent.parent / "content"
    return {
        path.relative_to(root).as_posix(): path
        for section in SECTIONS
        for path in sorted((root / section).rglob("*"))
        if path.is_file() and not path.name.startswith(".")
    }


def lesson_assets() -> dict[str, Path]:
    return {
        STYLE: _HERE / "assets/lesson.css",
        SCRIPT: _HERE / "assets/lesson.js",
    }


def check_no_rival(own: Mapping[str, str], added: Mapping[str, str], docs_dir: Path) -> None:
    """Both are files by their addresses. Only a page of the same name replaces a shipped one."""
    for address in sorted(own.keys() & added.keys()):
        problem = f"has the address of {added[address]}."
        raise refusal(Place(docs_dir / own[address]), problem, "Give it that name, or another.")


def is_lesson(uri: str) -> bool:
    return uri.partition("/")[0] in SECTIONS


def reading_order(uri: str) -> tuple[int, str]:
    """A provider's own pages follow the shipped ones."""
    name = uri.partition("/")[2].removesuffix(".md").removesuffix("/index")
    return _READING_ORDER.index(name) if name in _READING_ORDER else len(_READING_ORDER), uri
