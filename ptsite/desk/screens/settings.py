"""Settings: the provider's details, the host, the mail server and the secret."""

import os
from contextlib import suppress
from urllib.parse import quote

from flask import Response, abort

from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.faults import placed
from ptsite.desk.fields import TypedForm, group_of
from ptsite.desk.jobs import Done
from ptsite.desk.pages import download, screen, url
from ptsite.desk.screens.start import demand_backup
from ptsite.desk.state import desk, stamp_of, words
from ptsite.errors import Faults, InputError, KeyPath, Unreadable
from ptsite.read.pictures import picture_content
from ptsite.read.provider import ProviderForm, read_provider_file
from ptsite.seal.secret_file import load_secret
from ptsite.workflow import publishing
from ptsite.workflow.git import set_setting
from ptsite.workflow.mailing.smtp import SETTING, VARIABLE, Server
from ptsite.workflow.new_secret import make_secret, restore_secret
from ptsite.workflow.provider_edits import edited_provider, save_provider
from ptsite.writing import locked

_PROVIDER = group_of(ProviderForm, "provider").without(
    "format", "logo", "secret_fingerprint", "sample_links", "doubts"
)


@screens.get("/settings")
def settings() -> str:
    edited, faults, of_secret = edited_provider(desk().rounds_dir), Faults(), Faults()
    stamp, names = stamp_of(edited.path), dict[KeyPath, str]({("logo",): "logo"})
    _PROVIDER.read(TypedForm({}, edited.path, faults, names), "", (), edited.content)
    with faults.gathering():
        read_provider_file(desk().rounds_dir, faults)
    secret = server = None
    with of_secret.gathering():
        secret = None if faults.errors else load_secret(desk().project)
    with suppress(InputError):
        server = Server.configured(desk().root)
    return screen(
        "settings.html",
        form=_PROVIDER.drawn("", edited.content),
        stamp=stamp,
        faults=placed([*faults.errors, *faults.warnings], names),
        has_logo=bool(edited.content.get("logo")) and not faults.errors,
        by=desk().actor.by,
        host=desk().unpublished.host,
        server=server,
        is_from_variable=bool(os.environ.get(VARIABLE)),
        secret=secret,
        of_secret=of_secret.errors,
        root=desk().root,
    )


@screens.get("/logo")
def logo() -> Response:
    path = desk().project.provider.logo or abort(404)
    try:
        media_type, content = picture_content(path)
    except Unreadable:
        abort(404)
    return download(path.name, content, media_type)


@action("/settings/provider")
def save_settings(sent: Submission) -> Done:
    with locked(desk().rounds_dir):
        edited = edited_provider(desk().rounds_dir)
        sent.check_unchanged(stamp_of(edited.path))
        form = TypedForm(sent.typed, edited.path, sent.faults, sent.names)
        edited.content = _PROVIDER.read(form, "", (), edited.content)
        save_provider(edited, next(iter(sent.files("logo", is_required=False)), None), sent.faults)
    return Done(url("settings"), [words()("desk.saved")])


@action("/settings/host")
def save_host(sent: Submission) -> Done:
    address = sent.required("host")
    sent.check()
    publishing.set_host(desk().root, address)
    host = publishing.try_host(desk().root)
    return Done(url("settings"), [words()("desk.settings.host_answers", address=host.address)])


@action("/settings/mail")
def save_mail_server(sent: Submission) -> Done:
    w, host, port = words(), sent.line("server"), sent.line("port")
    if not host:
        set_setting(desk().root, SETTING, None)
        return Done(url("settings"), [w("desk.settings.no_server")])
    user = quote(sent.line("user"), safe="")
    try:
        scheme = "smtps" if port == "465" else "smtp"
        server = Server.at(f"{scheme}://{user}@{host}:{port}")
    except InputError:
        sent.refuse("server", w.plain("desk.settings.bad_server"))
    if any(sign in host for sign in "@:/"):
        sent.refuse("server", w.plain("desk.settings.bad_server"))
    sent.check()
    password = sent.typed.get("password") or desk().mail_password
    with server.with_password(password).session():
        set_setting(desk().root, SETTING, server.address)
    desk().mail_password = password
    return Done(url("settings"), [w("desk.settings.server_answers", server=server.host)])


@action("/settings/secret")
def take_secret(sent: Submission) -> Done:
    restore_secret(desk().project, sent.files("copy")[0])
    return Done(url("settings"), [words()("desk.settings.restored")])


@action("/settings/new-secret")
def replace_secret(sent: Submission) -> Done:
    sent.check_unchanged(stamp_of(edited_provider(desk().rounds_dir).path))
    make_secret(desk().rounds_dir)
    demand_backup()
    return Done(url("start"), [words()("desk.settings.new_secret_made")])
