"""Many ways in which a listing may end, after Murphy and McLennan (2006).

In each completion every claim of the pattern has a random weight, so the completions differ by the
pattern's own uncertainty as well as by chance. Random numbers are hashes of what they are for, so
that no other claim or row order moves them.
"""

import math
from dataclasses import dataclass

import numpy as np

from evicore.development.listing import Keys, Listing
from evicore.development.pattern import Movements, Pattern
from evicore.tail.sample import Bools, Completion, Floats, Ints

COMPLETIONS = 100
FADE, _MOST_FADING_YEARS = 0.7, 10
_NEIGHBOURS = 20
# Copies of one late claim differ by up to this share, or they would look like rounded amounts.
_COPY_SPREAD = 0.02
_WEIGHTS, _LATE, _STEPS = range(3)
_ODD = 0x9E3779B97F4A7C15


@dataclass
class _Claims:
    """The claims of all completions together."""

    completion: Ints
    keys: Keys
    age: Ints
    amount: Floats
    open: Bools
    limit: Floats
    year: Ints


def complete(
    listing: Listing, pattern: Pattern, share: float, fade: float, seed: int
) -> tuple[Completion, ...]:
    """The completions, from the lightest to the heaviest.

    `share` is the listing's claims per unit of exposure, over those of the pattern's listing.
    """
    streams = _mixed(np.arange(COMPLETIONS, dtype=np.uint64), seed + 1)[:, None]
    keys = _mixed(streams ^ pattern.keys, _WEIGHTS)
    weights = -np.log(_uniforms(keys)[0])
    known, late = _known(listing, streams), _late(listing, pattern, share * weights, keys)
    claims = _Claims(*map(np.append, vars(known).values(), vars(late).values()))

    scale, oldest = listing.scale, len(pattern.pools)
    for age in range(oldest + (_MOST_FADING_YEARS if fade and oldest else 0)):
        closed_pool, open_pool = pattern.pools[min(age, oldest - 1)]
        due = (claims.amount < claims.limit) & ((claims.age <= age) | (age >= oldest))
        steps = [(open_pool, np.flatnonzero(due & claims.open))]
        if age < oldest and (closed_pool.any_change or closed_pool.open_after.any()):
            steps.append((closed_pool, np.flatnonzero(due & ~claims.open)))
        for pool, rows in steps:
            if len(pool.claim) and len(rows):
                _step(claims, rows, pool, weights, scale, age, fade ** max(age + 1 - oldest, 0))

    rows = np.argsort(claims.completion, kind="stable")
    ends = np.bincount(claims.completion).cumsum()[:-1]
    columns = (np.split(x[rows], ends) for x in (claims.amount, claims.limit, claims.year))
    largest = math.ceil(math.sqrt(len(listing.keys)))

    def weight(one: Completion) -> float:
        return float(np.log1p(one.amounts[:largest].clip(0) / scale).sum())

    return tuple(sorted(map(in_order, *columns), key=weight))


def in_order(amounts: Floats, limits: Floats, years: Ints) -> Completion:
    capped = amounts >= limits
    order = (np.lexsort((capped, amounts)) if capped.any() else amounts.argsort())[::-1]
    return Completion(amounts[order], limits[order], years[order])


def _known(listing: Listing, streams: Keys) -> _Claims:
    years = listing.years
    own = listing.ages, listing.amounts[:, 0], listing.open[:, 0], listing.limits, years
    return _Claims(
        np.repeat(np.arange(len(streams)), len(years)),
        _mixed(streams ^ listing.keys, _STEPS).ravel(),
        *(np.tile(column, len(streams)) for column in own),  # type: ignore[arg-type]
    )


def _late(listing: Listing, pattern: Pattern, weights: Floats, keys: Keys) -> _Claims:
    """Copies of the claims that came late, for the years that have yet to reach their age."""
    late, exposure = pattern.late, listing.exposure
    cells = np.append(0, exposure.cumsum())
    younger = cells[np.minimum(late.age, len(exposure)) * exposure.shape[1]]
    rates = np.divide(younger, late.exposure, out=np.zeros_like(younger), where=late.exposure > 0)
    keys = _mixed(keys[:, late.claim], _LATE).ravel()
    counts = poisson((weights[:, late.claim] * rates).ravel(), _uniforms(keys)[0])
    source = np.repeat(np.arange(len(counts)), counts)
    number = np.arange(len(source)) - (counts.cumsum() - counts)[source]
    keys = _mixed(keys[source], number.astype(np.uint64) + 1)
    when, size = _uniforms(keys)
    completion, donor = np.divmod(source, max(len(late.claim), 1))
    cell = np.searchsorted(cells, when * younger[donor]) - 1
    amount, limit = late.amount[donor], late.limit[donor]
    spread = np.where(amount < limit, 1 + _COPY_SPREAD * (2 * size - 1), 1)
    return _Claims(
        completion,
        keys,
        late.age[donor],
        np.minimum(amount * spread, limit) * listing.scale,
        late.open[donor],
        limit * listing.scale,
        listing.span.years.start + cell % exposure.shape[1],
    )


def _step(
    claims: _Claims,
    rows: Ints,
    pool: Movements,
    weights: Floats,
    scale: float,
    age: int,
    power: float,
) -> None:
    """Move each claim a year on, as one donor did: chosen by weight among the nearest in amount."""
    amount, size = claims.amount[rows], len(pool.claim)
    among_ties, choice = _uniforms(_mixed(claims.keys[rows], age))
    rank = np.searchsorted(pool.before, amount / scale)
    # Reserves are heaped on round amounts, and all the donors at one amount are equally near.
    ends = np.append(np.searchsorted(pool.before, pool.before, side="right"), size)
    tied = np.append(pool.before, np.nan)[rank] == amount / scale
    rank += (tied * among_ties * (ends[rank] - rank + 1)).astype(np.int64)
    width = min(_NEIGHBOURS, size)
    first = claims.completion[rows] * size + (rank - width // 2).clip(0, size - width)
    below = np.append(0, weights[:, pool.claim].cumsum())
    low = below[first]
    target = low + choice * (below[first + width] - low)
    donor = (np.searchsorted(below, target) - 1).clip(first, first + width - 1) % size

    positive = pool.before > 0
    ratio = (pool.after.clip(0) / np.where(positive, pool.before, 1)) ** power
    moved = pool.before != pool.after
    increment = np.where(positive, 0, (pool.after - pool.before) * scale * power)
    amount = amount * np.where(positive & moved, ratio, 1)[donor] + increment[donor]
    claims.amount[rows] = np.minimum(amount, claims.limit[rows])
    claims.open[rows] = pool.open_after[donor]


def _mixed(keys: Keys, purpose: int | Keys) -> Keys:
    """New keys, unrelated to those for any other purpose. This is SplitMix64's finaliser."""
    x: Keys = keys + np.asarray(purpose, dtype=np.uint64).reshape(np.shape(purpose) or 1) * _ODD
    x ^= x >> 30
    x *= 0xBF58476D1CE4E5B9
    x ^= x >> 27
    x *= 0x94D049BB133111EB
    x ^= x >> 31
    return x


def _uniforms(keys: Keys) -> tuple[Floats, Floats]:
    """Two independent numbers in (0, 1) from each mixed key."""
    return ((keys >> 32) + 0.5) / 2**32, ((keys & 0xFFFFFFFF) + 0.5) / 2**32


def poisson(means: Floats, chances: Floats) -> Ints:
    """The Poisson quantiles at these chances."""
    counts = np.zeros(len(means), dtype=np.int64)
    log_term, below = -means, np.exp(-means)
    going, count = np.flatnonzero(below < chances), 0
    while len(going):
        count += 1
        counts[going] = count
        log_term[going] += np.log(means[going] / count)
        below[going] += np.exp(log_term[going])
        going = going[below[going] < chances[going]]
    return counts
