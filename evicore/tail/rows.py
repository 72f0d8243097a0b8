"""Linear interpolation in many tables at once."""

import numpy as np

from evicore.tail.sample import Floats

# Each row gets a stretch of one long axis. Adding `_END` rounds a value to a multiple of 2^-30, and
# moving that to any stretch is exact, so a row's result does not depend on its place.
_STRETCH, _END = 2.0**12, 1.5 * 2.0**22
_ROWS, REACH = 1024, 2.0**11 - 1


def interp_rows(x: Floats, xp: Floats, fp: Floats) -> Floats:
    """`np.interp` for each row of `xp` and `fp`. `xp` counts to 9 decimals, up to `REACH`."""
    if len(xp) > _ROWS:
        blocks = [slice(start, start + _ROWS) for start in range(0, len(xp), _ROWS)]
        rows = np.broadcast_to(x, (len(xp), x.shape[-1]))
        return np.concatenate([interp_rows(rows[at], xp[at], fp[at]) for at in blocks])
    shift = (_STRETCH * np.arange(len(xp)) - _END)[:, None]
    knots = np.minimum(np.maximum(xp, -REACH), REACH) + _END
    points = np.minimum(np.maximum(x + _END, knots[:, :1]), knots[:, -1:])
    points += shift
    knots += shift
    return np.interp(points, knots.ravel(), fp.ravel())
