"""Allotting test items to IDs at random, and the papers that go with the parcels."""

import glob
import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, islice
from pathlib import Path

from ptsite.compose.parcels import Parcel, address_labels, item_labels, letter
from ptsite.errors import Faults, Place, choose_from, quoted, refusal
from ptsite.language.wording import wording_for
from ptsite.model.names import id_order
from ptsite.model.views import Participation
from ptsite.model.workflow import Allotment
from ptsite.read.dispatch import (
    DISPATCH,
    DISPATCH_COLUMNS,
    dispatch_path,
    free_items,
    read_dispatch,
)
from ptsite.read.names import loosely
from ptsite.read.studies import read_studies
from ptsite.records.log import write_logged
from ptsite.render.pdf.documents import labels_json, letter_json
from ptsite.slugs import file_names
from ptsite.workflow.round_folder import RoundFolder, ignored_by_git, typesetter, with_digests
from ptsite.workflow.table_edits import EditedTable


def dispatch(
    at: RoundFolder, output: Path, items: Path | None, replacing: tuple[str, str] | None
) -> tuple[list[Parcel], list[Parcel]]:
    """Allot the items and write the papers; return every parcel, and those of this run.

    `replacing` is an ID whose items are replaced, and the reason.
    """
    path, tasks = dispatch_path(at.folder), at.tasks()
    rows = list(read_dispatch(at.folder, at.faults).values())
    at.faults.raise_errors()
    if at.entry.plan.status == "cancelled":
        raise refusal(Place(at.folder), "is cancelled.", "Nothing is sent for a cancelled round.")
    if not tasks:
        raise refusal(
            Place(at.folder), "has no participants.", "Enrol them first, with `ptsite enrol`."
        )
    at.warn_if_issued("its items were sent long ago")
    table, live = (
        EditedTable(path, DISPATCH, DISPATCH_COLUMNS),
        [row for row in rows if not row.void],
    )
    if replacing:
        ids = [task.id for _, task in tasks if task.id and task.items]
        if replacing[0] not in ids:
            remedy = choose_from(replacing[0], ids) if ids else "Run it without --replace first."
            raise refusal(Place(path), f"has no items of {quoted(replacing[0])}.", remedy)
        table.update({"id": replacing[0], "void_because": ""}, {"void_because": replacing[1]})
        live = [row for row in live if row.participant != replacing[0]]
    new = _allotted(at, [task for _, task in tasks], live, rows, items)
    for allotment in new:
        cells = (
            allotment.participant,
            allotment.material,
            allotment.item,
            allotment.source,
            str(allotment.day),
            "",
        )
        table.append(dict(zip(DISPATCH_COLUMNS, cells, strict=True)))

    def parcels(allotments: Sequence[Allotment]) -> list[Parcel]:
        made = []
        for laboratory, task in tasks:
            needed = _needs(task)
            own = tuple(a for a in allotments if a.participant == task.id and a.material in needed)
            if own:
                made.append(
                    Parcel(
                        numbers[task.id or ""],
                        laboratory.name,
                        laboratory.address,
                        replace(task, items=own),
                    )
                )
        return sorted(made, key=lambda parcel: parcel.number)

    # Once given, a parcel's number stays.
    numbers = {
        id_: n for n, id_ in enumerate(dict.fromkeys(a.participant for a in (*rows, *new)), start=1)
    }
    whole, fresh = parcels([*live, *new]), parcels(new)
    for laboratory in dict.fromkeys(
        laboratory for laboratory, _ in tasks if not laboratory.address
    ):
        at.faults.warn(
            Place(at.project.folder / "laboratories.csv"),
            f"the lab {quoted(laboratory.lab)} has no address.",
            "Add it, and run the command again.",
        )
    labs = {task.id: laboratory.lab for laboratory, task in tasks}
    events = [
        at.actor.event(
            "replace items" if replacing and id_ == replacing[0] else "dispatch",
            participant=id_,
            lab=labs[id_],
            text=replacing[1] if replacing and id_ == replacing[0] else None,
            details={"items": ", ".join(item.item for item in parcel.participation.items)},
        )
        for parcel in fresh
        for id_ in [parcel.participation.id]
    ]
    papers = _papers(at, whole, fresh if rows else [])
    files = table.files()
    events = [with_digests(event, at.folder, files) for event in events]
    write_logged(at.folder, files | ignored_by_git(output, papers), events)
    # Remove stale letters, such as that of an ID that has left the roster.
    for letter_path in output.glob(glob.escape(f"{at.entry.plan.folder}-letter-") + "*.pdf"):
        if letter_path.name not in papers:
            letter_path.unlink()
    return whole, fresh


def _needs(task: Participation) -> dict[str, int]:
    """Count the pieces needed of each material. Parts that use one material share its pieces."""
    needs: dict[str, int] = {}
    for measurand in task.measurands:
        material = measurand.material
        needs[material] = max(needs.get(material, 0), measurand.pieces or 1)
    return needs


def _allotted(
    at: RoundFolder,
    tasks: Sequence[Participation],
    live: Sequence[Allotment],
    rows: Sequence[Allotment],
    items: Path | None,
) -> list[Allotment]:
    takers: dict[str, list[str]] = {}
    for participation in tasks:
        for material, pieces in _needs(participation).items():
            has = sum(a.participant == participation.id and a.material == material for a in live)
            takers.setdefault(material, []).extend([participation.id or ""] * (pieces - has))
    materials = _needs(Participation(at.entry.plan, 1, measurands=at.entry.plan.measurands))
    listed = list(free_items(items, materials, at.faults)) if items else []
    taken = {(row.material, _plain(row.item)) for row in rows} | set(_studied(at))
    at.faults.raise_errors()
    new: list[Allotment] = []
    for material, ids in (pair for pair in takers.items() if pair[1]):
        named = f" of {quoted(material)}" if material else ""
        source = next((row.source for row in rows if row.material == material and row.source), None)
        if source and not items:
            at.faults.error(
                Place(dispatch_path(at.folder)),
                f"the items{named} were drawn from {quoted(source)}, and more are needed.",
                "Name the list again, with --items FILE.",
            )
            continue
        names = (item for own, item in listed if own == material) if items else map(str, count(1))
        free = list(
            islice(
                (name for name in names if (material, _plain(name)) not in taken),
                None if items else len(ids),
            )
        )
        if items and len(free) < len(ids):
            at.faults.error(
                Place(items),
                f"has {len(free)} free items{named}, and {len(ids)} are needed.",
                "Add items. Those that are reserved, allotted or in a study are not free.",
            )
            continue
        drawn = random.SystemRandom().sample(free, len(ids))
        new += (
            Allotment(id_, material, item, items.name if items else "", at.actor.day)
            for id_, item in zip(ids, drawn, strict=True)
        )
    at.faults.raise_errors()
    # Parcels are numbered in this order. In that of the IDs, address labels would disclose them.
    turns = {task.id: random.SystemRandom().random() for task in tasks}
    return sorted(
        new,
        key=lambda allotment: (
            turns[allotment.participant],
            allotment.material,
            id_order(allotment.item),
        ),
    )


def _plain(item: str) -> str:
    """Normalise an item's name, so that B 01 in a study is the list's b1."""
    return re.sub("(?<![0-9])0+(?=[0-9])", "", loosely(item))


def _studied(at: RoundFolder) -> Iterator[tuple[str, str]]:
    faults = Faults(errors=at.faults.errors)
    studies = read_studies(at.file, faults)
    for series in at.file.series:
        for study in (studies.homogeneity, studies.stability):
            yield from (
                (series.measurand.material, _plain(item.name)) for item in study.get(series.key, ())
            )


def _papers(
    at: RoundFolder, parcels: Sequence[Parcel], additions: Sequence[Parcel]
) -> dict[str, bytes]:
    """Typeset the labels and the letters, and return them by file name.

    Additions also get sheets of labels of their own, so that the others need no reprinting.
    """
    plan, w = at.entry.plan, wording_for(at.entry.plan.language)
    names, papers = file_names(parcel.participation.id or "" for parcel in parcels), {}
    with typesetter(at.project, at.folder) as press:
        for prefix, own in (("", parcels), ("new-", additions)):
            if not own:
                continue
            for kind, labels in (("address", address_labels), ("item", item_labels)):
                document = labels_json(labels(own, at.provider, w), w)
                papers[f"{prefix}{kind}-labels.pdf"] = press.pdf("labels", document)
        for parcel in parcels:
            document = letter_json(letter(parcel, at.provider, w), w)
            papers[f"letter-{names[parcel.participation.id or '']}.pdf"] = press.pdf(
                "letter", document
            )
    return {f"{plan.folder}-{name}": content for name, content in papers.items()}
