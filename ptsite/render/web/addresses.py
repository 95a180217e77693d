"""Where a report's links lead."""

from dataclasses import dataclass
from typing import Protocol
from urllib.parse import quote

from ptsite.compose.blocks import Link
from ptsite.language.wording import wording_for
from ptsite.model.provider import Provider


@dataclass(frozen=True)
class Lessons:
    """The addresses of the lessons that a page in this language links to."""

    language: str = ""
    translations: tuple[str, ...] = ()

    def address(self, path: str) -> str:
        translated = f"{self.language}/{path}"
        return translated if f"{translated.rstrip('/')}.md" in self.translations else path


def lessons_in(language: str, provider: Provider) -> Lessons:
    return Lessons(wording_for(language).language, provider.translations)


class Addresses(Protocol):
    """All that differs between a public report's HTML and a sealed one's."""

    @property
    def own_page(self) -> str | None: ...

    def page(self, link: Link) -> str: ...

    def download(self, name: str) -> str: ...

    def site(self, path: str) -> str: ...


@dataclass(frozen=True)
class OpenAddresses:
    """The addresses from a page at rounds/<folder>/<slug>/, relative so that a sub-path works."""

    slug: str
    lessons: Lessons = Lessons()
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
        return f"{self._to_round}../../{quote(self.lessons.address(path))}"


@dataclass(frozen=True)
class SealedAddresses:
    """The addresses from the private page, whose script follows the routes in the fragment."""

    prefix: str = ""
    lessons: Lessons = Lessons()
    own_page: str = "#/"

    def page(self, link: Link) -> str:
        if link.public:
            return self.site(link.page) + (f"#{link.anchor}" if link.anchor else "")
        return self.download(link.page) + (f"?{link.anchor}" if link.anchor else "")

    def download(self, name: str) -> str:
        return "#/" + quote(self.prefix + name)

    def site(self, path: str) -> str:
        return f"../{quote(self.lessons.address(path))}"
