"""From a data set's files to its claims. Every row read ends in exactly one of the counts."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.claims import Claims, Context, RowCounts
from tasks.ingest.labels import at_lines, counted, listed, series_names
from tasks.ingest.parse.further import EXTRA
from tasks.ingest.prepare.claim_rows import DEVELOPMENT_COLUMNS
from tasks.ingest.prepare.preparation import prepare
from tasks.ingest.rows.rejections import (
    RowStatus,
    check_rejected,
    flag_doubts,
    reject_partial_claims,
)
from tasks.ingest.rows.repeats import Repeats
from tasks.ingest.rows.together import all_rows, conventions, read_tables
from tasks.ingest.sources.reading import Contents, read_source

_PUBLIC_COLUMNS = "series", "amount", "date", "claim_id", "event", "censored", *DEVELOPMENT_COLUMNS


@dataclass(frozen=True, slots=True)
class Rows:
    """A data set's accepted rows, from which its claims can be prepared as of any day."""

    dataset: Dataset
    # With the rows as its frame, and all that preparation does not change.
    unprepared: Claims
    files: list[str]
    totals: int
    doubts: pl.DataFrame | None = field(repr=False)

    def claims(self, as_of: dt.date | None = None) -> Claims:
        """Only the whole is checked against what its keys mean: a cut may well look odd."""
        read, dataset = self.unprepared, self.dataset
        if as_of:
            dataset = dataset.model_copy(update={"as_of": min(as_of, dataset.as_of or as_of)})
        names = read.frame["series"].dtype.categories.to_list()  # type: ignore[attr-defined]
        where = partial(_where, self.files)
        context = Context(dataset, names, read.periods, where, checks=not as_of)
        prepared = prepare(read, context)
        frame, counts = prepared.frame, prepared.counts
        if frame.is_empty():
            raise InputError(
                f"No claims are left in {listed(self.files, 3)}: of {counted(counts.read, 'row')}, "
                f"{counts.missing:,} have no amount, {self.totals:,} are totals, "
                f"{counts.filtered - self.totals:,} are filtered and {counts.rejected:,} rejected. "
                "Check `amount`, `filters` and the dates."
                + " To read the totals as claims, set `totals: keep`."
                * bool(self.totals)
            )
        warnings = replace(context, notes=[])  # these lead the notes
        if self.doubts is not None:
            flag_doubts(self.doubts, frame, self.files, warnings)
        effects = [" ".join(context.effects)] if context.effects else []
        extras = (cells for cells in frame if cells.name.startswith(EXTRA))
        return replace(
            prepared,
            frame=frame.select(name for name in _PUBLIC_COLUMNS if name in frame.columns),
            notes=[*warnings.notes, *read.notes, *context.notes, *effects],
            extras=pl.DataFrame(cells.alias(cells.name.removeprefix(EXTRA)) for cells in extras),
            doubtful=read.doubtful | context.doubtful,
        )


def read_claims(dataset: Dataset) -> Claims:
    """Read and prepare a data set, or raise an `InputError` that names the key to set."""
    return read_source(dataset, lambda contents: claims_in(contents, dataset))


def claims_in(contents: Contents, dataset: Dataset, also: Sequence[str] = ()) -> Claims:
    """The same for an open source. The columns in `also` come as text in `Claims.extras`."""
    return _rows_in(contents, dataset, also).claims()


def read_rows(dataset: Dataset) -> Rows:
    return read_source(dataset, lambda contents: _rows_in(contents, dataset, ()))


def _rows_in(contents: Contents, dataset: Dataset, also: Sequence[str]) -> Rows:
    input_hash = contents.input_hash(dataset)
    notes = [*contents.notes, *filter(None, [contents.identical])]
    spellings = pl.Categorical(pl.Categories.random())
    tables = contents.tables(dataset)
    found = read_tables(tables, dataset, also, spellings)
    rows = all_rows(found, dataset, notes)
    rejected, totals = pl.concat(one.rejected for one in found), sum(one.totals for one in found)
    fields = [one.fields for one in found]
    keys = [one.keys.of(table) for one in found for table in one.tables]
    del found  # or its rows would stay in memory beside the accepted ones
    contents.with_rows.update(tables[number].part for number in rows["table"].unique())
    inferred, few = conventions(fields, dataset, notes)
    rows = _with_series_names(rows, spellings, notes)
    files = [table.name for table in tables]
    if dataset.combine and len(rejected):
        rows, rejected = reject_partial_claims(rows, rejected, files)
    by_status = {one.name.lower(): int((rows["status"] == one.value).sum()) for one in RowStatus}
    counts = RowCounts(read=len(rows), claims=0, **by_status)
    check_rejected(rejected, counts.read - counts.filtered, dataset, notes)
    doubts = None
    if "doubt" in rows.columns:
        doubts = rows.drop_nulls("doubt").filter(~RowStatus.FILTERED.rows())
        rows = rows.drop("doubt", "size", "series_cell", strict=False)
    if counts.accepted < counts.read:
        rows = rows.filter(RowStatus.ACCEPTED.rows())
    repeats = Repeats(rows, keys, dataset, partial(_where, files))
    dated = filter(None, (one.date_column for one in fields))
    unprepared = Claims(
        rows.drop("key", strict=False),
        counts,
        rejected,
        [*notes, *repeats.notes, *_discarded_valuations(rows, dataset)],
        input_hash,
        floors={},
        pricing={},
        doubtful=frozenset(repeats.doubtful),
        inferred=inferred,
        periods=frozenset(period for column in dated for period in column.periods),
        headers=tuple(dict.fromkeys(tuple(one.table.header.names) for one in fields)),
        modified=contents.modified,
        ids_identify=repeats.ids_identify,
        repeats=repeats.known or contents.identical,
        settled_by_few=few,
    )
    return Rows(dataset, unprepared, files, totals, doubts)


def _where(files: Sequence[str], rows: pl.DataFrame) -> str:
    first = rows.filter(pl.col("table") == pl.col("table").min())
    return f"{files[first['table'][0]]} {at_lines(first['line'].unique())}"


def _discarded_valuations(rows: pl.DataFrame, dataset: Dataset) -> Iterator[str]:
    if dataset.combine != "latest" or dataset.development:
        return
    dated = rows.drop_nulls("valuation")
    claims = dated.select("series", "claim_id").hash_rows()
    if earlier := (claims ^ dated["order"].hash()).n_unique() - claims.n_unique():
        yield (
            f"`combine: latest` discards {counted(earlier, 'earlier valuation')}, and takes open "
            "claims at face value. To develop them from that history, replace it with "
            f"`development: {{valuation: {dataset.latest_by or 'COLUMN'}}}` and set `date`."
        )


def _with_series_names(
    rows: pl.DataFrame, spellings: pl.Categorical, notes: list[str]
) -> pl.DataFrame:
    """A series exists if a row that was not filtered out names it."""
    is_nameless = pl.col("series").is_in(["", "-"]) & ~RowStatus.ACCEPTED.rows()
    present = rows.lazy().filter(~RowStatus.FILTERED.rows(), ~is_nameless)
    spelled = present.group_by("series").len().drop_nulls().collect(engine="streaming")
    names, said = series_names(dict(spelled.rows()))
    notes += said
    dtype = pl.Enum(sorted(set(names.values())))
    by_code = [None if one is None else names.get(one) for one in spellings.categories]
    named = pl.Series("series", by_code, dtype=dtype)
    return rows.with_columns(named.gather(rows["series"].to_physical()))
