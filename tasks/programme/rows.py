"""The rows of `programme`, `programme_curve` and `programme_shares`."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any

import polars as pl

from evicore.errors import AnalysisError
from evicore.programme.figures import Figure, Figures, Part
from evicore.risk.request import Requested
from tasks.analysis.frames import Tables, joined
from tasks.config.analysis import Analysis
from tasks.config.dataset.model import Dataset
from tasks.ingest import Claims
from tasks.price_names import layer_name
from tasks.programme.book import Book
from tasks.series.model import Series
from tasks.store.warehouse import Warehouse

TABLES = "programme", "programme_curve", "programme_shares"
_PERIODS = 2, 5, 10, 20, 50, 100, 200, 500, 1000
_ENDS = "estimate", "estimate_lower", "estimate_upper"
_OF_A_PART = [one.name for one in fields(Part) if one.name not in ("mean", "quantile", "tvar")]
_CARRY = """
INSERT INTO history.{table} BY NAME
SELECT t.* REPLACE (m.run_id AS run_id{stale}) FROM history.{table} t JOIN (
    SELECT DISTINCT run_id, dataset, stale_since
    FROM history.run_results JOIN history.results USING (result_id) WHERE run_id = ?
) m ON t.run_id = m.stale_since AND t.dataset = m.dataset
"""


def programme_rows(
    claims: Claims, dataset: Dataset, series: Sequence[Series], analysis: Analysis
) -> Tables:
    """Empty without a `programme`. If the book cannot be priced, its rows say why."""
    if not dataset.programme:
        return {}
    book = Book(claims, dataset, series, analysis)
    parts, rows = zip(*_asked(book.asked), strict=True)
    try:
        tables = _priced(book, parts, rows)
    except AnalysisError as error:
        said = {"status": error.status, "reason": str(error), "flags": list(book.series.flags)}
        tables = {"programme": _table([row | said for row in rows])}
    return {name: one.with_columns(dataset=pl.lit(dataset.name)) for name, one in tables.items()}


def store_programmes(warehouse: Warehouse, run_id: int, each: Sequence[Tables]) -> None:
    for table, rows in joined(each).items():
        warehouse.append(f"history.{table}", rows.with_columns(run_id=run_id))


def carry_programmes(warehouse: Warehouse, run_id: int) -> None:
    """Those of the data sets whose earlier results this run shows again."""
    for table in TABLES:
        stale = ", m.stale_since AS stale_since" * (table == "programme")
        warehouse.rows(_CARRY.format(table=table, stale=stale), run_id)


def _asked(asked: Requested) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each row's part, by its place, and the columns that say which row it is."""
    parts: list[dict[str, Any]] = [{"part": "gross"}, {"part": "net"}][: 1 + bool(asked.layers)]
    for no, layer in enumerate(asked.layers, 1):
        terms = layer._asdict()
        del terms["return_period"]
        parts.append({"part": layer_name(terms), "layer_no": no, **terms})
    levels = [(name, p) for name in ("quantile", "tvar") for p in asked.quantiles]
    for place, part in enumerate(parts):
        for measure, probability in (("mean", None), *levels):
            yield place, part | {"measure": measure, "probability": probability}


def _priced(book: Book, places: Sequence[int], rows: Sequence[dict[str, Any]]) -> Tables:
    fit = book.fit()
    figures = Figures(fit.pricer, book.asked)
    found, full, wanted = figures.programme(), [], []
    common = {name: getattr(fit.interval, name) for name in ("level", "method", "k")}
    common |= {"status": "ok", "gamma": fit.pricer.model.gamma, "max_loss": fit.series.max_loss}
    for place, row in zip(places, rows, strict=True):
        part, p = (found.gross, found.net, *found.layers)[place], row["probability"]
        figure: Figure = getattr(part, row["measure"])[p] if p else part.mean
        own = dict(zip((*_ENDS, "statistic", "observed"), figure, strict=False))
        own |= {name: getattr(part, name) for name in _OF_A_PART}
        if book.mix.picks is not None:  # no past year was like the weighted book
            own |= {"worst_year": None, "observed": None if p else figure.observed}
        flags = list(dict.fromkeys((*figure.flags, *book.flags)))
        said = {"flags": flags, "reason": "; ".join((*book.notes, *figure.notes))}
        full.append(row | common | own | said)
        if row["measure"] != "quantile":
            wanted.append(((place, p, figure.estimate), row))
    shares = [
        pl.DataFrame({"series": book.mix.names, "share": each}).with_columns(
            pl.lit(row[name]).alias(name) for name in ("part", "measure", "probability")
        )
        for each, (_, row) in zip(
            book.mix.shares(figures, [one for one, _ in wanted]), wanted, strict=True
        )
    ]
    curve = [
        (name, float(period), *figures.quantile(place, 1 - 1 / period)[:3])
        for place, name in enumerate(("gross", "net")[: 1 + bool(found.layers)])
        for period in _PERIODS
    ]
    return {
        "programme": _table(full),
        "programme_curve": pl.DataFrame(curve, ["part", "return_period", *_ENDS], orient="row"),
        "programme_shares": pl.concat(shares, how="vertical_relaxed").filter(pl.col("share") > 0),
    }


def _table(rows: Sequence[dict[str, Any]]) -> pl.DataFrame:
    types = {"flags": pl.List(pl.String)}
    return pl.DataFrame(rows, schema_overrides=types, infer_schema_length=None).fill_nan(None)
