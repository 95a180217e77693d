"""The keys of round.yml. The docstrings are what an editor shows beside them."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, WithJsonSchema, model_validator

from ptsite.errors import Unreadable, quoted
from ptsite.model.plan import Kind, Status, Visibility
from ptsite.model.scales import ScaleName
from ptsite.model.scores import Score
from ptsite.model.settings import (
    BARE_METHODS,
    DEFAULT_AGREEMENT,
    Action,
    AssignedMethod,
    DoubtKind,
    NamedSigma,
)
from ptsite.read import limits
from ptsite.read.yaml_schema import (
    Count,
    Day,
    Form,
    FormatVersion,
    Language,
    Number,
    Percent,
    Positive,
    Typed,
)

EVERY_MATERIAL = ""
NO_UNIT = "-"
Replicates = Annotated[int, Field(ge=1, le=limits.REPLICATES)]
Pieces = Annotated[int, Field(ge=1, le=limits.PIECES)]


def _short_for(*keys: str, or_type: Any) -> BeforeValidator:
    """Lets a plain value stand for a mapping with that value under `keys`."""

    def expand(content: Any) -> Any:
        return dict.fromkeys(keys, content) if isinstance(content, str) else content

    return BeforeValidator(expand, json_schema_input_type=or_type)


NEEDED_BY_METHOD = {"experts": ["participants"], "reference": ["value"]}
OPTIONAL_BY_METHOD = {"horn": ["t_L", "quantile"], "reference": ["U", "k"]}
"""The further keys of `assigned_value`."""


class AssignedForm(Form):
    method: AssignedMethod
    t_L: Positive | None = None
    """For horn: the provider's own quantile."""
    quantile: Annotated[Number, Field(gt=0.5, le=0.999)] | None = None
    """For horn: 0.95 unless given, which makes a 90 % interval. 0.975 makes one of 95 %."""
    participants: Annotated[list[Typed], Field(min_length=1)] | None = None
    """For experts: their IDs."""
    value: Typed | None = None
    """For reference: a number in the measurand's unit, text with a unit, or a category."""
    U: Typed | None = None
    """For reference: the expanded uncertainty. Without it there is no z′, ζ or En."""
    k: Positive | None = None
    """For reference: the coverage factor; 2 unless given."""

    @model_validator(mode="after")
    def _keys_fit_method(self) -> Self:
        needed = NEEDED_BY_METHOD.get(self.method, [])
        optional = OPTIONAL_BY_METHOD.get(self.method, [])
        if missing := [key for key in needed if key not in self.model_fields_set]:
            raise Unreadable(
                f"the method {self.method} needs {' and '.join(missing)}.",
                f"Write {{method: {self.method}, {', '.join(f'{key}: …' for key in needed)}}}.",
            )
        if stray := sorted(self.model_fields_set - {"method", *needed, *optional}):
            raise Unreadable(
                f"the method {self.method} takes no {' or '.join(stray)}.",
                "Remove it, or choose another method.",
            )
        if self.t_L and self.quantile:
            raise Unreadable("t_L and quantile both set t_L.", "Keep one of them.")
        if self.k and not self.U:
            raise Unreadable("k is the coverage factor of U.", "Add U, or remove k.")
        return self


class SigmaForm(Form):
    method: NamedSigma | None = None
    value: Typed | None = None
    """A fixed σ_pt."""
    percent: Percent | None = None
    """σ_pt as a percentage of the assigned value."""
    s_R: Typed | None = None
    """The test standard's reproducibility standard deviation."""
    s_r: Typed | None = None
    """The test standard's repeatability standard deviation."""
    slope: Positive | None = None
    """For σ_pt = slope · X + intercept: a plain number, such as 0.02."""
    intercept: Typed | None = None
    """That line's σ_pt where X is zero."""
    minimum: Typed | None = None
    maximum: Typed | None = None

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        pairs = [(self.s_R, self.s_r), (self.slope, self.intercept)]
        rules = [self.method, self.value, self.percent, *(a or b for a, b in pairs)]
        if sum(rule is not None for rule in rules) > 1 or any(bool(a) != bool(b) for a, b in pairs):
            raise Unreadable(
                "it must follow one rule.",
                "Write robust, made, niqr, sd, horwitz, {value: …}, {percent: …}, "
                "{s_R: …, s_r: …} or {slope: …, intercept: …}.",
            )
        return self


def _sigma_shorthand(content: Any) -> Any:
    if isinstance(content, str) and content[:1].isdigit():
        raise Unreadable(
            f"{quoted(content)} does not say what kind of figure it is.",
            "Write {value: …} for a fixed σ_pt, or {percent: …} of the assigned value.",
        )
    return {"method": content} if isinstance(content, str) else content


_BARE_METHODS: Any = Literal[tuple(BARE_METHODS)]
Assigned = Annotated[AssignedForm, _short_for("method", or_type=_BARE_METHODS | AssignedForm)]
Sigma = Annotated[
    SigmaForm, BeforeValidator(_sigma_shorthand, json_schema_input_type=NamedSigma | SigmaForm)
]


class ToleranceForm(Form):
    value: Typed | None = None
    """A number in the measurand's unit, or text with a unit."""
    percent: Percent | None = None
    """Of the assigned value. With both, the larger holds."""

    @model_validator(mode="before")
    @classmethod
    def _says_which(cls, content: Any) -> Any:
        if isinstance(content, str) or (isinstance(content, dict) and not any(content.values())):
            raise Unreadable(
                "it does not say what kind of figure it is.",
                "Write {value: …}, {percent: …} of the assigned value, or both.",
            )
        return content


class EvaluationForm(Form):
    assigned_value: Assigned | None = None
    """How X is found; algorithm_a unless given."""
    sigma_pt: Sigma | None = None
    """The standard deviation for proficiency assessment; robust unless given."""
    score: Literal[Score, "auto"] = "z"
    """The score that gives the rating."""
    exclude_outliers: bool = True
    """Whether outliers leave the statistics."""
    score_outliers: bool = True
    """Whether removed outliers still get scores."""
    minimum_participants: Count = 5
    """The fewest counted results that give a consensus."""
    tolerance: ToleranceForm | None = None
    """The allowed error, for score: P_A."""
    rate_limits: bool = False
    """Whether a limit such as <0.5 is rated where it contradicts the assigned value."""
    by_method: bool = False
    """Whether each method with enough participants is scored by itself."""
    scale: ScaleName = "linear"
    """log10 evaluates the logarithms, as for counts."""
    agreement: Annotated[Number, Field(ge=0, le=100)] = DEFAULT_AGREEMENT
    """For categories: the percentage that must agree on the assigned one."""
    within: Annotated[int, Field(ge=0)] = 0
    """For ordinal categories: so many steps from the assigned one are only questionable."""


class LevelForm(Form):
    id: Typed
    also: list[Typed] | None = None
    """Other names under which its results may come."""
    replicates: Replicates | None = None
    """Overrides the measurand's."""
    evaluation: EvaluationForm | None = None


Level = Annotated[LevelForm, _short_for("id", or_type=Typed | LevelForm)]


_OF_CATEGORIES = {"unit": NO_UNIT, "replicates": "1"}


def _only_numbers_need_a_unit(schema: dict[str, Any]) -> None:
    schema["required"] = [key for key in schema["required"] if key not in _OF_CATEGORIES]
    schema["if"] = {"properties": {"kind": {"const": "numeric"}}}
    schema["then"] = {"required": list(_OF_CATEGORIES)}
    schema["else"] = {"required": ["categories"]}


class MeasurandForm(Form):
    id: Typed
    """A short code, as the results file spells it."""
    name: Typed
    kind: Kind = "numeric"
    """nominal for categories without an order, ordinal for ordered ones."""
    unit: Typed
    """Put "%" and "-" in quotes. Categories have none."""
    replicates: Replicates
    """The number of results that each participant sends. Of categories it is 1."""
    categories: Annotated[list[Typed], Field(max_length=limits.CHOICES)] | None = None
    """The possible results; for ordinal, in their order."""
    methods: Annotated[list[Typed], Field(max_length=limits.CHOICES)] | None = None
    """Those that the record sheet and the form offer."""
    also: list[Typed] | None = None
    """Other names under which its results may come."""
    standard: Typed | None = None
    part: Typed | None = None
    """The part of the programme that laboratories enrol in."""
    item: Typed | None = None
    """The material that is tested."""
    specification: Typed | None = None
    """The material's grade or class."""
    quantity: Typed | None = None
    """How much of it a participant gets, such as 2.5 kg."""
    pieces: Pieces | None = None
    """How many items of it `ptsite dispatch` allots to an ID."""
    instructions: Typed | None = None
    decimals: Annotated[int, Field(ge=0, le=20)] | None = None
    """The decimals of means and assigned values; by their uncertainty unless given."""
    levels: list[Level] | None = None
    """Ages, sieves or samples."""
    evaluation: EvaluationForm | None = None
    """Overrides the round's, key by key."""

    model_config = ConfigDict(json_schema_extra=_only_numbers_need_a_unit)

    @model_validator(mode="before")
    @classmethod
    def _categories_need_no_unit(cls, content: Any) -> Any:
        if not isinstance(content, dict):
            return content
        if content.get("kind") in (None, "numeric") and not content.get("categories"):
            return content
        return content | {key: content.get(key) or x for key, x in _OF_CATEGORIES.items()}


class PeriodForm(Form):
    start: Day = Field(alias="from")
    end: Day = Field(alias="to")

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.end < self.start:
            raise Unreadable("it ends before it starts.", "Check from and to.")
        return self


Period = Annotated[PeriodForm, _short_for("from", "to", or_type=Day | PeriodForm)]


class DecisionForm(Form):
    action: Action
    reason: Typed
    """The report prints it, so name no laboratory."""
    participant: Typed | None = None
    part: Typed | None = None
    measurand: Typed | None = None
    level: Typed | None = None
    replicate: Count | None = None
    item: Typed | None = None
    """For confirm: a test item of a study, in place of a participant."""
    doubt: DoubtKind | None = None
    """For confirm: the kind of doubt that it closes."""
    value: Typed | None = None
    """For correct: the right result."""
    sent: Annotated[str, WithJsonSchema({"type": ["string", "number"]})] | None = None
    """The result that the decision was made about, or "-" for a gap. It must still be so."""
    by: Typed | None = None
    """Who decided. It is recorded, and not published."""
    date: Day | None = None


class ColumnForm(Form):
    column: Typed = "value"
    """Such as participant, value, value 2 or U; or ignore."""
    measurand: Typed | None = None
    level: Typed | None = None
    replicate: Count | None = None


ColumnMeant = Annotated[ColumnForm, _short_for("column", or_type=Typed | ColumnForm)]


class ReadingForm(Form):
    headings: dict[str, ColumnMeant] | None = None
    """A heading of your tables, and the column that it is."""
    participants_across: bool = False
    """Whether each column that is no known one is a participant."""


class QuestionForm(Form):
    id: Typed
    """A column headed "answer: id" answers it."""
    ask: Typed
    kind: Literal["text", "date", "choice"] = "text"
    required: bool = False
    choices: list[Typed] | None = None
    part: Typed | None = None
    """Only those who enrolled in it are asked."""


class SignOffForm(Form):
    name: Typed
    date: Day | None = None
    """The plan shows none unless it is given."""


SignedOff = Annotated[SignOffForm, _short_for("name", or_type=Typed | SignOffForm)]


class DepartureForm(Form):
    reason: Typed
    """The report prints it."""
    setting: Literal[tuple(EvaluationForm.model_fields)] | None = None  # type: ignore[valid-type]
    """The one that it is about; all unless given."""


Departing = Annotated[DepartureForm, _short_for("reason", or_type=Typed | DepartureForm)]


def _departures(content: Any) -> Any:
    """One reason, or a reason under each setting's name, stands for the list."""
    if isinstance(content, dict) and "reason" not in content:
        return [{"setting": setting, "reason": reason} for setting, reason in content.items()]
    return content if isinstance(content, list) else [content]


class RoundForm(Form):
    format: FormatVersion
    code: Typed
    """The round's number, such as ZO 2026/1."""
    title: Typed
    status: Status
    visibility: Visibility = "participants"
    """Who may read the report."""
    language: Language | None = None
    """The provider's unless given."""
    simulated: bool = False
    """Every page and PDF then says that the results are simulated."""
    scheme: Typed | None = None
    """Rounds of one scheme form a history."""
    dates: dict[str, Period] | None = None
    """registration, distribution, testing, results, report, or labels of your own."""
    maximum_participants: Count | None = None
    cancelled_because: Typed | None = None
    may_name: list[Typed] | None = None
    """Laboratories, by `lab`, that the round's texts may name, such as a subcontractor."""
    coordinator: Typed | None = None
    checked_by: SignedOff | None = None
    """Who checked the plan."""
    approved_by: SignedOff | None = None
    """Who approved the plan."""
    how_to_join: Typed | None = None
    """How to apply, and on what terms."""
    pieces: (
        Annotated[dict[str, Pieces], _short_for(EVERY_MATERIAL, or_type=Pieces | dict[str, Pieces])]
        | None
    ) = None
    """How many items an ID gets: of every material, or by material. A measurand's own wins."""
    departures: (
        Annotated[
            list[Departing],
            BeforeValidator(
                _departures, json_schema_input_type=list[Departing] | Typed | dict[str, Typed]
            ),
        ]
        | None
    ) = None
    """Why settings were changed after the first result was in."""
    questions: Annotated[list[QuestionForm], Field(max_length=limits.QUESTIONS)] | None = None
    """For the record sheet and the form. No shared page has the answers."""
    authorised_by: Typed | None = None
    """Who is expected to authorise the report. The report itself names who did."""
    items: Typed | None = None
    """What the test items are, and how they were made and checked."""
    subcontracted: Typed | None = None
    traceability: Typed | None = None
    appeals: Typed | None = None
    """The provider's text unless given."""
    decimal_mark: Literal[".", ","] | None = None
    """Settles 1,250 in results files whose other numbers do not show their decimal mark."""
    reading: ReadingForm | None = None
    """For tables with your own headings or layout."""
    evaluation: EvaluationForm | None = None
    measurands: Annotated[list[MeasurandForm], Field(min_length=1)]
    decisions: list[DecisionForm] | None = None
