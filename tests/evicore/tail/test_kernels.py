"""The fast kernels, against the plain numpy that they stand for."""

import numpy as np
import pytest

from evicore.tail.gpd.excesses import LogSums
from evicore.tail.numerics import interp_rows


@pytest.mark.parametrize("knots", [2, 3, 37, 193, 700])
def test_each_row_is_interpolated_as_numpy_does_it(knots):
    rng = np.random.default_rng(knots)
    scales = np.geomspace(1e-12, 1e12, 300)[:, None]
    xp, fp = np.sort(rng.normal(size=(300, knots))) * scales, rng.normal(size=(300, knots))
    x = np.hstack([3 * rng.normal(size=(300, 150)) * scales, xp[:, [0, 1, -1]]])
    plain = [np.interp(*row) for row in zip(x, xp, fp, strict=True)]
    np.testing.assert_allclose(interp_rows(x, xp, fp), plain, atol=1e-9)
    assert (interp_rows(x[:2], xp[:2], fp[:2]) == interp_rows(x, xp, fp)[:2]).all()


def test_equal_knots_give_one_of_their_values():
    xp, fp = np.array([[0.0, 0, 1, 1, 2, 2]]), np.array([[5.0, 5, 7, 7, 9, 9]])
    assert interp_rows(np.array([-1, 0, 0.5, 1, 2, np.inf]), xp, fp).tolist() == [
        [5, 5, 6, 7, 9, 9]
    ]


@pytest.mark.parametrize("power", [1, 8, 60])
def test_log_sums_hold_where_a_product_of_their_factors_would_overflow(power):
    rng, sizes = np.random.default_rng(0), np.array([1, 3, 32, 33, 500])
    shares = [np.sort(np.minimum(1.2 * rng.random(size), 1) ** power)[::-1] for size in sizes]
    growth = np.exp(np.sinh(np.linspace(-5.8, 5.8, 41)))[:, None]
    plain = np.transpose([np.log(1 - s + s * growth).sum(axis=1) for s in shares])
    found = LogSums(np.concatenate(shares), sizes)(growth.repeat(len(sizes), axis=1))
    np.testing.assert_allclose(found, plain, rtol=1e-12, atol=1e-12)
