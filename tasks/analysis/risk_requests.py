"""What a series' `risk` asks for, and all that its prices rest on beside its claims."""

import math
from collections.abc import Iterator
from functools import lru_cache

from evicore.risk.request import Assumptions, Request
from evicore.risk.years.history import History, Span
from tasks.config.risk import OwnRisk, Risk
from tasks.errors import InputError
from tasks.series.model import Series


@lru_cache(maxsize=256)
def requests_of(risk: Risk, own: OwnRisk | None) -> tuple[Request, ...]:
    return tuple(dict.fromkeys(_asked(risk.overlaid(own))))


def assumptions_of(series: Series, risk: Risk) -> Assumptions:
    own = _overlaid(risk, series.risk)
    if own.policy_limits and series.limits is None and len(series.amounts):
        raise InputError(
            f"`risk.policy_limits` needs the limits, and no claim of '{series.dataset}' has one. "
            "Check the column that `limit` names, or set `risk.policy_limits: false`."
        )
    return Assumptions(own.counts, own.trend or None, series.limits if own.policy_limits else None)


def history_of(series: Series, risk: Risk) -> History | None:
    """Its years. Without figures per year, they pass its last claim by whole years only.

    The data set's last date moves every night, and would have every quiet series computed again.
    """
    history, last = series.history, series.last_claim
    if history is None or last is None or _overlaid(risk, series.risk).per_year:
        return history
    end = max(last, float(math.floor(history.span.end)))
    return History(Span(history.span.start, end), history.claim_years)


def pricing_marks(series: Series, risk: Risk) -> tuple[object, ...]:
    """For its fingerprint. A stated `exposure_years` may grow nightly, and counts where used."""
    history, per_year = history_of(series, risk), _overlaid(risk, series.risk).per_year
    limits = assumptions_of(series, risk).limits
    return (
        per_year and (series.years, series.years_source),
        history and history.span,
        limits and (limits.amounts, limits.claims, limits.unlimited, limits.exceeded),
    )


@lru_cache(maxsize=256)
def _overlaid(risk: Risk, own: OwnRisk | None) -> Risk:
    return risk.overlaid(own)


def _asked(risk: Risk) -> Iterator[Request]:
    yield from (Request("quantile", p) for p in risk.quantiles)
    yield from (Request("expected_shortfall", p) for p in risk.shortfalls)
    yield from (Request("return_level", return_period=period) for period in risk.return_periods)
    for layer in risk.layers:
        plain = Request("layer_per_claim", attachment=layer.attachment, layer_limit=layer.limit)
        yield from (plain, plain._replace(measure="layer_per_year"))
        if layer.has_terms or layer.quantile:
            mean = plain._replace(
                measure="annual_loss",
                reinstatements=layer.reinstatements,
                aggregate_deductible=float(layer.aggregate_deductible),
            )
            yield mean._replace(reinstatement_rate=layer.reinstatement_rate)
            for p in layer.quantile:
                yield mean._replace(measure="annual_loss_quantile", probability=p)
