"""Measure credibility: the backtest on real books, coverage in simulated groups, and its price.

    python benchmarks/credibility.py DATA_FOLDER [--series N] [--parts books small laws unlike]

DATA_FOLDER holds the public data of CONTRIBUTING.md. `--series` is the number behind each figure.
"""

import argparse
import math
from pathlib import Path

import numpy as np
import polars as pl

import evicore
from evicore.credibility.hierarchy import fit_group
from evicore.credibility.likelihood import likelihoods
from evicore.inference.batch import Case
from evicore.inference.options import Options
from evicore.laws import law
from evicore.risk.model import tail_models
from evicore.risk.pricing import Pricer
from evicore.risk.request import Request
from evicore.tail.sample import prepare

LAWS = {
    "Fréchet": law("frechet"),
    "Burr, ρ = −½": law("burr", rho=-0.5),
    "GPD, γ = 0.2": law("gpd", gamma=0.2),
    "t(8)": law("student_t", df=8),
    "Pareto + 5": law("shifted_pareto", shift=5),
    "Exponential": law("exponential"),
}
# A segment stands as a population for samples of this size if it has so many claims.
LEAST_CLAIMS = {100: 400, 200: 600}


def books(folder):
    segments = pl.read_csv(folder / "segments.csv", schema_overrides={"segment": pl.String})
    frames = {name: rows for (name,), rows in segments.group_by("book", maintain_order=True)}
    for name, column in (("norwegian_fire", "year"), ("wisconsin_property", "entity")):
        rows = pl.read_csv(folder / f"{name}.csv", infer_schema_length=None)
        frames[name] = rows.rename({column: "segment"})
    return {
        name: [
            part["loss"].cast(pl.Float64).to_numpy()
            for part in rows.filter(pl.col("loss") > 0).sort("segment").partition_by("segment")
        ]
        for name, rows in frames.items()
    }


def priced(samples, priors, requests):
    """For each series and request: the estimate and the interval's ends."""
    ks = evicore.intervals(samples, method="robust", prior=priors).k.tolist()
    cases = [Case(prepare(y, None, p), k, math.nan, 0) for y, p, k in zip(samples, priors, ks)]  # noqa: B905
    pricers = map(Pricer, tail_models(cases, Options("robust")))
    return [[one.price(r)[:3] for r in own] for one, own in zip(pricers, requests, strict=True)]


def judged(lower, upper, truth):
    """Coverage and the mean interval score."""
    missed = np.maximum(lower - truth, 0) + np.maximum(truth - upper, 0)
    return np.mean(missed == 0), np.mean(upper - lower + 40 * missed)


def backtest(folder, series, rng):
    print("| Book | n | Quantile: coverage, score | Alone | Layer: coverage, score | Alone |")
    rows = []
    for name, segments in books(folder).items():
        for n, least in LEAST_CLAIMS.items():
            used = [y for y in segments if len(y) >= least]
            ends = [np.quantile(y, [1 - 10 / n, 1 - 1 / n]) for y in used]
            truth = [(b, np.clip(y - a, 0, b - a).mean()) for y, (a, b) in zip(used, ends)]  # noqa: B905
            requests = [
                (Request("quantile", 1 - 1 / n), Request("layer_per_claim", None, None, a, b - a))
                for a, b in ends
            ]
            rounds, pooled, alone = math.ceil(series / len(used)), [], []
            for _ in range(rounds):
                samples = [rng.choice(y, n) for y in used]
                fits = evicore.intervals(samples, method="robust", errors="status").status == "ok"
                if fits.all():
                    pooled += priced(samples, evicore.group_priors(samples), requests)
                    alone += priced(samples, [None] * len(used), requests)
            truths = np.log(truth * (len(pooled) // len(used)))
            row = [
                judged(*np.log(np.maximum(found, 1e-300))[:, m, 1:].T, truths[:, m])
                for m in (0, 1)
                for found in (pooled, alone)
            ]
            rows.append(row)
            print(f"| {name} | {n} |", *(f"{c:.3f}, {s:.2f} |" for c, s in row))
    print("| Mean | |", *(f"{c:.3f}, {s:.2f} |" for c, s in np.mean(rows, axis=0)))
    print("| Lowest coverage | |", *(f"{c:.3f} |" for c, _ in np.min(rows, axis=0)))
    scores = np.mean(rows, axis=0)[:, 1]
    print(
        f"Score over alone: quantile {scores[0] / scores[1]:.3f}, layer {scores[2] / scores[3]:.3f}"
    )


def small(folder, series, rng):
    print("| Book | 12 claims: 99% quantile covered, RMSE of its log | 20 claims |")
    for name, segments in books(folder).items():
        used, cells = [y for y in segments if len(y) >= 400], []
        for n in (12, 20):
            found, truth = [], []
            for _ in range(math.ceil(series / len(used))):
                samples = [rng.choice(y, size) for size in (n, 200) for y in used]
                # Each small series stands beside samples of the other segments only.
                for i, y in enumerate(used):
                    others = [s for j, s in enumerate(samples[len(used) :]) if j != i]
                    prior = evicore.group_priors([samples[i], *others])[0]
                    try:
                        found += priced([samples[i]], [prior], [[Request("quantile", 0.99)]])[0]
                    except evicore.AnalysisError:
                        found.append([math.nan] * 3)
                    truth.append(np.quantile(y, 0.99))
            estimate, lower, upper = np.log(found).T - np.log(truth)
            covered = np.mean((lower <= 0) & (upper >= 0))
            cells.append(f"{covered:.3f}, {np.sqrt(np.nanmean(estimate**2)):.2f} |")
        print(f"| {name} |", *cells)


def groups(sources, n, series, rng):
    """Rows of the ends with credibility and alone, the true γ, and whether it was flagged."""
    rows, p_values = [], []
    for _ in range(math.ceil(series / len(sources))):
        samples = [source.sample(n, rng) for source in sources]
        alone = evicore.intervals(samples, method="robust")
        fit = fit_group(likelihoods([prepare(y) for y in samples], alone.k.tolist()))
        found = evicore.intervals(samples, method="robust", prior=fit.priors)
        flagged = ["unlike_its_group" in flags for flags in found.flags]
        truth = [source.gamma for source in sources]
        rows.append([found.lower, found.upper, alone.lower, alone.upper, truth, flagged])
        p_values.append(fit.p_same)
    return np.hstack(rows), np.mean(np.array(p_values) < 0.05)


def laws(_folder, series, rng):
    print("| Law | n | 5 series: coverage, score / alone, flagged, p < 0.05 | 30 | 300 |")
    makers = {name: lambda size, one=one: [one] * size for name, one in LAWS.items()}
    makers["γ from 0.2 to 1.1"] = lambda size: [
        law("frechet", gamma=gamma) for gamma in np.linspace(0.2, 1.1, size)
    ]
    for name, make in makers.items():
        for n in (200, 1000):
            cells = []
            for size in (5, 30, 300):
                (*ends, truth, flagged), differ = groups(make(size), n, series, rng)
                (covered, score), alone = judged(*ends[:2], truth), judged(*ends[2:], truth)[1]
                cells.append(
                    f"{covered:.3f}, {score / alone:.2f}, {flagged.mean():.3f}, {differ:.2f} |"
                )
            print(f"| {name} | {n} |", *cells)


def unlike(_folder, series, rng):
    print("| 3 with γ = 0.9 among 27 with 0.4 | n | Covered | Alone | Flagged | Others flagged |")
    for family in ("frechet", "pareto", "gpd"):
        sources = [law(family, gamma=gamma) for gamma in [0.9] * 3 + [0.4] * 27]
        for n in (200, 1000):
            rows, _ = groups(sources, n, 5 * series, rng)
            *ends, truth, flagged = rows[:, rows[4] == 0.9]
            shares = judged(*ends[:2], truth)[0], judged(*ends[2:], truth)[0], flagged.mean()
            shares += (rows[5, rows[4] < 0.9].mean(),)
            print(f"| {family} | {n} |", *(f"{share:.3f} |" for share in shares))


PARTS = {"books": backtest, "small": small, "laws": laws, "unlike": unlike}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--series", type=int, default=600)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    for part in given.parts:
        PARTS[part](given.data, given.series, np.random.default_rng(given.seed))
        print()


if __name__ == "__main__":
    main()
