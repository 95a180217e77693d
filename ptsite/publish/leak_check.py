"""A project's leak check, and whether a report could hold a name, told without making its pages."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from functools import cache

from ptsite.compose.blocks import Prose
from ptsite.disclose.leaks import LeakCheck
from ptsite.disclose.words import phrase_of, vocabulary_of, without_tags
from ptsite.errors import quoted
from ptsite.language.catalogues import entries_of, languages
from ptsite.language.wording import wording_for
from ptsite.model.project import Project
from ptsite.model.views import ReportView
from ptsite.render.web.assets import TEMPLATES, package_file
from ptsite.render.web.prose import prose_html
from ptsite.seal.keys import Secret, spelt
from ptsite.teach.shipped import shipped_content


def leak_check(project: Project, secret: Secret | None = None) -> LeakCheck:
    keys = {}
    if secret and not project.access.is_demonstration:
        keys["the secret"] = secret.value.hex()
        for lab, laboratory in project.laboratories.items():
            keys[f"the private link of the lab {quoted(lab)}"] = spelt(secret.link_key(laboratory))
    return LeakCheck(project, keys, _stock_words)


@cache
def _stock_words() -> bytes:
    """Return the words of every site, or a laboratory called "Material" would fail each build."""
    theme = package_file("material", "templates")
    paths = [
        *TEMPLATES.iterdir(),
        *(path for path in shipped_content().values() if path.suffix in (".md", ".yml")),
        theme / "base.html",
        *(theme / "partials").glob("*.html"),
    ]
    shown = [entries_of(language, headings=False) for language in languages()]
    return phrase_of(" ".join([*shown, *(path.read_text(encoding="utf-8") for path in paths)]))


def may_leak(report: ReportView, leaks: LeakCheck) -> bool:
    """Tell whether a report's pages could hold a name. They have only its words and stock ones."""
    w, statements = wording_for(report.plan.language), report.statements
    prose = (
        Prose(text, statements.pictures)
        for text in (statements.commentary, report.plan.prose)
        if text
    )
    texts = [
        *set(_texts_in(report, set())),
        *(shown for html in map(prose_html, prose) for shown in (html, without_tags(html))),
        *(w.day(date(2000, month, 1)) for month in range(1, 13)),
    ]
    text, stock = "\n|\n".join(texts), leaks.stock_vocabulary
    own = {word for word in vocabulary_of(text) - stock if not word.isdigit()}
    # A name of common words, such as Long Road, is in the pages only if somebody typed it.
    suspects = [needle for needle in leaks.suspects(own | stock) if not needle.doubtful]
    is_typed = bool(suspects) and any(not needle.doubtful for needle in leaks.found(text, ()))
    return is_typed or any(own.intersection(needle.phrase.split()) for needle in suspects)


def _texts_in(value: object, visited: set[int]) -> Iterator[str]:
    if isinstance(value, Mapping):
        inside: list[object] = [*value, *value.values()]
    elif isinstance(value, Collection) and not isinstance(value, bytes):
        inside = list(value)
    elif is_dataclass(value) and id(value) not in visited:
        visited.add(id(value))
        inside = [getattr(value, field.name) for field in fields(value)]
    else:
        return
    for part in inside:
        if isinstance(part, str):
            yield part
        elif not (part is None or isinstance(part, float | int)):
            yield from _texts_in(part, visited)
