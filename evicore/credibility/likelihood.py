"""What one series says of η = log(1 + γ), under each of `robust`'s two models."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from evicore.inference.batch import Case
from evicore.inference.completed import completed_cases
from evicore.inference.methods import robust
from evicore.tail.prior import EDGES, Prior
from evicore.tail.sample import Floats, Sample

_GAMMA_EDGES = np.expm1(EDGES)
# Stands in for the prior that a series will get, as a prior changes which k it can use.
_SOME_PRIOR = Prior(0.5, 10)


def as_member(sample: Sample) -> Sample:
    """The sample as `plan` must see it, to choose the k that it will have under a prior."""
    return sample._replace(prior=_SOME_PRIOR)


def likelihoods(samples: Sequence[Sample], ks: Sequence[int]) -> list[Floats | None]:
    """For each model, the normal score of γ's distribution at `EDGES`. None if there is no fit."""
    cases = [Case(sample, k, math.nan, 0) for sample, k in zip(samples, ks, strict=True)]
    found = _scores(cases)
    for i, case in enumerate(cases):
        if case.sample.completions and found[i] is not None:
            each = [one for one in _scores([*completed_cases(case).values()]) if one is not None]
            found[i] = special.ndtri(special.ndtr(each).mean(axis=0))
    return found


def _scores(cases: Sequence[Case]) -> list[Floats | None]:
    return [
        None if models is None else np.array([np.interp(_GAMMA_EDGES, *m) for m in models])
        for models in robust.two_models(cases)
    ]
