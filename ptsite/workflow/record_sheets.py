"""A round's record sheets as files, to send by email."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from ptsite.errors import Faults, InputError, Place, refusal
from ptsite.model.names import id_order
from ptsite.model.project import Project
from ptsite.model.roster import results_due
from ptsite.model.settings import asked_of
from ptsite.read.loader import RoundLoader
from ptsite.read.plans.decisions import cancelled_series
from ptsite.read.project import read_shared
from ptsite.render.tables.record_sheet import record_sheet
from ptsite.seal.keys import sheet_code
from ptsite.seal.secret_file import secret_at_hand
from ptsite.slugs import file_names
from ptsite.writing import write_files


def link_keys_at_hand(project: Project) -> dict[str, bytes]:
    """Return the link keys by lab. Without the secret there are none, and no check codes."""
    secret = secret_at_hand(project)
    return {
        lab: secret.link_key(laboratory)
        for lab, laboratory in project.laboratories.items()
        if secret
    }


def write_sheets(folder: Path, target: Path, faults: Faults) -> list[Path]:
    """Write the missing record sheets, and return all that are up to date.

    No file that exists is ever written to.
    """
    loader = RoundLoader(folder)
    file, (enrolments, errors) = loader.file, loader.roster
    faults.extend(Faults(errors, loader.warnings))
    faults.raise_errors()
    enrolled = {enrolment.id: enrolment for enrolment in enrolments or () if enrolment.id}
    if not enrolled:
        raise refusal(
            Place(folder), "has no participants.", "Enrol them first, with `ptsite enrol`."
        )
    current, missing, cancelled = [], {}, cancelled_series(file)
    keys = {}
    with suppress(InputError):
        keys = link_keys_at_hand(read_shared(folder.absolute().parent, Faults()))
    for id_, name in file_names(sorted(enrolled, key=id_order)).items():
        path = target / f"{file.plan.folder}-{name}.xlsx"
        if not (asked := asked_of(file.plan.measurands, enrolled[id_].measurands, cancelled)):
            continue
        key, due = keys.get(enrolled[id_].lab), results_due(file.plan, enrolled[id_])
        code = sheet_code(key, file.plan.folder, id_) if key else None
        sheet = partial(record_sheet, file.plan, id_, asked, file.provider, due)
        if not path.exists():
            missing[path] = sheet(code)
        # One that was made without the secret is as good.
        elif path.read_bytes() not in map(sheet, (code, None)):
            faults.warn(
                Place(path),
                "was left as it is: it has been filled in, or the plan has changed since.",
                "Move it away or delete it, and run the command again for a new one.",
            )
            continue
        current.append(path)
    write_files(missing)
    return current
