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
    """The dispositions by code. Those that count stand in their order."""
    sources: dict[CellKey, dict[Part, Return]] = field(default_factory=dict)
    figures: dict[CellKey, dict[Part, object]] = field(default_factory=dict)


def count(returns: Sequence[Return], parts_of: Callable[[Return], Parts | None]) -> Count:
    """Decide which returns and figures count. `parts_of` gives None for an unreadable return."""
    done, parts = Count(), dict[Return, Parts]()
    for return_ in sorted(returns, key=_chronological):
        fate, others = _fate_alone(return_, returns)
        if fate is None and (read := parts_of(return_)) is not None:
            parts[return_] = read
        else:
            done.dispositions[return_.code] = Disposition(return_, fate or "unreadable", others)
    sequence, tangled = _in_order(parts)
    done.dispositions |= {found.of.code: found for found in tangled}
    for return_ in sequence:
        done.dispositions[return_.code] = _enter(return_, parts[return_], done)
    for code, found in done.dispositions.items():
        is_settled = found.fate in ("counts", "transcribed", "dismissed")
        if not (is_settled or _is_outdated(found.of, parts.get(found.of), done)):
            done.dispositions[code] = replace(found, waits=True)
    return done


def _chronological(return_: Return) -> tuple[object, ...]:
    """Return a sort key by time. Among returns that do not conflict, it only orders the list."""
    first = min(return_.arrivals, key=lambda moment: moment.day)
    return first.day, return_.saved or first.instant or first.of.time, return_.code


def _fate_alone(return_: Return, returns: Sequence[Return]) -> tuple[Fate | None, tuple[str, ...]]:
    # A fair copy stands for the whole of its original, and of an earlier copy.
    copies = (
        other.code
        for other in returns
        if other.original and other.original.code == (return_.original or return_).code
        if not return_.original or (other.copying and return_.code in other.copying.knew)
        if not other.is_dismissed and (other.obstacle is None or return_.obstacle)
    )
    if found := tuple(sorted(copies)):
        return "transcribed", found
    return "dismissed" if return_.is_dismissed else return_.obstacle, ()


def _came_before(this: Return, other: Return) -> bool:
    if _keep_their_order(this, other):
        return _was_before(this, other) and not _was_before(other, this)
    if this.saved and other.saved:
        return this.saved < other.saved
    return all(a.is_before(b) for a, b in product(this.arrivals, other.arrivals))


def _keep_their_order(*pair: Return) -> bool:
    """Tell whether both returns keep the order that format 1 stored for them."""
    return all(return_.first.has_counted and not return_.is_redated for return_ in pair)


def _was_before(this: Return, other: Return) -> bool:
    return this.code in other.first.follows or other.code in this.first.precedes


def _is_surely_before(this: Return, other: Return) -> bool:
    """Tell whether this return surely came before the other.

    A file that lay about before it was handed in may be older than one that came after it.
    """
    if not _came_before(this, other) or _may_be_backdated(this, other):
        return False
    if (this.saved and other.saved) or (this.first.has_counted and other.first.has_counted):
        return True
    return all(moment.of.came_upon(this) for moment in other.arrivals if moment.is_guess)


def _yields_to(this: Return, other: Return) -> bool:
    """Tell whether this return is placed before the other, and so yields to it.

    Where the dates leave a doubt, an address alone comes last, and then a ruling decides.
    """
    if _is_surely_before(this, other) or _is_surely_before(other, this):
        return _is_surely_before(this, other)
    if _has_address_alone(this) != _has_address_alone(other):
        return _has_address_alone(other)
    overruled = {id_ for ruling in other.acceptances for id_ in ruling.overrules}
    return bool(other.acceptances) and all(ruling.id in overruled for ruling in this.acceptances)


def _has_address_alone(return_: Return) -> bool:
    return return_.verified == "email" and not return_.first.has_counted


def _may_be_backdated(this: Return, other: Return) -> bool:
    """Tell whether this return may be backdated, to pass for the first.

    Whoever forges an address could also backdate the message's Date.
    """
    both_unproven = _has_address_alone(this) and _has_address_alone(other)
    own, theirs = (any(m.of.received or m.of.is_dated for m in x.arrivals) for x in (this, other))
    return both_unproven and theirs and not own and this.first.came_upon(other)


def _conflict(parts: Parts, other: Parts) -> bool:
    return any(other.get(key, own) != own for key, own in parts.items())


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
    for between, return_ in product(parts, parts):
        if between in earlier[return_]:
            earlier[return_] |= earlier[between]

    left_out = [
        Disposition(return_, "unordered", tuple(o.code for o in parts if o in circle))
        if (circle := {o for o in earlier[return_] - {return_} if return_ in earlier[o]})
        else Disposition(return_, "overtaken", tuple(overtaken[return_]))
        for return_ in parts
        if return_ in earlier[return_] or return_ in overtaken
    ]
    remaining, sequence = dict.fromkeys(parts), []
    for found in left_out:
        del remaining[found.of]
    while remaining:
        sequence.append(next(r for r in remaining if earlier[r].isdisjoint(remaining)))
        del remaining[sequence[-1]]
    return sequence, left_out


def _enter(return_: Return, parts: Parts, done: Count) -> Disposition:
    # What a form only carried along says nothing, unless it has changed since the site was built.
    carried = {key: codes for key, codes in return_.untouched.items() if key in done.sources}
    stale = [
        key
        for key, codes in carried.items()
        if parts.get(key) != done.figures[key] and not {*_holders([key], done)} <= {*codes}
    ]
    if stale and not (return_.merges or return_.acceptances):
        return Disposition(return_, "stale", _holders(stale, done))
    silent = carried.keys() - (() if return_.merges else stale)
    parts = {key: own for key, own in parts.items() if key not in silent}
    cells = dict(_cells_after(return_, parts, done))
    changed = [
        key
        for key, cell in cells.items()
        if any(cell.get(part) != old for part, old in done.figures.get(key, {}).items())
    ]
    if not return_.first.has_counted:
        if changed and _has_address_alone(return_):
            return Disposition(return_, "unproven", _holders(changed, done))
        lacking = [key for key in changed if not done.figures[key].keys() <= cells[key].keys()]
        if lacking and not return_.acceptances:
            return Disposition(return_, "partial", _holders(lacking, done))
    replaced = _holders([key for key in cells if key in done.sources], done)
    for key, cell in cells.items():
        before = done.sources.get(key, {})
        done.sources[key] = {part: return_ if part in parts[key] else before[part] for part in cell}
        done.figures[key] = cell
    return Disposition(return_, "counts", replaced)


def _cells_after(
    return_: Return, parts: Parts, done: Count
) -> Iterator[tuple[CellKey, dict[Part, object]]]:
    """Yield each cell that it touches, as that would be if it counted."""
    for key, own in parts.items():
        before = done.figures.get(key, {})
        if any(isinstance(part, int) for part in own):
            yield key, {**before, **own} if return_.merges else dict(own)
        elif before and not return_.first.has_counted and own["U"] != before.get("U"):
            # A U alone can mend a series, and can never be one.
            yield key, {**before, **own} if return_.merges or return_.acceptances else dict(own)


def _holders(keys: Sequence[CellKey], done: Count) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys(source.code for key in keys for source in done.sources[key].values())
    )


def _is_outdated(return_: Return, parts: Parts | None, done: Count) -> bool:
    """Tell whether later returns have all that it has. Nobody knows what an unread one has."""

    def is_covered(key: CellKey) -> bool:
        sources = done.sources.get(key, {})
        is_whole = (parts or {}).get(key, {}).keys() <= sources.keys() or any(
            other.acceptances or other.first.has_counted for other in sources.values()
        )
        later = (_is_surely_before(return_, other) for other in sources.values())
        return bool(sources) and is_whole and all(later)

    keys = list(parts or return_.reading.cells)
    return bool(keys) and all(map(is_covered, keys))
