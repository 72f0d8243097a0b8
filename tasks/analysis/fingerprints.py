"""What decides a series' results. Under equal fingerprints, a stored result can stand in."""

import hashlib
from collections.abc import Sequence

import evicore
from tasks.config.analysis import Analysis
from tasks.series.model import Series


def fingerprints(series: Sequence[Series], own: Sequence[str]) -> list[str]:
    """Those of the results to show, from the series' own: under credibility, the group enters."""
    return [
        _short(repr((mark, one.group.digest))) if one.group else mark
        for one, mark in zip(series, own, strict=True)
    ]


def own_fingerprints(series: Sequence[Series], analysis: Analysis) -> list[str]:
    """A series' own `risk` enters, not the sections, so that another's treaty leaves it alone."""
    settings = f"{evicore.METHOD_VERSION} {analysis.model_dump_json(exclude={'risk'})}"
    risks = {own: analysis.risk.overlaid(own) for own in {one.risk for one in series}}
    texts = {own: risk.model_dump_json() for own, risk in risks.items()}
    marks = []
    for one in series:
        risk = risks[one.risk]
        # A stated `exposure_years` may grow every night, and counts only where it is used.
        years = bool(risk.return_periods or risk.layers) and one.years
        span = one.history and one.history.span
        parts = settings, texts[one.risk], one.digest, one.floor, one.max_loss, years, span
        group = one.group and (one.group.name, one.group.stated)
        marks.append(_short(repr((*parts, group, *one.flags))))
    return marks


def _short(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
