"""JSON Lines, or one array of objects, bare or under a key. Nested keys are joined with a dot.

Polars' reader gives a column one type, so it would round long ids or drop a late "1,234.50", and
it cannot name a broken line.
"""

import json
import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import Any

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.formats.encoding import Text
from tasks.ingest.formats.table import (
    Header,
    Number,
    Table,
    check_cell_lengths,
    mixed_frame,
    rows_a_chunk,
)
from tasks.ingest.labels import listed, match_key

# A line's number, and its cells by key; None if it is not an object.
_Record = tuple[int, dict[str, Any] | None]

_BYTES_A_BYTE = 30  # as Python's objects
_COMMENTS = (b"//", b"#", b"```")
_DECODER = json.JSONDecoder(
    parse_float=Number, parse_int=Number, parse_constant=Number, strict=False
)


def is_json(text: Text) -> bool:
    lines = next(text.blocks(256_000), b"")[:4096].splitlines()
    start = b"".join(b"".join(line.split()) for line in lines if not line.startswith(_COMMENTS))
    return start.startswith((b'{"', b'[{"', b"{}")) or start in (b"{", b"[", b"[{", b"[]")


def open_json(text: Text, dataset: Dataset) -> Table:
    # A key may be left out wherever its value is null, so only the whole file gives them all.
    spellings: dict[str, None] = {}
    for _, record in _records(text, dataset):
        if record and not record.keys() <= spellings.keys():
            spellings |= dict.fromkeys(record)
            limits.check_columns(text.file.name, len(spellings))
    if not spellings:
        raise InputError(
            f"{text.file.name} holds no JSON objects that can be read. "
            "Write one object per line, or one array of objects."
        )
    key_of = cache(match_key)
    wanted = {name.strip() for name in dataset.columns}
    names = {key_of(name): name for name in sorted(spellings, key=wanted.__contains__)}

    def cells(record: dict[str, Any]) -> list[object]:
        by_key = {key_of(key): value for key, value in record.items()}
        return [record.get(name, by_key.get(key)) for key, name in names.items()]

    def chunks() -> Iterator[pl.DataFrame]:
        records = _records(text, dataset)
        while batch := list(islice(records, rows_a_chunk(8 * len(names)))):
            chunk = mixed_frame([cells(record or {}) for _, record in batch])
            chunk.insert_column(0, pl.Series("line", [line for line, _ in batch], pl.UInt32))
            check_cell_lengths(text.file.name, chunk)
            faults = ["not a JSON object" if record is None else None for _, record in batch]
            yield chunk.with_columns(fault=pl.Series(faults, dtype=pl.String))

    header = Header(text.file.name, list(names.values()))
    return Table(header, chunks, text.notes, encodings=text.encodings)


def _records(text: Text, dataset: Dataset) -> Iterator[_Record]:
    if _is_one_value(text):
        yield from enumerate(map(_flat, _objects(_whole(text), text.file.name, dataset)), start=1)
        return
    for number, line in _lines(text):
        try:
            yield number, _flat(_DECODER.decode(line.decode().rstrip(", ")))
        except (ValueError, RecursionError):
            yield number, None


def _lines(text: Text, block_bytes: int | None = None) -> Iterator[tuple[int, bytes]]:
    """Those that are neither empty nor a comment, by number."""
    lines = (line for block in text.blocks(block_bytes) for line in block.splitlines())
    for number, line in enumerate(lines, start=1):
        if line.strip() and not line.startswith(_COMMENTS):
            yield number, line


def _is_one_value(text: Text) -> bool:
    """Rather than a value on each line."""
    filled = (line.strip() for _, line in _lines(text, 256_000))
    first, second = next(filled, b""), next(filled, None)
    if first.startswith(b"[") or second is None:
        return True
    goes_on = first.count(b"{") > first.count(b"}") and first.endswith((b"{", b"[", b",", b":"))
    # Otherwise the first line may be a record that was cut off.
    return goes_on and (b"[" in first or not second.startswith(b"{"))


def _objects(value: Any, file: str, dataset: Dataset) -> list[Any]:
    """The array itself, or the one that an object holds beside the likes of a count."""
    if not isinstance(value, dict):
        return value if isinstance(value, list) else []
    wanted = set(map(match_key, dataset.amount_columns))
    flat = _flat(value) or {}
    arrays = {
        key: inner
        for key, inner in flat.items()
        if isinstance(inner, list) and inner and isinstance(inner[0], dict)
    }
    fitting = [
        key
        for key, inner in arrays.items()
        if any(wanted & set(map(match_key, _flat(one) or {})) for one in inner[:100])
    ]
    keys = fitting or ([] if wanted & set(map(match_key, flat)) else list(arrays))
    if len(fitting) > 1:
        raise InputError(
            f"{file} has claims under several keys: {listed(fitting)}. Export one array of objects."
        )
    return max((arrays[key] for key in keys), key=len, default=[flat])


def _whole(text: Text) -> Any:
    content = bytearray()
    for block in text.blocks():
        content += block
        size = max(len(content), text.file.size)
        limits.check_fits(text.file.name, f"{size:,} bytes of JSON", _BYTES_A_BYTE * size)
    try:
        return _DECODER.decode(re.sub(rb"(?m)^(?://|#|```).*", b"", content).decode())
    except (ValueError, RecursionError) as error:
        place = f", line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"{text.file.name}{place}: not valid JSON. Export it again.") from None


def _flat(value: Any) -> dict[str, Any] | None:
    if not isinstance(value, dict):
        return None
    for key in [key for key, inner in value.items() if isinstance(inner, dict)]:
        nested = _flat(value.pop(key)) or {}
        value |= {f"{key}.{name}": cell for name, cell in nested.items()}
    return value
