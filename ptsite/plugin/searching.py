"""The theme's search: for scores' symbols, in Czech, and from a disk."""

import json
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import BasePlugin
from mkdocs.utils import get_relative_url

from ptsite.render.web.assets import FOLDER
from ptsite.writing import write_files

_SCRIPTS = Path(__file__).parent / "search"
_FROM_DISK = f"{FOLDER}/search-from-disk.js"
_THEME_SCRIPT = re.compile(r'<script src="[^"]*assets/javascripts/bundle\.')
# So that z' and z=2.6 are searches for z.
_SEPARATOR = r"(?:[\s\-=<>≤≥|]|['’′](?![a-z]))+"
_WITH_OWN_SEPARATOR = ("ja", "ko", "zh")


def set_up_search(config: MkDocsConfig) -> dict[str, Path]:
    """Set what mkdocs.yml leaves open for the search, and return the files that it then needs."""
    if (search := _search(config)) is None:
        return {}
    name = config.theme.get("language") or ""
    if not (search.config.get("separator") or name.startswith(_WITH_OWN_SEPARATOR)):
        search.config["separator"] = _SEPARATOR
    if search.config.get("pipeline") is None:
        # The theme drops common words, and "what to do" has no others.
        search.config["pipeline"] = []
    script = _SCRIPTS / f"lunr.{name}.js"
    if not script.exists() or search.config.get("lang") not in (None, [name]):
        return {}
    search.config["lang"] = [name]
    return {f"assets/javascripts/lunr/min/lunr.{name}.min.js": script}


def with_search_from_disk(page: str, url: str, config: MkDocsConfig) -> str:
    """Insert the script for searching from a disk before the theme's, which searches at once."""
    if not _opens_from_disk(config):
        return page
    tag = f'<script src="{get_relative_url(_FROM_DISK, url)}"></script>'
    return _THEME_SCRIPT.sub(lambda found: tag + found[0], page, count=1)


def write_search_from_disk(config: MkDocsConfig) -> None:
    """Write the search index and its worker as scripts, if the site opens from a disk.

    A page on a disk may load scripts, but neither fetch a file nor start a worker from one.
    """
    if not _opens_from_disk(config):
        return
    site = Path(config.site_dir)
    index = (site / "search/search_index.json").read_text(encoding="utf-8")
    theirs, names = site / "assets/javascripts", json.loads(index)["config"]["lang"]
    parts = [name for name in names if name != "en"]
    if len(names) > 1:
        parts.append("multi")
    imported = (theirs / f"lunr/min/lunr.{name}.min.js" for name in ("stemmer.support", *parts))
    sources = {
        "worker": next(theirs.glob("workers/search*.js")).read_text(encoding="utf-8"),
        "imported": ";\n".join(x.read_text(encoding="utf-8") for x in imported if x.exists()),
    }
    starter = (_SCRIPTS / "from-disk.js").read_text(encoding="utf-8")
    write_files(
        {
            site / "search/search_index.js": f"var __index = {index};\n".encode(),
            site / _FROM_DISK: f"{starter}\nsearchFromDisk({json.dumps(sources)});\n".encode(),
        }
    )


def _search(config: MkDocsConfig) -> BasePlugin | None:  # type: ignore[type-arg]
    search = config.plugins.get("material/search")
    return search if search is not None and search.config.get("enabled") else None


def _opens_from_disk(config: MkDocsConfig) -> bool:
    """Tell whether ptsite must make the search work from a disk.

    The theme's own plugin for that, if the site has it, is left to do its work.
    """
    is_wanted = not config.use_directory_urls and "material/offline" not in config.plugins
    return is_wanted and _search(config) is not None
