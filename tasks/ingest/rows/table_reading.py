"""Reads one table and gives every row a status. A wide row has one for each amount column."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.claims import REJECTED_SCHEMA
from tasks.ingest.formats.row_shape import MAY_BE_SPLIT, ragged_rows_refused
from tasks.ingest.formats.table import Table, among, as_text, cell_name
from tasks.ingest.labels import PART_SEPARATOR, at_lines, counted
from tasks.ingest.parse.fields import Fault, Fields, row_sums
from tasks.ingest.parse.further import stacked
from tasks.ingest.rows.column_profile import ColumnProfile, words_by_column
from tasks.ingest.rows.doubts import MAY_BE_TOTAL, MAY_HAVE_MOVED, in_doubt, row_doubts
from tasks.ingest.rows.ids import RowKeys
from tasks.ingest.rows.moved_cells import AMOUNT_MOVED, amounts_next_door, moved_cells
from tasks.ingest.rows.rejections import DATE_REMEDY, RowStatus
from tasks.ingest.rows.remarks import Remarks
from tasks.ingest.rows.totals.labelled import labelled_rows
from tasks.ingest.rows.totals.search import count_gaps, find_totals

_SHOWN_CHARS = 200
# Past this share, cells that are not dates show a wrong column or format.
_MOST_UNDATED = 0.25


class TableReading:
    """One pass over the table of `fields`, which stands for `tables`: itself, or some small ones.

    `rows` has `line`, `status`, `series` as spelled, `amount` and the configured details. If any
    row is in doubt it also has `doubt` and `size`, and for a malformed one, `series_cell`.
    `spellings` is the type of the series column, shared by the data set's tables.
    """

    def __init__(self, tables: Sequence[Table], fields: Fields, spellings: pl.Categorical) -> None:
        self.tables, self.fields, self.table = tables, fields, fields.table
        self.keys = RowKeys(fields.table, fields.dataset, fields.places)
        self.rejected = REJECTED_SCHEMA.to_frame()
        self.notes: list[str] = []
        # How many rows that the filters keep were set aside as totals.
        self.totals = 0
        # For the search for totals: a row for each line, and the cells that say "total".
        self.sums = pl.DataFrame()
        self._labels: list[pl.DataFrame] = []
        # The claims that are kept without the date that their cell should hold.
        self._undated: list[int] = []
        self._dataset, self._spellings = fields.dataset, spellings
        self._width, self._remarks = len(self.table.header.names), Remarks(fields)
        self.rows = self._read()

    def _read(self) -> pl.DataFrame:
        frames: list[pl.DataFrame] = []
        profile = None
        for chunk in self._chunks():
            profile = profile or ColumnProfile(chunk, self._width)
            frames += self._read_chunk(chunk, profile)
            limits.check_rows(self.table.name, sum(map(len, frames)), frames)
        if not profile:
            self.notes.append(f"{self.table.name} has no rows.")
            return pl.DataFrame()

        self.fields.check_day_numbers()
        rows, dataset, notes = stacked(frames), self._dataset, self.notes
        if self._remarks.headers:
            self.sums = self.sums.filter(~among(self._remarks.headers))
        cells = len(set(profile.usually_stated) - set(self.fields.amounts))
        totals, suspects = find_totals(self.table, self.sums, self._labels, cells, dataset, notes)
        aside = pl.concat([totals, self._remarks.lines(self.sums, totals, notes)])
        if len(aside):
            self.totals = len(rows.filter(among(totals), ~RowStatus.FILTERED.rows()))
            status = pl.when(among(aside)).then(RowStatus.FILTERED.lit()).otherwise("status")
            rows = rows.with_columns(status=status)
        if suspects:
            rows = in_doubt(rows, among(suspects), MAY_BE_TOTAL, pl.col("amount").abs())
        self.rejected = self.rejected.filter(~among(aside)).sort("line", maintain_order=True)
        notes += self._on_dates(set(self._undated) - set(aside), len(rows))
        return rows

    def _on_dates(self, lines: set[int], rows: int) -> list[str]:
        """A date that is not needed never costs a claim. One that is needed must be sure."""
        column = self.fields.date_column
        if column and self._dataset.needs_dates and column.may_count_from_1960:
            raise InputError(
                f"{column.file}: the numbers in '{column.name}' may count days from 1900 or from "
                "1960. Set `date_format: sas` for 1960, as SAS and Stata write them, "
                "`date_format: unix` for 1970, or `date_format: excel`."
            )
        if not column or not lines:
            return []
        cause = (
            f"{column.file}: '{column.name}' is not a date on {counted(len(lines), 'claim')} "
            f"({at_lines(lines)})."
        )
        if len(lines) * len(self.fields.parts) > _MOST_UNDATED * rows:
            raise InputError(f"{cause} {DATE_REMEDY}.")
        return [f"{cause} They are kept without one."]

    def _chunks(self) -> Iterator[pl.DataFrame]:
        """Blank rows are not rows, and are in no count."""
        names = [cell_name(place) for place in range(self._width)]
        for chunk in self.table.chunks():
            if "fault" not in chunk.columns:
                chunk = chunk.with_columns(fault=pl.lit(None, pl.String))
            if all(chunk[name].has_nulls() for name in names):
                chunk = chunk.filter(pl.any_horizontal(pl.col(*names, "fault").is_not_null()))
            if len(chunk):
                yield chunk

    def _read_chunk(self, raw: pl.DataFrame, profile: ColumnProfile) -> Iterator[pl.DataFrame]:
        """Its rows, once for each amount column."""
        moved = raw["fault"].eq_missing(MAY_BE_SPLIT)
        raw = raw.with_columns(raw["fault"].set(moved, None))
        chunk = raw = self._remarks.mark_headings(raw, profile)
        fields, malformed = self.fields, raw["fault"].is_not_null()
        if malformed.any():  # their cells may be in the wrong columns, so they prove nothing
            cells = pl.when(~malformed).then(pl.exclude("line", "fault"))
            chunk = raw.with_columns(cells.name.keep())

        details, row_faults = fields.details(chunk)
        left_out, unjudged = fields.left_out(chunk, details)
        key = pl.when(~malformed).then(fields.series_key(chunk))
        common = chunk.select("line", *details, series=key.cast(self._spellings))
        read = {place: fields.amount(chunk, place) for place in fields.amounts}
        across = row_sums([part["amount"] for part, _ in read.values()])
        names, is_read = self.table.header.names, across.is_not_null()
        self._remarks.find_headers(chunk, unreadable=read[fields.amounts[0]][1][0].rows)
        moved |= moved_cells(chunk, names, fields.amounts, is_read & self.table.can_be_ragged)
        if self.sums.is_empty():
            self.keys.learn(chunk, profile, common.select("series", amount=across))
        common = common.with_columns(self.keys.keys(chunk, common))
        stray = amounts_next_door(chunk, names, fields.places, is_read)
        if stray is not None and self._dataset.ragged_rows == "stop":
            raise ragged_rows_refused(self.table.name, chunk["line"].filter(stray.is_not_null()))

        for name, places in zip(self._dataset.amount_names, fields.parts, strict=True):
            amount, own_faults = fields.summed([read[place] for place in places])
            has_amount = amount["amount"].is_not_null()
            # What else is wrong with a row does not matter if it has no amount.
            faults = [replace(f, rows=f.rows & has_amount) for f in [*unjudged, *row_faults]]
            faults = [*fields.uncalculated(chunk), *own_faults, *faults]
            parts = [(chunk[cell_name(place)], read[place][0]) for place in places]
            if stray is not None:
                faults.append(Fault(stray.is_not_null(), AMOUNT_MOVED, places[0]))
                parts[0] = stray.fill_null(as_text(parts[0][0])), parts[0][1]
            rejected = self._reject(raw, faults, left_out)
            status = (
                pl.when(rejected)
                .then(RowStatus.REJECTED.lit())
                .when(left_out)
                .then(RowStatus.FILTERED.lit())
                .when(has_amount)
                .then(RowStatus.ACCEPTED.lit())
                .otherwise(RowStatus.MISSING.lit())
            )
            doubts = row_doubts(parts, rejected, self._dataset)
            rows = common.with_columns(*amount, *doubts, status=status)
            if moved.any():
                rows = in_doubt(rows, pl.lit(moved), MAY_HAVE_MOVED, pl.lit(math.inf))
            if malformed.any():
                rows = rows.with_columns(**self._placed(raw, malformed))
            if len(fields.parts) > 1:
                own = pl.when(~malformed).then(pl.lit(name))
                wide = key + PART_SEPARATOR + own if fields.series else own
                rows = rows.with_columns(series=wide.cast(self._spellings))
            yield rows

        self._remarks.find_footers(raw, is_read)
        gaps = count_gaps(chunk, profile, fields.amounts)
        sums = common.select("line", "series", "^claim_id$", amount=across, gaps=gaps)
        self.sums = self.sums.vstack(sums.with_columns(kept=~left_out))
        parsed = {place: part["amount"] for place, (part, _) in read.items()}
        if self._dataset.date:
            parsed[self.table.header.place(self._dataset.date, "date")] = common["date"]
        words = words_by_column(raw, self._width, parsed)
        self.keys.find_bulk(chunk, words)
        if self._dataset.totals != "keep":
            self._labels += labelled_rows(raw, self._width, words, fields.amounts)

    def _placed(self, raw: pl.DataFrame, malformed: pl.Series) -> dict[str, pl.Expr]:
        """A malformed row may hold a claim of any size, if it has a figure."""
        has_figure = self._record(raw).str.contains("[1-9]").fill_null(True)
        size = pl.when(raw.select(has_figure).to_series()).then(math.inf).otherwise(0.0)
        return {
            "size": pl.when(malformed).then(size).otherwise("size"),
            "series_cell": pl.when(malformed).then(self.fields.series_key(raw)),
        }

    def _record(self, raw: pl.DataFrame) -> pl.Expr:
        """A malformed row's text."""
        cells = [pl.lit(as_text(raw[cell_name(p)])) for p in range(min(self._width, 50))]
        joined = pl.concat_str(cells, separator=self.table.delimiter or ",", ignore_nulls=True)
        joined = pl.when(joined != "").then(joined)
        return pl.coalesce("record", joined) if "record" in raw.columns else joined

    def _reject(self, raw: pl.DataFrame, faults: Sequence[Fault], left_out: pl.Series) -> pl.Series:
        """Record each unreadable row once, under its first fault."""

        def reject(rows: pl.DataFrame, reason: pl.Expr, column: str | None, value: pl.Expr) -> None:
            found = rows.select(
                file=pl.lit(self.table.name),
                line="line",
                reason=reason,
                column=pl.lit(column),
                value=value.str.head(_SHOWN_CHARS),
            )
            self.rejected = self.rejected.vstack(found.cast(REJECTED_SCHEMA))

        done = raw["fault"].is_not_null()
        if done.any():
            rows = raw.filter(done)
            reject(rows, pl.col("fault"), None, self._record(rows))
        for fault in faults:
            if not fault.needed:
                self._undated += raw["line"].filter(fault.rows & ~left_out).to_list()
            elif fault.rows.any():
                fresh = fault.rows & ~done & ~left_out
                rows, done = raw.filter(fresh), done | fresh
                value = pl.lit(as_text(rows[cell_name(fault.place)]))
                reject(rows, pl.lit(fault.reason), self.fields.label(fault.place), value)
        return done
