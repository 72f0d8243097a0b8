"""How close a private release comes to the true γ, and how often its interval covers.

python benchmarks/privacy_accuracy.py [--samples 500]

The claims are seeded; the release noise cannot be, so figures move a little from run to run.
"""

import argparse
import sys
from dataclasses import dataclass

import numpy as np

from evicore.laws import PANEL, Law, law
from evicore.privacy.mechanism import release
from evicore.privacy.results import Refusal

SIZES = (100, 200, 500, 2_000, 20_000)
EPSILONS = (0.25, 0.5, 1, 2)
BENT_LAWS = (law("gpd", gamma=0.3), law("shifted_pareto", shift=5))
OTHER_LAWS = (
    law("pareto", gamma=0.15),
    law("pareto", gamma=2),
    law("gpd", gamma=1),
    law("inverse_gamma"),
    law("log_gamma"),
)
MOST_RMSE = {2_000: 0.10, 20_000: 0.05}
LEAST_COVERAGE = 0.90


@dataclass(frozen=True)
class Accuracy:
    released: float
    size: float
    rmse: float  # of Hill's estimate from the synthetic values
    coverage: float
    lower: float
    upper: float

    def cells(self) -> str:
        return (
            f"{self.released:.1%} | {self.size:.0f} | {self.rmse:.3f} | {self.coverage:.3f} | "
            f"{self.lower:.2f} to {self.upper:.2f}"
        )


def measure(source: Law, n: int, epsilon: float, samples: int, **options) -> Accuracy | None:
    """None when under a tenth of the series are released."""
    rng, rows = np.random.default_rng(n), []
    for _ in range(samples):
        try:
            one = release(source.sample(n, rng), epsilon, **options)
        except Refusal:
            continue
        hill = np.log1p(one.exceedances / one.threshold).mean()
        rows.append((one.size, hill, one.lower, one.upper))
    if len(rows) < samples / 10:
        return None
    size, hill, lower, upper = np.array(rows).T
    return Accuracy(
        len(rows) / samples,
        np.median(size),
        np.sqrt(np.mean((hill - source.gamma) ** 2)),
        np.mean((lower <= source.gamma) & (source.gamma <= upper)),
        np.median(lower),
        np.median(upper),
    )


def table(title: str, cases: list[tuple[Law, int, float]], samples: int, **options) -> dict:
    print(f"\n{title}\n\n| Law | n | ε | Released | Size | RMSE | Coverage | Median interval |")
    print("|---" * 8 + "|")
    found = {}
    for source, n, epsilon in cases:
        found[source.label, n] = accuracy = measure(source, n, epsilon, samples, **options)
        cells = accuracy.cells() if accuracy else "under 10% | | | |"
        print(f"| {source.label} | {n:,} | {epsilon:g} | {cells} |", flush=True)
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=500, help="series a row")
    samples = parser.parse_args().samples
    frechet = law("frechet")
    table("By size and ε", [(frechet, n, e) for n in SIZES for e in EPSILONS], samples)
    cases = [
        (source, n, 1) for source in (*PANEL, *BENT_LAWS, *OTHER_LAWS) for n in (500, *MOST_RMSE)
    ]
    by_law = table("By law", cases, samples)
    cases = [(source, 2_000, 1) for source in (frechet, law("burr", rho=-0.5))]
    table("RGPD", cases, samples, model="rgpd")
    table("Holdout", cases, samples, held_out=np.arange(2_000) % 2)
    for cap in (3, 10):
        for n in MOST_RMSE:
            table(f"A cap of {cap}", [(frechet, n, 1)], samples, unit=np.arange(n), unit_cap=cap)

    print()
    met = []
    for n, most in MOST_RMSE.items():
        rmse = by_law[frechet.label, n].rmse
        coverage = min(by_law[source.label, n].coverage for source in (*PANEL, *BENT_LAWS))
        met += [rmse <= most, coverage >= LEAST_COVERAGE]
        print(f"n = {n:,}, ε = 1: Fréchet RMSE {rmse:.3f} (target: at most {most})")
        print(f"  lowest coverage {coverage:.3f} (target: at least {LEAST_COVERAGE})")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
