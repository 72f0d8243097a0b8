"""Nightly runs from a CSV file, server start included: their time, memory and store.

    python benchmarks/nightly.py [--series 10000] [--rounds 3] [--against EVI] [--nights NAME ...]

`--against` is the `evi` of another installation. The two take turns, so both meet the same load.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from commands import EVI, measure, write_book

ROBUST, NO_RELEASES = ["headline=robust"], ["release.enabled=false"]
# Each starts a store. A run on the same file, or on one with 1% of its series changed, may follow.
NIGHTS = {
    "robust": (ROBUST, ["same", "changed"]),
    "robust-alone": ([*ROBUST, *NO_RELEASES], []),
    "credibility": ([*ROBUST, *NO_RELEASES, "credibility=true"], ["changed"]),
    "default": ([], []),
    "default-alone": (NO_RELEASES, []),
}
FLOOR = """
import polars as pl
pl.read_csv("first.csv").group_by("series").agg(pl.col("loss").top_k(400))
"""


def nights(evi, folder, settings, following):
    """Each night's name, its measurement, and the store's size after it."""
    store, book = folder / "evi-store", folder / "book.csv"
    shutil.rmtree(store, ignore_errors=True)
    options = [word for one in settings for word in ("--set", one)]
    for night in ("first", *following):
        if night != "same":
            shutil.copyfile(folder / f"{night}.csv", book)
        line = evi, "run", book.name, "--amount", "loss", "--series", "series", *options
        run = measure(*line, cwd=folder)
        yield night, run, sum(path.stat().st_size for path in store.iterdir() if path.is_file())


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--series", type=int, default=10_000)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--against")
    parser.add_argument("--nights", nargs="+", choices=NIGHTS, default=NIGHTS)
    parser.add_argument("--first-only", action="store_true", help="skip the following nights")
    given = parser.parse_args()
    found, floors = defaultdict(list), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_book(folder / "first.csv", given.series, 1000)
        if not given.first_only:
            write_book(folder / "changed.csv", given.series, 1000, changed=0.01)
        for turn in range(given.rounds):
            floors.append(measure(sys.executable, "-c", FLOOR, cwd=folder).seconds)
            for kind in given.nights:
                settings, following = NIGHTS[kind]
                both = [EVI, *filter(None, [kind != "credibility" and given.against])]
                for evi in both[:: -1 if turn % 2 else 1]:
                    for night, run, size in nights(
                        evi, folder, settings, [] if given.first_only else following
                    ):
                        found[kind, night, evi].append((run.seconds, run.gigabytes, size / 1e6))
    floor = statistics.median(floors)
    print(f"Polars reads the file and finds each series' largest claims in {floor:.1f} s")
    print(
        "| Run | Seconds | Times that | GB | Store, MB | Other's seconds, GB | Ratio (each round) |"
    )
    medians = {
        key: [*map(statistics.median, zip(*runs, strict=True))] for key, runs in found.items()
    }
    for (kind, night, evi), (seconds, memory, size) in medians.items():
        if evi == EVI:
            other = medians.get((kind, night, given.against))
            beside = "|"
            if other:
                pairs = zip(found[kind, night, EVI], found[kind, night, given.against], strict=True)
                each = ", ".join(f"{ours[0] / theirs[0]:.2f}" for ours, theirs in pairs)
                beside = f"{other[0]:.1f}, {other[1]:.2f} | {seconds / other[0]:.2f} ({each})"
            own = f"{seconds:.1f} | {seconds / floor:.0f} | {memory:.2f} | {size:.1f}"
            print(f"| {kind}, {night} | {own} | {beside} |")


if __name__ == "__main__":
    main()
