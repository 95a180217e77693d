"""A site is written beside its destination, and takes its place only when it is whole."""

import shutil
import tempfile
from pathlib import Path


class Staging:
    def __init__(self, destination: Path) -> None:
        self.destination = destination.resolve()
        parent, prefix = self.destination.parent, f".{self.destination.name}.partial-"
        parent.mkdir(parents=True, exist_ok=True)
        for leftover in parent.iterdir():
            if leftover.name.startswith(prefix):
                shutil.rmtree(leftover, ignore_errors=True)
        self._scratch = Path(tempfile.mkdtemp(prefix=prefix, dir=parent))
        self.folder = self._scratch / "new"
        self.folder.mkdir()

    def commit(self) -> None:
        old = self._scratch / "old"
        if self.destination.exists():
            self.destination.rename(old)
        try:
            self.folder.rename(self.destination)
        except OSError:
            if old.exists():
                old.rename(self.destination)
            raise
        # MkDocs too leaves hidden files, such as .git or .htaccess, in the site's folder.
        for hidden in old.glob(".*"):
            if not (self.destination / hidden.name).exists():
                hidden.rename(self.destination / hidden.name)
        self.discard()

    def discard(self) -> None:
        shutil.rmtree(self._scratch, ignore_errors=True)
