"""A project's leak check, told the keys and the words that every ptsite site has."""

from functools import cache

from ptsite.disclose.leaks import LeakCheck
from ptsite.disclose.words import phrase_of
from ptsite.errors import quoted
from ptsite.language.catalogues import entries_of, languages
from ptsite.model.project import Project
from ptsite.render.web.assets import TEMPLATES, package_file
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
    """A laboratory called "Material" or "Control" would otherwise fail every build."""
    theme = package_file("material", "templates")
    paths = [
        *TEMPLATES.iterdir(),
        *(path for path in shipped_content().values() if path.suffix in (".md", ".yml")),
        theme / "base.html",
        *(theme / "partials").glob("*.html"),
    ]
    shown = [entries_of(language, headings=False) for language in languages()]
    return phrase_of(" ".join([*shown, *(path.read_text(encoding="utf-8") for path in paths)]))
