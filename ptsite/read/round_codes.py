"""No two rounds share a code, since it numbers their reports and certificates."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ptsite import filenames
from ptsite.errors import Faults, InputError, Place, quoted
from ptsite.filenames import is_clutter
from ptsite.read.plans.plan import ROUND_FILE
from ptsite.read.yaml_file import read_yaml
from ptsite.records.reports import issued_code


def check_codes(codes: Mapping[Path, str], faults: Faults) -> None:
    """Report rounds that share a code. `codes` are by the rounds' folders."""
    first: dict[str, Path] = {}
    for folder, code in codes.items():
        if (other := first.setdefault(code, folder)) != folder:
            _clash(folder, code, other, faults)


def check_code_is_free(folder: Path, code: str, faults: Faults) -> None:
    """Check the code against the other rounds' folders, whatever else is wrong in them."""
    for other in sorted(
        path
        for path in folder.absolute().parent.glob("*")
        if filenames.found(path, ROUND_FILE).is_file()
    ):
        is_itself = folder.exists() and other.samefile(folder)
        if not is_itself and not is_clutter(other) and code in _codes_of(other):
            _clash(folder, code, other, faults)


def _codes_of(folder: Path) -> list[str]:
    """Return a round's planned and issued codes. The latter stays taken until it is amended."""
    codes = []
    with suppress(InputError):
        content = read_yaml(filenames.found(folder, ROUND_FILE), Faults()).content
        codes += [str(content.get("code"))] if isinstance(content, dict) else []
    with suppress(InputError):
        codes += filter(None, [issued_code(folder)])
    return codes


def _clash(folder: Path, code: str, other: Path, faults: Faults) -> None:
    faults.error(
        Place(folder / ROUND_FILE, key=("code",)),
        f"the code {quoted(code)} is also that of the round in {other.name}.",
        "Give each round its own code.",
    )
