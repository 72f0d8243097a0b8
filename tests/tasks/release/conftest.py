import re
from datetime import date
from pathlib import Path
from unittest.mock import patch

import numpy as np
import polars as pl
import pytest

from tasks.release.ledger.entries import withdraw
from tasks.release.sharing.files import export_releases
from tasks.release.sharing.selection import Request
from tasks.run.ending.summary import describe_run
from tasks.store.layout import Store
from tasks.store.snapshot import open_read_only, query
from tasks.store.warehouse import Warehouse, open_warehouse

# A stated tail of a listed series always goes, so that no test here depends on the noise.
STATED = {"calibration": "public", "threshold": 2000, "gamma": 0.5, "k": 5}
LISTED = {"line": ["motor", "fire"], "region": ["north", "south"], None: ["all"]}


@pytest.fixture
def table():
    """`table(seed)`: claims of these lines, with ids, dates, regions and two amounts."""

    def make(seed, lines=("motor", "fire"), each=60):
        rng, n = np.random.default_rng(seed), each * len(lines)
        paid = (1000 * rng.random(n) ** -0.5).round(2)
        return pl.DataFrame(
            {
                "ref": [f"{seed}-{number}" for number in range(n)],
                "day": np.datetime64("2020-01-01") + rng.integers(0, 1000, n),
                "line": np.repeat(lines, each),
                "region": rng.choice(["north", "south"], n),
                "paid": paid,
                "incurred": (paid * rng.uniform(1, 1.5, n)).round(2),
            }
        )

    return make


class Office:
    """Runs, exports and withdraws on one store."""

    def __init__(self, store, store_run, folder):
        self.store, self._store_run, self.folder = store, store_run, folder

    def dataset(self, claims, file="claims.csv", **keys):
        (claims.write_csv if file.endswith(".csv") else claims.write_parquet)(self.folder / file)
        given = {"path": str(self.folder / file), "amount": "paid", "series": "line", **keys}
        given.setdefault("delimiter", "comma" if file.endswith(".csv") else None)  # is quicker
        return {key: value for key, value in given.items() if value is not None}

    def run(self, *datasets, year=2030, stated=True, **release):
        """Each series' release_status; by data set too, if there are several."""
        if stated and "series" not in release:
            names = [one.get("name") or Path(one["path"]).stem for one in datasets]
            lists = [LISTED[one.get("series")] for one in datasets]
            release["series"] = dict(zip(names, lists, strict=True))
        keys = {"datasets": list(datasets), "release": (STATED if stated else {}) | release}
        keys |= {"intervals": {"methods": ["ptb"]}, "headline": "ptb"}  # the quickest
        today = date(year, 6, 1)
        # Publishing would take a third of the time, and only an export needs it.
        with patch.object(Warehouse, "publish"):
            self.run_id = self._store_run(self.store, keys, today=today, accept_changes=True)
        name = "series" if len(datasets) == 1 else "dataset || ': ' || series"
        return dict(self.rows(f"SELECT {name}, release_status FROM tail_index"))

    def rows(self, sql):
        return query(self.store, sql, confidential=True).values

    def spent(self):
        return self.rows("SELECT coalesce(max(spent), 0) FROM privacy_budget")[0][0]

    def summary(self):
        with open_read_only(self.store, confidential=True) as results:
            return " ".join(describe_run(results, self.run_id))

    def export(self, format="parquet", out="out", **options):
        """The exported releases. The files, statement and notes are kept as attributes."""
        export, paths = export_releases(self.store, Request(**options), self.folder / out, format)
        self.paths = paths
        self.statement, self.notes = " ".join(paths[-1].read_text().split()), " ".join(export.notes)
        self.stated_total = float(re.search(r"come to at most ([\d.]+),", self.statement)[1])
        return (pl.read_parquet if format == "parquet" else pl.read_csv)(paths[0])

    def withdraw(self, *releases, **options):
        with open_warehouse(self.store) as warehouse:
            return withdraw(warehouse, releases, **options)


@pytest.fixture
def other_office(office, store_run, tmp_path):
    """A second company, with its own files and store."""
    (folder := tmp_path / "other").mkdir()
    return Office(Store(folder / "store"), store_run, folder)


@pytest.fixture
def office(store, store_run, tmp_path, monkeypatch):
    # Validation has no bearing on the ledger, and would take half of these tests' time.
    monkeypatch.setattr("tasks.run.stages.validate_claims", lambda *_: [])
    return Office(store, store_run, tmp_path)
