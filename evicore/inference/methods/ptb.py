"""`ptb`: the paper's Algorithm 1, a perturbation interval under the GPD.

The engines compute what these lines do, for many series at once and without their noise:

>>> import evicore
>>> y, k = (np.arange(1, 2001) / 2001) ** -0.5, 37
>>> logs = np.log(y[:k] / y[k])
>>> hill = logs.mean()
>>> uniforms = 1 - np.exp(-logs / hill)                               # 1. U = G(Z)
>>> b = 2.5 * k**-0.51
>>> x = uniforms + np.random.default_rng(0).laplace(0, 1 / b, (50_000, k))  # 2. U + e
>>> inside, c = x.clip(0, 1), (1 - np.exp(-b)) / (2 * b)
>>> r = inside + (np.exp(-b * inside) - np.exp(-b * (1 - inside))) / (2 * b)
>>> r = np.where(x < 0, c * np.exp(b * x), np.where(x > 1, 1 - c * np.exp(b - b * x), r))
>>> perturbed_hill = hill * -np.log1p(-r).mean(axis=1)                # 3. G⁻¹(R(U + e))
>>> pivot = np.sqrt(k) * (perturbed_hill - hill) / perturbed_hill     # 4. T*
>>> ends = hill * (1 - np.quantile(pivot, [0.975, 0.025]) / np.sqrt(k))
>>> found = evicore.interval(y, k, method="ptb")
>>> np.allclose(ends, [found.lower, found.upper], rtol=0.005)
True
"""

import numpy as np

from evicore.inference.batch import Batch
from evicore.inference.engines.perturbation import Pivot, invert_mixture
from evicore.inference.methods.record import MethodRecord, Solutions


def solve(batch: Batch) -> Solutions:
    # 1. Fit the GPD by Hill's estimate, and map each exceedance to [0, 1] through it.
    excesses = batch.excesses
    # 2 and 3. Add Laplace noise of rate c1·k^−0.51, and map back to the GPD.
    pivot = Pivot(c1=batch.options.c1, rgpd=None, weight=np.ones_like(excesses.hill))
    # 4. Hill's estimate of the perturbed sample gives T*, and its quantiles give the interval.
    return Solutions(*invert_mixture(batch, [pivot]))


RECORD = MethodRecord(
    name="ptb",
    label="perturbation",
    solve=solve,
    engines=("analytic", "monte_carlo"),
    perturbs=True,
    seconds_a_draw=lambda _fit: 6e-9,
)
