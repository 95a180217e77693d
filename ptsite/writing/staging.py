"""A site is written beside its destination, and takes its place only when it is whole.

Hidden entries of the site's folder, such as .git and .htaccess, are the provider's. They stay.
"""

import shutil
from contextlib import ExitStack, suppress
from pathlib import Path

from ptsite.writing.files import naming
from ptsite.writing.locks import locked
from ptsite.writing.scratch import copy_rights, link_or_copy, scratch_in


class Staging:
    """A site in the making. It holds a lock until it is closed, so a second build waits."""

    def __init__(self, destination: Path) -> None:
        self.destination = destination.resolve()
        parent, prefix = self.destination.parent, f".{self.destination.name}.partial-"
        with naming(self.destination), ExitStack() as held:
            parent.mkdir(parents=True, exist_ok=True)
            held.enter_context(locked(parent))
            self._scratch = held.enter_context(scratch_in(parent, prefix, self._rescue))
            self.folder = self._scratch / "new"
            self.folder.mkdir()
            self._held = held.pop_all()

    def commit(self) -> None:
        with naming(self.destination):
            if self.destination.exists():
                for hidden in self._hidden_in(self.destination, lacking_in=self.folder):
                    self._carry(hidden)
                copy_rights(self.destination, self.folder)
                self.destination.rename(self._scratch / "old")
            self.folder.rename(self.destination)
        self.close()

    def close(self) -> None:
        with naming(self.destination):
            self._held.close()

    def blamed_for(self, error: OSError) -> Path | None:
        """Return the site's path that could not be written, or None if another is to blame."""
        named = [Path(name) for name in (error.filename, error.filename2) if name] or [self.folder]
        staged = (path for path in named if path.is_relative_to(self.folder))
        return next((self.destination / path.relative_to(self.folder) for path in staged), None)

    def _carry(self, hidden: Path) -> None:
        """Copy a hidden entry into the new site, so that the site is never without it.

        What cannot be copied is moved by `_rescue`.
        """
        copy = self._scratch / f"copy-of{hidden.name}"
        with suppress(OSError):
            if hidden.is_symlink():
                copy.symlink_to(hidden.readlink())
            elif hidden.is_dir():
                shutil.copytree(hidden, copy, symlinks=True, copy_function=link_or_copy)
            else:
                link_or_copy(hidden, copy)
            copy.rename(self.folder / hidden.name)

    def _rescue(self, scratch: Path) -> None:
        """Restore the old site if none is in place, or else the hidden entries that it had.

        This also runs after a build that was killed between its renames.
        """
        old = scratch / "old"
        if not old.exists():
            return
        if not self.destination.exists():
            old.rename(self.destination)
            return
        for hidden in self._hidden_in(old, lacking_in=self.destination):
            hidden.rename(self.destination / hidden.name)
        # Once half deleted, it must not be taken for a site to put back.
        with suppress(OSError):
            old.rename(scratch / "spent")

    @staticmethod
    def _hidden_in(folder: Path, lacking_in: Path) -> list[Path]:
        present = {path.name for path in lacking_in.iterdir()}
        return [path for path in sorted(folder.glob(".*")) if path.name not in present]
