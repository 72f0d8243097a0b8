"""Limits past which a source is refused before it can exhaust the machine."""

import os
import resource
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import polars as pl

from tasks.errors import InputError

MAX_CELL_CHARS = 100_000
MAX_LINE_BYTES = 16_000_000
MAX_COLUMNS = 20_000
MAX_UNPACKED_BYTES = 100_000_000_000
# Real listings pack 5 to 30 times. The ratio applies once this much has been unpacked.
MAX_PACKING_RATIO = 200
RATIO_APPLIES_FROM_BYTES = 100_000_000
# What the libraries take before any claim is read, and the least that a row takes.
_BYTES_AT_START, _BYTES_A_ROW = 1_000_000_000, 100
# Preparing and splitting the rows takes so many times what they do.
_COPIES = 6
# Columns that the config does not name are looked at, for the likes of totals, up to this one.
WATCHED_COLUMNS = 100
# Rows are read in chunks of about this many cells, and text in blocks of this many bytes.
CELLS_A_CHUNK = 8_000_000
BLOCK_BYTES = 32_000_000
# Smaller blocks reuse their memory. But each costs a few steps for every column.
BYTES_A_COLUMN = 4_000_000


def check_columns(file: str, count: int) -> None:
    if count > MAX_COLUMNS:
        raise InputError(
            f"{file} has {count:,} columns; the limit is {MAX_COLUMNS:,}. Export only the "
            "columns that are needed, or one row per claim with a `series` column."
        )


def memory() -> int:
    """The most that this process may use: the machine's, its container's, or its own limit."""
    caps = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    # These count what the allocators only reserve, which is about a quarter of it.
    caps += [resource.getrlimit(k)[0] * 3 // 4 for k in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):
            caps.append(int(Path("/sys/fs/cgroup", name).read_bytes()))
    return min(cap for cap in caps if cap > 0)


def check_fits(file: str, size: str, needed: int) -> None:
    """`size` is in words, and `needed` in bytes."""
    if needed > _BYTES_AT_START / 4 and needed + _BYTES_AT_START > memory():
        raise InputError(
            f"{file} has {size}, which would take about {(needed + _BYTES_AT_START) / 1e9:,.1f} GB "
            f"of memory; the limit here is {memory() / 1e9:,.1f} GB. Export fewer rows or columns, "
            "or run where there is more memory. CSV and Parquet files take the least."
        )


def check_rows(file: str, rows: int, read: Sequence[pl.DataFrame] = ()) -> None:
    """Once some are `read`, they show what they take."""
    taken = _COPIES * int(sum(frame.estimated_size() for frame in read))
    check_fits(file, f"{rows:,} rows or more", max(_BYTES_A_ROW * rows, taken))


def check_unpacked(file: str, unpacked: int, packed: int) -> None:
    if unpacked > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{file} holds {unpacked / 1e9:,.1f} GB or more; the limit is "
            f"{MAX_UNPACKED_BYTES / 1e9:g} GB. Check `path`, or export fewer rows or columns."
        )
    if unpacked > max(RATIO_APPLIES_FROM_BYTES, MAX_PACKING_RATIO * packed):
        raise InputError(
            f"{file} holds {unpacked:,} bytes or more, which is over the limit of "
            f"{MAX_PACKING_RATIO} times its size on disk. If it really is a claims listing, "
            "unpack it and give `path` the result."
        )


def long_cell(file: str, line: int) -> InputError:
    return InputError(
        f"{file}, line {line}: a cell is longer than the limit of {MAX_CELL_CHARS:,} characters. "
        "Export the file without that column."
    )
