"""The desk as a web application, and the server that runs it."""

import os
import pkgutil
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

from flask import Flask, Response, abort, render_template, request, send_file
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from ptsite.desk import screens as modules
from ptsite.desk.actions import screens
from ptsite.desk.guards import HOST
from ptsite.desk.jobs import Done
from ptsite.desk.pages import download, screen, set_up_templates
from ptsite.desk.state import Desk, desk
from ptsite.errors import InputError, disk_fault
from ptsite.read import limits
from ptsite.render.web.assets import FOLDER, asset_files

# The browser keeps what was typed by the desk's address, so that should stay the same.
USUAL_PORT = 8465
_MOST_BYTES = 10 * limits.FILE_BYTES
_MOST_FIELDS = 100_000
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def create_app(own: Desk) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["desk"] = own
    app.config.update(
        MAX_CONTENT_LENGTH=_MOST_BYTES,
        MAX_FORM_PARTS=_MOST_FIELDS,
        MAX_FORM_MEMORY_SIZE=limits.FILE_BYTES,
    )
    own.guards.protect(app)
    set_up_templates(app)
    for module in pkgutil.iter_modules(modules.__path__):
        import_module(f"{modules.__name__}.{module.name}")
    app.register_blueprint(screens)
    app.register_error_handler(InputError, _faults_screen)
    app.register_error_handler(OSError, _faults_screen)
    app.register_error_handler(HTTPException, _refusal)
    return app


@screens.get("/static/<file>")
def static(file: str) -> Response:
    path = _static_files().get(file) or abort(404)
    # Windows takes types from its registry, where a script may be plain text.
    return send_file(path, _TYPES.get(path.suffix))


@cache
def _static_files() -> dict[str, Path]:
    of_site = {name.removeprefix(f"{FOLDER}/"): path for name, path in asset_files().items()}
    return of_site | {path.name: path for path in (Path(__file__).parent / "static").iterdir()}


@screens.get("/jobs/<id_>/<file>")
def job_file(id_: str, file: str) -> Response:
    result = (desk().jobs.get(id_) or abort(404)).result
    if not isinstance(result, Done) or file not in result.files:
        abort(404)
    return download(file, result.files[file], "application/pdf" if file.endswith(".pdf") else None)


def _faults_screen(error: InputError | OSError) -> str:
    if isinstance(error, OSError):
        error = InputError(disk_fault(Path(error.filename or "."), "", error))
    if request.headers.get("Sec-Fetch-Dest") == "empty":
        return render_template("fault-list.html", faults=error.faults)
    with suppress(InputError, OSError):
        return screen("faulty.html", faults=error.faults)
    return screen("faulty.html", faults=error.faults, round=None, unpublished=None)


def _refusal(error: HTTPException) -> tuple[str, int]:
    """Say why nothing is served, in a page that needs nothing else and tells nothing else."""
    code = error.code or 500
    return render_template("refused.html", code=code if code in (403, 404, 413) else 500), code


def listening(port: int | None) -> socket.socket:
    """Listen on a port of this computer alone: without one, on the usual or else on a free one."""
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError:
        if port is not None:
            raise
        return socket.create_server((HOST, 0))


def serve(own: Desk, listener: socket.socket, on_start: Callable[[], object]) -> None:
    """Serve until Ctrl+C, and then let the change that is under way finish."""
    # Nobody watches the terminal, where git would wait for a password.
    os.environ.setdefault("GIT_TERMINAL_PROMPT", "0")
    server = create_server(
        create_app(own), sockets=[listener], threads=8, max_request_body_size=_MOST_BYTES
    )
    threading.Thread(target=on_start, daemon=True).start()
    server.run()
    own.jobs.finish()
