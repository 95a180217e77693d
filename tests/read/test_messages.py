import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

from ptsite.errors import InputError
from ptsite.read import limits
from ptsite.read.messages import attachments_of, sender_of
from tests.desk.sending import message, table

PATH, SENT = Path("m.eml"), ("výsledky.csv", table("0412,fc,51,"))


def nested(depth):
    mail = message("a@b.example", SENT)
    for _ in range(depth):
        mail = message("a@b.example", mail)
    return bytes(mail)


def test_an_attachment_comes_out_as_it_went_in():
    (one,) = attachments_of(nested(2), PATH)
    assert (one.name, one.content.decode(), one.is_damaged) == (*SENT, False)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (lambda: nested(limits.NESTING), "nested beyond"),
        (lambda: b"Content-Type: message/rfc822\n\n" * 5000, "nested beyond"),
        (lambda: bytes(message("a@b.example", *[SENT] * (limits.ATTACHMENTS + 1))), "attachments"),
        (lambda: b"Content-Type: multipart/mixed; boundary=x\n\n" + b"--x\n\n" * 10**5, "parts"),
    ],
)
def test_the_limits(content, said):
    with pytest.raises(InputError, match=said):
        attachments_of(content(), PATH)


def test_a_message_that_was_cut_off_gives_no_sound_attachment():
    whole = bytes(message("a@b.example", ("r.csv", table(*["0412,fc,51.25,"] * 20))))
    start = whole.index(b"cGFydGlj")
    for end in range(start + 4, whole.rindex(b"\n--"), 7):
        assert [one.is_damaged for one in attachments_of(whole[:end], PATH)] == [True]


def test_a_mangled_message_is_read_or_refused():
    draw, read = random.Random(16), 0
    boundaries = {}
    original = re.sub(
        rb"={15}[0-9]+==",
        lambda m: b"part%d" % boundaries.setdefault(m[0], len(boundaries)),
        nested(1),
    )
    scraps = [b"=?x?b?", b"\xff", b"\0", b'"', b"(", b";", b"*=", b"''%", b"\n", b"\r", b"--", b"<"]
    scraps += [b"\nContent-Type: multipart/x\n", b"charset=", b"From: ", b"\n\n"]
    for _ in range(1500):
        content = bytearray(original)
        for _ in range(draw.randint(1, 6)):
            at = draw.randrange(len(content))
            content[at : at + draw.choice([0, 0, 1, 30])] = draw.choice(scraps)
        with suppress(InputError):
            names = [one.name for one in attachments_of(bytes(content), PATH)]
            names.append(sender_of(bytes(content), PATH) or "")
            assert "".join(names).isprintable() and not {"/", "\\"} & set("".join(names[:-1]))
            read += len(names) > 1
    assert read > 500
