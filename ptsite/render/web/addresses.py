"""Where a report's links lead."""

from dataclasses import dataclass
from typing import Protocol
from urllib.parse import quote

from ptsite.compose.blocks import Link


class Addresses(Protocol):
    """All that differs between a public report's HTML and a sealed one's."""

    @property
    def own_page(self) -> str | None: ...

    def page(self, link: Link) -> str: ...

    def download(self, name: str) -> str: ...

    def site(self, path: str) -> str: ...


@dataclass(frozen=True)
class OpenAddresses:
    """From a page at rounds/<folder>/<slug>/. Links are relative, so a sub-path works."""

    slug: str
    own_page: None = None

    @property
    def _to_round(self) -> str:
        return "../" * len(self.slug.split("/")) if self.slug else "./"

    def page(self, link: Link) -> str:
        anchor = f"#{link.anchor}" if link.anchor else ""
        if link.public:
            return self.site(link.page) + anchor
        if link.page == self.slug and anchor:
            return anchor
        return self._to_round + (f"{link.page}/" if link.page else "") + anchor

    def download(self, name: str) -> str:
        return self._to_round + quote(name)

    def site(self, path: str) -> str:
        return f"{self._to_round}../../{quote(path)}"


@dataclass(frozen=True)
class SealedAddresses:
    """From the private page, whose script follows the routes in the fragment."""

    prefix: str = ""
    own_page: str = "#/"

    def page(self, link: Link) -> str:
        if link.public:
            return self.site(link.page) + (f"#{link.anchor}" if link.anchor else "")
        return self.download(link.page) + (f"?{link.anchor}" if link.anchor else "")

    def download(self, name: str) -> str:
        return "#/" + quote(self.prefix + name)

    def site(self, path: str) -> str:
        return f"../{quote(path)}"
