"""What decides a series' results. Under equal fingerprints, a stored result can stand in."""

import hashlib
from collections.abc import Sequence
from dataclasses import astuple

import evicore
from tasks.analysis.described import history_of, limits_of, overlaid
from tasks.config.analysis import Analysis
from tasks.series.model import Series


def fingerprints(series: Sequence[Series], analysis: Analysis) -> list[tuple[str, str]]:
    """Those of each series' own result and of the one to show, which may be the same.

    A series' own `risk` enters, not the sections, so that another's treaty leaves it alone.
    """
    settings = f"{evicore.METHOD_VERSION} {analysis.model_dump_json(exclude={'risk'})}"
    risks = {own: overlaid(analysis.risk, own) for own in {one.risk for one in series}}
    texts = {own: _short(settings, risk.model_dump_json()) for own, risk in risks.items()}
    marks = []
    for one in series:
        risk = risks[one.risk]
        history, limits = history_of(one, risk), limits_of(one, risk)
        claims = one.digest, one.floor, one.max_loss, one.developed_by, limits and astuple(limits)
        group = one.group and (one.group.name, one.group.stated)
        # A stated `exposure_years` may grow nightly, and counts only where it is used.
        time = risk.per_year and (one.years, one.years_source), history and history.span
        if one.group or risk.per_year:
            own = _short(texts[one.risk], claims, group, one.flags)
            marks.append((own, _short(own, time, one.group and one.group.digest)))
        else:
            marks.append((own := _short(texts[one.risk], claims, time, one.flags), own))
    return marks


def _short(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]
