"""Start: making a repository, naming who works in it, and backing up the secret."""

from pathlib import Path

from flask import Response, abort, redirect, request
from werkzeug.wrappers import Response as AnyResponse

from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.jobs import Done
from ptsite.desk.pages import download, screen, url
from ptsite.desk.state import desk, words
from ptsite.errors import Place
from ptsite.language.catalogues import languages
from ptsite.read.laboratories import mail_addresses
from ptsite.read.provider import PROVIDER_FILE, check_url
from ptsite.seal.secret_file import load_secret
from ptsite.slugs import file_names
from ptsite.workflow.git import git, set_setting, set_user, setting
from ptsite.workflow.init import init_repository
from ptsite.workflow.new_secret import checked_copy, secret_file_content

_LACKS_BACKUP = "ptsite.lacksBackup"
_ALWAYS_OPEN = (
    "start", "make_repository", "open_repository", "give_name", "secret_copy", "confirm_backup",
    "static", "job",
)  # fmt: skip


def demand_backup() -> None:
    set_setting(desk().root, _LACKS_BACKUP, "true")


def _lacking() -> str | None:
    """Return what must be done before any other screen is shown."""
    if desk().config_file is None:
        return "repository"
    if not desk().actor.by:
        return "name"
    return "backup" if setting(desk().root, _LACKS_BACKUP) else None


@screens.before_request
def _start_first() -> AnyResponse | None:
    if (request.endpoint or "").removeprefix("desk.") in _ALWAYS_OPEN or not _lacking():
        return None
    return redirect(url("start")) if request.method == "GET" else abort(403)


@screens.get("/start")
def start() -> str | AnyResponse:
    if (lacking := _lacking()) is None:
        return redirect(url("home", **request.args))
    return screen(
        "start.html",
        lacking=lacking,
        folder=desk().folder,
        is_empty=not any(desk().folder.iterdir()),
        nearby=_nearby() if lacking == "repository" else (),
        languages=languages(),
        by=desk().actor.by or "",
    )


def _nearby() -> dict[str, Path]:
    """Return the mkdocs.yml of each repository that was made in this folder earlier."""
    folders = (path.parent.parent for path in desk().folder.glob(f"*/rounds/{PROVIDER_FILE}"))
    return {f.name: f / "mkdocs.yml" for f in sorted(folders) if (f / "mkdocs.yml").is_file()}


@action("/start/repository")
def make_repository(sent: Submission) -> Done:
    if desk().config_file:
        abort(404)
    name, by, inner = sent.required("name"), sent.required("by"), sent.line("folder")
    contact = {key: sent.required(key) for key in ("address", "email")} | {"url": sent.line("url")}
    if inner and (inner.startswith(".") or file_names([inner])[inner] != inner):
        sent.refuse("folder", words().plain("desk.start.plain_folder"))
    if (language := sent.line("language")) not in languages():
        sent.refuse("language", words().plain("desk.fill_in"))
    for key, check in (("email", mail_addresses), ("url", check_url)):
        with sent.faults.reading(Place(desk().folder, key=(key,))):
            check(contact[key])
    sent.check()
    # Without git, nothing is begun.
    git(desk().folder, "--version")
    init_repository(root := desk().folder / inner, name, language, **contact)
    set_user(root, by, is_new=True)
    desk().config_file = root / "mkdocs.yml"
    demand_backup()
    return Done(url("start"))


@action("/start/open")
def open_repository(sent: Submission) -> Done:
    if desk().config_file is None:
        desk().config_file = _nearby().get(sent.line("folder")) or abort(404)
    return Done(url("home"))


@action("/start/name")
def give_name(sent: Submission) -> Done:
    name = sent.required("by")
    sent.check()
    set_user(desk().config.file.parent, name)
    return Done(url("home"), [words()("desk.name_given", name=name)])


@screens.get("/secret")
def secret_copy() -> Response:
    return download("ptsite-secret.txt", secret_file_content(load_secret(desk().project)))


@action("/start/backup")
def confirm_backup(sent: Submission) -> Done:
    checked_copy(desk().project, sent.files("copy")[0])
    set_setting(desk().root, _LACKS_BACKUP, None)
    return Done(url("home"), [words()("desk.start.backed_up")])
