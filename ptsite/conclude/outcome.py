"""Deciding a round's figures. The site and every command ask here, so they cannot differ."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from os import PathLike
from pathlib import Path

from ptsite.conclude.amending import amended, surprises, under_new_names
from ptsite.conclude.approval import standing_approval
from ptsite.conclude.doubts import amendment_doubts, with_sigma_offers
from ptsite.conclude.evaluation_diff import differing_series
from ptsite.conclude.revision_diff import issued_revisions
from ptsite.conclude.warnings import evaluation_warnings
from ptsite.errors import Fault, Faults, InputError, Place
from ptsite.evaluate.procedure import Evaluator, evaluate_round
from ptsite.model.doubts import Doubt, faults_of
from ptsite.model.evaluation import Evaluation
from ptsite.model.names import folded
from ptsite.model.outcome import Amending, Outcome, Source
from ptsite.model.plan import Plan
from ptsite.model.project import RoundEntry
from ptsite.model.provider import Provider
from ptsite.read.loader import RoundLoader
from ptsite.read.plans.plan import ROUND_FILE
from ptsite.read.project import round_folders
from ptsite.read.provider import read_provider


def outcome(folder: str | PathLike[str], *, recompute: bool = False) -> Outcome:
    """Return a round's figures: as issued, as its amendment would have them, or from its inputs.

    Parameters
    ----------
    folder
        The folder that holds round.yml.
    recompute
        Whether to compute them afresh, whatever was issued.

    Returns
    -------
    Outcome
        An evaluation, with its `source` and its `warnings`.

    Raises
    ------
    InputError
        With every fault that was found.

    Examples
    --------
    >>> ptsite.outcome("rounds/zo-2026-1", recompute=True).source
    'inputs'
    """
    loader, provider = RoundLoader(Path(folder)), Provider()
    entry = loader.to_evaluate()
    with suppress(InputError):
        provider = read_provider(entry.folder.absolute().parent, Faults())
    if recompute and entry.round is None:
        entry = replace(entry, round=loader.whole_round(), warnings=())
    found = conclude(entry, provider, "recompute" if recompute else None)
    assert found is not None
    notes = evaluation_warnings(found, entry.folder) if found.source == "issued" else ()
    warnings = (*entry.warnings, *notes, *found.warnings, *_pending(entry, found))
    doubts = doubts_with_offers(found, entry.folder, provider)
    return replace(found, doubts=doubts, warnings=tuple(dict.fromkeys(warnings)))


def doubts_with_offers(found: Evaluation, folder: Path, provider: Provider) -> tuple[Doubt, ...]:
    """Return a round's doubts as the coordinator is told them.

    This may read the scheme's rounds.
    """
    earlier = cache(partial(earlier_outcomes, folder.absolute().parent, found.plan, provider))
    return tuple(with_sigma_offers(found, earlier))


def earlier_outcomes(rounds_dir: Path, plan: Plan, provider: Provider) -> list[Outcome]:
    """Return the scheme's published rounds before this one that can be read, oldest first."""
    if not plan.scheme:
        return []
    found = []
    for folder in round_folders(rounds_dir):
        with suppress(InputError):
            loader = RoundLoader(folder, provider)
            other = loader.file.plan
            is_before = not (other.schedule and plan.schedule) or other.when < plan.when
            is_of_scheme = folded(other.scheme) == folded(plan.scheme) and other.code != plan.code
            if other.status == "published" and is_of_scheme and is_before:
                found.append(conclude(loader.to_evaluate(), provider))
    return sorted(filter(None, found), key=lambda earlier: earlier.plan.when)


def conclude(
    entry: RoundEntry,
    provider: Provider,
    amending: Amending | None = None,
    evaluate: Evaluator = evaluate_round,
) -> Outcome | None:
    """Return a round's outcome, or None if its results were not read.

    `amending` asks for the outcome of the next revision.
    """
    round_, issued = entry.round, entry.issued and entry.issued.record.outcome
    if entry.issued and issued and not (amending or entry.changed):
        return replace(
            issued,
            plan=entry.plan,
            revisions=issued_revisions(entry.issued),
            approval=issued.revisions[-1].approval,
            inputs=round_,
            doubts=tuple(doubt for doubt in round_.doubts if not doubt.series) if round_ else (),
            warnings=tuple(_disagreements(entry, issued)),
        )
    if round_ is None:
        return None
    source: Source = "inputs"
    before = under_new_names(issued, round_.cells) if issued else None
    if before and amending != "recompute":
        source, results = "amendment", amended(round_, before, amending == "keep_assigned")
    else:
        computed = evaluate(round_)
        results, doubts = computed.results, computed.doubts
    if before:
        doubts = amendment_doubts(round_, before, results)
    statements = replace(round_.statements, appeals=round_.statements.appeals or provider.appeals)
    found = Outcome(
        round_.plan,
        results,
        doubts,
        source=source,
        provider=provider,
        statements=statements,
        inputs=round_,
    )
    unexpected = surprises(before, results, amending, entry.folder / ROUND_FILE) if before else ()
    warnings = (*faults_of(doubts), *evaluation_warnings(found, entry.folder), *unexpected)
    return replace(found, approval=standing_approval(entry, found), warnings=warnings)


def recomputed(entry: RoundEntry) -> Evaluation | None:
    """Evaluate an issued round afresh. Return None if its inputs have changed or are unreadable."""
    if entry.issued is None or entry.round is None or entry.changed:
        return None
    issued = entry.issued.record.outcome
    kept = {key: result for key, result in issued.by_series.items() if result.assigned_kept}
    return evaluate_round(entry.round, keep=kept)


def _disagreements(entry: RoundEntry, issued: Evaluation) -> Iterator[Fault]:
    if (now := recomputed(entry)) and (labels := differing_series(issued.results, now.results)):
        yield Fault(
            Place(entry.folder),
            f"this ptsite would compute other figures for {'; '.join(labels)}.",
            "The round is shown as issued. To adopt the new figures, amend it with --recompute.",
        )


def _pending(entry: RoundEntry, found: Outcome) -> Iterator[Fault]:
    if entry.issued and found.source == "amendment":
        number = entry.issued.record.number
        yield Fault(
            Place(entry.folder),
            f"its inputs have changed since revision {number} was issued. "
            "These are the figures that an amendment would have, not those issued.",
            f'Run `ptsite issue {entry.plan.folder} --amend "the reason"`, or restore the files.',
        )
