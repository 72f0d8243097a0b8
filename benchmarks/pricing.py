"""The figures in docs/pricing.md: the annual loss, the flags, and what prices add to a run.

python benchmarks/pricing.py [accuracy] [coverage] [flags] [speed]
    [--samples N] [--series N] [--method M]
"""

import argparse
import itertools
import resource
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import polars as pl
from commands import EVI, measure

import evicore
from evicore.laws import law

CLAIMS, YEARS, PROBABILITY = 2000, 10, 0.995
# With 200 claims a year and γ = 0.5, two pass 10 each year and one in five years passes 30.
LAYERS = {
    "40 xs 10": {"attachment": 10, "limit": 40},
    "40 xs 10, 2 reinstatements": {"attachment": 10, "limit": 40, "reinstatements": 2},
    "40 xs 10, deductible 15": {"attachment": 10, "limit": 40, "aggregate_deductible": 15},
    "200 xs 30, 1 reinstatement, deductible 5": {
        "attachment": 30,
        "limit": 200,
        "reinstatements": 1,
        "aggregate_deductible": 5,
    },
}
TIME_FLAGS = ("frequency_not_constant", "tail_not_constant", "overdispersed")


def simulated(amount_at, rate, layer, rng, years, variation=None):
    """The mean and the quantile of many years, and the premium with reinstatements at 100%."""
    levels = rng.gamma(variation**-2, variation**2, years) if variation else np.ones(years)
    counts, limit = rng.poisson(rate * levels), layer["limit"]
    paid = np.clip(amount_at(rng.random(counts.sum())) - layer["attachment"], 0, limit)
    totals = np.bincount(np.repeat(np.arange(years), counts), paid, years)
    restored = layer.get("reinstatements", np.inf) * limit
    totals = np.clip(totals - layer.get("aggregate_deductible", 0), 0, restored + limit)
    premium = totals.mean() / (1 + np.minimum(totals, restored).mean() / limit)
    return totals.mean(), np.quantile(totals, PROBABILITY), premium


def both(y, layer, **keywords):
    book = evicore.fit(y, years=YEARS, rng=0, **keywords)
    return [book.annual_loss(quantile=p, **layer) for p in (None, PROBABILITY)]


def accuracy(options, rng):
    """At `rptb`'s fitted parameters, against years simulated claim by claim."""
    dates = np.repeat(2000 + np.arange(YEARS), rng.poisson(200 * rng.gamma(16, 1 / 16, YEARS)))
    losses, choices = law("pareto").sample(len(dates), rng), [15, 25, 60, np.inf]
    # Dealt out by size, so that they cannot seem by chance to go with it.
    limits = np.resize(choices, len(dates))[losses.argsort().argsort()]
    cases = {
        "Poisson": (losses, {}),
        "years vary": (losses, {"dates": dates}),
        "after limits": (
            np.minimum(losses, limits),
            {"dates": dates, "policy_limits": limits, "k": 60},
        ),
    }
    for (case, (y, keywords)), (name, layer) in itertools.product(cases.items(), LAYERS.items()):
        rate = {"reinstatement_rate": 1} if layer.get("reinstatements") else {}
        mean, quantile = both(y, layer | rate, method="rptb", trend=0, **keywords)
        start, gamma, n = layer["attachment"], mean.gamma, len(y)
        assert mean.threshold < min(start, *choices)
        reach = n / YEARS * (mean.k + 1) / (n + 1) * (start / mean.threshold) ** (-1 / gamma)

        def amount_at(p, start=start, gamma=gamma, limited=case == "after limits"):
            return np.minimum(start * p**-gamma, rng.choice(limits, len(p)) if limited else np.inf)

        model = amount_at, reach, layer, rng, 8000 * options.samples
        truth = np.mean([simulated(*model, variation=mean.year_variation) for _ in range(4)], 0)
        found = {"mean": mean.estimate, "quantile": quantile.estimate, "premium": mean.premium}
        errors = [
            f"{k} {x / t - 1:+.2%}" for (k, x), t in zip(found.items(), truth, strict=True) if x
        ]
        print(f"{case}, {name}: {', '.join(errors)}", flush=True)
    print("  target: within 1% of the simulation")


def coverage(options, rng):
    for source in (law("pareto"), law("frechet")):
        for name, layer in LAYERS.items():
            chances = np.geomspace(0.5, 1e-6, 10_000)
            reach = np.interp(layer["attachment"], source.isf(chances), chances)
            rate = CLAIMS / YEARS * reach
            truth = simulated(
                lambda p, s=source, r=reach: s.isf(p * r), rate, layer, rng, 2000 * options.samples
            )[:2]
            covered = [
                [
                    found.lower <= true <= found.upper
                    for found, true in zip(
                        both(source.sample(size, rng), layer, method=options.method),
                        truth,
                        strict=True,
                    )
                ]
                for size in rng.poisson(CLAIMS, options.samples)
            ]
            mean, quantile = np.mean(covered, axis=0)
            print(f"{source.label}, {name}: mean {mean:.3f}, quantile {quantile:.3f}", flush=True)
    print("  target: at least 0.92")


def flag_shares(
    options,
    rng,
    rates,
    *,
    source="pareto",
    gammas=0.5,
    variation=0.0,
    reaching=8,
    counts="negative_binomial",
):
    """The share of books with each flag. `rates` and `gammas` are by year."""
    raised, years = Counter(), len(rates)
    for _ in range(options.samples):
        noise = rng.gamma(variation**-2, variation**2, years) if variation else 1
        place = np.repeat(np.arange(years), rng.poisson(rates * noise))
        y = law(source).sample(len(place), rng) ** (2 * np.broadcast_to(gammas, years)[place])
        start = (len(y) / reaching) ** 0.5
        keywords = {"years": years, "dates": 2000 + place, "method": options.method, "rng": 0}
        terms = {"aggregate_deductible": start / 4, "reinstatements": 1, "counts": counts}
        raised.update(evicore.annual_loss(y, start, start, **terms, **keywords).flags)
    names = (*TIME_FLAGS, "experience_disagrees")
    return ", ".join(f"{name} {raised[name] / options.samples:.3f}" for name in names)


def flags(options, rng):
    even, growth = np.full(20, CLAIMS / 20), 2 ** np.linspace(0, 1, 20)
    step = np.repeat([1, 1.5], 10)
    books = {
        "steady": (even, {}),
        "steady, Fréchet": (even, {"source": "frechet"}),
        "steady, 200 claims": (even / 10, {}),
        "steady, 5 years": (np.full(5, CLAIMS / 5), {}),
        "steady, 20,000 claims": (even * 10, {}),
        "steady, counts: poisson": (even, {"counts": "poisson"}),
        "years vary by 20%": (even, {"variation": 0.2}),
        "frequency doubles": (CLAIMS * growth / growth.sum(), {}),
        "frequency steps up by half": (CLAIMS * step / step.sum(), {}),
        "last year half reported": (even * np.append(np.ones(19), 0.5), {}),
        "γ goes from 0.35 to 0.7": (even, {"gammas": np.linspace(0.35, 0.7, 20)}),
    }
    for (name, (rates, keywords)), reaching in itertools.product(books.items(), (8, 150)):
        shares = flag_shares(options, rng, rates, reaching=reaching, **keywords)
        print(f"{name}, {reaching} in the layer: {shares}", flush=True)
    print("  target: at most 0.05 when steady")


def speed(options, rng):
    series = options.series
    layers = [layer | {"quantile": PROBABILITY} for layer in list(LAYERS.values())[1:]]
    size = series * CLAIMS
    book = {
        "series": np.repeat(np.arange(series), CLAIMS),
        "year": rng.integers(2015, 2015 + YEARS, size),
        "loss": law("pareto").sample(size, rng),
    }
    command = [EVI, "run", "book.csv", "--amount", "loss", "--series", "series", "--date", "year"]
    command += ["--method", options.method, "--set", "release.enabled=false"]
    with tempfile.TemporaryDirectory() as folder:
        pl.DataFrame(book).write_csv(Path(folder, "book.csv"), float_precision=4)
        for name, more in (("plain", []), ("priced", ["--set", f"risk.layers={layers}"])):
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            run = measure(*command, *more, "--store", name, cwd=Path(folder))
            cpu = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
            print(f"{series:,} series, {name}: {run.seconds:.1f} s, CPU {cpu:.1f} s", flush=True)
    print("  target for 1,000: three layers with terms and a quantile add at most 15 s")


def main():
    parts = {part.__name__: part for part in (accuracy, coverage, flags, speed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--samples", type=int, default=1000)
    parser.add_argument("--series", type=int, default=1000)
    parser.add_argument("--method", default="robust")
    options = parser.parse_args()
    for name in options.parts:
        parts[name](options, np.random.default_rng(0))


if __name__ == "__main__":
    main()
