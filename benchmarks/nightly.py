"""A nightly run from CSV, server start included: time, memory, reuse and scale.

python benchmarks/nightly.py [--series 10000] [--ten-times] [--releases]
"""

import argparse
import tempfile
from pathlib import Path

from commands import EVI, measure, sql, write_book


def night(folder, series, *, changed=0.0, releases=False):
    write_book(folder / "book.csv", series, 1000, changed)
    options = ["--amount", "loss", "--series", "series", "--set", f"release.enabled={releases}"]
    run = measure(EVI, "run", "book.csv", *options, cwd=folder)
    [counts] = sql(
        "SELECT series_computed, (SELECT count(*) FROM latest_intervals) AS intervals "
        "FROM latest_run",
        folder,
    )
    size = sum(path.stat().st_size for path in (folder / "evi-store").iterdir())
    print(
        f"{series:,} series, releases {'on' if releases else 'off'}: {run.seconds:.1f} s, "
        f"{run.gigabytes:.2f} GB, {counts['series_computed']:,} computed, "
        f"{counts['intervals']:,} intervals, store {size / 1e6:.1f} MB",
        flush=True,
    )
    return run, size


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, default=10_000)
    parser.add_argument("--ten-times", action="store_true")
    parser.add_argument("--releases", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        first, size = night(Path(folder), options.series)
        print("  target for 10,000: 60 s and 4 GB")
        _, later = night(Path(folder), options.series, changed=0.01)
        print(f"  with 1% changed the store grew by {later / size - 1:.1%}; target 5%")
    if options.releases:
        with tempfile.TemporaryDirectory() as folder:
            night(Path(folder), options.series, releases=True)
            print("  target for 10,000: 90 s")
    if options.ten_times:
        with tempfile.TemporaryDirectory() as folder:
            large, _ = night(Path(folder), 10 * options.series)
            print(f"  {large.seconds / first.seconds:.1f} times as long; target 11 times and 12 GB")


if __name__ == "__main__":
    main()
