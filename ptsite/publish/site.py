"""What ptsite adds to the provider's own pages, and the last look at the whole."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ptsite.disclose.leaks import LeakCheck
from ptsite.errors import Fault, InputError, Place
from ptsite.model.provider import Provider
from ptsite.render.web.assets import asset_files
from ptsite.render.web.pages import Fragment


@dataclass
class Site:
    provider: Provider = field(default_factory=Provider)
    pages: dict[str, Fragment] = field(default_factory=dict)
    """By address, such as rounds/zo-2026-1."""
    searchable: set[str] = field(default_factory=set)
    languages: dict[str, str] = field(default_factory=dict)
    """Of each round, by its address."""
    private_page: Fragment | None = None
    files: dict[str, bytes | Path] = field(default_factory=lambda: dict(asset_files()))
    sealed: dict[str, bytes] = field(default_factory=dict)
    snippets: dict[str, str] = field(default_factory=dict)
    """HTML for the home page to include."""
    logo: str | None = None
    warnings: list[Fault] = field(default_factory=list)
    leak_check: LeakCheck | None = None
    openly_named: dict[str, frozenset[str]] = field(default_factory=dict)
    """For each round's address, the labs that its open pages may name."""

    def check_output(self, folder: Path, sources: Mapping[str, Path | None]) -> None:
        """Search the written site for leaks.

        `sources` gives the provider's file behind a path of the site, or None for a script or
        font that is copied from an installed package and can hold nothing of the provider's.
        """
        if self.leak_check is None:
            return
        anywhere = frozenset[str]().union(*self.openly_named.values())
        faults: list[Fault] = []
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            name = path.relative_to(folder).as_posix()
            source = sources.get(name, Path("site") / name)
            if source is None or name in self.sealed:
                continue
            allowed = self.openly_named.get("/".join(name.split("/")[:2]), anywhere)
            content, place = path.read_bytes(), Place(source)
            faults += self.leak_check.in_text(name, allowed, place)
            # ptsite's own PDFs were checked through the text that went into them.
            if not (name in self.files and name.endswith(".pdf")):
                faults += self.leak_check.copies(content, place)
                faults += self.leak_check.in_file(content, allowed, place)
        if faults:
            raise InputError(*dict.fromkeys(faults))

    def write_sealed(self, folder: Path) -> None:
        """In the order of their names, so that not even their times tell whose they are."""
        for name in sorted(self.sealed):
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(self.sealed[name])
