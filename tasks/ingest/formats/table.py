"""What every source is turned into: a header, and chunks of cells that are not yet interpreted."""

import difflib
import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from tasks.errors import InputError, MissingColumnError
from tasks.ingest import limits
from tasks.ingest.labels import listed, match_key, tidy
from tasks.ingest.parse.currencies import names_currency
from tasks.ingest.parse.number_shapes import MISSING_WORDS

# A column in which some cells are typed as numbers and others as text, as in a spreadsheet.
MIXED = pl.Struct({"text": pl.String, "number": pl.Float64})
# The text of a cell whose formula has no value yet.
UNCALCULATED = "#UNCALCULATED"


class Header:
    """Column names, found whatever their case or spacing. `#3` is the third column."""

    def __init__(self, file: str, names: Sequence[str | None], numbers: Sequence[int] = ()) -> None:
        limits.check_columns(file, len(names))
        self.file = file
        self.names = [tidy(name or "") for name in names]
        # Each column's number in the source.
        self.numbers = numbers or range(1, len(names) + 1)
        self._places: defaultdict[str, list[int]] = defaultdict(list)
        for place, name in enumerate(self.names):
            self._places[match_key(name)].append(place)

    def __contains__(self, name: str) -> bool:
        return match_key(name) in self._places or self._numbered(name) is not None

    def has_one(self, name: str) -> bool:
        return len(self._places.get(match_key(name), [])) == 1 or self._numbered(name) is not None

    def place(self, name: str, key: str | None) -> int:
        """The column's position. `key` is the config key that names it."""
        setting = f"`{key}`" if key else "the config"
        places = self._places.get(match_key(name), [])
        if len(places) > 1:
            places = [place for place in places if self.names[place] == tidy(name)] or places
        if len(places) > 1:
            numbers = " or ".join(f'"#{self.numbers[place]}"' for place in places[:5])
            raise InputError(
                f"{self.file} has {len(places)} columns named '{name}'. "
                f"Give {setting} the one you mean by its position: {numbers}."
            )
        place = places[0] if places else self._numbered(name)
        if place is None:
            raise self._absent(name, setting)
        return place

    def _numbered(self, name: str) -> int | None:
        number = int(name[1:]) if re.fullmatch(r"#[0-9]{1,6}", name) else 0
        return self.numbers.index(number) if number in self.numbers else None

    def _absent(self, name: str, setting: str) -> InputError:
        # In a file without a header these "names" are a claim. They go in the detail, which
        # reaches a log only with a `MissingColumnError`.
        is_header = not any(re.search(r"\d", key) or key in MISSING_WORDS for key in self._places)
        close = difflib.get_close_matches(match_key(name), self._places, n=1, cutoff=0.5)
        hint = f" Did you mean '{self.names[self._places[close[0]][0]]}'?" if close else ""
        return (MissingColumnError if is_header else InputError)(
            f"{self.file} has no column '{name}'. Check {setting}; if the header was not "
            "recognised, set `header_row`, `delimiter` or `encoding`, or `column_names` for a "
            "file without one.",
            f"Its columns are: {listed((f'{name:.60}' for name in self.names if name), 80)}.{hint}",
        )


@dataclass(frozen=True, slots=True)
class Table:
    """One file, sheet or query.

    A chunk has `line`, a column `cell_name(place)` for each of the header's, and if rows can be
    malformed, `fault` and perhaps `record`, the text of such a row.
    A blank cell is null. Typed sources keep their types.
    """

    header: Header
    chunks: Callable[[], Iterator[pl.DataFrame]]
    notes: list[str] = field(default_factory=list)
    delimiter: str | None = None
    # Text and sheets can hold a row whose cells have moved; a typed source cannot.
    can_be_ragged: bool = False
    # Those that fit a text file, of which the first was used.
    encodings: Sequence[str] = ()
    # A workbook may count its days from 1904.
    counts_from_1904: bool = False
    # The place, among the source's parts, of the one that holds it.
    part: int = 0
    # For reading small tables as one: a text file's rows as bytes, and the chunks of such bytes.
    is_small: bool = False
    body: Callable[[], bytes | None] = lambda: None
    parse: Callable[[bytes], Iterator[pl.DataFrame]] | None = None

    def narrowed(self, names: Iterable[str]) -> "Table":
        """Without the columns that are not named, past the first that are watched."""
        header, keys = self.header, set(map(match_key, names))
        if len(header.names) <= limits.WATCHED_COLUMNS:
            return self
        places = [
            place
            for place, name in enumerate(header.names)
            if place < limits.WATCHED_COLUMNS
            or keys & {match_key(name), f"#{place + 1}"}
            or names_currency(name)
        ]
        cells = [pl.col(cell_name(old)).alias(cell_name(new)) for new, old in enumerate(places)]
        cells = [pl.col("^(line|fault|record)$"), *cells]
        kept = Header(self.name, [header.names[p] for p in places], [p + 1 for p in places])
        return replace(self, header=kept, chunks=lambda: (c.select(cells) for c in self.chunks()))

    def check_spelling(self, cells: pl.Series) -> None:
        """Stop if cells that name or select claims read otherwise in another fitting encoding."""
        for other in self.encodings[1:]:
            words = as_text(cells).drop_nulls().unique().str.join().item()
            if words.encode(self.encodings[0]).decode(other, "replace") != words:
                raise InputError(
                    f"{self.name} is not UTF-8, and its names differ by the code page. Set "
                    f"`encoding` to its own: {listed(dict.fromkeys(self.encodings))}."
                )

    @property
    def name(self) -> str:
        return self.header.file


def cell_name(place: int) -> str:
    """Frames never carry the user's column names, which Polars might read as patterns."""
    return f"c{place}"


def line_numbers(first: int, count: int) -> pl.Series:
    return pl.int_range(first, first + count, dtype=pl.UInt32, eager=True).alias("line")


def among(lines: pl.Series | Sequence[int]) -> pl.Expr:
    """The rows on those lines."""
    return pl.col("line").is_in(pl.Series(lines, dtype=pl.UInt32).implode())


def blank_to_null(text: pl.Expr) -> pl.Expr:
    return pl.when(text.str.strip_chars() != "").then(text)


def as_text(cells: pl.Series) -> pl.Series:
    """The cells as a CSV file would hold them; the number 7.0 is "7"."""
    if cells.dtype == MIXED:
        return cells.struct.field("text").alias(cells.name)
    text = cells.cast(pl.String)
    return text.str.strip_suffix(".0") if cells.dtype.is_float() else text


def check_cell_lengths(file: str, chunk: pl.DataFrame) -> None:
    """No cell is too long if together they are not."""
    for cells in chunk:
        if cells.dtype in (pl.String, MIXED) and cells.estimated_size() > limits.MAX_CELL_CHARS:
            lines = chunk["line"].filter(as_text(cells).str.len_chars() > limits.MAX_CELL_CHARS)
            if len(lines):
                raise limits.long_cell(file, lines[0])


class Number(str):
    """A JSON number as it was written, so that a long id keeps its digits."""


def rows_a_chunk(width: int) -> int:
    return max(1, limits.CELLS_A_CHUNK // max(4, width))


def from_frames(file: str, frames: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """The chunks of a source that has types of its own, such as Parquet or a database."""
    first = 1
    for frame in frames:
        cells = (_plain(column.alias(cell_name(place))) for place, column in enumerate(frame))
        chunk = pl.DataFrame([line_numbers(first, len(frame)), *cells])
        check_cell_lengths(file, chunk)
        yield chunk
        first += len(frame)


def mixed_frame(rows: Sequence[Sequence[object]]) -> pl.DataFrame:
    """Of Python's objects, where every cell has its own type."""
    columns = enumerate(zip(*rows, strict=True))
    return pl.select(_objects(cells).alias(cell_name(place)) for place, cells in columns)


def mixed(text: pl.Expr, number: pl.Expr) -> pl.Expr:
    """A `MIXED` column, which is null where the text is."""
    return pl.when(text.is_not_null()).then(pl.struct(text=text, number=number)).cast(MIXED)


def _plain(cells: pl.Series) -> pl.Series:
    if cells.dtype.is_numeric() or cells.dtype in (pl.Boolean, pl.Date, pl.Datetime, MIXED):
        return cells
    if isinstance(cells.dtype, pl.BaseExtension):
        return _plain(cells.ext.storage())
    if cells.dtype.is_nested():
        return _not_text(cells)
    try:
        text = cells.cast(pl.String)
    except pl.exceptions.PolarsError:
        if cells.dtype == pl.Binary:  # a UUID, say
            return cells.bin.encode("hex")
        return _not_text(cells)
    return pl.select(blank_to_null(pl.lit(text)).alias(cells.name)).to_series()


def _not_text(cells: pl.Series) -> pl.Series:
    """Lists and durations: present, and unreadable if the config names them."""
    return cells.is_not_null().replace_strict({True: "(not text)"}, default=None)


def _objects(cells: Sequence[object]) -> pl.Expr:
    text = pl.lit(pl.Series([_text(cell) for cell in cells], dtype=pl.String))
    is_number = pl.Series([type(cell) in (int, float, Number) for cell in cells])
    return mixed(text, pl.when(is_number).then(text.cast(pl.Float64, strict=False)))


def _text(cell: object) -> str | None:
    if cell is None:
        return None
    text = str(cell)
    if type(cell) in (float, Number):
        return text.removesuffix(".0")
    if not text.isascii():
        text = text.encode(errors="replace").decode()  # JSON can spell half a character
    return text if text.strip() else None


class FetchedRows:
    """The rows of a query or a Delta table, read once and kept compressed."""

    def __init__(self, name: str, columns: Sequence[str], frames: Iterable[pl.DataFrame]) -> None:
        self.name, self.size = name, 0
        self._header = Header(name, columns)
        self._packed: list[bytes] = []
        self._checksum, self._types = 0, set[str]()
        for chunk in from_frames(name, frames):
            limits.check_rows(name, chunk["line"].last() or 0)  # type: ignore[arg-type]
            self._packed.append(chunk.write_ipc(None, compression="lz4").getvalue())
            self.size += int(chunk.estimated_size())
            # A sum, because a server may send the same rows in any order. A row's hash is of its
            # stored values, which are the same for 12.34 and 1234 as decimals.
            self._types.add(str(chunk.dtypes))
            self._checksum += int(chunk.drop("line").hash_rows().cast(pl.Int128).sum())

    def digest(self) -> str:
        described = self._header.names, sorted(self._types), self._checksum
        return hashlib.sha256(repr(described).encode()).hexdigest()

    def table(self) -> Table:
        return Table(self._header, lambda: map(pl.read_ipc, self._packed))
