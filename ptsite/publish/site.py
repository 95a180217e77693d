"""What ptsite adds to the provider's own pages, and the last look at the whole."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ptsite.disclose.leaks import LeakCheck
from ptsite.errors import Fault, Faults, Place
from ptsite.language.wording import wording_for
from ptsite.model.plan import Plan
from ptsite.model.provider import Provider
from ptsite.publish.round import BuiltRound
from ptsite.records.plans import PLAN_FILE
from ptsite.render.web.assets import FOLDER, asset_files
from ptsite.render.web.pages import Fragment, rounds_index
from ptsite.render.web.private import private_page
from ptsite.render.web.verify import verify_page
from ptsite.seal.envelope import SEALED_FOLDER, SealedFiles
from ptsite.seal.keys import PRIVATE_PAGE, VERIFY_PAGE
from ptsite.teach.shipped import PAGE_SUFFIXES, address_of


@dataclass
class Site:
    provider: Provider = field(default_factory=Provider)
    pages: dict[str, Fragment] = field(default_factory=dict)
    """By address, such as rounds/zo-2026-1."""
    languages: dict[str, str] = field(default_factory=dict)
    """Of each round, by its address."""
    key_pages: dict[str, Fragment] = field(default_factory=dict)
    """Those whose address brings a key."""
    files: dict[str, bytes | Path] = field(default_factory=lambda: dict(asset_files()))
    sealed: dict[str, bytes] = field(default_factory=dict)
    snippets: dict[str, str] = field(default_factory=dict)
    """HTML for the home page to include."""
    logo: str | None = None
    warnings: list[Fault] = field(default_factory=list)
    leak_check: LeakCheck | None = None
    openly_named: dict[str, frozenset[str]] = field(default_factory=dict)
    """For each round's address, the labs that its open pages may name."""
    searched: dict[str, str | bytes] = field(default_factory=dict)
    """By a file's path, the part of it that the leak check has seen already."""

    def add_round(self, built: BuiltRound) -> None:
        address = f"rounds/{built.plan.folder}"
        self.openly_named[address] = built.openly_named
        for slug, page in built.open.pages.items():
            self.pages[path := f"{address}/{slug}".rstrip("/")] = page
            self.searched[f"{path}/index.html"] = page.html
        self.searched |= {f"{address}/{name}": data for name, data in built.open.files.items()}
        self.files |= {f"{address}/{name}": data for name, data in built.open.files.items()}
        if built.plan_pdf:
            self.files[f"{address}/{PLAN_FILE}"] = built.plan_pdf
        self.add_sealed(built.sealed)
        self.warnings += built.warnings

    def add_sealed(self, files: SealedFiles) -> None:
        self.sealed |= {path: file.content for path, file in files.items()}

    def add_indexes(self, plans: Sequence[Plan]) -> None:
        provider = self.provider
        title = wording_for(provider.language).plain("rounds")
        self.pages["rounds"] = Fragment(title, rounds_index(plans, "", provider, heading=True))
        self.snippets["rounds"] = rounds_index(plans, "rounds/", provider, heading=False)
        self.languages = {f"rounds/{plan.folder}": plan.language for plan in plans}
        self.key_pages = {PRIVATE_PAGE: private_page(provider), VERIFY_PAGE: verify_page(provider)}
        # By this, a page tells a missing file from a host that is out of order.
        self.files[f"{SEALED_FOLDER}/present.bin"] = b"ptsite"
        if provider.logo:
            self.logo = f"{FOLDER}/logo{provider.logo.suffix.lower()}"
            self.files[self.logo] = provider.logo

    @property
    def all_pages(self) -> dict[str, Fragment]:
        return self.pages | self.key_pages

    def check_addresses(self, own: Collection[str], docs_dir: Path) -> None:
        """Refuse those of the provider's files, by their paths in `docs_dir`, that hide ours."""
        ours = {*self.all_pages, *(f"{address}/index.html" for address in self.all_pages)}
        ours |= {name for name in self.files if name.startswith("rounds/")}
        faults = Faults()
        for uri in sorted(own):
            if (address_of(uri) if uri.endswith(PAGE_SUFFIXES) else uri) in ours:
                problem = "stands at an address that ptsite needs for a page or file of its own."
                faults.error(Place(docs_dir / uri), problem, "Rename it, or move it.")
        faults.raise_errors()

    def check_output(self, folder: Path, sources: Mapping[str, Path | None]) -> None:
        """Search the written site for leaks.

        `sources` gives the provider's file behind a path of the site, or None for a script or
        font that is copied from an installed package and can hold nothing of the provider's.
        """
        faults = Faults()
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            name = path.relative_to(folder).as_posix()
            source = sources.get(name, Path("site") / name)
            if source is not None and name not in self.sealed:
                faults.errors += self.leaks_in(name, path.read_bytes(), source)
        faults.raise_errors()

    def leaks_in(self, name: str, content: bytes, source: Path) -> list[Fault]:
        """Return the leaks in the file that the site has, or would have, under this name."""
        if self.leak_check is None:
            return []
        allowed, place = self.openly_named.get("/".join(name.split("/")[:2])), Place(source)
        if allowed is None:
            allowed = frozenset[str]().union(*self.openly_named.values())
        faults = self.leak_check.in_text(name, allowed, place)
        if searched := self.searched.get(name):
            content = content.replace(
                searched.encode() if isinstance(searched, str) else searched, b" "
            )
        # ptsite's own PDFs were checked through the text that went into them.
        if not (name in self.files and name.endswith(".pdf")):
            faults += self.leak_check.copies(content, place)
            faults += self.leak_check.in_file(content, allowed, place)
        return faults

    def write_sealed(self, folder: Path) -> None:
        """Write them in the order of their names, so that no time tells whose they are."""
        if self.sealed:
            (folder / SEALED_FOLDER).mkdir(exist_ok=True)
        for name in sorted(self.sealed):
            (folder / name).write_bytes(self.sealed[name])
