"""Each series' plan for its open and late claims. The workers carry it out."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import polars as pl

from evicore.development.listing import Listing, keys_of
from evicore.development.pattern import Experience, Pattern
from evicore.development.plans import ByFactors, ByStatus, FromHistory, Plan, require_history
from evicore.errors import AnalysisError
from evicore.risk.years.history import Span, year_fractions
from evicore.tail.sample import Floats
from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.series.model import Series

# So many of a data set's claims show its pattern well enough, and are cheap to hand to a worker.
_MOST_LENT = 10_000


def with_development(
    series: Sequence[Series], frame: pl.DataFrame, dataset: Dataset
) -> list[Series]:
    """All of a data set's series, which stay as reported, from the frame of its claims."""
    if not (settings := dataset.development):
        return list(series)
    frame = frame.sort("series", *(["claim_id"] if settings.valuation else ["date", "amount"]))
    whole = _listing(frame, dataset)
    runs = frame["series"].rle().struct.unnest()
    sizes = runs["len"].cast(pl.Int64).to_numpy()
    rows = dict(zip(runs["value"], np.split(np.arange(len(frame)), sizes.cumsum()), strict=False))
    listings = {
        one.name: replace(whole.take(rows[one.name]), span=(one.history or whole).span)
        for one in series
        if one.name in rows
    }
    stated = settings.model_dump_json(include={"fade", "amounts", "counts"})
    stated += f"{whole.valued_on} {whole.valued.tolist()}"
    lent = cache(lambda: _lent(whole, np.repeat([one.scale for one in listings.values()], sizes)))

    def planned(one: Series, listing: Listing) -> Series:
        plan: Plan = FromHistory(listing, settings.fade)
        basis = f"{stated} {listing.span}"
        if settings.by_status:
            plan, basis = ByStatus(listing), f"status {listing.span.years}"
        elif not settings.valuation:
            plan = ByFactors(listing, tuple(settings.amounts), tuple(settings.counts))
        elif len(listings) > 1 and not Experience.of(listing).suffices_for(listing):
            plan, basis = FromHistory(listing, settings.fade, lent()[0]), f"{basis} {lent()[1]}"
        return replace(one, development=plan, developed_by=basis)

    return [planned(one, listings[one.name]) if one.name in rows else one for one in series]


def developed(series: Series, seed: int) -> Series:
    """The series with its claims as they will end."""
    if series.development is None:
        return series
    found = series.development.develop(seed)
    found = found.at_most(series.max_loss) if series.max_loss else found
    history, years, span = series.history, series.years, series.development.listing.span
    if years and (series.years_source or found.span.skipped or years == span.length):
        years = max(years - (span.end - found.span.end), 0) or None
    elif years and not history:
        years /= found.span.growth
    return replace(
        series,
        amounts=found.middle.amounts,
        censored=found.middle.censored,
        history=history and found.history,
        years=years,
        last_claim=None,
        development=None,
        developed=found,
    )


def seconds_to_develop(series: Series) -> float:
    """Roughly, with the fits of all its completions."""
    return 0.1 + 2e-4 * len(series.amounts) if isinstance(series.development, FromHistory) else 0.0


def _listing(frame: pl.DataFrame, dataset: Dataset) -> Listing:
    count, dates = len(frame), frame["date"].to_numpy()
    amounts, is_open = frame["amount"].to_numpy()[:, None] + 0.0, np.ones((count, 1), np.bool_)
    if "open" in frame:
        is_open = frame["open"].fill_null(False).to_numpy()[:, None]
    limits = frame["claim_limit"].to_numpy() if "claim_limit" in frame else np.full(count, np.inf)
    keys, valued_on = np.zeros(count, np.uint64), np.datetime64(dataset.listed_on or dates.max())
    if "valued_on" in frame:
        keys, valued_on = keys_of(frame["claim_id"]), np.datetime64(frame["valued_on"][0])
        if years := len(frame["past_amounts"][0]):
            amounts, is_open = (
                np.hstack([now, frame[past].list.to_array(years).to_numpy()])
                for now, past in ((amounts, "past_amounts"), (is_open, "past_open"))
            )
        try:
            require_history(~np.isnan(amounts).all(axis=0))
        except AnalysisError as error:
            raise InputError(f"'{dataset.name}' cannot be developed: {error}.") from None
    dates = np.minimum(dates, valued_on)  # the run has said if any is later
    span = Span(*year_fractions(np.array([dates.min(), dates.max() + 1])).tolist())
    valued = ~np.isnan(amounts).all(axis=0)
    return Listing(valued_on, keys, dates, amounts, is_open, limits, span, valued)


def _lent(whole: Listing, scales: Floats) -> tuple[tuple[Pattern, float], str]:
    """The data set's pattern, with each series' amounts in its own scale; and a digest of it."""
    scaled = replace(whole, amounts=whole.amounts / scales[:, None], limits=whole.limits / scales)
    sample = scaled.take(np.sort(np.argsort(whole.keys, kind="stable")[:_MOST_LENT]))
    digest = hashlib.sha256(repr(sample.span).encode())
    for array in (sample.keys, sample.ages, sample.amounts, sample.open, sample.limits):
        digest.update(array.tobytes())
    return (Pattern(sample), sample.claim_rate), digest.hexdigest()
