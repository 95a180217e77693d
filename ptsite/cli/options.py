"""Arguments and options that commands share, and the project and the round that they name."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ptsite import filenames
from ptsite.cli.console import tell
from ptsite.errors import Fault, Faults, InputError, Place, choose_from, printable, refusal

if TYPE_CHECKING:
    from ptsite.read.site_config import SiteConfig

CONFIG_NAMES = ("mkdocs.yml", "mkdocs.yaml")


def config_file() -> Path | None:
    """Find mkdocs.yml in this folder or the nearest one above it."""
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
    """Refuse a target among `inputs`, or in the site's content, all of which is published."""
    if target is None:
        return
    forbidden = dict.fromkeys(inputs, "it would lie among the rounds' inputs")
    if config := site_config():
        forbidden[config.docs_dir] = "it would be published with the site's content"
    for folder, reason in forbidden.items():
        if target.resolve().is_relative_to(folder.resolve()):
            raise click.BadParameter(f"{reason}. Choose another place.", param_hint=flag)


def round_folder(name: str) -> Path:
    """Find a round's folder, given its path or its name under rounds/."""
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


if TYPE_CHECKING:
    from ptsite.workflow.round_folder import Actor, RoundFolder

T = TypeVar("T")
FOLDER = click.Path(file_okay=False, path_type=Path)
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def one_line(_: click.Context, __: click.Parameter, text: str | None) -> str | None:
    if text is not None and not (text.strip() and "".join(text.split()).isprintable()):
        raise click.BadParameter("it is empty, or has a character that cannot be printed.")
    return text and " ".join(text.split())


def day_option(flag: str, name: str, help_: str) -> Callable[[Any], Any]:
    def as_day(_: click.Context, __: click.Parameter, moment: datetime | None) -> date | None:
        return moment.date() if moment else None

    return click.option(
        flag, name, type=click.DateTime(["%Y-%m-%d"]), metavar="DATE", callback=as_day, help=help_
    )


round_argument = click.argument("round_name", metavar="ROUND")
by_option = click.option(
    "--by", metavar="NAME", callback=one_line, help="For the log. Default: git's user.name."
)
date_option = day_option("--date", "day", "For the log, if it happened earlier: 2027-01-31.")
names_option = click.option(
    "--names-checked",
    is_flag=True,
    help="The words that may be a laboratory's name are none: list them in provider.yml.",
)
output_option = click.option(
    "-o", "--output", metavar="DIR", type=FOLDER, help="Default: outbox/ROUND beside mkdocs.yml."
)


def actor_in(folder: Path, by: str | None, day: date | None) -> "Actor":
    from ptsite.workflow.round_folder import Actor, git_user

    return Actor(by or git_user(folder), day or date.today())


@contextmanager
def workplace(
    round_name: str, by: str | None = None, day: date | None = None, ahead: int = 0
) -> Iterator["RoundFolder"]:
    """Open a round's folder for a command, and print the warnings even if the command fails.

    A document may be dated some days `ahead`.
    """
    if day and (day - date.today()).days > ahead:
        raise click.BadParameter(f"{day} is still to come.", param_hint="--date")
    from ptsite.workflow.round_folder import working_on

    folder, faults = round_folder(round_name), Faults()
    try:
        with working_on(folder, actor_in(folder, by, day), faults) as at:
            yield at
    finally:
        tell("Warning", dict.fromkeys(faults.warnings))


def accept_names(rounds_dir: Path, faults: Iterable[Fault]) -> bool:
    """Do what --names-checked asks, and tell whether any word was listed."""
    from ptsite.workflow.not_names import accept_words, possible_names

    if words := possible_names(faults):
        accept_words(rounds_dir, words)
        print(printable(f"Listed under not_names in provider.yml: {', '.join(words)}."))
    return bool(words)


def with_names_checked(is_checked: bool, folder: Path, step: Callable[[], T]) -> T:
    """Take a step of a round, and again if it stopped at words that --names-checked accepts."""
    try:
        return step()
    except InputError as error:
        if not (is_checked and accept_names(folder.resolve().parent, error.faults)):
            raise
    return step()


def repository_of(at: "RoundFolder") -> Path:
    config = site_config()
    return config.file.parent if config else at.project.folder.parent


def outbox_of(at: "RoundFolder", output: Path | None) -> Path:
    target = output or repository_of(at) / "outbox" / at.folder.resolve().name
    check_output_path(target, "--output", at.project.folder)
    return target
