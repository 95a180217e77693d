"""Each series' settings: the round's, overridden key by key by the measurand's and the level's."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from ptsite.errors import Faults, KeyPath, Place, Unreadable
from ptsite.model.plan import Kind, Measurand
from ptsite.model.results import DEFAULT_COVERAGE
from ptsite.model.settings import (
    BARE_METHODS,
    SIGMA_QUANTITIES,
    SIGMA_RULES_BY_KEY,
    Assignment,
    Experts,
    Horn,
    Reference,
    ReferenceCategory,
    Series,
    Settings,
    SigmaRule,
    Tolerance,
)
from ptsite.read.plans.kinds import CENTRES, check_scale, conflicts, why_not_taken
from ptsite.read.plans.schema import AssignedForm, EvaluationForm, SigmaForm, ToleranceForm
from ptsite.read.values import category_in, log_spread, spread_in, value_in
from ptsite.read.yaml_file import YamlFile
from ptsite.units import Quantity, Unit

Layer = tuple[KeyPath, EvaluationForm | None]
"""An `evaluation` block with the path of the mapping that holds it."""


class SettingsReader:
    def __init__(
        self,
        measurand: Measurand,
        layers: Sequence[Layer],
        kinds: Collection[Kind],
        document: YamlFile,
        declared: frozenset[str],
        faults: Faults,
    ) -> None:
        """Merge the layers' settings. `kinds` are those of the round's measurands."""
        self.measurand, self.document = measurand, document
        self.declared, self.faults = declared, faults
        self.values: dict[str, Any] = dict(EvaluationForm())
        self.paths: dict[str, KeyPath] = {}
        for path, form in layers:
            for key in (key for key in self.values if form and key in form.model_fields_set):
                value, own = getattr(form, key), (*path, "evaluation", key)
                if not path and self._is_for_others(key, value, kinds):
                    continue
                if reason := why_not_taken(measurand.kind, key, value):
                    whom = measurand.id if path else "any measurand of this round"
                    problem = f"{key} cannot be used for {whom}: {reason}."
                    faults.error(document.place(*own), problem, "Remove it.")
                else:
                    self.values[key], self.paths[key] = value, own

    def _is_for_others(self, key: str, value: Any, kinds: Collection[Kind]) -> bool:
        """Tell whether a round's setting passes over this measurand, as one meant for others."""
        if self.measurand.categories and getattr(value, "method", None) == Reference.name:
            return "numeric" in kinds
        takers = [kind for kind in kinds if not why_not_taken(kind, key, value)]
        return bool(takers) and self.measurand.kind not in takers

    def place(self, setting: str, *key: str) -> Place:
        return self.document.place(*self.paths.get(setting, ()), *key)

    @property
    def is_logarithmic(self) -> bool:
        return bool(self.values["scale"] == "log10")

    def series(self, level: str | None, is_whole: bool) -> Series:
        """Return the series. Only if no setting is lost, check that they go together."""
        known = len(self.faults.errors)
        if self.is_logarithmic:
            with self.faults.reading(self.place("scale")):
                check_scale(self.measurand)
        converted: dict[str, Any] = {
            "assigned_value": self._assignment(self.values["assigned_value"]),
            "sigma_pt": self._sigma_rule(self.values["sigma_pt"] or SigmaForm()),
            "tolerance": self._tolerance(self.values["tolerance"]),
        }
        series = Series(self.measurand, level, Settings(**self.values | converted))
        if is_whole and len(self.faults.errors) == known:
            for setting, error in conflicts(series):
                self.faults.error(self.place(setting), error.problem, error.remedy)
        return series

    def _assignment(self, form: AssignedForm | None) -> Assignment:
        default = BARE_METHODS[CENTRES.get(self.measurand.kind, "algorithm_a")]
        if form is None:
            return default
        if form.method == Horn.name:
            return Horn(form.t_L, form.quantile)
        if form.participants:
            return Experts(tuple(dict.fromkeys(form.participants)))
        if not form.value:
            return BARE_METHODS[form.method]
        with self.faults.reading(self.place("assigned_value", "value")):
            return self._reference(form.value, form)
        return default

    def _reference(self, typed: str, form: AssignedForm) -> Assignment:
        if self.measurand.categories:
            if form.U:
                raise Unreadable("a category has no uncertainty.", "Remove U.")
            return ReferenceCategory(category_in(typed, self.measurand))
        value = value_in(typed, self.measurand.unit, self.declared)
        if self.is_logarithmic and value.magnitude <= 0:
            raise Unreadable(
                f"the reference value of {self.measurand.id} has no logarithm.",
                f"Give the count itself, in {self.measurand.unit}.",
            )
        expanded = self._quantity(spread_in, "assigned_value", "U")
        return Reference(value, expanded, form.k or DEFAULT_COVERAGE)

    def _tolerance(self, form: ToleranceForm | None) -> Tolerance | None:
        return Tolerance(self._spread("tolerance", "value"), form.percent) if form else None

    def _spread(self, setting: str, key: str) -> Quantity | None:
        """Read a spread on the series' scale."""
        return self._quantity(log_spread if self.is_logarithmic else spread_in, setting, key)

    def _sigma_rule(self, form: SigmaForm) -> SigmaRule:
        sizes: dict[str, Any] = {key: self._spread("sigma_pt", key) for key in SIGMA_QUANTITIES}
        for low, high in (("s_r", "s_R"), ("minimum", "maximum")):
            if sizes[low] is not None and sizes[high] is not None and sizes[low] > sizes[high]:
                problem = f"{low} exceeds {high}."
                self.faults.error(self.place("sigma_pt"), problem, "Were they exchanged?")
        if form.method == "horwitz" and not self.measurand.unit.may_be_mass_fraction:
            self.faults.error(
                self.place("sigma_pt"),
                f"horwitz is for mass fractions, and {self.measurand.id} is in "
                f"{self.measurand.unit}.",
                "Choose another sigma_pt for this measurand, such as {percent: …}.",
            )
        implied = (method for key, method in SIGMA_RULES_BY_KEY.items() if getattr(form, key))
        method = next(implied, form.method or "robust")
        return SigmaRule(method=method, percent=form.percent, slope=form.slope, **sizes)

    def _quantity(
        self, read: Callable[[str, Unit, frozenset[str]], Quantity], setting: str, key: str
    ) -> Quantity | None:
        if text := getattr(self.values[setting], key, None):
            with self.faults.reading(self.place(setting, key)):
                return read(text, self.measurand.unit, self.declared)
        return None
