"""Reads one table and gives every row a status. A wide row has one for each amount column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.ingest.claims import REJECTED_SCHEMA
from tasks.ingest.formats.table import Table, as_text, cell_name
from tasks.ingest.labels import PART_SEPARATOR, counted, listed
from tasks.ingest.parse.fields import Fault, Fields
from tasks.ingest.rows.column_profile import ColumnProfile
from tasks.ingest.rows.large_rejects import apparent_sizes, large_lines
from tasks.ingest.rows.remarks import footer_lines, lone_lines, page_titles, repeated_headers
from tasks.ingest.rows.status import RowStatus
from tasks.ingest.rows.totals import count_gaps, find_totals, labelled_rows

_SHOWN_CHARS = 200


@dataclass(frozen=True, slots=True)
class TableRows:
    """`frame` has `line`, `status`, `series` as spelled, `amount` and the configured details."""

    frame: pl.DataFrame = field(repr=False)
    rejected: pl.DataFrame = field(repr=False)
    notes: list[str]
    # The rejected lines that seem to belong to the tail.
    large: list[int]


@dataclass(slots=True)
class _Collected:
    frames: list[pl.DataFrame] = field(default_factory=list)
    rejected: list[pl.DataFrame] = field(default_factory=list)
    # For the search for totals: a row for each line, the cells that say "total", and how many
    # cells a claim usually has beside its amounts.
    sums: list[pl.DataFrame] = field(default_factory=list)
    labels: list[pl.DataFrame] = field(default_factory=list)
    cells: int = 0
    # For each rejected row: `line`, and `size`, what its amount seems to be.
    sizes: list[pl.DataFrame] = field(default_factory=list)
    headers: list[int] = field(default_factory=list)
    footers: list[int] = field(default_factory=list)
    lone: list[int] = field(default_factory=list)


class TableReader:
    """`spellings` is the type of the series column, shared by the data set's tables."""

    def __init__(
        self, table: Table, dataset: Dataset, spellings: pl.Categorical, also: Sequence[str] = ()
    ) -> None:
        self.table = table
        self.fields = Fields(table, dataset, also)
        self._dataset = dataset
        self._spellings = spellings
        self._width = len(table.header.names)

    def read(self) -> TableRows | None:
        """None if the table has no rows."""
        found = _Collected()
        profile = None
        for chunk in self._chunks():
            profile = profile or ColumnProfile(chunk, self._width)
            self._read_chunk(chunk, profile, found)
        if not found.frames:
            return None

        frame = pl.concat(found.frames, how="diagonal", rechunk=False)
        aside, notes = self._not_claims(found)
        rejected = pl.concat([REJECTED_SCHEMA.to_frame(), *found.rejected], how="vertical_relaxed")
        if len(aside):
            is_aside = pl.col("line").is_in(aside.implode())
            frame = frame.with_columns(
                status=pl.when(is_aside).then(RowStatus.FILTERED.lit()).otherwise("status")
            )
            rejected = rejected.filter(~pl.col("line").is_in(aside.cast(pl.Int64).implode()))
        large: list[int] = []
        if len(rejected):
            accepted = frame.lazy().filter(RowStatus.ACCEPTED.rows()).select("amount")
            large = sorted(large_lines(pl.concat(found.sizes), accepted) - set(aside))
        return TableRows(frame, rejected.sort("line", maintain_order=True), notes, large)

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

    def _read_chunk(self, raw: pl.DataFrame, profile: ColumnProfile, found: _Collected) -> None:
        fields, malformed = self.fields, raw["fault"].is_not_null()
        chunk = raw
        if malformed.any():  # their cells may be in the wrong columns, so they prove nothing
            found.lone += lone_lines(raw.filter(malformed), self._width)
            chunk = raw.with_columns(
                pl.when(~malformed).then(pl.exclude("line", "fault")).name.keep()
            )

        details, row_faults = fields.details(chunk)
        left_out, unjudged = fields.left_out(chunk, details)
        key = pl.when(~malformed).then(fields.series_key(chunk))
        common = chunk.select("line", *details, series=key.cast(self._spellings))
        values: list[pl.Series] = []
        for place in fields.amounts:
            amount, faults = fields.amount(chunk, place)
            has_amount = amount["amount"].is_not_null()
            if not values:
                found.headers += repeated_headers(
                    chunk, self.table.header, fields.places, faults[0].rows
                )
            values.append(amount["amount"].alias(cell_name(place)))
            # What else is wrong with a row does not matter if it has no amount.
            faults += [
                Fault(f.rows & has_amount, f.reason, f.place) for f in [*unjudged, *row_faults]
            ]
            unreadable = self._reject(raw, faults, left_out, found)
            if unreadable.any():
                found.sizes.append(apparent_sizes(raw, place, values[-1], unreadable))
            status = (
                pl.when(unreadable)
                .then(RowStatus.REJECTED.lit())
                .when(left_out)
                .then(RowStatus.FILTERED.lit())
                .when(has_amount)
                .then(RowStatus.ACCEPTED.lit())
                .otherwise(RowStatus.MISSING.lit())
            )
            rows = common.with_columns(*amount, status=status)
            if len(fields.amounts) > 1:
                name = pl.lit(fields.label(place))
                wide = (
                    key + PART_SEPARATOR + name if fields.series else pl.when(~malformed).then(name)
                )
                rows = rows.with_columns(series=wide.cast(self._spellings))
            found.frames.append(rows)

        across = values[0] if len(values) == 1 else _row_sums(values)
        found.footers += footer_lines(raw, self._width, across.is_not_null(), fields.amounts[0])
        amounts = set(fields.amounts)
        found.cells = len(set(profile.usually_stated) - amounts)
        gaps = count_gaps(chunk, profile, amounts)
        found.sums.append(common.select("line", "series", amount=across, gaps=gaps))
        if self._dataset.totals != "keep":
            found.labels += labelled_rows(raw, self._width, amounts)

    def _reject(
        self, raw: pl.DataFrame, faults: Sequence[Fault], left_out: pl.Series, found: _Collected
    ) -> pl.Series:
        """Record each unreadable row once, under its first fault."""
        done = raw["fault"].is_not_null()
        if done.any():
            rows = raw.filter(done)
            cells = [pl.lit(as_text(rows[cell_name(p)])) for p in range(min(self._width, 50))]
            value = pl.concat_str(cells, separator=self.table.delimiter or ",", ignore_nulls=True)
            found.rejected.append(self._rejections(rows, pl.col("fault"), None, value))
        for fault in faults:
            if fault.rows.any():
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

    def _not_claims(self, found: _Collected) -> tuple[pl.Series, list[str]]:
        """The lines of totals, repeated headers and the footer, and notes on them."""
        file = self.table.name
        sums = pl.concat(found.sums, rechunk=False)
        if found.headers:
            sums = sums.filter(~pl.col("line").is_in(found.headers))
        totals, notes = sums["line"].clear(), list[str]()
        if self._dataset.totals != "keep":
            unlabelled = self._dataset.totals == "auto"
            totals, notes = find_totals(
                file, sums, found.labels, found.cells, unlabelled=unlabelled
            )
        footers = []
        if found.footers:
            claims = sums.filter(~pl.col("line").is_in(totals.implode())).drop_nulls("amount")
            if len(claims):  # or every row of a text column would be a footer
                below = {line for line in found.footers if line > claims["line"][-1]}
                footers = sorted(below - set(totals))
        titles = page_titles(found.lone, sums["line"], found.headers)
        others = {"repeated header": found.headers, "page title": titles, "footer line": footers}
        for kind, lines in others.items():
            if lines:
                notes.append(
                    f"{file}: set aside {counted(len(lines), kind)} (line {listed(lines)})."
                )
        remarks = pl.Series(found.headers + titles + footers, dtype=pl.UInt32)
        return pl.concat([totals, remarks]), notes


def _row_sums(values: Sequence[pl.Series]) -> pl.Series:
    present = pl.any_horizontal(pl.all().is_not_null())
    return (
        pl.DataFrame(values).select(pl.when(present).then(pl.sum_horizontal(pl.all()))).to_series()
    )
