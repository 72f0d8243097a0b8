import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tasks.store.warehouse import open_warehouse

OLDEST = Path(sys.prefix, "oldest-duckdb")


def read_everything(path, **variables):
    line = [sys.executable, Path(__file__).with_name("read_everything.py"), path]
    done = subprocess.run(line, env=os.environ | variables, stdout=subprocess.PIPE, check=False)
    return json.loads(done.stdout)


@pytest.mark.skipif(not OLDEST.is_dir(), reason="`make test` installs DuckDB 1.1")
def test_duckdb_1_1_reads_every_view_and_macro_as_we_do(frozen_store):
    store = frozen_store()
    with open_warehouse(store) as warehouse:
        warehouse.publish()
        warehouse.publish()  # the first makes the file, and later ones add to it
    ours = read_everything(store.results)["rows"]
    theirs = read_everything(store.results, PYTHONPATH=str(OLDEST))
    assert theirs["version"] == "1.1.0"
    assert {name: rows for name, rows in theirs["rows"].items() if isinstance(rows, str)} == {}
    assert all(ours[name] for name in ("tail_index", "latest_risk_measures", "run_diff"))
    assert theirs["rows"] == ours
