"""What laboratories send."""

import hashlib
import io
import zipfile
from email.message import EmailMessage

import openpyxl

from ptsite.seal.keys import form_code
from tests.providers import link_keys
from tests.unsealing import key_of

HEADER = "participant,measurand,value,unit\n"


def code_of(content):
    data = content.encode() if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()[:10]


def table(*rows):
    return HEADER + "".join(f"{row}\n" for row in rows)


def message(sender, *attachments, **headers):
    """Each attachment is a name with its content, or another message."""
    mail = EmailMessage()
    mail["From"], mail["Subject"] = sender, "Results"
    for name, text in headers.items():
        mail[name] = text
    mail.set_content("Attached.")
    for one in attachments:
        if isinstance(one, EmailMessage):
            mail.add_attachment(one)
        else:
            content = one[1].encode() if isinstance(one[1], str) else one[1]
            mail.add_attachment(content, "application", "octet-stream", filename=one[0])
    return mail


def form_file(desk, text, saved):
    """A table of one row for 0412, with the two columns that the form adds."""
    header, row = text.splitlines()
    content = f"{header},saved at,check code\n{row},{saved},"
    return content + form_code(key_of(link_keys(desk.project)["alpha"]), "r1", "0412", content)


def filled_sheet(path, *typed):
    """These go into the yellow cells of its first row."""
    book = openpyxl.load_workbook(path)
    cells = (cell for row in book.active.iter_rows() for cell in row)
    for cell, value in zip(
        (cell for cell in cells if cell.fill.fgColor.rgb == "FFFFF8DC"), typed, strict=False
    ):
        cell.value = value
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def zipped(*members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", method) as archive:
        for name, content in members:
            archive.writestr(name, content)
    return saved.getvalue()
