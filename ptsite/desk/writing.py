"""Changing a provider's file without the risk of losing it."""

import os
from pathlib import Path


def replace_file(path: Path, content: bytes, private: bool = False) -> None:
    scratch = path.with_name(f".{path.name.lstrip('.')}.new")
    scratch.unlink(missing_ok=True)
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    try:
        with os.fdopen(os.open(scratch, flags, 0o600 if private else 0o666), "wb") as file:
            file.write(content)
        scratch.replace(path)
    except OSError as error:
        # As when the file is open in Excel: the message should name it, not the scratch file.
        error.filename = str(path)
        raise
    finally:
        scratch.unlink(missing_ok=True)
