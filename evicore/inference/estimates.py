"""Many cases at once: each method's result, pooled over completions where claims may yet move."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from evicore.errors import AnalysisError
from evicore.flags import Flag
from evicore.inference.batch import Batch, Case
from evicore.inference.engines import perturbation
from evicore.inference.methods import censored
from evicore.inference.methods.record import FITS, MethodRecord, Tail
from evicore.inference.options import Options
from evicore.tail import draws, thresholds
from evicore.tail.excesses import Excesses
from evicore.tail.sample import Bools, Completion, Floats, Ints, Sample

_BATCH_CASES, _BATCH_EXCEEDANCES = 1024, 200_000
_WEAK_NOISE_C1 = 5.0
# A threshold is low beyond this c₀, and so many times the method's own k.
_LOW_C0, _LOW_TIMES = 6, 2
NO_PROBABILITIES = np.empty(0)

Objects = NDArray[np.object_]
# So many points stand for the pooled distribution.
_POINTS = 200


class Distribution(NamedTuple):
    """What the risk measures need of one case's result."""

    method: str
    # γ's estimate, and its interval at the first level.
    summary: tuple[float, float, float]
    hill: float
    quantiles: Floats
    tail: Tail | None
    # For each completion that was pooled: its place, its case and its own result.
    completed: Sequence[tuple[int, Case, "Distribution"]]


class Estimates(NamedTuple):
    """A row for each case. Where `failure` says why there is no result, the figures are NaN."""

    method: Objects
    gamma: Floats
    # A column for each level.
    lower: Floats
    upper: Floats
    hill: Floats
    n_censored: Ints
    p_two_sided: Floats
    p_less: Floats
    engine: Objects
    # 0 where nothing was simulated.
    draws: Ints
    # A column for each of `FITS`.
    fits: Floats
    flags: Objects
    failure: Objects
    # At the probabilities that `estimate` was asked for.
    quantiles: Floats
    tail: Objects
    completed: Objects

    def distribution(self, i: int) -> Distribution:
        summary = self.gamma.item(i), self.lower.item(i, 0), self.upper.item(i, 0)
        rest = self.hill.item(i), self.quantiles[i], self.tail[i], self.completed[i] or ()
        return Distribution(self.method[i], summary, *rest)

    def take(self, rows: Ints | Bools) -> "Estimates":
        return Estimates._make(column[rows] for column in self)

    def put(self, rows: Sequence[int], found: "Estimates") -> None:
        for own, given in zip(self, found, strict=True):
            own[rows] = given

    @property
    def solved(self) -> Bools:
        return ~self.failure.astype(np.bool_)


def estimate(
    cases: Sequence[Case],
    options: Options,
    probabilities: Floats = NO_PROBABILITIES,
    *,
    with_fits: bool = True,
) -> Estimates:
    """The method's result for each case. None depends on the others, to the last bit."""
    found = _estimates_of(cases, options, probabilities, with_fits)
    uncertain = [i for i, case in enumerate(cases) if case.sample.completions]
    most = options.record.completions
    each = {i: completed_cases(cases[i], most) for i in uncertain if not found.failure[i]}
    if flat := [case for own in each.values() for case in own.values()]:
        results, end = _estimates_of(flat, options, draws.PROBABILITIES, False), 0
        solved = results.solved
        for i, own in each.items():
            start, end = end, end + len(own)
            if len(rows := start + solved[start:end].nonzero()[0]):
                _pool(found, i, results.take(rows), options, probabilities)
            listed = enumerate(own.items(), start)
            found.completed[i] = [(*it, results.distribution(j)) for j, it in listed if solved[j]]
    return found


def _wanted(options: Options, probabilities: Floats) -> Floats:
    """The median, each level's lower end, each one's upper end, and then `probabilities`."""
    ends = [(1 + side * level) / 2 for side in (-1, 1) for level in options.levels]
    return np.concatenate([[0.5, *ends], probabilities])


def _pool(
    found: Estimates, i: int, each: Estimates, options: Options, probabilities: Floats
) -> None:
    """γ's distribution is the mean of those of the completions. The fits stay the middle one's."""
    quantiles = pooled_quantiles(each.quantiles, _wanted(options, probabilities))
    hill, above, count = each.hill.mean(), each.p_less.mean(), len(options.levels)
    gamma = hill if found.gamma[i] == found.hill[i] else quantiles[0]
    found.gamma[i], found.hill[i] = gamma, hill
    found.lower[i] = np.minimum(quantiles[1 : 1 + count], gamma)
    found.upper[i] = np.maximum(quantiles[1 + count : 1 + 2 * count], gamma)
    found.p_two_sided[i], found.p_less[i] = min(2 * min(above, 1 - above), 1), above
    found.quantiles[i] = quantiles[1 + 2 * count :]


def _estimates_of(
    cases: Sequence[Case],
    options: Options,
    probabilities: Floats,
    with_fits: bool,
) -> Estimates:
    if not cases:
        return _none(len(options.levels), len(probabilities))
    if len(cases) > 1:  # having freed this, glibc keeps the pages of smaller arrays: a sixth faster
        np.empty(30_000_000, np.uint8)
    wanted = _wanted(options, probabilities)
    capped = np.array([case.sample.n_censored(case.k) for case in cases])
    parts, order = [], list[int]()
    stand_in = (capped > 0) & (record_for(1, options) is censored.RECORD)
    for record, rows in ((options.record, ~stand_in), (censored.RECORD, stand_in)):
        for places in _batches(rows.nonzero()[0].tolist(), cases):
            own = [cases[i] for i in places]
            excesses = Excesses.from_samples([c.sample for c in own], [c.k for c in own])
            batch = Batch(own, options, wanted, excesses, capped[places], with_fits)
            parts.append(_estimates(batch, record))
            order += places
    if len(parts) == 1:
        return parts[0]
    return Estimates._make(map(np.concatenate, zip(*parts, strict=True))).take(np.argsort(order))


def _none(levels: int, probabilities: int) -> Estimates:
    widths = {"lower": levels, "upper": levels, "fits": len(FITS), "quantiles": probabilities}
    kinds = dict.fromkeys(("method", "engine", "flags", "failure"), "O")
    kinds |= dict.fromkeys(("n_censored", "draws"), "i8")
    return Estimates._make(
        np.empty((0, widths[name]) if name in widths else 0, kinds.get(name, "f8"))
        for name in Estimates._fields
    )


def record_for(capped: int, options: Options) -> MethodRecord:
    """The method that is used: the one asked for, unless capped claims rule it out."""
    return censored.RECORD if capped and not options.record.k_rule.free_scale else options.record


def seconds(options: Options, k: int) -> float:
    """Roughly how long one case takes."""
    record = options.record
    asked = options.engine == "monte_carlo" or k < perturbation.MIN_K
    total = record.seconds + 1e-7 * k
    if "monte_carlo" in (record.engines if asked else record.engines[:1]):
        total += 2e-4 + options.draws * k * record.seconds_a_draw(options.fit)
    return total


def _batches(places: list[int], cases: Sequence[Case]) -> Iterator[list[int]]:
    start = load = 0
    for end, place in enumerate(places, 1):
        load += cases[place].k
        if end - start == _BATCH_CASES or load >= _BATCH_EXCEEDANCES or end == len(places):
            yield places[start:end]
            start, load = end, 0


def _estimates(batch: Batch, record: MethodRecord) -> Estimates:
    options, found, k = batch.options, record.solve(batch), batch.excesses.k
    quantiles, below, above = found.confidence
    hill, median = batch.excesses.hill * (k / (k - batch.capped)), quantiles[:, 0]
    failed, levels = np.isnan(median), len(options.levels)
    gamma = median.copy() if record.corrects_bias else np.where(failed, median, hill)
    lower, upper = quantiles[:, 1 : 1 + levels], quantiles[:, 1 + levels : 1 + 2 * levels]
    asked = quantiles[:, 1 + 2 * levels :]
    method, engine, failure, tail, completed = np.empty((5, len(k)), np.object_)
    method[:], engine[:], failure[failed] = record.name, record.engines[0], found.failure
    count = np.zeros(len(k), np.int64)
    simulated = slice(None) if record.engines[0] == "monte_carlo" else found.simulated
    if simulated is not None:
        engine[simulated], count[simulated] = "monte_carlo", options.enough_draws
    if found.tails:
        tail = np.fromiter(found.tails, np.object_)
    fits = np.full((len(k), len(FITS)), np.nan)
    for name, values in found.fits.items():
        fits[:, FITS.index(name)] = values
    deepest = [_deepest(c.sample.n, c.sample.positive, record.k_rule.k) for c in batch.cases]
    narrow = record.undercovers or (record.perturbs and options.c1 > _WEAK_NOISE_C1)
    return Estimates(
        method,
        gamma,
        # At very low levels Hill's estimate can fall outside the pivot's central part.
        np.minimum(lower, gamma[:, None]),
        np.maximum(upper, gamma[:, None]),
        hill,
        batch.capped,
        np.minimum(2 * np.minimum(below, above), 1),
        above,
        engine,
        count,
        fits,
        _named({**found.flags, "low_threshold": k > deepest, "undercovers": narrow}),
        failure,
        asked,
        tail,
        completed,
    )


def _named(flags: Mapping[Flag, Bools | bool]) -> Objects:
    """For each case, a tuple of the flags that it raises."""
    rows = np.column_stack(np.broadcast_arrays(*flags.values())).tolist()
    return np.fromiter((tuple(compress(flags, row)) for row in rows), np.object_)


@lru_cache(maxsize=4096)
def _deepest(n: int, positive: int, own_k: Callable[[Sample], int]) -> int:
    """The largest k that is not low."""
    sample = Sample.of_counts(n, positive, positive)
    by_rule = max(
        thresholds.paper_k(thresholds.counted(sample), _LOW_C0), _LOW_TIMES * own_k(sample)
    )
    return min(by_rule, positive // 2)


def completed_cases(case: Case, most: int | None) -> dict[int, Case]:
    """A case for each completion that can be fitted, or `most` evenly spread, by its place."""
    step = max(len(case.sample.completions) // most, 1) if most else 1
    each = list(enumerate(case.sample.completions))[step // 2 :: step]
    return {place: found for place, one in each if (found := _completed(case, one))}


def _completed(case: Case, completion: Completion) -> Case | None:
    """The completion above the same threshold, so its k differs. None if that k cannot be used."""
    middle, amounts = case.sample, completion.amounts
    threshold = middle.amounts.item(case.k)
    tied = int(np.count_nonzero(middle.amounts[: case.k] == threshold))
    ascending = amounts[::-1]
    above, reaching = (
        len(amounts) - ascending.searchsorted(threshold, s) for s in ("right", "left")
    )
    k = int(min(above + tied, reaching))
    with suppress(AnalysisError, IndexError):
        amounts = amounts.copy()
        amounts[k] = threshold
        positive = int(np.count_nonzero(amounts > 0))
        sample = Sample(
            amounts, completion.censored, len(amounts), positive, positive, middle.prior
        )
        thresholds.check_k(sample, k)
        return case._replace(sample=sample, k=k)
    return None


def pooled_quantiles(tables: Floats, probabilities: Floats) -> Floats:
    """Of an even mixture, from a row of each part's quantiles at `draws.PROBABILITIES`."""
    ordered = np.sort(tables, axis=None)
    points = ordered[np.linspace(0, len(ordered) - 1, _POINTS).astype(int)]
    cdf = special.ndtr([np.interp(points, row, draws.SCORES) for row in tables]).mean(axis=0)
    quantiles: Floats = np.interp(special.ndtri(probabilities), special.ndtri(cdf), points)
    return quantiles
