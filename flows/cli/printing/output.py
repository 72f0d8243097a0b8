"""Rows for stdout and messages for stderr."""

import csv
import json
import math
import re
import sys
from collections.abc import Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from tasks.result_set import ResultSet
from tasks.spreadsheet import never_run

# Text from a file could otherwise steer the terminal.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class Figure(str):
    """A number that is written out already, for a table to align as a number."""


def say(*messages: str) -> None:
    for message in messages:
        print("\n".join(map(_printable, message.split("\n"))), file=sys.stderr, flush=True)


def print_rows(rows: ResultSet, style: str, *, brief: Sequence[str] | None = None) -> None:
    """`brief` names the columns of the table for people; csv and json always have them all."""
    if style == "json":
        records = [json.dumps(_plain(record), ensure_ascii=False) for record in rows.records()]
        print("[" + ",\n ".join(records) + "]")
    elif style == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(map(never_run, rows.columns))
        writer.writerows([_csv_cell(value) for value in row] for row in rows.values)
    else:
        print(_table(rows.select(brief) if brief else rows))
    sys.stdout.flush()


def _plain(value: Any) -> Any:
    """What JSON can hold. It has no infinite number, and null would read as missing."""
    if isinstance(value, dict):
        return {str(key): _plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    if isinstance(value, date | time):
        return value.isoformat()
    return value if value is None or isinstance(value, int | float) else str(value)


def _csv_cell(value: Any) -> object:
    if isinstance(value, str):
        return never_run(value)
    value = value if isinstance(value, Decimal) else _plain(value)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict | bool) else value


def _table(rows: ResultSet) -> str:
    """Rich's own table takes 1.5 s for 3,000 rows, which is 35 times as long."""
    from rich.cells import cell_len

    columns = []
    for place, name in enumerate(rows.columns):
        values = [row[place] for row in rows.values]
        numbers = [v for v in values if isinstance(v, int | float | Decimal | Figure)]
        numeric = any(not isinstance(number, bool) for number in numbers)
        decimals = _decimals([number for number in numbers if isinstance(number, float)])
        cells = [_printable(text) for text in (name, *(_text(v, decimals) for v in values))]
        is_last = place == len(rows.columns) - 1
        width = max(map(cell_len, cells))
        cells.insert(1, "-" * (min(width, max(len(name), 20)) if is_last else width))
        gaps = [" " * (width - cell_len(cell)) for cell in cells]
        columns.append([g + c if numeric else c + g for c, g in zip(cells, gaps, strict=True)])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))


def _decimals(numbers: Sequence[float]) -> int:
    """One count for a column, so that its points line up."""
    finite = [number for number in numbers if math.isfinite(number)]
    most = 2 if finite and min(map(abs, finite)) >= 100 else 3
    return next((d for d in range(most) if all(round(x, d) == x for x in finite)), most)


def _text(value: Any, decimals: int) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        if math.isinf(value):
            return "infinite" if value > 0 else "-infinite"
        return (
            f"{value:,.{decimals}f}" if value == 0 or 0.01 <= abs(value) < 1e15 else f"{value:.2g}"
        )
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    if isinstance(value, list | tuple):
        return ", ".join(_text(inner, 3) for inner in value)
    return str(value)


def _printable(text: str) -> str:
    return _CONTROLS.sub(lambda control: control[0].encode("unicode_escape").decode(), text)
