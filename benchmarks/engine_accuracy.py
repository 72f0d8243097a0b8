"""How far the analytic engine's endpoints are from Monte Carlo with a million draws.

The distances include the simulation's own error, about 0.1% at k = 10 and 95%.

Run: python benchmarks/engine_accuracy.py [DRAWS]
"""

import sys

import numpy as np

import evicore
from evicore.laws import law

LAWS = (law("pareto", gamma=0.1), law("frechet"), law("student_t"), law("burr", gamma=2))
SETTINGS = (
    *({"k": k} for k in (7, 10, 15, 37, 100)),
    {"k": 10, "method": "ptb"},
    {"k": 10, "level": 0.8},
    {"k": 10, "level": 0.99},
    {"k": 10, "fit": "ml"},
    {"k": 10, "rho": -0.3},
    {"k": 10, "rho": -5},
    {"k": 10, "c1": 10},
)


def samples():
    """Each law as it is, with one wild claim, and with its top piled on a cap."""
    rng = np.random.default_rng(0)
    for source in LAWS:
        y = np.sort(source.sample(1000, rng))
        yield from (y, np.append(y, 1000 * y[-1]), np.minimum(y, y[-4]))


def main(draws=10**6):
    batch = list(samples())
    print(f"Largest distance over {len(batch)} samples (target: 0.5% wherever auto is analytic)")
    for settings in SETTINGS:
        keys = {"method": "rptb", "errors": "status"} | settings
        auto = evicore.intervals(batch, **keys)
        simulated = evicore.intervals(batch, engine="monte_carlo", draws=int(draws), rng=0, **keys)
        analytic = auto.engine == "analytic"
        ratios = np.array([auto.lower / simulated.lower, auto.upper / simulated.upper])
        distance = np.abs(ratios[:, analytic] - 1).max()
        print(f"  {settings!s:30} analytic on {analytic.sum():2}  {distance:.2%}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
