"""How the `private` calibration divides ε, and where it puts its histogram.

The plan depends on the claims only through their noisy number. Whatever that is, the parts add up
to ε, so the adaptive choice costs nothing more.
"""

import math
from dataclasses import dataclass

from evicore.privacy.noise import noise_scale

# Parts are whole hundredths of ε, which lets OpenDP's measurements be built once and reused.
_WHOLE = 100
_FOR_N = 10
_FOR_SAMPLE = 2
# Log-odds against a cell of the ladder with no claim beyond it, and the most that is paid for them.
# At the first, one histogram in 1,000 misses the claims; at the second, next to none does.
_LOCATION_ODDS = ((12, 40), (20, 15))

# Under this many claims (times 1/ε) even their median is often lost in the noise.
_LEAST_N = 45
_LEAST_N_AT_ANY_EPSILON = 20
# δ adds up as ε does, so draws that cost ε = 100 in all, the most that one may, stay within 1e-6.
DELTA_PER_EPSILON = 1e-8


@dataclass(frozen=True, slots=True)
class Budget:
    """The ε of a release, which must cover `unit_cap` claims removed and as many added."""

    epsilon: float
    unit_cap: int = 1

    def per_claim(self, part: float) -> float:
        """What one claim added or removed may cost in a step that has `part` of ε."""
        return part / (2 * self.unit_cap)

    @property
    def for_n(self) -> float:
        return self._part(_FOR_N)

    @property
    def for_sample(self) -> float:
        return self._part(_FOR_SAMPLE)

    @property
    def least_n(self) -> int:
        """The noisy number of positive claims under which a release is refused."""
        return max(_LEAST_N_AT_ANY_EPSILON, math.ceil(_LEAST_N * self.unit_cap / self.epsilon))

    @property
    def delta(self) -> float:
        return DELTA_PER_EPSILON * self.epsilon

    @property
    def least_to_name(self) -> int:
        """The noisy count that a series needs if only its claims say that it exists.

        One unit can create `unit_cap` series, of at most `unit_cap` claims. The noise reaches t
        with a chance of r^t / (1 + r), where r = e^(−1/scale), so δ bounds the chance of any.
        """
        scale, cap = noise_scale(1, self.per_claim(self.for_n)), self.unit_cap
        return cap + math.ceil(scale * math.log(cap / self.delta / (1 + math.exp(-1 / scale))))

    def split(self, noisy_n: int) -> dict[str, float]:
        """Give the location what it needs to be found reliably, and the histogram the rest."""
        odds_at_whole = self.per_claim(self.epsilon) * noisy_n / located_one_in(noisy_n)
        location = max(
            min(math.ceil(_WHOLE * odds / odds_at_whole), most) for odds, most in _LOCATION_ODDS
        )
        parts = {
            "n": _FOR_N,
            "location": location,
            "histogram": _WHOLE - _FOR_N - location - _FOR_SAMPLE,
            "sample": _FOR_SAMPLE,
        }
        return {step: self._part(hundredths) for step, hundredths in parts.items()}

    def _part(self, hundredths: int) -> float:
        return self.epsilon * hundredths / _WHOLE


def located_one_in(n: int) -> int:
    """The narrow cells start where 1 in this many claims lie above: about 12√n, at most half."""
    return max(2, round(math.sqrt(n) / 12))
