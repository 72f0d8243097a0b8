"""The checks of a data set against the clock and against its last good run.

They are judged every night, so without the library, whose import takes a second.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import timedelta

import numpy as np
import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.validation import Validation
from tasks.ingest.labels import listed
from tasks.series.model import Series
from tasks.validate.results import BETWEEN, Check, CheckSeverity, Profile

_ROWS_REMEDY = (
    "Is the export cut short or doubled? If the change is real, raise "
    "`validation.max_row_change` or set `validation.on_row_change: warn`."
)
_SCALE_REMEDY = (
    "Is the file in cents, thousands or another currency? If the change is real, run once with "
    "`validation.on_scale_change: warn`. Releases keep the old unit until `evi withdraw --redraw`."
)

# Gives `series`, `amount`, `date` and `claim_id` of these series' claims in the last good run.
EarlierClaims = Callable[[Sequence[str]], pl.DataFrame]

# Round amounts repeat by chance, and more often as a book grows. So a series counts as loaded twice
# only when a Chernoff bound puts that chance below e^-18, about one in 60 million.
_EVIDENCE = 18
_LOADS = (2, 3, 4, 5)
# Taken for the chance that a claim is paid again what it was paid so far, as in an annuity.
_EQUAL_PAYMENT = 0.2


def changes(now: Profile, before: Profile, rules: Validation) -> Iterator[Check]:
    if before.rows:
        is_met = 1 / rules.max_row_change <= now.rows / before.rows <= rules.max_row_change
        seen = f"{now.rows:,} claims, against {before.rows:,} in the previous run"
        yield _check("row_count_change", rules.on_row_change, is_met, seen, _ROWS_REMEDY)
    if now.scale and before.scale:
        ratio = now.scale / before.scale
        is_met = 1 / rules.max_scale_change <= ratio <= rules.max_scale_change
        seen = f"the median amount is {float(f'{ratio:.2g}'):g} times the previous run's"
        yield _check("scale_change", rules.on_scale_change, is_met, seen, _SCALE_REMEDY)


def claims_lost(now: Profile, before: Profile, rules: Validation, *, may_hold: bool) -> Check:
    """For a data set whose definition is the same as `before`."""
    lost = max(before.rows - now.rows, 0) / max(before.rows, 1)
    seen = f"{now.rows:,} claims, against {before.rows:,} in the last good run: {lost:.1%} are gone"
    is_met, remedy = lost <= rules.max_claims_lost, "Is the export cut short?"
    return _check("claims_lost", "hold" if may_hold else "warn", is_met, seen, remedy)


def freshness(age: timedelta, max_age_hours: float) -> Check:
    hours = max(age / timedelta(hours=1), 0)
    seen = f"the source last changed {hours:,.1f} hours ago"
    remedy = f"`validation.max_age_hours` allows {max_age_hours:g}. Has the export stopped?"
    return _check("source_age_hours", "fail", hours <= max_age_hours, seen, remedy)


def _check(name: str, severity: CheckSeverity, is_met: bool, seen: str, remedy: str) -> Check:
    return Check(BETWEEN, name, severity, is_met, seen, "" if is_met else remedy)


def claims_repeated(
    frame: pl.DataFrame,
    series: Sequence[Series],
    dataset: Dataset,
    sizes_before: Mapping[str, int],
    earlier: EarlierClaims,
    *,
    may_hold: bool,
) -> Check:
    """Finds claims that were loaded twice. Ids are left aside, since a reload may number them anew.

    `series` are those that are new or have changed since the last good run, and `sizes_before` has
    each series' number of claims in that run.
    """
    most = dataset.validation.max_claims_repeated
    summed = dataset.combine == "sum"
    grown = [one for one in series if len(one.amounts) > (1 + most) * sizes_before.get(one.name, 0)]
    suspects = series if summed else grown
    known = [one.name for one in suspects if one.name in sizes_before]
    names: set[str] = set()
    if known:
        now, before = _of_series(frame, known), earlier(known)
        if summed:
            names |= _beyond_chance(_multiplied(now, before), most)
        else:
            counts = _counts(now, before)
            names |= _beyond_chance(_copied(counts), most) | _beyond_chance(_paired(counts), most)
    # With nothing to compare with, only a whole series in pairs counts. Its top two tell cheaply.
    new = (one for one in suspects if one.name not in sizes_before and most < 1)
    twins = [one.name for one in new if len(one.amounts) % 2 == 0 and len({*one.amounts[:2]}) == 1]
    if twins:
        now = _of_series(frame, twins)
        pairs = _paired(_counts(now, now.clear())).filter(pl.col("is_copied").all().over("series"))
        if pairs["series"].n_unique() <= most * len(series):  # a few small ones may be so by chance
            pairs = pairs.filter(pl.len().over("series") * np.log(2) > _EVIDENCE)
        names |= _beyond_chance(pairs, most)

    seen = "no series' claims were loaded twice"
    if names:
        shown = listed((f"{name!r:.100}" for name in sorted(names)), 5)
        seen = f"claims that seem to have been loaded twice, in {len(names):,} series: {shown}"
    remedy = "Was the table loaded again, or does `path` take in a copy of a file?"
    return _check("claims_repeated", "hold" if may_hold else "warn", not names, seen, remedy)


def _of_series(claims: pl.DataFrame, names: Sequence[str]) -> pl.DataFrame:
    return claims.filter(pl.col("series").is_in(names)).cast({"series": pl.String})


def _counts(now: pl.DataFrame, before: pl.DataFrame) -> pl.DataFrame:
    """How often each amount and date stands in its series: `new` today, and `old` before."""
    dated = "date" in now and (before.is_empty() or before["date"].count() > 0)
    key = pl.struct("amount", *["date"] * dated).hash().alias("key")
    new, old = (
        claims.group_by("series", key).agg(pl.len().cast(pl.Int64).alias(name))
        for name, claims in (("new", now), ("old", before))
    )
    return new.join(old, on=["series", "key"], how="full", coalesce=True).fill_null(0)


def _paired(counts: pl.DataFrame) -> pl.DataFrame:
    """Whether each claim that has just arrived stands an even number of times, and the chance.

    That is a half at most, unless the book is one of pairs, such as two equal shares of each claim.
    """
    is_old = pl.col("old") > 0
    usual = (pl.col("old") % 2 == 0).filter(is_old).mean().over("series").fill_null(0)
    chance = pl.when(is_old).then(0.0).otherwise(usual.clip(0.5))
    is_copied = ~is_old & (pl.col("new") % 2 == 0)
    return counts.select("series", is_old=is_old, is_copied=is_copied, chance=chance)


def _copied(counts: pl.DataFrame) -> pl.DataFrame:
    """Whether each earlier claim's count has multiplied, and the chance of that.

    Under ordinary growth, each of today's claims is an old one with the same chance, so the old
    among a number of equal claims are binomial.
    """
    from scipy.special import binom

    is_old = pl.min_horizontal("old", "new").sum() / pl.col("new").sum()
    share = counts.select(is_old.over("series")).to_series().to_numpy()
    then, today = counts["old"].to_numpy(), counts["new"].to_numpy()
    capped, chance = np.minimum(today, 600), np.zeros(len(counts))  # a smaller count is likelier
    for loads in _LOADS:
        at = np.flatnonzero((today % loads == 0) & (today > 0))
        n, k = capped[at], capped[at] // loads
        chance[at] += binom(n, k) * share[at] ** k * (1 - share[at]) ** (n - k)
    is_copied = np.any([today == loads * then for loads in _LOADS], axis=0) & (then > 0)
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
