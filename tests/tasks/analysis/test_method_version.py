"""Stored results are reused within a `METHOD_VERSION`, so none may change within one.

This is no check of the statistics, only a record of what this version gives. After raising the
version, record it anew: python -m tests.tasks.analysis.test_method_version
"""

import ast
import hashlib
import json
import re
import tempfile
from pathlib import Path

import numpy as np
import polars as pl
import pytest

import evicore
from evicore.laws import law
from tasks.analysis.stage import analyse
from tasks.config.load import resolve_config
from tasks.executor import Executor
from tasks.ingest import read_claims
from tasks.series.split import series_of
from tasks.store.schema import tables_in
from tasks.store.warehouse import open_warehouse
from tests.loss_runs import Book

PINS = Path(__file__).with_name("method_version.json")
REMEDY = "raise evicore.METHOD_VERSION, and see this file's docstring"
LAWS = (
    *(law("frechet"), law("gpd", gamma=0.2), law("exponential"), law("pareto", gamma=1.1)),
    *(law("spliced_lognormal"), law("lognormal")),
)


def datasets(folder, headline):
    """Steady, trending and erratic years; plain, rounded and capped claims; and a loss run."""
    rng, frames = np.random.default_rng(0), []
    for i in range(18):
        n = (14, 60, 700, 250, 1200)[i % 5]
        shares = (np.ones(10), 1.15 ** np.arange(10), rng.gamma(6, size=10))[i // 6]
        amounts = LAWS[i % 6].sample(n, rng) / LAWS[i % 6].quantile(0.9) * 100
        limits = rng.choice([250.0, 400.0], n) if i % 4 == 2 else np.zeros(n)
        columns = {
            "loss": np.where(limits, np.minimum(amounts, limits), amounts).round(-(i % 4 == 3)),
            "year": 2010 + rng.choice(10, n, p=shares / shares.sum()),
        }
        frames.append(pl.DataFrame(columns | {"limit": limits, "line": f"s{i:02}"}))
    pl.concat(frames).write_parquet(folder / "book.parquet")
    run = pl.DataFrame(Book(years=6, claims_a_year=50, reserved=0.4, settlement=2).run(rng)[0])
    run = run.with_columns(pl.col("y") * 30, line=pl.col("ids") % 9 == 0)
    run.write_parquet(folder / "run.parquet")
    run.filter(pl.col("valuations").dt.year() == 2015).write_parquet(folder / "last.parquet")

    book = {
        "path": str(folder / "book.parquet"),
        "amount": "loss",
        "series": "line",
        "date": "year",
    }
    some = {"filters": [{"column": "line", "include": ["s00", "s02", "s06", "s07", "s09"]}]}
    loss_run = {"amount": "y", "id": "ids", "date": "dates", "series": "line"}
    stated = {"as_of": 2015, "amounts": [2, 1.2], "counts": [1.1]}
    closed = {"open": {"column": "open", "values": "true"}}
    history, prior = closed | {"valuation": "valuations"}, {"prior": {"gamma": 0.4, "sd": 0.1}}
    return [
        book | {"name": "plain", "limit": "limit"},
        book | some | {"name": "terms", "limit": "limit", "credibility": headline == "robust"}
        | {"risk": {"trend": "fit", "policy_limits": False}, "max_loss": 200_000, "floor": 5},
        loss_run | {"name": "history", "path": str(folder / "run.parquet"), "development": history},
        book | some | {"name": "stated prior", "credibility": headline == "robust" and prior},
        loss_run | {"name": "closed", "path": str(folder / "last.parquet"), "development": closed},
        loss_run | {"name": "stated", "path": str(folder / "last.parquet"), "development": stated},
    ]  # fmt: skip


def stored_tables(folder, headline):
    terms = {"reinstatements": 1, "reinstatement_rate": 1, "aggregate_deductible": 50}
    layers = [{"attachment": 150, "limit": 300, "quantile": 0.995, **terms}, {"attachment": 20}]
    layers += [
        {"attachment": 300, "limit": 100, "reinstatement_rate": [0, 1], "aggregate_limit": 250}
    ]
    keys = {
        "datasets": datasets(folder, headline),
        "headline": headline,
        "thresholds": {"c0": [1, 3], "ladder": 1},
        "intervals": {
            "methods": ["ptb", "refit", "an"] if headline == "rptb" else ["gpd"],
            "draws": 200,
        },
        "risk": {"return_periods": [200], "layers": layers},
    }
    config = resolve_config(None, keys)
    series = [one for each in config.datasets for one in series_of(read_claims(each), each)]
    return analyse(series, config.analysis, Executor()).tables


def pins_of(tables):
    """A few numbers for each column, which any change of a value moves."""
    pins = {}
    for table, rows in tables.items():
        for column in rows:
            if column.dtype.is_numeric() or column.dtype == pl.List(pl.Float32):
                values = np.arcsinh(1000 * column.explode().cast(pl.Float64).to_numpy())
                weights = 1 + np.arange(len(values)) * 0.618 % 1
                coded = np.nan_to_num(values, nan=-50, posinf=50, neginf=-60)
                pins[f"{table}.{column.name}"] = round(float(weights @ coded), 5)
            else:  # the last digit of a figure in a sentence may differ between processors
                text = re.sub(r"\d", "", str(column.to_list()))
                pins[f"{table}.{column.name}"] = hashlib.sha256(text.encode()).hexdigest()[:12]
    return pins


def moved(pins, before):
    def same(now, then):
        return now == then or ({type(now), type(then)} == {float} and abs(now - then) < 0.003)

    return [name for name in pins | before if not same(pins.get(name), before.get(name))]


def named_numbers():
    """A flag's limit can move without changing a flag on the claims above."""
    found, root = [], Path(evicore.__file__).parent
    for package in ("credibility", "development", "fitting", "inference", "risk", "tail"):
        for path in (root / package).rglob("*.py"):
            for line in ast.parse(path.read_text(encoding="utf-8")).body:
                if isinstance(line, ast.Assign):
                    constants = (n.value for n in ast.walk(line) if isinstance(n, ast.Constant))
                    found += [value for value in constants if isinstance(value, int | float)]
    return sorted(found)


@pytest.fixture(scope="module")
def pinned():
    found = json.loads(PINS.read_text(encoding="utf-8"))
    assert found["version"] == evicore.METHOD_VERSION, "record this version: see the docstring"
    return found


@pytest.mark.parametrize("headline", ["rptb", "robust"])
def test_no_stored_column_changes_within_a_method_version(pinned, headline, tmp_path):
    pins = pins_of(stored_tables(tmp_path, headline))
    assert moved(pins, pinned[headline]) == [], REMEDY


def test_every_table_of_results_is_pinned(pinned, store):
    with open_warehouse(store, create=True) as warehouse:
        tables = tables_in(warehouse.connection)
    of_results = {name for name, columns in tables.items() if columns[0] == "result_id"}
    assert {f"history.{name.partition('.')[0]}" for name in pinned["robust"]} == of_results


def test_no_named_number_changes_within_a_method_version(pinned):
    assert named_numbers() == pinned["numbers"], f"record it anew; if a result can change, {REMEDY}"


def record():
    with tempfile.TemporaryDirectory() as folder:
        pins = {name: pins_of(stored_tables(Path(folder), name)) for name in ("rptb", "robust")}
    before = json.loads(PINS.read_text(encoding="utf-8")) if PINS.exists() else {}
    if before.get("version") == evicore.METHOD_VERSION and any(
        moved(pins[name], before[name]) for name in pins
    ):
        raise SystemExit("Results have changed. Raise evicore.METHOD_VERSION first.")
    pins |= {"version": evicore.METHOD_VERSION, "numbers": named_numbers()}
    PINS.write_text(json.dumps(pins, indent=0) + "\n", encoding="utf-8")


if __name__ == "__main__":
    record()
