"""Finding the project and a round from where the command is run."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from ptsite import filenames
from ptsite.errors import Place, choose_from, refusal

if TYPE_CHECKING:
    from ptsite.read.site_config import SiteConfig

CONFIG_NAMES = ("mkdocs.yml", "mkdocs.yaml")


def config_file() -> Path | None:
    """In this folder or the nearest one above it."""
    candidates = (
        folder / name for folder in (Path.cwd(), *Path.cwd().parents) for name in CONFIG_NAMES
    )
    return next((path for path in candidates if path.is_file()), None)


def required_config(config: Path | None) -> Path:
    if found := config or config_file():
        return found
    raise refusal(
        Place(Path("mkdocs.yml")),
        "is not in this folder, nor above it.",
        "Run the command in the provider's repository.",
    )


def site_config(config: Path | None = None) -> "SiteConfig | None":
    from ptsite.read.site_config import read_site_config

    config = config or config_file()
    return read_site_config(config) if config else None


def rounds_dir(config: Path | None = None) -> Path:
    found = site_config(config)
    return found.rounds_dir if found else Path("rounds")


def check_output_path(target: Path | None, flag: str, *inputs: Path) -> None:
    """Nothing is written among `inputs`, or in the site's content, all of which is published."""
    if target is None:
        return
    forbidden = dict.fromkeys(inputs, "it would lie among the rounds' inputs")
    if config := site_config():
        forbidden[config.docs_dir] = "it would be published with the site's content"
    for folder, reason in forbidden.items():
        if target.resolve().is_relative_to(folder.resolve()):
            raise click.BadParameter(f"{reason}. Choose another place.", param_hint=flag)


def round_folder(name: str) -> Path:
    """A folder's path, or its name under rounds/."""
    path = filenames.found(Path(name).parent, Path(name).name)
    if path.name.lower() == "round.yml" and path.is_file():
        return path.parent
    if filenames.found(path, "round.yml").is_file():
        return path
    rounds = rounds_dir()
    for candidate in (filenames.found(rounds, name), path):
        if candidate.is_dir():
            return candidate
    known = sorted(file.parent.name for file in rounds.glob("*/round.yml"))
    remedy = choose_from(path.name, known) if known else "Give a folder that holds a round.yml."
    raise refusal(Place(path), "is not a round's folder.", remedy)
