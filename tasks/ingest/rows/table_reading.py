"""Reads one table and gives every row a status. A wide row has one for each amount column."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.claims import REJECTED_SCHEMA
from tasks.ingest.formats.row_shape import MAY_BE_SPLIT, is_for_text, pair_at, ragged_rows_refused
from tasks.ingest.formats.table import Table, among, as_text, cell_name
from tasks.ingest.labels import PART_SEPARATOR, at_lines, counted
from tasks.ingest.parse.fields import Fault, Fields, row_sums
from tasks.ingest.parse.further import stacked
from tasks.ingest.rows.column_profile import ColumnProfile, is_number, words_by_column
from tasks.ingest.rows.ids import RowKeys
from tasks.ingest.rows.rejections import DATE_REMEDY, RowStatus, in_doubt, row_doubts
from tasks.ingest.rows.remarks import Remarks
from tasks.ingest.rows.totals.labelled import labelled_rows
from tasks.ingest.rows.totals.search import count_gaps, find_totals

_MAY_HAVE_MOVED = "rows whose cells may have moved, as after an unquoted thousands separator"
_MAY_BE_TOTAL = "rows read as claims that may be totals"
_SHOWN_CHARS = 200
# Past this share, cells that are not dates show a wrong column or format.
_MOST_UNDATED = 0.25

_AMOUNT_MOVED = "the amount is empty, and a column without a name has a number"
# Nothing, or what pandas, R, Excel and Polars call a column that has no name.
_UNNAMED = re.compile(r"(?i)|(?:unnamed: |\.\.\.|column_?|__unnamed__)[0-9]+")
_SAMPLE = 3000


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
        rows, notes = stacked(frames), self.notes
        if self._remarks.headers:
            self.sums = self.sums.filter(~among(self._remarks.headers))
        cells = len(set(profile.usually_stated) - set(self.fields.amounts))
        totals, suspects = find_totals(self.sums, self._labels, cells, self.fields, notes)
        aside = pl.concat([totals, self._remarks.lines(self.sums, totals, notes)])
        if len(aside):
            self.totals = len(rows.filter(among(totals), ~RowStatus.FILTERED.rows()))
            status = pl.when(among(aside)).then(RowStatus.FILTERED.lit()).otherwise("status")
            rows = rows.with_columns(status=status)
        if suspects:
            rows = in_doubt(rows, among(suspects), _MAY_BE_TOTAL, pl.col("amount").abs())
        self.rejected = self.rejected.filter(~among(aside)).sort("line", maintain_order=True)
        notes += self._on_dates(set(self._undated) - set(aside), len(rows))
        return rows

    def _on_dates(self, lines: set[int], rows: int) -> list[str]:
        """A date that is not needed never costs a claim. One that is needed must be sure."""
        column = self.fields.date_column
        if column and self._dataset.needs_dates:
            column.check_first_day()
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

        row_faults: list[Fault] = []
        details = list(fields.details(chunk, row_faults))
        left_out, unjudged = fields.left_out(chunk, details)
        key = pl.when(~malformed).then(fields.series_key(chunk))
        common = chunk.select("line", *details, series=key.cast(self._spellings))
        read = {place: fields.amount(chunk, place) for place in fields.amounts}
        across = row_sums([part["amount"] for part, _ in read.values()])
        names, is_read = self.table.header.names, across.is_not_null()
        self._remarks.find_headers(chunk, unreadable=read[fields.amounts[0]][1][0].rows)
        moved |= _moved_cells(chunk, names, fields.amounts, is_read & self.table.can_be_ragged)
        if self.sums.is_empty():
            self.keys.learn(chunk, profile, common.select("series", amount=across))
        common = common.with_columns(self.keys.keys(chunk, common))
        stray = _amounts_next_door(chunk, names, fields.places, is_read)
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
                faults.append(Fault(stray.is_not_null(), _AMOUNT_MOVED, places[0]))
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
                rows = in_doubt(rows, pl.lit(moved), _MAY_HAVE_MOVED, pl.lit(math.inf))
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


def _moved_cells(
    chunk: pl.DataFrame, header: Sequence[str], amounts: Sequence[int], has_amount: pl.Series
) -> pl.Series:
    """The rows with what may be an amount in a column that has none, and a second sign.

    They lack a cell that the others have, have words among numbers, or their amount seems to go on
    in the next cell, as when a spreadsheet saves a broken file. Only columns that are not in use
    can show that, so such a row is doubted, and never removed.
    """
    moved = pl.repeat(False, len(chunk), eager=True)
    columns = [chunk[cell_name(place)] for place in range(len(header))]
    if not any(cells.has_nulls() for cells in columns) or not has_amount.any():
        return moved
    # Cells that move leave a column that is usually filled, or enter one that is usually empty.
    is_odd = moved.clone()
    for cells in (cells for cells in columns if cells.has_nulls()):
        is_odd |= cells.is_null() if 2 * cells.null_count() < len(cells) else cells.is_not_null()
    filled = pl.select(pl.sum_horizontal(cells.is_not_null() for cells in columns)).to_series()
    has_company = (filled > 1) | has_amount
    is_odd &= has_company
    rows = pl.int_range(0, len(chunk), 1 + len(chunk) // _SAMPLE, eager=True)
    profile = ColumnProfile(_texts(columns, rows.filter(has_amount.gather(rows))), len(header))
    is_shifted = profile.stray_words
    for place in (place for place in amounts if place + 1 < len(header)):
        is_shifted |= pair_at(place) & pl.col(cell_name(place + 1)).str.contains(r"\.")
    odd = _texts(columns, is_odd.arg_true()).filter(is_shifted | profile.lacks_usual)
    for place in set(range(len(header))) - set(amounts) if len(odd) else ():
        # A few open claims may well have a reserve and lack a payment.
        is_words = place in profile.numberless and place in profile.usually_filled
        is_text = is_words or is_for_text(header[place])
        has_sign = (is_shifted | (profile.lacks_usual & is_text)).fill_null(False)
        cell = pl.col(cell_name(place))  # a 0 or a 1 is a code
        if odd.filter(has_sign, is_number(cell), cell.str.contains("[0-9].?[0-9]")).is_empty():
            continue
        numbered = (is_number(as_text(columns[place])) & has_company).arg_true()
        # Where other rows have a number now and then, one proves nothing.
        if _texts(columns, numbered).filter(~has_sign).is_empty():
            moved.scatter(numbered, True)
    return moved


def _amounts_next_door(
    chunk: pl.DataFrame, header: Sequence[str], used: Sequence[int], has_amount: pl.Series
) -> pl.Series | None:
    """For rows without an amount, the number in a column that has no name and is mostly empty."""
    if has_amount.all():
        return None
    # A number alone, under the table or beside it, belongs to no claim.
    is_row = pl.sum_horizontal(pl.col(cell_name(p)).is_not_null() for p in range(len(header))) > 1
    found = []
    for place in {place for place, name in enumerate(header) if _UNNAMED.fullmatch(name)} - {*used}:
        cells = as_text(chunk[cell_name(place)])
        has_number = is_number(cells) & cells.str.contains("[1-9]")
        if (has_number & has_amount).sum() <= has_amount.sum() / 10:
            found.append(pl.when(is_row & has_number & ~has_amount).then(cells))
    numbers = chunk.select(pl.coalesce(found)).to_series() if found else None
    return numbers if numbers is not None and numbers.count() else None


def _texts(columns: Sequence[pl.Series], rows: pl.Series) -> pl.DataFrame:
    return pl.DataFrame([as_text(cells.gather(rows)) for cells in columns])
