"""The figures in docs/years.md: real books' backtests, and simulated books.

python benchmarks/next_year.py [backtest] [speed] [flags] [coverage] [--samples N]
    [--method M] [--variation V ...] [--trends T ...]

`backtest` reads the public books in EVICORE_DATA.
"""

import argparse
import io
import itertools
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import polars as pl
from commands import EVI, measure
from scipy import stats

import evicore
from tasks.config.load import resolve_config
from tasks.ingest import read_claims

RATES = (1, 5, 50)


def data(name):
    if "EVICORE_DATA" not in os.environ:
        sys.exit("Set EVICORE_DATA to the folder of public books; see CONTRIBUTING.md.")
    return Path(os.environ["EVICORE_DATA"], f"{name}.csv")


def dated_books():
    """Each book's keys."""

    def book(name, date, amount="loss", **keys):
        return {"path": str(data(name)), "amount": amount, "date": date, **keys}

    index = {"index": str(data("norwegian_index")), "to": 1992}
    status = {"open": {"column": "status", "values": ["O", "R"]}}
    known = {"id": "occurrence_number", "development": status | {"valuation": "eval_date"}}
    return {
        "Danish fire": book("danish", "date"),
        **{
            f"Danish {c}": book("danish_multi", "date", c)
            for c in ("building", "contents", "profits")
        },
        "Norwegian fire": book("norwegian_fire", "year"),
        "Norwegian fire, indexed": book("norwegian_fire", "year", inflation=index),
        "US disasters": book("us_disasters", "date"),
        "US hurricanes": book("us_hurricanes", "year"),
        "Wisconsin property": book("wisconsin_property", "year"),
        "Workers' compensation": book(
            "workers_comp_valuations", "loss_date", "total_incurred", **known
        ),
        "Secura": book("secura", "year"),
    }


def backtest(options):
    """Layers from the amounts that one and five claims a year reach, to three times those."""
    datasets = []
    for name, keys in dated_books().items():
        [dataset] = resolve_config(None, {"datasets": [keys]}).datasets
        claims = read_claims(dataset).frame
        amounts = claims["amount"].sort(descending=True)
        years = claims["date"].max().year - claims["date"].min().year + 1
        starts = [amounts[rate * years] for rate in (1, 5) if rate * years < len(amounts)]
        layers = [{"attachment": start, "limit": 2 * start} for start in starts]
        datasets.append(keys | {"name": name, "risk": {"layers": layers}})
    for trend in options.trends:
        with tempfile.TemporaryDirectory() as folder:
            config = {"datasets": datasets, "headline": options.method}
            Path(folder, "books.yaml").write_text(json.dumps(config))
            line = [
                EVI,
                "backtest",
                "books.yaml",
                "--set",
                f"risk.trend={trend}",
                "--format",
                "csv",
            ]
            done = subprocess.run(line, cwd=folder, check=True, capture_output=True)
        rows = pl.read_csv(io.BytesIO(done.stdout), infer_schema_length=None).drop_nulls("priced")
        layers = rows.group_by("dataset", "attachment").agg(
            years=pl.len(), ratio=pl.col("actual").sum() / pl.col("priced").sum()
        )
        books = layers.sort("attachment", descending=True).group_by("dataset")
        books = books.agg(
            pl.col("years").max(), mean=pl.col("ratio").log().mean().exp(), each="ratio"
        ).sort("dataset")
        print(f"trend: {trend}")
        for name, years, mean, each in books.rows():
            print(f"  {name:24} {years:3} years  {mean:.2f}  by layer {np.round(each, 2)}")
        others = pl.col("dataset") != "Secura"
        mean = np.exp(books.filter(others)["mean"].log().mean())
        cost, count = rows.filter(others).select("outside", "count_outside").mean().row(0)
        print(f"  without Secura: {mean:.2f}; outside the band: cost {cost:.1%}, count {count:.1%}")
    print("  targets by default: 0.85 to 1.2, no book above 1.45, the count outside at most 7%")


def speed(_options):
    rng, size = np.random.default_rng(0), 100 * 20 * 100
    days = np.datetime64("2005-01-01") + rng.integers(0, 7305, size)
    book = {"line": rng.integers(0, 100, size), "date": days, "loss": rng.random(size) ** -0.5}
    dataset = {"path": "book.csv", "amount": "loss", "series": "line", "date": "date"}
    config = {"datasets": [dataset], "risk": {"layers": [{"attachment": 7, "limit": 14}]}}
    with tempfile.TemporaryDirectory() as folder:
        pl.DataFrame(book).write_csv(Path(folder, "book.csv"), float_precision=4)
        Path(folder, "book.yaml").write_text(json.dumps(config))
        run = measure(EVI, "backtest", "book.yaml", "--format", "csv", cwd=folder)
    print(f"100 series over 20 years: {run.seconds:.0f} s, {run.gigabytes:.2f} GB; target 60 s")


def flags(options):
    """Books of ten years: the mean price over the truth, and how often the years are flagged."""
    rng, year = np.random.default_rng(0), np.arange(10)
    levels = {
        "steady": lambda: np.ones(11),
        "steady, varying by 20%": lambda: np.append(rng.gamma(25, 1 / 25, 10), 1),
        "rising by 8% a year": lambda: 1.08 ** np.arange(11),
        "falling by 8% a year": lambda: 0.92 ** np.arange(11),
        "the last year half reported": lambda: np.append(np.where(year < 9, 1, 0.5), 1),
    }
    for (name, level), claims in itertools.product(levels.items(), (10, 100)):
        found = []
        for _ in range(options.samples):
            *past, coming = claims * level()
            dates = np.repeat(2000 + year, rng.poisson(past))
            y, time = rng.random(len(dates)) ** -0.5, {"years": 10, "method": options.method}
            plain = evicore.layer_loss(y, 2, 4, **time)
            price = evicore.layer_loss(y, 2, 4, dates=dates, **time)
            scale = price.estimate / plain.estimate
            raised = (f"{what}_not_constant" in price.flags for what in ("frequency", "tail"))
            found.append([scale, scale * len(y) / 10 / coming, *raised])
        added, ratio, frequency, tail = np.mean(found, axis=0)
        print(
            f"{name}, {claims} claims a year: dates add {added - 1:+.1%}, rate over the truth "
            f"{ratio:.2f}, flagged for frequency {frequency:.2f} and for the tail {tail:.2f}"
        )
    print("  target: dates add at most 5% on steady books")


def true_year(rate, variation, rng, years=2_000_000):
    """The mean and the 99.5% year of 2 xs 1, which `rate` Pareto claims a year reach."""
    levels = rng.gamma(variation**-2, variation**2, years) if variation else np.ones(years)
    counts = rng.poisson(rate * levels)
    pool = np.append(0, np.minimum(stats.pareto(2).rvs(10**7, rng) - 1, 2).cumsum())
    starts = rng.integers(0, len(pool) - counts.max(), years)
    return rate * 2 / 3, np.quantile(pool[starts + counts] - pool[starts], 0.995)


def coverage(options):
    """Books of 200 claims a year, of which 1, 5 or 50 reach the layer."""
    generators = {variation: np.random.default_rng(0) for variation in options.variation}
    for (variation, rng), length, rate in itertools.product(generators.items(), (10, 20), RATES):
        truth, covered, rises = true_year(rate, variation, rng), [], []
        for _ in range(options.samples):
            levels = (
                rng.gamma(variation**-2, variation**2, length) if variation else np.ones(length)
            )
            dates = np.repeat(2000 + np.arange(length), rng.poisson(200 * levels))
            y = (rng.random(len(dates)) * 200 / rate) ** -0.5
            keywords = {"years": length, "dates": dates, "method": options.method, "rng": 0}
            fit = evicore.fit(y, **keywords)
            found = [fit.annual_loss(1, 2, quantile=p) for p in (None, 0.995)]
            covered.append([f.lower <= t <= f.upper for f, t in zip(found, truth, strict=True)])
            if not variation:
                poisson = evicore.annual_loss(y, 1, 2, quantile=0.995, counts="poisson", **keywords)
                rises.append(found[1].estimate / poisson.estimate - 1)
        mean, quantile = np.mean(covered, axis=0)
        print(
            f"years vary by {variation:.0%}, {length} years, {rate} a year: mean year {mean:.3f}, "
            f"99.5% year {quantile:.3f}" + (f", rises {np.median(rises):.1%}" if rises else ""),
            flush=True,
        )
    print("  targets: at least 0.90; on Poisson books the median rise is at most 5%")


def main():
    parts = {part.__name__: part for part in (backtest, speed, flags, coverage)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--samples", type=int, default=400)
    parser.add_argument("--variation", type=float, nargs="+", default=[0.2, 0])
    parser.add_argument("--method", default="robust")
    parser.add_argument("--trends", nargs="+", default=["auto", "0", "fit"])
    options = parser.parse_args()
    for name in options.parts:
        parts[name](options)


if __name__ == "__main__":
    main()
