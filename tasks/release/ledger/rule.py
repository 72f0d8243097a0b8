"""The rule: the most that any one claim may have cost. It reads configs, and never a claim.

- A book is the data sets that share a name or a source, or that were joined. Books share no claim.
- A draw is what one run releases of a book. While it lasts, a claim is in one series of a data set
  and passes at most one of several filters that share no row. Those cost one ε together.
- From one draw to the next a claim may change in every way but its date of loss. So draws add up,
  unless their date windows keep them apart.

Its argument is in docs/ledger.md.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from datetime import date
from itertools import product
from typing import NamedTuple, TypeVar

from tasks.release.ledger.definition import Definition, Origin

T = TypeVar("T", bound=Hashable)


class Draw(NamedTuple):
    """Earlier versions could use a run's id again after a restore. `repeat` tells those apart."""

    run_id: int
    day: date
    repeat: int = 1


class Charge(NamedTuple):
    """What one draw released of one data set. `epsilon` counts each of its amount columns."""

    draw: Draw
    definition: Definition
    epsilon: float


def connected(start: T, pairs: Iterable[tuple[T, T]]) -> set[T]:
    """Everything that a chain of pairs leads to from `start`, in either direction."""
    neighbours = defaultdict(set)
    for one, other in pairs:
        neighbours[one].add(other)
        neighbours[other].add(one)
    found, edge = {start}, {start}
    while edge := {other for one in edge for other in neighbours[one]} - found:
        found |= edge
    return found


def book_of(
    ours: Origin, known: Iterable[Origin], joined: Iterable[tuple[Origin, Origin]]
) -> set[Origin]:
    pairs = list(joined)
    origins = {ours, *known, *(origin for pair in pairs for origin in pair)}
    by_name = {origin.name: origin for origin in origins}
    by_source = {origin.source: origin for origin in origins}
    pairs += [(origin, by_name[origin.name]) for origin in origins]
    pairs += [(origin, by_source[origin.source]) for origin in origins if origin.source]
    return connected(ours, pairs)


def most_spent(book: Iterable[Charge], definition: Definition) -> float:
    """The most that the charges of its book may have cost a claim of this data set."""
    charges = [charge for charge in book if not charge.definition.is_apart_in_time(definition)]
    # A total only rises where a window opens, so those days are the ones to try.
    openings = defaultdict(set)
    for window in filter(None, [definition.window, *(c.definition.window for c in charges)]):
        openings[window.calendar].add(window.first)
    if ours := definition.window:
        openings[ours.calendar] = {max(day, ours.first) for day in openings[ours.calendar]}
    return max(
        _cost_on(dict(zip(openings, days, strict=True)), charges)
        for days in product(*openings.values())
    )


def _cost_on(days: dict[Hashable, date], charges: Iterable[Charge]) -> float:
    """Of a claim that has these dates, one for each way of dating it."""
    draws = defaultdict(list)
    for charge in charges:
        window = charge.definition.window
        if window is None or window.first <= days[window.calendar] <= window.last:
            draws[charge.draw].append(charge)
    # Rounded, so that thirty draws at 0.1 fit a budget of 3.
    return round(sum(map(_cost_of_draw, draws.values()), 0.0), 12)


def _cost_of_draw(charges: Sequence[Charge]) -> float:
    """The charges are sorted into sets that share no row. A claim pays for one of each set."""
    sets: list[list[Charge]] = []
    for charge in charges:
        for found in sets:
            if all(charge.definition.shares_no_row(other.definition) for other in found):
                found.append(charge)
                break
        else:
            sets.append([charge])
    return sum(max(charge.epsilon for charge in found) for found in sets)
