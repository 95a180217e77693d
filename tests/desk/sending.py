"""What laboratories send."""

import io
from email.message import EmailMessage

import openpyxl

HEADER = "participant,measurand,value,unit\n"


def table(*rows):
    return HEADER + "".join(f"{row}\n" for row in rows)


def message(sender, *attachments):
    """Each attachment is a name with its content, or another message."""
    mail = EmailMessage()
    mail["From"], mail["Subject"] = sender, "Results"
    mail.set_content("Attached.")
    for one in attachments:
        if isinstance(one, EmailMessage):
            mail.add_attachment(one)
        else:
            content = one[1].encode() if isinstance(one[1], str) else one[1]
            mail.add_attachment(content, "application", "octet-stream", filename=one[0])
    return mail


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
