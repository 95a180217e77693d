"""What amendments did to one participant's figures."""

from collections.abc import Iterator
from typing import NamedTuple

from ptsite.compose.blocks import Block, Notice
from ptsite.compose.report.moves import is_rerated, moves_table, own_moves
from ptsite.compose.report.revisions import revision_sentence
from ptsite.language.wording import Wording
from ptsite.model.issue import Move, Revision
from ptsite.model.text import joined
from ptsite.model.views import Participation, ReportView


class OwnAmendment(NamedTuple):
    revisions: tuple[Revision, ...]
    """Up to this one."""
    moves: list[Move]


def own_amendments(report: ReportView, participant: str, w: Wording) -> Iterator[OwnAmendment]:
    """The latest first. Those from before the ID was this laboratory's are another's."""
    for count in range(len(report.revisions), 1, -1):
        revision = report.revisions[count - 1]
        if moves := own_moves(revision, participant, w):
            yield OwnAmendment(report.revisions[:count], moves)
        if participant in revision.reassigned:
            return


def amendment_blocks(report: ReportView, participant: str, w: Wording) -> Iterator[Block]:
    amendments = own_amendments(report, participant, w)
    for revisions, moves in sorted(amendments, key=lambda one: not any(map(is_rerated, one.moves))):
        rerated = any(map(is_rerated, moves))
        what = w("amendment.affects_you" if rerated else "amendment.moves_you")
        text = joined(" ", [what, revision_sentence(revisions, w)])
        yield Notice(text, "questionable" if rerated else "")
        yield from filter(None, [moves_table(moves, w)])


def replacement_notice(one: Participation, w: Wording) -> Notice | None:
    if (new := one.replacement) is None:
        return None
    return Notice(w("amendment.certificate", date=w.day(new.day), reason=new.reason))
