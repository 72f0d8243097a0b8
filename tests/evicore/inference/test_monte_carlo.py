import numpy as np
import pytest

from evicore.inference.engines import monte_carlo


@pytest.mark.parametrize("b", [1e-3, 0.34, 0.4, 0.41, 2.9, 3.1, 20, 140])
@pytest.mark.parametrize(("k", "draws"), [(5, 400), (400, 6)])
def test_the_scores_are_the_papers_steps_on_the_same_noise(b, k, draws):
    uniforms = np.linspace(0, 1, k)
    [found] = monte_carlo.scores(uniforms, b, draws, np.random.SFC64(1))

    raw = np.random.SFC64(1).random_raw(k * draws // 2).view(np.int32).astype(np.int64)
    raw = raw.reshape((k, draws), order="C" if draws >= k else "F")
    noise = np.log(1 - (raw % 2**31 | 1) / 2**31) * np.where(raw < 0, -1, 1) / b
    x = uniforms[:, None] + noise
    inside, c = x.clip(0, 1), -np.expm1(-b) / (2 * b)
    r = inside + (np.exp(-b * inside) - np.exp(-b * (1 - inside))) / (2 * b)
    beyond = c * np.exp(-b * np.abs(x - inside))
    survival = np.where(x < 0, 1 - beyond, np.where(x > 1, beyond, 1 - r))
    np.testing.assert_allclose(found, -np.log(survival), atol=2e-4)
