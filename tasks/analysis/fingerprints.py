"""What decides a series' results. Under equal fingerprints, a stored result can stand in."""

import hashlib
from collections.abc import Sequence

import evicore
from tasks.config.analysis import Analysis
from tasks.series.model import Series


def fingerprints(series: Sequence[Series], analysis: Analysis) -> list[str]:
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
        marks.append(hashlib.sha256(repr((*parts, *one.flags)).encode()).hexdigest()[:32])
    return marks
