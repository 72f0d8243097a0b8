"""Against R's ReIns 1.0.16, on generated samples, so that it runs without any outside data."""

import csv
from itertools import accumulate
from pathlib import Path

import numpy as np
import pytest

import evicore

MODULUS = 2**31 - 1
UNIFORMS = np.array([*accumulate(range(1500), lambda x, _: 48271 * x % MODULUS, initial=1)])[1:]
UNIFORMS = UNIFORMS / MODULUS
SAMPLES = {
    "frechet": (-np.log(UNIFORMS)) ** -0.5,
    "burr": (UNIFORMS**-0.5 - 1) ** 1.4,
    "lomax": UNIFORMS**-0.25 - 1,
}
FIGURES = Path(__file__).with_name("reins_figures.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "row", list(csv.DictReader(FIGURES.splitlines())), ids=lambda row: row["sample"] + row["k"]
)
def test_the_fits_agree_with_reins(row):
    y, k = SAMPLES[row["sample"]], int(row["k"])
    far, free = evicore.quantile(y, 0.999, k, method="rptb"), evicore.interval(y, k, method="gpd")
    exact = {
        "threshold": far.threshold,
        "hill_gamma": far.tail.hill,
        "weissman_q_0.001": far.estimate,
        "epd_tau": far.tail.rgpd_tau,
        "epd_linear_gamma": far.tail.rgpd_gamma,
        "epd_linear_kappa": far.tail.rgpd_delta,
    }
    assert exact == pytest.approx({name: float(row[name]) for name in exact}, rel=1e-9)
    # ReIns' optimiser stops at about this accuracy.
    assert free.gpd_gamma == pytest.approx(float(row["gpd_gamma"]), abs=1e-3)
    assert free.gpd_scale == pytest.approx(float(row["gpd_scale"]), rel=1e-3)
