"""Rows that add up, and are claims all the same because the config's keys say so.

`rows` has `line`, `series`, `amount`, `gaps` and `kept`, and `claim_id` if the config has `id`.
"""

import numpy as np
import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.ingest.formats.table import among
from tasks.ingest.labels import PART_SEPARATOR
from tasks.ingest.rows.column_profile import unstated
from tasks.ingest.rows.totals.blocks import MOST_PARTS, are_regular

_NEARLY_ALL = 0.9
# Fewer rows that say "Total" in the series' column are a report's subtotals, and no series.
_FEWEST_LABELLED = 10
_SAMPLE = 20_000


def stated_layer(
    rows: pl.DataFrame, labelled: pl.Series, sums: pl.Series, dataset: Dataset
) -> pl.Series:
    """Which rows are in a series, or are kept by a filter, that is itself made of sums.

    A Gross row is the sum of the Net and Ceded rows beside it, and is the claim that was asked for.
    """
    found = pl.concat([labelled, sums])
    rows = rows.with_columns(found=among(found), labelled=among(labelled))
    rows = rows.with_columns(across=among(_sums_of_others(rows, sums)))
    figures = rows.filter(pl.col("amount") != 0, "kept")
    is_whole = pl.col("found").mean() >= _NEARLY_ALL
    is_across = 2 * pl.col("across").sum() > (pl.col("found") & ~pl.col("labelled")).sum()
    by_name = any(rule.include or rule.exclude for rule in dataset.filters)
    if by_name and figures.select(is_whole).item():
        return rows["kept"]
    is_like_claims = (pl.col("gaps").median() == 0) & (
        ~pl.col("labelled").any() | (pl.len() >= _FEWEST_LABELLED)
    )
    is_regular = are_regular(int(figures["found"].sum()), len(figures)) & (pl.len() > 1)
    is_series = is_whole & (is_like_claims | is_regular) & bool(dataset.series)
    groups = figures.group_by("series").agg(stated=is_across | is_series).filter("stated")
    names = [name for name in groups["series"].drop_nulls() if all(name.split(PART_SEPARATOR))]
    return rows["kept"] & rows["series"].is_in(names).fill_null(False)


def _sums_of_others(rows: pl.DataFrame, sums: pl.Series) -> pl.Series:
    """The `sums` that lack no cell, and add up a few rows of other series or filtered ones."""
    places = rows.select(among(sums) & (pl.col("gaps") == 0)).to_series().arg_true().to_numpy()
    amounts = rows["amount"].fill_null(0).to_numpy()
    groups = rows["series"].to_physical().cast(pl.Int64).set(~rows["kept"], -1).fill_null(-2)
    group, is_match = groups.to_numpy(), np.zeros(len(places), bool)
    for direction in (-1, 1):
        near = places[:, None].astype(np.int64) + direction * np.arange(1, MOST_PARTS + 1)
        near = near.clip(0, len(rows) - 1)
        is_foreign = (group[near] != group[places, None]).cumprod(axis=1) > 0
        error = np.abs(amounts[near].cumsum(axis=1) - amounts[places, None])
        is_close = error <= np.minimum(1.5, 1e-3 * np.abs(amounts[places, None]))
        is_match |= (is_foreign & is_close).any(axis=1)
    return rows["line"].gather(places[is_match])


def with_ids(rows: pl.DataFrame, lines: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Those `lines` that carry an id as the claims do, and of them those that are in doubt.

    A share of a claim may well equal its other shares. A sum of other claims is harder to explain.
    """
    if "claim_id" not in rows.columns or lines.is_empty():
        return lines.clear(), lines.clear()
    claims = rows.gather_every(1 + len(rows) // _SAMPLE).filter(~among(lines)).drop_nulls("amount")
    usual = _kinds(claims["claim_id"])
    chosen = rows.filter(among(lines))
    has_id = _kinds(chosen["claim_id"]).is_in(usual.drop_nulls().unique().implode())
    chosen = chosen.filter(has_id & (2 * usual.count() > len(usual)))
    size = pl.col("amount").abs()
    is_share = size <= 1.001 * (size.sum().over("claim_id") - size)
    own = rows.join(chosen, on="claim_id", how="semi")
    return chosen["line"], own.filter(among(chosen["line"]), ~is_share)["line"]


def _kinds(ids: pl.Series) -> pl.Series:
    """Among ids like C0042, neither "2019" nor "North" is one."""
    has = (ids.str.contains(sign).cast(pl.String) for sign in ("[0-9]", r"\p{L}", " "))
    return pl.select(pl.concat_str(has)).to_series().set(unstated(ids), None)
