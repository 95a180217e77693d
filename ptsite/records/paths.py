"""The names under which commands keep their files in a round's folder."""

from pathlib import Path

from ptsite.errors import Place, refusal

LOG, APPROVAL, DISPATCH, PLAN, RETURNS = (
    "log.jsonl",
    "approval.json",
    "dispatch.csv",
    "plan",
    "returns",
)
IF_YOUR_OWN = "If it is your own, and not ptsite's, `ptsite upgrade` moves it aside."


def stored_path(folder: Path, name: str) -> Path:
    """Return the path, unless what belongs there still awaits `upgrade` and would be overlooked."""
    if (prefixed := prefixed_path(folder, name)).exists():
        raise refusal(Place(prefixed), f"must now be called {name}.", "Run `ptsite upgrade`.")
    return folder / name


def prefixed_path(folder: Path, name: str) -> Path:
    """Return where ptsite 0.2 kept its file if the provider had one of that name."""
    return folder / f"ptsite-{name}"
