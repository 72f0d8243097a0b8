"""The CPU time and memory of reading awkward shapes, each in a process capped at 4 GB.

python benchmarks/reading.py [--against CHECKOUT] [SHAPE ...]

CHECKOUT is another version of the project with its own .venv.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import polars as pl
import xlsxwriter

CAP = 4 * 2**30


def book(rows):
    rng = np.random.default_rng(0)
    return pl.select(
        claim=pl.format("C{}", pl.int_range(rows)),
        date=pl.Series(rng.integers(16_436, 20_088, rows), dtype=pl.Int32).cast(pl.Date),
        loss=(1000 * rng.random(rows) ** -0.5).round(2),
    )


def files(path, count):
    path.mkdir()
    for number, rows in enumerate(book(50 * count).iter_slices(50)):
        rows.write_csv(path / f"{number}.csv")


def columns(path, count):
    unused = pl.DataFrame(np.random.default_rng(0).integers(0, 99, (200, count - 3)))
    book(200).hstack(unused).write_csv(path)


def sheet(path, strays):
    with xlsxwriter.Workbook(path) as workbook:
        one = workbook.add_worksheet()
        one.write_column(0, 0, ["loss", *book(200)["loss"]])
        for row, column in strays:
            one.write(row, column, "x")


def parquet(path, rows):
    book(rows).write_parquet(path)


def json(path, rows):
    path.write_text(book(rows).write_json().replace("},", "},\n"))


def sparse(path, size):
    path.write_text("loss\n5\n")
    os.truncate(path, size)


def diagonal(rows):
    return [(row, row * 1000 // rows) for row in range(210, rows, 10)]


SHAPES = {
    "one-file": (files, 1),
    "2,000-files": (files, 2000),
    "20,000-columns": (columns, 20_000),
    "20,001-columns": (columns, 20_001),
    "stray-cell": (sheet, [(1_048_575, 25)]),
    "far-corner": (sheet, [(99_000, 999)]),
    "sheet-inside": (sheet, diagonal(11_000)),
    "sheet-past": (sheet, diagonal(11_200)),
    "rows-inside": (parquet, 10_500_000),
    "rows-past": (parquet, 12_000_000),
    "json-inside": (json, 1_280_000),
    "json-past": (json, 1_350_000),
    "sparse-inside": (sparse, 99 * 10**9),
    "sparse-past": (sparse, 101 * 10**9),
}


def measure(checkout, path):
    command = [checkout / ".venv" / "bin" / "evi", "ci", path, "--amount", "loss"]
    command += ["--id", "claim", "--date", "date"] * (path.name not in ("sheet", "sparse"))
    with subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    ) as process:
        said = process.stderr.read().partition("\n")[0]
        _, status, usage = os.wait4(process.pid, 0)
    cpu, code = usage.ru_utime + usage.ru_stime, os.waitstatus_to_exitcode(status)
    return f"{cpu:5.1f} s {usage.ru_maxrss / 2**20:4.2f} GB, exit {code}: {said[:110]}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shapes", nargs="*", default=list(SHAPES))
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    given = parser.parse_args()
    for name in given.shapes:
        with tempfile.TemporaryDirectory() as folder:
            write, size = SHAPES[name]
            write(path := Path(folder) / write.__name__, size)
            for checkout in filter(None, (Path(sys.prefix).parent, given.against)):
                print(f"{name:<15} {checkout.name:<10} {measure(checkout, path)}", flush=True)
