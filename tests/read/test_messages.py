import io
import random
import re
import zipfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest

from ptsite.errors import InputError
from ptsite.read import limits
from ptsite.read.messages import Attachment, read_message, suffix_of, unpacked
from tests.workflow.outlook import outlook_message
from tests.workflow.sending import message, table, zipped

PATH, SENT = Path("m.eml"), ("výsledky.csv", table("0412,fc,51,"))


def attachments_of(content, path, suffix=".eml"):
    return unpacked(read_message(content, suffix, path)[1], path)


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
            names.append(read_message(bytes(content), ".eml", PATH)[0].sender or "")
            assert "".join(names).isprintable() and not {"/", "\\"} & set("".join(names[:-1]))
            read += len(names) > 1
    assert read > 500


@pytest.mark.parametrize("start", [b"\xef\xbb\xbf", b">From a@b.example Mon Feb  2\n", b"\r\n"])
def test_what_stands_before_the_headers_is_passed_over(start):
    postmark, (one,) = read_message(start + nested(0), ".eml", PATH)
    assert (postmark.sender, one.name) == ("a@b.example", SENT[0])


def test_logos_signatures_and_resource_forks_are_passed_over_and_a_photograph_is_not():
    png = b"\x89PNG" + bytes(2000)
    clutter = [("image001.png", png), ("smime.p7s", b"0\x82"), ("._r.csv", b"\0\5\x16\7")]
    inside = zipped(SENT, ("__MACOSX/._výsledky.csv", b"\0\5\x16\7"))
    mail = message("a@b.example", *clutter, ("r.zip", inside), ("image002.png", png * 100))
    mail.add_attachment(png, "image", "png", filename="banner.png", cid="<1@b.example>")
    assert [one.name for one in attachments_of(bytes(mail), PATH)] == [SENT[0], "image002.png"]


def test_a_workbook_stored_in_a_zip_does_not_make_that_a_workbook():
    openpyxl.Workbook().save(book := io.BytesIO())
    archive = zipped(("r.xlsx", book.getvalue()), method=zipfile.ZIP_STORED)
    assert [suffix_of(x) for x in (archive, book.getvalue(), book.getvalue()[:-99])] == [
        *(".zip", ".xlsx", ".xlsx")
    ]


def zips(depth):
    return zipped(("inner.zip", zips(depth - 1)) if depth else SENT)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (lambda: zips(limits.NESTING), "nested beyond"),
        (lambda: zipped(*((f"{n}.csv", "") for n in range(limits.ATTACHMENTS + 1))), "attachments"),
        (lambda: zipped(("r.csv", bytes(limits.FILE_BYTES + 1))), "size"),
    ],
)
def test_a_zip_has_the_same_limits(content, said):
    with pytest.raises(InputError, match=said):
        unpacked([Attachment("r.zip", content())], PATH)


def test_a_mangled_zip_or_outlook_message_is_read_or_refused():
    draw, read = random.Random(24), 0
    whole = outlook_message("From: a@b.example\r\n", ("r.zip", zips(1)), ("b.bin", bytes(5000)))
    assert attachments_of(whole, PATH, ".msg")[0].content.decode() == SENT[1]
    for _ in range(400):
        content = bytearray(whole)
        for _ in range(draw.randint(1, 8)):
            content[draw.randrange(len(content))] = draw.randrange(256)
        with suppress(InputError):
            read += bool(attachments_of(bytes(content), PATH, ".msg"))
    assert read > 100
