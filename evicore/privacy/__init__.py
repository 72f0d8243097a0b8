"""Differentially private synthetic tails.

Two series are neighbours when one claim is added, removed or changed. The argument is split up so
that each part can be checked alone:

- `queries` is the only code that reads protected claims. Each query returns integers and the most
  that a neighbour can move them.
- `noise` turns a query into a noisy answer at a stated cost, with OpenDP's samplers.
- `budget` divides ε, and `calibration` and `synthesis` spend each part once. All else that they
  do is a function of noisy answers and settings.
"""

from evicore.privacy.mechanism import release
from evicore.privacy.results import Calibration, Model, Refusal, Release

__all__ = ["Calibration", "Model", "Refusal", "Release", "release"]
