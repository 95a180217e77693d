"""What a laboratory may look into, where its results show a plain pattern."""

from collections.abc import Callable, Iterator, Sequence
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
    series: tuple[SeriesKey, ...]
    text: Text
    """The evidence, and then what it may mean."""
    rule: str = ""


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
        """σ_pt, or the round's s_R if the participants scatter more than that; zero if neither."""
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
    """Blunders first. A series with a blunder gets no other advice, which would mislead."""
    everything = [
        OwnResult(result, row, w) for result in results if (row := result.by_id.get(participant_id))
    ]
    own = [o for o in everything if o.row.mean_magnitude is not None and not o.row.is_under_review]
    linear = [one for one in own if one.result.series.scale.is_linear]
    found = [*_gathered("unit", linear, _unit_slip, w), *_gathered("digit", linear, _digit_slip, w)]
    found += _swaps(_unexplained(own, found), w)
    rest = _unexplained(own, found)
    blundered = {key[0] for piece in found for key in piece.series}
    found += _biases([one for one in out_of_review(everything) if one.key[0] not in blundered], w)
    throughout = {
        level.key for levels in by_measurand(rest) if is_scattered(levels) for level in levels
    }
    found += _gathered("scatter", rest, lambda one: _scatter(one, one.key in throughout), w)
    found += _gathered("small_U", rest, _small_uncertainty, w)
    found += _gathered("large_U", rest, _large_uncertainty, w)
    return found


def out_of_review(own: Sequence[OwnResult]) -> list[OwnResult]:
    """Return those with a mean, of the measurands of which one can speak at every level."""
    held = {one.key[0] for one in own if one.row.is_under_review}
    return [one for one in own if one.row.mean_magnitude is not None and one.key[0] not in held]


def by_measurand(own: Sequence[OwnResult]) -> list[list[OwnResult]]:
    groups: dict[str, list[OwnResult]] = {}
    for one in own:
        groups.setdefault(one.key[0], []).append(one)
    return list(groups.values())


def bias_side(levels: Sequence[OwnResult]) -> int:
    """1 where a measurand's levels are all plainly high, −1 where low, and otherwise 0."""
    deviations = [(o.mean - o.X) / o.sigma for o in levels if o.X is not None and o.sigma]
    return rules.one_sided(deviations) if len(deviations) == len(levels) else 0


def is_scattered(levels: Sequence[OwnResult]) -> bool:
    # Where Cochran's test was skipped for coarse rounding, k would blame any scatter at all.
    tested = [level for level in levels if level.result.ran("cochran")]
    k = [one.row.k or 0.0 for one in tested]
    return rules.scattered_throughout(k, [one.result.mandel.k_5 or 0.0 for one in tested])


def _unexplained(own: Sequence[OwnResult], found: Sequence[Advice]) -> list[OwnResult]:
    explained = {key for piece in found for key in piece.series}
    return [one for one in own if one.key not in explained]


def _gathered(
    rule: str, own: Sequence[OwnResult], evidence: Callable[[OwnResult], Text | None], w: Wording
) -> Iterator[Advice]:
    """One piece for all series that show the pattern."""
    shown = {one.key: text for one in own if (text := evidence(one))}
    if shown:
        others = len(shown) - _MOST_EXAMPLES
        more = w("advice.more", count=others) if others > 0 else None
        text = joined(" ", [*list(shown.values())[:_MOST_EXAMPLES], more, w(f"advice.{rule}")])
        yield Advice(tuple(shown), text, rule)


def _powers(one: OwnResult) -> list[tuple[float, int]]:
    consensus = one.consensus
    return [(x, power_of_ten(x, consensus)) for x in one.row.values] if consensus else []


def _unit_slip(one: OwnResult) -> Text | None:
    """The mean is off by a power of ten, and not because of one wild replicate."""
    consensus = one.consensus
    power = power_of_ten(one.mean, consensus) if consensus else 0
    if not power or any(not 0.3 < x / one.mean < 3 for x in one.row.values):
        return None
    # The series' decimals would round a thousandth of X to nothing.
    sent = numbers.fixed(one.mean, max(one.fmt.decimals - min(power, 0), 0), one.w)
    sent = numbers.with_unit(sent, one.row.unit)
    return one.say("unit.high" if power > 0 else "unit.low", factor=10 ** abs(power), sent=sent)


def _digit_slip(one: OwnResult) -> Text | None:
    """Some replicates are off by a power of ten, and the others are near X."""
    powers, consensus = _powers(one), one.consensus
    off = [x for x, power in powers if power]
    if not off or not consensus or all(consensus.is_far(x) for x, _ in powers):
        return None
    value = numbers.with_unit(numbers.shortest(off[0], one.w), one.row.unit)
    return one.say("digit.evidence", value=value)


def _swaps(own: Sequence[OwnResult], w: Wording) -> Iterator[Advice]:
    for levels in by_measurand(own):
        far = [(level, c) for level in levels if (c := level.consensus) and c.is_far(level.mean)]
        for (a, at_a), (b, at_b) in combinations(far, 2):
            if look_swapped(a.mean, at_a, b.mean, at_b):
                text = joined(" ", [a.say("against"), b.say("against"), w("advice.swap")])
                yield Advice((a.key, b.key), text, "swap")


def _biases(own: Sequence[OwnResult], w: Wording) -> Iterator[Advice]:
    for levels in by_measurand(own):
        if side := bias_side(levels):
            sizes = (level.row.unit.spread(abs(level.mean - (level.X or 0.0))) for level in levels)
            amounts = [
                f"{one.fmt.spread(size, unit=True)} ({one.key[1]})"
                for one, size in zip(levels, sizes, strict=True)
            ]
            evidence = w(
                "advice.bias.high" if side > 0 else "advice.bias.low",
                measurand=levels[0].result.series.measurand.title,
                amounts=w.listing(amounts),
            )
            text = joined(" ", [evidence, w("advice.bias")])
            yield Advice(tuple(one.key for one in levels), text, "bias")


def _scatter(one: OwnResult, throughout: bool) -> Text | None:
    flagged = any(
        test.test == "cochran" and test.verdict != "correct" and test.participants == (one.row.id,)
        for test in one.result.tests
    )
    return one.say("scatter.evidence") if flagged or (throughout and one.row.k) else None


def _small_uncertainty(one: OwnResult) -> Text | None:
    row, s_r, u = one.row, one.result.precision.s_r, one.row.u_magnitude
    if u is None:
        return None
    by_sigma = one.result.score in ("z", "z_prime")
    if by_sigma and row.rating == "satisfactory" and row.zeta_rating == "unsatisfactory":
        return one.say("small_U.zeta", zeta=numbers.score(row.zeta, one.w))
    if s_r is not None and rules.below_repeatability(u, row.s_magnitude or 0, s_r.magnitude, row.n):
        return one.say("small_U.repeatability")
    if u < rules.SMALL_SHARE * one.spread:
        stated = [other.u_magnitude for other in one.result.participants if other.u_magnitude]
        if rules.far_below_others(u, stated, one.spread):
            return one.say("small_U.others")
    return None


def _large_uncertainty(one: OwnResult) -> Text | None:
    u = one.row.u_magnitude
    if u is None or not one.sigma or not rules.far_above_spread(u, one.spread):
        return None
    return one.say("large_U.evidence", spread=one.fmt.spread(one.row.unit.spread(one.spread), True))
