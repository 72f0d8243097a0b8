"""The report's queries, each in a file of its own."""

from pathlib import Path
from typing import Any

from tasks.price_names import layer_name, price_name
from tasks.store.layout import Connection
from tasks.store.snapshot import fetch

Record = dict[str, Any]


def query_text(name: str) -> str:
    return (Path(__file__).parent / "sql" / f"{name}.sql").read_text(encoding="utf-8")


def records(warehouse: Connection, name: str, *parameters: object) -> list[Record]:
    """A `price` or a `layer` comes as its name."""
    rows = fetch(warehouse, query_text(name), *parameters).records()
    for column, named in (("price", price_name), ("layer", layer_name)):
        for row in rows if rows and column in rows[0] else ():
            row[column] = named(row[column])
    return rows
