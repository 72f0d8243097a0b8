"""Simulated years as a file, for a capital model."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np
import polars as pl
from pyarrow import parquet

from evicore.errors import AnalysisError
from evicore.programme.simulation import simulated
from tasks.config.dataset.model import Dataset
from tasks.config.load import Config
from tasks.errors import InputError
from tasks.ingest import Claims
from tasks.price_names import layer_name
from tasks.programme.book import Book
from tasks.series.split import split_series
from tasks.spreadsheet import never_run
from tasks.store.outputs import Outputs


def write_years(
    config: Config, dataset: Dataset, claims: Claims, years: int, out: Path
) -> list[str]:
    """As CSV or Parquet, by the suffix of `out`. Returns the doubts about those years."""
    book = Book(claims, dataset, split_series(claims, dataset.name), config.analysis)
    is_csv = out.suffix.lower() == ".csv"
    names = pl.Series([never_run(name) if is_csv else name for name in book.mix.names])
    rng = np.random.default_rng(config.intervals.seed)
    layers = [layer_name(layer._asdict()) for layer in book.asked.layers]

    def tables() -> Iterator[pl.DataFrame]:
        """An event has a row for each of its series, with that series' share of every amount."""
        events = 0
        for some in simulated(fit.pricer, book.asked.layers, years, rng):
            place = np.where(some.rank < 0, -1, book.mix.like(some.rank.clip(0), some.gross, rng))
            amounts = dict(zip(("gross", *layers), (some.gross, *some.recoveries.T), strict=True))
            numbers = events + np.cumsum(place >= 0)
            rows = pl.DataFrame({"year": some.year, "place": place, "event": numbers, **amounts})
            events, members = int(numbers[-1]), book.mix.members
            members = members.filter(pl.col("place") <= place.max(), pl.col("share") > 1e-12)
            yield rows.join(members, "place", "left", maintain_order="left_right").select(
                "year",
                pl.lit(names).gather("series").alias("series"),
                pl.col(amounts) * pl.col("share").fill_null(1),
                *[pl.when(pl.col("place") >= 0).then("event")] * ("event" in claims.frame),
            )

    try:
        fit, batches = book.fit(), tables()
        first = next(batches)
    except AnalysisError as error:
        raise InputError(f"'{dataset.name}' cannot be simulated: {error}.") from None
    outputs = Outputs("simulate", [path for one in config.datasets for path in one.path])
    with outputs.write(out, first.columns, private=True) as draft, draft.open("wb") as file:
        if is_csv:
            for rows in chain([first], batches):
                rows.write_csv(file, include_header=rows is first)
        else:
            with parquet.ParquetWriter(file, first.to_arrow().schema) as writer:
                for rows in chain([first], batches):
                    writer.write_table(rows.to_arrow())
    flags = dict.fromkeys((*fit.interval.flags, *fit.pricer.next_year.flags, *book.flags))
    return [*book.notes, *[f"flags: {', '.join(flags)}"] * bool(flags)]
