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
    # A knot beyond each end of a row keeps its end value, and keeps its neighbours out of reach.
    knots, values = np.empty((2, len(xp), xp.shape[1] + 2))
    knots[:, 0], knots[:, -1] = -REACH - 0.5, REACH + 0.5
    values[:, 0], values[:, 1:-1], values[:, -1] = fp[:, 0], fp, fp[:, -1]
    xp.clip(-REACH, REACH, out=knots[:, 1:-1])
    points = x.clip(-REACH, REACH)
    knots += _END
    knots += shift
    points += _END
    found: Floats = np.interp(points + shift, knots.ravel(), values.ravel())
    return found
