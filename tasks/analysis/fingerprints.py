"""What decides a series' results. Under equal fingerprints, a stored result can stand in."""

import hashlib
from collections.abc import Sequence

import evicore
from tasks.analysis.risk_requests import pricing_marks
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
    texts = {own: analysis.risk.overlaid(own).model_dump_json() for own in {s.risk for s in series}}
    marks = []
    for one in series:
        parts = settings, texts[one.risk], one.digest, one.floor, one.max_loss, one.developed_by
        group = one.group and (one.group.name, one.group.stated)
        marks.append(_short(repr((*parts, *pricing_marks(one, analysis.risk), group, *one.flags))))
    return marks


def _short(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
