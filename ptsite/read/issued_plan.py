"""A round held against the plan that was issued for it."""

from collections.abc import Iterator
from typing import Any

from ptsite.errors import Fault, Faults
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.collect import results_files
from ptsite.read.round import statements_of
from ptsite.records.facts import facts_of, plan_facts, settings_facts
from ptsite.records.plans import IssuedPlan
from ptsite.records.returns import read_returns


def announced(file: RoundFile) -> dict[str, Any]:
    """Return what the plan's document says, apart from the procedure."""
    texts = facts_of(statements_of(file), "items subcontracted traceability appeals")
    signed = {key: getattr(file.form, key) for key in ("checked_by", "approved_by")}
    names = {
        key: [sign_off.name, sign_off.date and str(sign_off.date)]
        for key, sign_off in signed.items()
        if sign_off
    }
    return plan_facts(file.plan) | texts | names


def has_results(file: RoundFile) -> bool:
    return bool(results_files(file.folder) or read_returns(file.folder, Faults()))


def check_announced(file: RoundFile, plan: IssuedPlan, faults: Faults) -> None:
    """Check a round against its issued plan. Errors are for whoever would show the scores."""
    changed, number = dict(changed_settings(file, plan)), plan.record.number
    if not has_results(file):
        then, now = plan.record.says, announced(file)
        if keys := [*(key for key in now | then if then.get(key) != now.get(key)), *changed]:
            faults.warn(
                file.document.place(keys[0]),
                f"has changed since revision {number} of the plan, in: {', '.join(keys)}.",
                f'Run `ptsite plan {file.plan.folder} --amend "the reason"`, or change it back.',
            )
        return
    explained = {departure.setting for departure in file.form.departures or ()}
    faults.errors += (
        Fault(
            file.document.place("evaluation", setting),
            f"{setting} is no longer as the plan announced it, in: {'; '.join(labels)}.",
            f"Results are in, so say why: departures: [{{setting: {setting}, reason: …}}]. "
            "The report prints that.",
        )
        for setting, labels in changed.items()
        if not explained & {setting, None}
    )


def changed_settings(file: RoundFile, plan: IssuedPlan) -> Iterator[tuple[str, list[str]]]:
    """Yield each setting that is not as announced, with the labels of those series."""
    then, now = plan.record.settings, settings_facts(file.series)
    both = [label for label in now if label in then]
    for setting in dict.fromkeys(name for label in both for name in now[label] | then[label]):
        if labels := [
            label for label in both if then[label].get(setting) != now[label].get(setting)
        ]:
            yield setting, labels
