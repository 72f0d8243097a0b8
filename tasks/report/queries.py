"""The report's queries, each in a file of its own."""

from pathlib import Path
from typing import Any

from tasks.store.layout import Connection
from tasks.store.snapshot import fetch

Record = dict[str, Any]


def query_text(name: str) -> str:
    return (Path(__file__).parent / "sql" / f"{name}.sql").read_text(encoding="utf-8")


def records(warehouse: Connection, name: str, *parameters: object) -> list[Record]:
    return fetch(warehouse, query_text(name), *parameters).records()
