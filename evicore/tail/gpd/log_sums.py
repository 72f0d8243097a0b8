"""Each series' Σ log(1 − s + s·g) over its shares s of the largest excess, at any g.

This is the GPD's likelihood, and its logarithms would take most of a fit's time. So four factors
are multiplied out once into a quartic in g, whose coefficients are positive, and one logarithm
serves a block of quartics.
"""

import numpy as np

from evicore.tail.sample import Floats, Ints

_QUARTICS_A_BLOCK = 8
_CACHE_ELEMENTS = 32_768
_LARGEST_LOG = 700.0


class LogSums:
    def __init__(self, shares: Floats, sizes: Ints) -> None:
        width = 4 * _QUARTICS_A_BLOCK
        self._blocks = (sizes + width - 1) // width
        ends = self._blocks.cumsum()
        self._starts = ends - self._blocks
        # A share of 0 gives a factor of 1.
        padded = np.zeros(width * ends.item(-1))
        stretches = np.array([sizes, width * self._blocks - sizes]).T.ravel()
        padded[(np.arange(len(stretches)) % 2 == 0).repeat(stretches)] = shares
        share = padded.reshape(-1, width).T.copy().reshape(4, _QUARTICS_A_BLOCK, -1)
        rest = 1 - share
        # Two quadratics, a + bg + cg², and then their product.
        a, c = rest[:2] * rest[2:], share[:2] * share[2:]
        b = rest[:2] * share[2:] + share[:2] * rest[2:]
        self._coefficients = (
            a[0] * a[1],
            a[0] * b[1] + b[0] * a[1],
            a[0] * c[1] + b[0] * b[1] + c[0] * a[1],
            b[0] * c[1] + c[0] * b[1],
            c[0] * c[1],
        )

    def __call__(self, growth: Floats) -> Floats:
        """`growth` has a row for each g and a column for each series."""
        by_block = growth.repeat(self._blocks, axis=1)
        step = max(_CACHE_ELEMENTS // self._coefficients[0].size, 1)
        for start in range(0, len(growth), step):
            rows = by_block[start : start + step]
            rows[:] = self._of_blocks(rows[:, None])
        return np.add.reduceat(by_block, self._starts, axis=1)

    @np.errstate(over="ignore", divide="ignore")
    def _of_blocks(self, g: Floats) -> Floats:
        quartics = self._coefficients[4] * g
        for coefficient in self._coefficients[3:0:-1]:
            quartics += coefficient
            quartics *= g
        quartics += self._coefficients[0]
        logs: Floats = np.log(quartics.prod(axis=1))
        # All the factors lie on one side of 1, so a product that leaves the range stays out.
        if (too_far := np.abs(logs) > _LARGEST_LOG).any():
            logs[too_far] = np.log(quartics.transpose(0, 2, 1)[too_far]).sum(axis=1)
        return logs
