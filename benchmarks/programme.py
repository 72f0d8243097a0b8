"""A programme's accuracy, the coverage of its intervals, and its time.

    python benchmarks/programme.py accuracy [--aggregate PYTHON]
    python benchmarks/programme.py coverage [--books 200]
    python benchmarks/programme.py speed [--aggregate PYTHON] [--series 10000]

`--aggregate` is the Python of an environment that has the package `aggregate`.
"""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl
from nightly import add_claims

import evicore
from tasks.config.load import resolve_config
from tasks.ingest import read_claims
from tasks.programme.book import Book
from tasks.programme.rows import programme_rows
from tasks.series.split import series_of

PLAIN = [(10, 10), (20, 20), (40, 60), (100, 100)]
TERMS = [
    {"attachment": 10, "limit": 10, "reinstatements": 3, "aggregate_deductible": 10},
    {"attachment": 20, "limit": 20, "reinstatement_rate": [0.5, 1]},
    {"attachment": 40, "limit": 60, "reinstatements": 1, "reinstatement_rate": 1},
    {"attachment": 100, "limit": 100, "aggregate_limit": 150},
]
# Each layer's attachment, width, aggregate deductible and cover.
COVERS = [(10, 10, 10, 40), (20, 20, 0, 60), (40, 60, 0, 120), (100, 100, 0, 150)]
BOOKS = [(0.3, 50, 0), (0.6, 5, 0), (0.6, 50, 0.4), (0.9, 20, 0.8), (0.6, 200, 0.2)]
AGGREGATE = """
import json, time, aggregate
seconds = []
for no in range(6):
    start = time.process_time()
    book = aggregate.build(
        f"agg B{no} 200 claims 1000 xs 0 sev 1 * pareto 1.6 occurrence net of "
        "10 xs 10 and 20 xs 20 and 60 xs 40 and 100 xs 100 poisson"
    )
    table = book.reinsurance_df
    seconds.append(time.process_time() - start)
found, loss = [], table["loss"].to_numpy()
for part in ("gross", "net"):
    p = table[f"p_agg_{part}_occ"].to_numpy()
    level = loss[p.cumsum().searchsorted(0.995)]
    found.append([loss @ p, level, level + (loss - level).clip(0) @ p / 0.005])
print(json.dumps([found, min(seconds)]))
"""


def of_aggregate(python):
    done = subprocess.run([python, "-c", AGGREGATE], capture_output=True, text=True, check=True)
    return json.loads(done.stdout.splitlines()[-1])


def figures(programme):
    parts = programme.gross, programme.net
    return [[f.estimate for f in (p.mean, p.quantile[0.995], p.tvar[0.995])] for p in parts]


def brute_force(draw_years, batches):
    """`draw_years` gives each claim's year and amount, and the number of years."""
    gross, net = [], []
    for _ in range(batches):
        year, amounts, years = draw_years()
        gross.append(np.bincount(year, amounts, years))
        large = amounts > COVERS[0][0]
        totals = (
            np.bincount(year[large], (amounts[large] - c[0]).clip(0, c[1]), years) for c in COVERS
        )
        net.append(
            gross[-1] - sum((t - c[2]).clip(0, c[3]) for t, c in zip(totals, COVERS, strict=True))
        )
    found = []
    for totals in map(np.concatenate, (gross, net)):
        level = np.quantile(totals, 0.995)
        found.append([totals.mean(), level, level + (totals - level).clip(0).mean() / 0.005])
    return found


def compare(name, ours, theirs):
    errors = (np.array(ours) / theirs - 1).ravel()
    print(f"{name:55}", *(f"{error:+7.2%}" for error in errors))


def pareto(gamma, count):
    return ((np.arange(count) + 0.5) / count) ** -gamma


def accuracy(given):
    """The estimates of `ptb` are those of one Pareto tail, on top of the smaller claims."""
    print("Errors in the gross, then in the net: the mean, the 99.5% year, the TVaR")
    rng, most = np.random.default_rng(1), 1e4
    for gamma, rate, variation in BOOKS:
        amounts, levels = pareto(gamma, 40 * rate), rng.gamma(max(variation, 1e-3) ** -2, size=40)
        dates = 1980 + rng.choice(40, len(amounts), p=levels / levels.sum())
        fit = evicore.fit(amounts, 100, dates=dates, trend=0, max_loss=most, method="ptb")
        price, mean = fit.annual_loss(), len(amounts) / fit.pricer.next_year.years[0]

        def draw_years(amounts=amounts, price=price, mean=mean):
            spread = price.year_variation**2
            counts = rng.poisson(mean * rng.gamma(1 / spread, spread, int(5e6 / mean)))
            drawn = amounts[rng.integers(100, len(amounts), counts.sum())]
            large = rng.random(len(drawn)) < 101 / (len(amounts) + 1)
            least = (most / price.threshold) ** (-1 / price.gamma)
            drawn[large] = price.threshold * rng.uniform(least, 1, large.sum()) ** -price.gamma
            return np.repeat(np.arange(len(counts)), counts), drawn, len(counts)

        name = f"brute force: γ {gamma}, {rate} claims a year, varying by {variation}"
        compare(name, figures(fit.programme(TERMS)), brute_force(draw_years, max(rate, 20)))
    if given.aggregate:
        amounts = pareto(1 / 1.6, 400_000).clip(max=1000)
        fit = evicore.fit(amounts, 20_000, years=2000, policy_limits=1000, method="ptb")
        compare("aggregate", figures(fit.programme(PLAIN)), of_aggregate(given.aggregate)[0])


SIZES = {
    "Pareto": lambda rng, n: rng.random(n) ** -0.55,
    "lognormal": lambda rng, n: rng.lognormal(0, 1.3, n),
    "Burr": lambda rng, n: 1.5 * (rng.random(n) ** -0.7 - 1) ** 0.7,
}


def shared_events(rng, law, years):
    """Three lines share a level for each year, and the size of each event that strikes them."""
    counts = rng.poisson(60 * rng.gamma(16, 1 / 16, years))
    size = SIZES[law](rng, counts.sum())
    struck = rng.random((3, len(size))) < np.array([[1], [0.5], [0.25]])
    return np.repeat(np.arange(years), counts), size * struck * rng.lognormal(0, 0.4, struck.shape)


def book_of(folder, **keys):
    dataset = {"name": "book", "path": str(folder / "book.csv"), "amount": "loss", **keys}
    config = resolve_config(None, {"datasets": [dataset | {"series": "series", "date": "day"}]})
    claims = read_claims(config.datasets[0])
    return claims, config.datasets[0], series_of(claims, config.datasets[0]), config.analysis


def coverage(given, folder):
    print("law        years  gross  net   (the share of intervals that hold the true 99.5% year)")
    rng = np.random.default_rng(2)
    for law in SIZES:

        def draw_years(law=law):
            year, amounts = shared_events(rng, law, 50_000)
            return year, amounts.sum(axis=0), 50_000

        truth = [row[1] for row in brute_force(draw_years, 12)]
        for years in (10, 20):
            held = []
            for _ in range(given.books):
                year, amounts = shared_events(rng, law, years)
                line, event = amounts.nonzero()
                columns = {"day": 2000 + year[event], "event": event + 1, "series": line}
                pl.DataFrame(columns | {"loss": amounts[line, event]}).write_csv(
                    folder / "book.csv"
                )
                book = Book(*book_of(folder, event="event", programme={"layers": TERMS}))
                found = book.fit().programme(TERMS)
                ends = (part.quantile[0.995] for part in (found.gross, found.net))
                held.append(
                    [one.lower <= true <= one.upper for one, true in zip(ends, truth, strict=True)]
                )
            print(f"{law:10} {years:5}", *(f"{share:6.3f}" for share in np.mean(held, axis=0)))


def speed(given, folder):
    rng, seconds = np.random.default_rng(3), []
    amounts, dates = rng.random(2000) ** (-1 / 1.6), rng.integers(2010, 2020, 2000)
    for _ in range(6):
        start = time.process_time()
        evicore.fit(amounts, dates=dates, max_loss=1000).programme(TERMS)
        seconds.append(time.process_time() - start)
    print(f"A fit and four layers, with intervals: {min(seconds):.3f} s of CPU")
    if given.aggregate:
        print(f"aggregate: {of_aggregate(given.aggregate)[1]:.3f} s of CPU")
    add_claims(folder, given.series, 0)
    layers = [
        {"attachment": 1e6 * 4**i, "limit": 3e6 * 4**i, "reinstatements": 3} for i in range(4)
    ]
    book = book_of(folder, id="ref", programme={"layers": layers})
    start = time.perf_counter(), time.process_time()
    programme_rows(*book)
    wall, cpu = time.perf_counter() - start[0], time.process_time() - start[1]
    print(f"The programme of {given.series:,} series: {wall:.2f} s, and {cpu:.2f} s of CPU")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["accuracy", "coverage", "speed"])
    parser.add_argument("--aggregate")
    parser.add_argument("--books", type=int, default=200)
    parser.add_argument("--series", type=int, default=10_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.what == "accuracy":
            accuracy(arguments)
        else:
            {"coverage": coverage, "speed": speed}[arguments.what](arguments, Path(scratch))
