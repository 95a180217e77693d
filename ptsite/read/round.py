"""A round's results, studies and decisions, put together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ptsite.errors import Faults, Place, quoted
from ptsite.model.names import id_order
from ptsite.model.results import ResultTable
from ptsite.model.returns import Answer, Inbox
from ptsite.model.roster import Enrolment, enrolled_in
from ptsite.model.round import Cells, Departure, Round, Statements
from ptsite.model.settings import SeriesKey
from ptsite.read.pictures import COMMENTARY_FILE, read_pictures
from ptsite.read.plans.decisions import Received, check_experts, read_decisions
from ptsite.read.plans.plan import RoundFile, read_prose
from ptsite.read.results.answers import answer_warnings
from ptsite.read.results.blunders import warn_of_blunders
from ptsite.read.results.collect import SentResults
from ptsite.read.results.doubts import settled
from ptsite.read.results.returns import with_decisions
from ptsite.read.studies import read_studies


def results_so_far(
    file: RoundFile,
    enrolments: Sequence[Enrolment] | None,
    sent: SentResults,
    faults: Faults,
    is_complete: bool = False,
) -> Round:
    """Return what can be read. If `faults` gets an error, the round is not fit to be evaluated."""
    found, returned = sent
    faults.extend(found.faults)
    table, doubts = found.table, found.doubts
    if is_complete and not faults.errors and not any(table.frame["sent"].to_numpy()):
        faults.error(
            Place(file.folder),
            "has no results.",
            "Add results.csv or results.xlsx, or a folder results with the participants' files.",
        )
    cells = _cells(file, table, enrolled_in(enrolments), faults)
    homogeneity, stability, study_doubts = read_studies(file, faults)
    received = (
        None
        if faults.errors
        else Received(table, cells, (homogeneity, stability), is_complete, returned.reopened)
    )
    decisions = read_decisions(file, received, faults)
    if is_complete and not faults.errors:
        check_experts(file, cells, [*decisions, *returned.decisions], faults)
    if file.plan.questions:
        faults.warnings += answer_warnings(file.plan, found.answers, table)
    commentary = read_prose(file.folder / COMMENTARY_FILE, faults)
    if not faults.errors:
        warn_of_blunders(
            file.series, table, [decision for decision in decisions if not decision.item], faults
        )
    all_doubts = settled([*doubts, *study_doubts], file.series, decisions, faults)

    pictures = tuple(read_pictures(file.folder, commentary, faults))
    statements = replace(statements_of(file), commentary=commentary, pictures=pictures)
    warnings = tuple(dict.fromkeys(faults.warnings))
    return Round(
        file=file.document.place().file,
        plan=file.plan,
        series=file.series,
        table=table,
        cells=cells,
        decisions=(*(d for d in decisions if d.action != "confirm"), *returned.decisions),
        statements=statements,
        warnings=warnings,
        homogeneity=homogeneity,
        stability=stability,
        doubts=all_doubts,
        confirmations=tuple(d for d in decisions if d.action == "confirm"),
        answers=tuple(found.answers),
        inbox=_inbox(file, returned.inbox, table, cells),
        shared_ids=_shared_ids(enrolments or ()),
    )


def _shared_ids(enrolments: Sequence[Enrolment]) -> tuple[frozenset[str], ...]:
    by_lab: dict[str, set[str]] = defaultdict(set)
    for enrolment in enrolments:
        by_lab[enrolment.lab] |= {enrolment.id} if enrolment.id else set()
    return tuple(frozenset(ids) for ids in by_lab.values() if len(ids) > 1)


def inbox_so_far(
    file: RoundFile, enrolments: Sequence[Enrolment] | None, sent: SentResults
) -> tuple[Inbox, tuple[Answer, ...]]:
    """Return what has come in, whatever its faults."""
    found, returned = sent
    cells = _cells(file, found.table, enrolled_in(enrolments), Faults())
    return _inbox(file, returned.inbox, found.table, cells), tuple(returned.current.answers)


def _inbox(file: RoundFile, inbox: Inbox, table: ResultTable, cells: Cells) -> Inbox:
    """Add who has reported, and the decisions, which no other laboratory's fault holds up."""
    sent = table.frame["sent"].to_numpy() != ""
    inbox = replace(inbox, reported=frozenset(table.frame["participant"].to_numpy()[sent]))
    if not inbox.figures:
        return inbox
    decisions = read_decisions(file, Received(table, cells, (), is_complete=False), Faults())
    returned = {figure.key: figure.sources for figure in inbox.figures}
    senders = {id_ for _, id_ in returned}
    figures = (
        with_decisions(series, cell, decisions)
        for series in file.series
        for cell in cells[series.key]
        if cell.participant in senders
    )
    own = (figure for figure in figures if figure.key in returned or figure.corrected)
    return replace(inbox, figures=tuple(replace(x, sources=returned.get(x.key, ())) for x in own))


def statements_of(file: RoundFile) -> Statements:
    """Return the statements that round.yml holds."""
    form = file.form
    return Statements(
        authorised_by=form.authorised_by,
        items=form.items,
        subcontracted=form.subcontracted,
        traceability=form.traceability,
        appeals=form.appeals,
        departures=tuple(
            Departure(departure.reason, departure.setting) for departure in form.departures or ()
        ),
    )


def _cells(
    file: RoundFile, table: ResultTable, enrolled: dict[str, frozenset[str]] | None, faults: Faults
) -> Cells:
    """Return each series' cells by ID, with an empty one for whoever enrolled and sent nothing."""
    places: dict[SeriesKey, dict[str, int]] = {series.key: {} for series in file.series}
    for (key, participant), place in table.numbers.items():
        places[key][participant] = place
        if enrolled is not None and key[0] not in enrolled[participant] and table.is_filled[place]:
            faults.warn(
                table.place((key, participant)),
                f"{quoted(participant)} sent results for {key[0]} without being enrolled in it.",
                "They are evaluated. Add the part in participants.csv, or withdraw them.",
            )
    for key, own in places.items():
        for participant, measurands in (enrolled or {}).items():
            if key[0] in measurands:
                own.setdefault(participant, -1)
    ids = sorted(set[str]().union(*places.values()), key=id_order)
    return {
        key: table.sent_cells.chosen({id_: own[id_] for id_ in ids if id_ in own})
        for key, own in places.items()
    }
