"""How commands speak: faults without tracebacks, on any console."""

import atexit
import codecs
import gc
import io
import os
import sys
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from ptsite.errors import Fault, InputError, disk_fault, printable

_OBJECTS_BETWEEN_COLLECTIONS = 500_000
_SPELT = {
    "σ": "sigma", "ζ": "zeta", "√": "sqrt", "−": "-", "–": "-", "′": "'", "×": "x", "·": "*",
    "≤": "<=", "≥": ">=", "✓": "+", "✗": "x", "◆": "*", "µ": "u", "⁻": "^-", "°": "deg", "±": "+/-",
}  # fmt: skip


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    plain = (
        _SPELT.get(c) or unicodedata.normalize("NFKD", c).encode("ascii", "ignore").decode() or "?"
        for c in error.object[error.start : error.end]
    )
    return "".join(plain), error.end


codecs.register_error("spell_out", _spell_out)


_GROUPS = {
    "Set up": "desk init secret links upgrade",
    "Plan a round": "new schema plan enrol",
    "Send it out": "items dispatch sheets mail",
    "Follow it": "receive status log check",
    "Evaluate it": "evaluate decide compare serve",
    "Publish it": "approve issue publish build",
    "Look back": "trail history review",
    "Teach and validate": "budget course validate",
}


class Commands(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """List the commands in the order of a round's life."""
        width = max(map(len, self.commands))
        for title, names in _GROUPS.items():
            helps = (
                (name, self.commands[name].get_short_help_str(formatter.width - width - 6))
                for name in names.split()
            )
            with formatter.section(title):
                formatter.write_dl([(name.ljust(width), text) for name, text in helps])

    def main(self, *args: Any, **kwargs: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="spell_out")
        # No matrix here is large enough to gain from OpenBLAS's threads, which spin while idle.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # A round is very many small objects and no cycles, so searching them often is wasted time.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            tell("Error", error.faults)
        except BrokenPipeError:
            raise
        except OSError as error:
            tell("Error", [disk_fault(Path(error.filename or "."), "", error)])
        raise click.exceptions.Exit(1)


def hold_on_to_memory() -> None:
    """Collect garbage seldom, as a command that reads one round and ends leaves little of it."""
    gc.set_threshold(10 * _OBJECTS_BETWEEN_COLLECTIONS)
    # Once it has freed a large block, glibc reuses smaller ones instead of asking the system anew.
    bytes(30_000_000)


def tell(kind: str, faults: Iterable[Fault]) -> None:
    for fault in faults:
        print(f"{kind}: {fault}", file=sys.stderr, flush=True)


def hint(step: str) -> None:
    """Print a round's next step on standard error, since programs read standard output."""
    sys.stdout.flush()
    print(printable(f"Next: {step}"), file=sys.stderr)


def agreed(question: str) -> bool:
    """Ask, and take it for a no if nobody is there to answer."""
    try:
        return click.confirm(printable(question), err=True)
    except click.Abort:
        print(file=sys.stderr)
        return False


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'' if count == 1 else 's'}"


def write_data(text: str) -> None:
    """Write output for programs as UTF-8, whatever the console's code page."""
    click.echo(text.encode("utf-8"), nl=False)
