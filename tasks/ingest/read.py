"""From a data set's files to its claims. Every row read ends in exactly one of the counts."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from pathlib import Path

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.claims import REJECTED_SCHEMA, Claims, Counts
from tasks.ingest.labels import at_lines, counted, listed, series_names
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.fields import EXTRA
from tasks.ingest.parse.numbers import NumberColumn
from tasks.ingest.prepare.combine import CLAIM
from tasks.ingest.prepare.preparation import prepare
from tasks.ingest.rows.status import RowStatus
from tasks.ingest.rows.table_reader import TableReader
from tasks.ingest.sources import Contents, read_source

_PUBLIC_COLUMNS = ("series", "amount", "date", "claim_id", "censored")
_MOST_NOTES = 30
_REMEDIES = {
    "not an amount": "Check `amount` and `decimal`, and list words for no amount in `missing`",
    "not a date": "Check `date` and `date_format`, and list words for no date in `missing`",
    "no id": "Check `id`, and fill it down if only a claim's first row has it",
    "more cells": "Quote the cells that hold the delimiter, or check `delimiter` and `header_row`",
    "fewer cells": "Check `delimiter` and `header_row`",
}


def read_claims(dataset: Dataset, also: Sequence[str] = ()) -> Claims:
    """Read and prepare a data set, or raise an `InputError` that names the key to set.

    The columns named in `also` are delivered as text in `Claims.extras`.
    """
    return read_source(dataset, lambda contents: claims_in(contents, dataset, also))


def claims_in(contents: Contents, dataset: Dataset, also: Sequence[str] = ()) -> Claims:
    """The same for a source that is already open."""
    index = dataset.inflation and dataset.inflation.index
    input_hash = contents.content_hash([index] if isinstance(index, Path) else [])
    notes = list(contents.notes)
    spellings = pl.Categorical(pl.Categories.random())
    readers = [TableReader(table, dataset, spellings, also) for table in contents.tables(dataset)]
    rows, rejected = _read_tables(readers, dataset, notes)
    rows = _with_series_names(rows, notes)
    if dataset.combine and len(rejected):
        rows, rejected = _reject_partial_claims(rows, rejected, readers)
    by_status = {status: int((rows["status"] == status.value).sum()) for status in RowStatus}
    read = len(rows)
    _check_rejected(rejected, read - by_status[RowStatus.FILTERED], dataset, notes)

    if by_status[RowStatus.ACCEPTED] < read:
        rows = rows.drop("line").filter(RowStatus.ACCEPTED.rows())
    periods = {p for r in readers if r.fields.date_column for p in r.fields.date_column.periods}
    prepared = prepare(rows, dataset, periods)
    frame = prepared.frame
    counts = Counts(
        read=read,
        accepted=by_status[RowStatus.ACCEPTED] - prepared.outside,
        missing=by_status[RowStatus.MISSING],
        filtered=by_status[RowStatus.FILTERED] + prepared.outside,
        rejected=by_status[RowStatus.REJECTED],
        claims=len(frame),
    )
    if frame.is_empty():
        raise InputError(
            f"No claims are left in {listed(contents.names, 3)}: of "
            f"{counted(read, 'row')}, {counts.missing:,} have no amount, {counts.filtered:,} are "
            f"filtered and {counts.rejected:,} rejected. Check `amount`, `filters` and the dates."
        )
    extras = [
        frame[name].alias(name.removeprefix(EXTRA))
        for name in frame.columns
        if name.startswith(EXTRA)
    ]
    return Claims(
        frame.select(name for name in _PUBLIC_COLUMNS if name in frame.columns),
        counts,
        rejected,
        notes + prepared.notes,
        input_hash,
        prepared.floors,
        prepared.pricing,
        pl.DataFrame(extras),
        inferred=_inferred(readers, dataset),
        periods=frozenset(periods),
        headers=tuple(dict.fromkeys(tuple(reader.table.header.names) for reader in readers)),
        modified=contents.modified,
    )


def _inferred(readers: Sequence[TableReader], dataset: Dataset) -> dict[str, str]:
    """Where the tables were read in different ways, a key's values are joined by commas."""
    taken: defaultdict[str, set[str]] = defaultdict(set)
    for reader in readers:
        for key, value in reader.fields.settings:
            if getattr(dataset, key) is None:
                taken[key].add(value)
    if dataset.totals == "auto":
        taken["totals"].add("auto")
    return {key: ", ".join(sorted(values)) for key, values in taken.items()}


def _read_tables(
    readers: Sequence[TableReader], dataset: Dataset, notes: list[str]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    results = [reader.read() for reader in readers]
    numbers = [list(reader.fields.numbers.values()) for reader in readers]
    dates = [list(reader.fields.dates.values()) for reader in readers]
    # Files with the same delimiter and header come from the same program.
    layouts = [(reader.table.delimiter, *reader.table.header.names) for reader in readers]
    for number in _settle(numbers, layouts) | _settle(dates, layouts):
        results[number] = None  # frees the first reading
        results[number] = readers[number].read()
    if not any(results):
        names = listed((reader.table.name for reader in readers), 3)
        raise InputError(f"{names} has no rows under its header. Check the export, and `path`.")

    said = []
    for number, (reader, rows) in enumerate(zip(readers, results, strict=True)):
        said += reader.table.notes + (rows.notes if rows else [f"{reader.table.name} has no rows."])
        said += [note for column in numbers[number] for note in column.notes]
        said += [note for column in dates[number] for note in column.notes]
    large = [
        f"{reader.table.name} {at_lines(rows.large)}"
        for reader, rows in zip(readers, results, strict=True)
        if rows and rows.large
    ]
    if large:
        notes.append(
            "The tail may be wrong: rejected rows seem to be among the largest 5% of the claims "
            f"({listed(large, 4)}). Correct them, or set `max_rejected: 0` to stop instead."
        )
    notes += said[:_MOST_NOTES]
    if len(said) > _MOST_NOTES:
        notes.append(f"There are {len(said) - _MOST_NOTES:,} more notes on single files.")
    for position, rule in enumerate(dataset.filters):
        absent = set.intersection(*(r.fields.filters[position][1].unmatched for r in readers))
        if absent:
            values = listed(f"'{value}'" for value in sorted(absent))
            notes.append(f"No row has {values} in '{rule.column}'. Check `filters`.")

    frames = [
        rows.frame.with_columns(table=pl.lit(number, pl.UInt32)) if dataset.combine else rows.frame
        for number, rows in enumerate(results)
        if rows
    ]
    rejected = pl.concat(rows.rejected for rows in results if rows)
    return pl.concat(frames, how="diagonal", rechunk=False), rejected


def _settle(
    tables: Sequence[Sequence[NumberColumn | DateColumn]], layouts: Sequence[Hashable]
) -> set[int]:
    """Fix each column's convention, and give the tables that were read under another.

    A column that proves none follows its table, or else the tables of its layout, if they agree.
    """
    shown = [{kind for column in columns if (kind := column.shown)} for columns in tables]
    by_layout: defaultdict[Hashable, set[str]] = defaultdict(set)
    for layout, kinds in zip(layouts, shown, strict=True):
        by_layout[layout] |= kinds
    return {
        number
        for number, columns in enumerate(tables)
        for column in columns
        if column.settle(shown[number] or by_layout[layouts[number]])
    }


def _with_series_names(rows: pl.DataFrame, notes: list[str]) -> pl.DataFrame:
    """A series exists if a row that was not filtered out names it."""
    is_nameless = pl.col("series").is_in(["", "-"]) & ~RowStatus.ACCEPTED.rows()
    present = (
        rows.lazy()
        .filter(~RowStatus.FILTERED.rows(), ~is_nameless)
        .group_by("series")
        .len()
        .drop_nulls()
    )
    spelled = present.collect(engine="streaming")
    names, said = series_names(dict(spelled.rows()))
    notes += said
    dtype = pl.Enum(sorted(set(names.values())))
    codes = spelled["series"].to_physical()
    named = pl.Series([names[spelling] for spelling in spelled["series"]], dtype=dtype)
    series = pl.col("series").to_physical()
    return rows.with_columns(series.replace_strict(codes, named, default=None, return_dtype=dtype))


def _reject_partial_claims(
    rows: pl.DataFrame, rejected: pl.DataFrame, readers: Sequence[TableReader]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Without one of its transactions a claim would have a wrong amount that looks right."""
    incomplete = (RowStatus.REJECTED.rows().any().over(CLAIM)) & RowStatus.ACCEPTED.rows()
    files = pl.Series([reader.table.name for reader in readers])
    more = rows.filter(incomplete).select(
        file=pl.lit(files).gather(pl.col("table")),
        line="line",
        reason=pl.lit("another row of the same claim was rejected"),
        column=None,
        value="claim_id",
    )
    rows = rows.with_columns(
        status=pl.when(incomplete).then(RowStatus.REJECTED.lit()).otherwise("status")
    )
    return rows, pl.concat([rejected, more.cast(REJECTED_SCHEMA)]).sort("file", "line")


def _check_rejected(rejected: pl.DataFrame, rows: int, dataset: Dataset, notes: list[str]) -> None:
    if rejected.is_empty():
        return
    reasons = rejected.group_by("reason", "column", maintain_order=True).agg(
        pl.len(), pl.col("file", "line").first()
    )
    reasons = reasons.sort("len", descending=True, maintain_order=True)
    summary = f"{len(rejected):,} of {counted(rows, 'row')} could not be read: " + listed(
        (
            f"{reason} ({count:,}{f' in {column!r}' if column else ''}, first: {file} line {line})"
            for reason, column, count, file, line in reasons.rows()
        ),
        4,
    )
    if len(rejected) <= dataset.max_rejected * rows:
        notes.append(
            f"{summary}. They are left out; a large claim among them would change the tail."
        )
        return
    remedies = (
        text
        for reason in reasons["reason"]
        for start, text in _REMEDIES.items()
        if reason.startswith(start)
    )
    examples = rejected.head(5).select("file", "line", "value").rows()
    raise InputError(
        f"{summary}. That is more than `max_rejected` allows ({100 * dataset.max_rejected:g}%). "
        f"{next(remedies, 'Correct the file')}; or raise `max_rejected` to go on without them.",
        "\n".join(f"{file}, line {line}: {value or ''!r:.80}" for file, line, value in examples),
    )
