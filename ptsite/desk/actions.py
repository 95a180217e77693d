"""A form that was sent: its fields and files, the job that it starts, and the answer to it."""

import logging
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

from flask import Blueprint, abort, copy_current_request_context, render_template, request
from werkzeug.exceptions import HTTPException

from ptsite.desk.faults import placed
from ptsite.desk.jobs import Done, Job, Refused
from ptsite.desk.state import desk, words
from ptsite.errors import Fault, Faults, InputError, KeyPath, Place, disk_fault
from ptsite.read import limits
from ptsite.read.files import printable_only
from ptsite.read.messages import plain_name
from ptsite.slugs import file_names
from ptsite.workflow.enrolling.applications import NearMatch, row_key
from ptsite.workflow.not_names import accept_words, possible_names
from ptsite.workflow.round_folder import Actor, RoundFolder, working_on
from ptsite.workflow.table_edits import IsWorkbook, convert_to_csv
from ptsite.writing import locked

screens = Blueprint("desk", __name__)
_SECONDS_TO_WAIT = 1
_FORM = Path("form")


class ChangedMeanwhile(Exception):
    """A file has changed since the screen was drawn."""


class Submission:
    """The request's form. Its files are copied, since the job outlives the request."""

    def __init__(self) -> None:
        self.typed, self.faults = request.form, Faults()
        self.names: dict[KeyPath, str] = {(name,): name for name in (*self.typed, *request.files)}
        """The field that stands for each key of a fault."""
        self.uploads: dict[Path, str] = {}
        self.has_converted = False
        """Whether it has itself changed a file, by turning a workbook into CSV."""
        self._scratch = tempfile.TemporaryDirectory()
        chosen = ((name, file) for name, file in request.files.items(multi=True) if file.filename)
        for number, (name, file) in zip(count(), chosen):
            (plain,) = file_names([plain_name(file.filename or "")]).values()
            (path := Path(self._scratch.name, str(number), plain)).parent.mkdir()
            # One byte more lets the reader refuse it in its own words.
            path.write_bytes(file.stream.read(limits.FILE_BYTES + 1))
            self.uploads[path] = name

    def close(self) -> None:
        self._scratch.cleanup()

    def line(self, name: str) -> str:
        text = printable_only(self.typed.get(name, ""), Place(_FORM), Faults())
        return " ".join(text.split())

    def required(self, name: str) -> str:
        if not (text := self.line(name)):
            self.refuse(name, words().plain("desk.fill_in"))
        return text

    def day(self, name: str, is_past: bool = False) -> date | None:
        if not (text := self.line(name)):
            return None
        with suppress(ValueError):
            if (day := date.fromisoformat(text)) > date.today() and is_past:
                self.refuse(name, words().plain("desk.day_to_come"))
            return day
        self.refuse(name, words().plain("desk.no_day"))
        return None

    def files(self, name: str, is_required: bool = True) -> list[Path]:
        paths = [path for path, field in self.uploads.items() if field == name]
        if is_required and not paths:
            self.refuse(name, words().plain("desk.choose_file"))
            self.check()
        return paths

    @property
    def settled(self) -> dict[str, str]:
        """Return the labs that were chosen for near matches, by the keys of their rows."""
        return {name[4:]: lab for name, lab in self.typed.items() if name.startswith("row ")}

    def refuse(self, name: str, problem: str) -> None:
        self.names[name,] = name
        self.faults.error(Place(_FORM, line=len(self.faults.errors), key=(name,)), problem, "")

    def check(self) -> None:
        self.faults.raise_errors()

    def check_unchanged(self, stamp: str) -> None:
        if self.typed.get("stamp") != stamp and not self.has_converted:
            raise ChangedMeanwhile

    @contextmanager
    def round(
        self, name: str, stamp: Callable[[Path], str] | None = None, actor: Actor | None = None
    ) -> Iterator[RoundFolder]:
        """Open a round for a change. `stamp` tells what must be as it was drawn."""
        self.check()
        opened = desk().round(name)
        with working_on(opened.folder, actor or desk().actor, self.faults) as at:
            if stamp:
                self.check_unchanged(stamp(opened.folder))
            opened.lend_results(at)
            yield at


Handler = Callable[..., Done]


def action(rule: str) -> Callable[[Handler], Handler]:
    """Register what a form does. It gets the submission, and then the parts of its address."""

    def register(handler: Handler) -> Handler:
        def start(**parts: Any) -> dict[str, Any]:
            if not re.fullmatch(r"[\w-]{8,64}", once := request.form.get("once", "")):
                abort(400)
            sent = Submission()
            work = copy_current_request_context(lambda: _result(handler, sent, parts))
            job, is_new = desk().jobs.start(once, request.form.get("form", ""), work)
            if not is_new:
                sent.close()
            return job_state(job)

        screens.add_url_rule(rule, handler.__name__, start, methods=["POST"])
        return handler

    return register


@screens.get("/jobs/<id_>")
def job(id_: str) -> dict[str, Any]:
    return job_state(desk().jobs.get(id_) or abort(404))


def job_state(job: Job) -> dict[str, Any]:
    job.ended.wait(_SECONDS_TO_WAIT)
    state: dict[str, Any] = {"id": job.id, "form": job.form, "done": job.done, "total": job.total}
    if isinstance(job.result, Done):
        address = urlsplit(job.result.go)
        query = "&".join(filter(None, (address.query, urlencode({"done": job.id}))))
        go = address._replace(query=query).geturl()
        return state | {"go": go, "keeps": job.result.keeps_typed}
    return state | (vars(job.result) if job.result else {})


def _result(handler: Handler, sent: Submission, parts: dict[str, Any]) -> Done | Refused:
    try:
        done = _with_answers(handler, sent, parts)
        return replace(done, warnings=[*dict.fromkeys([*done.warnings, *sent.faults.warnings])])
    except ChangedMeanwhile:
        return Refused([], render_template("changed.html"))
    except InputError as error:
        return _refusal(error.faults, sent, isinstance(error, IsWorkbook))
    except OSError as error:
        return _refusal([disk_fault(Path(error.filename or "."), "", error)], sent)
    except HTTPException:
        return Refused([], render_template("changed.html"))
    except Exception:
        logging.getLogger(__name__).exception("The desk could not finish %s", request.path)
        return Refused([{"field": "", "html": render_template("failed.html")}])
    finally:
        sent.close()


def _with_answers(handler: Handler, sent: Submission, parts: dict[str, Any]) -> Done:
    """Run the handler, after acting on the answers to what an earlier try asked."""
    if not_names := sent.typed.getlist("not_name"):
        accept_words(desk().rounds_dir, not_names)
    while True:
        try:
            return handler(sent, **parts)
        except IsWorkbook as error:
            if "convert" not in sent.typed:
                raise
            with locked(desk().rounds_dir):
                convert_to_csv(error.path, error.layout)
            sent.has_converted = True


def _refusal(faults: Iterable[Fault], sent: Submission, is_workbook: bool = False) -> Refused:
    faults = list(faults)
    near = {row_key(fault.place): fault for fault in faults if isinstance(fault, NearMatch)}
    more = render_template(
        "questions.html",
        near=near,
        settled={f"row {key}": lab for key, lab in sent.settled.items() if key not in near},
        not_names=possible_names(faults),
        is_workbook=is_workbook,
    )
    others = (fault for fault in faults if not isinstance(fault, NearMatch))
    return Refused(placed(others, sent.names, sent.uploads), more.strip())
