"""Which claims calibrate a `holdout` release."""

import hashlib

import numpy as np
import polars as pl
from numpy.typing import NDArray


def held_out(ids: pl.Series, share: float) -> NDArray[np.bool_]:
    """True for about `share` of the ids. A claim without an id stays on the protected side.

    The side depends on the id's text alone. Never change this rule: a claim that crossed the split
    would lose the protection that earlier releases promised it.
    """
    cut = int(share * 2**64).to_bytes(8, "big")
    sides = (
        bool(text) and hashlib.sha256(text.encode()).digest()[:8] < cut
        for text in ids.cast(pl.String)
    )
    return np.fromiter(sides, dtype=np.bool_, count=len(ids))
