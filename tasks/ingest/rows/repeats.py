"""Rows that may not be one claim each: repeated ids, repeated rows, and the likes of "Various".

Each is a doubt if it is among the largest claims of its series, and only then.
"""

import math
from collections.abc import Sequence

import numpy as np
import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.claims import Where
from tasks.ingest.formats.table import cell_name
from tasks.ingest.labels import counted, filter_key, listed
from tasks.ingest.rows import ids

# The largest claims are a series' top tenth, or its top ten.
_TAIL_SHARE, _FEWEST_IN_TAIL = 0.1, 10
_TOP_OF_TAIL = 0.3
# Equal rows are a doubt if chance would give as many less often than this.
_CHANCE = 0.005
_SAMPLE = 20_000
_CLAIM = ("series", "key")


class Repeats:
    """`rows` are the accepted ones, with `table`, `line`, `series`, `amount` and perhaps `key`."""

    def __init__(
        self, rows: pl.DataFrame, tables: Sequence[ids.RowKeys], dataset: Dataset, where: Where
    ) -> None:
        self.notes: list[str] = []
        self.doubtful: set[str] = set()
        # False if the stated ids start again each year, or were cut short.
        self.ids_identify = True
        # The cause and the remedy, if a claim surely stands in several rows.
        self.known = ""
        self._tables, self._dataset, self._where = tables, dataset, where
        self._rows = rows.with_columns(-pl.col("amount")) if dataset.flip_sign else rows
        self._bulk()
        if dataset.has_rows_per_claim:
            self._check_stated_ids()
        elif "key" in rows and len(repeated := _repeated(self._rows)):
            has_id = pl.col("table").is_in([n for n, table in enumerate(tables) if table.id])
            if len(with_ids := repeated.filter(has_id)):
                self._repeated_ids(with_ids)
            if len(without := repeated.filter(~has_id)):
                self._repeated_rows(without)
        if dataset.series and not self.known:
            self._across_series()

    def _bulk(self) -> None:
        for number, table in enumerate(self._tables):
            for (column, value), lines in sorted(table.bulk.items()):
                is_bulk = (pl.col("table") == number) & pl.col("line").is_in(list(lines))
                rows = self._rows.filter(is_bulk)
                if self._dataset.combine == "sum":
                    rows = rows.with_columns(pl.col("amount").sum().over("series", "claim_id"))
                self._flag(
                    self._largest(rows),
                    f"'{column}' says '{value}', as if a row held several claims",
                    f"Leave such rows out with {filter_key(column, 'exclude', value)}.",
                )
                self._rows = self._rows.filter(~is_bulk) if "key" in self._rows else self._rows

    def _check_stated_ids(self) -> None:
        """Joining rows by ids that several claims share would make giants of small claims."""
        rows = self._rows.gather_every(1 + len(self._rows) // (50 * _SAMPLE))
        key = "combine" if self._dataset.combine else "development"
        cut = rows.filter(ids.are_cut(rows["claim_id"]))
        if cut["claim_id"].is_duplicated().any():
            raise InputError(
                f"The ids in '{self._dataset.id}' were cut short by a spreadsheet, as in "
                f"2.01001E+12 ({self._where(cut)}), so `{key}` would join different claims. Export "
                f"the ids as text, or remove `{key}` if each row is a claim."
            )
        if self._dataset.combine:
            rows = _repeated(self._rows.head(_SAMPLE).with_columns(key=pl.col("claim_id").hash()))
            years = ids.years_of_restart(*self._with_ids_and_dates(rows)) if len(rows) else None
            # The same claims may well be paid in every year. A counter's years differ in length.
            if years is not None and years.unique_counts().n_unique() > 1:
                self.doubtful |= set(self._rows["series"].unique())
                self.notes.append(
                    f"The ids in '{self._dataset.id}' seem to start again each year, so `combine` "
                    "may join different claims, and the results are flagged doubtful_input. "
                    "Remove `combine` if each row is a claim."
                )

    def _across_series(self) -> None:
        """A claim with rows in several series, as when it was recoded. It is one claim in each."""
        dataset, found = self._dataset, [table.id for table in self._tables if table.id]
        are_claim_ids = {column.rank for column in found} == {ids.CLAIM}
        if not (dataset.id or (dataset.date and are_claim_ids)):
            return
        key = "claim_id" if dataset.id else "key"
        rows = self._rows.drop_nulls(key)
        claim, columns = rows[key].hash(), len(dataset.amount)
        if dataset.development and dataset.development.valuation:  # a history follows a recoding
            claim ^= rows["valuation"].hash(1)
        if len(rows) <= columns * (distinct := claim.n_unique()):
            return
        in_series = claim ^ rows["series"].to_physical().hash()
        if (claims := in_series.n_unique()) <= columns * distinct:
            return
        # Where each series counts its own claims, most of its ids recur, but on other dates.
        largest = rows["series"].filter(in_series.is_first_distinct()).unique_counts().sort()[-1]
        recur = 2 * (claims - columns * distinct) > claims - columns * largest
        dated = (claim ^ rows["date"].hash()).n_unique() if "date" in rows.columns else claims
        # An id that the config does not name needs the same dates as evidence.
        if not ((recur or not dataset.id) and 2 * columns * dated > claims + columns * distinct):
            name = found[0].name
            as_one = "" if dataset.id else f" If not, set `id: {name}` and `release.unit: {name}`."
            self.known = (
                f"Some ids in '{name}' are in several series. If they are different claims, give "
                f"them different ids.{as_one}"
            )

    def _repeated_ids(self, rows: pl.DataFrame) -> None:
        column = self._tables[rows["table"][0]].id
        assert column
        rows, dates = self._with_ids_and_dates(rows)
        is_cut = ids.are_cut(rows["claim_id"])
        is_id = ids.stated_ids(rows["claim_id"]).is_not_null() & ~is_cut
        rows, dates = rows.filter(is_id), [one.filter(is_id) for one in dates]
        years = ids.years_of_restart(rows, dates)
        if self._dataset.id and (is_cut.any() or years is not None):
            how = "were cut short by a spreadsheet" if is_cut.any() else "start again each year"
            self.ids_identify = False
            self.notes.append(f"The ids in '{column.name}' {how}. Each row is a claim.")
        if years is not None:
            rows = _repeated(rows.with_columns(key=pl.struct("key", year=years).hash()))
        if rows.is_empty():
            return

        count = counted(len(rows) - rows.select(_CLAIM).n_unique(), "row")
        cause = f"'{column.name}' repeats an earlier id on at least {count}, each read as a claim"
        keys = "" if self._dataset.id else f"`id: {column.name}` with "
        remedy = (
            f"If they are parts of one, set {keys}`combine: sum`; if they are copies or "
            "valuations, `combine: latest` with `latest_by` or `date`."
        )
        large = self._largest(rows)
        if not column.is_shared:
            # No part of a very large claim need be large itself. Copies do not add up.
            amount = pl.col("amount")
            parts = rows.filter(amount.n_unique().over(_CLAIM) > 1)
            wholes = self._largest(parts.with_columns(amount.sum().over(_CLAIM)), _TOP_OF_TAIL)
            large = pl.concat([large, wholes])
        # Claims from one event differ, where its valuations mostly have the same amount.
        if column.is_shared and 2 * large.select(*_CLAIM, "amount").n_unique() > len(large):
            large = large.clear()
        self._flag(large, cause, remedy)
        if len(large) or column.rank in (ids.CLAIM, ids.BARE):
            self.known = f"'{column.name}' repeats an id. {remedy}"
        if large.is_empty() and column.rank != ids.UNTOLD:
            self.notes.append(f"{cause}. {remedy}")

    def _with_ids_and_dates(self, rows: pl.DataFrame) -> tuple[pl.DataFrame, list[pl.Series]]:
        """The rows with their `claim_id`, and every column of dates that all their tables have."""
        if {"claim_id", "date"} <= set(rows.columns):
            return rows, [rows["date"]]
        parts = []
        for (number,), own in rows.group_by("table", maintain_order=True):
            table = self._tables[number]
            assert table.id
            cells = table.cells(own["line"])
            cells = own.select("line").join(cells, on="line", how="left", maintain_order="left")
            dates = {
                f"dates {name}": found
                for place, name in enumerate(table.table.header.names)
                if place != table.id.place
                and (found := ids.dates_in(cells[cell_name(place)])) is not None
            }
            parts.append(own.with_columns(claim_id=cells[cell_name(table.id.place)], **dates))
        rows = pl.concat(parts, how="diagonal")
        return rows, [column for column in rows if column.name.startswith("date")]

    def _repeated_rows(self, rows: pl.DataFrame) -> None:
        """Equal rows prove little where amounts are round and the other cells often agree."""
        large = self._largest(rows)
        if large.is_empty():
            return
        tied = self._largest(self._rows.join(large, on="series", how="semi"))
        count = pl.col("len").cast(pl.Float64)
        pairs = tied.group_by("series", "amount").len().group_by("series")
        extra = large.group_by("series").agg(extra=pl.len() - pl.col("key").n_unique())
        alike = max(self._tables[number].alike for number in large["table"].unique())
        expected = pairs.agg(mean=alike * (count * (count - 1) / 2).sum()).join(extra, on="series")
        names = [name for name, mean, seen in expected.rows() if _is_beyond_chance(seen, mean)]
        cause = "some rows are equal in every cell"
        remedy = "Remove the copies, or add a column of ids if they are different claims."
        self._flag(large.filter(pl.col("series").is_in(names)), cause, remedy)
        if names:
            self.known = f"{cause.capitalize()}. {remedy}"

    def _largest(self, some: pl.DataFrame, share: float = 1) -> pl.DataFrame:
        """Those of the rows that are in the tail of their series, or in that `share` of it."""
        amount = pl.col("amount")
        top = pl.max_horizontal(_TAIL_SHARE * pl.len(), _FEWEST_IN_TAIL).clip(0, pl.len() / 3)
        bar = amount.sort(descending=True).get((share * top).ceil().cast(pl.Int64) - 1)
        rows = self._rows.lazy().select("series", amount).filter(amount > 0)
        rows = rows.filter(pl.col("series").is_in(some["series"].unique().implode()))
        bars = rows.group_by("series").agg(bar=bar).collect()
        return some.join(bars, on="series").filter(amount >= pl.col("bar")).drop("bar")

    def _flag(self, large: pl.DataFrame, cause: str, remedy: str) -> None:
        if len(large):
            names = sorted(large["series"].unique())
            self.doubtful |= set(names)
            self.notes.append(
                f"Among the largest claims of {listed(map(repr, names))} ({self._where(large)}), "
                f"{cause}. {remedy} Until then the results are flagged doubtful_input."
            )


def _repeated(rows: pl.DataFrame) -> pl.DataFrame:
    """Those that share their `key` within a series. Sorting takes less memory than grouping."""
    series = rows["series"].to_physical().to_numpy()
    keys = rows["key"].fill_null(0).to_numpy() + series
    has_key = rows["key"].is_not_null()
    ordered = np.sort(keys if has_key.all() else keys[has_key.to_numpy()])
    shared = pl.Series(ordered[1:][ordered[1:] == ordered[:-1]])
    if shared.is_empty():
        return rows.clear()
    return rows.filter(pl.Series(keys).is_in(shared.unique().implode()) & has_key)


def _is_beyond_chance(seen: int, mean: float) -> bool:
    """By Chernoff's bound on a Poisson count, or Markov's for a single one."""
    return seen > mean and min(mean, math.exp(seen - mean + seen * math.log(mean / seen))) < _CHANCE
