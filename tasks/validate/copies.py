"""Finds claims that were loaded twice. Ids are left aside, since a reload may number them anew.

Round amounts repeat by chance, and more often as a book grows. So a series counts as loaded twice
only when chance is ruled out: by a Chernoff bound, below about one in 60 million.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.ingest.labels import listed
from tasks.series.model import Series
from tasks.validate.results import Check, CheckSeverity
from tasks.validate.verdicts import BETWEEN

# Gives `series`, `amount`, `date` and `claim_id` of these series' claims in the last good run.
EarlierClaims = Callable[[Sequence[str]], pl.DataFrame]

_EVIDENCE = 18  # minus the logarithm of that chance
_LOADS = (2, 3, 4, 5)
# Taken for the chance that a claim is paid again what it was paid so far, as in an annuity.
_EQUAL_PAYMENT = 0.2


def claims_repeated(
    frame: pl.DataFrame,
    series: Sequence[Series],
    dataset: Dataset,
    sizes_before: Mapping[str, int],
    earlier: EarlierClaims,
    *,
    may_hold: bool,
) -> Check:
    """`series` are those that are new or have changed since the last good run.

    `sizes_before` has each series' number of claims in that run.
    """
    rules, most = dataset.validation, dataset.validation.max_claims_repeated
    summed = dataset.combine == "sum"
    suspects = [
        one
        for one in series
        if summed or len(one.amounts) > (1 + most) * sizes_before.get(one.name, 0)
    ]
    known = [one.name for one in suspects if one.name in sizes_before]
    # A glance at the two largest amounts spares most series the count.
    twins = [one.name for one in suspects if len(set(one.amounts[:2])) == 1 and most < 1]
    paired = _paired(_of_series(frame, twins))
    names: set[str] = set()
    if known:
        now, before = _of_series(frame, known), earlier(known)
        names |= _beyond_chance((_multiplied if summed else _copied)(now, before), most)
        for name in _paired(_of_series(before, list(paired))):  # a book of two equal shares, say
            del paired[name]
    together = sum(paired.values()) if len(paired) > most * len(series) else 0
    names |= {name for name, n in paired.items() if max(n, together) * np.log(2) > _EVIDENCE}

    observed, remedy = "no series' claims were loaded twice", ""
    if names:
        shown = listed((f"{name!r:.100}" for name in sorted(names)), 5)
        observed = f"claims that seem to have been loaded twice, in {len(names):,} series: {shown}"
        remedy = "Was the table loaded again, or does `path` take in a copy of a file?"
    severity: CheckSeverity = "hold" if may_hold and not rules.only_warns else "warn"
    return Check(BETWEEN, "claims_repeated", severity, not names, observed, remedy)


def _of_series(claims: pl.DataFrame, names: Sequence[str]) -> pl.DataFrame:
    return claims.filter(pl.col("series").is_in(names)).cast({"series": pl.String})


def _counts(claims: pl.DataFrame, *, dated: bool = True) -> pl.DataFrame:
    """How often each series has each amount and date."""
    key = pl.struct("amount", *["date"] * (dated and "date" in claims)).hash().alias("key")
    return claims.group_by("series", key).agg(count=pl.len().cast(pl.Int64))


def _paired(claims: pl.DataFrame) -> dict[str, int]:
    """The series in which every claim stands an even number of times, with the distinct ones."""
    series = _counts(claims).group_by("series").agg(pl.len(), odd=(pl.col("count") % 2).sum())
    return dict(series.filter(odd=0).drop("odd").rows())


def _copied(now: pl.DataFrame, before: pl.DataFrame) -> pl.DataFrame:
    """For each distinct amount and date: whether its count has multiplied, and the chance of that.

    Under ordinary growth, each of today's claims is an old one with the same chance, so the old
    among a number of equal claims are binomial.
    """
    from scipy.special import binom

    dated = "date" in now and before["date"].count() > 0
    old = _counts(before, dated=dated).rename({"count": "old"})
    new = _counts(now, dated=dated).rename({"count": "new"})
    counts = new.join(old, on=["series", "key"], how="left").fill_null(0)
    is_old = pl.min_horizontal("old", "new").sum() / pl.col("new").sum()
    share = counts.select(is_old.over("series")).to_series().to_numpy()
    then, today = counts["old"].to_numpy(), counts["new"].to_numpy()
    capped, chance = np.minimum(today, 600), np.zeros(len(counts))  # a smaller count is likelier
    for loads in _LOADS:
        at = np.flatnonzero(today % loads == 0)
        n, k = capped[at], capped[at] // loads
        chance[at] += binom(n, k) * share[at] ** k * (1 - share[at]) ** (n - k)
    is_copied = np.any([today == loads * then for loads in _LOADS], axis=0)
    return counts.select("series", is_old=pl.col("old") > 0, is_copied=is_copied, chance=chance)


def _multiplied(now: pl.DataFrame, before: pl.DataFrame) -> pl.DataFrame:
    """The same where transactions are summed, so that a second load doubles each claim."""
    claims = before.filter(pl.col("amount") != 0).join(now, on=["series", "claim_id"])
    ratio = (pl.col("amount_right") / pl.col("amount")).round(9)
    is_copied, chance = ratio.is_in(list(map(float, _LOADS))), _EQUAL_PAYMENT * (ratio != 1)
    return claims.select("series", is_old=True, is_copied=is_copied, chance=chance)


def _beyond_chance(claims: pl.DataFrame, most: float) -> set[str]:
    """The series with more than `most` copied. Those too small to tell are judged together."""
    tallies = claims.group_by("series").agg(
        pl.col("is_old", "is_copied", "chance").sum(), tried=(pl.col("chance") > 0).sum()
    )
    copied, tried = pl.col("is_copied"), pl.col("tried")
    is_many = copied > most * pl.col("is_old")
    seen, expected = copied / tried, pl.col("chance") / tried
    rest = ((1 - seen) * ((1 - seen) / (1 - expected)).log()).fill_nan(0)
    evidence = tried * (seen * (seen / expected).log() + rest)
    # A drift in the amounts moves `seen` a little, where copies take it most of the way to 1.
    is_sure = is_many & (seen > (1 + expected) / 2) & (evidence > _EVIDENCE)
    together = tallies.drop("series").sum().select(is_sure).item()
    found = tallies.filter(is_sure)
    return set((tallies.filter(is_many) if together and found.is_empty() else found)["series"])
