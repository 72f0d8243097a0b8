"""The backtest on real books, measured with `evi study`.

    python benchmarks/backtest.py DATA_FOLDER [--samples N] [--methods M ...] [--books NAME ...]

DATA_FOLDER holds the public data of CONTRIBUTING.md. Prints a table for each measure.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
from pathlib import Path

from commands import EVI

BOOKS = (
    "soa",
    "norwegian_fire",
    "french_motor_2017",
    "us_private_auto",
    "wisconsin_property",
    "aus_private_auto",
)


def study(given):
    laws = [
        {"name": name, "path": str(given.data.absolute() / f"{name}.csv"), "amount": "loss"}
        for name in given.books
    ]
    config = {
        "laws": laws,
        "sizes": given.sizes,
        "samples": given.samples,
        "methods": given.methods,
    }
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "study.yaml").write_text(json.dumps(config))
        command = [EVI, "study", "study.yaml", "--format", "json"]
        return json.loads(
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--samples", type=int, default=1000)
    parser.add_argument("--sizes", type=int, nargs="+", default=[500, 1000])
    parser.add_argument("--methods", nargs="+", default=["robust", "rptb", "gpd", "refit"])
    parser.add_argument("--books", nargs="+", default=BOOKS)
    given = parser.parse_args()
    rows = {(r["measure"], r["method"], r["n"], r["law"]): r for r in study(given)}

    def line(title, measure, column, books, summary=statistics.mean):
        cells = [
            " / ".join(
                f"{summary([float(rows[measure, method, n, book][column]) for book in books]):.3f}"
                for n in given.sizes
            )
            for method in given.methods
        ]
        print(f"| {title} | {' | '.join(cells)} |")

    for measure in ("quantile", "layer"):
        print(f"\n| {measure} | {' | '.join(given.methods)} |")
        for book in given.books:
            line(book, measure, "coverage", [book])
        line("Mean coverage", measure, "coverage", given.books)
        line("Lowest", measure, "coverage", given.books, min)
        line("Share too low", measure, "too_low", given.books)
        line("Median log(upper/lower)", measure, "median_log_ratio", given.books)
        line("Mean score", measure, "mean_score", given.books)


if __name__ == "__main__":
    main()
