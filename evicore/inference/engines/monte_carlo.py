"""The Monte Carlo engine: perturbed samples, drawn in blocks that fit the cache.

A perturbed exceedance is described by its score E = −log(1 − R(U + e)), where U is the fitted GPD's
distribution function at the exceedance, e is Laplace noise of rate b, and R is the distribution
function of a uniform plus that noise. Under the GPD its log-excess is Hill × E.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from evicore.tail import rgpd
from evicore.tail.excesses import Excesses
from evicore.tail.rgpd import Fit
from evicore.tail.sample import Floats

Singles = NDArray[np.float32]

BLOCK = 34_000
_TABLE_STEPS = 512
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
    """Likewise of 1 − R(U + e)."""
    k, half = len(uniforms), rate / 2
    centres = (rate * (uniforms - 0.5)).astype(np.float32)[:, None]
    width = max(1, min(draws, BLOCK // k))
    buffers = np.empty((5, k * width), dtype=np.float32)
    # numpy's minimum with a scalar and its copysign are several times slower than these forms.
    buffers[3] = half
    for done in range(0, draws, width):
        columns = min(width, draws - done)
        size = k * columns
        x, distance, inner, edge, square = buffers[:, :size]
        random = bits.random_raw((size + 1) // 2).view(np.int32)[:size]
        tail = random.view(np.float32)

        # Laplace noise: the log of a uniform from the low bits, and a sign from the top one.
        x[:] = np.bitwise_or(random, _SIGN | 1, out=inner.view(np.int32))
        x *= -(2.0**-31)
        np.log(x, out=x)
        random &= _SIGN
        np.bitwise_xor(x.view(np.int32), random, out=x.view(np.int32))
        # numpy is quick along the contiguous axis, so make that the longer one.
        grid = x.reshape((k, columns), order="C" if columns >= k else "F")
        grid += centres

        # x is now b(U + e − ½). R is symmetric about x = 0 and exponential beyond |x| = b/2.
        np.minimum(np.abs(x, out=distance), edge, out=inner)
        np.exp(np.subtract(inner, distance, out=distance), out=distance)
        _beyond(inner, half, square, out=tail)
        tail *= distance
        # `tail` is 1 − R at |x|. Where x is negative, 1 − R is 1 less that.
        negative = np.right_shift(x.view(np.int32), 31, out=x.view(np.int32))
        negative &= _ONE
        x -= tail
        np.abs(x, out=x)
        yield grid


def _beyond(x: Singles, half: float, square: Singles, out: Singles) -> None:
    """1 − R for x up to `half`, which is ½ + (exp(−half)·sinh(x) − x)/b.

    Without AVX-512 numpy's sinh is very slow, so its series stands in where that is short.
    """
    factor = math.exp(-half) / (2 * half)
    needed = _sinh_terms(half)
    if needed is None:
        np.multiply(np.sinh(x, out=out), factor, out=out)
        out -= np.divide(x, 2 * half, out=square)
    else:
        np.multiply(np.square(x, out=square), needed[-1] * factor, out=out)
        for term in needed[-2::-1]:
            out += term * factor
            out *= square
        out += math.expm1(-half) / (2 * half)
        out *= x
    out += 0.5


@lru_cache(maxsize=1024)
def _sinh_terms(half: float) -> list[float] | None:
    """Those after x that single precision can see up to `half`. None if they are too many."""
    terms = [1 / math.factorial(n) for n in (3, 5, 7, 9, 11, 13)]
    needed = [term for i, term in enumerate(terms) if i == 0 or term * half ** (2 * i + 2) > 3e-8]
    return needed if len(needed) < len(terms) else None


def _column_means(block: Singles) -> Floats:
    means: Floats = np.divide(block.sum(axis=0), len(block), dtype=np.float64)
    return means


def gpd_ratios(uniforms: Floats, rate: float, draws: int, bits: np.random.SFC64) -> Floats:
    """γ*/γ̂: Hill's estimate of each perturbed GPD sample over the γ that generated it."""
    sums = []
    for block in _survivals(uniforms, rate, draws, bits):
        # The logarithm is the dearest step, and that of a product serves four exceedances.
        for _ in range(2):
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
