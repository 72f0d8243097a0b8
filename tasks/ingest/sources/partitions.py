"""The columns that a partitioned folder keeps in its names, as in line=Motor/year=2024."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath
from urllib.parse import unquote

import polars as pl

from tasks.ingest.formats.table import Header, Table, cell_name

Partitions = dict[str, str | None]


def partitions_in(path: PurePath) -> Partitions:
    pairs = (re.fullmatch(r"([^=]+)=(.*)", folder) for folder in path.parent.parts)
    return {
        unquote(pair[1]): None if pair[2] == "__HIVE_DEFAULT_PARTITION__" else unquote(pair[2])
        for pair in pairs
        if pair
    }


def with_partitions(table: Table, partitions: Partitions) -> Table:
    """A column that the file has itself wins over a folder's."""
    added = {name: value for name, value in partitions.items() if name not in table.header}
    if not added:
        return table
    own = [cell_name(place) for place in range(len(table.header.names))]
    is_row = pl.any_horizontal(pl.col(own).is_not_null())  # a blank line stays blank
    cells = [
        pl.when(is_row).then(pl.lit(value or None, pl.String)).alias(cell_name(place))
        for place, value in enumerate(added.values(), len(own))
    ]

    def chunks() -> Iterator[pl.DataFrame]:
        return (chunk.with_columns(cells) for chunk in table.chunks())

    header = Header(table.name, [*table.header.names, *added])
    return replace(table, header=header, chunks=chunks, body=lambda: None)
