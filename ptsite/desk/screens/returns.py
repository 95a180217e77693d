"""Returns: what came in, who is missing, and the ways out for a return that waits."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

from flask import Response, abort, request

from ptsite.compose.own.form import form_series
from ptsite.compose.own.receipts import as_read, read_table, read_title
from ptsite.compose.trail import fate_text
from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.jobs import Done
from ptsite.desk.pages import download, screen, url
from ptsite.desk.state import desk, inputs_stamp, words
from ptsite.errors import Fault, Faults, InputError
from ptsite.model.doubts import Doubt
from ptsite.model.returns import Disposition, ReadSeries
from ptsite.model.roster import enrolled_in
from ptsite.model.text import Text, joined
from ptsite.read.messages import (
    MESSAGE_SUFFIXES,
    is_table,
    message_text,
    read_message,
    suffix_of,
    unpacked,
)
from ptsite.read.results.collect import results_files
from ptsite.read.results.columns import RESULTS
from ptsite.read.results.reader import ResultsReader
from ptsite.read.results.returns import WAITING, ReturnsReader
from ptsite.read.tables.table import TABLE_SUFFIXES, grids_of
from ptsite.records.returns import file_of, message_of
from ptsite.slugs import slug_of
from ptsite.workflow.logbook import close_case
from ptsite.workflow.progress import progress_of, reported_in
from ptsite.workflow.receiving.fair_copy import receive_typed
from ptsite.workflow.receiving.receive import Instructions, ReceivedFile, receive_files
from ptsite.workflow.round_folder import RoundFolder
from ptsite.workflow.round_inputs import save_results_table, set_file_aside

_PICTURES = {".png": "image/png", ".jpg": "image/jpeg"}
_ROWS_SHOWN, _COLUMNS_SHOWN, _SHEETS_SHOWN, _LETTERS_SHOWN = 200, 30, 5, 20_000


@screens.get("/rounds/<name>/returns")
def returns(name: str) -> str:
    at, faults = desk().round(name).at, Faults()
    round_, enrolments = at.results(faults), at.roster[0] or ()
    labs = _enrolled(at)
    kept = sorted(round_.inbox.dispositions, key=lambda found: found.of.first.time, reverse=True)
    return screen(
        "returns.html",
        progress=progress_of(at.file, enrolments, reported_in(round_), bool(faults.errors)),
        names={e.id: at.laboratories[e.lab].name for e in enrolments if e.id},
        labs=labs,
        kept=[(found, fate_text(found, words(), labs)) for found in kept],
        faults=[fault for fault in faults.errors if fault.place.key[:1] != ("decisions",)],
        warnings=_warnings(round_.warnings, round_.doubts, at),
        tables=_own_files(at),
        unread={doubt.fault.place.file for doubt in round_.doubts if doubt.kind == "unread_file"},
    )


def _enrolled(at: RoundFolder) -> dict[str, str]:
    names = {e.lab: at.laboratories[e.lab].name for e in at.roster[0] or () if e.id}
    return dict(sorted(names.items(), key=lambda pair: pair[1].casefold()))


def _warnings(warnings: Sequence[Fault], doubts: Sequence[Doubt], at: RoundFolder) -> list[Fault]:
    """Return the warnings that are no doubts, since those have their own places."""
    told = {doubt.fault for doubt in doubts}
    return [fault for fault in warnings if fault not in told and fault not in at.warnings]


def _own_files(at: RoundFolder) -> dict[str, Path]:
    """Return the files of results that are no returns, read or not, by their paths in the round."""
    unread = (d.fault.place.file for d in at.sent.found.doubts if d.kind == "unread_file")
    return {p.relative_to(at.folder).as_posix(): p for p in (*results_files(at.folder), *unread)}


def _received(taken: Sequence[ReceivedFile], sent: Submission, at: RoundFolder) -> Done:
    """Tell what became of each file. A refused one holds up no other."""
    if not taken:
        sent.check()
    waiting = {file_of(at.folder, own.found.of) for own in taken if own.found.waits}
    sent.faults.warnings[:] = [fault for fault in sent.faults.warnings if not fault.ways]
    errors = [fault for fault in sent.faults.errors if fault.place.file not in waiting]
    return Done(url("returns"), [_line(own, at) for own in taken], errors=errors)


def _line(taken: ReceivedFile, at: RoundFolder) -> Text:
    w, found = words(), taken.found
    changes = (
        w(
            "desk.returns.changed",
            series=read_title(change.before),
            before=as_read(change.before, w),
            after=as_read(change.after, w) if change.after else "–",
        )
        for change in taken.changes
    )
    name = taken.shown.name if taken.is_new else found.of.first.name
    waits = w("desk.returns.it_waits") if found.waits else None
    return joined(" ", [f"{name}:", fate_text(found, w, _enrolled(at)), waits, *changes])


@action("/rounds/<name>/receive")
def receive(sent: Submission, name: str) -> Done:
    paths, day = sent.files("files"), sent.day("day", is_past=True)
    given = Instructions(lab=sent.line("lab") or None, accept=sent.line("accept") or None, day=day)
    with sent.round(name, actor=desk().actor_on(day)) as at:
        return _received(receive_files(at, paths, given), sent, at)


def _kept(at: RoundFolder, code: str) -> Disposition:
    own = (found for found in at.sent.returned.inbox.dispositions if found.of.code == code)
    return next(own, None) or abort(404)


@screens.get("/rounds/<name>/returns/<code>")
def one_return(name: str, code: str) -> str:
    at, w = desk().round(name).at, words()
    found = _kept(at, code)
    (read, faults), ids = _read(at, found), found.of.reading.ids
    counted = [x for x in at.sent.returned.inbox.figures if x.cell.participant in ids]
    return screen(
        "return.html",
        found=found,
        fate=fate_text(found, w, _enrolled(at)),
        ways=WAITING[found.fate].ways if found.waits and found.fate in WAITING else {},
        original=_original(at, found),
        read=read_table(read, w),
        counted=read_table(counted, w, name="counting") if found.fate != "counts" else None,
        faults=faults,
        labs=_enrolled(at),
        likely=found.of.lab or found.of.suspected or _lab_of(at, ids),
    )


def _lab_of(at: RoundFolder, ids: Sequence[str]) -> str | None:
    return next((enrolment.lab for enrolment in at.roster[0] or () if enrolment.id in ids), None)


def _read(at: RoundFolder, found: Disposition) -> tuple[list[ReadSeries], list[Fault]]:
    if not found.of.is_table:
        return [], []
    reader = ReturnsReader(ResultsReader(at.file, enrolled_in(at.roster[0])), None)
    contents = reader.contents(found.of)
    return reader.as_series(contents.table), contents.faults.errors


def _original(at: RoundFolder, found: Disposition) -> dict[str, object]:
    path = file_of(at.folder, found.of)
    message = message_of(at.folder, found.of.first) or path
    return {
        "is_picture": path.suffix in _PICTURES,
        "sheets": list(_sheets(path)),
        "text": _text(message),
        "has_message": message != path,
        "attached": [(name, suffix_of(content) in _PICTURES) for name, content in _others(message)],
    }


def _others(path: Path) -> list[tuple[str, bytes]]:
    """Return a message's attachments that are no tables, such as scans."""
    with suppress(InputError):
        if path.suffix in MESSAGE_SUFFIXES:
            files = unpacked(read_message(path.read_bytes(), path.suffix, path)[1], path)
            return [(x.name, x.content) for x in files if x.content and not is_table(x)]
    return []


def _sheets(path: Path) -> Iterator[tuple[str | None, list[tuple[int, list[str]]]]]:
    """Yield the start of each sheet of a table, as plain text."""
    with suppress(InputError):
        grids = grids_of(path, RESULTS.score) if path.suffix in TABLE_SUFFIXES else iter(())
        for grid in islice(grids, _SHEETS_SHOWN):
            rows = islice(grid.rows, _ROWS_SHOWN)
            yield grid.place.sheet, [(line, cells[:_COLUMNS_SHOWN]) for line, cells in rows]


def _text(path: Path) -> str:
    with suppress(InputError):
        if path.suffix in MESSAGE_SUFFIXES:
            return message_text(path.read_bytes(), path.suffix, path)[:_LETTERS_SHOWN]
    return ""


@screens.get("/rounds/<name>/returns/<code>/file")
def return_file(name: str, code: str) -> Response:
    at = desk().round(name).at
    kept = _kept(at, code).of
    message = message_of(at.folder, kept.first) if request.args else None
    path = message or file_of(at.folder, kept)
    if "attached" in request.args:
        numbered = dict(enumerate(_others(path)))
        own, content = numbered.get(request.args.get("attached", -1, int)) or abort(404)
        # The name is a stranger's, so the content decides what opens the file.
        suffix = suffix_of(content)
        return download(slug_of(Path(own).stem) + suffix, content, _PICTURES.get(suffix))
    return download(f"{code}{path.suffix}", path.read_bytes(), _PICTURES.get(path.suffix))


@action("/rounds/<name>/returns/<code>")
def settle_return(sent: Submission, name: str, code: str) -> Done:
    way = sent.line("way")
    reason = sent.required("reason") if way in ("accept", "close") else None
    lab = sent.required("lab") if way == "sender" else None
    day = sent.day("day", is_past=True) if way == "date" and sent.required("day") else None
    with sent.round(name, inputs_stamp, desk().actor_on(day)) as at:
        if way == "close":
            close_case(at, code, "rejected", reason or "", at.actor.by)
            return Done(url("returns"), [words()("return.fate.dismissed")])
        path = file_of(at.folder, _kept(at, code).of)
        given = Instructions(lab=lab, accept=reason, merge=way == "merge", day=day)
        return _received(receive_files(at, [path], given), sent, at)


@screens.get("/rounds/<name>/typing")
def typing(name: str) -> str:
    at, w, code = desk().round(name).at, words(), request.args.get("code")
    found = _kept(at, code) if code else None
    tasks = {task.id: (laboratory, task) for laboratory, task in at.tasks()}
    own = (id_ for id_, (lab, _) in tasks.items() if found and lab.lab == found.of.lab)
    id_ = (
        request.args.get("id")
        or next(iter(found.of.reading.ids if found else ()), None)
        or next(own, None)
    )
    series, questions = [], []
    if id_ in tasks:
        measurands = tasks[id_][1].measurands
        known = _read(at, found)[0] if found else at.sent.returned.inbox.figures
        start = {read.key[0]: read for read in known if read.cell.participant == id_}
        series = list(form_series(measurands, start, w))
        questions = at.file.plan.questions_about(measurands)
    return screen(
        "typing.html",
        found=found,
        id=id_ if id_ in tasks else None,
        names={own: laboratory.name for own, (laboratory, _) in tasks.items()},
        series=series,
        questions=questions,
        original=_original(at, found) if found else None,
        is_closed=at.file.plan.status != "open",
    )


@action("/rounds/<name>/typing")
def take_typed(sent: Submission, name: str) -> Done:
    code, id_ = request.args.get("code"), request.args.get("id", "")
    given = Instructions(
        transcribes=code,
        reason=sent.required("reason") if code else None,
        accept=sent.line("accept") or None,
    )
    with sent.round(name, inputs_stamp) as at:
        task = next((task for _, task in at.tasks() if task.id == id_), None) or abort(404)
        keys = [(m.id, level) for m in task.measurands for level in m.series_levels]
        typed = {key: dict[str, str]() for key in keys}
        for index, key in enumerate(keys):
            prefix = f"series-{index + 1}/"
            for field in (field for field in sent.typed if field.startswith(prefix)):
                typed[key][field.removeprefix(prefix)] = sent.line(field)
                sent.names.setdefault(("series", index), field)
                sent.names["series", index, field.removeprefix(prefix)] = field
        asked = (question.heading for question in at.file.plan.questions_about(task.measurands))
        answers = {heading: sent.line(heading) for heading in asked if sent.line(heading)}
        return _received(receive_typed(at, id_, typed, answers, given), sent, at)


@action("/rounds/<name>/tables")
def take_table(sent: Submission, name: str) -> Done:
    (path, *_) = sent.files("table")
    with sent.round(name) as at:
        save_results_table(at, path)
    return Done(url("returns"), [words()("desk.saved")])


@action("/rounds/<name>/tables/aside")
def table_aside(sent: Submission, name: str) -> Done:
    with sent.round(name, inputs_stamp) as at:
        set_file_aside(at, _own_files(at).get(sent.typed.get("file", "")) or abort(404))
    return Done(url("returns"), [words()("desk.returns.set_aside")])
