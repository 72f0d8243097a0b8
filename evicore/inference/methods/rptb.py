"""`rptb`: the paper's Algorithm 2, the weighted pivotal interval.

A real tail only approaches the GPD, which biases Hill. So the sample is perturbed under the refined
GPD too, and each pivot counts by how well its model fits. docs/paper.md lists where this departs
from the paper's print, and why.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from evicore.inference.batch import Batch
from evicore.inference.engines.perturbation import Answers, Pivot, invert_mixture, invert_sum
from evicore.inference.methods.record import MethodRecord, Solutions
from evicore.tail.rgpd import DEFAULT_RHO, RgpdFit, fit_rgpd
from evicore.tail.sample import Floats

_NO_MAXIMUM = "the RGPD likelihood has no maximum at this k: use fit 'linear'"


@dataclass(frozen=True, slots=True)
class BothFits:
    """The RGPD's fit of each case, and the Cramér–von Mises statistics of both models."""

    rgpd: RgpdFit
    rho: Floats
    w2_gpd: Floats
    w2_rgpd: Floats

    def solutions(self, answers: Answers, **more: Floats) -> Solutions:
        fit = self.rgpd
        fits = {"rgpd_gamma": fit.gamma, "rgpd_delta": fit.delta, "rgpd_tau": fit.tau}
        fits |= {"rho": self.rho, "w2_gpd": self.w2_gpd, "w2_rgpd": self.w2_rgpd, **more}
        return Solutions(*answers, fits, {"rgpd_clipped": fit.clipped}, _NO_MAXIMUM)


def solve(
    batch: Batch, invert: Callable[[Batch, Sequence[Pivot]], Answers] = invert_mixture
) -> Solutions:
    # 1. Fit the GPD by Hill's estimate, and the RGPD given ρ.
    fits = fit_both(batch)
    # 2. Weigh the GPD by how badly the RGPD fits, and the reverse.
    weight = fits.w2_rgpd / (fits.w2_gpd + fits.w2_rgpd)
    # 3. Perturb as in Algorithm 1, and again at twice the rate, mapping back to the RGPD.
    gpd_pivot = Pivot(c1=batch.options.c1, rgpd=None, weight=weight)
    rgpd_pivot = Pivot(c1=2 * batch.options.c1, rgpd=fits.rgpd, weight=1 - weight)
    # 4. The quantiles of the mixture of the two pivots' distributions give the interval.
    return fits.solutions(invert(batch, [gpd_pivot, rgpd_pivot]), weight=weight)


def fit_both(batch: Batch) -> BothFits:
    excesses, rho = batch.excesses, np.array([case.rho for case in batch.cases])
    rgpd = fit_rgpd(excesses, rho, batch.options.fit)
    w2_gpd = excesses.cramer_von_mises(excesses.uniforms)
    return BothFits(rgpd, rho, w2_gpd, excesses.cramer_von_mises(rgpd.cdf(excesses)))


RECORD = MethodRecord(
    name="rptb",
    label="refined perturbation",
    solve=solve,
    engines=("analytic", "monte_carlo"),
    rho=DEFAULT_RHO,
    perturbs=True,
    corrects_bias=True,
)
# As the paper prints it, with the weighted sum of the pivots. Adding two independent pivots halves
# their variance at equal weights, so it under-covers.
SUM_RECORD = replace(
    RECORD,
    name="rptb_sum",
    label="refined perturbation, summed",
    solve=partial(solve, invert=invert_sum),
    engines=("monte_carlo",),
    undercovers=True,
)
