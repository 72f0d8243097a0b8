"""What is asked for. Python and the config both check it here."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from numbers import Integral
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.inference.options import require_between
from evicore.tail.sample import Floats, require_same_labels

MeasureName = Literal[
    "quantile",
    "expected_shortfall",
    "return_level",
    "layer_per_claim",
    "layer_per_year",
    "annual_loss",
    "annual_loss_quantile",
]
PER_YEAR: tuple[MeasureName, ...] = (
    "return_level",
    "layer_per_year",
    "annual_loss",
    "annual_loss_quantile",
)
# In a programme: `(attachment, limit)`, or the arguments of `annual_loss` by name.
Layer = Sequence[Any] | Mapping[str, Any]

# A higher reinstatement rate was meant as a percentage.
_MOST_RATE = 10
_MOST_LEVEL = 0.9999


class Terms(NamedTuple):
    """A layer. A year's payouts first bear `deductible`, and are then limited to `cover`."""

    attachment: float
    width: float = math.inf
    deductible: float = 0.0
    cover: float = math.inf

    @property
    def aggregate(self) -> bool:
        return bool(self.deductible) or math.isfinite(self.cover)

    def paid(self, total: Floats | float) -> Floats:
        paid: Floats = np.clip(np.asarray(total) - self.deductible, 0, self.cover)
        return paid


class Reinstated(NamedTuple):
    """A year's recoveries from `low` to `high` are restored, at `rate` for the layer's width."""

    rate: float
    low: float
    high: float


class Request(NamedTuple):
    """A measure with its arguments, named as the columns of `risk_measures` are."""

    measure: MeasureName
    probability: float | None = None
    return_period: float | None = None
    attachment: float | None = None
    layer_limit: float | None = None
    reinstatements: int | None = None
    aggregate_deductible: float | None = None
    aggregate_limit: float | None = None
    # One for all the reinstatements, or one for each.
    reinstatement_rate: float | None = None
    reinstatement_rates: tuple[float, ...] | None = None

    @property
    @lru_cache(maxsize=256)  # noqa: B019
    def terms(self) -> Terms:
        width = self.layer_limit or math.inf
        cover = math.inf if self.reinstatements is None else (self.reinstatements + 1) * width
        cover = min(cover, self.aggregate_limit or math.inf)
        return Terms(self.attachment or 0.0, width, self.aggregate_deductible or 0.0, cover)

    @property
    def reinstated(self) -> list[Reinstated] | None:
        """None without a rate. The last of the cover is never restored."""
        _, width, _, cover = self.terms
        most = max(cover - width, 0)
        if self.reinstatement_rates is None:
            rate = self.reinstatement_rate
            return None if rate is None else [Reinstated(rate, 0, most)]
        rates = enumerate(self.reinstatement_rates)
        return [Reinstated(c, min(j * width, most), min((j + 1) * width, most)) for j, c in rates]

    def plain(self, measure: MeasureName) -> "Request":
        """Its layer without the aggregate terms."""
        return Request(measure, attachment=self.attachment, layer_limit=self.layer_limit)

    def at(self, probability: float) -> "Request":
        """A quantile of the year whose mean this asks for."""
        unpriced = self._replace(reinstatement_rate=None, reinstatement_rates=None)
        return unpriced._replace(measure="annual_loss_quantile", probability=probability)


def layer_request(
    attachment: float,
    limit: float | None = None,
    reinstatements: int | None = None,
    aggregate_deductible: float = 0,
    aggregate_limit: float | None = None,
    reinstatement_rate: float | Iterable[float] | None = None,
) -> Request:
    """For the mean year of a layer. Raises `AnalysisError` for terms that cannot be."""
    width = bound("limit", limit, "it is the layer's width, and may be left out")
    rates = None
    if isinstance(reinstatement_rate, Iterable) and not isinstance(reinstatement_rate, str):
        rates, reinstatement_rate = tuple(map(_rate, reinstatement_rate)), None
        reinstatements = len(rates) if reinstatements is None else reinstatements
    whole = isinstance(reinstatements, Integral) and not isinstance(reinstatements, bool)
    if reinstatements is not None and (not whole or reinstatements < 0):
        raise AnalysisError(
            f"reinstatements must be a whole number from 0, not {reinstatements!r}: leave it out "
            "for any number of them"
        )
    if reinstatements is not None and width is None:
        raise AnalysisError(
            "an unlimited layer has nothing to reinstate: give a `limit`, or no `reinstatements`"
        )
    if (rates, reinstatement_rate) != (None, None) and not reinstatements:
        raise AnalysisError(
            "`reinstatement_rate` prices the reinstatements, and there are none: set "
            "`reinstatements` to 1 or more, or remove the rate"
        )
    if rates is not None and len(rates) != reinstatements:
        raise AnalysisError(
            f"`reinstatement_rate` lists {len(rates)} for {reinstatements} `reinstatements`: list "
            "a rate for each, or give one number for all"
        )
    return Request(
        "annual_loss",
        attachment=not_negative("attachment", attachment),
        layer_limit=width,
        reinstatements=reinstatements and int(reinstatements),
        aggregate_deductible=not_negative("aggregate_deductible", aggregate_deductible),
        aggregate_limit=bound("aggregate_limit", aggregate_limit, "it is the most paid in a year"),
        reinstatement_rate=None if reinstatement_rate is None else _rate(reinstatement_rate),
        reinstatement_rates=rates,
    )


def _rate(rate: float) -> float:
    if (rate := not_negative("reinstatement_rate", rate)) > _MOST_RATE:
        raise AnalysisError(f"`reinstatement_rate` is a fraction, not {rate:g}: write 100% as 1")
    return rate


# Each check returns a float: two of numpy's 32-bit amounts would wrap round when added.
def positive(name: str, value: float, hint: str) -> float:
    require_between(name, value, 0, math.inf, hint)
    return float(value)


def bound(name: str, value: float | None, hint: str) -> float | None:
    """None for no bound."""
    return None if value is None or value == math.inf else positive(name, value, hint)


def probability(name: str, value: float) -> float:
    hint = "0.999 is the 99.9% quantile"
    if positive(name, value, hint) >= 1:
        raise AnalysisError(f"{name} must be below 1, not {value}: {hint}")
    return float(value)


def not_negative(name: str, value: float) -> float:
    return 0.0 if value == 0 else positive(name, value, "0 is allowed too")


def limits_for(y: ArrayLike, policy_limits: ArrayLike) -> Floats:
    """A user's limits, with one for each amount."""
    demand = "policy_limits must be each claim's limit, or one for all, with inf for no limit"
    try:
        if np.asarray(policy_limits).dtype == np.bool_:
            raise TypeError
        limits = np.ma.filled(np.asanyarray(policy_limits, dtype=np.float64), np.nan)
    except (TypeError, ValueError):
        raise AnalysisError(demand) from None
    if limits.ndim and limits.shape != np.shape(y):
        raise AnalysisError(
            f"policy_limits has shape {limits.shape} but the amounts have {np.shape(y)}: {demand}"
        )
    require_same_labels(y, policy_limits, "policy_limits")
    if unusable := np.count_nonzero(~(limits > 0)):
        raise AnalysisError(f"{unusable:,} of the limits are missing or not positive: {demand}")
    return np.broadcast_to(limits, np.shape(y))


class Requested(NamedTuple):
    # From the lowest to the highest.
    layers: tuple[Request, ...]
    quantiles: tuple[float, ...]


def requested(layers: Iterable[Layer], quantiles: Iterable[float] = ()) -> Requested:
    ordered = sorted(map(_request, layers), key=lambda one: one.terms)
    for low, high in pairwise(one.terms for one in ordered):
        if (top := low.attachment + low.width) > high.attachment * (1 + 1e-12):
            raise AnalysisError(
                f"the layers of a programme may not overlap, but the one from "
                f"{low.attachment:,.15g} to {top:,.15g} passes the next attachment, "
                f"{high.attachment:,.15g}. `limit` is a layer's width and not its top: lower it, "
                "or raise that attachment"
            )
    levels = tuple(probability("quantiles", p) for p in quantiles)
    if max(levels, default=0) > _MOST_LEVEL:
        raise AnalysisError(f"the simulated years reach no further than the quantile {_MOST_LEVEL}")
    return Requested(tuple(ordered), levels)


def _request(layer: Layer) -> Request:
    if isinstance(layer, Request):
        return layer
    if isinstance(layer, Mapping) and "attachment" in layer:
        return layer_request(**layer)
    if isinstance(layer, tuple | list) and len(layer) == 2:
        return layer_request(*layer)
    raise AnalysisError(
        "`layers` is a list, and each of them is (attachment, limit), or a dict such as "
        f"{{'attachment': 10, 'limit': 40, 'reinstatements': 2}}, not {layer!r}"
    )
