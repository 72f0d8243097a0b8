"""How often a steady book sends a message, and whether one follows when it should.

    python benchmarks/messages.py [--series N] [--nights N] [--years N] [--seed N] [--trials N]

Each series has 30 to 300 claims a year, a layer that is reached about once a year, and a 200-year
claim. The book has a programme, and gains a day of claims each night. Then, a series at a time, a
fifth more claims are added far below the layer, or the amounts are doubled. Exits with 1 if a
target is missed.
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import polars as pl

from evicore.laws import law
from flows.pipeline import run_stages
from tasks.config.load import resolve_config
from tasks.executor import Executor
from tasks.notify import Job, compose
from tasks.run.ending.changes import describe_changes
from tasks.run.lifetime import recorded_run
from tasks.run.record import RunOptions
from tasks.store.layout import Store
from tasks.store.warehouse import open_warehouse

MOST_NIGHTS_PER_30_SERIES = 0.1
START = np.datetime64("2015-01-01")


def make_book(count, days, rng):
    """All the claims that will ever come, and each series' layer."""
    parts, layers = [], {}
    for no in range(count):
        per_year, name = np.exp(rng.uniform(np.log(30), np.log(300))), f"series {no}"
        shape = law("spliced_lognormal", gamma=rng.uniform(0.3, 0.8), share=0.2)
        size = rng.poisson(per_year * days / 365.25)
        loss, day = 1000 * shape.sample(size, rng), START + rng.integers(days, size=size)
        parts.append(pl.DataFrame({"line": name, "loss": loss.round(2), "day": day}))
        attachment = round(1000 * float(shape.quantile(1 - 1 / per_year)))
        layers[name] = {"layers": {"attachment": attachment, "limit": 3 * attachment}}
    return pl.concat(parts), layers


def night(folder, claims, layers):
    """The run's changes if it sends a message, and otherwise None."""
    claims.write_parquet(path := folder / "claims.parquet")
    dataset = {"path": str(path), "amount": "loss", "series": "line", "date": "day"}
    dataset["programme"] = {"layers": {"attachment": 100_000, "limit": 400_000}}
    keys = {"datasets": [dataset | {"risk": {"series": layers}}], "risk.return_periods": 200}
    config = resolve_config(None, keys | {"release.enabled": False})
    with (
        open_warehouse(Store(folder / "store"), create=True) as warehouse,
        recorded_run(warehouse, config, RunOptions()) as run,
    ):
        run_stages(run, Executor())
    return compose(run.outcome, Job(None)) and run.outcome.changes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {
        "series": 30,
        "nights": 100,
        "years": 10,
        "seed": 0,
        "trials": 10,
    }.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    given = parser.parse_args()
    rng, first = np.random.default_rng(given.seed), round(365.25 * given.years) - 20
    book, layers = make_book(given.series, first + given.nights + 1, rng)
    kinds, told, doubled, small = Counter(), 0, 0, 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for no in range(given.nights + 1):
            claims = book.filter(pl.col("day") <= START + first + no)
            if (changes := night(folder, claims, layers)) is not None and no:
                told += 1
                print(*describe_changes(changes), sep="\n")
                kinds.update({c.detail if c.change == "flagged" else c.change for c in changes})
        print(f"{given.series} steady series: a message on {told} of {given.nights} nights.")
        print(f"Nights by kind of change: {dict(kinds)}")
        for line in list(layers)[: given.trials]:
            own = claims.filter(line=line).sample(fraction=0.2, seed=0)
            low = pl.Series(rng.uniform(0.01, 0.1, len(own)) * layers[line]["layers"]["attachment"])
            claims = pl.concat([claims, own.with_columns(loss=low.round(2))])
            if (changes := night(folder, claims, layers)) is not None:
                small += 1
                print(f"After small claims: {changes}")
            claims = claims.with_columns(pl.col("loss") * pl.when(line=line).then(2).otherwise(1))
            changes = night(folder, claims, layers) or ()
            doubled += any((c.series, c.change) == (line, "price_moved") for c in changes)
    print(f"Messages in {given.trials} trials: {doubled} for doubling, {small} for small claims.")
    is_noisy = told > MOST_NIGHTS_PER_30_SERIES * given.nights * max(given.series / 30, 1)
    return is_noisy or small > 0 or doubled < given.trials


if __name__ == "__main__":
    sys.exit(main())
