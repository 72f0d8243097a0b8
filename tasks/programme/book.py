"""A data set as one more series: all its claims, added up by event."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
import polars as pl

from evicore.fitting.fitted import Fit, Fits, fit_all
from evicore.risk.limits import AT_LIMIT, Limits
from evicore.risk.years.history import UNDATED, History, Span
from evicore.tail.sample import Floats
from tasks.analysis.described import describe
from tasks.config.analysis import Analysis
from tasks.config.dataset.model import Dataset
from tasks.config.risk import OwnRisk
from tasks.errors import InputError
from tasks.ingest import Claims
from tasks.ingest.labels import listed
from tasks.programme.mix import Mix
from tasks.series.developing import developed, with_development
from tasks.series.model import Series

# Weights whose squares vary by less than this share are as good as equal.
_EVEN = 1e-4
# Sums are rounded to so many digits, so that the order of their rows does not matter.
_DIGITS = 13
_A_YEAR = 0.99


class Book:
    """`series` are all those of the data set, by name. A claim without an event is its own."""

    def __init__(
        self, claims: Claims, dataset: Dataset, series: Sequence[Series], analysis: Analysis
    ) -> None:
        assert dataset.programme
        if not claims.in_one_currency:
            raise InputError(
                "`programme` adds up the series, but they are in different currencies. Give "
                "`rates` to convert them, or make a data set of each currency."
            )
        self.asked, self._analysis = dataset.programme.requested(), analysis
        risk = dataset.risk and OwnRisk.model_construct(**dataset.risk.stated)
        is_limited = bool(dataset.limit) and analysis.risk.overlaid(risk).policy_limits is not False
        times = Times(series)
        self.notes, self.flags = times.notes, times.flags
        if dataset.risk and any(one.trend or one.counts for one in dataset.risk.series.values()):
            self.notes.append("the book has the data set's `trend` and `counts`, not a series' own")
        if "event" in claims.frame:
            self.notes.append("the claims of one event count as one claim")
        events, members = _events(claims.frame, series, times.weights, is_limited)
        self.mix = Mix([one.name for one in series], events, members)

        # A series' lower max_loss stops its claims as a policy limit would.
        most, least = events.select(pl.max("most"), pl.min("limit")).row(0)
        is_limited = least < most if "censored" not in events else is_limited and least < math.inf
        max_loss = dataset.programme.max_loss or most
        if events["amount"][0] * AT_LIMIT > max_loss:
            raise InputError("An event is above `programme.max_loss`. Raise it, or check the data.")

        first = int(times.weights.argmax())
        years, span = series[first].years, times.spans[first]
        if not times.alike:
            is_plain = not (is_limited or dataset.development or "censored" in events)
            events, years = self._evened(events, is_plain)
            # The trend is fitted to the k largest, so the exposure must be theirs.
            k = self._fits(Series("", "", events["amount"].to_numpy())).intervals.k.item()
            span = times.span(self.mix.large(k) * (times.weights > 0), years)
            years = span.length if span else years
        amounts, limits = events["amount"].to_numpy(), events["limit"].to_numpy()
        history = None
        if span:
            year = events["date"].dt.year().cast(pl.Int16)
            dated = year * year.is_between(span.years.start, span.years.stop - 1)
            history = History(span, dated.fill_null(UNDATED).to_numpy())
        book = Series(
            dataset.name,
            "",
            amounts,
            events["censored"].to_numpy() if "censored" in events else None,
            floor=max(one.floor or 0 for one in series) or None,
            years=years or (span.length if span else None),
            flags=tuple(dict.fromkeys(flag for one in series for flag in one.flags)),
            history=history,
            max_loss=max_loss if max_loss < math.inf else None,
            risk=risk,
            years_source=series[first].years_source if times.alike else None,
            limits=Limits.of(amounts, limits) if is_limited else None,
        )
        if dataset.development:
            [book] = with_development([book], _listing(events, book), dataset)
        self.series = book

    def fit(self) -> Fit:
        """Raises `AnalysisError` if the book cannot be fitted."""
        return self._fits(self.series)[0]

    def _fits(self, series: Series) -> Fits:
        analysis, seed = self._analysis, self._analysis.intervals.seed
        described = describe(developed(series, seed), analysis)
        return fit_all([described], analysis.options(analysis.headline), [seed])

    def _evened(self, events: pl.DataFrame, is_plain: bool) -> tuple[pl.DataFrame, float]:
        """Events of equal weight, at even steps of the weighted ones, and the years that they make.

        The step leaves as many large events as the weighted ones are worth (Kish 1965).
        """
        weights: Floats = events["weight"].to_numpy()
        if weights.var() < _EVEN * weights.mean() ** 2:
            return events, float(1 / weights.mean())
        large, ends = weights[: 4 * math.isqrt(len(weights))], np.append(0, weights.cumsum())
        step = float(large @ large / large.sum())
        steps = step * np.arange(max(round(ends[-1] / step), 1) + 1)
        self.mix.picks = (ends.searchsorted(steps[1:] - step / 2) - 1).clip(max=len(weights) - 1)
        picked = events[self.mix.picks]
        if not is_plain:
            return picked, 1 / step
        # Each step's mean, so that the weighted cost is kept and no amount is repeated.
        costs = np.append(0, (weights * events["amount"].to_numpy()).cumsum())
        means = np.diff(np.interp(steps, ends, costs)) / step
        means = np.minimum.accumulate(np.minimum(means, events["amount"][0]))
        return picked.with_columns(amount=means), 1 / step


def _events(
    claims: pl.DataFrame, series: Sequence[Series], weights: Floats, is_limited: bool
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The events from the largest, and each series' `share` of the event at each `place`.

    Each event gains its `weight`, the `most` that `max_loss` allows, and its `limit` within that.
    """
    amount, size, code = pl.col("amount"), pl.col("amount").clip(0) + 1e-300, pl.col("series")
    claims = claims.with_columns(code.to_physical())
    if "valued_on" not in claims:  # only a development needs them
        claims = claims.drop("claim_id", strict=False)
    if "event" not in claims:  # before the columns below, which would double the time
        claims = _in_order(claims)
    most = pl.lit(pl.Series([one.max_loss or math.inf for one in series])).gather(code)
    claims = claims.with_columns(most=most, weight=pl.lit(pl.Series(weights)).gather(code))
    limit = pl.min_horizontal("most", "claim_limit") if is_limited else pl.col("most")
    claims = claims.with_columns(limit=limit).filter(pl.col("weight") > 0)
    if "event" not in claims:
        return claims, claims.select(code, place=pl.int_range(pl.len()), share=1.0)
    number = pl.col("event").rank("dense").cast(pl.Int64).fill_null(-1 - pl.int_range(pl.len()))
    claims = claims.with_columns(event=number)
    claims = claims.with_columns(share=size / size.sum().over("event"))
    sums = pl.col("^(amount|most|limit|claim_limit)$").sum()
    means = (pl.col("weight", "series") * pl.col("share")).sum()
    more = [pl.col("^(date|claim_id|valued_on)$").min(), pl.col("^censored$").any()]
    if "open" in claims:
        more.append((pl.col("open") * pl.col("share")).sum() >= 0.5)
    if ages := range(len(claims["past_amounts"][0]) if "past_amounts" in claims else 0):
        past = [pl.col("past_amounts").list.get(age).fill_nan(None) for age in ages]
        were = [pl.col("past_open").list.get(age) for age in ages]
        sizes = [one.clip(0) + 1e-300 for one in past]
        for age, then, is_open, weight in zip(ages, past, were, sizes, strict=True):
            more.append(pl.when(then.count() > 0).then(then.sum()).alias(f"amount {age}"))
            more.append(((weight * is_open).sum() > weight.sum() / 2).alias(f"open {age}"))
    events = claims.group_by("event").agg(sums, means, *more)
    events = events.with_columns(pl.selectors.float().round_sig_figs(_DIGITS))
    if ages:
        events = events.with_columns(
            past_amounts=pl.concat_list(pl.col(r"^amount \d+$").fill_null(math.nan)),
            past_open=pl.concat_list(r"^open \d+$"),
        )
    if is_limited:  # what is paid is known, so an event is capped only if all its claims are
        events = events.with_columns(censored=amount >= pl.col("claim_limit") * AT_LIMIT)
    events = _in_order(events)
    members = claims.join(events.select("event", place=pl.int_range(pl.len())), "event")
    shares = members.group_by("place", "series").agg(pl.col("share").sum())
    return events, shares.sort("place", "series")


def _in_order(events: pl.DataFrame) -> pl.DataFrame:
    """Whatever the order of the source's rows."""
    keys = "amount", "censored", "date", "series", "claim_limit", "open", "claim_id"
    return events.sort([key for key in keys if key in events], descending=True)


def _listing(events: pl.DataFrame, book: Series) -> pl.DataFrame:
    """A capped event stays as it is. An id may be in several series, so each gains its number."""
    events = events.with_columns(series=pl.lit(book.name))
    if "claim_limit" in events:
        capped = pl.when("censored").then("amount").otherwise("claim_limit")
        events = events.with_columns(claim_limit=capped)
    if "claim_id" in events:
        copy = pl.int_range(pl.len()).over("claim_id")
        numbered = pl.when(copy > 0).then(pl.format("{} {}", "claim_id", copy))
        events = events.with_columns(claim_id=numbered.otherwise("claim_id"))
    return events


class Times:
    """One time for a book whose series cover different years, or grow at different rates.

    Attributes:
        weights: For each series, the weight of one of its claims in next year: 0 if it has closed.
        spans: For each series. One whose dates give none takes the most usual.
        alike: Whether they all cover the same time, with the same exposure.
    """

    def __init__(self, series: Sequence[Series]) -> None:
        spans = [one.history.span if one.history else None for one in series]
        usual = next(iter(Counter(filter(None, spans)).most_common(1)), [None])[0]
        untimed = [repr(one.name) for one in series if len(one.amounts) and not one.years]
        if untimed and not usual:
            raise InputError(
                f"`programme` needs the years of exposure, and {listed(untimed, 3)} has none. Give "
                "`exposure_years`, or dates with no gap of years."
            )
        end = max((span.end for span in spans if span), default=0)
        spans = [span or usual for span in spans]
        weights, closed, kinds = np.zeros(len(series)), [], set()
        for i, (one, span) in enumerate(zip(series, spans, strict=True)):
            if span and one.years_source and span.end <= end - _A_YEAR:
                closed.append(repr(one.name))
            elif len(one.amounts) and (years := one.years or (span.length if span else None)):
                weights[i] = (span.growth if span else 1) / years
                kinds.add((years, span))
        notes = {
            "taken as closed and left out, as their claims stop a year or more before the "
            f"others': {listed(closed, 3)} (to count one, give its `exposure_years`)": closed,
            f"the dates of {listed(untimed, 3)} give no years, so the others' are used": untimed,
            "the series differ in their years or exposure, so each is weighted to its own next "
            "year, and the claims and years are counted as weighted": len(kinds) > 1,
        }
        self.notes = [note for note, so in notes.items() if so]
        self.flags = ("frequency_not_constant",) * bool(closed)
        self.weights, self.spans, self.alike = weights, spans, len(kinds) == 1

    def span(self, large: Floats, years: float) -> Span | None:
        """For claims that amount to `years` like the next, given each series' `large` ones."""
        each: Counter[Span] = Counter()
        for span, count in zip(self.spans, large.tolist(), strict=True):
            if span and count:
                each[span] += count / large.sum()
        if not each:
            return None
        whole = Span(min(one.start for one in each), max(one.end for one in each))
        earned = np.zeros(len(whole.years))
        for one, share in each.items():
            earned[np.array(one.years) - whole.years.start] += share * one.earned / one.earned.sum()
        return Span(whole.start, whole.end, tuple((years * earned / whole.shares).tolist()))
