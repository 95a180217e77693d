"""The scripts and styles that the pages load. Others' come from their installed packages."""

from importlib.util import find_spec
from pathlib import Path

STATIC, TEMPLATES = (Path(__file__).parent / name for name in ("static", "templates"))
FOLDER = "assets/ptsite"
STYLES = [
    f"{FOLDER}/{name}"
    for name in ("colours.css", "report.css", "strips.css", "form.css", "print.css")
]
SCRIPTS = [
    f"{FOLDER}/{name}" for name in ("tables.js", "marks.js", "charts.js", "paper.js", "report.js")
]
PRIVATE_SCRIPTS = [
    f"{FOLDER}/{name}.js"
    for name in (
        "unseal",
        "handover",
        "idle",
        "typed",
        "form-file",
        "form-queries",
        "form-moves",
        "form-drafts",
        "form-loading",
        "form",
        "private",
    )
]
VERIFY_SCRIPTS = [f"{FOLDER}/{name}" for name in ("unseal.js", "verify.js")]


def asset_files() -> dict[str, Path]:
    files = {f"{FOLDER}/{path.name}": path for path in sorted(STATIC.iterdir())}
    return files | {
        f"{FOLDER}/plotly.min.js": package_file("plotly", "package_data/plotly.min.js"),
        f"{FOLDER}/maths.ttf": package_file("ziamath", "fonts/STIXTwoMath-Regular.ttf"),
    }


def package_file(package: str, name: str) -> Path:
    """Find a package's file without importing the package, which can be slow."""
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(package)
    return Path(spec.origin).parent / name
