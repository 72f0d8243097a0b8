"""A whole run with releases, and what the releases add to it, beside an earlier version.

python benchmarks/release_speed.py [--series 10000] [--former EVI]

`--former` is the `evi` command of an environment with the earlier version.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from commands import EVI, measure, sql, write_book

CLAIMS = 1000


def timed_run(evi: str, book: Path, releases: bool) -> tuple[float, float, int]:
    """The seconds, the CPU seconds and the series released."""
    options = ["--amount", "loss", "--series", "series", "--set", f"release.enabled={releases}"]
    with tempfile.TemporaryDirectory() as folder:
        before = sum(os.times()[2:4])
        run = measure(evi, "run", book, *options, cwd=folder)
        cpu = sum(os.times()[2:4]) - before
        [row] = sql("SELECT count(*) AS n FROM releases WHERE status = 'released'", folder, evi)
    return run.seconds, cpu, row["n"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, default=10_000)
    parser.add_argument("--former", type=os.path.abspath, metavar="EVI")
    options = parser.parse_args()
    versions = {"this": EVI} | ({"former": options.former} if options.former else {})
    print("| Version | Released | Seconds | CPU | Without releases | CPU |\n" + "|---" * 6 + "|")
    took = {}
    with tempfile.TemporaryDirectory() as folder:
        book = Path(folder, "book.csv")
        write_book(book, options.series, CLAIMS)
        for name, evi in versions.items():
            plain, plain_cpu, _ = timed_run(evi, book, releases=False)
            took[name], cpu, released = timed_run(evi, book, releases=True)
            figures = " | ".join(f"{one:.1f}" for one in (took[name], cpu, plain, plain_cpu))
            print(f"| {name} | {released:,} | {figures} |", flush=True)
    print("\nTarget: with releases, no longer than the former")
    return 0 if took["this"] <= took.get("former", took["this"]) else 1


if __name__ == "__main__":
    sys.exit(main())
