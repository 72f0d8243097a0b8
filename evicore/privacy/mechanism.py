"""`release`: check the settings, calibrate, perturb."""

import math
from dataclasses import fields
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.privacy.calibration import calibrate_on_holdout, calibrate_privately
from evicore.privacy.queries import Claims
from evicore.privacy.results import PROTECTS, Calibration, FittedTail, Model, Release
from evicore.privacy.synthesis import synthesise
from evicore.tail.sample import marks_for, prepare

MIN_EPSILON = 0.001
MAX_EPSILON = 100.0
MAX_SIZE = 1_000_000
MIN_HOLDOUT_SHARE = 0.01


def release(
    y: ArrayLike,
    epsilon: float = 1.0,
    *,
    model: Model = "gpd",
    level: float = 0.95,
    censored: ArrayLike | None = None,
    threshold: float | None = None,
    gamma: float | None = None,
    k: int | None = None,
    delta: float | None = None,
    tau: float | None = None,
    held_out: ArrayLike | None = None,
    holdout_share: float = 0.5,
) -> Release:
    """A synthetic tail that is ε-differentially private for a claim added, removed or changed.

    The noise takes no seed. Every call spends `epsilon` anew, a refused one too, and nothing here
    keeps count: the pipeline's ledger does.

    Args:
        y: The amounts, in any units. Zeros and negatives are allowed.
        epsilon: The whole cost of the release.
        model: The law of the synthetic values.
        level: The level of the interval for γ.
        censored: True for each amount that is capped at a policy limit.
        threshold, gamma, k: Together, the `public` calibration. They must not come from `y`.
        delta, tau: The RGPD's other parameters under `public`; `tau` defaults to −1/`gamma`.
        held_out: The `holdout` calibration: true for each claim that calibrates and is not
            protected. A claim's side must not depend on the other claims.
        holdout_share: The chance with which claims were held out. It sets the release's size.

    Raises:
        Refusal: The noisy statistics, or the holdout part, show too little of a tail.
        AnalysisError: A setting is wrong or an amount is not finite. This error is confidential.

    Example:
        >>> claims = np.random.default_rng(0).pareto(2, 20_000) + 1
        >>> synthetic = release(claims, epsilon=1.0)
        >>> synthetic.calibration, len(synthetic.exceedances) == synthetic.size
        ('private', True)
    """
    _check_range("epsilon", epsilon, MIN_EPSILON, MAX_EPSILON)
    _check_range("level", level, 0.5, 0.9999)
    if model not in ("gpd", "rgpd"):
        raise AnalysisError(f"model must be 'gpd' or 'rgpd', not {model!r}")
    epsilon, level = float(epsilon), float(level)
    claims = _claims(y, censored)

    calibration: Calibration
    if any(value is not None for value in (threshold, gamma, k, delta, tau)):
        if held_out is not None:
            raise AnalysisError("give held_out, or threshold, gamma and k, but not both")
        calibration, tail = "public", public_tail(epsilon, model, threshold, gamma, k, delta, tau)
    elif held_out is not None:
        _check_range("holdout_share", holdout_share, MIN_HOLDOUT_SHARE, 1 - MIN_HOLDOUT_SHARE)
        amounts, held = np.asarray(y), marks_for(y, held_out, "held_out")
        marks = None if censored is None else np.asarray(censored)
        holdout, claims = (
            _claims(amounts[side], None if marks is None else marks[side]) for side in (held, ~held)
        )
        calibration = "holdout"
        tail = calibrate_on_holdout(holdout, float(holdout_share), epsilon, model, level)
    else:
        calibration, tail = "private", calibrate_privately(claims, epsilon, model, level)
    return Release(
        **{field.name: getattr(tail, field.name) for field in fields(tail)},
        exceedances=synthesise(claims, tail),
        epsilon=epsilon,
        calibration=calibration,
        model=model,
        protects=PROTECTS[calibration],
    )


def public_tail(
    epsilon: float,
    model: Model,
    threshold: float | None,
    gamma: float | None,
    k: int | None,
    delta: float | None,
    tau: float | None,
) -> FittedTail:
    """The tail that the user states, checked."""
    if threshold is None or gamma is None or k is None:
        raise AnalysisError("the public calibration needs all of threshold, gamma and k")
    _check_range("threshold", threshold, 1e-100, 1e100)
    _check_range("gamma", gamma, 0.001, 100)
    if isinstance(k, bool) or not isinstance(k, int | Integral) or not 1 <= k <= MAX_SIZE:
        raise AnalysisError(f"k must be a whole number from 1 to {MAX_SIZE:,}, not {k!r}")
    if model == "gpd" and (delta is not None or tau is not None):
        raise AnalysisError("delta and tau belong to the model 'rgpd': choose it, or remove them")
    if model == "rgpd":
        if delta is None:
            raise AnalysisError("the model 'rgpd' needs delta under the public calibration")
        tau = -1 / gamma if tau is None else tau
        _check_range("tau", tau, -1000, -0.001)
        _check_range("delta", delta, -1, 100)
        if delta <= (bound := max(-1, 1 / tau)):
            raise AnalysisError(f"delta must be above max(-1, 1/tau) = {bound:g}, not {delta!r}")
        delta, tau = float(delta), float(tau)
    return FittedTail(
        threshold=float(threshold),
        size=int(k),
        gamma=float(gamma),
        rgpd_delta=delta,
        rgpd_tau=tau,
        epsilon_split={"sample": epsilon},
    )


def _claims(y: ArrayLike, censored: ArrayLike | None) -> Claims:
    try:
        sample = prepare(y, censored)
    except AnalysisError as error:
        if error.status != "too_few":
            raise
        # An empty series is the neighbour of one with a claim, and must be treated like it.
        return Claims(np.empty(0), None if censored is None else np.empty(0, dtype=np.bool_))
    marks = None if sample.censored is None else sample.censored[::-1]
    return Claims(np.ascontiguousarray(sample.amounts[::-1]), marks)


def _check_range(name: str, value: object, lowest: float, highest: float) -> None:
    number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    if not lowest <= number <= highest:
        raise AnalysisError(
            f"{name} must be a number from {lowest:g} to {highest:g}, not {value!r}"
        )
