"""What decides a series' results. Under equal fingerprints, a stored result can stand in."""

import hashlib
from collections.abc import Sequence

import evicore
from tasks.config.analysis import Analysis
from tasks.series.model import Series


def fingerprints(series: Sequence[Series], analysis: Analysis) -> list[str]:
    settings = f"{evicore.METHOD_VERSION} {analysis.model_dump_json()}"
    # Exposure grows every night; a series should not be recomputed for it unless it is used.
    per_year = bool(analysis.risk.return_periods or analysis.risk.layers)
    return [
        hashlib.sha256(
            repr((settings, one.digest, one.floor, per_year and one.years, *one.flags)).encode()
        ).hexdigest()[:32]
        for one in series
    ]
