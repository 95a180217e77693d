"""What a laboratory may look into, where its results show a plain pattern."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from ptsite.compose.report.outline import series_title
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.settings import SeriesKey
from ptsite.model.text import Text, joined
from ptsite.stats import patterns as rules
from ptsite.stats.patterns import Consensus, look_swapped, power_of_ten

_MOST_EXAMPLES = 3


@dataclass(frozen=True)
class Advice:
    rule: str
    evidence: Mapping[SeriesKey, Text]
    """What each series shows. One sentence may stand for several."""
    w: Wording

    @property
    def series(self) -> tuple[SeriesKey, ...]:
        return tuple(self.evidence)

    @property
    def cause(self) -> Text:
        return self.w(f"advice.{self.rule}")

    @property
    def next_step(self) -> Text:
        return self.w(f"advice.{self.rule}.next")

    @property
    def text(self) -> Text:
        """Return the evidence of the first few series, what it may mean, and what to do."""
        shown = list(dict.fromkeys(self.evidence.values()))
        others = len(shown) - _MOST_EXAMPLES
        more = self.w("advice.more", count=others) if others > 0 else None
        return joined(" ", [*shown[:_MOST_EXAMPLES], more, self.cause, self.next_step])


class OwnResult:
    """One participant's result in a series."""

    def __init__(self, result: SeriesEvaluation, row: Performance, w: Wording) -> None:
        result = result.against(row)
        self.result, self.row, self.w = result, row, w
        self.key, self.mean = result.series.key, row.mean_magnitude or 0.0
        self.X = None if result.assigned is None else float(result.assigned.value.magnitude)
        self.sigma = None if result.sigma_pt is None else float(result.sigma_pt.magnitude)

    @cached_property
    def fmt(self) -> SeriesFormat:
        return SeriesFormat.of(self.result, self.w)

    @property
    def spread(self) -> float:
        """Return σ_pt, or the round's s_R if that is larger; zero if there is neither."""
        s_R = self.result.precision.s_R
        return max(self.sigma or 0.0, 0.0 if s_R is None else float(s_R.magnitude))

    @property
    def consensus(self) -> Consensus | None:
        spread = self.sigma or self.spread
        return Consensus(self.X, spread) if self.X is not None and spread else None

    def say(self, key: str, **facts: object) -> Text:
        fmt, row, assigned = self.fmt, self.row, self.result.assigned
        return self.w(
            f"advice.{key}",
            series=series_title(self.result.series),
            level=self.result.series.level,
            mean=fmt.value(row.mean, unit=True),
            X=fmt.value(assigned.value if assigned else None, unit=True),
            s=fmt.spread(row.s, unit=True),
            s_r=fmt.spread(self.result.precision.s_r, unit=True),
            U=fmt.spread(row.U, unit=True),
            **facts,
        )


def advice(results: Sequence[SeriesEvaluation], participant_id: str, w: Wording) -> list[Advice]:
    """Return the advice for one participant, blunders first.

    A series with a blunder gets no other advice, which would mislead.
    """
    everything = [
        OwnResult(result, row, w) for result in results if (row := result.by_id.get(participant_id))
    ]
    own = [
        own_result
        for own_result in everything
        if own_result.row.mean_magnitude is not None and not own_result.row.is_under_review
    ]
    linear = [own_result for own_result in own if own_result.result.series.scale.is_linear]
    found = [*_gathered("unit", linear, _unit_slip, w), *_gathered("digit", linear, _digit_slip, w)]
    found += _swaps(_unexplained(own, found), w)
    rest = _unexplained(own, found)
    blundered = {key[0] for piece in found for key in piece.series}
    found += _biases(
        [
            own_result
            for own_result in out_of_review(everything)
            if own_result.key[0] not in blundered
        ],
        w,
    )
    throughout = {
        level.key for levels in by_measurand(rest) if is_scattered(levels) for level in levels
    }
    found += _gathered(
        "scatter", rest, lambda own_result: _scatter(own_result, own_result.key in throughout), w
    )
    found += _gathered("small_U", rest, _small_uncertainty, w)
    found += _gathered("large_U", rest, _large_uncertainty, w)
    return found


def out_of_review(own: Sequence[OwnResult]) -> list[OwnResult]:
    """Return the results that have a mean, of the measurands with no level under review."""
    held = {own_result.key[0] for own_result in own if own_result.row.is_under_review}
    return [
        own_result
        for own_result in own
        if own_result.row.mean_magnitude is not None and own_result.key[0] not in held
    ]


def by_measurand(own: Sequence[OwnResult]) -> list[list[OwnResult]]:
    groups: dict[str, list[OwnResult]] = {}
    for own_result in own:
        groups.setdefault(own_result.key[0], []).append(own_result)
    return list(groups.values())


def bias_side(levels: Sequence[OwnResult]) -> int:
    """Return 1 if a measurand's levels are all plainly high, −1 if low, and otherwise 0."""
    deviations = [
        (level.mean - level.X) / level.sigma
        for level in levels
        if level.X is not None and level.sigma
    ]
    return rules.one_sided(deviations) if len(deviations) == len(levels) else 0


def is_scattered(levels: Sequence[OwnResult]) -> bool:
    # Where Cochran's test was skipped for coarse rounding, k would blame any scatter at all.
    tested = [level for level in levels if level.result.ran("cochran")]
    k = [level.row.k or 0.0 for level in tested]
    return rules.scattered_throughout(k, [level.result.mandel.k_5 or 0.0 for level in tested])


def _unexplained(own: Sequence[OwnResult], found: Sequence[Advice]) -> list[OwnResult]:
    explained = {key for piece in found for key in piece.series}
    return [own_result for own_result in own if own_result.key not in explained]


def _gathered(
    rule: str, own: Sequence[OwnResult], evidence: Callable[[OwnResult], Text | None], w: Wording
) -> Iterator[Advice]:
    """Yield one piece of advice for all the series that show the pattern, if any does."""
    shown = {own_result.key: text for own_result in own if (text := evidence(own_result))}
    if shown:
        yield Advice(rule, shown, w)


def _powers(own_result: OwnResult) -> list[tuple[float, int]]:
    consensus = own_result.consensus
    return [(x, power_of_ten(x, consensus)) for x in own_result.row.values] if consensus else []


def _unit_slip(own_result: OwnResult) -> Text | None:
    """Describe a mean that is off by a power of ten, unless one wild replicate made it so."""
    consensus = own_result.consensus
    power = power_of_ten(own_result.mean, consensus) if consensus else 0
    if not power or any(not 0.3 < x / own_result.mean < 3 for x in own_result.row.values):
        return None
    # The series' decimals would round a thousandth of X to nothing.
    sent = numbers.fixed(
        own_result.mean, max(own_result.fmt.decimals - min(power, 0), 0), own_result.w
    )
    sent = numbers.with_unit(sent, own_result.row.unit)
    return own_result.say(
        "unit.high" if power > 0 else "unit.low", factor=10 ** abs(power), sent=sent
    )


def _digit_slip(own_result: OwnResult) -> Text | None:
    """Describe a replicate that is off by a power of ten while another is near X."""
    powers, consensus = _powers(own_result), own_result.consensus
    off = [x for x, power in powers if power]
    if not off or not consensus or all(consensus.is_far(x) for x, _ in powers):
        return None
    value = numbers.with_unit(numbers.shortest(off[0], own_result.w), own_result.row.unit)
    return own_result.say("digit.evidence", value=value)


def _swaps(own: Sequence[OwnResult], w: Wording) -> Iterator[Advice]:
    for levels in by_measurand(own):
        far = [(level, c) for level in levels if (c := level.consensus) and c.is_far(level.mean)]
        for (a, at_a), (b, at_b) in combinations(far, 2):
            if look_swapped(a.mean, at_a, b.mean, at_b):
                text = joined(" ", [a.say("against"), b.say("against")])
                yield Advice("swap", dict.fromkeys((a.key, b.key), text), w)


def _biases(own: Sequence[OwnResult], w: Wording) -> Iterator[Advice]:
    for levels in by_measurand(own):
        if side := bias_side(levels):
            sizes = (level.row.unit.spread(abs(level.mean - (level.X or 0.0))) for level in levels)
            amounts = [
                f"{level.fmt.spread(size, unit=True)} ({level.key[1]})"
                for level, size in zip(levels, sizes, strict=True)
            ]
            evidence = w(
                "advice.bias.high" if side > 0 else "advice.bias.low",
                measurand=levels[0].result.series.measurand.title,
                amounts=w.listing(amounts),
            )
            yield Advice("bias", {level.key: evidence for level in levels}, w)


def _scatter(own_result: OwnResult, throughout: bool) -> Text | None:
    flagged = any(
        test.test == "cochran"
        and test.verdict != "correct"
        and test.participants == (own_result.row.id,)
        for test in own_result.result.tests
    )
    return (
        own_result.say("scatter.evidence") if flagged or (throughout and own_result.row.k) else None
    )


def _small_uncertainty(own_result: OwnResult) -> Text | None:
    row, s_r, u = own_result.row, own_result.result.precision.s_r, own_result.row.u_magnitude
    if u is None:
        return None
    by_sigma = own_result.result.score in ("z", "z_prime")
    if by_sigma and row.rating == "satisfactory" and row.zeta_rating == "unsatisfactory":
        return own_result.say("small_U.zeta", zeta=numbers.score(row.zeta, own_result.w))
    if s_r is not None and rules.below_repeatability(u, row.s_magnitude or 0, s_r.magnitude, row.n):
        return own_result.say("small_U.repeatability")
    if u < rules.SMALL_SHARE * own_result.spread:
        stated = [
            other.u_magnitude for other in own_result.result.participants if other.u_magnitude
        ]
        if rules.far_below_others(u, stated, own_result.spread):
            return own_result.say("small_U.others")
    return None


def _large_uncertainty(own_result: OwnResult) -> Text | None:
    u = own_result.row.u_magnitude
    if u is None or not own_result.sigma or not rules.far_above_spread(u, own_result.spread):
        return None
    return own_result.say(
        "large_U.evidence",
        spread=own_result.fmt.spread(own_result.row.unit.spread(own_result.spread), True),
    )
