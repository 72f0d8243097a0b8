"""The analytic engine: which cases it takes, and whether by saddlepoint or by convolution.

The limits keep endpoints within 0.5% of exact: benchmarks/engine_accuracy.py measures that.
"""

from collections.abc import Iterator

import numpy as np

from evicore.inference.engines import convolution, pivots, saddlepoint
from evicore.inference.engines.monte_carlo import noise_rate
from evicore.inference.options import Options
from evicore.tail.excesses import Tails
from evicore.tail.rgpd import RgpdFit
from evicore.tail.sample import Bools, Floats

# Below this every case would need the convolution, which is slower than Monte Carlo.
MIN_K = 7
_HIGHEST_RATE = 4.0


def answers(
    tails: Tails,
    fit: RgpdFit | None,
    weight: Floats,
    wanted: Bools,
    options: Options,
    probabilities: Floats,
) -> Iterator[tuple[Bools | int, pivots.Answer]]:
    """Answers for `ptb` (no `fit`) or `rptb`, with their rows. Other rows need Monte Carlo."""
    smooth, short = _suits_saddlepoint(tails, fit, options), tails.k <= convolution.MAX_K
    if options.engine == "analytic":
        smooth |= ~short
    else:
        wanted = wanted & (tails.k >= MIN_K)
    c1, gamma0 = options.c1, options.gamma0

    if (rows := wanted & smooth).any():
        part = tails.select(rows)
        share = np.ones_like(part.hill) if fit is None else weight[rows]
        curves = [(saddlepoint.score_curve(part, c1), share)]
        if fit is not None:
            curves.append((saddlepoint.score_curve(part, 2 * c1, fit.select(rows)), 1 - share))
        yield rows, pivots.from_curves(part.hill, curves, probabilities, gamma0)

    for i in np.flatnonzero(wanted & short & ~smooth).tolist():
        uniforms, rate = tails.uniforms[tails.row(i)], noise_rate(tails.k[i], c1)
        tables = [(convolution.ratio_law(uniforms, rate), 1 if fit is None else weight[i])]
        if fit is not None:
            bent = convolution.ratio_law(uniforms, 2 * rate, fit.gamma[i], fit.delta[i], fit.tau[i])
            tables.append((bent, 1 - weight[i]))
        yield i, pivots.from_tables(tails.hill[i], tables, probabilities, gamma0)


def _suits_saddlepoint(tails: Tails, fit: RgpdFit | None, options: Options) -> Bools:
    """Whether k is large enough for the skew of one term, for the noise and for the level."""
    # 1 − δτ is the RGPD's density at the threshold over that of a Pareto law with its γ.
    skew = 1 if fit is None else np.maximum(1 - fit.delta * fit.tau, 1)
    least_k = np.maximum(skew / 0.3, MIN_K) * (2 if max(options.levels) > 0.99 else 1)
    rate = 2 * options.c1 * tails.k**-0.51
    suits: Bools = (tails.k >= least_k) & (rate <= _HIGHEST_RATE)
    return suits
