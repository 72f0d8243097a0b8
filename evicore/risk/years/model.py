"""A series' one model of its yearly counts, which all its prices share."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError
from evicore.risk.flags import TIME_FLAGS, PriceFlag
from evicore.risk.years import notes
from evicore.risk.years.changes import changes, exceedances, size_drifts
from evicore.risk.years.counts import CountLaw, Trend, posterior
from evicore.risk.years.covered import Dates
from evicore.risk.years.history import UNDATED, History, Span
from evicore.tail.sample import Bools, Floats, Ints, Sample

# The years that it takes to show a trend, and that years vary. Dates seldom reach their very ends.
TREND_YEARS, _VARYING_YEARS, _SLACK = 5, 2, 0.5
# Dates that differ from the stated time by a year and by this share cannot say what its years held.
_ASTRAY = 0.2
_BLOCK = 64


class Timed(NamedTuple):
    """A series, how many of its claims are large (or 0), and its time: by default the history's."""

    sample: Sample
    k: int
    history: History | None
    years: float | None


@dataclass(frozen=True, slots=True, eq=False)
class NextYear:
    """What a figure per year needs. Element 0 of each array is central, and the rest are draws."""

    # How many years like the next one the claims amount to. The draws' mean rate is the central.
    years: Floats
    # The same for the years that are not left out: it divides their cost, for the burning cost.
    burn_years: float
    # The variance of the year factor, v². None where counts are Poisson. The central one also
    # holds the doubt that varying years and the trend leave about next year's level.
    variance: Floats | None = None
    # With the trend folded into each year's exposure.
    history: History | None = None
    left_out: tuple[int, ...] = ()
    trend: float = 0.0
    # Of what the trend leaves unexplained; of the large claims as they are; of them or all claims.
    flags: tuple[PriceFlag, ...] = ()
    flags_per_claim: tuple[PriceFlag, ...] = ()
    flags_of_all: tuple[PriceFlag, ...] = ()
    notes: tuple[str, ...] = ()
    notes_per_claim: tuple[str, ...] = ()
    # The central `years` under `trend: fit`, if the years are flagged.
    fitted_years: float | None = None
    # Why there are no figures per year.
    problem: AnalysisError | None = None

    @property
    def kept(self) -> Bools:
        """For each year of the history, whether the level rests on it."""
        assert self.history
        return np.array([year not in self.left_out for year in self.history.span.years])

    @property
    def sizes(self) -> Floats:
        """Each of those years' claim rate, over next year's."""
        assert self.history
        earned = self.history.span.earned
        return earned * (self.burn_years / float(earned[self.kept].sum()))


class _Series(NamedTuple):
    sample: Sample
    large: int
    history: History
    years: float
    # The places of its exposed years, and in those the number of large claims and of all.
    exposed: Ints
    counts: Ints


def next_years(batch: Sequence[Timed], law: CountLaw, trend: Trend, size: int) -> list[NextYear]:
    """With `size` draws, of what comes on top of the error of a Poisson count."""
    found: dict[int, NextYear] = {}
    alike: defaultdict[int, dict[int, _Series]] = defaultdict(dict)
    for place, (sample, k, history, stated) in enumerate(batch):
        years = stated or (history.span.length if history else math.nan)
        if history and (large := exceedances(sample, k)):
            (exposed,) = history.span.earned.nonzero()
            counts = np.array([history.counts(large), history.counts(sample.usable)])[:, exposed]
            if counts[0].any():
                series = _Series(sample, large, history, years, exposed, counts)
                alike[len(exposed)][place] = series
                continue
        if history and trend and not isinstance(trend, str):
            history = History(history.span.trended(math.log1p(trend)), history.claim_years)
        years /= history.span.growth if history else 1
        rate = 0.0 if isinstance(trend, str) else trend
        found[place] = NextYear(np.full(size + 1, years), years, history=history, trend=rate)
    for group in alike.values():
        places = list(group)
        for block in (places[i : i + _BLOCK] for i in range(0, len(places), _BLOCK)):
            modelled = _modelled([group[place] for place in block], law, trend, size)
            found.update(zip(block, modelled, strict=True))

    flagged = [i for i, one in found.items() if set(one.flags) & set(TIME_FLAGS[:2])]
    if flagged and trend != "fit":
        fitted = next_years([batch[i] for i in flagged], law, "fit", size)
        for i, its in zip(flagged, fitted, strict=True):
            found[i] = replace(found[i], fitted_years=None if its.problem else its.years.item(0))
    return [
        replace(found[i], problem=problem) if (problem := _problem(one, trend)) else found[i]
        for i, one in enumerate(batch)
    ]


def _problem(one: Timed, trend: Trend) -> AnalysisError | None:
    if not one.years and (not one.history or _has_gap(one.history)):
        unknown = "the claim rate is unknown: set `exposure_years`, or give dates with no long gap"
        return AnalysisError(unknown, "no_exposure")
    if trend in ("auto", 0):
        return None
    if not one.history:
        undated = "a trend needs the claims' dates: give them, or remove `trend`"
        return AnalysisError(undated, "no_trend")
    span = one.history.span
    if (covered := span.shares[span.earned > 0].sum()) > TREND_YEARS - _SLACK:
        return None
    return AnalysisError(
        f"a trend needs {TREND_YEARS} years of claims, and these cover {covered:.2g}: add earlier "
        "years, or remove `trend`",
        "no_trend",
    )


def _has_gap(history: History) -> bool:
    years = history.claim_years[history.claim_years != UNDATED].astype(np.float64)
    return bool(len(years) and not history.span.exposure and Dates(years, history.span.end).has_gap)


def _modelled(block: list[_Series], law: CountLaw, trend: Trend, size: int) -> Iterator[NextYear]:
    """Series with the same number of exposed years."""
    spans: list[Span] = [one.history.span for one in block]
    counts = np.stack([one.counts for one in block], axis=1)
    by_year = [one.history.span.by_year[:, one.exposed] for one in block]
    shares, earned, lags = np.stack(by_year, axis=1)
    years, length, following = np.array(
        [(one.years, s.length, s.next_exposure) for one, s in zip(block, spans, strict=True)]
    ).T
    plain = changes(counts, earned, lags)
    placed = np.abs(years - length) <= np.maximum(1, _ASTRAY * years)
    slope = np.full(len(block), 0.0 if isinstance(trend, str) else math.log1p(trend))
    may_slope = placed if trend == "auto" else np.full(len(block), trend == "fit")

    def trended(slopes: Floats) -> Floats:
        return np.asarray(earned * np.exp(slopes[:, None] * lags))

    # A rise would hide that the last years fall short, so a rough one is taken out first.
    enough = shares.sum(axis=1) > TREND_YEARS - _SLACK
    rough = posterior(counts[0], earned, lags, np.zeros_like(placed), "auto", may_slope & enough)
    short = changes(counts, trended(slope + rough.supported), lags).short * placed
    kept = np.arange(earned.shape[1]) < earned.shape[1] - short[:, None]
    large, covered = counts[0] * kept, (shares * kept).sum(axis=1) + _SLACK
    varying = (covered > _VARYING_YEARS) & (law == "negative_binomial")
    sloped = may_slope & ((covered > TREND_YEARS) | (trend == "fit"))
    found = posterior(large, trended(slope) * kept, lags, varying, trend, sloped)
    fitted = found.supported if trend == "auto" else found.slope
    slope += fitted
    left = changes(counts, trended(slope), lags)

    exposure = trended(slope) * kept
    burn_years = exposure.sum(axis=1) / following * years / length
    weights = exposure / exposure.sum(axis=1, keepdims=True)
    squares, ahead = (weights**2).sum(axis=1), -(weights * lags).sum(axis=1)
    used, seen = large.sum(axis=1), counts[0].sum(axis=1)
    variances, slopes, scores = found.draws(size)
    errors = slopes.std(axis=1)
    # The level is that of fewer claims than the tail's draws allow for, if years are left out.
    noise = variances * squares[:, None] + (1 / used - 1 / seen)[:, None]
    rates = np.exp(ahead[:, None] * (slopes - fitted[:, None]) + np.sqrt(noise) * scores)
    drawn = np.insert(rates.mean(axis=1, keepdims=True) / rates, 0, 1, axis=1)
    drawn[~varying & ~sloped & (short == 0)] = 1
    drawn *= (burn_years * seen / used)[:, None]
    # The estimate has one level, so the doubt about that level joins next year's own variation.
    mean = (found.chances * found.variances).sum(axis=1)
    central = (1 + mean) * (1 + mean * squares + (ahead * errors) ** 2) - 1
    variances = np.insert(variances, 0, central, axis=1)

    for i, (one, span) in enumerate(zip(block, spans, strict=True)):
        drifts = size_drifts(one.sample, one.history, one.large)
        changing = left.frequency[0, i] or short[i]
        exposed = one.exposed + span.years.start
        said = notes.on_trend(trend, slope[i], errors[i], one.large, span, sloped[i], placed[i])
        if law != "poisson" and not varying[i]:
            said += ("under two years cannot show how years vary, so the count is Poisson",)
        if dispersed := left.overdispersed[0, i] and not varying[i]:
            said += ("overdispersed: the yearly counts vary more than Poisson counts do",)
        per_claim = notes.on_size(one.sample, one.history, one.large) if drifts else ()
        said += per_claim
        if changing:
            sizes = trended(slope)[i] / following[i]
            said += notes.on_frequency(counts[0, i], sizes, exposed, short[i], left.empty[i])
        if plain.frequency[0, i]:
            by_years = counts[0, i], earned[i] / following[i], exposed
            per_claim += notes.on_frequency(*by_years, plain.short[i], plain.empty[i])[:1]
        yield NextYear(
            drawn[i],
            burn_years.item(i),
            variances[i] if varying[i] else None,
            History(span.trended(slope[i]), one.history.claim_years) if slope[i] else one.history,
            tuple(exposed[~kept[i]].tolist()),
            math.expm1(slope[i]) if isinstance(trend, str) else trend,
            _flags(changing, drifts, dispersed),
            _flags(plain.frequency[0, i], drifts, False),
            _flags(plain.frequency[1, i], drifts, plain.overdispersed[1, i]),
            (*said, *notes.on_left_out(exposed[~kept[i]], span)),
            per_claim,
        )


def _flags(*raised: object) -> tuple[PriceFlag, ...]:
    return tuple(compress(TIME_FLAGS, raised))
