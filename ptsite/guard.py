"""A Markdown extension that does nothing but stop Zensical.

Zensical reads mkdocs.yml and ignores ptsite's plugin, so it would publish a site without rounds.
"""

import sys

from markdown import Extension, Markdown


class _Guard(Extension):
    def extendMarkdown(self, md: Markdown) -> None:
        if "zensical" in sys.modules:
            raise RuntimeError(
                "Zensical cannot run ptsite, so this site would have no rounds and no private "
                "pages. Build it with `ptsite build`."
            )


def makeExtension() -> Extension:
    return _Guard()
