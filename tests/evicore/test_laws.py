import numpy as np
import pytest
from scipy import stats

from evicore import AnalysisError
from evicore.laws import FAMILIES, law

SURVIVAL = {
    "pareto": stats.pareto(2).sf,
    "frechet": stats.invweibull(2).sf,
    "hall_welsh": lambda x: x**-2 * (1 + 1 / x) / 2,
    "student_t": stats.t(3).sf,
    "burr": stats.burr12(2, 1).sf,
    "spliced_lognormal": lambda x: np.where(
        x > 3.6022245, 0.1 * (x / 3.6022245) ** (-1 / 0.6), stats.lognorm(1).sf(x)
    ),
    "shifted_pareto": stats.pareto(2, loc=0.5).sf,
    "log_gamma": lambda x: stats.gamma(2, scale=0.5).sf(np.log(x)),
    "gpd": stats.genpareto(0.5).sf,
    "inverse_gamma": stats.invgamma(2).sf,
    "exponential": stats.expon.sf,
    "lognormal": stats.lognorm(1).sf,
    "uniform": stats.uniform.sf,
}


@pytest.mark.parametrize("name", FAMILIES)
def test_quantiles_and_samples_follow_the_law(name):
    tail = np.array([0.99, 0.5, 0.05, 1e-3, 1e-7])
    assert SURVIVAL[name](law(name).quantile(1 - tail)) == pytest.approx(tail, rel=1e-6)
    assert stats.kstest(SURVIVAL[name](law(name).sample(5000, 0)), "uniform").pvalue > 0.01


@pytest.mark.parametrize(
    ("name", "parameters", "cause"),
    [("paretto", {}, "unknown law"), ("burr", {"df": 3}, "takes"), ("burr", {"rho": 1}, "between")],
)
def test_a_wrong_law_is_refused(name, parameters, cause):
    with pytest.raises(AnalysisError, match=cause):
        law(name, **parameters)
