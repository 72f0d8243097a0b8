"""A perturbation pivot, which each engine inverts in its own way."""

from dataclasses import dataclass

from evicore.tail.rgpd import RgpdFit
from evicore.tail.sample import Floats


@dataclass(frozen=True, slots=True)
class Pivot:
    """Noise of rate c1·k^−0.51, mapped back to the RGPD, or without one to the GPD."""

    c1: float
    rgpd: RgpdFit | None
    # One per case; NaN where a fit failed.
    weight: Floats

    def shape(self, i: int) -> tuple[float, ...]:
        """Case i's γ, δ and τ under the RGPD. The GPD's pivot depends on no parameter."""
        fit = self.rgpd
        return () if fit is None else (fit.gamma.item(i), fit.delta.item(i), fit.tau.item(i))
