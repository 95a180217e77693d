"""Participants: applications, each enrolment, and the register of laboratories."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from flask import Response, abort, request

from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.fields import FieldGrid, FieldGroup, Shape, typed_rows
from ptsite.desk.jobs import Done
from ptsite.desk.pages import download, screen, url
from ptsite.desk.state import desk, inputs_stamp, stamp_of, words
from ptsite.errors import Faults, InputError, Place
from ptsite.model.project import Project
from ptsite.model.roster import Enrolment, Laboratory, results_due
from ptsite.model.text import Text
from ptsite.model.workflow import Event
from ptsite.read.applications import DETAILS, Application
from ptsite.read.laboratories import LABORATORIES
from ptsite.read.project import read_shared
from ptsite.seal.secret_file import load_secret, site_url
from ptsite.workflow.enrolling.applications import enrol_applicants, enrol_applications, new_labs
from ptsite.workflow.enrolling.enrolments import Enrolling, EnrolmentChange, spelt_parts
from ptsite.workflow.register import register_path, revoke_link, save_laboratories, with_details
from ptsite.workflow.round_folder import RoundFolder
from ptsite.workflow.table_edits import for_excel
from ptsite.writing import locked

_ROW = FieldGroup(
    key="laboratories", fields={key: Shape(key=key) for key in DETAILS[1:]}, hidden=("id",)
)
_REGISTER = FieldGrid(key="laboratories", kind="grid", row=_ROW)


@screens.get("/rounds/<name>/participants")
def participants(name: str) -> str:
    at = desk().round(name).at
    enrolments, faults = at.roster
    enrolled = {enrolment.lab for enrolment in enrolments or ()}
    rows = [
        (row, at.laboratories[row.lab], spelt_parts(at.file.plan.measurands, row.measurands))
        for row in enrolments or ()
    ]
    return screen(
        "participants.html",
        rows=sorted(rows, key=lambda row: row[1].name.casefold()),
        faults=faults,
        others=[known for lab, known in at.laboratories.items() if lab not in enrolled],
    )


@screens.get("/applications.csv")
def applications_pattern() -> Response:
    return download("applications.csv", for_excel("name,address,email,parts\n"))


def _enrolled(events: list[Event]) -> Done:
    w = words()
    new, more = (sum(event.what == what for event in events) for what in ("enrol", "add parts"))
    said = [w("desk.participants.enrolled", count=new)]
    return Done(
        url("participants"), [*said, *([w("desk.participants.more", count=more)] * bool(more))]
    )


@action("/rounds/<name>/applications")
def take_applications(sent: Submission, name: str) -> Done:
    (path, *_) = sent.files("applications")
    with sent.round(name) as at:
        return _enrolled(enrol_applicants(at, path, sent.settled))


@action("/rounds/<name>/applicant")
def take_applicant(sent: Submission, name: str) -> Done:
    place = Place(desk().round_folder(name))
    with sent.round(name) as at:
        laboratory = with_details(Laboratory("", ""), sent.typed, place, sent.faults)
        with sent.faults.reading(replace(place, key=("parts",))):
            measurands = Enrolling(at).measurands_in(sent.line("parts"))
        sent.check()
        application = Application(place, laboratory, measurands, {})
        return _enrolled(enrol_applications(at, [application], sent.settled))


@action("/rounds/<name>/enrol")
def enrol_known(sent: Submission, name: str) -> Done:
    if not (labs := sent.typed.getlist("lab")):
        sent.refuse("lab", words().plain("desk.choose"))
    with sent.round(name) as at:
        enrolling, consent = Enrolling(at), sent.line("consent")
        enrolling.enrol(labs, "" if consent else sent.line("parts"), consent, "again" in sent.typed)
        return _enrolled(enrolling.finish())


def _chosen(at: RoundFolder) -> Enrolment:
    wanted = (request.args.get("lab"), request.args.get("id"))
    return next((e for e in at.entry.enrolments if (e.lab, e.id) == wanted), None) or abort(404)


@screens.get("/rounds/<name>/participant")
def participant(name: str) -> str:
    at = desk().round(name).at
    enrolment, parts = _chosen(at), dict[str, list[str]]()
    for measurand in at.file.plan.measurands:
        parts.setdefault(measurand.part or measurand.id, []).append(measurand.title)
    return screen(
        "participant.html",
        enrolment=enrolment,
        laboratory=at.laboratories[enrolment.lab],
        parts=spelt_parts(at.file.plan.measurands, enrolment.measurands),
        offered=parts,
        due=results_due(at.file.plan, enrolment),
        link=_links(at.project).get(enrolment.lab),
        query={"lab": enrolment.lab, "id": enrolment.id},
        register_stamp=stamp_of(register_path(at.project.folder)),
    )


@action("/rounds/<name>/participant")
def save_participant(sent: Submission, name: str) -> Done:
    due = sent.day("due")
    with sent.round(name, inputs_stamp) as at:
        enrolment, enrolling = _chosen(at), Enrolling(at)
        known = at.laboratories[enrolment.lab]
        laboratory = with_details(known, sent.typed, Place(at.folder), sent.faults)
        with sent.faults.reading(Place(at.folder, key=("parts",))):
            enrolling.measurands_in(sent.line("parts"))
        sent.check()
        change = EnrolmentChange(
            parts=sent.line("parts"),
            hold="hold" in sent.typed,
            named="named" in sent.typed,
            due=due if due != results_due(at.file.plan, enrolment) else None,
        )
        enrolling.alter([enrolment.id or enrolment.lab], change)
        sent.check()
        save_laboratories(at.project, [laboratory])
        enrolling.finish()
    return Done(url("participants"), [words()("desk.saved")])


@action("/rounds/<name>/participant/remove")
def remove_participant(sent: Submission, name: str) -> Done:
    with sent.round(name) as at:
        enrolment, enrolling = _chosen(at), Enrolling(at)
        enrolling.alter([enrolment.id or enrolment.lab], EnrolmentChange(remove=True))
        enrolling.finish()
    return Done(url("participants"), [words()("desk.participants.removed")])


def _links(project: Project) -> dict[str, str]:
    with suppress(InputError):
        secret, site = load_secret(project), site_url(project)
        return {lab: secret.link(site, known) for lab, known in project.laboratories.items()}
    return {}


def _as_rows(project: Project) -> list[dict[str, str]]:
    return [
        {"id": lab} | {key: getattr(known, key) for key in DETAILS[1:]}
        for lab, known in project.laboratories.items()
    ]


@screens.get("/laboratories")
def laboratories() -> str:
    stamp = stamp_of(register_path(desk().rounds_dir))
    project = read_shared(desk().rounds_dir, faults := Faults())
    return screen(
        "laboratories.html",
        grid=_REGISTER.drawn("laboratories", _as_rows(project)),
        headings=LABORATORIES.known,
        stamp=stamp,
        faults=faults,
        laboratories=project.laboratories.values(),
        links=_links(project),
    )


@action("/laboratories")
def save_register(sent: Submission) -> Done:
    with locked(desk().rounds_dir):
        sent.check_unchanged(stamp_of(path := register_path(desk().rounds_dir)))
        project, changed, new = desk().project, [], []
        known = _REGISTER.rows(_as_rows(project))
        for key, texts in typed_rows(sent.typed, "laboratories").items():
            if key in known:
                changed.append(
                    _typed(sent, project.laboratories[known[key]["id"]], key, texts, path)
                )
            elif any(texts.values()):
                new.append(laboratory := _typed(sent, Laboratory("", ""), key, texts, path))
                others = (*changed, *new[:-1])
                if any(
                    (x.name, x.address) == (laboratory.name, laboratory.address) for x in others
                ):
                    sent.refuse(
                        f"laboratories/{key}/name", words().plain("desk.laboratories.twice")
                    )
        sent.check()
        save_laboratories(project, [*changed, *new_labs(project.laboratories.values(), new)])
    return Done(url("laboratories"), [words()("desk.saved")])


def _typed(
    sent: Submission, known: Laboratory, key: str, texts: Mapping[str, str], path: Path
) -> Laboratory:
    sent.names |= {(key, column): f"laboratories/{key}/{column}" for column in texts}
    return with_details(known, texts, Place(path, line=len(sent.names), key=(key,)), sent.faults)


@action("/laboratories/revoke")
def revoke(sent: Submission) -> Done:
    lab = sent.required("lab")
    sent.check()
    with locked(desk().rounds_dir):
        sent.check_unchanged(stamp_of(register_path(desk().rounds_dir)))
        revoke_link(project := desk().project, lab)
    said: Text = words()("desk.laboratories.revoked", name=project.laboratories[lab].name)
    return Done(url("laboratories"), [said])
