"""Write a small store of the current format as SQL, for later versions to migrate."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
import numpy as np

from tasks.store.schema import view_scripts

CONFIG = """
datasets:
  - {name: book, path: claims.csv, amount: loss, series: line, id: ref, date: day, limit: 1e4,
     credibility: true, development: {as_of: 2025, amounts: 1.1}}
  - {name: whole, path: claims.csv, amount: loss, id: ref, date: day,
     programme: {layers: [{attachment: 5000, limit: 5000, reinstatement_rate: [1]}]}}
store: evi-store
thresholds: {c0: [3], ladder: 0}
risk: {quantiles: [0.99], shortfalls: [], layers: [{attachment: 5000, limit: 5000, quantile: 0.99}]}
release: {calibration: public, threshold: 3000, gamma: 0.5, k: 5,
          series: [motor, aviation, cyber, all]}
"""


def fill_store():
    """A completed, a failed and an ad-hoc run, with a release, a withdrawal and a rejected row.

    The first run also has a series that then vanishes.
    """
    amounts = 1000 * np.random.default_rng(0).random(63) ** -0.5
    rows = [
        f"{i},{'motor' if i > 2 else 'aviation'},2025-0{1 + i % 9}-15,{min(amount, 1e4):.2f}"
        for i, amount in enumerate(amounts)
    ]
    Path("book.yaml").write_text(CONFIG)

    def evi(*arguments, claims=rows, code=0):
        lines = ["ref,line,day,loss", *claims, "x,motor,2025-01-15,tbc"]
        Path("claims.csv").write_text("\n".join(lines))
        command = [Path(sys.executable).with_name("evi"), *arguments]
        assert subprocess.run(command, check=False).returncode == code

    evi("run", "book.yaml", claims=[*rows, "y,cyber,2025-01-15,1234.56"])
    evi("withdraw", "cyber")
    evi("export")
    evi("pin", "1")
    evi("run", "book.yaml")
    evi("run", "book.yaml", "--set", "validation.min_rows=99", code=1)
    evi("run", "book.yaml", "--adhoc")


def statements(warehouse):
    yield from ("CREATE SCHEMA history;", "CREATE SCHEMA confidential;")
    tables = "SELECT schema_name || '.' || table_name, sql FROM duckdb_tables() ORDER BY 1"
    for table, create in warehouse.sql(tables).fetchall():
        yield create
        for row in warehouse.sql(f"SELECT COLUMNS(*)::VARCHAR FROM {table}").fetchall():
            cells = ("NULL" if c is None else "'" + c.replace("'", "''") + "'" for c in row)
            yield f"INSERT INTO {table} VALUES ({', '.join(cells)});"


def main():
    here = Path(__file__).absolute().parent
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        fill_store()
        with duckdb.connect("evi-store/warehouse.duckdb", read_only=True) as warehouse:
            [(number,)] = warehouse.sql("SELECT max(format) FROM history.formats").fetchall()
            lines = [f"-- A store of format {number}, from freeze_format.py. Never edit it."]
            lines += [line.replace(f"{Path.cwd()}/", "") for line in statements(warehouse)]
    lines += [script.read_text() for script in view_scripts(confidential=True)]
    (here / "formats" / f"{number}.sql").write_text("\n".join(lines))


if __name__ == "__main__":
    main()
