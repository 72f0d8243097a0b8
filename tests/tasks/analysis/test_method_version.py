import numpy as np
import pytest

import evicore
from tasks.analysis.intervals import analyse_series
from tasks.analysis.risk import risk_measures
from tasks.config.analysis import Analysis
from tasks.series.model import Series

# Not a check of the statistics: only a record of what this version gives.
TOTALS = {2: (13416, 9.6554, 546.5119, 196.7705, 109.4811)}


def test_results_change_only_with_the_method_version():
    """Stored results are reused within a version, so a silent change would mix old and new."""
    amounts = (-np.log1p(-(np.arange(800) + 0.5) / 800)) ** -0.5
    series = [
        Series("book", "plain", amounts),
        Series("book", "rounded", amounts.round(1)),
        Series("book", "capped", np.minimum(amounts, 12), censored=amounts >= 12),
    ]
    methods = ["ptb", "refit", "an", "gpd", "robust"]
    analysis = Analysis.model_validate({"intervals": {"methods": methods}})
    rows = analyse_series(series, analysis).intervals
    risk = risk_measures(series, rows.filter("headline"), analysis)
    totals = rows["k"].sum(), rows["gamma_lower"].sum(), rows["gamma_upper"].sum()
    totals += risk["estimate"].sum(), risk["estimate_lower"].sum()
    assert totals == pytest.approx(TOTALS[evicore.METHOD_VERSION], rel=1e-4)
