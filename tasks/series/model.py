"""One series as the workers see it: plain arrays, with no file or database behind them."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from evicore.development.developed import Developed
from evicore.development.plans import Plan
from evicore.risk.limits import Limits
from evicore.risk.years.history import History
from evicore.tail.prior import Prior
from tasks.config.risk import OwnRisk


@dataclass(frozen=True, slots=True)
class Group:
    name: str
    # The prior that the config states. Without one it comes from the group's other series.
    stated: Prior | None = None
    # Of all that the members bring to the prior, whatever their order.
    digest: str = ""
    # Whether its amounts are all in one currency, so that its series can be balanced back.
    one_money: bool = True


@dataclass(frozen=True, slots=True)
class Series:
    """Every accepted amount of one series, largest first; among equals, censored ones first.

    The arrays stay out of `repr` so that no log line or Prefect parameter can show a claim.
    """

    dataset: str
    name: str
    amounts: NDArray[np.float64] = field(repr=False)
    # None when the data set declares no limit or censored column.
    censored: NDArray[np.bool_] | None = field(default=None, repr=False)
    # True for the claims that calibrate a `holdout` release; None under other calibrations.
    held_out: NDArray[np.bool_] | None = field(default=None, repr=False)
    # Thresholds stay at or above this, in the units of `amounts`.
    floor: float | None = None
    # Years of exposure, stated or spanned by the dates; None when neither is known.
    years: float | None = None
    # Of its claims, whatever their order.
    digest: str = ""
    # Doubts that come from the input, and so hold for every result of the series.
    flags: tuple[str, ...] = ()
    # When its claims happened and the exposure in each year; None without usable dates.
    history: History | None = None
    # The largest possible claim, in the units of `amounts`.
    max_loss: float | None = None
    # The keys of `risk` that it or its data set states; the rest come from the top level.
    risk: OwnRisk | None = None
    # A code for each claim's claimant or event, under `release.unit`. Shared within a data set.
    units: NDArray[np.int64] | None = field(default=None, repr=False)
    # Under `credibility`: whom it learns from, and its prior once that is known.
    group: Group | None = None
    prior: Prior | None = field(default=None, repr=False)
    # Where dates give `years`: from what to what they run, in words.
    years_source: str | None = None
    # The end of its last claim's date, if its years go on from there to the data set's last.
    last_claim: float | None = None
    # The mix of its claims' policy limits; None when the data set has no `limit`.
    limits: Limits | None = field(default=None, repr=False)
    # Under `development`: how its claims will be developed, and all beside them that this rests on.
    development: Plan | None = field(default=None, repr=False)
    developed_by: str = ""
    # Set once they have been. `amounts` and `history` are then those of the middle completion.
    developed: Developed | None = field(default=None, repr=False)
