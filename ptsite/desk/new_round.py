"""The next round's folder, from a template or from an earlier round's plan."""

import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from ptsite import filenames
from ptsite.conclude.history import series_identity
from ptsite.conclude.outcome import earlier_outcomes
from ptsite.conclude.pooled_sigma import PooledSigma, is_small, pooled_sigma
from ptsite.desk.announced_settings import restore_announced, series_holders
from ptsite.desk.workplace import Actor, with_digests
from ptsite.errors import Fault, Faults, Place, printable, quoted, refusal
from ptsite.read.codes import check_code_is_free
from ptsite.read.files import read_bytes
from ptsite.read.names import without_accents
from ptsite.read.plans.json_schema import SCHEMA_FILE, round_schema_text
from ptsite.read.plans.plan import ROUND_FILE, RoundFile, read_round_file
from ptsite.read.plans.schema import EVERY_MATERIAL
from ptsite.read.provider import read_provider
from ptsite.records.log import write_logged
from ptsite.records.plans import latest_plan
from ptsite.slugs import hyphenated, is_reserved
from ptsite.writing import locked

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
    rounds_dir: Path, code: str, actor: Actor, source: Path | None = None
) -> tuple[Path, list[Fault]]:
    """Returns the new round.yml, and what the coordinator must still put back in it."""
    code = " ".join(code.split())
    folder = rounds_dir / _folder_name(code, rounds_dir)
    with locked(rounds_dir):
        _refuse_if_taken(folder, code)
        text, dropped = _from_round(source, code) if source else (_from_template(code), [])
        files = {folder / ROUND_FILE: (_SCHEMA_LINE + text).encode()}
        if source and (filenames.found(source, "plan.md")).is_file():
            files[folder / "plan.md"] = read_bytes(filenames.found(source, "plan.md"))
        schema = {rounds_dir / SCHEMA_FILE: round_schema_text().encode()}
        write_logged(folder, schema | files, [with_digests(actor.event("new"), folder, files)])
    place = Place(folder / ROUND_FILE)
    return place.file, [Fault(place, one, _remedy(one)) for one in dropped]


def _remedy(reminder: str) -> str:
    if reminder == _NO_ISSUED_PLAN:
        return "Check the settings under evaluation."
    return "Give this round's, or it is evaluated by the setting above it, or by consensus."


def _folder_name(code: str, rounds_dir: Path) -> str:
    name = hyphenated(without_accents(code))
    if not 0 < len(name) <= _LONGEST_NAME or is_reserved(name):
        raise refusal(
            Place(rounds_dir),
            f"no folder can be named after the code {quoted(code)}.",
            'Use a short code with letters or digits, such as "ZO 2027/1".',
        )
    return name


def _refuse_if_taken(folder: Path, code: str) -> None:
    if folder.exists():
        raise refusal(Place(folder), "exists already.", "Choose another code.")
    faults = Faults()
    check_code_is_free(folder, code, faults)
    faults.raise_errors()


def _as_yaml(content: dict[str, Any]) -> str:
    return yaml.safe_dump(content, allow_unicode=True, sort_keys=False, width=sys.maxsize)


def _from_template(code: str) -> str:
    text = _TEMPLATE.read_text(encoding="utf-8").replace("{dates}", _DATES)
    return text.replace("{code}\n", _as_yaml({"code": code}))


def _from_round(source: Path, code: str) -> tuple[str, list[str]]:
    faults = Faults()
    file = read_round_file(source, read_provider(source.absolute().parent, faults), faults)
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
            # Last, so that the comment can go on from the settings.
            holder["evaluation"] = holder.pop("evaluation", None) or {}
            holder[f"{_OFFER}{index}"] = None
    for measurand in plan["measurands"]:
        for key in ("unit", "replicates") if "categories" in measurand else ():
            del measurand[key]
        dropped += _carry_over(measurand, measurand["id"])
        for index, level in enumerate(measurand.get("levels", ())):
            dropped += _carry_over(level, f"{measurand['id']}, {level['id']}")
            measurand["levels"][index] = level if len(level) > 1 else level["id"]

    reminders = "".join(f"# To do: {' '.join(one.split())}\n" for one in dropped)
    body = {key: plan.pop(key) for key in list(plan) if key in ("evaluation", "measurands")}
    text = _with_comments(_as_yaml(body), offers, list(series_holders(body)))
    return f"{reminders}{_as_yaml(plan)}\n{_DATES}\n{text}", dropped


def _sigma_offers(file: RoundFile, code: str) -> dict[int, PooledSigma]:
    """By their places, for the series that were small when the scheme last had them."""
    coming = replace(file.plan, code=code, schedule=())
    earlier = earlier_outcomes(file.folder.absolute().parent, coming, file.provider)
    latest = {series_identity(one.plan, r.series): r for one in earlier for r in one.results}
    offers = {}
    for index, series in enumerate(file.series):
        last = latest.get(series_identity(coming, series))
        is_wanted = last and is_small(last) and series.settings.rates_by_sigma
        if is_wanted and (offer := pooled_sigma(series, earlier)):
            offers[index] = offer
    return offers


def _with_comments(text: str, offers: dict[int, PooledSigma], holders: list[Any]) -> str:
    """PyYAML writes no comments, so a key has kept the place of each."""

    def comment(key: re.Match[str]) -> str:
        offer, holder = offers[int(key[2])], holders[int(key[2])]
        setting = f"evaluation: {{{offer.setting}}}"
        if "evaluation" in holder:
            setting = f"  {offer.setting}"
        instead = " in place of the one above" * ("sigma_pt" in holder.get("evaluation", ()))
        lines = (
            offer.evidence,
            f"If this material scatters alike, use this σ_pt{instead}:",
            setting,
        )
        return "\n".join(f"{key[1]}# {printable(line)}" for line in lines)

    return re.sub(rf"(?m)^( *){_OFFER}([0-9]+): null$", comment, text)


def _carry_over(holder: dict[str, Any], name: str) -> list[str]:
    """Takes out of an `evaluation` what held for the old items and IDs only, and says so."""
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
