"""Confidence intervals for the extreme value index, risk measures and private synthetic tails.

Arrays in, frozen results out: no files, SQL or Prefect. Start with `fit`.

fitting/     a series fitted once, which then gives its interval and every price
tail/        a sample, its thresholds, the fits above them, and diagnostics
inference/   intervals for γ, with a module for each method
credibility/ priors from the other series of a book
development/ open and late claims, as they will end
risk/        quantiles, return levels and the prices of layers
programme/   a book's year, gross and net of its layers
privacy/     differentially private synthetic tails
plots/       diagnostic plots
laws         distributions with a known γ
"""

from evicore.credibility.api import group_priors
from evicore.development.api import develop, develop_by_factors
from evicore.development.developed import Developed
from evicore.errors import AnalysisError
from evicore.fitting.api import fit, fits
from evicore.fitting.fitted import Fit, Fits
from evicore.fitting.short_forms import (
    annual_loss,
    expected_shortfall,
    interval,
    intervals,
    layer_loss,
    quantile,
    return_level,
    yearly_experience,
)
from evicore.flags import FLAGS
from evicore.privacy.measures import ReleasedMeasure
from evicore.privacy.mechanism import release
from evicore.privacy.results import Refusal, Release
from evicore.programme.figures import Programme
from evicore.programme.simulation import SimulatedYears
from evicore.results import Interval, Intervals
from evicore.risk.result import RiskMeasure, RiskMeasures
from evicore.risk.years.model import YearlyExperience
from evicore.tail.prior import Prior
from evicore.tail.rgpd import gpd_survival, rgpd_survival

# The minor number is that of the store's format. docs/upgrading.md lists the releases.
__version__ = "0.4.0"

# Raise this whenever the same data and settings would give another result: stored results are
# reused only under the same version.
METHOD_VERSION: int = 4

__all__ = [
    "FLAGS",
    "METHOD_VERSION",
    "AnalysisError",
    "Developed",
    "Fit",
    "Fits",
    "Interval",
    "Intervals",
    "Prior",
    "Programme",
    "Refusal",
    "Release",
    "ReleasedMeasure",
    "RiskMeasure",
    "RiskMeasures",
    "SimulatedYears",
    "YearlyExperience",
    "annual_loss",
    "develop",
    "develop_by_factors",
    "expected_shortfall",
    "fit",
    "fits",
    "gpd_survival",
    "group_priors",
    "interval",
    "intervals",
    "layer_loss",
    "quantile",
    "release",
    "return_level",
    "rgpd_survival",
    "yearly_experience",
]
