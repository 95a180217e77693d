"""Ratings and states as words and symbols; a colour never stands alone."""

from collections import Counter
from collections.abc import Iterable
from typing import get_args

from ptsite.compose.blocks import Entry, Fact, Tone
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Performance, SeriesEvaluation, Standing
from ptsite.model.scores import RatedBy, Rating
from ptsite.model.text import Text, joined

RATINGS: tuple[Rating, ...] = get_args(Rating)
SYMBOLS: dict[Rating, str] = {"satisfactory": "✓", "questionable": "!", "unsatisfactory": "✗"}
OUTLIER_SYMBOL = "◆"
UNRATED_SYMBOL = "○"
REVIEW_SYMBOL = "?"


def rating_words(rating: Rating, w: Wording) -> str:
    return f"{SYMBOLS[rating]}\xa0{w(f'rating.{rating}')}"


def rating_entry(rating: Rating | None, otherwise: Text, w: Wording) -> Entry:
    if rating is None:
        return Entry(otherwise, tone="muted")
    return Entry(rating_words(rating, w), RATINGS.index(rating), rating)


def main_rating_entry(row: Performance, w: Wording) -> Entry:
    if row.is_under_review:
        return Entry(review_words(w), tone="muted")
    if row.rating is None and row.is_outlier:
        return Entry(f"{OUTLIER_SYMBOL}\xa0{w('state.outlier')}", len(RATINGS), "unsatisfactory")
    return rating_entry(row.rating, w("not_scored"), w)


def review_words(w: Wording) -> str:
    return f"{REVIEW_SYMBOL}\xa0{w('state.under_review')}"


def state_words(row: Performance, w: Wording) -> str:
    return w.plain("state.zero_count" if row.has_zero_count else f"state.{row.state}")


def compared_with(result: SeriesEvaluation, w: Wording) -> Text:
    """Say whose results gave X and σ_pt, or return "" for a series without groups."""
    if result.group:
        return w("groups.named", method=result.group)
    return w("groups.all") if result.groups else ""


def remark(row: Performance, result: SeriesEvaluation, w: Wording) -> Text:
    """Say what happened to a cell on the way to its score."""
    flags = {
        test.test: w(
            f"remark.{test.verdict if test.consequence == 'none' else test.consequence}",
            test=w(f"test.{test.test}"),
        )
        for test in result.against(row).tests
        if test.participants == (row.id,)
        and not row.is_under_review
        and test.verdict != "correct"
        and test.consequence != "advisory"
    }
    return joined(
        "; ",
        [
            None if row.state in ("included", "outlier") else state_words(row, w),
            *flags.values(),
            w("remark.dropped", count=len(row.dropped)) if row.dropped else None,
            w("remark.corrected") if row.corrected else None,
        ],
    )


def rating_counts(rows: Iterable[Performance], w: Wording) -> list[Fact]:
    tally = Counter(row.rating or row.state for row in rows)
    facts = [
        Fact(rating_words(rating, w), str(tally[rating]), rating if tally[rating] else "")
        for rating in RATINGS
        if any(tally[any_rating] for any_rating in RATINGS)
    ]
    if tally["outlier"]:
        label = f"{OUTLIER_SYMBOL}\xa0{w('outliers_unscored')}"
        facts.append(Fact(label, str(tally["outlier"]), "unsatisfactory"))
    if tally["under_review"]:
        facts.append(Fact(review_words(w), str(tally["under_review"])))
    return facts


def shown_rating(standing: Standing) -> Rating | None:
    """Return the rating to show, or None where it would contradict a signal that removal gave.

    A line carries only one rating, so the milder one is left out.
    """
    return None if standing.is_signal_by_removal else standing.rating


def removal_rules(rows: Iterable[Performance], w: Wording) -> Text:
    """Say what being removed meant for these results. Earlier reports had another rule."""
    outliers = (row.standing for row in rows if row.is_outlier)
    keys = (
        "rated" if not outlier.is_signal_by_removal else "always" if outlier.rating else "unrated"
        for outlier in outliers
        if outlier.rating != "unsatisfactory"
    )
    return joined(" ", (w(f"scale.outlier.{key}") for key in dict.fromkeys(keys)))


def standing_words(standing: Standing, w: Wording) -> Text:
    rating = shown_rating(standing)
    words = [
        rating and rating_words(rating, w),
        f"{OUTLIER_SYMBOL}\xa0{w('state.outlier')}" if standing.outlier else None,
    ]
    return joined(", ", words) or w("not_scored")


def tone_of(standing: Standing) -> Tone:
    return "unsatisfactory" if standing.signal == "action" else standing.rating or "muted"


def score_equation(name: RatedBy, score: float, w: Wording) -> Text:
    return joined("\xa0=\xa0", [w(f"score.{name}"), numbers.score(score, w, name)])
