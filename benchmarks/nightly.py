"""Nightly runs on a book that grows, server start included: their time, memory and store.

    python benchmarks/nightly.py growing [--series 5000] [--nights 4] [--against EVI]
    python benchmarks/nightly.py plain [--series 10000] [--against EVI]
    python benchmarks/nightly.py history [--series 300] [--nights 365]

`growing` has dates, ids, a layer and a 200-year level, and gains a day of claims each night.
`plain` has amounts only. `--against` is the `evi` of another installation: the two take turns, so
both meet the same load. `history` times a night, a pin and an export on a young and an old store.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
from collections import defaultdict
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl
from commands import EVI, measure, write_book

CLAIMS, DAYS, LAST_DAY = 1000, 3653, date(2025, 6, 30)
PLAIN = "datasets: [{name: book, path: book.csv, amount: loss, series: series}]\nheadline: robust\n"
GROWING = """
datasets: [{name: book, path: book.csv, amount: loss, series: series, date: day, id: ref}]
headline: robust
risk: {return_periods: [200], layers: [{attachment: 20000, limit: 100000}]}
"""
FLOOR = """
import polars as pl
pl.read_csv("book.csv").group_by("series").agg(pl.col("loss").top_k(400))
"""


def add_claims(folder, series, night):
    """Night 0 writes ten years of claims, and each later one adds a day's."""
    gamma = np.random.default_rng(0).uniform(0.25, 0.9, series)
    rng = np.random.default_rng([1, night])
    count = rng.poisson(series * CLAIMS / DAYS) if night else series * CLAIMS
    which = rng.integers(series, size=count)
    ages = np.full(count, -night) if night else np.sort(rng.integers(DAYS, size=count))[::-1]
    claims = pl.DataFrame(
        {
            "ref": np.arange(count) + (night and series * (CLAIMS + night)),
            "series": pl.Series([f"S{number:06d}" for number in range(series)]).gather(which),
            "day": np.datetime64(LAST_DAY) - ages,
            "loss": 1000 * rng.exponential(size=count) ** -gamma[which],
        }
    ).with_columns(ref="C" + pl.col("ref").cast(pl.String).str.zfill(9))
    with (folder / "book.csv").open("ab" if night else "wb") as file:
        claims.write_csv(file, include_header=not night, float_precision=2)


def megabytes(store):
    return sum(path.stat().st_size for path in store.rglob("*") if path.is_file()) / 1e6


def compare(given, folder):
    """Each night's medians over the rounds, for us and for the other installation."""
    growing = given.book == "growing"
    series = given.series or (5000 if growing else 10_000)
    (folder / "book.yaml").write_text(GROWING if growing else PLAIN)
    stores = {evi: folder / f"store{no}" for no, evi in enumerate([EVI, *given.against])}
    found, floors = defaultdict(list), []
    for turn in range(given.rounds):
        sizes = dict.fromkeys(stores, 0.0)
        for night in range(given.nights or (4 if growing else 2)):
            if growing:
                add_claims(folder, series, night)
            elif not night:
                write_book(folder / "book.csv", series, CLAIMS)
            for evi in list(stores)[:: -1 if (turn + night) % 2 else 1]:
                run = measure(evi, "run", "book.yaml", "--store", stores[evi], cwd=folder)
                before, sizes[evi] = sizes[evi], megabytes(stores[evi])
                figures = run.seconds, run.cpu_seconds, run.gigabytes, sizes[evi] - before
                found[night, evi].append(figures)
        floors.append(measure(sys.executable, "-c", FLOOR, cwd=folder).seconds)
        for store in stores.values():
            shutil.rmtree(store)
    print(f"Polars reads the file and finds each series' largest claims in {min(floors):.1f} s")
    print("| Night | Of | Seconds | CPU seconds | GB | The store grows by, MB |")
    for night, evi in sorted(found, key=lambda key: (key[0], key[1] != EVI)):
        medians = map(statistics.median, zip(*found[night, evi], strict=True))
        cells = " | ".join(f"{figure:.2f}" for figure in medians)
        print(f"| {night + 1} | {'ours' if evi == EVI else evi} | {cells} |")


def quiet_night(folder, store):
    """The flow's stages with no Prefect server, to lay down history quickly."""
    from flows.pipeline import run_stages
    from tasks.config.load import resolve_config
    from tasks.executor import Executor
    from tasks.run.lifetime import recorded_run
    from tasks.run.record import RunOptions
    from tasks.store.layout import Store
    from tasks.store.warehouse import open_warehouse

    config = folder / "book.yaml"
    with (
        open_warehouse(Store(store), create=True) as warehouse,
        recorded_run(warehouse, resolve_config(config, {}), RunOptions(config)) as run,
    ):
        run_stages(run, Executor())


def history(given, folder):
    series, nights = given.series or 300, given.nights or 365
    books = {2: folder / "young", nights: folder / "old"}
    for count, book in books.items():
        book.mkdir()
        (book / "book.yaml").write_text(f"{GROWING}store: store\n")
        for night in range(count):
            add_claims(book, series, night)
            quiet_night(book, book / "store")
        print(f"After {count} nights the store has {megabytes(book / 'store'):.1f} MB")
    commands = {"night": ["run", "book.yaml"], "pin": ["pin", 1], "export": ["export"]}
    found = defaultdict(list)
    for turn in range(given.rounds):
        for count, book in books.items():
            add_claims(book, series, count + turn)
            for name, words in commands.items():
                found[name, count].append(measure(EVI, *words, "--store", "store", cwd=book))
    print(f"| Command | Seconds after 2 nights | After {nights} | Ratio | Ratio of CPU time |")
    for name in commands:
        (young, young_cpu), (old, old_cpu) = (
            np.median([(run.seconds, run.cpu_seconds) for run in found[name, count]], axis=0)
            for count in books
        )
        print(
            f"| {name} | {young:.2f} | {old:.2f} | {old / young:.2f} | {old_cpu / young_cpu:.2f} |"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("book", choices=["growing", "plain", "history"])
    parser.add_argument("--series", type=int)
    parser.add_argument("--nights", type=int)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--against", nargs=1, default=[])
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        (history if given.book == "history" else compare)(given, Path(name))


if __name__ == "__main__":
    main()
