"""From an empty folder to an amended report, in a browser alone.

With the variable PTSITE_PICTURES set, its screenshots replace those of the manual.
"""

import email
import email.policy
import io
import json
import os
import re
import socket
from pathlib import Path

import openpyxl
import pytest
from aiosmtpd.controller import Controller
from playwright.sync_api import expect

from tests.desk.driving import desk_process, do, fill, go, next_step, paste, press
from tests.providers import build, git, run_in
from tests.support import REPOSITORY, WITHOUT_LESSONS, write_files
from tests.unsealing import opened_by
from tests.workflow.sending import message

NAMES = [
    "Alderquoin Testing", "Birchlintel", "Cedarplinth", "Elmcorbel", "Larchgable", "Oakpurlin",
    "Rowansoffit", "Yewtransom",
]  # fmt: skip
EMAILS = {name: f"lab@{name.split()[0].lower()}.example" for name in NAMES}
# Simulated. Two gross errors in Rm hide each other, and Oakpurlin has transposed digits of A5.
RESULTS = {
    "Alderquoin Testing": (641, 644, 24.1, 24.5),
    "Birchlintel": (636, 639, 23.2, 23.8),
    "Cedarplinth": (648, 645, 24.9, 24.6),
    "Elmcorbel": (701, 698, 23.6, 24.1),
    "Larchgable": (694, 697, 25.3, 24.8),
    "Oakpurlin": (643, 640, 24.3, 25.4),
    "Rowansoffit": (650, 653, 22.9, 23.3),
    "Yewtransom": (638, 641, 24.0, 24.4),
}
MEASURANDS = (
    "id\tname\tunit\treplicates\tpart\tstandard\titem\n"
    "Rm\tTensile strength\tMPa\t2\t1\tEN ISO 6892-1\tB500B bars\n"
    "A5\tElongation\tper cent!\ttwo\t2\tEN ISO 6892-1\tB500B bars\n"
)


@pytest.fixture
def mailbox():
    class Handler:
        async def handle_DATA(self, server, session, envelope):
            received.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    with socket.create_server(("127.0.0.1", 0)) as free:
        port, received = free.getsockname()[1], []
    server = Controller(Handler(), hostname="127.0.0.1", port=port)
    server.start()
    yield port, received
    server.stop()


def picture(page, name):
    if folder := os.environ.get("PTSITE_PICTURES"):
        page.wait_for_load_state("networkidle")
        page.screenshot(path=Path(REPOSITORY, folder, f"desk-{name}.png"))


def reply(received, name, folder):
    """The laboratory fills in the sheet of its message, and mails that back."""
    sent = next(m for m in received if name in m["To"] and "record sheet" in m["Subject"])
    (attachment,) = sent.iter_attachments()
    book, figures = (
        openpyxl.load_workbook(io.BytesIO(attachment.get_content())),
        iter(RESULTS[name]),
    )
    for row in book.active.iter_rows():
        if {"Rm", "A5"} & {cell.value for cell in row}:
            for cell in [cell for cell in row if cell.fill.fgColor.rgb == "FFFFF8DC"][:2]:
                cell.value = next(figures)
    book.save(saved := io.BytesIO())
    path = folder / f"{name}.eml"
    path.write_bytes(
        message(EMAILS[name], (attachment.get_filename(), saved.getvalue())).as_bytes()
    )
    return path


def publish(page):
    page.get_by_role("banner").get_by_role("link", name="Publish").click()
    do(page, "Publish now", "The host has your changes", asks=True)


def set_up(page, scratch, smtp_port):
    fill(
        page,
        {
            "The provider's name": "Lodestone Proficiency Testing",
            "Postal address": "12 Compass Yard, Magnetov",
            "Email that participants write to": "office@pt.example.org",
            "The site's address": "https://pt.example.org/",
            "Your name": "Scheme coordinator",
        },
    )
    press(page, "Set it up")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the secret").click()
    download.value.save_as(scratch / "backup.txt")
    page.goto(page.url.replace("start", "settings"))
    expect(page.get_by_role("heading", level=1)).to_have_text("Back up the secret")
    page.get_by_label("Choose the backup").set_input_files(scratch / "backup.txt")
    do(page, "Check the backup", "Your backup is right")

    go(page, "Set the host")
    fill(page, {"The address to push to": str(scratch / "host.git")})
    do(page, "Save, and test the connection", "answers")
    fill(page, {"Server": "127.0.0.1", "Port": str(smtp_port)})
    do(page, "Test the mail server, and save", "answers")
    go(page, "Laboratories")
    rows = (
        f"{name}\t{n} Amber Row, Testville\t{EMAILS[name]}" for n, name in enumerate(NAMES[:6], 1)
    )
    paste(page.get_by_label("The laboratory's name"), "\n".join(rows))
    do(page, "Save", "saved")


def plan(page):
    go(page, "Home")
    fill(page, {"The round's number": "ZO 2027/1", "Title": "Tensile tests on reinforcing steel"})
    do(page, "Create the round", "was created")
    fill(page, {"Scheme": "Steel", "The test items": "Bars of one heat, dealt out at random."})
    page.get_by_role("row", name="Results due").get_by_label("Day, or first day").fill("2099-02-12")
    paste(page.get_by_label("Short code").first, MEASURANDS)
    page.get_by_text("More", exact=True).click()
    fill(page, {"The results are simulated": "yes"})
    press(page, "Save the plan")
    expect(page.locator(".desk-fault")).to_have_count(2)
    wrong = page.locator("[aria-invalid]")
    assert [field.input_value() for field in wrong.all()] == ["per cent!", "two"]
    picture(page, "plan")
    wrong.first.fill("%")
    wrong.last.fill("2")
    do(page, "Save the plan", "saved")
    do(page, "Issue the plan", "Revision 1 of the plan", asks=True)
    next_step(page, "Publish the changes")
    do(page, "Publish now", "The host has your changes", asks=True)
    next_step(page, "Invite the laboratories")
    do(page, "Send 6 messages", "6 of 6", asks=True)


def enrol_and_send(page, scratch):
    parts = ["1-2", "all", "", "1, 2", "1 to 2", "Rm; A5", "All parts", "1–2"]
    typed = ["Alderquoin Testing Ltd Brno", *NAMES[1:]]
    rows = (f'{a},{EMAILS[name]},"{own}"' for a, name, own in zip(typed, NAMES, parts, strict=True))
    study = (f"{n},Rm,{640 + n % 3},{642 - n % 2}" for n in range(1, 11))
    write_files(
        scratch,
        {
            "applications.csv": "\n".join(["name,email,parts", *rows]),
            "study.csv": "\n".join(["item,measurand,value 1,value 2", *study]),
        },
    )
    next_step(page, "Enrol the laboratories")
    page.get_by_label("Drop the table of applications").set_input_files(
        scratch / "applications.csv"
    )
    press(page, "Enrol the applicants")
    page.get_by_label("It is Alderquoin Testing").check()
    picture(page, "participants")
    do(page, "Enrol the applicants", "8 laboratories were enrolled")

    go(page, "Items")
    page.get_by_label("Drop the homogeneity study").set_input_files(scratch / "study.csv")
    do(page, "Keep the homogeneity study", "saved")
    fill(page, {"The σpt that you expect, or a percentage": "1 %"})
    press(page, "Judge by this")
    expect(page.locator("[data-table=items] .pt-satisfactory").first).to_contain_text("met")
    do(page, "Allot the items", "Parcels in all: 8")
    letters = page.get_by_role("link", name="Letters").get_attribute("href")
    assert page.request.get(page.url.partition("/rounds")[0] + letters).body()[:4] == b"%PDF"
    do(page, "Open the round", "Open")
    publish(page)
    picture(page, "home")
    next_step(page, "Send the IDs and links")
    do(page, "Send 8 messages", "8 of 8", asks=True)


def collect(page, scratch, received):
    scan = scratch / "Rowansoffit.eml"
    scan.write_bytes(message(EMAILS["Rowansoffit"], ("scan.pdf", b"%PDF-1.4 figures")).as_bytes())
    go(page, "Returns")
    files = [*(reply(received, name, scratch) for name in NAMES[:6]), scan]
    page.get_by_label("Drop messages and files").set_input_files(files)
    do(page, "Receive them", "It waits for you")
    expect(page.get_by_role("listitem").filter(has_text="Yewtransom")).to_be_visible()
    page.reload()
    picture(page, "returns")
    go(page, "Look at it")
    go(page, "Type a fair copy")
    paste(page.get_by_label("Result 1").first, "650\t653\n22,9\t23,3x")
    fill(page, {"Why a fair copy was needed": "It came as a scan."})
    press(page, "Keep these results")
    expect(page.locator("[aria-invalid]")).to_have_value("23,3x")
    page.locator("[aria-invalid]").fill("23,3")
    do(page, "Keep these results", "fair copy")
    do(page, "Close the round, and evaluate", "Being evaluated")

    go(page, "Returns")
    late = reply(received, "Yewtransom", scratch)
    page.get_by_label("Drop messages and files").set_input_files(late)
    do(page, "Receive them", "It waits for you")
    go(page, "Look at it")
    expect(page.locator("[data-table=receipt]")).to_contain_text("638; 641")
    fill(page, {"Why it is accepted": "No result had been shown."})
    do(page, "Accept it", "It was accepted")


def review(page):
    next_step(page, "Settle the doubts")
    panel = page.get_by_role("complementary")
    expect(panel).to_contain_text(re.compile("Elmcorbel.*701; 698|Larchgable.*694; 697", re.DOTALL))
    exclude, keep = panel.locator(".desk-way").all()
    expect(exclude).to_contain_text(re.compile("2 ratings would change.*It settles 2", re.DOTALL))
    expect(keep).to_contain_text("No rating would change")
    page.locator(".main-svg .trace").first.wait_for(state="attached")
    exclude.get_by_role("radio").check()
    fill(panel, {"Reason": "The machine's calibration had lapsed."})
    picture(page, "review")
    do(page, "Settle the doubt", "2 ratings changed")


def issue(page):
    next_step(page, "Write the commentary")
    fill(page, {"Your comments on the round": "The laboratories agree **closely**, but for two."})
    expect(page.locator(".desk-paper strong")).to_have_text("closely")
    picture(page, "report")
    do(page, "Save the commentary", "saved")
    fill(page, {"Laboratory": "Elmcorbel"})
    press(page, "See its page")
    expect(page.locator(".pt-verdict")).to_contain_text("Action")
    page.go_back()
    fill(page, {"Who approves": "Quality manager"})
    do(page, "Approve", "Approved by Quality manager")
    do(page, "Release the results to participants", "preliminary")
    next_step(page, "Go on to issuing")
    do(page, "Issue the report", "Revision 1 of the report", asks=True)
    next_step(page, "Publish the changes")
    do(page, "Publish now", "The host has your changes", asks=True)
    next_step(page, "Tell them of the report")
    do(page, "Make the drafts", "8 drafts are ready")
    do(page, "Mark them as sent", "8 messages are logged")


def amend(page):
    go(page, "Log")
    whose = page.get_by_label("Participant", exact=True).locator("option", has_text="Oakpurlin")
    id_ = whose.get_attribute("value")
    fill(page, {"Participant": whose.inner_text(), "What was said": "We typed 25.4 for 24.5."})
    do(page, "Add to the log", "in the log")
    fill(
        page, {"The answer": "So it is.", "Outcome": "upheld", "Who decided": "Scheme coordinator"}
    )
    press(page, "Record the answer")
    expect(page.locator(".desk-fault")).to_contain_text("cannot decide an appeal")
    fill(page, {"Who decided": "Quality manager"})
    do(page, "Record the answer", "correct it under Review")

    go(page, "Review")
    go(page, "Elongation")
    go(page, id_)
    page.get_by_label("Correct it").check()
    fill(page, {"Which of its results": "Result 2: 25.4", "The right result": "24.5"})
    expect(page.locator("[data-previewed]")).to_contain_text("only by an amendment")
    fill(page, {"Reason": "Two digits were transposed."})
    do(page, "Save the decision", "The decision is saved")
    next_step(page, "Amend the report")
    fill(page, {"Who approves": "Quality manager"})
    do(page, "Approve", "Approved")
    fill(page, {"Why it is amended": "One result was mistyped."})
    do(page, "Issue the amendment", "Revision 2 of the report", asks=True)
    publish(page)
    next_step(page, "Tell them of the amendment")
    do(page, "Send 8 messages", "8 of 8", asks=True)
    publish(page)
    expect(page.get_by_text("No round is unfinished.")).to_be_visible()


def test_from_nothing_to_an_amended_report(new_page, tmp_path, mailbox, own_git):
    page, (port, received) = new_page(viewport={"width": 1280, "height": 800}), mailbox
    (project := tmp_path / "pt").mkdir()
    git(tmp_path, "init", "--bare", "--initial-branch", "main", "host.git")
    with desk_process(project) as address:
        page.goto(address)
        assert "key" not in page.url
        set_up(page, tmp_path, port)
        plan(page)
        enrol_and_send(page, tmp_path)
        collect(page, tmp_path, received)
        review(page)
        issue(page)
        amend(page)
        page.close()

    assert git(project, "status", "--porcelain") == ""
    git(tmp_path, "clone", "host.git", "hosted")
    hosted = tmp_path / "hosted"
    assert not list(hosted.glob(".ptsite-secret*")) and not list(hosted.glob("outbox"))
    write_files(hosted, {".ptsite-secret": (tmp_path / "backup.txt").read_bytes()})
    config = (hosted / "mkdocs.yml").read_text("utf-8") + WITHOUT_LESSONS
    write_files(hosted, {"mkdocs.yml": config, "content/index.md": "# Home"})
    last = next(m for m in reversed(received) if "Oakpurlin" in m["To"]).get_body().get_content()
    opened = opened_by(build(hosted), re.search(r"#k=(\w+)", last)[1])
    (certificate,) = (text for name, text in opened.items() if "certificate" in name)
    assert "One result was mistyped." in certificate and "Quality manager" in certificate
    log = json.loads(run_in(hosted, "log", "zo-2027-1", "--json").stdout)
    decided = [event for event in log if event["what"] == "decide"]
    assert {event["by"] for event in decided} == {"Scheme coordinator"}
    assert [event["details"]["sent"] for event in decided] in (["694", "25.4"], ["701", "25.4"])
