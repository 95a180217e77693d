"""The two folders that mkdocs.yml names. Every command needs them, and few need MkDocs."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ptsite import filenames
from ptsite.errors import Faults, KeyPath
from ptsite.read.yaml_file import read_yaml

DEFAULT_ROUNDS_DIR = "rounds"
_MOST_INHERITED = 10


@dataclass(frozen=True)
class SiteConfig:
    file: Path
    settings: dict[str, Any]
    """The content of mkdocs.yml, in which every scalar is text."""

    @property
    def options(self) -> dict[str, Any] | None:
        """Return the options of the plugin ptsite, or None if it is not used."""
        plugins = self.settings.get("plugins")
        for plugin in plugins if isinstance(plugins, list) else [plugins]:
            if plugin == "ptsite" or (isinstance(plugin, dict) and "ptsite" in plugin):
                options = plugin["ptsite"] if isinstance(plugin, dict) else None
                return options if isinstance(options, dict) else {}
        return None

    @property
    def rounds_dir(self) -> Path:
        return filenames.found(
            self.file.parent, str((self.options or {}).get("rounds_dir") or DEFAULT_ROUNDS_DIR)
        )

    @property
    def docs_dir(self) -> Path:
        return self.file.parent / str(self.settings.get("docs_dir") or "docs")


def read_site_config(file: Path) -> SiteConfig:
    return SiteConfig(file, _with_inherited(file, _MOST_INHERITED))


def _with_inherited(file: Path, depth: int) -> dict[str, Any]:
    document = read_yaml(file, Faults())
    content = _with_variables(document.content, (), document.tags)
    settings = content if isinstance(content, dict) else {}
    parent = file.parent / str(settings.get("INHERIT"))
    if depth and "INHERIT" in settings and parent.is_file():
        settings = _merged(_with_inherited(parent, depth - 1), settings)
    return settings


def _with_variables(content: Any, path: KeyPath, tags: dict[KeyPath, str]) -> Any:
    """Replace `!ENV [NAME, default]` by the first variable that is set, or else the default."""
    if tags.get(path) == "!ENV":
        names = content if isinstance(content, list) else [content]
        default = names.pop() if len(names) > 1 else None
        return next((os.environ[name] for name in map(str, names) if name in os.environ), default)
    if isinstance(content, dict):
        return {key: _with_variables(value, (*path, key), tags) for key, value in content.items()}
    if isinstance(content, list):
        return [_with_variables(item, (*path, index), tags) for index, item in enumerate(content)]
    return content


def _merged(inherited: Any, own: Any) -> Any:
    if isinstance(inherited, dict) and isinstance(own, dict):
        return inherited | {key: _merged(inherited.get(key), value) for key, value in own.items()}
    return own
