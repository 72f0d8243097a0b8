"""The one wording of a price, for the terminal, the report and the notifications."""

import math
from collections.abc import Mapping
from typing import Any

# A row of `risk_measures` or `programme`. A column that it lacks is taken as NULL.
Price = Mapping[str, Any]

_LARGE = (("trillion", 1e12), ("billion", 1e9), ("million", 1e6))


def price_name(price: Price) -> str:
    """Such as `200-year claim`, or `20,000 xs 10,000, per year, with 1 reinstatement`."""
    whose = price.get("part") if price.get("attachment") is None else layer_name(price)
    return ", ".join(filter(None, [whose, measure_name(price), _terms(price)]))


def measure_name(price: Price) -> str:
    level = _percent(price.get("probability") or 0)
    return {
        "quantile": f"{level} {'year' if price.get('part') else 'quantile'}",
        "expected_shortfall": f"{level} expected shortfall",
        "mean": "mean year" if price.get("attachment") is None else "per year",
        "tvar": f"{level} TVaR",
        "return_level": f"{price.get('return_period') or 0:,.10g}-year claim",
        "layer_per_claim": "per claim",
        "annual_loss_quantile": f"{level} year",
    }.get(price["measure"], "per year")


def layer_name(price: Price) -> str:
    limit = _amount(price["layer_limit"]) if price.get("layer_limit") else "unlimited"
    return f"{limit} xs {_amount(price['attachment'])}"


def _terms(price: Price) -> str:
    terms = []
    if (count := price.get("reinstatements")) is not None:
        rates = price.get("reinstatement_rates") or [price.get("reinstatement_rate")]
        cost = "" if None in rates else f" at {', '.join(map(_percent, rates))}"
        terms.append(f"{count or 'no'} reinstatement{'s' * (count > 1)}{cost}")
    for term in ("deductible", "limit"):
        if amount := price.get(f"aggregate_{term}"):
            terms.append(f"an aggregate {term} of {_amount(amount)}")
    return f"with {' and '.join(terms)}" if terms else ""


def move_in_words(move: float) -> str:
    """`move` is the share by which a price changed. The words give away no amount."""
    if math.isinf(move):
        return "up from nothing, or now infinite"
    return f"{'up' if move > 0 else 'down'} {abs(move):,.{int(abs(move) < 0.1)}%}"


def _percent(share: float) -> str:
    return f"{100 * share:.10g}%"


def _amount(amount: float) -> str:
    """From 100 million on, a row of zeros is hard to count."""
    if amount < 1e8:
        return f"{amount:,.15g}"
    word, unit = next(pair for pair in _LARGE if amount >= pair[1])
    return f"{amount / unit:,.15g} {word}"
