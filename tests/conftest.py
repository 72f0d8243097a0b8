import os
import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

import tasks  # noqa: F401  (switches telemetry off before any library is imported)

# No test may find, or leave anything in, the developer's own Prefect.
for _name in [name for name in os.environ if name.startswith("PREFECT_API")]:
    del os.environ[_name]
_PREFECT_HOME = tempfile.TemporaryDirectory(prefix="evi-tests-")
os.environ["PREFECT_HOME"] = _PREFECT_HOME.name

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("the public loss data is not at ../shared/data")
    return SHARED_DATA


@pytest.fixture
def store(tmp_path):
    from tasks.store.layout import Store

    return Store(tmp_path / "store")


@pytest.fixture(scope="session")
def pareto():
    """`pareto(n, seed)`: amounts in whole cents with γ = 0.5."""

    def draw(n, seed, gamma=0.5):
        return (1000 * np.random.default_rng(seed).random(n) ** -gamma).round(2)

    return draw


@pytest.fixture(scope="session")
def write_claims():
    """`write_claims(path, {"motor": amounts})`: writes a CSV and returns its data set."""
    import polars as pl

    def write(path, series):
        lines = [name for name, amounts in series.items() for _ in amounts]
        pl.DataFrame({"line": lines, "loss": np.concatenate(list(series.values()))}).write_csv(path)
        return {"name": "book", "path": str(path), "amount": "loss", "series": "line"}

    return write


@pytest.fixture(scope="session")
def store_run():
    """`store_run(store, {"datasets": [...]})`: the flow's stages in order, without Prefect."""
    from tasks.analysis.intervals import analyse_series
    from tasks.analysis.risk import risk_measures
    from tasks.config.load import resolve_config
    from tasks.ingest import read_claims
    from tasks.release import draw_releases
    from tasks.release.ledger import DUE, standings
    from tasks.run import stages
    from tasks.run.record import recorded_run
    from tasks.store.warehouse import open_warehouse

    def analyse(members, analysis):
        series = [member.series for member in members]
        results = analyse_series(series, analysis)
        headlines = results.intervals.filter("headline")
        risk = risk_measures([series[no] for no in headlines["series_no"]], headlines, analysis)
        return stages.Computed(members, results, [risk])

    def run_stages(store, keys, *, adhoc=False, only=None, today=None):
        config, adhoc = resolve_config(None, keys), adhoc or bool(only)
        with (
            open_warehouse(store, create=True, wait=config.lock_wait_seconds) as warehouse,
            recorded_run(warehouse, config, adhoc=adhoc, subset=bool(only)) as run,
        ):
            run.today = today or run.today
            members = []
            for dataset in config.datasets:
                claims = read_claims(dataset)
                members += stages.load(run, dataset, claims, only)
                stages.check(run, dataset, claims)
            changed, series = run.changed(members), [member.series for member in members]
            standing = standings(warehouse, series, config.release, run.today, may_spend=not adhoc)
            due = [one for one, its in zip(series, standing, strict=True) if its.status == DUE]
            computed = analyse(changed, config.analysis) if changed else None
            drawn = [draw_releases(due, config.release)] if due else []
            stages.persist(run, members, computed, standing, drawn)
        return run.run_id

    return run_stages
