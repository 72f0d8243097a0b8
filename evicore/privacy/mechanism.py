"""`release`: check the settings, calibrate, perturb."""

from collections.abc import Sequence
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from evicore.errors import AnalysisError
from evicore.privacy.budget import Budget
from evicore.privacy.calibration import calibrate_on_holdout, calibrate_privately, noisy_counts
from evicore.privacy.measures import require_range
from evicore.privacy.queries import SortedClaims
from evicore.privacy.results import Calibration, FittedTail, Model, Refusal, Release, protects
from evicore.privacy.synthesis import synthesise
from evicore.privacy.units import MAX_UNIT_CAP, unit_codes, within_cap
from evicore.tail.sample import Bools, marks_for, prepare

MIN_EPSILON = 0.001
MAX_EPSILON = 100.0
MAX_SIZE = 1_000_000
MIN_HOLDOUT_SHARE = 0.01

# The arguments `y`, `censored`, `held_out` and `unit` of `release`.
Book = tuple[ArrayLike, ArrayLike | None, ArrayLike | None, ArrayLike | None]
# Its `threshold`, `gamma`, `k`, `delta` and `tau`.
Stated = tuple[float | None, float | None, int | None, float | None, float | None]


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
    unit: ArrayLike | None = None,
    unit_cap: int | None = None,
    unlisted: bool = False,
) -> Release:
    """A synthetic tail that is ε-differentially private for a claim added, removed or changed.

    The claims are counted by amount, with noise. The threshold, γ and its interval are fitted to
    those counts, and the largest claims are then perturbed within the fitted law, as in Tang, Wang
    and Li, "Perturbation-based Inference for Extreme Value Index" (arXiv 2512.08258).

    The noise takes no seed. Every call spends `epsilon` anew, a refused one too, and nothing here
    keeps count: the pipeline's ledger does.

    Args:
        y: The amounts, in any units. Zeros and negatives are allowed.
        epsilon: The whole cost of the release, from 0.001 to 100.
        model: The law of the synthetic values: `gpd`, or `rgpd`, which can bend.
        level: The level of the intervals.
        censored: True for each amount that is capped at a policy limit.
        threshold, gamma, k: Together, the `public` calibration. They must not come from `y`.
        delta, tau: The RGPD's other parameters under `public`; `tau` defaults to −1/`gamma`.
        held_out: The `holdout` calibration: true for each claim that calibrates and is not
            protected. A claim's side must not depend on the other claims.
        holdout_share: The chance with which claims were held out. It sets the release's size.
        unit: The claimant or event of each amount, as numbers or texts. `epsilon` then covers all
            the claims in `y` of any one unit.
        unit_cap: Needed with `unit`. Only each unit's `unit_cap` largest claims are used, and the
            noise is that many times as large. It must not come from `y`.
        unlisted: True if only its claims say that the series exists. Their noisy count then
            decides `may_be_named`.

    Returns:
        A `Release`: the synthetic `exceedances`, `gamma` with `lower` and `upper`, and the methods
        `quantile` and `layer_loss`.

    Raises:
        Refusal: The noisy statistics, or the holdout part, show too little of a tail.
        AnalysisError: A setting is wrong or an amount is not finite. This error is confidential.

    Example:
        >>> claims = np.random.default_rng(0).pareto(2, 20_000) + 1
        >>> synthetic = release(claims, epsilon=1.0)
        >>> synthetic.calibration, len(synthetic.exceedances) == synthetic.size
        ('private', True)
        >>> release(claims, unit=np.arange(20_000) // 2, unit_cap=2).protects
        'every unit, with all its claims'
    """
    book, stated = (y, censored, held_out, unit), (threshold, gamma, k, delta, tau)
    [found] = releases([book], epsilon, model, level, stated, holdout_share, unit_cap, unlisted)
    if isinstance(found, Refusal):
        raise found
    return found


def releases(
    books: Sequence[Book],
    epsilon: float,
    model: Model = "gpd",
    level: float = 0.95,
    stated: Stated = (None, None, None, None, None),
    holdout_share: float = 0.5,
    unit_cap: int | None = None,
    unlisted: bool = False,
) -> list[Release | Refusal]:
    """`release` of each book, one step at a time for them all. No book's claims reach another's."""
    require_range("epsilon", epsilon, MIN_EPSILON, MAX_EPSILON)
    require_range("level", level, 0.5, 0.9999)
    if model not in ("gpd", "rgpd"):
        raise AnalysisError(f"model must be 'gpd' or 'rgpd', not {model!r}")
    if any((unit is None) != (unit_cap is None) for *_, unit in books):
        raise AnalysisError("give unit and unit_cap together: the ids, and the most claims of one")
    if unit_cap is not None:
        unit_cap = _whole_number("unit_cap", unit_cap, MAX_UNIT_CAP)
    budget, level = Budget(float(epsilon), unit_cap or 1), float(level)
    parts = [_protected_and_held_out(book, budget.unit_cap) for book in books]
    claims, holdouts = [one for one, _ in parts], [one for _, one in parts if one]

    if 0 < len(holdouts) < len(books):
        raise ValueError("every book needs `held_out`, or none")
    is_public = any(value is not None for value in stated)
    if is_public and holdouts:
        raise AnalysisError("give held_out, or threshold, gamma and k, but not both")
    calibration: Calibration = "public" if is_public else "holdout" if holdouts else "private"
    is_counted = unlisted or calibration == "private"
    counts = noisy_counts(claims, budget) if is_counted else [0] * len(books)
    counted = {"n": budget.for_n} if is_counted else {}
    rest = Budget(budget.epsilon - sum(counted.values()), budget.unit_cap)

    tails: Sequence[FittedTail | Refusal]
    if is_public:
        tails = [public_tail(rest.epsilon, model, stated)] * len(books)
    elif holdouts:
        require_range("holdout_share", holdout_share, MIN_HOLDOUT_SHARE, 1 - MIN_HOLDOUT_SHARE)
        share = float(holdout_share)
        tails = [calibrate_on_holdout(one, share, rest, model, level) for one in holdouts]
    else:
        tails = calibrate_privately(claims, counts, budget, model, level)

    # With a tail that is given, a changed claim costs the perturbation no more than an added one.
    # A unit's claims may leave one series and join another: `units` has why.
    is_whole = calibration != "private" and unit_cap is None
    part = budget.for_sample if calibration == "private" else rest.epsilon
    fitted = {i: (claims[i], tail) for i, tail in enumerate(tails) if isinstance(tail, FittedTail)}
    synthetic = synthesise(list(fitted.values()), part if is_whole else budget.per_claim(part))

    outcomes: dict[int, Release | Refusal] = {
        i: tail for i, tail in enumerate(tails) if isinstance(tail, Refusal)
    }
    for (i, (own, tail)), exceedances in zip(fitted.items(), synthetic, strict=True):
        # Without a claim that counts, an unlisted series is as one that does not exist.
        exists = bool(own.count_positive().answers[0])
        outcomes[i] = Release(
            **{name: value for name, value in vars(tail).items() if name != "epsilon_split"},
            epsilon_split=counted | tail.epsilon_split,
            exceedances=exceedances,
            epsilon=budget.epsilon,
            calibration=calibration,
            model=model,
            protects=protects(calibration, by_unit=unit_cap is not None),
            unit_cap=unit_cap,
            may_be_named=not unlisted or (exists and counts[i] >= budget.least_to_name),
        )
    return [outcomes[i] for i in range(len(books))]


def public_tail(epsilon: float, model: Model, stated: Stated) -> FittedTail:
    """The tail that the user states, checked."""
    threshold, gamma, k, delta, tau = stated
    if threshold is None or gamma is None or k is None:
        raise AnalysisError("the public calibration needs all of threshold, gamma and k")
    require_range("threshold", threshold, 1e-100, 1e100)
    require_range("gamma", gamma, 0.001, 100)
    size = _whole_number("k", k, MAX_SIZE)
    if model == "gpd" and (delta is not None or tau is not None):
        raise AnalysisError("delta and tau belong to the model 'rgpd': choose it, or remove them")
    if model == "rgpd":
        if delta is None:
            raise AnalysisError("the model 'rgpd' needs delta under the public calibration")
        tau = -1 / gamma if tau is None else tau
        require_range("tau", tau, -1000, -0.001)
        require_range("delta", delta, -1, 100)
        if delta <= (bound := max(-1, 1 / tau)):
            raise AnalysisError(f"delta must be above max(-1, 1/tau) = {bound:g}, not {delta!r}")
        delta, tau = float(delta), float(tau)
    return FittedTail(
        threshold=float(threshold),
        size=size,
        gamma=float(gamma),
        rgpd_delta=delta,
        rgpd_tau=tau,
        epsilon_split={"sample": epsilon},
    )


def _protected_and_held_out(book: Book, unit_cap: int) -> tuple[SortedClaims, SortedClaims | None]:
    y, censored, held_out, unit = book
    checked = _sorted_claims(y, censored)
    if held_out is None and unit is None:
        return checked, None
    amounts = np.asarray(y, dtype=np.float64)
    marks = None if censored is None else marks_for(y, censored, "censored")
    held = None if held_out is None else marks_for(y, held_out, "held_out")
    kept = np.ones(len(amounts), dtype=np.bool_)
    if unit is not None:
        kept = within_cap(amounts, unit_codes(y, unit), unit_cap, marks, held)

    def part(rows: Bools) -> SortedClaims:
        return _sorted_claims(amounts[rows], None if marks is None else marks[rows])

    return (part(kept), None) if held is None else (part(kept & ~held), part(kept & held))


def _sorted_claims(y: ArrayLike, censored: ArrayLike | None) -> SortedClaims:
    try:
        sample = prepare(y, censored)
    except AnalysisError as error:
        if error.status != "too_few":
            raise
        # An empty series is the neighbour of one with a claim, and must be treated like it.
        return SortedClaims(np.empty(0), None if censored is None else np.empty(0, dtype=np.bool_))
    marks = None if sample.censored is None else sample.censored[::-1]
    return SortedClaims(np.ascontiguousarray(sample.amounts[::-1]), marks)


def _whole_number(name: str, value: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | Integral) or not 1 <= value <= most:
        raise AnalysisError(f"{name} must be a whole number from 1 to {most:,}, not {value!r}")
    return int(value)
