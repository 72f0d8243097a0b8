"""Coverage of the 95% intervals for risk measures, with the default method and automatic k.

Run: python benchmarks/risk_coverage.py [SAMPLES [METHOD]]
"""

import sys

import numpy as np
from scipy import integrate

from evicore.laws import law
from tasks.analysis.intervals import analyse_series
from tasks.analysis.risk import risk_measures
from tasks.config.analysis import Analysis
from tasks.series.model import Series

LAWS = (law("pareto"), law("frechet"), law("student_t"), law("burr"), law("burr", rho=-0.5))
YEARS, PERIOD = 10, 50
ENDS = ("lower", "upper")


def mean_over_tail(source, tail, payout):
    """∫ payout(amount) over the top `tail` of the law."""

    def integrand(log_p):
        return payout(source.isf(np.exp(log_p))) * np.exp(log_p)

    return integrate.quad(integrand, -50, np.log(tail), limit=200)[0]


def requests(source, n):
    """The config's risk section, and the true value of each row that it yields."""
    q90, q99, q999, q9999 = source.quantile([0.9, 0.99, 0.999, 0.9999])
    high = mean_over_tail(source, 0.001, lambda y: min(y, q9999) - q999)
    working = mean_over_tail(source, 0.1, lambda y: min(y, q999) - q90)
    risk = {
        "quantiles": [0.9, 0.99, 0.999],
        "shortfalls": [0.9, 0.99],
        "return_periods": [PERIOD],
        "layers": [
            {"attachment": q999, "limit": q9999 - q999},
            {"attachment": q90, "limit": q999 - q90},
        ],
    }
    truths = {
        "VaR 90%": q90,
        "VaR 99%": q99,
        "VaR 99.9%": q999,
        "ES 90%": mean_over_tail(source, 0.1, lambda y: y) / 0.1,
        "ES 99%": mean_over_tail(source, 0.01, lambda y: y) / 0.01,
        "50-year level": source.isf(np.array(YEARS / (n * PERIOD))),
        "high layer": high,
        "high layer a year": high * n / YEARS,
        "working layer": working,
        "working layer a year": working * n / YEARS,
    }
    return risk, truths


def coverage(source, n, count, method, rng):
    risk, truths = requests(source, n)
    analysis = Analysis(
        headline=method, risk=risk, thresholds={"c0": [], "ladder": 0}, intervals={"methods": []}
    )
    # The number of claims is Poisson, as the yearly measures assume.
    draws = (source.sample(size, rng) for size in rng.poisson(n, count))
    series = [Series("benchmark", "", -np.sort(-y), years=YEARS) for y in draws]
    headlines = analyse_series(series, analysis).intervals.filter("headline")
    rows = risk_measures(series, headlines, analysis)
    lower, upper = (rows[f"estimate_{end}"].to_numpy().reshape(count, -1) for end in ENDS)
    truth = np.array(list(truths.values()))
    return dict(zip(truths, ((lower <= truth) & (truth <= upper)).mean(axis=0), strict=True))


def main(count=3000, method="rptb"):
    rng = np.random.default_rng(0)
    print(f"| {method}, {count} samples | n |", " | ".join(requests(LAWS[0], 500)[1]), "|")
    for source in LAWS:
        for n in (500, 2000):
            shares = coverage(source, n, int(count), method, rng).values()
            print(f"| {source.label} | {n} |", *(f"{share:.3f} |" for share in shares), flush=True)
    print("Target: at least 0.92 for VaR 99.9% on every law, and for a layer on Pareto")


if __name__ == "__main__":
    main(*sys.argv[1:])
