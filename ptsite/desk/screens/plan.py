"""Plan: the form of round.yml, a series' own settings, and issuing the plan."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flask import Response, abort, render_template, request

from ptsite.compose.report.outline import series_title
from ptsite.conclude.outcome import earlier_outcomes
from ptsite.conclude.pooled_sigma import pooled_sigma
from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.effects import effect_html
from ptsite.desk.faults import placed
from ptsite.desk.fields import Control, FieldGrid, FieldGroup, TypedForm, group_of
from ptsite.desk.jobs import Done
from ptsite.desk.pages import download, screen, url
from ptsite.desk.state import OpenRound, desk, inputs_stamp, plan_files, stamp_of, words
from ptsite.errors import Faults, KeyPath
from ptsite.language.numbers import fixed
from ptsite.model.settings import Series
from ptsite.read.issued_plan import check_announced
from ptsite.read.plans.measurand_table import MEASURANDS
from ptsite.read.plans.plan import read_prose
from ptsite.read.plans.schema import LevelForm, MeasurandForm, RoundForm
from ptsite.records.plans import latest_plan
from ptsite.workflow.plan_edits import PlanEdit, save_plan
from ptsite.workflow.planning import issue_plan, warn_of_gaps
from ptsite.workflow.round_inputs import save_prose
from ptsite.workflow.yaml_edits import EditedYaml

_COLUMNS = ("id", "name", "unit", "replicates", "levels", "part", "standard", "item")
_MEASURAND = group_of(MeasurandForm, "measurands")
_OF_A_MEASURAND = _MEASURAND.only("evaluation")
_OF_A_LEVEL = group_of(LevelForm, "levels", lambda x: {"id": x} if isinstance(x, str) else x)


def _plan_form() -> FieldGroup:
    """Return the whole plan but for what has a screen of its own, with the usual columns first."""
    whole = group_of(RoundForm).without("format", "status", "cancelled_because", "decisions")
    row = _MEASURAND.only(*dict.fromkeys([*_COLUMNS, *_MEASURAND.fields])).without("evaluation")
    grid = FieldGrid(key="measurands", kind="grid", row=row)
    return FieldGroup(key="", fields={**whole.fields, "measurands": grid}, hidden=whole.hidden)


PLAN_FORM = _plan_form()


def _plan_stamp(folder: Path) -> str:
    return stamp_of(*plan_files(folder))


@screens.get("/rounds/<name>/plan")
def plan(name: str) -> str:
    opened, faults, names = desk().round(name), Faults(), dict[KeyPath, str]()
    stamp, (file, prose), at = _plan_stamp(opened.folder), plan_files(opened.folder), opened.at
    content, issued = EditedYaml(file).content, latest_plan(opened.folder)
    PLAN_FORM.read(TypedForm({}, file, faults, names), "", (), content)
    series: tuple[Series, ...] = ()
    with faults.gathering():
        series = at.file.series
        if issued and not opened.status.revision:
            check_announced(at.file, issued, faults)
        elif at.file.plan.status == "planned":
            warn_of_gaps(at.file, faults)
    own = (fault for fault in (*at.warnings, *faults.warnings) if fault.place.file == file)
    return screen(
        "plan.html",
        fields={control.key: control for control in PLAN_FORM.drawn("", content).children},
        stamp=stamp,
        faults=placed(faults.errors, names),
        warnings=list(dict.fromkeys(own)),
        prose=read_prose(prose, Faults()) or "",
        series=[(s, series_title(s)) for s in series],
        headings=MEASURANDS.known,
        issued=issued,
    )


@action("/rounds/<name>/plan")
def save_plan_form(sent: Submission, name: str) -> Done:
    with sent.round(name, _plan_stamp) as at:
        edit = PlanEdit(at)
        form = TypedForm(sent.typed, edit.yaml.path, sent.faults, sent.names)
        edit.replace(PLAN_FORM.read(form, "", (), edit.content))
        with sent.faults.gathering():
            edit.check()
        sent.check()
        save_plan(edit)
        save_prose(at, "plan.md", sent.typed.get("prose", ""))
    return Done(url("plan"), [words()("desk.saved")])


@screens.get("/rounds/<name>/plan.pdf")
def plan_pdf(name: str) -> Response:
    opened = desk().round(name)
    if "issued" in request.args:
        content = (latest_plan(opened.folder) or abort(404)).pdf.read_bytes()
    else:
        with tempfile.TemporaryDirectory() as scratch:
            content = issue_plan(opened.at, None, Path(scratch))[1].read_bytes()
    return download(f"{name}-plan.pdf", content, "application/pdf")


@action("/rounds/<name>/plan/issue")
def issue_the_plan(sent: Submission, name: str) -> Done:
    reason = sent.required("reason") if "reason" in sent.typed else None
    with sent.round(name, _plan_stamp) as at:
        number, _ = issue_plan(at, reason, None)
    return Done(url("plan"), [words()("desk.plan.issued", number=number)])


class SeriesSettings:
    """The form of what one series, or all levels of its measurand, have of their own."""

    def __init__(self, opened: OpenRound, query: Mapping[str, str]) -> None:
        self.opened, file = opened, opened.at.file
        self.series = chosen_series(opened, query) or abort(404)
        measurand = self.series.measurand
        self.path: KeyPath = ("measurands", file.plan.measurands.index(measurand))
        self.is_of_level = len(measurand.levels) > 0 and query.get("scope") != "measurand"
        if self.is_of_level:
            self.path += ("levels", measurand.levels.index(self.series.level or ""))
        self.shape = _OF_A_LEVEL.without("id") if self.is_of_level else _OF_A_MEASURAND
        self.query = {**series_query(self.series), "scope": query.get("scope")}

    @property
    def form(self) -> Control:
        return self.shape.drawn(
            "", self._holder(self.opened.at.file.document.content)[self.path[-1]]
        )

    def apply(self, edit: PlanEdit, form: TypedForm) -> None:
        holder, index = self._holder(edit.content), self.path[-1]
        holder[index] = self.shape.read(form, "", self.path, holder[index])

    def _holder(self, content: Any) -> Any:
        for key in self.path[:-1]:
            content = content[key]
        return content


def series_query(series: Series) -> dict[str, str | None]:
    return {"measurand": series.measurand.id, "level": series.level}


def chosen_series(opened: OpenRound, query: Mapping[str, str]) -> Series | None:
    key = (query.get("measurand"), query.get("level") or None)
    return next((series for series in opened.at.file.series if series.key == key), None)


@screens.get("/rounds/<name>/settings")
def series_settings(name: str) -> str:
    settings = SeriesSettings(desk().round(name), request.args)
    return screen("series-settings.html", settings=settings, title=series_title(settings.series))


@screens.get("/rounds/<name>/settings/effect")
def settings_effect(name: str) -> str:
    opened, faults = desk().round(name), Faults()
    settings, edit = SeriesSettings(opened, request.args), PlanEdit(opened.at, opened.state)
    settings.apply(edit, TypedForm(request.args, edit.yaml.path, faults, {}))
    faults.raise_errors()
    return effect_html(edit) if edit.yaml.is_changed and edit.before.outcome else ""


@screens.get("/rounds/<name>/settings/pooled")
def pooled_offer(name: str) -> str:
    opened = desk().round(name)
    series, at = chosen_series(opened, request.args) or abort(404), opened.at
    offer = pooled_sigma(series, earlier_outcomes(at.project.folder, at.file.plan, at.provider))
    rounds = offer.rounds if offer else ()
    spreads = [f"{own.code}: {fixed(own.percent, 2, words())}\xa0%" for own in rounds]
    return render_template("pooled.html", offer=offer, spreads=spreads)


@action("/rounds/<name>/settings")
def save_series_settings(sent: Submission, name: str) -> Done:
    opened = desk().round(name)
    reason = sent.required("reason") if "reason" in sent.typed else None
    with sent.round(name, inputs_stamp) as at:
        settings, edit = SeriesSettings(opened, request.args), PlanEdit(at)
        settings.apply(edit, TypedForm(sent.typed, edit.yaml.path, sent.faults, sent.names))
        sent.check()
        edit = save_plan(edit, reason)
    if not edit.before.outcome:
        return Done(url("plan"), [words()("desk.saved")])
    go = url("review", **series_query(settings.series))
    return Done(go, [words()("desk.saved")], effect_html(edit, is_done=True))
