"""Measure development: on a real loss run cut at earlier dates, in simulation, and its time.

    python benchmarks/development.py cuts DATA_FOLDER [--trend RATE]
    python benchmarks/development.py simulated [--books N]
    python benchmarks/development.py speed [--series N]

DATA_FOLDER holds the public data of CONTRIBUTING.md.
"""

import argparse
import json
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl
from commands import EVI, measure

import evicore

sys.path.append(str(Path(__file__).parents[1]))
from tests.loss_runs import SIZES, Book

SLOW = Book(reserved=0.35, gap_left=0.75, settlement=3)
SCENARIOS = {
    "Reserves right": replace(SLOW, reserved=1),
    "Reserves too low": SLOW,
    "Reserves too high": replace(SLOW, reserved=2),
    "Late reports": Book(report_delay=2),
    "Large claims slow to settle": replace(SLOW, settlement=1.5, large_settlement=0.5),
    "A reporting floor": replace(SLOW, floor=1.5, claims_a_year=200),
    "Low reserves, late reports and a floor": replace(SLOW, report_delay=1, floor=1),
    "Five years of history": replace(SLOW, years=5, claims_a_year=200),
    "Large claims reported very late": Book(report_delay=1, large_report=0.8),
    "Reserving has become stronger": replace(SLOW, reserved_lately=1),
}
ATTACHMENT, TOP, FAR = *SIZES.quantile([0.97, 0.998]).tolist(), 1000


def cuts(given):
    rows = pl.read_csv(given.data / "workers_comp_valuations.csv", try_parse_dates=True)
    final = rows.filter(pl.col("eval_date") == pl.col("eval_date").max())
    print("| Cut | Cost by 2019 | From the history | From the status | As reported |")
    for year in range(2013, 2019):
        listing = rows.filter(pl.col("eval_date") == pl.date(year, 12, 31))
        by_status = evicore.develop(**columns(listing))
        history = {"ids": rows["occurrence_number"], "valuations": rows["eval_date"], "as_of": year}
        developed = evicore.develop(**columns(rows), **history)
        known = final.filter(pl.col("loss_date").dt.year() <= year)["total_incurred"]
        cost = (known - 100_000).clip(0, 400_000).sum() / (year - 2010)
        prices = [
            *(
                evicore.layer_loss(y, 100_000, 400_000, years=y.years, trend=given.trend)
                for y in (developed, by_status)
            ),
            evicore.layer_loss(
                listing["total_incurred"],
                100_000,
                400_000,
                years=year - 2010,
                dates=listing["loss_date"],
                trend=given.trend,
            ),
        ]
        errors = [np.array([p.estimate, p.lower, p.upper]) / cost - 1 for p in prices]
        cells = ("{:+.0%} ({:+.0%} to {:+.0%}) |".format(*error) for error in errors)
        print(f"| {year} | {cost:,.0f} |", *cells, *prices[0].flags)


def columns(rows):
    is_open = rows["status"].is_in(["O", "R"])
    return {"y": rows["total_incurred"], "dates": rows["loss_date"], "open": is_open}


def simulated(given):
    beside = "| As reported | From the final claims"
    print(f"| Scenario | Layer: bias, coverage {beside} | One claim in {FAR} {beside} | Flagged |")
    for number, (name, book) in enumerate(SCENARIOS.items()):
        rng, found, flagged = np.random.default_rng([given.seed, number]), [], 0
        truth = book.layer(ATTACHMENT, TOP - ATTACHMENT), float(SIZES.quantile(1 - 1 / FAR))
        for _ in range(given.books):
            rows, final = book.run(rng)
            reported = rows["y"][rows["valuations"] == rows["valuations"].max()]
            fits = [
                evicore.fit(y, years=book.years) for y in (evicore.develop(**rows), reported, final)
            ]
            period = FAR / book.claims_a_year
            each = [
                (f.layer_loss(ATTACHMENT, TOP - ATTACHMENT), f.return_level(period)) for f in fits
            ]
            found.append([[(r.estimate, r.lower, r.upper) for r in both] for both in each])
            flagged += bool(each[0][0].flags)
        estimate, lower, upper = np.moveaxis(found / np.array(truth)[:, None], -1, 0)
        bias, covered = np.median(estimate, axis=0) - 1, ((lower <= 1) & (upper >= 1)).mean(axis=0)
        cells = (f"{b:+.0%}, {c:.2f} |" for b, c in zip(bias.T.flat, covered.T.flat, strict=True))
        print(f"| {name} |", *cells, f"{flagged / given.books:.2f} |", flush=True)


def speed(given):
    rng = np.random.default_rng(0)
    rows, _ = Book(reserved=0.5, settlement=2, claims_a_year=500).run(rng)
    start = time.perf_counter()
    evicore.layer_loss(evicore.develop(**rows), ATTACHMENT, TOP, years=10)
    print(f"One series of 5,000 claims: {time.perf_counter() - start:.2f} s")

    book = Book(reserved=0.5, settlement=2, report_delay=0.3)
    frames = [pl.DataFrame(book.run(rng)[0]).with_columns(series=i) for i in range(given.series)]
    dataset = {"path": "run.csv", "amount": "y", "series": "series", "id": "ids", "date": "dates"}
    history = {"valuation": "valuations", "open": {"column": "open", "values": "true"}}
    config = {
        "datasets": [dataset | {"development": history}],
        "risk": {"layers": [{"attachment": ATTACHMENT, "limit": TOP}]},
    }
    with tempfile.TemporaryDirectory() as folder:
        rows = pl.concat(frames).with_columns(ids=pl.format("{}-{}", "series", "ids"))
        rows.write_csv(Path(folder) / "run.csv", float_precision=4)
        (Path(folder) / "run.yaml").write_text(json.dumps(config))
        run = measure(EVI, "run", "run.yaml", cwd=folder)
    print(
        f"{given.series:,} series, {len(rows):,} rows: {run.seconds:.0f} s, {run.gigabytes:.2f} GB"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parts = {part.__name__: part for part in (cuts, simulated, speed)}
    parser.add_argument("part", choices=parts)
    parser.add_argument("data", type=Path, nargs="?")
    parser.add_argument("--books", type=int, default=200)
    parser.add_argument("--series", type=int, default=1000)
    parser.add_argument("--trend", type=float, help="for `cuts`; by default `auto`")
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    parts[given.part](given)


if __name__ == "__main__":
    main()
