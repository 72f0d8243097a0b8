"""Reads one table and gives every row a status. A wide row has one for each amount column."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.claims import REJECTED_SCHEMA
from tasks.ingest.formats.row_shape import MAY_BE_SPLIT, ragged_rows_refused
from tasks.ingest.formats.table import Table, among, as_text, cell_name
from tasks.ingest.labels import PART_SEPARATOR, at_lines, counted
from tasks.ingest.parse.fields import Fault, Fields, row_sums
from tasks.ingest.parse.further import stacked
from tasks.ingest.rows.column_profile import ColumnProfile, words_by_column
from tasks.ingest.rows.doubts import MAY_BE_TOTAL, MAY_HAVE_MOVED, row_doubts
from tasks.ingest.rows.moved_cells import AMOUNT_MOVED, amounts_next_door, moved_cells
from tasks.ingest.rows.rejections import DATE_REMEDY
from tasks.ingest.rows.remarks import Remarks
from tasks.ingest.rows.row_keys import RowKeys
from tasks.ingest.rows.status import RowStatus
from tasks.ingest.rows.totals.labelled import labelled_rows
from tasks.ingest.rows.totals.search import Totals, count_gaps, find_totals

_SHOWN_CHARS = 200
# Past this share, cells that are not dates show a wrong column or format.
_MOST_UNDATED = 0.25


@dataclass(frozen=True, slots=True)
class TableRows:
    """`frame` has `line`, `status`, `series` as spelled, `amount` and the configured details.

    If any row is in doubt it also has `doubt` and `size`, and for a malformed one, `series_cell`.
    """

    frame: pl.DataFrame = field(repr=False)
    rejected: pl.DataFrame = field(repr=False)
    notes: list[str]
    # How many rows that the filters keep were set aside as totals.
    totals: int
    # What the search for totals saw.
    sums: pl.DataFrame = field(repr=False)


@dataclass(slots=True)
class _Collected:
    remarks: Remarks
    profile: ColumnProfile | None = None
    frames: list[pl.DataFrame] = field(default_factory=list)
    rejected: list[pl.DataFrame] = field(default_factory=list)
    # For the search for totals: a row for each line, the cells that say "total", and how many
    # cells a claim usually has beside its amounts.
    sums: list[pl.DataFrame] = field(default_factory=list)
    labels: list[pl.DataFrame] = field(default_factory=list)
    cells: int = 0
    # The claims that are kept without the date that their cell should hold.
    undated: list[int] = field(default_factory=list)


class TableReader:
    """`spellings` is the type of the series column, shared by the data set's tables."""

    def __init__(
        self, table: Table, dataset: Dataset, spellings: pl.Categorical, also: Sequence[str] = ()
    ) -> None:
        self.table = table = table.narrowed([*dataset.columns, *dataset.extras, *also])
        self.fields = Fields(table, dataset, also)
        self._dataset = dataset
        self._spellings = spellings
        self._width = len(table.header.names)
        self.keys = RowKeys(table, dataset, self.fields.places)

    def read(self) -> TableRows | None:
        """None if the table has no rows."""
        found = _Collected(Remarks(self.table, self.fields, self._dataset))
        for chunk in self._chunks():
            self._read_chunk(chunk, found)
            limits.check_rows(self.table.name, sum(map(len, found.frames)), found.frames)
        if not found.frames:
            return None

        self.fields.check_day_numbers()
        frame = stacked(found.frames)
        sums = pl.concat(found.sums, rechunk=False)
        if found.remarks.headers:
            sums = sums.filter(~among(found.remarks.headers))
        totals, suspects, notes = Totals(sums["line"].clear(), [], [])
        if self._dataset.totals != "keep":
            totals, suspects, notes = find_totals(
                self.table, sums, found.labels, found.cells, self._dataset
            )
        aside = pl.concat([totals, found.remarks.lines(sums, totals, notes)])
        rejected = pl.concat([REJECTED_SCHEMA.to_frame(), *found.rejected], how="vertical_relaxed")
        kept_totals = 0
        if len(aside):
            kept_totals = len(frame.filter(among(totals), ~RowStatus.FILTERED.rows()))
            status = pl.when(among(aside)).then(RowStatus.FILTERED.lit()).otherwise("status")
            frame = frame.with_columns(status=status)
            rejected = rejected.filter(~pl.col("line").is_in(aside.cast(pl.Int64).implode()))
        if suspects:
            frame = _in_doubt(frame, among(suspects), MAY_BE_TOTAL, pl.col("amount").abs())
        notes += self._undated(set(found.undated) - set(aside), len(frame))
        return TableRows(
            frame, rejected.sort("line", maintain_order=True), notes, kept_totals, sums
        )

    def _undated(self, lines: set[int], rows: int) -> list[str]:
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

    def _read_chunk(self, raw: pl.DataFrame, found: _Collected) -> None:
        moved = raw["fault"].eq_missing(MAY_BE_SPLIT)
        raw = raw.with_columns(raw["fault"].set(moved, None))
        profile = found.profile = found.profile or ColumnProfile(raw, self._width)
        chunk = raw = found.remarks.mark_headings(raw, profile)
        fields, malformed = self.fields, raw["fault"].is_not_null()
        if malformed.any():  # their cells may be in the wrong columns, so they prove nothing
            chunk = raw.with_columns(
                pl.when(~malformed).then(pl.exclude("line", "fault")).name.keep()
            )

        details, row_faults = fields.details(chunk)
        left_out, unjudged = fields.left_out(chunk, details)
        key = pl.when(~malformed).then(fields.series_key(chunk))
        common = chunk.select("line", *details, series=key.cast(self._spellings))
        read = {place: fields.amount(chunk, place) for place in fields.amounts}
        across = row_sums([part["amount"] for part, _ in read.values()])
        unreadable = read[fields.amounts[0]][1][0].rows
        found.remarks.find_headers(chunk, unreadable)
        is_read = across.is_not_null() & self.table.can_be_ragged
        moved |= moved_cells(chunk, self.table.header.names, fields.amounts, is_read)
        if not found.frames:
            self.keys.learn(chunk, profile, common.select("series", amount=across))
        common = common.with_columns(
            self.keys.keys(chunk, common.get_column("claim_id", default=None))
        )
        stray = amounts_next_door(
            chunk, self.table.header.names, fields.places, across.is_not_null()
        )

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
            rejected = self._reject(raw, faults, left_out, found)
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
                rows = _in_doubt(rows, pl.lit(moved), MAY_HAVE_MOVED, pl.lit(math.inf))
            if malformed.any():
                rows = rows.with_columns(**self._placed(raw, malformed))
            if len(fields.parts) > 1:
                own = pl.lit(name)
                wide = (
                    key + PART_SEPARATOR + own if fields.series else pl.when(~malformed).then(own)
                )
                rows = rows.with_columns(series=wide.cast(self._spellings))
            found.frames.append(rows)

        found.remarks.find_footers(raw, across.is_not_null())
        found.cells = len(set(profile.usually_stated) - set(fields.amounts))
        gaps = count_gaps(chunk, profile, fields.amounts)
        found.sums.append(
            common.select("line", "series", "^claim_id$", amount=across, gaps=gaps, kept=~left_out)
        )
        parsed = {place: part["amount"] for place, (part, _) in read.items()}
        if self._dataset.date:
            parsed[self.table.header.place(self._dataset.date, "date")] = common["date"]
        distinct = {}
        if len(fields.series) == 1 and not malformed.any():  # the codes are quicker than the text
            spelled = common["series"].unique().cast(pl.String)
            distinct[fields.series[0]] = spelled.filter(spelled != "")
        words = words_by_column(raw, self._width, parsed, distinct)
        self.keys.find_bulk(chunk, words)
        if self._dataset.totals != "keep":
            found.labels += labelled_rows(raw, self._width, words, fields.amounts)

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

    def _reject(
        self, raw: pl.DataFrame, faults: Sequence[Fault], left_out: pl.Series, found: _Collected
    ) -> pl.Series:
        """Record each unreadable row once, under its first fault."""
        done = raw["fault"].is_not_null()
        if done.any():
            rows = raw.filter(done)
            found.rejected.append(self._rejections(rows, pl.col("fault"), None, self._record(rows)))
        for fault in faults:
            if not fault.needed:
                found.undated += raw["line"].filter(fault.rows & ~left_out).to_list()
            elif fault.rows.any():
                fresh = fault.rows & ~done & ~left_out
                rows, done = raw.filter(fresh), done | fresh
                value = pl.lit(as_text(rows[cell_name(fault.place)]))
                column = self.fields.label(fault.place)
                found.rejected.append(self._rejections(rows, pl.lit(fault.reason), column, value))
        return done

    def _rejections(
        self, rows: pl.DataFrame, reason: pl.Expr, column: str | None, value: pl.Expr
    ) -> pl.DataFrame:
        return rows.select(
            file=pl.lit(self.table.name),
            line="line",
            reason=reason,
            column=pl.lit(column, pl.String),
            value=value.str.head(_SHOWN_CHARS),
        )


def _in_doubt(frame: pl.DataFrame, rows: pl.Expr, why: str, size: pl.Expr) -> pl.DataFrame:
    marks = {"doubt": pl.lit(why), "size": size}
    return frame.with_columns(
        pl.when(rows).then(mark).otherwise(name if name in frame else None).alias(name)
        for name, mark in marks.items()
    )
