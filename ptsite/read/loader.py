"""The one way to read a round folder: its plan, roster, results and record."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path

from ptsite.errors import Fault, Faults, InputError, Place
from ptsite.model.plan import RESULTS_ARE_IN
from ptsite.model.project import RoundEntry
from ptsite.model.provider import Provider
from ptsite.model.record import Issued
from ptsite.model.returns import Answer, Inbox
from ptsite.model.roster import Enrolment
from ptsite.model.round import Round
from ptsite.read.dispatch import read_dispatch
from ptsite.read.issued import as_warnings, changed_inputs, check_unchanged, entry_of_record
from ptsite.read.issued_plan import check_announced
from ptsite.read.plans.decisions import cancelled_series, read_decisions
from ptsite.read.plans.plan import RoundFile, read_round_file
from ptsite.read.provider import read_provider
from ptsite.read.results.collect import SentResults, read_results, reading_of
from ptsite.read.roster import check_laboratory, read_roster
from ptsite.read.round import inbox_so_far, results_so_far
from ptsite.records.approvals import read_approval
from ptsite.records.plans import IssuedPlan, latest_plan
from ptsite.records.reports import latest_issue


def read_round(folder: str | PathLike[str]) -> Round:
    """Read a round folder.

    Parameters
    ----------
    folder
        The folder that holds round.yml.

    Returns
    -------
    Round
        Its plan, results and decisions, and the `warnings` about them.

    Raises
    ------
    InputError
        With every fault that was found.

    Examples
    --------
    >>> ptsite.read_round("rounds/zo-2026-1").plan.simulated
    True
    """
    return RoundLoader(Path(folder)).whole_round()


class RoundLoader:
    """A round folder. round.yml, the roster and the results are read once, when first needed.

    Without a `provider`, the provider.yml beside the folder is read. Without `labs`, any
    laboratory may be on the roster.
    """

    def __init__(
        self, folder: Path, provider: Provider | None = None, labs: Collection[str] | None = None
    ) -> None:
        self.folder, self._provider, self._labs = folder, provider, labs
        self._own_columns = provider.own_columns if provider else ()
        self._text: str | None = None
        self._sent: SentResults | None = None
        self.warnings: list[Fault] = []
        """The warnings about round.yml and the roster, as far as they were read."""

    @cached_property
    def file(self) -> RoundFile:
        faults = Faults(warnings=self.warnings)
        provider = self._provider or read_provider(self.folder.absolute().parent, faults)
        file, damage = read_round_file(self.folder, provider, faults, self._text)
        if faults.errors and not damage.has_names:
            # Otherwise they are told with the faults of the results.
            read_decisions(file, None, further := Faults())
            self._check_may_name(file, further)
            faults.errors += (fault for fault in further.errors if not damage.covers(fault))
        faults.errors.sort(key=lambda fault: fault.place.line or 0)
        faults.raise_errors()
        return file

    def with_plan(self, text: str) -> "RoundLoader":
        """Return a loader of the round as it would be with this text in round.yml."""
        proposed = RoundLoader(self.folder, self._provider, self._labs)
        proposed._text = text
        proposed.take_results_from(self)
        return proposed

    def take_results_from(self, other: "RoundLoader") -> None:
        """Reuse what another loader has read of the same results files, if the plans read alike."""
        with suppress(InputError):
            if other._sent and reading_of(other.file) == reading_of(self.file):
                self._sent = other._sent

    def forget_results(self) -> None:
        self._sent = None

    @property
    def sent(self) -> SentResults:
        """Return the contents of the results files and the returns, which are read once."""
        self._sent = self._sent or read_results(self.file, self.roster[0])
        return self._sent

    @cached_property
    def roster(self) -> tuple[tuple[Enrolment, ...] | None, list[Fault]]:
        """Return the enrolments and their faults. None stands for no roster, or a faulty one."""
        file, faults, enrolments = self.file, Faults(warnings=self.warnings), None
        with faults.gathering():
            enrolments = read_roster(
                self.folder, file.plan.measurands, self._labs, faults, file.provider.own_columns
            )
        return None if faults.errors else enrolments, faults.errors

    def listed(self) -> tuple[Enrolment, ...] | None:
        """Return the rows of the roster that can be read, whatever round.yml holds."""
        return read_roster(self.folder, None, None, Faults(), self._own_columns)

    def results(self, faults: Faults, is_complete: bool = False) -> Round:
        """Return what can be read. If `faults` gets an error, it is not fit to be evaluated."""
        return results_so_far(self.file, self.roster[0], self.sent, faults, is_complete)

    def received(self) -> Round:
        """Return the results so far. Raise if a file is faulty, since it may hold anybody's."""
        round_ = self.results(faults := Faults())
        faults.raise_errors()
        return round_

    def inbox(self) -> tuple[Inbox, tuple[Answer, ...]]:
        """Return what has come in, whatever its faults."""
        return inbox_so_far(self.file, self.roster[0], self.sent)

    def whole_round(self) -> Round:
        """Return the round with all its results, in any status and whatever was issued."""
        errors = self.roster[1]
        faults = Faults([*errors], [*self.warnings])
        round_ = self.results(faults, is_complete=True)
        faults.raise_errors()
        return round_

    @cached_property
    def entry(self) -> RoundEntry:
        """Return the entry as the files are now, without the results."""
        return self._from_files(with_results_in=())

    def to_show(self, with_drafts: bool = False) -> RoundEntry:
        """Return the entry as the site shows it. Raise if an issued round has changed."""
        if issued := latest_issue(self.folder):
            return self._as_issued(issued)
        return self._from_files(RESULTS_ARE_IN if with_drafts else ["published"])

    def to_issue(self) -> RoundEntry:
        """Return the entry for the next revision: the files as they are, and the last record."""
        entry = self._from_files(RESULTS_ARE_IN)
        Faults(list(entry.draft_faults)).raise_errors()
        return replace(entry, issued=latest_issue(self.folder))

    def to_evaluate(self) -> RoundEntry:
        """Return the entry in any status. A record that cannot be used only warns."""
        issued, unusable = None, []
        try:
            issued = latest_issue(self.folder)
        except InputError as error:
            instead = (
                "Meanwhile the figures are computed from the inputs, and may not be those issued."
            )
            unusable = [replace(f, remedy=f"{f.remedy} {instead}") for f in error.faults]
        if issued and (entry := self._if_unchanged(issued)):
            try:
                round_ = self.whole_round()
            except InputError as error:
                return replace(entry, warnings=tuple(as_warnings(error)))
            return replace(entry, round=round_, warnings=round_.warnings)
        round_ = self.whole_round()
        return RoundEntry(
            self.folder,
            round_.plan,
            enrolments=(),
            may_name=frozenset(),
            round=round_,
            issued=issued,
            changed=issued is not None,
            warnings=(*unusable, *round_.warnings),
        )

    def _if_unchanged(self, issued: Issued) -> RoundEntry | None:
        with suppress(InputError):
            enrolments = self.listed() or ()
            if not changed_inputs(self.folder, enrolments, issued):
                return entry_of_record(self.folder, issued, enrolments)
        return None

    def _from_files(self, with_results_in: Collection[str]) -> RoundEntry:
        file, (enrolments, errors) = self.file, self.roster
        plan, faults = file.plan, Faults([*errors], [*self.warnings])
        self._check_may_name(file, faults)
        faults.raise_errors()
        may_name, announced = frozenset(file.form.may_name or ()), latest_plan(self.folder)
        entry = RoundEntry(
            self.folder, plan, enrolments or (), may_name, cancelled=cancelled_series(file)
        )
        entry = _with_stored_files(entry, announced, faults)
        if announced and plan.status != "cancelled":
            errors = faults.errors if plan.status in with_results_in else faults.warnings
            check_announced(file, announced, Faults(errors, faults.warnings))
        if plan.status == "published" and plan.visibility == "participants" and not enrolments:
            faults.warn(
                Place(self.folder),
                "is published for its participants, but lists none, so nobody can open the report.",
                "Enrol them with `ptsite enrol`, or set visibility: public.",
            )
        if plan.status in with_results_in:
            try:
                round_ = self.results(faults, is_complete=True)
                faults.raise_errors()
                entry = replace(entry, round=round_, inbox=round_.inbox, answers=round_.answers)
            except InputError as error:
                if plan.status != "draft":
                    raise
                entry = replace(entry, draft_faults=error.faults)
        if enrolments and not entry.round and plan.status in ("open", "draft"):
            # Its faults stop no build, and `check` tells them.
            inbox, answers = self.inbox()
            entry = replace(entry, inbox=inbox, answers=answers)
        return replace(entry, warnings=tuple(faults.warnings))

    def _check_may_name(self, file: RoundFile, faults: Faults) -> None:
        if self._labs is not None:
            for index, lab in enumerate(file.form.may_name or ()):
                with faults.reading(file.document.place("may_name", index)):
                    check_laboratory(lab, self._labs)

    def _as_issued(self, issued: Issued) -> RoundEntry:
        """Let the record decide. That this ptsite would refuse the files is only a warning."""
        faults = Faults()
        enrolments = read_roster(self.folder, None, self._labs, faults, self._own_columns) or ()
        faults.raise_errors()
        check_unchanged(self.folder, enrolments, issued)
        entry = entry_of_record(self.folder, issued, enrolments)
        entry = _with_stored_files(entry, latest_plan(self.folder), faults)
        entry = replace(entry, warnings=tuple(faults.warnings))
        try:
            read = self._from_files(["published"])
            return replace(entry, round=read.round, inbox=read.inbox, answers=read.answers)
        except InputError as error:
            return replace(entry, warnings=(*entry.warnings, *as_warnings(error)))


def _with_stored_files(entry: RoundEntry, plan: IssuedPlan | None, faults: Faults) -> RoundEntry:
    dispatch = Faults(warnings=faults.warnings)
    rows = read_dispatch(entry.folder, dispatch)
    dispatch.raise_errors()
    return replace(
        entry,
        allotted=tuple(allotment for allotment in rows.values() if not allotment.void),
        plan_pdf=plan.pdf if plan else None,
        approval=read_approval(entry.folder),
    )
