"""The figures in docs/pricing.md on next year's price: real books, and simulated ones that vary.

python benchmarks/next_year.py [backtest] [attention] [coverage] [--samples N] [--method M]
    [--variation V ...]

The first two read the public books in EVICORE_DATA.
"""

import argparse
import itertools
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import polars as pl
from scipy import stats

import evicore

RATES = (1, 5, 50)
FEWEST_PAST_YEARS = 5
MODELS = {"Poisson": {"counts": "poisson"}, "default": {}, "trend: fit": {"trend": "fit"}}


def data(name):
    if "EVICORE_DATA" not in os.environ:
        sys.exit("Set EVICORE_DATA to the folder of public books; see CONTRIBUTING.md.")
    return Path(os.environ["EVICORE_DATA"], f"{name}.csv")


def dated_books():
    """Each book's amounts and years."""

    def read(name):
        return pl.read_csv(data(name), infer_schema_length=None)

    def year(column):
        return pl.col(column).cast(pl.String).str.slice(0, 4).cast(pl.Int64)

    fire = read("norwegian_fire").join(read("norwegian_index"), left_on="year", right_on="Year")
    comp = read("workers_comp_valuations").filter(eval_date="2019-12-31")
    parts = read("danish_multi")
    books = {
        "Norwegian fire": fire.select(pl.col("loss") / pl.col("index"), "year"),
        "Danish fire": read("danish").select("loss", year("date")),
        **{
            f"Danish {c}": parts.select(c, year("date"))
            for c in ("building", "contents", "profits")
        },
        "US disasters": read("us_disasters").select("loss", year("date")),
        "US hurricanes": read("us_hurricanes").select("loss", "year"),
        "Secura": read("secura").select("loss", "year"),
        "Workers' compensation": comp.select("total_incurred", year("loss_date")),
    }
    return {name: [column.to_numpy() for column in book] for name, book in books.items()}


def next_years(amounts, years, rate, method):
    """For each year and model: whether the count left the band, and the range between the
    estimates of its 2.5% and 97.5% quantiles; and the layer's actual and priced cost.
    """
    first = years.min()
    for year in range(first + FEWEST_PAST_YEARS, years.max() + 1):
        past, coming = amounts[years < year], amounts[years == year]
        reaching = rate * (year - first)
        if (past > 0).sum() < max(30, reaching + 1):
            continue
        start = float(np.sort(past)[-reaching - 1 :][:2].mean())
        time = {"years": year - first, "dates": years[years < year], "method": method, "rng": 0}
        time["exposure"] = dict.fromkeys(range(first, year), 1)
        for model, keywords in MODELS.items():
            price = evicore.layer_loss(past, start, 2 * start, **time, **keywords)
            count, actual = (coming > start).sum(), np.clip(coming - start, 0, 2 * start).sum()
            # A layer this thin is used up by every claim that reaches it, and so counts them.
            thin = start * 1e-9
            low, high = (
                evicore.annual_loss(past, start, thin, quantile=p, **time, **keywords).estimate
                for p in (0.025, 0.975)
            )
            outside = not price.next_count_low <= count <= price.next_count_high
            beyond_estimates = not round(low / thin) <= count <= round(high / thin)
            yield model, outside, beyond_estimates, actual, price.estimate


def backtest(options):
    rows = [
        (name, rate, *row)
        for name, book in dated_books().items()
        for rate in RATES
        for row in next_years(*book, rate, options.method)
    ]
    names = ["book", "rate", "model", "outside", "beyond_estimates", "actual", "priced"]
    table = pl.DataFrame(rows, schema=names, orient="row")
    ratio = (pl.col("actual").sum() / pl.col("priced").sum()).round(2)
    counts = pl.col("outside", "beyond_estimates").sum()
    share = pl.col("outside").mean().round(3)
    with pl.Config(tbl_rows=-1, tbl_hide_dataframe_shape=True, tbl_hide_column_data_types=True):
        for keys in (["model"], ["model", "rate"]):
            print(table.group_by(keys).agg(counts, years=pl.len(), share=share).sort(keys))
        each = table.group_by("book", "rate", "model").agg(years=pl.len(), ratio=ratio)
        print(each.sort(pl.all()).pivot("model", index=["book", "rate", "years"], values="ratio"))
    print("  targets: at most 0.07 outside; the disasters' ratio under a trend from 0.75 to 1.35")


def attention(options):
    """The series that the report lists, with a layer from each one's 95% to twice its 99% claim."""
    books = {
        "danish": {"date": "date"},
        "danish_multi": {"date": "date", "amount": ["building", "contents", "profits"]},
        "secura": {"date": "year"},
        "norwegian_fire": {
            "date": "year",
            "inflation": {"index": str(data("norwegian_index")), "to": 1992},
            "floor": 500,
        },
        "soa": {"exposure_years": 1},
        "us_liability_lossalae": {"limit": "limit", "exposure_years": 1},
        "us_hurricanes": {"date": "year"},
        "french_motor_2017": {"exposure_years": 1},
        "us_private_auto": {"exposure_years": 1},
        "aus_private_auto": {"exposure_years": 1},
        "wisconsin_property": {"date": "year", "series": "entity"},
        "us_disasters": {"date": "date", "series": "peril"},
        "segments": {"series": ["book", "segment"], "exposure_years": 1},
    }
    datasets = []
    for name, keys in books.items():
        dataset = {"path": str(data(name)), "amount": "loss", **keys}
        amounts = pl.read_csv(data(name), infer_schema_length=None)[np.ravel(dataset["amount"])[0]]
        start, high = (amounts.quantile(p) for p in (0.95, 0.99))
        start, high = (x * (2.5 if "inflation" in keys else 1) for x in (start, high))
        layer = {"attachment": start, "limit": 2 * high - start, "reinstatements": 20}
        datasets.append(dataset | {"risk": {"layers": layer}})
    config = {"datasets": datasets, "headline": options.method, "release": {"enabled": False}}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "books.yaml").write_text(json.dumps(config))
        evi = Path(sys.executable).with_name("evi")
        for command in (["run", "books.yaml"], ["report", "--out", "report.html"]):
            subprocess.run([evi, *command], cwd=folder, check=True, capture_output=True)
        page = Path(folder, "report.html").read_text("utf-8")
    report = json.loads(re.search(r'id="portfolio-data">(.*?)</script>', page, re.S)[1])
    rows = [
        dict(zip(report["series"]["columns"], r, strict=True)) for r in report["series"]["rows"]
    ]
    fitted = [row for row in rows if row["gamma"] is not None]
    dated = [row for row in fitted if "date" in books[row["dataset"]]]
    for name, those in (("with an interval", fitted), ("of those, dated", dated)):
        raised = Counter(report["concerns"][i]["name"] for row in those for i in row["concerns"])
        needing = sum(bool(row["concerns"]) for row in those)
        print(f"{name}: {needing} of {len(those)} need attention; {dict(raised.most_common())}")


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
            found = [evicore.annual_loss(y, 1, 2, quantile=p, **keywords) for p in (None, 0.995)]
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
    parts = {part.__name__: part for part in (backtest, attention, coverage)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--samples", type=int, default=400)
    parser.add_argument("--variation", type=float, nargs="+", default=[0.2, 0])
    parser.add_argument("--method", default="rptb")
    options = parser.parse_args()
    for name in options.parts:
        parts[name](options)


if __name__ == "__main__":
    main()
