"""From a data set's claims to its series."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from evicore.risk.years.history import UNDATED, History
from evicore.tail.prior import Prior
from tasks.config.dataset.model import Dataset
from tasks.ingest import Claims
from tasks.ingest.labels import ONLY_SERIES
from tasks.series import synthetic
from tasks.series.developing import with_development
from tasks.series.model import Group, Series
from tasks.spelling import name_key


@dataclass(frozen=True, slots=True)
class DatasetSeries:
    """A data set as one run read it, and those of its series that the run covers."""

    dataset: Dataset
    claims: Claims
    series: Sequence[Series]


def series_of(claims: Claims, dataset: Dataset, holdout_share: float | None = None) -> list[Series]:
    """Every series of the data set, with what `development` and `credibility` add to it."""
    series = split_series(claims, dataset.name, holdout_share)
    return in_groups(
        with_development(series, claims.frame, dataset), dataset, claims.in_one_currency
    )


def split_series(claims: Claims, dataset: str, holdout_share: float | None = None) -> list[Series]:
    """Every series of the data set, by name, those without a usable amount too."""
    frame = claims.frame
    if holdout_share is not None:
        frame = frame.with_columns(held_out=pl.Series(held_out(frame["claim_id"], holdout_share)))
    marks = [name for name in ("censored", "held_out") if name in frame.columns]
    details = [name for name in frame.columns if name not in ("series", "amount", "held_out")]
    # Halves of the rows' hashes, summed: the same in any order, and too small to overflow.
    row_hash = pl.struct("amount", *details).hash() // 2**32 if details else pl.lit(0, pl.UInt64)
    carried = ["amount", *marks]
    if "date" in frame.columns:
        frame = frame.with_columns(year=pl.col("date").dt.year().fill_null(UNDATED).cast(pl.Int16))
        carried.append("year")
    grouped = (
        frame.with_columns(row_hash=row_hash)
        .group_by("series")
        .agg(*carried, pl.col("row_hash").sum(), size=pl.len())
    )
    ends = grouped["size"].cast(pl.Int64).cum_sum()
    places = {
        name: (slice(end - size, end), details_hash)
        for name, size, end, details_hash in zip(
            grouped["series"], grouped["size"], ends, grouped["row_hash"], strict=True
        )
    }
    columns = {name: grouped[name].explode().to_numpy() for name in carried}

    shared_flags = [synthetic.FLAG] if synthetic.is_synthetic(claims.headers) else []
    found = []
    for name in series_names(claims):
        rows, details_hash = places.get(name, (slice(0), 0))
        amounts = columns["amount"][rows].astype(np.float64, copy=False) + 0.0  # no -0.0
        flags = {mark: columns[mark][rows].astype(np.bool_, copy=False) for mark in marks}
        basis = claims.pricing[name]
        history = None
        if flags or basis.span:
            keys = (*reversed(flags.values()), amounts)
            order = (np.lexsort(keys) if flags else amounts.argsort())[::-1]
            amounts, flags = amounts[order], {mark: flags[mark][order] for mark in marks}
            history = History(basis.span, columns["year"][rows][order]) if basis.span else None
        else:
            amounts = np.sort(amounts)[::-1].copy()
        digest = hashlib.sha256(repr((dataset, name, len(amounts), details_hash)).encode())
        digest.update(amounts.data)
        digest.update(b"event" * ("event" in details))  # a hash does not tell it from an id
        if "censored" in flags:
            digest.update(flags["censored"].data)
        series = Series(
            dataset,
            name,
            amounts,
            censored=flags.get("censored"),
            held_out=flags.get("held_out"),
            floor=claims.floors.get(name),
            years=basis.years,
            digest=digest.hexdigest()[:32],
            flags=(*(["doubtful_input"] if name in claims.doubtful else []), *shared_flags),
            history=history,
            max_loss=basis.max_loss,
            risk=basis.risk,
            years_source=basis.years_source,
            last_claim=basis.last_claim,
            limits=basis.limits,
        )
        found.append(series)
    return found


def series_names(claims: Claims) -> list[str]:
    dtype = claims.frame.schema["series"]
    assert isinstance(dtype, pl.Enum)
    return dtype.categories.to_list()


def held_out(ids: pl.Series, share: float) -> NDArray[np.bool_]:
    """True for about `share` of the ids. A claim without an id stays on the protected side.

    The side depends on the id's text alone. Never change this rule: a claim that crossed the split
    would lose the protection that earlier releases promised it.
    """
    cut = int(share * 2**64).to_bytes(8, "big")
    sides = (
        bool(text) and hashlib.sha256(text.encode()).digest()[:8] < cut
        for text in ids.cast(pl.String)
    )
    return np.fromiter(sides, dtype=np.bool_, count=len(ids))


def in_groups(series: Sequence[Series], dataset: Dataset, one_money: bool = True) -> list[Series]:
    """All of a data set's series, each with its group if `credibility` is on."""
    if not (settings := dataset.credibility):
        return list(series)
    if settings.prior:
        group = Group(ONLY_SERIES, Prior(settings.prior.gamma, settings.prior.sd))
        return [replace(one, group=group) for one in series]

    names = [_group_name(one.name, dataset) for one in series]
    members = defaultdict(list)
    for name, one in zip(names, series, strict=True):
        brought = name, one.digest, one.floor or 0, one.developed_by, one.max_loss or 0
        members[name_key(name)].append(brought)
    groups = {}
    for key, own in members.items():
        digest = hashlib.sha256(repr((one_money, sorted(own))).encode()).hexdigest()
        groups[key] = Group(min(own)[0], None, digest, one_money)
    pairs = zip(names, series, strict=True)
    return [replace(one, group=groups[name_key(name)]) for name, one in pairs]


def _group_name(series: str, dataset: Dataset) -> str:
    assert dataset.credibility
    if not (column := dataset.credibility.within):
        return ONLY_SERIES
    if len(dataset.series) == 1 and len(dataset.amount) == 1:
        return series
    return series.split(" / ")[dataset.series_column(column) or 0]
