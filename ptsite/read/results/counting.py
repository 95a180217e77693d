"""Which figures count, from all of one laboratory's returns and the rulings on them.

Nothing here depends on the order of the commands, except where that is all that dates a return.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, product

from ptsite.model.returns import CellKey, Disposition, Fate, Return

Part = int | str
"""A replicate's number, "U" or "method"."""
Parts = Mapping[CellKey, Mapping[Part, object]]
"""What a return means in each part of each of its cells."""


@dataclass
class Count:
    dispositions: dict[str, Disposition] = field(default_factory=dict)
    """By code. Those that count stand in their order."""
    sources: dict[CellKey, dict[Part, Return]] = field(default_factory=dict)
    figures: dict[CellKey, dict[Part, object]] = field(default_factory=dict)


def count(returns: Sequence[Return], parts_of: Callable[[Return], Parts | None]) -> Count:
    """`parts_of` gives None for a return that can no longer be read."""
    done, parts = Count(), dict[Return, Parts]()
    for one in sorted(returns, key=_chronological):
        fate, others = _fate_alone(one, returns)
        if fate is None and (read := parts_of(one)) is not None:
            parts[one] = read
        else:
            done.dispositions[one.code] = Disposition(one, fate or "unreadable", others)
    sequence, tangled = _in_order(parts)
    done.dispositions |= {one.of.code: one for one in tangled}
    for one in sequence:
        done.dispositions[one.code] = _enter(one, parts[one], done)
    for code, found in done.dispositions.items():
        is_settled = found.fate in ("counts", "transcribed", "dismissed")
        if not (is_settled or _is_outdated(found.of, parts.get(found.of), done)):
            done.dispositions[code] = replace(found, waits=True)
    return done


def _chronological(one: Return) -> tuple[object, ...]:
    """Among returns that do not conflict, this only decides how they are listed."""
    first = min(one.arrivals, key=lambda moment: moment.day)
    return first.day, one.saved or first.instant or first.of.time, one.code


def _fate_alone(one: Return, returns: Sequence[Return]) -> tuple[Fate | None, tuple[str, ...]]:
    # A fair copy stands for the whole of its original, and of an earlier copy.
    copies = (
        other.code
        for other in returns
        if other.original and other.original.code == (one.original or one).code
        if not one.original or (other.copying and one.code in other.copying.knew)
        if not other.is_dismissed and (other.obstacle is None or one.obstacle)
    )
    if found := tuple(sorted(copies)):
        return "transcribed", found
    return "dismissed" if one.is_dismissed else one.obstacle, ()


def _came_before(one: Return, other: Return) -> bool:
    if _keep_their_order(one, other):
        return _was_before(one, other) and not _was_before(other, one)
    if one.saved and other.saved:
        return one.saved < other.saved
    return all(a.is_before(b) for a, b in product(one.arrivals, other.arrivals))


def _keep_their_order(*pair: Return) -> bool:
    """Format 1 stored it."""
    return all(one.first.has_counted and not one.is_redated for one in pair)


def _was_before(one: Return, other: Return) -> bool:
    return one.code in other.first.follows or other.code in one.first.precedes


def _is_surely_before(one: Return, other: Return) -> bool:
    """A file that lay about before it was handed in may be older than one that came after it."""
    if not _came_before(one, other) or _may_be_backdated(one, other):
        return False
    if (one.saved and other.saved) or (one.first.has_counted and other.first.has_counted):
        return True
    return all(moment.of.came_upon(one) for moment in other.arrivals if moment.is_guess)


def _yields_to(one: Return, other: Return) -> bool:
    """Where the dates leave a doubt, an address alone comes last, and then a ruling decides."""
    if _is_surely_before(one, other) or _is_surely_before(other, one):
        return _is_surely_before(one, other)
    if _has_address_alone(one) != _has_address_alone(other):
        return _has_address_alone(other)
    overruled = {id_ for ruling in other.acceptances for id_ in ruling.overrules}
    return bool(other.acceptances) and all(ruling.id in overruled for ruling in one.acceptances)


def _has_address_alone(one: Return) -> bool:
    return one.verified == "email" and not one.first.has_counted


def _may_be_backdated(one: Return, other: Return) -> bool:
    """Whoever forges an address could also backdate the message's Date, to pass for the first."""
    both_unproven = _has_address_alone(one) and _has_address_alone(other)
    own, theirs = (any(m.of.received or m.of.is_dated for m in x.arrivals) for x in (one, other))
    return both_unproven and theirs and not own and one.first.came_upon(other)


def _conflict(one: Parts, other: Parts) -> bool:
    return any(other.get(key, own) != own for key, own in one.items())


def _in_order(parts: Mapping[Return, Parts]) -> tuple[list[Return], list[Disposition]]:
    """Return those whose place is certain, the earliest first, and what becomes of the others."""
    earlier: dict[Return, set[Return]] = {part: set() for part in parts}
    overtaken: dict[Return, list[str]] = {}
    for pair in combinations(parts, 2):
        if not _conflict(parts[pair[0]], parts[pair[1]]):
            continue
        both_ways = (pair, pair[::-1])
        if certain := [(a, b) for a, b in both_ways if _yields_to(a, b)]:
            for a, b in certain:
                earlier[b].add(a)
        elif likely := [(a, b) for a, b in both_ways if _came_before(a, b)]:
            for a, b in likely:
                overtaken.setdefault(a, []).append(b.code)
        else:
            for a, b in both_ways:
                earlier[b].add(a)
    for between, one in product(parts, parts):
        if between in earlier[one]:
            earlier[one] |= earlier[between]

    left_out = [
        Disposition(one, "unordered", tuple(o.code for o in parts if o in circle))
        if (circle := {o for o in earlier[one] - {one} if one in earlier[o]})
        else Disposition(one, "overtaken", tuple(overtaken[one]))
        for one in parts
        if one in earlier[one] or one in overtaken
    ]
    remaining, sequence = dict.fromkeys(parts), []
    for found in left_out:
        del remaining[found.of]
    while remaining:
        sequence.append(next(one for one in remaining if earlier[one].isdisjoint(remaining)))
        del remaining[sequence[-1]]
    return sequence, left_out


def _enter(one: Return, parts: Parts, done: Count) -> Disposition:
    # What a form only carried along says nothing, unless it has changed since the site was built.
    carried = {key: codes for key, codes in one.untouched.items() if key in done.sources}
    stale = [
        key
        for key, codes in carried.items()
        if parts.get(key) != done.figures[key] and not {*_holders([key], done)} <= {*codes}
    ]
    if stale and not (one.merges or one.acceptances):
        return Disposition(one, "stale", _holders(stale, done))
    silent = carried.keys() - (() if one.merges else stale)
    parts = {key: own for key, own in parts.items() if key not in silent}
    cells = dict(_cells_after(one, parts, done))
    changed = [
        key
        for key, cell in cells.items()
        if any(cell.get(part) != old for part, old in done.figures.get(key, {}).items())
    ]
    if not one.first.has_counted:
        if changed and _has_address_alone(one):
            return Disposition(one, "unproven", _holders(changed, done))
        lacking = [key for key in changed if not done.figures[key].keys() <= cells[key].keys()]
        if lacking and not one.acceptances:
            return Disposition(one, "partial", _holders(lacking, done))
    replaced = _holders([key for key in cells if key in done.sources], done)
    for key, cell in cells.items():
        before = done.sources.get(key, {})
        done.sources[key] = {part: one if part in parts[key] else before[part] for part in cell}
        done.figures[key] = cell
    return Disposition(one, "counts", replaced)


def _cells_after(
    one: Return, parts: Parts, done: Count
) -> Iterator[tuple[CellKey, dict[Part, object]]]:
    """Yield each cell that it touches, as that would be if it counted."""
    for key, own in parts.items():
        before = done.figures.get(key, {})
        if any(isinstance(part, int) for part in own):
            yield key, {**before, **own} if one.merges else dict(own)
        elif before and not one.first.has_counted and own["U"] != before.get("U"):
            # A U alone can mend a series, and can never be one.
            yield key, {**before, **own} if one.merges or one.acceptances else dict(own)


def _holders(keys: Sequence[CellKey], done: Count) -> tuple[str, ...]:
    return tuple(dict.fromkeys(one.code for key in keys for one in done.sources[key].values()))


def _is_outdated(one: Return, parts: Parts | None, done: Count) -> bool:
    """Whether later returns have all that it has. Nobody knows what an unread one has."""

    def is_covered(key: CellKey) -> bool:
        sources = done.sources.get(key, {})
        is_whole = (parts or {}).get(key, {}).keys() <= sources.keys() or any(
            other.acceptances or other.first.has_counted for other in sources.values()
        )
        later = (_is_surely_before(one, other) for other in sources.values())
        return bool(sources) and is_whole and all(later)

    keys = list(parts or one.reading.cells)
    return bool(keys) and all(map(is_covered, keys))
