import hashlib

from tests.providers import LABS, VALUES
from tests.unsealing import pdf_text
from tests.workflow.sending import table


def test_the_chain_of_one_participant_and_nothing_of_another(desk):
    others = {id_: x for id_, x in VALUES.items() if id_ not in ("0412", "1398b")}
    first, second = table("0412,fc,0.492,GPa"), table("0412,fc,0.0492,GPa")
    desk.round(others)
    desk.does("dispatch", "r1")
    desk.drafts("dispatch")
    desk.does("mail", "r1", "dispatch", "--mark-sent", "--by", "Clerk")
    for content in (first, second):
        desk.receive(content, "--from", "alpha", name="#emph[$x$].csv")
    desk.receive(table("1398b,fc,49.61,"), "--from", "bravo", name="bravos.csv")
    decision = {"participant": "0412", "action": "keep", "reason": "Sound", "by": "Statistician"}
    desk.round(others, status="published", decisions=[decision])
    desk.does("approve", "r1", "--by", "Head")
    desk.does("issue", "r1")
    desk.does("issue", "r1", "--certificate", "0412", "--amend", "Torn")
    for id_, text in (("0412", "Too strict"), ("1398b", "Too lax")):
        desk.does("log", "r1", text, "--kind", "appeal", "--participant", id_)

    desk.does("trail", "r1", "0412", "--pdf", "trail.pdf")
    digests = [hashlib.sha256(content.encode()).hexdigest() for content in (first, second)]
    certificate = (desk.folder / "issued/1/certificates/0412.pdf").read_bytes()
    chain = [
        LABS["alpha"], "marked as sent. (Clerk)", "#emph[$x$].csv", digests[0], "since replaced",
        digests[1], f"0.0492 GPa 49.2 returns/{digests[1][:10]}/original.csv, C2",
        "Sound. (Statistician)", "satisfactory", "(Head)", hashlib.sha256(certificate).hexdigest(),
        "Torn", "Too strict",
    ]  # fmt: skip
    for text in (
        desk.said_by("trail", "r1", "0412"),
        pdf_text((desk.project / "trail.pdf").read_bytes()),
    ):
        assert [link for link in chain if link not in text] == []
        assert [word for word in ("1398b", "ravo", "49.61", "Too lax", "#c=") if word in text] == []
    assert "has no participant" in desk.refuses("trail", "r1", "412")
    desk.refuses("trail", "r1", "0412", "--pdf", "content/trail.pdf")


def test_a_round_without_the_desk_has_a_trail_of_its_figures(desk):
    desk.round(VALUES, status="published")
    said = desk.said_by("trail", "r1", "1398b")
    assert "49.6 results.csv, C3" in said and "Returns ======= Nothing is on record." in said
