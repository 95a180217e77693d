"""Putting the settings that a plan announced back in place of the departures from them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ptsite.model.scales import SCALES
from ptsite.model.settings import SIGMA_QUANTITIES, SIGMA_RULES_BY_KEY, Series
from ptsite.read.announced import changed_settings
from ptsite.read.plans.kinds import CENTRES
from ptsite.read.plans.plan import RoundFile
from ptsite.read.plans.schema import EvaluationForm
from ptsite.records.facts import settings_facts
from ptsite.records.plans import IssuedPlan

Yaml = dict[str, Any]


def series_holders(plan: Yaml) -> Iterator[Yaml]:
    """Yield the level, or else the measurand, of each series of a round.yml, in order."""
    for measurand in plan["measurands"]:
        yield from measurand.get("levels") or [measurand]


def restore_announced(plan: Yaml, file: RoundFile, issued: IssuedPlan) -> None:
    """Change `plan`, the content of `file`. Each setting goes as high up as it holds."""
    facts = settings_facts(file.series) | issued.record.settings
    holders = list(series_holders(plan))
    for setting, _ in changed_settings(file, issued):
        for holder in (plan, *plan["measurands"], *holders):
            (holder.get("evaluation") or {}).pop(setting, None)
        values = [_as_typed(setting, facts[one.label], one) for one in file.series]
        if _set_if_shared(plan, setting, values):
            continue
        for measurand in plan["measurands"]:
            own = [i for i, one in enumerate(file.series) if one.measurand.id == measurand["id"]]
            if not _set_if_shared(measurand, setting, [values[i] for i in own]):
                for i in own:
                    _set_if_shared(holders[i], setting, [values[i]])


def _set_if_shared(holder: Yaml, setting: str, values: Sequence[Any]) -> bool:
    if any(value != values[0] for value in values):
        return False
    if values[0] is not None:
        holder["evaluation"] = (holder.get("evaluation") or {}) | {setting: values[0]}
    return True


def _as_typed(setting: str, facts: Mapping[str, Any], series: Series) -> Any:
    """Return it as round.yml would have it, or None for the default."""
    fact = facts.get(setting)
    if setting == "assigned_value":
        method, keys = fact or (None, None)
        is_default = method == CENTRES.get(series.measurand.kind, "algorithm_a")
        return None if is_default else {"method": method} | (keys or {})
    if not isinstance(fact, dict):
        return None if fact == EvaluationForm.model_fields[setting].default else fact
    # An issued plan has its quantities in base units.
    unit = SCALES[facts.get("scale", "linear")].unit(series.measurand.unit)
    base = unit.spread(1.0).to_base_units().magnitude
    typed = {
        key: float(f"{float(x) / base:.10g}") if key in SIGMA_QUANTITIES else x
        for key, x in fact.items()
        if key != "method" or x not in SIGMA_RULES_BY_KEY.values()
    }
    return None if typed == {"method": "robust"} else typed
