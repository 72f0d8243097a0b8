"""Coverage of the 95% intervals for risk measures, with the default method and automatic k.

Run: python benchmarks/risk_coverage.py [SAMPLES [METHOD]]
"""

import sys
from itertools import product

import numpy as np
from scipy import integrate

import evicore
from evicore.laws import law

LAWS = (law("pareto"), law("frechet"), law("student_t"), law("burr"), law("burr", rho=-0.5))
YEARS, PERIOD = 10, 50


def mean_over_tail(source, tail, payout):
    """∫ payout(amount) over the top `tail` of the law."""

    def integrand(log_p):
        return payout(source.isf(np.exp(log_p))) * np.exp(log_p)

    return integrate.quad(integrand, -50, np.log(tail), limit=200)[0]


def coverage(source, n, count, method, rng):
    # The number of claims is Poisson, as the yearly measures assume.
    samples = [source.sample(size, rng) for size in rng.poisson(n, count)]
    books = evicore.fits(samples, years=YEARS, method=method, rng=rng)
    rows = {
        f"VaR {100 * p:g}%": (books.quantile(p), source.quantile(p)) for p in (0.9, 0.99, 0.999)
    }
    for p in (0.9, 0.99):
        truth = mean_over_tail(source, 1 - p, lambda y: y) / (1 - p)
        rows[f"ES {100 * p:g}%"] = books.expected_shortfall(p), truth
    truth = source.isf(np.array(YEARS / (n * PERIOD)))
    rows[f"{PERIOD}-year level"] = books.return_level(PERIOD), truth
    for name, chances in (("high layer", [0.999, 0.9999]), ("working layer", [0.9, 0.999])):
        low, high = source.quantile(chances)
        truth = mean_over_tail(source, 1 - chances[0], lambda y, a=low, b=high: min(y, b) - a)
        rows[name] = books.layer_loss(low, high - low, per_claim=True), truth
        rows[f"{name} a year"] = books.layer_loss(low, high - low), truth * n / YEARS
    return {
        name: np.mean((r.lower <= true) & (true <= r.upper)) for name, (r, true) in rows.items()
    }


def main(count=3000, method="robust"):
    rng = np.random.default_rng(0)
    for row, (source, n) in enumerate(product(LAWS, (500, 2000))):
        shares = coverage(source, n, int(count), method, rng)
        if not row:
            print(f"| {method}, {count} samples | n |", " | ".join(shares), "|")
        print(f"| {source.label} | {n} |", *(f"{s:.3f} |" for s in shares.values()), flush=True)
    print("Target: at least 0.92 for VaR 99.9% on every law, and for a layer on Pareto")


if __name__ == "__main__":
    main(*sys.argv[1:])
