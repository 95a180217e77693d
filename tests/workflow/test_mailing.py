"""Who gets which message, and what is in it."""

import io
import shutil

import openpyxl
import pytest

from tests.providers import IDS, LABS, VALUES, add_round, git, link_keys, roster, write_provider
from tests.support import STRENGTH


def test_a_message_has_its_own_laboratory_and_nothing_of_another(desk):
    desk.round(dates={"results": "2031-05-06"})
    keys, drafts = link_keys(desk.project), desk.drafts("dispatch", "--mark-sent")
    assert list(drafts) == list(IDS)
    for lab, draft in drafts.items():
        text = draft.get_body().get_content()
        assert [one.addr_spec for one in draft["To"].addresses] == [f"lab@{lab}.example"]
        assert draft["X-Unsent"] == "1" and "6 May 2031" in text and f"the ID {IDS[lab]}." in text
        assert [other for other in LABS if keys[other] in text or LABS[other] in text] == [lab]
        (sheet,) = draft.iter_attachments()
        cells = openpyxl.load_workbook(io.BytesIO(sheet.get_content())).active.values
        assert {cell for row in cells for cell in row} & set(IDS.values()) == {IDS[lab]}
    assert not [key for key in keys.values() if key in (desk.folder / "log.jsonl").read_text()]


@pytest.mark.parametrize(
    "name",
    [
        "Bravomarl\nBcc: spy@x.example",
        "Bravomarl, spy@x.example",
        "Bravomarl <spy@x.example>",
        "Bravomarl =?utf-8?q?=0ABcc:_spy?= {link}",
        "Bravomarl, zkušebna " + "stavebních hmot, " * 6 + "<spy@x.example>",
        "Bravomarl, " + "testing of materials, " * 6 + "spy@x.example",
    ],
)
def test_a_name_stays_a_name(desk, name):
    write_provider(desk.project, names={"bravo": name})
    desk.round()
    draft, name = desk.drafts("reminder")["bravo"], name.replace("\n", ", ")
    (to,) = draft["To"].addresses
    # Against RFC 2047, Python's parser keeps a space where an encoded run is folded.
    assert to.display_name.replace(" ", "") == name.replace(" ", "")
    assert (to.addr_spec, draft["Bcc"]) == ("lab@bravo.example", None)
    assert name in draft.get_body().get_content()


def test_invitations_go_to_those_not_enrolled_in_the_rounds_language(desk):
    desk.round(status="planned", language="cs")
    desk.does("plan", "r1")
    ((lab, draft),) = desk.drafts("invitation").items()
    assert lab == "india" and "pozvánka" in draft["Subject"]
    assert "#k=" not in draft.get_body().get_content()
    (plan,) = draft.iter_attachments()
    assert plan.get_content() == (desk.folder / "plan/1/plan.pdf").read_bytes()


def test_invitations_go_to_the_schemes_own_laboratories_unless_it_is_new(desk):
    for name, labs in (("Mortar", ["alpha", "bravo"]), ("Steel", ["charlie"])):
        files = {"participants.csv": roster({lab: IDS[lab] for lab in labs})}
        add_round(desk.project, name, None, files, status="open", scheme=name)

    def invited(scheme, *flags):
        shutil.rmtree(desk.project / "outbox", ignore_errors=True)
        shutil.rmtree(desk.folder, ignore_errors=True)
        desk.round(files={"participants.csv": "id,lab\n"}, status="planned", scheme=scheme)
        desk.does("plan", "r1")
        return list(desk.drafts("invitation", *flags))

    assert invited("mortar") == ["alpha", "bravo"]
    assert invited("Mortar", "--to", "india") == ["india"]
    assert invited("Mortar", "--all") == invited("Cement") == list(LABS)


def test_nobody_is_invited_after_the_applications_have_closed(desk):
    desk.round(status="planned", dates={"registration": "2026-01-15", "results": "2026-03-01"})
    desk.does("plan", "r1")
    said = desk.refuses("mail", "r1", "invitation", "--date", "2026-01-16")
    assert "applications closed on 2026-01-15" in said
    assert list(desk.drafts("invitation", "--date", "2026-01-15")) == ["india"]


def test_reminders_name_what_is_owed_and_repeat_on_another_day(desk):
    desk.parts({"alpha": "1;2", "bravo": "1", "charlie": "1"}, {"0412": 50, "1398b": 51})
    texts = desk.texts("reminder", "--mark-sent", "--date", "2026-01-05")
    assert list(texts) == ["alpha", "charlie"]
    assert "Bending" in texts["alpha"] and "Compressive" not in texts["alpha"]
    assert desk.texts("reminder", "--date", "2026-01-05") == {}
    assert list(desk.texts("reminder")) == ["alpha", "charlie"]
    desk.write({"rounds/r1/results/late.csv": "participant,measurand,value\n12e3,fc,fifty"})
    assert "late.csv" in desk.refuses("mail", "r1", "reminder")


def test_a_receipt_has_the_figures_as_read_and_follows_a_change(desk):
    keys = {"measurands": [STRENGTH | {"replicates": 2}]}
    rows = "participant,measurand,value,unit\n0412,fc,49200,kPa\n0412,fc,<40,MPa\n77,fc,{},MPa\n"
    desk.round(rows.format(50.5), **keys)
    texts = desk.texts("receipt", "--mark-sent")
    assert list(texts) == ["alpha", "delta"] and "[N/mm²]: 49.2; <40" in texts["alpha"]
    desk.round(rows.format(50.6), **keys)
    assert list(desk.texts("receipt")) == ["delta"]


def test_a_report_reaches_a_held_laboratory_once_it_is_released(desk):
    files = {"participants.csv": roster(hold=["bravo"], guests=["india"])}
    desk.round(VALUES, files, status="draft")
    assert "no time to mail" in desk.refuses("mail", "r1", "report")
    desk.round(VALUES, files, status="published")
    desk.does("issue", "r1")
    assert set(desk.texts("report", "--mark-sent")) == set(LABS) - {"bravo"}
    assert "has no amendment" in desk.refuses("mail", "r1", "amendment")
    decision = {"participant": "2051", "action": "correct", "value": 50.0, "reason": "Mistyped"}
    desk.round(VALUES, files, status="published", decisions=[decision])
    desk.does("issue", "r1", "--amend", "Our slip.")
    texts = desk.texts("amendment", "--mark-sent")
    assert "bravo" not in texts and "Our slip." in texts["india"]
    assert [lab for lab, text in texts.items() if "changed your rating" in text] == [
        "golf",
        "hotel",
    ]
    desk.does("enrol", "r1", "bravo", "--release")
    assert list(desk.texts("amendment")) == ["bravo"]


def test_the_final_report_is_news_after_a_preliminary_one(desk):
    desk.round(VALUES, status="published")
    assert len(desk.texts("report", "--mark-sent")) == 8
    desk.does("issue", "r1")
    assert "certificate" in desk.texts("report")["alpha"]


def test_only_drafts_that_were_written_are_marked_as_sent(desk):
    desk.round()
    desk.drafts("dispatch")
    desk.does("enrol", "r1", "india")
    assert "india has no draft" in desk.does("mail", "r1", "dispatch", "--mark-sent").stdout
    assert list(desk.drafts("dispatch")) == ["india"]


def test_a_providers_own_text_replaces_ours(desk):
    desk.round()
    desk.write({"mail/reminder.txt": "Subject: Hurry, {id}\n\nDear {name}\n\nBy {due}.\n\n{link}"})
    draft = desk.drafts("reminder")["bravo"]
    assert draft["Subject"] == "Hurry, 1398b"
    assert draft.get_body().get_content().split()[:-1] == ["Dear", *LABS["bravo"].split()]
    desk.write({"mail/reminder.txt": "Dear\n{nmae}"})
    assert "reminder.txt, line 2" in desk.refuses("mail", "r1", "reminder")
    desk.write({"mail/reminder.txt": f"Even {LABS['bravo']} has answered."})
    assert 'name of the lab "bravo"' in desk.refuses("mail", "r1", "reminder")


def test_git_ignores_the_drafts_and_nothing_else_in_their_folder(desk):
    desk.round()
    desk.write({"post/notes.txt": "Ours"})
    git(desk.project, "init")
    desk.does("mail", "r1", "dispatch", "--output", "post")
    assert git(desk.project, "ls-files", "-o", "--exclude-standard", "post") == "post/notes.txt\n"
    assert "--output" in desk.refuses("mail", "r1", "dispatch", "--output", "content/post")


def test_new_parts_items_or_a_deadline_bring_a_new_dispatch_message(desk):
    desk.parts({"alpha": "1", "bravo": "1"})
    desk.does("dispatch", "r1")
    for change in (
        ("enrol", "r1", "alpha", "--add-parts", "2"),
        ("enrol", "r1", "alpha", "--due", "2031-05-06"),
        ("dispatch", "r1", "--replace", "0412", "--reason", "Broken"),
    ):
        desk.drafts("dispatch")
        desk.does("mail", "r1", "dispatch", "--mark-sent")
        assert desk.drafts("dispatch") == {}
        desk.does(*change)
        assert list(desk.drafts("dispatch")) == ["alpha"]


def test_an_amendments_message_covers_the_revisions_that_were_not_mailed(desk):
    def mailed(kind):
        texts = desk.texts(kind)
        desk.does("mail", "r1", kind, "--mark-sent")
        return texts

    def amend(commentary):
        desk.round(VALUES | {"2051": 50.0}, {"commentary.md": commentary}, status="published")
        desk.does("issue", "r1", "--amend", "Mended")

    desk.round(VALUES, status="published")
    desk.does("issue", "r1")
    mailed("report")
    amend("One figure was mended.")
    amend("One word was mended.")
    assert "changed your rating" in mailed("amendment")["golf"]
    assert desk.drafts("report") == {}
    amend("Another word was mended.")
    assert "None of your figures moved" in mailed("amendment")["golf"]
