"""From a data set's files to its claims. Every row read ends in exactly one of the counts."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import partial

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.claims import Claims, RowCounts
from tasks.ingest.labels import (
    PART_SEPARATOR,
    at_lines,
    counted,
    listed,
    match_key,
    means_open,
    series_names,
)
from tasks.ingest.parse.dates import DateColumn
from tasks.ingest.parse.further import EXTRA, stacked
from tasks.ingest.parse.numbers import NumberColumn
from tasks.ingest.prepare.context import Context
from tasks.ingest.prepare.development import DEVELOPMENT_COLUMNS
from tasks.ingest.prepare.preparation import prepare
from tasks.ingest.rows.doubts import doubtful_series
from tasks.ingest.rows.rejections import check_rejected, reject_partial_claims
from tasks.ingest.rows.repeats import find_repeats
from tasks.ingest.rows.status import RowStatus
from tasks.ingest.rows.table_reader import TableReader
from tasks.ingest.sources import Contents, read_source

_PUBLIC_COLUMNS = "series", "amount", "date", "claim_id", "event", "censored", *DEVELOPMENT_COLUMNS
_MOST_NOTES = 30
_FEW = 10
_FIRST_YEAR = 1900


def read_claims(dataset: Dataset, also: Sequence[str] = ()) -> Claims:
    """Read and prepare a data set, or raise an `InputError` that names the key to set.

    The columns named in `also` are delivered as text in `Claims.extras`.
    """
    return read_source(dataset, lambda contents: claims_in(contents, dataset, also))


def claims_in(contents: Contents, dataset: Dataset, also: Sequence[str] = ()) -> Claims:
    """The same for a source that is already open."""
    input_hash = contents.input_hash(dataset)
    notes = [*contents.notes, *filter(None, [contents.identical])]
    spellings = pl.Categorical(pl.Categories.random())
    readers = [TableReader(table, dataset, spellings, also) for table in contents.tables(dataset)]
    rows, rejected, totals = _read_tables(readers, dataset, notes)
    settled_by_few = _settled_by_few(readers, dataset, notes)
    rows = _with_series_names(rows, spellings, notes)
    files = [reader.table.name for reader in readers]
    if dataset.combine and len(rejected):
        rows, rejected = reject_partial_claims(rows, rejected, files)
    by_status = {status: int((rows["status"] == status.value).sum()) for status in RowStatus}
    read = len(rows)
    check_rejected(rejected, read - by_status[RowStatus.FILTERED], dataset, notes)
    doubts = None
    if "doubt" in rows.columns:
        doubts = _with_likely_series(rows.drop_nulls("doubt").filter(~RowStatus.FILTERED.rows()))
        rows = rows.drop("doubt", "size", "series_cell", strict=False)

    if by_status[RowStatus.ACCEPTED] < read:
        rows = rows.filter(RowStatus.ACCEPTED.rows())
    where = partial(_where, files)
    repeats = find_repeats(rows, [reader.keys for reader in readers], dataset, where)
    notes += [*repeats.notes, *_discarded_valuations(rows, dataset)]
    rows = rows.drop("key", strict=False)
    periods = {p for r in readers if r.fields.date_column for p in r.fields.date_column.periods}
    names = rows["series"].dtype.categories.to_list()  # type: ignore[attr-defined]
    context = Context(dataset, names, frozenset(periods), where, notes, doubtful=repeats.doubtful)
    prepared = prepare(rows, context)
    frame = prepared.frame
    counts = RowCounts(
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
            f"{counted(read, 'row')}, {counts.missing:,} have no amount, {totals:,} are totals, "
            f"{counts.filtered - totals:,} are filtered and {counts.rejected:,} rejected. Check "
            "`amount`, `filters` and the dates."
            + " To read the totals as claims, set `totals: keep`."
            * bool(totals)
        )
    doubtful, warning = frozenset[str](), list[str]()
    if doubts is not None:
        doubtful, warning = doubtful_series(doubts, frame, files, dataset)
    extras = [
        frame[name].alias(name.removeprefix(EXTRA))
        for name in frame.columns
        if name.startswith(EXTRA)
    ]
    return Claims(
        frame.select(name for name in _PUBLIC_COLUMNS if name in frame.columns),
        counts,
        rejected,
        [*warning, *notes, *filter(None, [" ".join(context.effects)])],
        input_hash,
        prepared.floors,
        prepared.pricing,
        pl.DataFrame(extras),
        doubtful=doubtful | context.doubtful,
        inferred=_inferred(readers, dataset),
        periods=context.periods,
        headers=tuple(dict.fromkeys(tuple(reader.table.header.names) for reader in readers)),
        modified=contents.modified,
        ids_identify=repeats.ids_identify,
        repeats=repeats.known or contents.identical,
        settled_by_few=settled_by_few,
        currencies=prepared.currencies,
    )


def _where(files: Sequence[str], rows: pl.DataFrame) -> str:
    first = rows.filter(pl.col("table") == pl.col("table").min())
    return f"{files[first['table'][0]]} {at_lines(first['line'].unique())}"


def _inferred(readers: Sequence[TableReader], dataset: Dataset) -> dict[str, str]:
    """The keys follow from the config and the format alone, so that they tell nothing of a row.

    Where the tables were read in different ways, a key's values are joined by commas.
    """
    taken: defaultdict[str, set[str]] = defaultdict(set)
    for reader in readers:
        for key, value in reader.fields.settings:
            if getattr(dataset, key) is None:
                taken[key].add(value)
    if dataset.totals in ("auto", "labelled"):
        taken["totals"].add(dataset.totals)
    if dataset.ragged_rows == "mend" and any(reader.table.can_be_ragged for reader in readers):
        taken["ragged_rows"].add("mend")
    return {key: ", ".join(sorted(values)) for key, values in taken.items()}


def _settled_by_few(
    readers: Sequence[TableReader], dataset: Dataset, notes: list[str]
) -> dict[str, str]:
    proving: Counter[tuple[str, str]] = Counter()
    following: Counter[tuple[str, str]] = Counter()
    for reader in readers:
        for column in reader.fields.columns:
            for setting in column.settings.items():
                proofs, followers = column.evidence
                proving[setting] += proofs
                following[setting] += followers
    found = {
        key: value
        for (key, value), proofs in proving.items()
        if getattr(dataset, key) is None and 0 < proofs < min(_FEW, following[key, value])
    }
    notes += [
        f"Only a few cells show `{key}: {value}`, by which the others were read. Check and set it."
        for key, value in found.items()
    ]
    return found


def _read_tables(
    readers: Sequence[TableReader], dataset: Dataset, notes: list[str]
) -> tuple[pl.DataFrame, pl.DataFrame, int]:
    """All rows, the rejected ones, and the number of totals."""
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
    for reader, rows in zip(readers, results, strict=True):
        said += reader.table.notes + (rows.notes if rows else [f"{reader.table.name} has no rows."])
        said += [note for column in reader.fields.columns for note in column.notes]
    notes += said[:_MOST_NOTES]
    if len(said) > _MOST_NOTES:
        notes.append(f"There are {len(said) - _MOST_NOTES:,} more notes on single files.")
    notes += _unmatched_values(readers, dataset)
    notes += _open_as_censored(dataset)

    frames = [
        rows.frame.with_columns(table=pl.lit(number, pl.UInt32))
        for number, rows in enumerate(results)
        if rows
    ]
    rejected = pl.concat(rows.rejected for rows in results if rows)
    return stacked(frames), rejected, sum(rows.totals for rows in results if rows)


def _unmatched_values(readers: Sequence[TableReader], dataset: Dataset) -> Iterator[str]:
    """Notes on the values that the config lists and no row has: most likely misspelt."""
    users = [
        ("filters", [reader.fields.filters[position][1] for reader in readers])
        for position in range(len(dataset.filters))
    ]
    users += [(key, [r.fields.words[key] for r in readers]) for key in readers[0].fields.words]
    for key, filters in users:
        if absent := set.intersection(*(one.unmatched for one in filters)):
            values = listed(f"'{value}'" for value in sorted(absent))
            yield f"No row has {values} in '{filters[0].rule.column}'. Check `{key}`."


def _discarded_valuations(rows: pl.DataFrame, dataset: Dataset) -> Iterator[str]:
    if dataset.combine != "latest" or dataset.development:
        return
    dated = rows.filter(pl.col("order") > _FIRST_YEAR)  # a sequence number is no valuation
    claims = dated.select("series", "claim_id").hash_rows()
    if earlier := (claims ^ dated["order"].hash()).n_unique() - claims.n_unique():
        yield (
            f"`combine: latest` discards {counted(earlier, 'earlier valuation')}, and takes open "
            "claims at face value. To develop them from that history, replace it with "
            f"`development: {{valuation: {dataset.latest_by or 'COLUMN'}}}` and set `date`."
        )


def _open_as_censored(dataset: Dataset) -> Iterator[str]:
    if words := [f"'{word}'" for word in dataset.censored_values or () if means_open(word)]:
        yield (
            f"`censored_values` lists {listed(words)}, which seems to mean open. An open claim is "
            "an estimate, not a lower bound, and treating it as censored can triple a price. "
            "Remove `censored`, and set `development` for open claims."
        )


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


def _with_series_names(
    rows: pl.DataFrame, spellings: pl.Categorical, notes: list[str]
) -> pl.DataFrame:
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
    by_code = [
        None if spelling is None else names.get(spelling) for spelling in spellings.categories
    ]
    named = pl.Series("series", by_code, dtype=dtype)
    return rows.with_columns(named.gather(rows["series"].to_physical()))


def _with_likely_series(doubts: pl.DataFrame) -> pl.DataFrame:
    """A malformed row is in the series that its cell names in words, if there is one."""
    if "series_cell" not in doubts.columns:
        return doubts
    dtype = doubts["series"].dtype
    names = {match_key(name): name for name in dtype.categories}  # type: ignore[attr-defined]
    cells = (
        match_key((cell or "").replace(PART_SEPARATOR, " / ")) for cell in doubts["series_cell"]
    )
    named = [names.get(cell) if any(map(str.isalpha, cell)) else None for cell in cells]
    return doubts.with_columns(pl.col("series").fill_null(pl.Series(named, dtype=dtype)))
