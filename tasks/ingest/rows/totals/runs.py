"""Rows that equal the sum of a run of rows next to them, where chance cannot explain it.

Among round amounts or millions of rows many do so by chance. So each match gets a bound on how
often one as good would arise, and matches that follow each other, as a report's subtotals do, are
judged together.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Places = NDArray[np.intp]

# A listing without totals loses a row about this often, at most.
_CHANCE = 1e-4
# The bound is loose for runs that cover the whole table, as its subtotals or their total do.
_CHANCE_OF_WHOLE = 0.01
# A match is chosen for being good, and many weak ones must not add up to a proof.
_CAUTION = 5
# A match this likely does not count as a total just because it adjoins some.
_WEAK = 0.2
# Fewer rows than this that add up in the middle of a table need a stronger proof.
_SHORT = 6
_LEVELS = 4
_SAMPLE = 100_000
_TOP = 20_000
_MEMBERS = 7
_NEIGHBOURS = 60
_MOST_TRIALS = 1000


class Runs(NamedTuple):
    """Places among the amounts. `stale` rows stand where a subtotal belongs, and do not add up."""

    totals: Places
    stale: Places


def find_runs(amounts: Floats, lines: NDArray[np.uint32]) -> Runs:
    """`amounts` are in the table's order, without zeros. A skipped line may start a run."""
    amounts = amounts if amounts.sum() >= 0 else -amounts
    totals = stale = np.empty(0, np.intp)
    places: Places | None = None
    # In a long table, totals that are too few to show at its top are among its largest amounts.
    least = 0.0
    if len(amounts) > _SAMPLE and not len(find_runs(amounts[:_TOP], lines[:_TOP]).totals):
        least = float(np.quantile(amounts[:: len(amounts) // _TOP], 0.99))
    for _ in range(_LEVELS):
        has_gaps = len(lines) and lines[-1] - lines[0] >= len(lines)
        breaks = np.flatnonzero(np.diff(lines) > 1) + 1 if has_gaps else np.empty(0, np.intp)
        last = len(amounts) - 1
        under = _under_runs(amounts, breaks, least, bool(len(totals)))
        over = _under_runs(amounts[::-1], last + 1 - breaks, least, bool(len(totals)))
        found = max(under, Runs(last - over.totals, last - over.stale), key=lambda r: len(r.totals))
        if not len(found.totals):
            break
        least = 0.0
        places = np.arange(len(amounts)) if places is None else places
        totals, stale = np.r_[totals, places[found.totals]], np.r_[stale, places[found.stale]]
        amounts, lines = np.delete(amounts, found.totals), np.delete(lines, found.totals)
        places = np.delete(places, found.totals)
    return Runs(np.sort(totals), np.setdiff1d(stale, totals))


class _Chain(NamedTuple):
    """Runs that each start under the total of the last, or with it if they end the table.

    `end` and `chance` are the first run's.
    """

    log_chance: float
    last: int
    end: int
    chance: float
    tries: int
    rest: "_Chain | None"


def _under_runs(amounts: Floats, breaks: Places, least: float, has_totals: bool) -> Runs:
    starts, ends, errors = _matches(amounts, least)
    if not len(ends):
        return Runs(ends, ends)
    # The number of places where a run as well placed could have begun.
    tries = np.where(np.isin(starts, breaks), 1 + len(breaks), len(amounts))
    tries[starts == 0] = 1
    weights = _weights(amounts, starts, ends)
    chances = weights * _hits_by_step(amounts, starts, ends, errors)
    is_linked = np.isin(starts, [ends, ends + 1]) | np.isin(ends, [starts, starts - 1])
    kept = np.flatnonzero((chances < 1) & (is_linked | (tries * chances < _CHANCE_OF_WHOLE)))
    if not len(kept):
        return Runs(kept, kept)
    seen = weights[kept] * _hits_nearby(amounts, ends[kept], errors[kept])
    links = starts[kept], ends[kept], np.maximum(chances[kept], seen), tries[kept]
    runs = list(_proven(*links, len(amounts), has_totals))
    totals, stale = [end for _, end in runs], list[int]()
    if len(runs) > 1 and 2 * sum(end + 1 - start for start, end in runs) > len(amounts):
        edges = [0, *(edge for start, end in runs for edge in (start, end + 1)), len(amounts)]
        for first, stop in zip(edges[::2], edges[1::2], strict=True):
            if stop - first > 1:
                _between_runs(amounts, first, stop, totals, stale)
    return Runs(np.array(totals, np.intp), np.array(stale, np.intp))


def _rounding(total: Floats, rows: Places) -> Floats:
    """How far a total may be from the sum of amounts that were rounded for display."""
    return np.asarray(np.minimum(1e-3 * np.abs(total), 0.5 * np.sqrt(rows)))


def _matches(amounts: Floats, least: float) -> tuple[Places, Places, Floats]:
    """For each row that is the sum of two or more above it: their first, itself, and the error."""
    sums = np.zeros(len(amounts) + 1)
    np.cumsum(amounts, out=sums[1:])
    ends = np.flatnonzero(amounts[2:] > least) + 2
    ends = ends[1.001 * amounts[ends] >= amounts[ends - 1] + amounts[ends - 2]]
    totals = amounts[ends]
    wanted = sums[ends] - totals
    highest = np.maximum.accumulate(sums) if amounts.min(initial=0) < 0 else sums
    starts = np.searchsorted(highest, wanted).clip(1, ends)
    starts -= np.abs(sums[starts - 1] - wanted) < np.abs(sums[starts] - wanted)
    errors = np.abs(sums[starts] - wanted)
    is_match = (ends - starts >= 2) & (errors <= _rounding(totals, ends - starts))
    return starts[is_match], ends[is_match], errors[is_match] + 4 * np.spacing(sums[-1])


def _weights(amounts: Floats, starts: Places, ends: Places) -> Floats:
    """Times the chance that an amount equals some running sum: the chance of such a match."""
    sample = np.sort(amounts[:: 1 + len(amounts) // _SAMPLE])
    as_large = np.maximum(len(sample) - sample.searchsorted(amounts[ends]), 1) / len(sample)
    # Any of the rows could have ended the run, but only one of them ends the table.
    placed = np.where(ends == len(amounts) - 1, 2 / (ends - starts), 1)
    return np.asarray(_CAUTION * as_large * placed)


def _hits_by_step(amounts: Floats, starts: Places, ends: Places, errors: Floats) -> Floats:
    """Running sums lie a mean amount apart, on multiples of the amounts' common step."""
    totals, rows = amounts[ends], ends - starts
    members = amounts[starts + np.arange(_MEMBERS)[:, None] * rows // _MEMBERS]
    scale = 10.0 ** (13 - np.ceil(np.log10(totals)))
    step = np.gcd.reduce(np.rint(np.clip(members * scale, -1e18, 1e18)).astype(np.int64)) / scale
    # A payment, its reversal and the same payment again add up to the payment.
    is_reversal = (np.abs(members) == totals).any(axis=0)
    return np.where(is_reversal, np.inf, (step + 2 * errors) / (totals / rows))


def _hits_nearby(amounts: Floats, ends: Places, errors: Floats) -> Floats:
    """How often other runs near each match have sums that agree as closely.

    This sees what a common step does not: a tariff, or round amounts indexed year by year.
    """
    others = np.delete(amounts, ends)
    every = 1 + len(ends) // _MOST_TRIALS
    hits = []
    for number in range(0, len(ends), every):
        first = max(0, min(ends[number] - number + _NEIGHBOURS // 2, len(others)) - _NEIGHBOURS)
        near = others[first : first + _NEIGHBOURS]
        running = np.r_[0, np.cumsum(near)]
        sums = np.sort((running - running[:, None])[np.triu_indices(len(running), 1)])
        close, wide = (
            (sums.searchsorted(sums + width, "right") - np.arange(1, len(sums) + 1)).sum()
            for width in (2 * errors[number], np.abs(near).mean())
        )
        # A short table has too few sums to show that none agree.
        hits.append(2 * (close + (len(near) < _NEIGHBOURS)) / max(wide, 1))
    return np.repeat(hits, every)[: len(ends)]


def _proven(
    starts: Places, ends: Places, chances: Floats, tries: Places, rows: int, has_totals: bool
) -> Iterator[tuple[int, int]]:
    """The first row and the total of each run in a chain that chance cannot explain."""
    best: dict[int, _Chain] = {}  # by its first row
    columns = (one[::-1].tolist() for one in (starts, ends, chances, tries))
    for start, end, chance, count in zip(*columns, strict=True):
        carried = best.get(end)
        rest = carried if carried and carried.end == rows - 1 else best.get(end + 1)
        score = math.log(chance) + (rest.log_chance if rest else 0)
        if (rest or chance < _WEAK) and score < (best[start].log_chance if start in best else 0):
            best[start] = _Chain(score, rest.last if rest else end, end, chance, count, rest)
    taken = -1
    for first, chain in sorted(best.items()):
        shortness = max(1, _SHORT / (chain.end - first)) ** 3 if first else 1
        is_whole = first == 0 and chain.last >= rows - 2 and (has_totals or chain.last > chain.end)
        bar = _CHANCE_OF_WHOLE if is_whole else _CHANCE
        is_proven = math.exp(chain.log_chance) * chain.tries * shortness < bar
        if first > taken and is_proven and (is_whole or chain.chance < _WEAK):
            taken = first - 1
            link: _Chain | None = chain
            while link:
                yield taken + 1, link.end
                taken, link = link.end, link.rest


def _between_runs(
    amounts: Floats, first: int, stop: int, totals: list[int], stale: list[int]
) -> None:
    """Where most rows have a subtotal the others have one too, even a single claim."""
    while stop - first > 1:
        running, following = np.cumsum(amounts[first : stop - 1]), amounts[first + 1 : stop]
        allowed = _rounding(following, np.arange(1, stop - first))
        fitting = np.flatnonzero(np.abs(following - running) <= allowed)
        if not len(fitting):
            near = np.flatnonzero((following > 0.7 * running) & (running > 0)) + first + 1
            last = stop - 1 - (stop == len(amounts))  # a grand total may follow
            stale += near[near >= max(last, first + 3)].tolist()
            return
        totals.append(first + 1 + int(fitting[-1]))
        first = totals[-1] + 1
