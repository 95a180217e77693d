"""Each series' settings: the round's, overridden key by key by the measurand's and the level's."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ptsite.errors import Faults, Place
from ptsite.model.plan import Measurand
from ptsite.model.results import DEFAULT_COVERAGE
from ptsite.model.settings import (
    AlgorithmA,
    Assignment,
    Experts,
    Horn,
    QHampel,
    Reference,
    Settings,
    SigmaRule,
)
from ptsite.read.plans.schema import AssignedForm, EvaluationForm, SigmaForm
from ptsite.read.quantities import spread_in, value_in
from ptsite.read.yaml_file import KeyPath, YamlFile
from ptsite.units import Quantity, Unit

Layer = tuple[KeyPath, EvaluationForm | None]
"""An `evaluation` block with the path of the mapping that holds it."""


class SettingsReader:
    def __init__(
        self,
        measurand: Measurand,
        layers: Sequence[Layer],
        document: YamlFile,
        declared: frozenset[str],
        faults: Faults,
    ) -> None:
        self.measurand, self.document = measurand, document
        self.declared, self.faults = declared, faults
        self.values: dict[str, Any] = dict(EvaluationForm())
        self.paths: dict[str, KeyPath] = {}
        for path, form in layers:
            for key in form.model_fields_set if form else ():
                self.values[key], self.paths[key] = getattr(form, key), (*path, "evaluation", key)

    def place(self, setting: str, *key: str) -> Place:
        return self.document.place(*self.paths.get(setting, ()), *key)

    def settings(self) -> Settings:
        converted: dict[str, Any] = {
            "assigned_value": self._assignment(self.values["assigned_value"]),
            "sigma_pt": self._sigma_rule(self.values["sigma_pt"] or SigmaForm()),
        }
        return Settings(**self.values | converted)

    def _assignment(self, form: AssignedForm | None) -> Assignment:
        if form is None:
            return AlgorithmA()
        if form.method == QHampel.name:
            return QHampel()
        if form.method == Horn.name:
            return Horn(form.t_L)
        if form.participants:
            return Experts(tuple(dict.fromkeys(form.participants)))
        value = self._quantity(value_in, "assigned_value", "value")
        expanded = self._quantity(spread_in, "assigned_value", "U")
        if value is not None and expanded is not None:
            return Reference(value, expanded, form.k or DEFAULT_COVERAGE)
        return AlgorithmA()

    def _sigma_rule(self, form: SigmaForm) -> SigmaRule:
        value, s_R, s_r, minimum, maximum = (
            self._quantity(spread_in, "sigma_pt", key)
            for key in ("value", "s_R", "s_r", "minimum", "maximum")
        )
        pairs = {"s_r exceeds s_R": (s_r, s_R), "minimum exceeds maximum": (minimum, maximum)}
        for names, (low, high) in pairs.items():
            if low is not None and high is not None and low > high:
                self.faults.error(self.place("sigma_pt"), f"{names}.", "Were they exchanged?")
        if form.method == "horwitz" and not self.measurand.unit.may_be_mass_fraction:
            self.faults.error(
                self.place("sigma_pt"),
                f"horwitz is for mass fractions, and {self.measurand.id} is in "
                f"{self.measurand.unit}.",
                "Choose another sigma_pt for this measurand, such as {percent: …}.",
            )
        rule = SigmaRule(form.method or "robust", value, form.percent, s_R, s_r, minimum, maximum)
        if form.value:
            return replace(rule, method="value")
        if form.percent:
            return replace(rule, method="percent")
        return replace(rule, method="precision") if form.s_R else rule

    def _quantity(
        self, read: Callable[[str, Unit, frozenset[str]], Quantity], setting: str, key: str
    ) -> Quantity | None:
        if text := getattr(self.values[setting], key, None):
            with self.faults.reading(self.place(setting, key)):
                return read(text, self.measurand.unit, self.declared)
        return None
