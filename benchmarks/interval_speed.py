"""Time an interval beside SciPy's bootstrap of the Hill estimator and its GPD fit, on one core.

Run: python benchmarks/interval_speed.py
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import time
import tracemalloc

import numpy as np
from scipy import stats

import evicore
from evicore.laws import law

N, K, DRAWS, BATCH, ROUNDS = 2000, 50, 2000, 2000, 15


def hill(resamples, axis=-1):
    top = np.partition(resamples, N - K - 1, axis=axis)[..., N - K - 1 :]
    return np.log(top[..., 1:] / top[..., :1]).mean(axis=axis)


def seconds_each(work, calls, per_call=1):
    start = time.process_time()
    for _ in range(calls):
        work()
    return (time.process_time() - start) / (calls * per_call)


def peak_megabytes(y, k, draws):
    tracemalloc.start()
    evicore.interval(y, k, method="rptb", engine="monte_carlo", draws=draws, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    samples = law("frechet").sample((BATCH, N), 0)
    y = samples[0]

    def bootstrap():
        stats.bootstrap((y,), hill, n_resamples=DRAWS, vectorized=True, method="percentile")

    def monte_carlo():
        evicore.interval(y, K, method="ptb", engine="monte_carlo", draws=DRAWS)

    def monte_carlo_unchecked():
        keys = {"method": "ptb", "engine": "monte_carlo", "draws": DRAWS}
        evicore.intervals([y], K, check_model=False, **keys)

    def unchecked():
        evicore.intervals(samples, K, method="rptb", check_model=False)

    contenders = [
        ("scipy.stats.bootstrap", None, (bootstrap, 3)),
        ("ptb, Monte Carlo, one call", 30, (monte_carlo, 40)),
        ("the same, check_model=False", None, (monte_carlo_unchecked, 40)),
        ("rptb, batched, check_model=False", 300, (unchecked, 1, BATCH)),
        ("rptb, batched", None, (lambda: evicore.intervals(samples, K, method="rptb"), 1, BATCH)),
        ("rptb, analytic, one call", None, (lambda: evicore.interval(y, K, method="rptb"), 40)),
    ]
    # Taking turns exposes every contender to the same load.
    rounds = np.array([[seconds_each(*job) for _, _, job in contenders] for _ in range(ROUNDS)])
    medians, ratios = np.median(rounds, axis=0), np.median(rounds[:, :1] / rounds, axis=0)
    print(f"CPU time an interval, n = {N}, k = {K}, median of {ROUNDS} rounds")
    for (name, target, _), seconds, ratio in zip(contenders, medians, ratios, strict=True):
        goal = f"  (target {target}x)" if target else ""
        print(f"  {name:34}{seconds * 1e3:8.3f} ms{ratio:7.0f}x{goal}")

    k = evicore.interval(y, method="robust").k
    tops = np.sort(samples[:20])[:, -k - 1 :]
    excesses = tops[:, 1:] - tops[:, :1]
    jobs = [
        (lambda: [stats.genpareto.fit(x, floc=0) for x in excesses], 1, len(excesses)),
        (lambda: evicore.intervals(samples, method="robust"), 1, BATCH),
        (lambda: evicore.interval(y, method="robust"), 20),
    ]
    rounds = np.array([[seconds_each(*job) for job in jobs] for _ in range(ROUNDS)])
    (fit, batched, alone), ratio = np.median(rounds, axis=0), np.median(rounds[:, 0] / rounds[:, 1])
    print(f"At robust's k = {k}: scipy.stats.genpareto.fit with floc=0 {fit * 1e3:.2f} ms")
    print(f"  robust, batched {batched * 1e3:.3f} ms, {ratio:.0f}x  (target 60x)")
    print(f"  robust, one call {alone * 1e3:.2f} ms")

    print("Peak memory of Monte Carlo rptb (target: no growth with draws x k)")
    large = law("frechet").sample(20_000, 0)
    for k, draws in ((50, 2000), (5000, 2000), (5000, 20_000), (50, 1_000_000)):
        print(f"  k = {k:5}, draws = {draws:9,}: {peak_megabytes(large, k, draws):6.1f} MB")


if __name__ == "__main__":
    main()
