"""The record's format 3. Once released it never changes: a new field needs a new format.

It shares no type with the model, so that the model can change. Every figure of a series is a
plain number in its measurand's unit, or a statistic on the series' scale, and null where it is
undefined. A corrected category is its place in the measurand's list. A field with a default is
one that format 1 lacks.
"""

from datetime import date
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

Figure = float | None
Rating = Literal["satisfactory", "questionable", "unsatisfactory"] | None
Signal = Literal["none", "warning", "action"]
Score = Literal["z", "z_prime", "zeta", "En", "P_A"]
Method = Literal[
    "algorithm_a", "q_hampel", "horn", "median", "mean", "mode", "experts", "reference"
]


class Schema(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


class StoredUnit(Schema):
    spelling: str
    pint: str
    basis: str | None


class StoredMeasurand(Schema):
    id: str
    name: str
    unit: StoredUnit
    replicates: int
    levels: tuple[str, ...]
    standard: str | None
    part: str | None
    item: str | None
    instructions: str | None
    decimals: int | None
    specification: str | None = None
    quantity: str | None = None
    pieces: int | None = None
    kind: Literal["numeric", "nominal", "ordinal"] = "numeric"
    categories: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()


class StoredMilestone(Schema):
    name: str
    start: date
    end: date


class StoredPlan(Schema):
    folder: str
    code: str
    title: str
    status: Literal["published"]
    visibility: Literal["participants", "public"]
    language: str
    simulated: bool
    measurands: list[StoredMeasurand]
    schedule: list[StoredMilestone]
    minimum_participants: int
    maximum_participants: int | None
    scheme: str | None
    coordinator: str | None
    cancelled_because: str | None
    prose: str | None
    how_to_join: str | None = None


class StoredProvider(Schema):
    name: str | None
    address: str | None
    email: str | None
    logo: str | None
    url: str | None
    language: str
    units: list[str]
    appeals: str | None


class StoredDeparture(Schema):
    reason: str
    setting: str | None


class StoredStatements(Schema):
    commentary: str | None
    authorised_by: str | None
    items: str | None
    subcontracted: str | None
    traceability: str | None
    appeals: str | None
    departures: list[StoredDeparture] = []


class StoredBare(Schema):
    method: Literal["algorithm_a", "q_hampel", "median", "mean", "mode"]


class StoredHorn(Schema):
    method: Literal["horn"]
    t_L: Figure
    quantile: Figure = None


class StoredExperts(Schema):
    method: Literal["experts"]
    participants: tuple[str, ...]


class StoredReference(Schema):
    method: Literal["reference"]
    value: float
    U: Figure
    k: float


class StoredReferenceCategory(Schema):
    method: Literal["reference_category"]
    category: str


StoredAssignment = (
    StoredBare | StoredHorn | StoredExperts | StoredReference | StoredReferenceCategory
)


class StoredSigmaRule(Schema):
    method: Literal["robust", "made", "niqr", "sd", "value", "percent", "horwitz", "precision"]
    value: Figure
    percent: Figure
    s_R: Figure
    s_r: Figure
    minimum: Figure
    maximum: Figure


class StoredTolerance(Schema):
    value: Figure
    percent: Figure


class StoredSettings(Schema):
    assigned_value: Annotated[StoredAssignment, Field(discriminator="method")]
    sigma_pt: StoredSigmaRule
    score: Score | Literal["auto"]
    exclude_outliers: bool
    score_outliers: bool
    minimum_participants: int
    tolerance: StoredTolerance | None = None
    rate_limits: bool = False
    by_method: bool = False
    scale: Literal["linear", "log10"] = "linear"
    agreement: float = 80.0
    within: int = 0


class StoredDecision(Schema):
    action: Literal["exclude", "keep", "withdraw", "correct"]
    reason: str
    participant: str | None
    part: str | None
    measurand: str | None
    level: str | None
    replicate: int | None
    value: Figure
    sent: str | None
    by: str | None
    day: date | None


class StoredResult(Schema):
    replicate: int
    sent: str
    sent_unit: str | None
    magnitude: Figure


class StoredCell(Schema):
    results: list[StoredResult]
    U: Figure
    relative_U: Figure
    k: float
    method: str | None


class StoredRow(Schema):
    id: str
    state: Literal["included", "outlier", "excluded", "censored", "not_reported", "withdrawn"]
    cell: StoredCell
    dropped: list[int]
    corrected: dict[int, float]
    n: int
    mean: Figure
    s: Figure
    u: Figure
    U: Figure
    h: Figure
    k: Figure
    z: Figure
    z_prime: Figure
    zeta: Figure
    En: Figure
    rating: Rating
    zeta_rating: Rating
    signal: Signal
    P_A: Figure = None
    limit_z: Figure = None
    category: str | None = None
    group: str | None = None


class StoredIndicators(Schema):
    h_5: Figure
    h_1: Figure
    k_5: Figure
    k_1: Figure


class StoredTest(Schema):
    test: Literal[
        "cochran",
        "grubbs_high",
        "grubbs_low",
        "grubbs_within",
        "grubbs_two_high",
        "grubbs_two_low",
        "robust_distance",
    ]
    pass_number: int
    p: int
    participants: Annotated[tuple[str, ...], Field(min_length=1, max_length=2)]
    statistic: float
    critical_5: float
    critical_1: float
    verdict: Literal["correct", "straggler", "outlier"]
    consequence: Literal["none", "removed", "kept", "not_removed", "advisory"]
    replicate: int | None


class StoredPrecision(Schema):
    p: int
    mean: Figure
    s_r: Figure
    s_L: Figure
    s_R: Figure
    r: Figure
    R: Figure


class StoredAssigned(Schema):
    method: Method
    value: float
    u: Figure
    U: Figure
    p: int | None


class StoredCategory(Schema):
    method: Method
    category: str
    agreement: Figure


class StoredNote(Schema):
    code: str
    facts: dict[str, int | str | tuple[str, ...]]
    warning: bool


class StoredItem(Schema):
    name: str
    values: tuple[float, ...]


class StoredHomogeneity(Schema):
    items: list[StoredItem]
    mean: float
    s_x: float
    s_w: Figure
    s_s: float
    limit: Figure
    sufficient: bool | None
    extended_limit: Figure
    extended_sufficient: bool | None


class StoredStability(Schema):
    items: list[StoredItem]
    mean: float
    difference: float
    limit: Figure
    sufficient: bool | None


class StoredMethod(Schema):
    method: str | None
    participants: tuple[str, ...]
    signals: int
    p: int
    median: Figure
    mean: Figure
    s: Figure
    difference: Figure


class StoredModes(Schema):
    low: float
    high: float
    low_count: int
    high_count: int


class StoredYouden(Schema):
    other_level: str
    p: int
    rank_correlation: Figure
    critical_5: float
    correlated: bool


class StoredGroup(Schema):
    method: str
    tests: list[StoredTest]
    precision: StoredPrecision
    assigned: StoredAssigned | None
    sigma_pt: Figure
    sigma_p: int | None
    tolerance: Figure
    score: Score
    notes: list[StoredNote]


class StoredSeries(Schema):
    measurand: str
    level: str | None
    settings: StoredSettings
    cancelled: bool
    mandel: StoredIndicators
    tests: list[StoredTest]
    precision: StoredPrecision
    assigned: StoredAssigned | None
    assigned_kept: bool
    sigma_pt: Figure
    sigma_p: int | None
    score: Score | Literal["category"]
    participants: list[StoredRow]
    decisions: list[StoredDecision]
    notes: list[StoredNote]
    homogeneity: StoredHomogeneity | None
    stability: StoredStability | None
    methods: list[StoredMethod]
    modes: StoredModes | None
    youden: StoredYouden | None
    tolerance: Figure = None
    assigned_category: StoredCategory | None = None
    groups: list[StoredGroup] = []


class StoredSpan(Schema):
    text: str
    style: Literal["", "sub", "strong", "struck", "quiet"]


class StoredStanding(Schema):
    rating: Rating
    outlier: bool
    signal: Signal


class StoredChange(Schema):
    participant: str
    measurand: str
    level: str | None
    before: StoredStanding
    after: StoredStanding


class StoredSignOff(Schema):
    name: str
    day: date


class StoredRevision(Schema):
    number: int
    day: date
    reason: str | None
    changes: list[StoredChange]
    kept_assigned: bool
    reassigned: list[str]
    authorised_by: str | None
    approval: StoredSignOff | None = None


class StoredRecipient(Schema):
    lab: str
    name: str
    address: str
    certificate: str | None
    serial: str | None = None


class StoredChain(Schema):
    """What every format has under these names, so that replaced revisions are checked alike."""

    model_config = ConfigDict(extra="ignore")

    documents: dict[str, str]
    previous: str | None


class StoredRecord(StoredChain):
    model_config = ConfigDict(extra="forbid")

    provider: StoredProvider
    plan: StoredPlan
    statements: StoredStatements
    results: list[StoredSeries]
    findings: list[str | list[StoredSpan]]
    revisions: Annotated[list[StoredRevision], Field(min_length=1)]
    recipients: dict[str, StoredRecipient]
    may_name: list[str]
    inputs: dict[str, str]
    software: dict[str, str]
    doubts: list[str] | None
    withheld_methods: list[str] = []
