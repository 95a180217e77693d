"""The validation report, in plain text for a provider's quality records."""

import platform
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from importlib.metadata import version

from tabulate import tabulate

from ptsite.validation.checks import Check, Topic

_PACKAGES = ("ptsite", "numpy", "scipy", "pint", "pydantic", "pyyaml")
_WIDTH = 100
_SECOND_HAND = (
    "The published figures were read in other people's transcriptions, not in the standards "
    "themselves. Compare them with your own copies before you rely on this report. The tolerance "
    "is half of the last printed digit in worked examples, and one in the tables of ISO 5725-2, "
    "which are known to differ that much from their formulas. Each exception is explained."
)
_NOT_COVERED = (
    "No published figure was found for Horn's procedure, the experts' value, the statistics h and "
    "k themselves, the test for two outliers above 40 participants, Eₙ with k below 1.6, rated "
    "limits, method groups or the logarithmic scale. Workbooks, conversions of "
    "units, pages and PDFs are not checked here."
)


def report_text(topics: Sequence[Topic], sources: Mapping[str, str]) -> str:
    checks = [check for topic in topics for check in topic.checks]
    differing = sum(not check.agrees for check in checks)
    verdict = f"PASSED: all {len(checks)} figures agree with the published ones."
    if differing:
        verdict = f"FAILED: {differing} of {len(checks)} figures differ from the published ones."
    installation = [
        ("Run at", f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC"),
        ("System", platform.platform()),
        ("Python", platform.python_version()),
        *((name, version(name)) for name in _PACKAGES),
    ]
    lines = [
        *_heading("Validation of ptsite"),
        verdict,
        "",
        tabulate(installation, tablefmt="plain", disable_numparse=True),
        *_heading("Sources"),
        textwrap.fill(_SECOND_HAND, _WIDTH),
        *(
            textwrap.fill(f"[{key}] {text}", _WIDTH, subsequent_indent="    ")
            for key, text in sources.items()
        ),
        *_heading("Not covered"),
        textwrap.fill(_NOT_COVERED, _WIDTH),
        *(line for topic in topics for line in _topic(topic)),
        "",
        verdict,
    ]
    return "\n".join(lines).lstrip()


def _heading(title: str) -> tuple[str, ...]:
    return "", title, "=" * len(title)


def _topic(topic: Topic) -> Iterator[str]:
    yield from _heading(topic.title)
    if topic.remark:
        yield textwrap.fill(topic.remark, _WIDTH)
    yield tabulate(
        [_row(check, topic.source) for check in topic.checks],
        ("Figure", "Published", "Computed", "Tolerance", "Source", "Verdict"),
        colalign=("left", "right", "right", "right", "left", "left"),
        disable_numparse=True,
    )


def _row(check: Check, source: str) -> tuple[str, ...]:
    computed, tolerance = str(check.computed or "undefined"), ""
    if isinstance(check.computed, float):
        computed = f"{check.computed:.{check.decimals + 2}f}"
        tolerance = f"{check.units / 10**check.decimals:.{check.decimals + 1}f}"
    verdict = "agrees" if check.agrees else "DIFFERS"
    return check.name, check.published, computed, tolerance, f"[{source}]", verdict
