"""What a release consists of. Every field here may be published."""

from dataclasses import dataclass, field
from typing import Literal

from evicore.errors import AnalysisError
from evicore.privacy.histogram import Histogram
from evicore.privacy.measures import BookDraws, ReleasedMeasure
from evicore.tail.sample import Floats

Calibration = Literal["private", "public", "holdout"]
Model = Literal["gpd", "rgpd"]


def protects(calibration: Calibration, *, by_unit: bool) -> str:
    """Whom a release protects, in words."""
    if calibration == "holdout":
        return f"only the {'units wholly' if by_unit else 'claims'} outside the holdout part"
    return "every unit, with all its claims" if by_unit else "every claim"


@dataclass(frozen=True, kw_only=True)
class FittedTail:
    """The law that synthetic values follow, and what is known of it. `Release` has the fields."""

    threshold: float
    size: int
    gamma: float
    lower: float | None = None
    upper: float | None = None
    level: float | None = None
    rgpd_delta: float | None = None
    rgpd_tau: float | None = None
    noisy_n: int | None = None
    histogram: Histogram | None = field(default=None, repr=False)
    epsilon_split: dict[str, float]


@dataclass(frozen=True, kw_only=True, eq=False)
class Release(FittedTail):
    """A differentially private tail, from `evicore.release`. All of it may be published.

    Price it with `quantile` and `layer_loss`. The synthetic values show the tail just above the
    threshold, with none of its uncertainty and none of the smaller claims.

    Attributes:
        threshold: The amount above which the tail starts: never a claim.
        size: The number of synthetic values: an estimate of the claims above the threshold.
            Under `holdout` it counts only those outside the holdout part.
        exceedances: The synthetic amounts less the threshold, ascending.
        amounts: The synthetic amounts.
        gamma: The extreme value index that the synthetic values follow.
        lower, upper, level: An interval for the claims' index, which allows for a tail that bends
            above the threshold. `lower` may be negative. None under `public`.
        rgpd_delta, rgpd_tau: The RGPD's other parameters; None for the GPD.
        noisy_n: The noisy number of positive claims; only under `private`.
        histogram: The noisy counts of claims by amount. Under `holdout` they are of the holdout
            part. None under `public`.
        epsilon: The whole cost.
        epsilon_split: The ε of each step.
        calibration: `private`, `public` or `holdout`: where threshold, γ and size came from.
        model: The law of the synthetic values, `gpd` or `rgpd`.
        protects: Whom the guarantee covers, in words.
        unit_cap: The most claims kept of one unit; None if the release protects single claims.
        may_be_named: False if a run did not list the series, and its noisy count is so low that
            its name could tell of one claim. `evi export` then leaves it out.

    Example:
        >>> import numpy as np, evicore
        >>> claims = ((np.arange(20_000) + 0.5) / 20_000) ** -0.5
        >>> shared = evicore.release(claims, epsilon=2.0)
        >>> shared.lower < 0.5 < shared.upper, len(shared.amounts) == shared.size
        (True, True)
    """

    exceedances: Floats = field(repr=False)
    epsilon: float
    calibration: Calibration
    model: Model
    protects: str
    unit_cap: int | None = None
    may_be_named: bool = True

    @property
    def amounts(self) -> Floats:
        """The synthetic claims."""
        return self.threshold + self.exceedances

    def quantile(self, p: float, *, level: float | None = None) -> ReleasedMeasure:
        """The amount that a claim stays below with probability `p`, from the noisy histogram.

        As in `evicore.quantile`, every claim counts; here one below zero counts as zero. Under
        `holdout` the result rests on the holdout part alone. With a unit, it is of the claims kept.

        Args:
            p: The probability: 0.999 for the 99.9% quantile.
            level: The interval's level. By default the release's.

        Returns:
            `estimate`, `lower` and `upper`, with `level` and `basis`.

        Raises:
            AnalysisError: The calibration is `public`, which measures nothing; under `holdout` the
                noise hides the tail; or `p` is wrong.

        Example:
            >>> import numpy as np, evicore
            >>> claims = ((np.arange(20_000) + 0.5) / 20_000) ** -0.5
            >>> q = evicore.release(claims, epsilon=2.0).quantile(0.99)
            >>> q.lower < 10 < q.upper, round(q.estimate, -1)
            (True, 10.0)
        """
        return self._draws(level).quantile(p)

    def layer_loss(
        self,
        attachment: float,
        limit: float | None = None,
        *,
        years: float | None = None,
        level: float | None = None,
    ) -> ReleasedMeasure:
        """The expected loss to `limit` in excess of `attachment`, from the noisy histogram.

        Under `holdout` it rests on the holdout part, scaled up to the whole book. With a unit, it
        is of the claims kept. With censored claims, it is of the losses before any policy limit.

        Args:
            attachment: The amount at which the layer starts.
            limit: The layer's width. None is unlimited, and infinite where γ may be 1 or more.
            years: The exposure that the claims cover, for a loss per year. By default the loss is
                per claim, zeros and negatives included.
            level: The interval's level. By default the release's.

        Returns:
            `estimate`, `lower` and `upper`, with `level` and `basis`.

        Raises:
            AnalysisError: As for `quantile`, or an argument is wrong.

        Example:
            >>> import numpy as np, evicore
            >>> claims = ((np.arange(20_000) + 0.5) / 20_000) ** -0.5
            >>> loss = evicore.release(claims, epsilon=2.0).layer_loss(10, 10)
            >>> loss.lower < 1 / 10 - 1 / 20 < loss.upper
            True
        """
        return self._draws(level).layer_loss(attachment, limit, years)

    def _draws(self, level: float | None) -> BookDraws:
        if self.histogram is None or self.level is None:
            raise AnalysisError(
                "a `public` release cannot be priced: its threshold, gamma and size were stated, "
                "not measured. Release with the `private` calibration",
                "not_measured",
            )
        return BookDraws(self.histogram, self.level if level is None else level)


class Refusal(AnalysisError):
    """Nothing worth releasing was found. This is an outcome of the mechanism, and costs its ε.

    The message and attributes may be published.

    Attributes:
        status: `too_few` if the noisy number of claims is too small, `no_tail` if the noisy counts
            show no tail, or under `holdout` why the holdout part has none.
        epsilon_split: The ε of each step taken before the refusal.
        noisy_n: The noisy number of positive claims; only under `private`.

    Example:
        >>> import evicore
        >>> try:
        ...     evicore.release([120.0, 95.0, 4000.0], epsilon=50.0)
        ... except evicore.Refusal as refusal:
        ...     print(refusal.status, refusal.epsilon_split)
        too_few {'n': 5.0}
    """

    def __init__(
        self,
        message: str,
        status: str = "too_few",
        epsilon_split: dict[str, float] | None = None,
        noisy_n: int | None = None,
    ) -> None:
        super().__init__(message, status)
        self.epsilon_split = epsilon_split or {}
        self.noisy_n = noisy_n
