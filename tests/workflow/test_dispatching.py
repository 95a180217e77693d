"""Judging the items, and allotting them."""

import json
import re
from collections import Counter

import pypdf
import pytest

from tests.providers import LABS, VALUES, add_round
from tests.support import STRENGTH
from tests.unsealing import pdf_text

# The means 50, 51 and 52 have s = 1, and every pair differs by 1: s_s = √(1 − 0.5 / 2) = 0.866.
STUDY = {
    "homogeneity.csv": "item,measurand,value 1,value 2\n"
    "1,fc,49.5,50.5\n2,fc,50.5,51.5\n3,fc,51.5,52.5\n"
}
THREE = {"alpha": "1;2", "bravo": "2", "charlie": ""}


def judged(desk, *flags):
    (one,) = json.loads(desk.does("items", "r1", "--json", *flags).stdout)["results"]
    assert one["homogeneity"]["s_s"] == pytest.approx(0.75**0.5)
    return one["sigma_pt_source"], one["sigma_pt"], one["homogeneity"]["sufficient"]


def test_items_are_judged_by_the_sigma_that_is_at_hand(desk):
    dated = {"scheme": "Cement", "dates": {"report": "2026-01-01"}}
    desk.round(None, STUDY, **dated)
    assert judged(desk) == (None, None, None)
    assert "--sigma" in desk.does("items", "r1").stderr
    in_kPa = {"measurands": [STRENGTH | {"unit": "kPa"}], "scheme": "Cement"}
    for year, sigma in ((2024, 1000), (2025, 3000), (2027, 9000)):
        keys = {"evaluation": {"sigma_pt": {"value": sigma}}, "dates": {"report": f"{year}-01-01"}}
        add_round(desk.project, f"r{year}", VALUES, **in_kPa | keys)
    assert judged(desk) == ("round", pytest.approx(3), True)
    assert "r2025" in desk.does("items", "r1").stdout
    desk.round(None, STUDY, evaluation={"sigma_pt": {"percent": 4}}, **dated)
    assert judged(desk) == ("plan", pytest.approx(2.04), False)
    assert judged(desk, "--sigma", "fc=2900 kPa") == ("given", pytest.approx(2.9), True)
    assert judged(desk, "--sigma", "2.8") == ("given", pytest.approx(2.8), False)


@pytest.mark.parametrize("sigma", ["ft=2", "0", "-1", "2 kg", "much", "fc="])
def test_a_sigma_that_makes_no_sense_is_refused(desk, sigma):
    desk.round(None, STUDY)
    assert "Error" in desk.refuses("items", "r1", f"--sigma={sigma}")


def live(desk):
    rows = desk.table("dispatch.csv")
    return [(row["id"], row["material"], row["item"]) for row in rows if not row["void_because"]]


def paper(desk, name):
    return desk.project / f"outbox/r1/r1-{name}.pdf"


def test_each_id_gets_what_its_parts_need_once(desk):
    desk.parts(THREE)
    desk.write({f"rounds/r1/{name}": text for name, text in STUDY.items()})
    desk.does("dispatch", "r1")
    first = live(desk)
    assert Counter(row[:2] for row in first) == {
        ("0412", "prisms"): 3, ("1398b", "prisms"): 2, ("12e3", "prisms"): 3, ("12e3", "tiles"): 1,
    }  # fmt: skip
    assert sorted(int(item) for _, what, item in first if what == "prisms") == list(range(4, 12))
    assert "Allotted 0 items" in desk.does("dispatch", "r1").stdout

    desk.does("enrol", "r1", "delta", "--parts", "3")
    desk.does("dispatch", "r1", "--replace", "1398b", "--reason", "Broken")
    assert [row for row in live(desk) if row in first] == [
        row for row in first if row[0] != "1398b"
    ]
    assert sorted(item for id_, _, item in live(desk) if id_ == "1398b") == ["12", "13"]
    assert [row["void_because"] for row in desk.table("dispatch.csv")].count("Broken") == 2
    labels = pdf_text(paper(desk, "new-address-labels").read_bytes())
    assert [lab for lab, name in LABS.items() if name in labels] == ["bravo", "delta"]


def test_a_list_keeps_back_what_is_reserved_and_a_shortage_is_refused(desk):
    desk.parts({"alpha": "1", "bravo": "2"})
    rows = ["item,material,reserved", "P-9,prisms,yes", *(f"P-{n},Prisms," for n in range(4))]
    desk.write({"items.csv": "\n".join(rows)})
    command = ("dispatch", "r1", "--items", "items.csv")
    assert 'has 4 free items of "prisms", and 5 are needed' in desk.refuses(*command)
    desk.write({"items.csv": "\n".join([*rows, "P-4,prisms,"])})
    desk.does(*command)
    assert sorted(item for *_, item in live(desk)) == [f"P-{n}" for n in range(5)]
    assert "--items FILE" in desk.refuses("dispatch", "r1", "--replace", "0412", "--reason", "Lost")
    for id_, pages in zip(("0412", "1398b"), desk.behind_links("alpha", "bravo"), strict=True):
        seen = set(re.findall(r"P-\d", "".join(pages.values())))
        assert seen == {item for own, _, item in live(desk) if own == id_}


def test_neither_items_nor_parcels_follow_the_order_of_the_ids(desk):
    ids = [str(1000 + n) for n in range(14)]
    rows = (f"{id_},{lab}" for id_, lab in zip(ids, [*LABS, *LABS], strict=False))
    desk.round(files={"participants.csv": "\n".join(["id,lab", *rows])}, pieces=2)
    desk.does("dispatch", "r1")
    assert [item for *_, item in live(desk)] != list(map(str, range(1, 29)))
    order = list(dict.fromkeys(id_ for id_, *_ in live(desk)))
    assert order != ids and sorted(order) == ids
    assert "parcel 1 " in pdf_text(paper(desk, f"letter-{order[0]}").read_bytes())
    labels = pdf_text(paper(desk, "address-labels").read_bytes())
    assert re.findall(r"parcel (\d+) \w+[a-z]{4}", labels)[-14:] == list(map(str, range(1, 15)))
    assert len(pypdf.PdfReader(paper(desk, "item-labels")).pages) == 2


def test_no_label_joins_a_name_to_an_id_and_no_letter_has_a_link(desk):
    desk.parts(THREE)
    desk.does("dispatch", "r1")
    addresses, items, letter = (
        pdf_text(paper(desk, name).read_bytes())
        for name in ("address-labels", "item-labels", "letter-1398b")
    )
    assert LABS["bravo"] in addresses and "1398b" not in addresses + items
    assert not [name for name in LABS.values() if name in items]
    assert [name for name in LABS.values() if name in letter] == [LABS["bravo"]]
    assert "1398b" in letter and "Bending" in letter and "#k=" not in letter


def test_a_cancelled_part_leaves_the_dispatch_the_sheets_and_the_reminders(desk):
    cancelled = [{"action": "withdraw", "part": 3, "reason": "Too few applied."}]
    desk.parts({"alpha": "1;3", "bravo": "3", "charlie": "1"}, decisions=cancelled)
    desk.does("dispatch", "r1")
    assert {row[:2] for row in live(desk)} == {("0412", "prisms"), ("12e3", "prisms")}
    assert "2 record sheets" in desk.does("sheets", "r1").stdout
    reminders, notices = desk.texts("reminder"), desk.texts("cancellation")
    assert list(reminders) == ["alpha", "charlie"] and "Adhesion" not in reminders["alpha"]
    assert list(notices) == ["alpha", "bravo"]
    assert "Adhesion" in notices["bravo"] and "Too few applied." in notices["bravo"]


def test_a_studys_item_is_kept_back_however_it_is_spelt(desk):
    study = "measurand,item,value 1,value 2\n" + "".join(
        f"fc,0{n},50.{n},50.2\n" for n in (1, 2, 3)
    )
    desk.parts({"alpha": "1"})
    desk.write({"rounds/r1/homogeneity.csv": study})
    desk.does("dispatch", "r1")
    assert sorted(row["item"] for row in desk.table("dispatch.csv")) == ["4", "5", "6"]


def test_the_letter_of_an_id_that_has_left_goes(desk):
    desk.parts({"alpha": "1", "bravo": "1"})
    desk.does("dispatch", "r1")
    desk.does("enrol", "r1", "bravo", "--remove")
    desk.does("dispatch", "r1")
    assert [p.name for p in desk.project.glob("outbox/r1/*letter*")] == ["r1-letter-0412.pdf"]


def test_the_letter_has_the_dates_that_the_provider_named(desk):
    dates = {"Testing at 7 days": "2027-02-01", "Testing at 28 days": "2027-02-22"}
    desk.parts(THREE, dates=dates | {"registration": "2027-01-04", "results": "2027-03-01"})
    desk.does("dispatch", "r1")
    letter = " ".join(pdf_text(paper(desk, "letter-1398b").read_bytes()).split())
    assert "Testing at 7 days 1 February 2027" in letter and "28 days 22 February 2027" in letter
    assert "4 January" not in letter
