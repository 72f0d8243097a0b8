"""Confidence intervals for the extreme value index, risk measures and private synthetic tails."""

from evicore.errors import AnalysisError
from evicore.inference.api import interval, intervals
from evicore.privacy import Refusal, Release, release
from evicore.results import Interval, Intervals
from evicore.risk.api import RiskMeasure, expected_shortfall, layer_loss, quantile, return_level
from evicore.tail.diagnostics import FLAGS
from evicore.tail.rgpd import gpd_survival, rgpd_survival

# Raise this whenever the same data and settings would give another result: stored results are
# reused only under the same version.
METHOD_VERSION: int = 1

__all__ = [
    "FLAGS",
    "METHOD_VERSION",
    "AnalysisError",
    "Interval",
    "Intervals",
    "Refusal",
    "Release",
    "RiskMeasure",
    "expected_shortfall",
    "gpd_survival",
    "interval",
    "intervals",
    "layer_loss",
    "quantile",
    "release",
    "return_level",
    "rgpd_survival",
]
