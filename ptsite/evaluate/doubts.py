"""The doubts that show once a series is evaluated, each with its ways out."""

import math
import re
import statistics
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import combinations

import numpy as np

from ptsite.errors import Fault, Place, quoted
from ptsite.language.numbers import Amount, SeriesFormat
from ptsite.language.wording import wording_for
from ptsite.model.doubts import Doubt, Way
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.results import Result, SentCells
from ptsite.model.round import Round
from ptsite.model.scores import ACTION_LIMIT
from ptsite.model.settings import Action, DoubtKind
from ptsite.stats import gross_errors
from ptsite.stats.arrays import FloatArray, exceeds, merge_ties

_MOST_DRAG = 0.75
"""In σ_pt: how far a consensus X may lie from the median."""
_CODE_FOR_NO_RESULT = re.compile(r"0|9+(\.9+)?")
_ZEROS_AND_NINES = re.compile(" [-+09.]+ ")
_ASK = "Ask the participant. Then add one of these, with your reason, to round.yml's decisions:"
_OR_DECIDE = "Or add one of these, with your reason, to round.yml's decisions:"


def with_evaluation_doubts(round_: Round, results: Sequence[SeriesEvaluation]) -> tuple[Doubt, ...]:
    """Return the round's doubts from reading it, and those of these series, open or closed."""
    decisions = (*round_.decisions, *round_.confirmations)
    found = (
        doubt.settled(decisions, result.series)
        for result in results
        if not result.cancelled
        for doubt in _SeriesDoubts(round_, result).all()
    )
    return *round_.doubts, *found


class _SeriesDoubts:
    def __init__(self, round_: Round, result: SeriesEvaluation) -> None:
        self.round, self.result, self.series = round_, result, result.series

    @cached_property
    def fmt(self) -> SeriesFormat:
        return SeriesFormat.of(self.result, wording_for())

    def all(self) -> Iterator[Doubt]:
        # Most series need no closer look, and a large round has 180,000 results.
        texts = SentCells.of(self.round.cells[self.series.key]).sent.tolist()
        may_have_codes = _ZEROS_AND_NINES.search(f" {' '.join(texts)} ")
        for assessed in self.result.with_groups:
            remoteness = _Remoteness(assessed)
            if of_series := self._unrated(assessed) or self._no_consensus(assessed, remoteness):
                yield of_series
            else:
                yield from self._gross_errors(assessed, remoteness)
            if may_have_codes:
                yield from self._missing_codes(assessed, remoteness)
        yield from self._unjudged_limits()
        yield from self._outside_groups()

    def _unrated(self, assessed: SeriesEvaluation) -> Doubt | None:
        if any(
            rating
            for rating, group in assessed.columns("rating", "group")
            if group == assessed.group
        ):
            return None
        rows = assessed.own_rows
        if not any(row.n if assessed.groups else row.took_part for row in rows):
            return None
        w, measurand = wording_for(), self.series.measurand
        notes = [note for note in assessed.notes if note.kind.no_score]
        reasons = notes or [note for note in assessed.notes if note.kind.basis or note.ids]
        why = f" {w.note(reasons[-1], assessed)}" if reasons else ""
        if measurand.categories:
            remedy = "If you know the right category, give it as a reference value."
        elif assessed.has_note("spread_collapsed", "sigma_zero"):
            remedy = "Give this series a sigma_pt: a value, a percent or a minimum."
        elif notes and (key := f"remedy.{assessed.variant(notes[-1])}") in w:
            remedy = w.plain(key)
        else:
            remedy = "Choose settings that can rate them, such as a reference value and a sigma_pt."
        whom = "nobody outside the method groups" if assessed.groups else "nobody"
        problem = f"{whom} can be rated.{why}"
        signalled = ", ".join(quoted(row.id) for row in rows if row.is_signal)
        effect = f"{whom.capitalize()} is rated."
        if signalled:
            effect += f" As an outlier, {signalled} still gets an action signal."
        return self._of_series("unrated", assessed, problem, remedy, effect)

    def _no_consensus(self, assessed: SeriesEvaluation, remoteness: "_Remoteness") -> Doubt | None:
        remedy = "Look for two methods, units or batches. Exclude what is wrong, or set X and σ_pt."
        if assessed.consensus_gives == "nothing":
            return None
        if modes := assessed.modes:
            problem = (
                f"the means form two groups: {modes.low_count} near {self._value(modes.low)}, "
                f"and {modes.high_count} near {self._value(modes.high)}."
            )
        elif assessed.has_note("no_majority"):
            problem = "half of the means or more lie far from their middle, so none can be trusted."
        elif (middle := remoteness.half_apart()) is not None:
            problem = f"half of the means lie near {self._value(middle)}, and the others far off."
        elif (median := _median_left_behind(assessed)) is not None:
            problem = (
                f"X = {self._value(assessed.X)} is drawn away from the median of the results, "
                f"{self._value(median)}, so that sound laboratories may fail."
            )
        else:
            return None
        return self._of_series(
            "no_consensus", assessed, problem, remedy, "All are rated as it stands."
        )

    def _gross_errors(
        self, assessed: SeriesEvaluation, remoteness: "_Remoteness"
    ) -> Iterator[Doubt]:
        far = {
            test.participants[0]
            for test in assessed.tests
            if test.test == "robust_distance" and test.verdict != "correct"
            if test.consequence != "advisory"
        }
        # A σ_pt that is kept from an earlier revision was not widened by today's results.
        is_own_spread = assessed.rests_on_own_spread and not assessed.assigned_kept
        may_pass_unseen = is_own_spread and assessed.precision.p <= gross_errors.MOST_CELLS
        if not (far or may_pass_unseen):
            return
        for row in assessed.own_rows:
            # A classical spread grows with a gross error, which then only seems questionable.
            is_muffled = row.rating == "questionable" and not row.is_outlier and may_pass_unseen
            distance = assessed.distances.get(row.id, 0.0)
            if row.id in far or (is_muffled and distance > gross_errors.OUTLIER_DISTANCE):
                yield self._gross_error(assessed, row)
            elif may_pass_unseen and (sign := _why_straggler(assessed, row, remoteness)):
                problem = f"is satisfactory by the participants' own spread, although {sign}"
                yield self._of_mean("straggler", row, problem, self._exclude_or_keep(row))

    def _gross_error(self, assessed: SeriesEvaluation, row: Performance) -> Doubt:
        problem = (
            f"lies {assessed.distances[row.id]:.1f} robust standard deviations from the others"
        )
        if not row.is_outlier:
            problem += ", and still counts in the statistics"
            return self._of_mean("gross_error", row, problem, self._exclude_or_keep(row))
        ways = (
            self._way("confirm", row, "It stays out of the statistics.", doubt="gross_error"),
            self._way("keep", row, "It counts after all."),
        )
        return self._of_mean("gross_error", row, f"{problem}, and was removed as an outlier", ways)

    def _exclude_or_keep(self, row: Performance) -> tuple[Way, ...]:
        return (
            self._way("exclude", row, "It is rated against the others."),
            self._way("keep", row, "It counts in the statistics, and its rating stands."),
        )

    def _missing_codes(
        self, assessed: SeriesEvaluation, remoteness: "_Remoteness"
    ) -> Iterator[Doubt]:
        for row, codes in remoteness.codes_for_no_result():
            if row.group != assessed.group:
                continue
            sent, numbers = codes[0], [code.replicate for code in codes]
            effect = "It is no result." if len(codes) in (1, row.n) else "Add each withdraw."
            ways = (
                *(
                    self._way("withdraw", row, effect, replicate=replicate)
                    for replicate in (numbers if len(codes) < row.n else [None])
                ),
                self._way("confirm", row, "It is a result.", doubt="missing_code"),
            )
            problem = (
                f"the result {sent.sent} of {quoted(row.id)} for {self.series.label} is far from "
                "the others, and looks like a code for no result."
            )
            yield self._of_result("missing_code", row, problem, ways, sent.replicate)

    def _unjudged_limits(self) -> Iterator[Doubt]:
        if not self.series.settings.rate_limits:
            return
        for row in self.result.participants:
            limit = row.state == "censored" and row.limit
            if row.state == "censored" and not (limit and self.series.scale.has(limit[1])):
                sent = quoted("; ".join(result.sent for result in row.results))
                problem = f"is {sent}, which gives no one limit to hold against X, and no rating"
                yield self._as_sent("limit", row, problem)

    def _outside_groups(self) -> Iterator[Doubt]:
        """Yield a doubt for each result in no method group, where the groups differ.

        All participants together scatter widely then, so that it pays to state no method.
        """
        if not (pair := _differing_groups(self.result)):
            return
        for row in (row for row in self.result.own_rows if row.n or row.limit_z is not None):
            stated = f"the method {quoted(row.cell.method)}" if row.cell.method else "no method"
            problem = (
                f"has {stated}, and so is in no method group and is held against all participants, "
                f"although the groups {quoted(pair[0])} and {quoted(pair[1])} differ"
            )
            yield self._as_sent("method_group", row, problem)

    def _as_sent(self, kind: DoubtKind, row: Performance, problem: str) -> Doubt:
        said = f"the result of {quoted(row.id)} for {self.series.label} {problem}."
        ways = (
            self._way("confirm", row, "It is evaluated as sent."),
            self._way("withdraw", row, "It is not evaluated."),
        )
        return self._of_result(kind, row, said, ways)

    def _of_mean(
        self, kind: DoubtKind, row: Performance, problem: str, ways: tuple[Way, ...]
    ) -> Doubt:
        mean = self._value(row.mean_magnitude)
        said = f"the mean of {quoted(row.id)} for {self.series.label}, {mean}, {problem}."
        return self._of_result(kind, row, said, ways)

    def _of_result(
        self,
        kind: DoubtKind,
        row: Performance,
        problem: str,
        ways: tuple[Way, ...],
        replicate: int | None = None,
    ) -> Doubt:
        replicate = replicate or row.cell.filled(row.corrected)[0]
        place = self.round.place_of((self.series.key, row.id), replicate)
        fault = Fault(place, problem, _ASK, tuple(map(str, ways)))
        return Doubt(kind=kind, fault=fault, series=self.series.key, participant=row.id, ways=ways)

    def _of_series(
        self, kind: DoubtKind, assessed: SeriesEvaluation, problem: str, remedy: str, confirmed: str
    ) -> Doubt:
        key = self.series.key
        ways = (
            Way(action="confirm", series=key, doubt=kind, effect=confirmed),
            Way(action="withdraw", series=key, effect="The whole series is not evaluated."),
        )
        fault = Fault(
            Place(self.round.file),
            f"{assessed.label}: {problem}",
            f"{remedy} {_OR_DECIDE}",
            tuple(map(str, ways)),
        )
        return Doubt(kind=kind, fault=fault, series=key, ways=ways)

    def _way(
        self,
        action: Action,
        row: Performance,
        effect: str,
        doubt: DoubtKind | None = None,
        replicate: int | None = None,
    ) -> Way:
        return Way(
            action=action,
            series=self.series.key,
            doubt=doubt,
            effect=effect,
            participant=row.id,
            replicate=replicate,
        )

    def _value(self, value: Amount | None) -> str:
        return self.fmt.on_both_scales(value, unit=True).replace("\xa0", " ")


class _Remoteness:
    """Which figures lie remote from the means of a series, or of a method group."""

    def __init__(self, result: SeriesEvaluation) -> None:
        self.result, self.scale = result, result.series.scale

    @cached_property
    def rows(self) -> list[Performance]:
        counted = (row for row in self.result.participants if row.state in ("included", "outlier"))
        return [row for row in counted if row.mean_magnitude is not None]

    @cached_property
    def means(self) -> FloatArray:
        return merge_ties(np.array([row.mean_magnitude for row in self.rows], np.float64))

    @cached_property
    def left(self) -> FloatArray:
        return merge_ties(np.array(list(self.result.means_left.values()), np.float64))

    def has(self, figure: float, means: FloatArray | None = None) -> bool:
        means = self.means if means is None else means
        # The step takes long to find, and only ever makes fewer figures remote.
        return bool(
            gross_errors.is_remote([figure], means)[0]
            and gross_errors.is_remote([figure], means, self._step)[0]
        )

    @cached_property
    def remote_means(self) -> set[str]:
        """Return the IDs whose means lie remote from all means, or from those that are left.

        The second test is needed because a removed outlier widens MADe.
        """
        return {
            row.id
            for means in (self.means, self.left)
            for row, is_apart in zip(
                self.rows, gross_errors.is_remote(self.means, means), strict=True
            )
            if is_apart and self.has(row.mean_magnitude or 0, means)
        }

    def half_apart(self) -> float | None:
        is_small = len(self.result.means_left) in gross_errors.SIZES
        is_likely = is_small and gross_errors.half_apart(self.left) is not None
        return gross_errors.half_apart(self.left, self._step) if is_likely else None

    def codes_for_no_result(self) -> Iterator[tuple[Performance, list[Result]]]:
        """Yield each participant that has such replicates, with them."""
        for row in self.rows:
            if not _ZEROS_AND_NINES.search(f" {' '.join(row.cell.sent)} "):
                continue
            sent = (result for result in row.results if result.use == "as_sent")
            codes = (result for result in sent if _is_code(result.sent))
            if remote := [code for code in codes if self.has(self.scale.of(code.magnitude or 0.0))]:
                yield row, remote

    @cached_property
    def _step(self) -> float:
        results = [result for row in self.rows for result in row.results if not result.dropped]
        last_digit = min(map(_last_digit, results)) * self.scale.slope(float(np.median(self.means)))
        values = [self.scale.of(value) for row in self.rows for value in row.values]
        return gross_errors.rounding_step(values, last_digit)


def _is_code(sent: str) -> bool:
    return bool(_CODE_FOR_NO_RESULT.fullmatch(f"{abs(float(sent)):.15g}"))


def _last_digit(result: Result) -> float:
    """Return one unit of the result's last digit, in the measurand's unit."""
    as_sent = result.digits_as_sent if result.use == "as_sent" else None
    digits = Decimal(as_sent or f"{result.value:.12g}")
    return math.pow(10, int(digits.as_tuple().exponent))


def _why_straggler(
    result: SeriesEvaluation, row: Performance, remoteness: _Remoteness
) -> str | None:
    if row.rating != "satisfactory" or row.state == "excluded":
        return None
    for test in result.tests:
        is_grubbs = test.test in ("grubbs_high", "grubbs_low")
        if is_grubbs and test.participants == (row.id,) and test.verdict != "correct":
            article = "an" if test.verdict == "outlier" else "a"
            return f"Grubbs' test calls it {article} {test.verdict}"
    if (distance := result.distances.get(row.id, 0.0)) >= gross_errors.SUSPECT_DISTANCE:
        return f"it lies {distance:.1f} robust standard deviations from the others"
    return "it lies remote from most of the others" if row.id in remoteness.remote_means else None


def _median_left_behind(result: SeriesEvaluation) -> float | None:
    """Return the median of the cells left, if a consensus X lies too far from it."""
    name, size = result.yardstick(result.score)
    means = list(result.means_left.values())
    if result.consensus_gives != "X" or result.X is None or size is None or not means:
        return None
    # A tolerance is an action limit, and so stands for three σ_pt.
    sigma = size.magnitude / (ACTION_LIMIT if name == "delta" else 1)
    median = statistics.median(means)
    return median if exceeds(abs(result.X.magnitude - median), _MOST_DRAG * sigma, median) else None


def _differing_groups(result: SeriesEvaluation) -> tuple[str, str] | None:
    """Return two groups whose X differ by more than their expanded uncertainties together."""
    figures = [
        (group.method, X.value.magnitude, 0.0 if X.U is None else X.U.magnitude)
        for group in result.groups
        if (X := group.assigned)
    ]
    for (first, X_first, U_first), (other, X_other, U_other) in combinations(figures, 2):
        if exceeds(abs(X_first - X_other), math.hypot(U_first, U_other), X_first):
            return first, other
    return None
