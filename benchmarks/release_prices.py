"""How well a recipient can price a release: on real books, and with several senders pooled.

python benchmarks/release_prices.py [--samples 300] [--data ../shared/data] [--former PYTHON]

A book is the population. 2,000 of its positive claims are drawn with replacement and released at
ε = 1, and the intervals are held against the book's own figures. `--former` is the Python of an
environment with an earlier evicore, whose threshold, size and γ give the estimate to beat.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import product
from pathlib import Path

import numpy as np
import polars as pl
from scipy import optimize

import evicore
from evicore.laws import law

BOOKS = (
    *("soa", "norwegian_fire", "french_motor_2017", "us_private_auto", "wisconsin_property"),
    "aus_private_auto",
)
N, P = 2000, 0.999
LEAST_COVERAGE = 0.90
LEAST_SHORTENING = 0.40
# Each sender's number of claims, and the factor on its Fréchet amounts.
POOLS = {
    "one sender": [(N, 1)],
    "five alike": [(N, 1)] * 5,
    "five of scales 1 to 5": [(N, scale) for scale in range(1, 6)],
    "one of 20,000": [(20_000, 1)],
    "one of 20,000 and two of 200": [(20_000, 1), (200, 1), (200, 3)],
}


def read_book(data: Path, name: str) -> np.ndarray:
    losses = pl.read_csv(data / f"{name}.csv", infer_schema_length=None)["loss"].cast(float)
    return losses.filter(losses > 0).to_numpy()


def releases(book: np.ndarray, samples: int) -> Iterator[evicore.Release]:
    rng = np.random.default_rng(0)
    for _ in range(samples):
        with suppress(evicore.Refusal):
            yield evicore.release(rng.choice(book, N), 1.0)


def pooled_book(drawn: list[evicore.Release]):
    # Imported here, as `--former` runs this file with a version that lacks them.
    from evicore.privacy.measures import BookDraws
    from evicore.privacy.pooling import pool_histograms

    return BookDraws(pool_histograms([one.histogram for one in drawn]), 0.95)


def log_rmse(estimates: list[float], truth: float) -> float:
    return float(np.sqrt(np.mean(np.log(np.array(estimates) / truth) ** 2)))


def coverage(measures: list, truth: float) -> float:
    return float(np.mean([one.lower <= truth <= one.upper for one in measures]))


def log_length(measures: list) -> float:
    return float(np.median([np.log(one.upper / one.lower) for one in measures]))


def weissman_errors(data: Path, samples: int) -> dict[str, float]:
    """This needs only what every version of evicore offers."""
    errors = {}
    for name in BOOKS:
        book = read_book(data, name)
        estimates = [
            one.threshold * (one.size / one.noisy_n / (1 - P)) ** one.gamma
            for one in releases(book, samples)
        ]
        errors[name] = log_rmse(estimates, np.quantile(book, P))
    return errors


def backtest(data: Path, samples: int, former: Path | None) -> list[bool]:
    before = dict.fromkeys(BOOKS, np.nan)
    if former:
        line = [former, __file__, "--weissman", "--samples", str(samples), "--data", data]
        before = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)
    print("| Book | Quantile: coverage | Upper / lower | RMSE of the log | Former RMSE ", end="")
    print(
        "| Layer: coverage | Estimate / truth | Five pooled: coverage | RMSE |\n" + "|---" * 9 + "|"
    )
    rows = []
    for name in BOOKS:
        book = read_book(data, name)
        bottom, top = np.quantile(book, [0.99, P])
        loss = np.clip(book - bottom, 0, top - bottom).mean()
        drawn = list(releases(book, samples))
        quantiles = [one.quantile(P) for one in drawn]
        layers = [one.layer_loss(bottom, top - bottom) for one in drawn]
        error = log_rmse([one.estimate for one in quantiles], top)
        of_quantile = coverage(quantiles, top), np.exp(log_length(quantiles)), error, before[name]
        of_layer = coverage(layers, loss), np.median([one.estimate for one in layers]) / loss
        fives = [drawn[start : start + 5] for start in range(0, len(drawn) - 4, 5)]
        pooled = [pooled_book(five).quantile(P) for five in fives]
        of_five = coverage(pooled, top), log_rmse([one.estimate for one in pooled], top)
        rows.append((*of_quantile, *of_layer, *of_five))
        print_row(name, rows[-1])
    means = np.mean(rows, axis=0)
    print_row("mean", means)
    print(f"\nTargets: mean coverage at least {LEAST_COVERAGE}; mean RMSE at most the former\n")
    return [means[0] >= LEAST_COVERAGE, not means[2] > means[3]]


def spending(data: Path, samples: int) -> list[bool]:
    """A layer from each book's 99% quantile to its 99.9% one, by claims and by how ε is spent."""
    print(
        "| Claims | Draws | Median error | Out by over 2 times | mostly_noise |\n"
        + "|---" * 5
        + "|"
    )
    rng, errors = np.random.default_rng(0), {}
    for n, (draws, epsilon) in product((1000, 2000, 5000, 20_000), [(1, 1), (4, 1), (1, 4)]):
        ratios, flagged = [], []
        for book in (read_book(data, name) for name in BOOKS):
            bottom, top = np.quantile(book, [0.99, P])
            truth = np.clip(book - bottom, 0, top - bottom).mean()
            for claims in rng.choice(book, (samples // 6, n)):
                with suppress(evicore.Refusal):
                    drawn = [evicore.release(claims, epsilon) for _ in range(draws)]
                    prices = [one.layer_loss(bottom, top - bottom) for one in drawn]
                    ratios.append(np.mean([one.estimate for one in prices]) / truth)
                    flagged.append(bool(prices[0].flags))
        off = np.abs(np.log(ratios))
        errors[n, draws, epsilon] = np.median(off)
        figures = np.expm1(np.median(off)), np.mean(off > np.log(2)), np.mean(flagged)
        print_row(f"{n:,} | {draws} at ε = {epsilon}", figures)
    print()
    return [errors[2000, 1, 4] < errors[2000, 4, 1]]


def pooling(samples: int) -> list[bool]:
    def share_above(senders: list[tuple[int, float]]) -> Callable[[float], float]:
        sizes, scales = np.array(senders).T
        return lambda x: np.average(-np.expm1(-((x / scales) ** -2)), weights=sizes) - (1 - P)

    print("| Senders | Coverage | Log length | RMSE of the log | γ: coverage | Length |")
    print("|---" * 6 + "|")
    rng, frechet, lengths = np.random.default_rng(0), law("frechet"), {}
    for name, senders in POOLS.items():
        truth = optimize.brentq(share_above(senders), 1, 1e4)
        quantiles, gammas = [], []
        for _ in range(samples):
            with suppress(evicore.Refusal):
                book = pooled_book(
                    [evicore.release(c * frechet.sample(n, rng)) for n, c in senders]
                )
                quantiles.append(book.quantile(P))
                gammas.append(book.gamma())
        lengths[name] = log_length(quantiles)
        error = log_rmse([one.estimate for one in quantiles], truth)
        of_gamma = coverage(gammas, 0.5), np.median([one.upper - one.lower for one in gammas])
        print_row(name, (coverage(quantiles, truth), lengths[name], error, *of_gamma))
    shorter = 1 - lengths["five alike"] / lengths["one sender"]
    print(f"\nFive senders: {shorter:.0%} shorter (target: at least {LEAST_SHORTENING:.0%})")
    return [shorter >= LEAST_SHORTENING]


def print_row(name: str, figures: tuple[float, ...]) -> None:
    print(f"| {name} | {' | '.join(f'{figure:.2f}' for figure in figures)} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=300, help="releases for each row")
    parser.add_argument("--data", type=Path, default=Path(__file__).parents[2] / "shared/data")
    parser.add_argument("--former", type=Path, metavar="PYTHON")
    parser.add_argument("--weissman", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.weissman:
        print(json.dumps(weissman_errors(options.data, options.samples)))
        return 0
    met = backtest(options.data, options.samples, options.former)
    met += spending(options.data, options.samples) + pooling(options.samples)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
