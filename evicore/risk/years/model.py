"""A series' one model of its yearly counts, which all its prices share."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from evicore.errors import AnalysisError
from evicore.flags import TIME_FLAGS, Flag
from evicore.risk.years import notes
from evicore.risk.years.changes import changes, exceedances, short_years, size_drift
from evicore.risk.years.counts import CountLaw, Trend, posterior
from evicore.risk.years.covered import Dates
from evicore.risk.years.history import UNDATED, History
from evicore.tail.sample import Bools, Floats, Ints, Sample
from evicore.tail.thresholds import root_k

# The years that it takes to show a trend, and that years vary. Dates seldom reach their very ends.
TREND_YEARS, _VARYING_YEARS, _SLACK = 5, 2, 0.5
# Dates that differ from the stated time by a year and by this share cannot say what its years held.
_ASTRAY = 0.2
# In a settled year, the completions' counts vary by less than this share of a Poisson count's.
_SETTLED = 0.1
_BLOCK = 64


class Timed(NamedTuple):
    """A series, its k (0 without a fit), and its time: by default the history's."""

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
    flags: tuple[Flag, ...] = ()
    flags_per_claim: tuple[Flag, ...] = ()
    flags_of_all: tuple[Flag, ...] = ()
    notes: tuple[str, ...] = ()
    notes_per_claim: tuple[str, ...] = ()
    # The central `years` under `trend: fit`, if the years are flagged.
    fitted_years: float | None = None
    # Why there are no figures per year.
    problem: AnalysisError | None = None

    def resized(self, size: int) -> "NextYear":
        """With so many elements, for a tail that has more draws than the curve."""
        if size == len(self.years):
            return self
        places = np.append(0, 1 + np.arange(size - 1) % (len(self.years) - 1))
        variance = None if self.variance is None else self.variance[places]
        return replace(self, years=self.years[places], variance=variance)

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
    # Whether the year's number of large claims is known, and not mostly made by development.
    settled: Bools


def next_years(batch: Sequence[Timed], law: CountLaw, trend: Trend, size: int) -> list[NextYear]:
    """With `size` draws, of what comes on top of the error of a Poisson count."""
    rate = 0.0 if isinstance(trend, str) else trend
    found: dict[int, NextYear] = {}
    alike: defaultdict[int, dict[int, _Series]] = defaultdict(dict)
    for place, (sample, k, history, stated) in enumerate(batch):
        years = stated or (history.span.length if history else math.nan)
        # The paper's few exceedances could show neither a trend nor an immature year.
        if history and k and (large := exceedances(sample, max(k, root_k(sample, 2)))):
            (exposed,) = history.span.earned.nonzero()
            each = _counts(sample, history, large)[..., exposed]
            counts = each.mean(axis=0).round().astype(np.int64)
            settled = each[:, 0].var(axis=0) <= _SETTLED * np.maximum(counts[0], 1)
            if counts[0].any():
                series = _Series(sample, large, history, years, exposed, counts, settled)
                alike[len(exposed)][place] = series
                continue
        if history and rate:
            history = History(history.span.trended(math.log1p(rate)), history.claim_years)
        years /= history.span.growth if history else 1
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


def _counts(sample: Sample, history: History, large: int) -> Ints:
    """Of the large claims and of all, in the sample and in each of its completions."""
    each = [[history.counts(large), history.counts(sample.usable)]]
    for amounts, _, years in sample.completions:
        own = History(history.span, years.astype(np.int16))
        least = sample.amounts[[large - 1, sample.usable - 1]]
        each.append([own.counts(int((amounts >= one).sum())) for one in least])
    return np.array(each)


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
    counts = np.stack([one.counts for one in block], axis=1)
    shares, earned, lags = np.stack([s.history.span.by_year[:, s.exposed] for s in block], axis=1)
    earned /= np.array([[one.history.span.next_exposure] for one in block])
    years, length = np.array([(one.years, one.history.span.length) for one in block]).T
    placed = np.abs(years - length) <= np.maximum(1, _ASTRAY * years)
    may_slope = placed if trend == "auto" else np.full(len(block), trend == "fit")
    stated = 0.0 if isinstance(trend, str) else math.log1p(trend)
    sizes = earned * np.exp(stated * lags)

    rising = may_slope & (shares.sum(axis=1) + _SLACK > TREND_YEARS)
    short = short_years(counts, sizes, lags, rising) * placed
    kept = np.arange(earned.shape[1]) < earned.shape[1] - short[:, None]
    varying = ((shares * kept).sum(axis=1) + _SLACK > _VARYING_YEARS) & (law != "poisson")
    # `auto` follows no rise that development has made.
    known = kept & (np.array([one.settled for one in block]) | (trend != "auto"))
    enough = ((shares * known).sum(axis=1) + _SLACK > TREND_YEARS) & (counts[0] * known).any(axis=1)
    sloped = may_slope & (enough | (trend == "fit"))
    known[~sloped] = kept[~sloped]
    plain = changes(counts, earned, lags)
    found = posterior(
        counts[0] * known, sizes * known, lags, varying, trend, sloped, plain.all_rise
    )
    fitted = found.supported if trend == "auto" else found.slope
    sizes *= np.exp(fitted[:, None] * lags)

    burn_years = (sizes * kept).sum(axis=1) * years / length
    used, seen = (counts[0] * kept).sum(axis=1), counts[0].sum(axis=1)
    # If years are left out, the level is that of fewer claims than the tail's draws allow for.
    levels, variances, errors = found.draws(size, sizes * kept, lags, 1 / used - 1 / seen)
    drawn = (burn_years * seen / used)[:, None] / levels
    left = changes(counts, sizes, lags)

    for i, (sample, large, history, _, exposed, *_) in enumerate(block):
        span, slope = history.span, stated + fitted.item(i)
        calendar = exposed + span.years.start
        said = notes.on_trend(trend, slope, errors[i], large, span, sloped[i], placed[i])
        if law != "poisson" and not varying[i]:
            said += ("under two years cannot show how years vary, so the count is Poisson",)
        if dispersed := left.overdispersed[0, i] and not varying[i]:
            said += ("overdispersed: the yearly counts vary more than Poisson counts do",)
        drift = size_drift(sample, history, large)
        per_claim = notes.on_size(*drift, large) if drift else ()
        said += per_claim
        if changing := left.frequency[0, i] or short[i]:
            said += notes.on_frequency(counts[:, i], sizes[i], calendar, short[i], left.empty[i])
        if plain.frequency[0, i]:
            by_year = counts[:, i], earned[i], calendar
            per_claim += notes.on_frequency(*by_year, plain.short[i], plain.empty[i])[:1]
        yield NextYear(
            drawn[i],
            burn_years.item(i),
            variances[i] if varying[i] else None,
            History(span.trended(slope), history.claim_years) if slope else history,
            tuple(calendar[~kept[i]].tolist()),
            math.expm1(slope) if isinstance(trend, str) else trend,
            _flags(changing, drift, dispersed),
            _flags(plain.frequency[0, i], drift, False),
            _flags(plain.frequency[1, i], drift, plain.overdispersed[1, i]),
            (*said, *notes.on_left_out(calendar[~kept[i]], span)),
            per_claim,
        )


def _flags(*raised: object) -> tuple[Flag, ...]:
    return tuple(compress(TIME_FLAGS, raised))


@dataclass(frozen=True, slots=True, eq=False)
class YearlyExperience:
    """A series by calendar year. Each array has one element per year.

    Attributes:
        year: every year from the first to the last.
        share_of_year: how much of the year is covered; below 1 for a partial first or last year.
        exposure: that share of the year's exposure, which is 1 unless one was given.
        claims: the number of claims above zero.
        expected_claims: all the claims, spread over the years in proportion to `exposure`.
        exceedances: the number of claims above the threshold.
        expected_exceedances: all the exceedances, spread in the same way.
        threshold: that of the interval for γ.
        flags: `frequency_not_constant`, `tail_not_constant` and `overdispersed`, where the
            large claims or all the claims raise them.
    """

    year: Ints
    share_of_year: Floats
    exposure: Floats
    claims: Ints
    expected_claims: Floats
    exceedances: Ints
    expected_exceedances: Floats
    threshold: float
    flags: tuple[Flag, ...]


def tabulated(timed: Timed, next_year: NextYear) -> YearlyExperience:
    """For a series with a history. The exceedances of one with no threshold mean nothing."""
    sample, k, history, _ = timed
    assert history
    span = history.span
    claims, above = history.counts(sample.positive), history.counts(exceedances(sample, k))
    share = span.earned / span.earned.sum()
    return YearlyExperience(
        np.array(span.years),
        span.shares.copy(),
        span.earned.copy(),
        claims,
        share * claims.sum(),
        above,
        share * above.sum(),
        sample.amounts.item(k),
        next_year.flags_of_all,
    )
