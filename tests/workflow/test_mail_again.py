"""What makes a message go out a second time, and how its headers are folded."""

import email
import re
from email.header import decode_header, make_header

import pytest

from tests.providers import IDS, write_provider

HEADER = "participant,measurand,value,unit,method\n"


def change(desk, old, new):
    path = desk.project / "rounds/laboratories.csv"
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def sent(desk, kind):
    drafts = desk.drafts(kind)
    desk.does("mail", "r1", kind, "--mark-sent")
    return {lab: [one.addr_spec for one in draft["To"].addresses] for lab, draft in drafts.items()}


def test_a_corrected_or_added_address_gets_the_message_and_no_other(desk):
    desk.round()
    sent(desk, "dispatch")
    change(desk, "lab@alpha.example", "office@alpha.example")
    change(desk, "lab@bravo.example", "LAB@bravo.example; head@bravo.example")
    assert sent(desk, "dispatch") == {
        "alpha": ["office@alpha.example"],
        "bravo": ["head@bravo.example"],
    }
    change(desk, "; head@bravo.example", "")
    assert sent(desk, "dispatch") == {}


def test_a_lost_message_is_sent_again_on_request(desk):
    desk.round()
    sent(desk, "dispatch")
    assert list(desk.drafts("dispatch", "--again", "echo")) == ["echo"]
    assert 'Did you mean "echo"' in desk.refuses("mail", "r1", "dispatch", "--again", "ecko")


def test_a_draft_to_the_old_address_is_not_marked_as_sent(desk):
    desk.round()
    desk.drafts("dispatch")
    change(desk, "lab@alpha.example", "office@alpha.example")
    assert "alpha has no draft yet" in desk.does("mail", "r1", "dispatch", "--mark-sent").stdout
    assert list(desk.drafts("dispatch")) == ["alpha"]


def test_a_new_link_repeats_the_messages_that_have_one(desk):
    desk.round()
    assert list(sent(desk, "invitation")) == ["india"]
    sent(desk, "dispatch")
    write_provider(desk.project, generations={"echo": 2, "india": 2})
    assert list(sent(desk, "dispatch")) == ["echo"]
    desk.does("secret", "--new", "--yes")
    assert list(sent(desk, "dispatch")) == list(IDS)
    assert sent(desk, "dispatch") == sent(desk, "invitation") == {}


def test_each_change_of_what_was_read_gets_a_receipt(desk):
    desk.round()
    for row, is_news in (
        ("50,MPa,EN 196", True),
        ("50,N/mm2,EN 196", False),
        ("50,kPa,EN 196", True),
        ("50,kPa,EN 1015", True),
        ("50,MPa,EN 196 ", True),
    ):
        desk.receive(f"{HEADER}0412,fc,{row}\n", "--from", "alpha")
        assert list(sent(desk, "receipt")) == (["alpha"] if is_news else []), row


@pytest.mark.parametrize("repeats", [1, 3])
def test_a_long_czech_name_is_folded_as_rfc_2047_asks(desk, repeats):
    name = " ".join(["Zkušební laboratoř stavebních hmot, středisko Žďár"] * repeats)
    write_provider(desk.project, names={"alpha": name})
    desk.round(title=name.replace("Zkušební", "Jiná"), may_name=["alpha"], language="cs")
    desk.drafts("dispatch")
    content = (desk.project / "outbox/r1/r1-dispatch-alpha.eml").read_bytes()
    encoded = [line for line in content.partition(b"\r\n\r\n")[0].split(b"\r\n") if b"=?" in line]
    assert len(encoded) > 3 and max(map(len, encoded)) <= 76
    assert not re.search(rb"(?<!\r)\n", content)
    header = email.message_from_bytes(content)["To"]
    assert str(make_header(decode_header(header))) == f"{name} <lab@alpha.example>"
