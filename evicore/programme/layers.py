"""What is asked of a programme. Python and the config both check it here."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from evicore.errors import AnalysisError
from evicore.risk.request import Request, layer_request, probability

# `(attachment, limit)`, or the arguments of `annual_loss` by name.
Layer = Sequence[Any] | Mapping[str, Any]

_HIGHEST = 0.9999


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
    if max(levels, default=0) > _HIGHEST:
        raise AnalysisError(f"the simulated years reach no further than the quantile {_HIGHEST}")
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
