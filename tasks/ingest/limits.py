"""Limits far above real use, past which a file is refused before it can exhaust the machine."""

from tasks.errors import InputError

MAX_CELL_CHARS = 100_000
MAX_LINE_BYTES = 16_000_000
MAX_COLUMNS = 20_000
MAX_UNPACKED_BYTES = 100_000_000_000
# Real listings pack 5 to 30 times. The ratio applies once this much has been unpacked.
MAX_PACKING_RATIO = 200
RATIO_APPLIES_FROM_BYTES = 100_000_000
# Workbooks and JSON arrays are held in memory whole.
MAX_IN_MEMORY_BYTES = 2_000_000_000
MAX_SHEET_CELLS = 100_000_000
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


def check_unpacked(file: str, unpacked: int, packed: int, most: int = MAX_UNPACKED_BYTES) -> None:
    if unpacked > most:
        raise InputError(
            f"{file} holds over {most / 1e9:g} GB unpacked, which is the limit for its format. "
            "Split it into several files and give `path` a pattern."
        )
    if unpacked > max(RATIO_APPLIES_FROM_BYTES, MAX_PACKING_RATIO * packed):
        raise InputError(
            f"{file} unpacks to over {MAX_PACKING_RATIO} times its size, which is the limit. "
            "If it really is a claims listing, unpack it and give `path` the result."
        )


def long_cell(file: str, line: int) -> InputError:
    return InputError(
        f"{file}, line {line}: a cell is longer than the limit of {MAX_CELL_CHARS:,} characters. "
        "Export the file without that column."
    )


def long_line(file: str) -> InputError:
    return InputError(
        f"{file} has a line longer than the limit of {MAX_LINE_BYTES:,} bytes. "
        "Check that `path` names a claims listing."
    )
