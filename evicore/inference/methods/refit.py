"""`refit`: the RGPD's γ, refitted on each perturbed sample, at a far larger k than the paper's."""

from dataclasses import replace
from functools import partial

import numpy as np

from evicore.inference.batch import Batch, Case, Settings
from evicore.inference.engines import confidence, monte_carlo
from evicore.inference.methods import rptb
from evicore.inference.methods.record import MethodRecord, Solutions
from evicore.tail import diagnostics, draws, rgpd, thresholds
from evicore.tail.excesses import Excesses
from evicore.tail.sample import Floats, Sample

# At this lower threshold, tails that approach Pareto slowly need a stronger correction than −1.
_RHO = -0.8
_MOST_TAIL_DRAWS = 50_000


def solve(batch: Batch) -> Solutions:
    fits, found = rptb.fit_both(batch), confidence.Confidence.unknown(batch)
    fitted = ~np.isnan(fits.rgpd.gamma)
    for i in fitted.nonzero()[0].tolist():
        gammas = _refitted(batch.cases[i], fits.rgpd.gamma.item(i), batch.options)[0]
        found.put(i, confidence.from_draws([(gammas[1:], 1)], batch))
    tails = [partial(_tail, batch, fits.rgpd, i) for i in range(len(fitted))]
    return fits.solutions((found, fitted))._replace(tails=tails)


def _refitted(case: Case, gamma: float, options: Settings) -> tuple[Floats, Floats]:
    """Estimates, then joint draws, of γ and of the mean log-excess, which together fix δ."""
    excesses = Excesses.from_samples([case.sample], [case.k])
    hill, rate = float(excesses.hill[0]), monte_carlo.noise_rate(case.k, options.c1)
    refitted, hills = monte_carlo.refitted_ratios(
        excesses.uniforms, rate, options.enough_draws, case.bits(2), hill, case.rho, options.fit
    )
    return np.append(gamma, gamma / refitted), np.append(hill, hill / hills)


def _tail(batch: Batch, fit: rgpd.RgpdFit, i: int, _gammas: Floats) -> draws.TailDraws:
    """At this low threshold the Pareto tail is biased, so δ is drawn along with γ."""
    case, options = batch.cases[i], batch.options
    options = replace(options, draws=min(options.draws, _MOST_TAIL_DRAWS))
    gamma, mean_log = _refitted(case, fit.gamma.item(i), options)
    tau = case.rho / mean_log
    delta = np.maximum((mean_log - gamma) * (1 - case.rho) / case.rho, rgpd.lowest_delta(tau))
    delta[0] = fit.delta[i]
    exceeding = draws.exceeding(case.sample, case.k, len(gamma) - 1)
    threshold = float(case.sample.amounts[case.k])
    return draws.RgpdDraws(threshold, exceeding, np.maximum(gamma, 1e-12), delta, tau)


def _retreat(sample: Sample, k: int) -> thresholds.Choice | None:
    """Halve k, down to the paper's, while δ is held.

    Real books bend more at this depth than the RGPD can, and the bias that is left then outgrows
    the interval.
    """
    least, at = max(thresholds.PAPER_RULE.k(sample), thresholds.MIN_K), k
    while at > least and sample.amounts[0] > sample.amounts[at]:
        fit = rgpd.fit_rgpd(Excesses.from_samples([sample], [at]), np.array([_RHO]), "linear")
        if not fit.clipped[0]:
            break
        at = max(at // 2, least)
    why = f"lowered from k = {k}, where the tail bends more than the RGPD can"
    return thresholds.Choice(at, why) if at < k else None


def _drifts(sample: Sample, k: int, rho: float) -> bool:
    """Hill is expected to drift here, so the RGPD's own γ is compared, and with k/2 only."""

    def corrected(hill: float, logs: Floats) -> float:
        return float(rgpd.linear_fit(np.array(hill), np.exp(rho / hill * logs).mean(), rho).gamma)

    spread = (rho - 1) / rho
    return diagnostics.estimates_differ(sample, k, [k // 2], corrected, spread)


RECORD = MethodRecord(
    name="refit",
    label="refitted perturbation",
    solve=solve,
    engines=("monte_carlo",),
    k_rule=thresholds.Rule(
        lambda sample: thresholds.root_k(sample, 5),
        "4.25 sqrt(n), at most a fifth of the claims: the default for refit",
        origin="refit",
        retreat=_retreat,
    ),
    rho=_RHO,
    perturbs=True,
    corrects_bias=True,
    prices_undercover=True,
    seconds_a_draw=lambda fit: 8e-9 if fit == "linear" else 6e-7,
    drifts=_drifts,
)
