"""Each method's confidence distribution for γ, over a batch of (series, k) cases."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evicore.inference.engines import analytic, monte_carlo, pivots
from evicore.inference.options import FITS_RGPD, Options
from evicore.tail.excesses import Tails
from evicore.tail.rgpd import RgpdFit, fit_rgpd
from evicore.tail.sample import Bools, Floats, Sample

Columns = dict[str, NDArray[Any]]
Mixture = list[tuple[Floats, float]]

_BATCH_CASES, _BATCH_EXCEEDANCES = 256, 200_000
FIT_COLUMNS = ("weight", "rgpd_gamma", "rgpd_delta", "rgpd_tau", "rho", "w2_gpd", "w2_rgpd")


class Case(NamedTuple):
    """One series at a k that `thresholds.check_k` accepts, with its ρ and Monte Carlo seed."""

    sample: Sample
    k: int
    rho: float
    seed: int


def depth(k: int) -> int:
    """How many of the largest amounts a case needs: `boot` reaches well below the threshold."""
    return 2 * k + 60


def evaluate(cases: Sequence[Case], options: Options, probabilities: Floats) -> Columns:
    """The quantiles of γ at `probabilities`, with the fits behind them, one row a case.

    A case that fails has a `failure` in words and NaN for its quantiles.
    """
    parts = [_evaluate_batch(batch, options, probabilities) for batch in _batches(cases)]
    return join(parts)


def join(parts: Sequence[Columns]) -> Columns:
    """The rows of each part in turn."""
    if len(parts) == 1:
        return parts[0]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def blank(names: Sequence[str], size: int) -> Columns:
    """Columns of NaN."""
    return dict(zip(names, np.full((len(names), size), np.nan), strict=True))


def point_estimates(found: Columns, options: Options) -> Floats:
    """The pivot's median, which must be the first quantile, where bias is corrected; else Hill."""
    median = found["quantiles"][:, 0]
    corrected = (options.method in FITS_RGPD) & (found["n_censored"] == 0)
    return np.where(corrected | np.isnan(median), median, found["hill"])


def _batches(cases: Sequence[Case]) -> Iterator[Sequence[Case]]:
    start = load = 0
    for end, case in enumerate(cases, 1):
        load += case.k
        if end - start == _BATCH_CASES or load >= _BATCH_EXCEEDANCES or end == len(cases):
            yield cases[start:end]
            start, load = end, 0


def _evaluate_batch(cases: Sequence[Case], options: Options, probabilities: Floats) -> Columns:
    tails = Tails.from_samples([case.sample for case in cases], [case.k for case in cases])
    size, method, gamma0 = len(cases), options.method, options.gamma0
    n_censored = np.array([case.sample.n_censored(case.k) for case in cases])
    out: Columns = blank((*FIT_COLUMNS, "below", "above"), size) | {
        "quantiles": np.full((size, len(probabilities)), np.nan),
        "hill": tails.hill * (tails.k / (tails.k - n_censored)),
        "n_censored": n_censored,
        "method": np.where(n_censored > 0, "censored", method),
        "engine": np.full(size, "closed_form"),
        "draws": np.zeros(size, dtype=np.int64),
        "clipped": np.zeros(size, dtype=np.bool_),
        "failure": np.full(size, "", dtype=object),
    }

    def record(rows: Bools | int, answer: pivots.Answer) -> None:
        out["quantiles"][rows], out["below"][rows], out["above"][rows] = answer

    if (capped := n_censored > 0).any():
        totals, uncensored = tails.hill * tails.k, tails.k - n_censored
        record(capped, pivots.censored(totals[capped], uncensored[capped], probabilities, gamma0))
    waiting = ~capped
    if method == "an":
        record(waiting, pivots.normal(tails.hill[waiting], tails.k[waiting], probabilities, gamma0))
        return out

    uniforms = tails.uniforms
    fit = None
    if method in FITS_RGPD:
        rho = np.array([case.rho for case in cases])
        fit = fit_rgpd(tails, rho, options.fit)
        for name, values in _fit_columns(tails, uniforms, fit, rho).items():
            if name != "weight" or method != "refit":
                out[name][waiting] = values[waiting]
        out["clipped"] = fit.clipped & waiting
        failed = waiting & np.isnan(fit.gamma)
        out["failure"][failed] = "the RGPD likelihood has no maximum at this k: use fit 'linear'"
        waiting &= ~failed

    if method in ("ptb", "rptb") and options.engine != "monte_carlo":
        for rows, answer in analytic.answers(
            tails, fit, out["weight"], waiting, options, probabilities
        ):
            record(rows, answer)
            out["engine"][rows] = "analytic"
        waiting &= out["engine"] != "analytic"

    out["engine"][waiting], out["draws"][waiting] = "monte_carlo", options.enough_draws
    for i in np.flatnonzero(waiting).tolist():
        fitted = (float(out[name][i]) for name in FIT_COLUMNS[:4])
        draw = Simulation(cases[i], options, uniforms[tails.row(i)], float(tails.hill[i]), *fitted)
        mixture = _SIMULATORS[method](draw)
        if np.isnan(mixture[0][0]).any():
            out["failure"][i] = "some resamples have a threshold at or below 0: use a smaller k"
        else:
            record(i, pivots.from_draws(mixture, probabilities, gamma0))
    return out


def _fit_columns(tails: Tails, uniforms: Floats, fit: RgpdFit, rho: Floats) -> Columns:
    w2_gpd, w2_rgpd = tails.cramer_von_mises(uniforms), tails.cramer_von_mises(fit.cdf(tails))
    values = (w2_rgpd / (w2_gpd + w2_rgpd), fit.gamma, fit.delta, fit.tau, rho, w2_gpd, w2_rgpd)
    return dict(zip(FIT_COLUMNS, values, strict=True))


@dataclass(frozen=True, slots=True)
class Simulation:
    """Monte Carlo draws of γ for one case. The noise depends on the seed and k alone."""

    case: Case
    options: Options
    uniforms: Floats
    hill: float
    weight: float
    rgpd_gamma: float
    delta: float
    tau: float

    def _bits(self, stream: int) -> np.random.SFC64:
        return np.random.SFC64([self.case.seed, self.case.k, stream])

    def _noise(self, stream: int, strength: int = 1) -> tuple[Floats, float, int, np.random.SFC64]:
        rate = monte_carlo.noise_rate(self.case.k, strength * self.options.c1)
        return self.uniforms, rate, self.options.enough_draws, self._bits(stream)

    def gpd(self) -> Floats:
        return self.hill / monte_carlo.gpd_ratios(*self._noise(0))

    def rgpd(self) -> Floats:
        fit = self.rgpd_gamma, self.delta, self.tau
        return self.hill / monte_carlo.rgpd_ratios(*self._noise(1, strength=2), *fit)

    def refit(self) -> tuple[Floats, Floats]:
        """Joint draws of γ and of the mean log-excess, which together fix δ."""
        fit = self.hill, self.case.rho, self.options.fit
        refitted, hills = monte_carlo.refitted_ratios(*self._noise(2), *fit)
        return self.rgpd_gamma / refitted, self.hill / hills

    def para(self) -> Floats:
        """Hill's estimate of k Pareto exceedances is γ·Gamma(k)/k, so draw that directly."""
        k, rng = self.case.k, np.random.Generator(self._bits(3))
        return self.hill * k / rng.standard_gamma(k, self.options.enough_draws)

    def boot(self) -> Floats:
        """Hill's estimate of full resamples, drawing only the k + 1 largest of each."""
        sample, k, draws = self.case.sample, self.case.k, self.options.enough_draws
        rng = np.random.Generator(self._bits(4))
        top = sample.amounts[: depth(k)]
        logs = np.log(np.where(top > 0, top, np.nan))
        rows = max(1, monte_carlo.BLOCK // k)
        estimates = []
        for done in range(0, draws, rows):
            # The smallest of n uniforms are partial sums of n + 1 exponentials over their total.
            sums = rng.standard_exponential((min(rows, draws - done), k + 1)).cumsum(axis=1)
            total = sums[:, -1] + rng.standard_gamma(sample.n - k, len(sums))
            picked = logs.take((sums * (sample.n / total[:, None])).astype(np.intp), mode="clip")
            estimates.append((picked[:, :k] - picked[:, k:]).mean(axis=1))
        return np.concatenate(estimates)


_SIMULATORS: dict[str, Callable[[Simulation], Mixture]] = {
    "ptb": lambda draw: [(draw.gpd(), 1)],
    "rptb": lambda draw: [(draw.gpd(), draw.weight), (draw.rgpd(), 1 - draw.weight)],
    "rptb_sum": lambda draw: [(draw.weight * draw.gpd() + (1 - draw.weight) * draw.rgpd(), 1)],
    "refit": lambda draw: [(draw.refit()[0], 1)],
    "para": lambda draw: [(draw.para(), 1)],
    "boot": lambda draw: [(draw.boot(), 1)],
}
