"""Every note that an evaluation can have. Records store the codes: never rename or drop one."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class NoteKind:
    facts: tuple[str, ...] = ()
    basis: bool = False
    """It tells how X or σ_pt came about, and stays with them when they are kept."""
    no_score: bool = False
    """It explains why a participant has no rating."""
    caveat: bool = False
    """It casts doubt on the scores, and is stated wherever they are shown."""
    items: bool = False
    """It comes from a study of the test items."""
    review: bool = False
    """It says what a preliminary report holds back. Only a report's view has such a note."""
    finding: str | None = None
    """The generated finding that lists the series which have it."""
    only_as_finding: bool = False
    """Nearly every series of a small round has it, so a report says it once."""


_PLAIN, _OF_IDS, _OF_A_TEST = NoteKind(), NoteKind(("ids",)), NoteKind(("ids", "test"))
_OF_A_DISPUTE = NoteKind(("category", "agreeing", "p", "percent"), no_score=True)
_OF_UNLIKE_ITEMS = NoteKind(caveat=True, items=True, finding="inhomogeneous")

NOTE_KINDS: Mapping[str, NoteKind] = {
    # These have a finding, and stand in the order of the findings.
    "cancelled": NoteKind(no_score=True, finding="cancelled"),
    "series_under_review": NoteKind(review=True, finding="series_under_review"),
    "under_review": NoteKind(("ids",), review=True, finding="under_review"),
    "u_not_negligible": NoteKind(basis=True, finding="u_not_negligible", only_as_finding=True),
    "z_prime_chosen": NoteKind(basis=True, finding="z_prime_chosen"),
    "many_removed": NoteKind(("removed", "p"), finding="many_removed"),
    "bimodal": NoteKind(("low", "high"), caveat=True, finding="bimodal"),
    "inhomogeneous": _OF_UNLIKE_ITEMS,
    "inhomogeneous_in_doubt": _OF_UNLIKE_ITEMS,
    "inhomogeneous_unreplicated": _OF_UNLIKE_ITEMS,
    "few_for_spread": NoteKind(("p", "minimum"), basis=True, finding="few_for_spread"),
    "unstable": NoteKind(caveat=True, items=True, finding="unstable"),
    # Consistency and precision.
    "nothing_counted": NoteKind(no_score=True),
    "mandel_too_few": _PLAIN,
    "h_undefined": _PLAIN,
    "k_too_few": _PLAIN,
    "k_undefined": _PLAIN,
    "unequal_replicates": NoteKind(("n",)),
    "s_L_zero": _PLAIN,
    "s_R_undefined": _PLAIN,
    # The outlier tests.
    "no_replicates": _PLAIN,
    "no_replicates_left": _PLAIN,
    "cochran_too_few": _PLAIN,
    "cochran_too_few_left": _PLAIN,
    "cochran_no_spread": _PLAIN,
    "cochran_no_spread_left": _PLAIN,
    "grubbs_too_few": _PLAIN,
    "grubbs_too_few_left": _PLAIN,
    "grubbs_ties": _PLAIN,
    "grubbs_ties_left": _PLAIN,
    "grubbs_two_high": _OF_IDS,
    "grubbs_two_low": _OF_IDS,
    "grubbs_within": NoteKind(("ids", "replicate")),
    "no_majority": NoteKind(("ids",)),
    "finding_straggler": _OF_A_TEST,
    "finding_outlier": _OF_A_TEST,
    "finding_removed": _OF_A_TEST,
    "finding_not_removed": _OF_A_TEST,
    "finding_kept": _OF_A_TEST,
    # X and σ_pt.
    "assigned_kept": _PLAIN,
    "assigned_not_kept": _PLAIN,
    "no_consensus": NoteKind(("p", "minimum"), basis=True, no_score=True),
    "too_few_left": NoteKind(("p",), basis=True, no_score=True),
    "median_assigned": NoteKind(basis=True, no_score=True),
    "no_spread": NoteKind(basis=True),
    "reference_without_U": NoteKind(basis=True),
    "experts_left_out": NoteKind(("ids",), basis=True),
    "horn_not_applicable": NoteKind(("p",), basis=True, no_score=True),
    "horn_interval": NoteKind(basis=True),
    "horn_equal_pivots": NoteKind(basis=True),
    "sigma_at_minimum": NoteKind(basis=True),
    "sigma_at_maximum": NoteKind(basis=True),
    "sigma_zero": NoteKind(basis=True, no_score=True),
    "spread_collapsed": NoteKind(basis=True, no_score=True),
    "tolerance_zero": NoteKind(basis=True, no_score=True),
    "no_method_groups": NoteKind(("minimum",)),
    # The assigned category.
    "category_kept": _PLAIN,
    "category_not_kept": _PLAIN,
    "category_too_few": NoteKind(("p", "minimum"), no_score=True),
    "category_too_few_left": NoteKind(("p",), no_score=True),
    "category_outnumbered": NoteKind(("category",), no_score=True),
    "category_tie": NoteKind(("categories",), no_score=True),
    "category_between": NoteKind(("categories",), no_score=True),
    "category_disputed": _OF_A_DISPUTE,
    "category_scattered": _OF_A_DISPUTE,
    # Uncertainties that do not cover about 95 %.
    "En_widened": _OF_IDS,
    "En_reference_widened": _PLAIN,
    "En_large_k": _OF_IDS,
    "En_reference_large_k": _PLAIN,
    # Limits and counts.
    "limits_rated": _OF_IDS,
    "limits_possible": NoteKind(("ids",), no_score=True),
    "limits_unjudged": NoteKind(("ids",), no_score=True),
    "zero_count": NoteKind(("ids",), no_score=True),
    # Who has no score.
    "outliers_not_scored": _OF_IDS,
    "censored": _OF_IDS,
    "not_reported": _OF_IDS,
    "no_uncertainty": _OF_IDS,
    "no_uncertainty_at_all": _OF_IDS,
    "unrated_without_U": NoteKind(("ids",), no_score=True),
}


@dataclass(frozen=True)
class Note:
    """Something skipped, removed or undefined. The catalogue has a sentence for each code."""

    code: str
    facts: Mapping[str, int | str | tuple[str, ...]] = field(default_factory=dict)
    warning: bool = False
    """Whether the coordinator is also told, on the command line."""

    @property
    def kind(self) -> NoteKind:
        return NOTE_KINDS[self.code]

    @property
    def ids(self) -> tuple[str, ...]:
        """Return the participants that the note is about."""
        ids = self.facts.get("ids")
        return ids if isinstance(ids, tuple) else ()
