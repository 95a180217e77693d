"""Changing round.yml: what a change would do to the ratings, and saving one that is sound."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ptsite import filenames
from ptsite.conclude.approval import lacking_approval
from ptsite.conclude.evaluation_diff import rating_changes
from ptsite.conclude.outcome import conclude
from ptsite.errors import Fault, Faults, InputError, Place, quoted, refusal
from ptsite.evaluate.procedure import Evaluator, evaluate_round
from ptsite.language.wording import Wording
from ptsite.model.doubts import still_open
from ptsite.model.issue import Change
from ptsite.model.outcome import Outcome
from ptsite.model.plan import Status
from ptsite.model.project import RoundEntry
from ptsite.model.provider import Provider
from ptsite.model.record import Issued
from ptsite.model.round import Round
from ptsite.model.text import Text, joined
from ptsite.model.workflow import Event
from ptsite.read.issued_plan import changed_settings, has_results
from ptsite.read.loader import RoundLoader
from ptsite.read.plans.plan import ROUND_FILE
from ptsite.read.round_codes import check_code_is_free
from ptsite.records.plans import latest_plan
from ptsite.records.reports import issued_revision, latest_issue
from ptsite.workflow.round_folder import RoundFolder
from ptsite.workflow.yaml_edits import EditedYaml


@dataclass(frozen=True)
class PresentState:
    """A round as far as its files can be read."""

    issued: Issued | None
    round: Round | None
    errors: list[Fault]
    outcome: Outcome | None
    """The figures that its next revision would have, if it has results and no fault."""


def state_of(
    loader: RoundLoader, issued: Issued | None, evaluate: Evaluator = evaluate_round
) -> PresentState:
    faults, round_ = Faults(), None
    with faults.gathering():
        faults.errors += loader.roster[1]
        round_ = loader.results(faults)
        if any(round_.table.is_filled):
            round_ = loader.results(faults, is_complete=True)
    if round_ is None or faults.errors or not any(round_.table.is_filled):
        return PresentState(issued, round_, list(dict.fromkeys(faults.errors)), None)
    entry = RoundEntry(loader.folder, round_.plan, (), frozenset(), round=round_, issued=issued)
    outcome = conclude(entry, loader.file.provider, "carry" if issued else None, evaluate)
    return PresentState(issued, round_, [], outcome)


class PlanEdit:
    """A change to round.yml. Make it in `content`, and then ask what follows, or save it."""

    def __init__(self, at: RoundFolder, before: PresentState | None = None) -> None:
        """Open round.yml. Pass `before` if it is at hand."""
        self.at, self.yaml = at, EditedYaml(filenames.found(at.folder, ROUND_FILE))
        self.content = self.yaml.content
        self.before = before or state_of(at, latest_issue(at.folder))

    def replace(self, content: dict[str, Any]) -> None:
        self.content = self.yaml.content = content

    @cached_property
    def text(self) -> str:
        return self.yaml.text()

    @cached_property
    def loader(self) -> RoundLoader:
        return self.at.with_plan(self.text)

    @cached_property
    def after(self) -> PresentState:
        return state_of(self.loader, self.before.issued)

    def check(self) -> None:
        """Raise the faults that the change would bring. Earlier ones may be mended one by one."""
        known = {fault.problem for fault in self.before.errors}
        Faults([fault for fault in self.after.errors if fault.problem not in known]).raise_errors()

    @property
    def changes(self) -> tuple[Change, ...] | None:
        """Return the ratings that would change, or None if one side cannot be evaluated."""
        after, before = self.after.outcome, self.before.outcome
        return rating_changes(before.results, after.results) if before and after else None

    @property
    def unexplained(self) -> list[str]:
        """Return the settings that depart from the issued plan, and need a reason."""
        file, announced = self.loader.file, latest_plan(self.at.folder)
        if not (announced and has_results(file)):
            return []
        explained = {departure.setting for departure in file.form.departures or ()}
        changed = (setting for setting, _ in changed_settings(file, announced))
        return [] if None in explained else [key for key in changed if key not in explained]

    def explain(self, settings: Iterable[str], reason: str) -> "PlanEdit":
        """Return this change with a reason for each of the settings, which the report prints."""
        explained = PlanEdit(self.at, self.before)
        earlier = [
            departure.model_dump(exclude_none=True)
            for departure in self.loader.file.form.departures or ()
        ]
        new = [{"setting": setting, "reason": reason} for setting in settings]
        explained.replace(self.content | {"departures": [*earlier, *new]})
        return explained

    def save(self, *events: Event) -> None:
        self.check()
        self.at.write(self.yaml.files(self.text), *events)


def save_plan(edit: PlanEdit, reason: str | None = None) -> PlanEdit:
    """Save a changed plan or changed settings, and log which keys changed.

    A `reason` explains the settings that now depart from the issued plan. Return what was saved.
    """
    at, earlier = edit.at, EditedYaml(edit.yaml.path).content
    if not edit.yaml.is_changed:
        return edit
    faults = Faults()
    with faults.gathering():
        edit.check()
    if isinstance(code := edit.content.get("code"), str) and code != earlier.get("code"):
        check_code_is_free(at.folder, code, faults)
    faults.raise_errors()
    if edit.after.errors and edit.after.round is None:
        raise InputError(*edit.after.errors)
    if settings := edit.unexplained:
        if not reason:
            raise refusal(
                Place(edit.yaml.path, key=("departures",)),
                f"results are in, and {', '.join(settings)} would depart from the issued plan.",
                "Give a reason for the departure. The report prints it.",
            )
        edit = edit.explain(settings, reason)
    keys = [key for key in edit.content | earlier if edit.content.get(key) != earlier.get(key)]
    edit.save(at.actor.event("edit", text=reason, details={"keys": ", ".join(keys)}))
    return edit


def set_status(at: RoundFolder, status: Status, reason: str | None = None) -> RoundEntry:
    """Change a round's status, if the site can then be built. Return what it would show."""
    edit = PlanEdit(at)
    was, place = edit.content.get("status"), Place(edit.yaml.path, key=("status",))
    if status != "published" and issued_revision(at.folder):
        raise refusal(
            place,
            f"the round is issued, so it cannot become {quoted(status)}.",
            "To change the report, amend it. To withhold it, put every participant on hold.",
        )
    edit.content["status"] = status
    if was == "cancelled" and status != "cancelled":
        edit.content.pop("cancelled_because", None)
    elif status == "cancelled" and reason:
        edit.content["cancelled_because"] = reason
    elif status == "cancelled" and not edit.content.get("cancelled_because"):
        place = Place(place.file, key=("cancelled_because",))
        raise refusal(place, "a cancelled round needs its reason.", "Give one: the site shows it.")
    entry = edit.loader.to_show()
    if edit.yaml.is_changed:
        details = {"from": str(was), "to": status}
        at.write(edit.yaml.files(edit.text), at.actor.event("status", text=reason, details=details))
    return entry


def what_the_site_shows(entry: RoundEntry, provider: Provider, w: Wording) -> Text:
    """Say what the site shows of a round, once it is published as it is."""
    plan = entry.plan
    if (outcome := conclude(entry, provider) if plan.status == "published" else None) is None:
        return w(f"shows.{plan.status}")
    if lacking_approval(entry, outcome, ""):
        return w("shows.unapproved")
    is_doubted = any(doubt.series for doubt in still_open(outcome.doubts))
    sentences = [
        w(f"shows.{plan.visibility}"),
        w("shows.final" if entry.issued else "shows.preliminary"),
        w("shows.doubts") if is_doubted else None,
    ]
    return joined(" ", sentences)
