"""The Monte Carlo engine: perturbed samples, drawn in blocks that fit the cache.

A perturbed exceedance is described by its score E = −log(1 − R(U + e)), where U is the fitted GPD's
distribution function at the exceedance, e is Laplace noise of rate b, and R is the distribution
function of a uniform plus that noise. Under the GPD its log-excess is Hill × E.
"""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from evicore.tail import rgpd
from evicore.tail.excesses import Excesses
from evicore.tail.rgpd import Fit
from evicore.tail.sample import Floats

Singles = NDArray[np.float32]

BLOCK = 34_000
_TABLE_STEPS = 512
# Up to this rate, single precision is enough for all the steps.
_SINGLE_RATE = 3.0
# Up to this one, a short series is within 4e-6 of the logarithm, and quicker.
_SERIES_RATE = 0.4
_SIGN, _ONE = np.int32(-(2**31)), np.float32(1).view(np.int32)


def noise_rate(k: int, c1: float) -> float:
    """The paper's b. It is a rate: the noise has density (b/2)·exp(−b|x|)."""
    return float(c1 * float(k) ** -0.51)


def scores(uniforms: Floats, rate: float, draws: int, bits: np.random.SFC64) -> Iterator[Singles]:
    """Blocks of scores, one column a perturbed sample. Each block is overwritten by the next."""
    for block in _survivals(uniforms, rate, draws, bits):
        yield np.negative(np.log(block, out=block), out=block)


def _survivals(
    uniforms: Floats, rate: float, draws: int, bits: np.random.SFC64
) -> Iterator[Singles]:
    """Likewise of 1 − R(U + e).

    The noise is ±log(V)/b for a uniform V. R is symmetric, and the chance beyond U + e, in the
    noise's direction, is a function of u alone: V·exp(b·U) downwards, or V·exp(b − b·U) upwards.
    """
    # At a high rate, u is kept in a larger unit so that it cannot overflow.
    k, unit = len(uniforms), 1.0 if rate <= _SINGLE_RATE else math.exp(rate / 2 - 10)
    factors = np.exp(rate * np.array([uniforms, 1 - uniforms])) * (-(2.0**-31) / unit)
    down, up = factors.astype(np.float32).view(np.int32)[:, :, None]
    width = max(1, min(draws, BLOCK // k))
    buffers = np.empty((4, k * width), dtype=np.float32)
    # numpy's maximum with a scalar and its `where` are several times slower than these forms.
    buffers[3] = 1
    for done in range(0, draws, width):
        columns = min(width, draws - done)
        size = k * columns
        u, work, other, ones = buffers[:, :size]
        random = bits.random_raw((size + 1) // 2).view(np.int32)[:size]
        # numpy is quick along the contiguous axis, so make that the longer one.
        order: Literal["C", "F"] = "C" if columns >= k else "F"

        # V comes from the low bits, and the direction from the top one.
        u[:] = np.bitwise_or(random, _SIGN | 1, out=work.view(np.int32))
        downwards = np.right_shift(np.invert(random, out=random), 31, out=random)
        factor = work.view(np.int32).reshape((k, columns), order=order)
        np.bitwise_and(downwards.reshape((k, columns), order=order), up ^ down, out=factor)
        factor ^= up
        u *= work

        if rate <= _SINGLE_RATE:
            _beyond(u, rate, ones, work, other)
        else:
            u[:] = _beyond_in_doubles(u.astype(np.float64) * unit, rate)
        downwards &= _ONE
        u -= downwards.view(np.float32)
        yield np.abs(u, out=u).reshape((k, columns), order=order)


def _beyond(u: Singles, rate: float, ones: Singles, w: Singles, work: Singles) -> None:
    """In place: c·u + (log w − (w − 1/w)/2)/b, where w = max(u, 1) and c = (1 − exp(−b))/2b."""
    np.maximum(u, ones, out=w)
    (_by_series if rate <= _SERIES_RATE else _by_logarithm)(w, rate, ones, work)
    u *= -math.expm1(-rate) / (2 * rate)
    u += work


def _by_logarithm(w: Singles, rate: float, ones: Singles, out: Singles) -> None:
    np.divide(ones, w, out=out)
    out -= w
    out *= 0.5
    out += np.log(w, out=w)
    out *= 1 / rate


def _by_series(w: Singles, rate: float, ones: Singles, out: Singles) -> None:
    """log w − (w − 1/w)/2 is −(4/3)z³ − (8/5)z⁵ − (12/7)z⁷ − …, with z = (w − 1)/(w + 1)."""
    z = np.add(w, ones, out=out)
    np.divide(np.subtract(w, ones, out=w), z, out=z)
    square = np.square(z, out=w)
    out *= square
    # The first two terms are adjusted to stand for the third, over the range of z².
    most = math.tanh(rate / 2) ** 2
    square *= -(8 / 5 + 12 / 7 * 1.45 * most) / rate
    square -= (4 / 3 - 12 / 7 * 0.47 * most**2) / rate
    out *= square


def _beyond_in_doubles(u: Floats, rate: float) -> Floats:
    """The same with no large terms that cancel."""
    w = np.maximum(u, 1)
    doubled: Floats = 2 * np.log(w) + (1 / w - 1) + np.minimum(u, 1) - u * math.exp(-rate)
    return doubled / (2 * rate)


def _column_means(block: Singles) -> Floats:
    means: Floats = np.divide(block.sum(axis=0), len(block), dtype=np.float64)
    return means


def gpd_ratios(uniforms: Floats, rate: float, draws: int, bits: np.random.SFC64) -> Floats:
    """γ*/γ̂: Hill's estimate of each perturbed GPD sample over the γ that generated it."""
    sums = []
    for block in _survivals(uniforms, rate, draws, bits):
        # The logarithm is the dearest step, and that of a product serves eight exceedances.
        for _ in range(3):
            pairs = len(block) // 2
            block[:pairs] *= block[len(block) - pairs :]
            block = block[: len(block) - pairs]
        sums.append(np.log(block, out=block).sum(axis=0))
    ratios: Floats = np.divide(np.concatenate(sums), -len(uniforms), dtype=np.float64)
    return ratios


def rgpd_ratios(
    uniforms: Floats,
    rate: float,
    draws: int,
    bits: np.random.SFC64,
    gamma: float,
    delta: float,
    tau: float,
) -> Floats:
    """γ*/γ̂_d for perturbed RGPD samples. The inverse is tabulated in √E, where it is smooth."""
    step = math.sqrt(25 + math.log1p(rate)) / _TABLE_STEPS
    knots = (np.arange(_TABLE_STEPS + 2) * step) ** 2
    table = rgpd.unbend(gamma * knots, delta, tau) / gamma
    slopes = np.diff(table) / np.diff(knots)
    intercepts = (table[:-1] - slopes * knots[:-1]).astype(np.float32)
    gradients = slopes.astype(np.float32)
    means = []
    for block in scores(uniforms, rate, draws, bits):
        if not block.flags.c_contiguous:
            block = np.ascontiguousarray(block)
        cell = (np.sqrt(np.abs(block)) * (1 / step)).astype(np.intp)
        block *= gradients.take(cell, mode="clip")
        block += intercepts.take(cell, mode="clip")
        means.append(_column_means(block))
    return np.concatenate(means)


def refitted_ratios(
    uniforms: Floats,
    rate: float,
    draws: int,
    bits: np.random.SFC64,
    hill: float,
    rho: float,
    how: Fit,
) -> tuple[Floats, Floats]:
    """γ*_d/γ̂ and γ*/γ̂: the RGPD's γ refitted on each perturbed GPD sample, and its Hill."""
    hills, second = [], []
    for block in scores(uniforms, rate, draws, bits):
        means = _column_means(block)
        hills.append(means)
        if how == "linear":
            block *= (rho / means).astype(np.float32)
            second.append(_column_means(np.exp(block, out=block)))
        else:
            logs = hill * block.T.ravel().astype(np.float64)
            excesses = Excesses.from_logs(logs, np.full(len(means), len(uniforms)))
            second.append(rgpd.fit_rgpd(excesses, np.full(len(means), rho), how).gamma)
    ratios, refitted = np.concatenate(hills), np.concatenate(second)
    if how == "linear":
        refitted = rgpd.linear_fit(hill * ratios, refitted, rho).gamma
    # A likelihood that rises without end has its maximum at γ = ∞.
    return np.nan_to_num(refitted / hill, nan=np.inf, posinf=np.inf), ratios
