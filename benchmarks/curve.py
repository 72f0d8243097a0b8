"""Measure `robust`: its prices on real books and on laws, and its interval for γ.

    python benchmarks/curve.py DATA_FOLDER [--samples N] [--parts books laws gamma limits caps]

DATA_FOLDER holds the public data of CONTRIBUTING.md. `--samples` is the number behind each cell.
"""

import argparse
from pathlib import Path

import numpy as np
import polars as pl
from scipy import special

import evicore
from evicore.laws import PANEL, Law, law

BOOKS = (
    "soa",
    "norwegian_fire",
    "french_motor_2017",
    "us_private_auto",
    "wisconsin_property",
    "aus_private_auto",
)
SLOW = (
    law("lognormal", sigma=2.2),
    law("lognormal"),
    Law("Weibull (shape 0.4)", 0.0, lambda p: (-np.log(p)) ** 2.5),
    law("log_gamma"),
    law("burr", rho=-0.25),
)
BENT = (
    law("gpd", gamma=0.2),
    law("student_t", df=8),
    law("shifted_pareto", shift=5),
    law("exponential"),
    law("log_gamma", shape=4),
)


def losses(folder, name):
    amounts = pl.read_csv(folder / f"{name}.csv", infer_schema_length=None)["loss"]
    return amounts.filter(amounts > 0).cast(pl.Float64).to_numpy()


def judged(lower, upper, truth):
    """Coverage, and the mean score: the length plus 40 times the miss, on the log scale."""
    lower, upper = (np.log(np.maximum(end, 1e-300) / truth) for end in (lower, upper))
    missed = np.maximum(lower, 0) + np.maximum(-upper, 0)
    return np.mean(missed == 0), np.mean(upper - lower + 40 * missed)


def cost(book, attachment):
    """Of the layer from `attachment` to three times that."""
    return np.clip(book - attachment, 0, 2 * attachment).mean()


def backtest(books, samples, **keywords):
    """Each sample is judged against its own book. The figures are those of `HEADINGS`."""
    n, rows = len(samples[0]), []
    for book, y, fit in zip(books, samples, evicore.fits(samples, **keywords), strict=True):
        top, third = np.quantile(book, 1 - 1 / n), np.sort(y)[-3]
        level, high = fit.quantile(1 - 1 / n), fit.layer_loss(top, 2 * top)
        own = fit.layer_loss(third, 2 * third).estimate, cost(book, third)
        layer = high.lower, high.upper, cost(book, top), high.estimate
        rows.append(
            (level.lower, level.upper, top, n * np.mean(book > level.estimate), *layer, *own)
        )
    columns = np.array(rows).T
    high, third = np.mean(columns[7] / columns[6]), columns[8].sum() / columns[9].sum()
    each = 1 / np.mean(columns[9] / columns[8])
    return *judged(*columns[:3]), columns[3].mean(), judged(*columns[4:7])[0], high, third, each


HEADINGS = (
    "Quantile covered | Score | Exceeded, over stated | High layer covered | Its price over cost | "
    "From the third largest: all prices over all costs | 1 / mean(cost / price) |"
)


def show(*cells):
    print("|", *(f"{c:.3f} |" if isinstance(c, float) else f"{c} |" for c in cells), flush=True)


def books(folder, samples, rng):
    print("| Book | n |", HEADINGS)
    rows = []
    for name, n in [*((b, n) for b in BOOKS for n in (300, 1000)), ("workers_comp_members", 200)]:
        book = losses(folder, name)
        rows.append(backtest([book] * samples, rng.choice(book, (samples, n))))
        show(name, n, *rows[-1])
    six = np.array(rows[:-1])
    show("Six books", "", *six[:, :4].mean(axis=0), *np.exp(np.log(six[:, 4:]).mean(axis=0)))
    show("Worst cell", "", six[:, 0].min())


def laws(_folder, samples, rng):
    print("| Law | n | Quantile 1 − 0.1/n covered | Quantile 1 − 1/n: median over truth |")
    for one in (*SLOW, *PANEL):
        for n in (500, 5000):
            fits = evicore.fits(one.sample((samples, n), rng))
            each = [(fit.quantile(1 - 0.1 / n), fit.quantile(1 - 1 / n)) for fit in fits]
            lower, upper, near = np.array([(a.lower, a.upper, b.estimate) for a, b in each]).T
            covered = judged(lower, upper, one.quantile(1 - 0.1 / n))[0]
            show(one.label, n, covered, np.median(near) / float(one.quantile(1 - 1 / n)))


def gamma(_folder, samples, rng):
    print("| Law | n | γ covered | Median length | Variance called infinite |")
    for one in (*PANEL, *BENT, *SLOW):
        for n in (500, 2000, 20000):
            each = (one.sample(n, rng) for _ in range(samples))
            found = evicore.intervals(each, method="robust")
            covered = np.mean((found.lower <= one.gamma) & (one.gamma <= found.upper))
            length = np.median(found.upper - found.lower)
            show(one.label, n, covered, length, np.mean(found.lower > 0.5))


def limits(folder, samples, rng):
    """A layer above the 99.5% quantile of the payments, to three times that."""
    fire = pl.read_csv(folder / "belgian_fire.csv")
    sums = fire["sum_insured"].cast(pl.Float64).to_numpy()
    ratios = np.minimum(fire["loss"].to_numpy() / sums, 1)

    def with_size(ratio):
        return lambda n: (lambda own: (own * ratio(n), own))(rng.choice(sums, n))

    def apart(choices):
        return lambda n: (rng.pareto(1.6, n) + 1, rng.choice(choices, n))

    kinds = {
        "Sums insured × their damage ratios": with_size(lambda n: rng.choice(ratios, n)),
        "Sums insured × Beta(0.3, 3)": with_size(lambda n: rng.beta(0.3, 3, n)),
        "Sums insured × lognormal, 7% total": with_size(lambda n: rng.lognormal(-3, 2, n)),
        "Four limits, apart from size": apart([10, 30, 100, np.inf]),
        "Many limits, apart from size": apart(np.exp(3.5 + special.ndtri(np.arange(1, 500) / 500))),
    }
    print("| Book | Layer covered | Median price over truth |")
    for name, draw in kinds.items():
        paid = np.minimum(*draw(4_000_000))
        start, prices = np.quantile(paid, 0.995), []
        for _ in range(samples):
            loss, own = draw(len(sums))
            price = evicore.layer_loss(np.minimum(loss, own), start, 2 * start, policy_limits=own)
            prices.append((price.lower, price.upper, price.estimate))
        lower, upper, estimate = np.array(prices).T
        truth = cost(paid, start)
        show(name, judged(lower, upper, truth)[0], np.median(estimate) / truth)


def caps(folder, samples, rng):
    print("| Claims | Flagged `cap_suspected` |")

    def flagged(each):
        found = evicore.intervals(each, errors="status")
        return np.mean(["cap_suspected" in flags for flags in found.flags])

    for one in (law("pareto"), *SLOW[:3], law("exponential")):
        show(one.label, flagged(one.sample((samples, 1000), rng)))
    for name in BOOKS:
        book = losses(folder, name)
        show(name, flagged(rng.choice(book, 300, replace=False) for _ in range(samples)))
    top = -np.sort(-law("pareto", gamma=0.7).sample((samples, 1000), rng))
    top[:, :5] = top[:, 5:6] * rng.uniform(1, 1.17, (samples, 5))
    show("Pareto whose six largest lie within 17%", flagged(top))


PARTS = {part.__name__: part for part in (books, laws, gamma, limits, caps)}


def main(parts=PARTS, description=__doc__):
    parser = argparse.ArgumentParser(description=description.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--samples", type=int, default=1000)
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    for part in given.parts:
        parts[part](given.data, given.samples, np.random.default_rng(given.seed))
        print()


if __name__ == "__main__":
    main()
