"""The next round's folder, from a template or from an earlier round's plan."""

import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from ptsite import filenames
from ptsite.conclude.history import series_identity
from ptsite.conclude.outcome import earlier_outcomes
from ptsite.conclude.pooled_sigma import PooledSigma, is_small, pooled_sigma
from ptsite.errors import Fault, Faults, InputError, Place, printable, quoted, refusal
from ptsite.model.scales import SCALES
from ptsite.model.settings import SIGMA_QUANTITIES, SIGMA_RULES_BY_KEY, Series
from ptsite.read.files import read_bytes
from ptsite.read.issued_plan import changed_settings
from ptsite.read.loader import RoundLoader
from ptsite.read.names import without_accents
from ptsite.read.plans.json_schema import SCHEMA_FILE, round_schema_text
from ptsite.read.plans.kinds import CENTRES
from ptsite.read.plans.measurand_table import read_measurands
from ptsite.read.plans.plan import ROUND_FILE, RoundFile
from ptsite.read.plans.schema import EVERY_MATERIAL, EvaluationForm
from ptsite.read.round_codes import check_code_is_free
from ptsite.records.facts import settings_facts
from ptsite.records.log import write_logged
from ptsite.records.plans import IssuedPlan, latest_plan
from ptsite.slugs import hyphenated, is_reserved
from ptsite.workflow.round_folder import Actor, with_digests
from ptsite.workflow.yaml_edits import EditedYaml
from ptsite.writing import locked

Yaml = dict[str, Any]


def series_holders(plan: Yaml) -> Iterator[Yaml]:
    """Yield the level, or else the measurand, of each series of a round.yml, in order."""
    for measurand in plan["measurands"]:
        yield from measurand.get("levels") or [measurand]


def restore_announced(plan: Yaml, file: RoundFile, issued: IssuedPlan) -> None:
    """Put the issued plan's settings back into `plan`, the content of `file`.

    Each setting goes as high up as it holds.
    """
    facts = settings_facts(file.series) | issued.record.settings
    holders = list(series_holders(plan))
    for setting, _ in changed_settings(file, issued):
        for holder in (plan, *plan["measurands"], *holders):
            (holder.get("evaluation") or {}).pop(setting, None)
        values = [_as_typed(setting, facts[series.label], series) for series in file.series]
        if _set_if_shared(plan, setting, values):
            continue
        for measurand in plan["measurands"]:
            own = [
                i for i, series in enumerate(file.series) if series.measurand.id == measurand["id"]
            ]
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
    """Return a setting as round.yml would have it, or None for the default."""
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


_TEMPLATE = Path(__file__).with_suffix(".yml")
_SCHEMA_LINE = f"# yaml-language-server: $schema=../{SCHEMA_FILE}\n"
_DATES = """\
# dates:
#   registration: 2030-01-18
#   distribution: {from: 2030-02-04, to: 2030-02-08}
#   results: 2030-03-01
#   report: 2030-03-29
"""
_OF_ONE_ROUND = {
    "dates",
    "decisions",
    "cancelled_because",
    "checked_by",
    "approved_by",
    "departures",
}
_LONGEST_NAME = 80
_OFFER = "ptsite-offer-"
_NO_ISSUED_PLAN = (
    "the earlier round departed from a plan that ptsite did not issue, so its departures were "
    "copied as settings."
)


def new_round(
    rounds_dir: Path,
    code: str,
    actor: Actor,
    source: Path | None = None,
    measurands: Path | None = None,
    keys: Mapping[str, str] = {},
) -> tuple[Path, list[Fault]]:
    """Create a round. Return its round.yml, and what the coordinator must still put back in it.

    `measurands` is a table of them, and `keys` are further keys of round.yml.
    """
    code = " ".join(code.split())
    folder = rounds_dir / _folder_name(code, rounds_dir)
    with locked(rounds_dir):
        _refuse_if_taken(folder, code)
        text, dropped = _from_round(source, code) if source else (_from_template(code), [])
        edited, faults = EditedYaml(folder / ROUND_FILE, _SCHEMA_LINE + text), Faults()
        edited.content |= keys
        if measurands:
            _take_measurands(edited, measurands, faults)
            dropped = [reminder for reminder in dropped if reminder == _NO_ISSUED_PLAN]
        files = {folder / ROUND_FILE: edited.text().encode()}
        if source and (filenames.found(source, "plan.md")).is_file():
            files[folder / "plan.md"] = read_bytes(filenames.found(source, "plan.md"))
        schema = {rounds_dir / SCHEMA_FILE: round_schema_text().encode()}
        write_logged(folder, schema | files, [with_digests(actor.event("new"), folder, files)])
    place = Place(folder / ROUND_FILE)
    reminders = (Fault(place, reminder, _remedy(reminder)) for reminder in dropped)
    return place.file, [*reminders, *faults.warnings]


def _take_measurands(edited: EditedYaml, table: Path, faults: Faults) -> None:
    """Put a table's measurands into the plan, and tell each fault at its cell."""
    rows = list(read_measurands(table, faults))
    if not (rows or faults.errors):
        faults.error(Place(table), "has no measurand.", "Give each a row under the headings.")
    edited.content["measurands"] = [keys for keys, _, _ in rows]
    # The pieces of an earlier round's materials may not fit these.
    if isinstance(edited.content.get("pieces"), dict):
        del edited.content["pieces"]
    try:
        if rows:
            RoundLoader(edited.path.parent).with_plan(edited.text()).file  # noqa: B018
    except InputError as error:
        for fault in error.faults:
            name, index, *inner = (*fault.place.key, None, None)
            if name == "measurands" and isinstance(index, int):
                _, own, line = rows[index]
                column = next((key for key in inner[::-1] if key in own.columns), "")
                fault = replace(fault, place=own.at(line, str(column)))
            faults.errors.append(fault)
    faults.raise_errors()


def _remedy(reminder: str) -> str:
    if reminder == _NO_ISSUED_PLAN:
        return "Check the settings under evaluation."
    return "Give this round's, or it is evaluated by the setting above it, or by consensus."


def _folder_name(code: str, rounds_dir: Path) -> str:
    name = hyphenated(without_accents(code))
    if not 0 < len(name) <= _LONGEST_NAME or is_reserved(name):
        raise refusal(
            Place(rounds_dir, key=("code",)),
            f"no folder can be named after the code {quoted(code)}.",
            'Use a short code with letters or digits, such as "ZO 2027/1".',
        )
    return name


def _refuse_if_taken(folder: Path, code: str) -> None:
    if folder.exists():
        raise refusal(Place(folder, key=("code",)), "exists already.", "Choose another code.")
    faults = Faults()
    check_code_is_free(folder, code, faults)
    faults.raise_errors()


def _as_yaml(content: dict[str, Any]) -> str:
    return yaml.safe_dump(content, allow_unicode=True, sort_keys=False, width=sys.maxsize)


def _from_template(code: str) -> str:
    text = _TEMPLATE.read_text(encoding="utf-8").replace("{dates}", _DATES)
    return text.replace("{code}\n", _as_yaml({"code": code}))


def _from_round(source: Path, code: str) -> tuple[str, list[str]]:
    file = RoundLoader(source).file
    plan = file.form.model_dump(exclude_unset=True, exclude=_OF_ONE_ROUND)
    plan |= {"code": code, "status": "planned"}
    dropped = []
    if issued := latest_plan(source):
        restore_announced(plan, file, issued)
    elif file.form.departures:
        dropped.append(_NO_ISSUED_PLAN)
    offers = _sigma_offers(file, code)
    if list(plan.get("pieces", ())) == [EVERY_MATERIAL]:
        plan["pieces"] = plan["pieces"][EVERY_MATERIAL]
    dropped += _carry_over(plan, "the round")
    for index, holder in enumerate(series_holders(plan)):
        if index in offers:
            # These keys go last, so that the comment can go on from the settings.
            holder["evaluation"] = holder.pop("evaluation", None) or {}
            holder[f"{_OFFER}{index}"] = None
    for measurand in plan["measurands"]:
        if "categories" in measurand:
            for key in ("unit", "replicates"):
                del measurand[key]
        dropped += _carry_over(measurand, measurand["id"])
        for index, level in enumerate(measurand.get("levels", ())):
            dropped += _carry_over(level, f"{measurand['id']}, {level['id']}")
            measurand["levels"][index] = level if len(level) > 1 else level["id"]

    reminders = "".join(f"# To do: {' '.join(reminder.split())}\n" for reminder in dropped)
    body = {key: plan.pop(key) for key in list(plan) if key in ("evaluation", "measurands")}
    text = _with_comments(_as_yaml(body), offers, list(series_holders(body)))
    return f"{reminders}{_as_yaml(plan)}\n{_DATES}\n{text}", dropped


def _sigma_offers(file: RoundFile, code: str) -> dict[int, PooledSigma]:
    """Return a pooled σ_pt, by index, for each series that was small in its last round."""
    coming = replace(file.plan, code=code, schedule=())
    earlier = earlier_outcomes(file.folder.absolute().parent, coming, file.provider)
    latest = {
        series_identity(outcome.plan, r.series): r for outcome in earlier for r in outcome.results
    }
    offers = {}
    for index, series in enumerate(file.series):
        last = latest.get(series_identity(coming, series))
        is_wanted = last and is_small(last) and series.settings.rates_by_sigma
        if is_wanted and (offer := pooled_sigma(series, earlier)):
            offers[index] = offer
    return offers


def _with_comments(text: str, offers: dict[int, PooledSigma], holders: list[Any]) -> str:
    """Replace each placeholder key by its offer as a comment, since PyYAML writes no comments."""

    def comment(key: re.Match[str]) -> str:
        offer, holder = offers[int(key[2])], holders[int(key[2])]
        setting = f"evaluation: {{{offer.setting}}}"
        if "evaluation" in holder:
            setting = f"  {offer.setting}"
        has_sigma = "sigma_pt" in holder.get("evaluation", ())
        instead = " in place of the one above" if has_sigma else ""
        lines = (
            offer.evidence,
            f"If this material scatters alike, use this σ_pt{instead}:",
            setting,
        )
        return "\n".join(f"{key[1]}# {printable(line)}" for line in lines)

    return re.sub(rf"(?m)^( *){_OFFER}([0-9]+): null$", comment, text)


def _carry_over(holder: dict[str, Any], name: str) -> list[str]:
    """Remove from an `evaluation` what held only for the old items and IDs; return reminders."""
    evaluation, dropped = holder.get("evaluation", {}), []
    method = evaluation.get("assigned_value", {}).get("method")
    if what := {"reference": "the reference value", "experts": "the list of experts"}.get(method):
        del evaluation["assigned_value"]
        dropped.append(f"{what} of {name} was not copied.")
    for key, setting in evaluation.items():
        if isinstance(setting, dict) and list(setting) == ["method"]:
            evaluation[key] = setting["method"]
    if not evaluation:
        holder.pop("evaluation", None)
    return dropped
