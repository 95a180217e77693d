"""Gathering a year's rounds, amendments and appeals for the management review."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from ptsite.compose.year_review import (
    ReviewedAmendment,
    ReviewedCase,
    ReviewedRound,
    ReviewedYear,
    year_document,
)
from ptsite.conclude.outcome import conclude
from ptsite.disclose.possible_names import NameFinder
from ptsite.disclose.rounds import anonymous_report
from ptsite.errors import Faults, Place
from ptsite.language.wording import Wording, wording_for
from ptsite.model.names import folded
from ptsite.model.plan import Measurand
from ptsite.model.project import Project, RoundEntry
from ptsite.model.text import Text
from ptsite.publish.leak_check import leak_check
from ptsite.read.issued import entry_of_record
from ptsite.read.loader import RoundLoader
from ptsite.read.project import round_folders
from ptsite.records.log import read_log
from ptsite.records.reports import latest_issue
from ptsite.render.pdf.documents import report_json
from ptsite.workflow.logbook import ANSWERED
from ptsite.workflow.round_folder import typesetter


def reviewed_year(project: Project, year: int, today: date, w: Wording) -> ReviewedYear:
    entries = sorted(_entries(project), key=lambda entry: entry.plan.when)
    years = {entry.folder: _year_of(entry) for entry in entries}
    own = [entry for entry in entries if years[entry.folder] == year]
    schemes = {folded(entry.plan.scheme) for entry in own if entry.plan.scheme}
    earlier = (e for e in entries if (years[e.folder] or year) < year)
    wanted = [*(entry for entry in earlier if folded(entry.plan.scheme) in schemes), *own]
    outcomes = {entry.folder: conclude(entry, project.provider) for entry in wanted}
    reports = {folder: anonymous_report(found) for folder, found in outcomes.items() if found}
    rounds = [
        ReviewedRound(
            plan=entry.plan,
            enrolled=sum(bool(row.id) for row in entry.enrolments) if entry.enrolments else None,
            cancelled=_cancelled(entry, w),
            report=reports.get(entry.folder),
        )
        for entry in own
    ]
    amendments = (found for entry in entries for found in _amendments(entry, project, year))
    cases = (case for entry in entries for case in _cases(entry) if case.day.year == year)
    return ReviewedYear(
        year=year,
        today=today,
        provider=project.provider,
        rounds=rounds,
        undated=[entry.plan.code for entry in entries if years[entry.folder] is None],
        laboratories=len({row.lab for entry in own for row in entry.enrolments if row.id}),
        amendments=sorted(amendments, key=lambda amendment: amendment.day),
        cases=sorted(cases, key=lambda case: case.day),
        reports=list(reports.values()),
    )


def year_pdf(project: Project, year: int, today: date) -> bytes:
    w = wording_for(project.provider.language)
    document = year_document(reviewed_year(project, year, today, w), w)
    with typesetter(project, project.folder) as press:
        return press.pdf("report", report_json(document, w))


def _entries(project: Project) -> list[RoundEntry]:
    """Read each round. An issued one counts as issued, even while an amendment is under way."""
    faults, entries = Faults(), []
    for folder in round_folders(project.folder):
        loader = RoundLoader(folder, project.provider, project.laboratories)
        with faults.gathering():
            if issued := latest_issue(folder):
                results = issued.record.outcome.results
                cancelled = frozenset(result.series.key for result in results if result.cancelled)
                entry = entry_of_record(folder, issued, loader.listed() or ())
                entries.append(replace(entry, cancelled=cancelled))
            else:
                entries.append(loader.to_show())
    faults.raise_errors()
    return entries


def _year_of(entry: RoundEntry) -> int | None:
    if entry.issued:
        return entry.issued.record.outcome.revisions[0].day.year
    return entry.plan.when[0].year if entry.plan.schedule else None


def _cancelled(entry: RoundEntry, w: Wording) -> list[Text]:
    def keys(measurand: Measurand) -> list[tuple[str, str | None]]:
        return [(measurand.id, level) for level in measurand.series_levels]

    measurands = entry.plan.measurands
    running = {m.part for m in measurands if not entry.cancelled.issuperset(keys(m))} | {None}
    names = (
        ", ".join(filter(None, (m.title, key[1])))
        if m.part in running
        else w("part_named", part=m.part)
        for m in measurands
        for key in keys(m)
        if key in entry.cancelled
    )
    return list(dict.fromkeys(names))


def _amendments(entry: RoundEntry, project: Project, year: int) -> Iterator[ReviewedAmendment]:
    """Yield the year's amendments. Only its holder was told why a certificate was replaced."""
    if entry.issued is None:
        return
    for revision in entry.issued.record.outcome.revisions[1:]:
        if revision.day.year == year:
            reason = _without_names(revision.reason or "", project)
            yield ReviewedAmendment(entry.plan.code, revision, revision.day, reason)
    for reissue in entry.issued.replaced_alone:
        if reissue.replacement.day.year == year:
            yield ReviewedAmendment(entry.plan.code, None, reissue.replacement.day, None)


def _without_names(text: str, project: Project) -> str | None:
    """Return the text, or None if it may name a laboratory, even one that a report may name."""
    strict = replace(project, access=replace(project.access, may_name=frozenset()))
    leaks, place = leak_check(strict), Place(project.folder)
    maybe = NameFinder(leaks, project.laboratories).in_prose([text], (), place)
    return None if maybe or leaks.in_text(text, frozenset(), place) else text


def _cases(entry: RoundEntry) -> Iterator[ReviewedCase]:
    events = read_log(entry.folder)
    answers = {event.details.get("closes"): event for event in events if event.what == "answer"}
    for case in (event for event in events if event.what in ANSWERED):
        answer, due = answers.get(case.code), case.details.get("due")
        yield ReviewedCase(
            entry.plan.code,
            case.what,
            case.day,
            date.fromisoformat(due) if due else None,
            answer.day if answer else None,
            answer.details.get("outcome") if answer else None,
        )
