"""Measuring a histogram, and taking a release's threshold, γ and size from it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evicore.errors import AnalysisError
from evicore.privacy import noise
from evicore.privacy.budget import Budget, located_one_in
from evicore.privacy.fit import LEAST_COUNT, Cells, fit_rgpd, fit_tails
from evicore.privacy.histogram import LOCATIONS, Histogram, amounts_at, choose_rungs
from evicore.privacy.queries import Query, SortedClaims
from evicore.privacy.results import FittedTail, Model, Refusal
from evicore.tail.rgpd import unbend
from evicore.tail.sample import Ints, from_sorted
from evicore.tail.thresholds import PAPER_RULE, recommend

_LOCATION_AMOUNTS = amounts_at(LOCATIONS)
_LEAST_SIZE = 80


def noisy_counts(books: Sequence[SortedClaims], budget: Budget) -> list[int]:
    """Of each book's positive claims. Spends `budget.for_n`."""
    asked = [(claims.count_positive(), budget.per_claim(budget.for_n)) for claims in books]
    return [max(0, count.item()) for count in noise.noisy(asked)]


def calibrate_privately(
    books: Sequence[SortedClaims], counts: Sequence[int], budget: Budget, model: Model, level: float
) -> list[FittedTail | Refusal]:
    """Fit each tail, given the books' `noisy_counts`. Spends `location` and `histogram` once."""
    splits = {i: budget.split(n) for i, n in enumerate(counts) if n >= budget.least_n}
    asked = []
    for i, split in splits.items():
        cell = noise.noisy_best(_location(books[i], counts[i]), budget.per_claim(split["location"]))
        for_counts = budget.per_claim(split["histogram"])
        asked.append((books[i], _rungs(cell, counts[i], for_counts), for_counts))
    histograms = dict(zip(splits, _noisy_histograms(asked), strict=True))

    def fitted(i: int, noisy_n: int) -> FittedTail | Refusal:
        if i not in splits:
            remedy = "" if budget.unit_cap == 1 else ", or lower unit_cap"
            reason = (
                f"too few claims for a release at epsilon = {budget.epsilon:g}: the noisy count of "
                f"positive claims is under {budget.least_n}. Pool series or raise epsilon{remedy}"
            )
            return Refusal(reason, "too_few", {"n": budget.for_n}, noisy_n)
        try:
            return _fitted_tail(histograms[i], model, level, splits[i])
        except AnalysisError as error:
            spent = {step: part for step, part in splits[i].items() if step != "sample"}
            return Refusal(str(error), error.status, spent, noisy_n)

    return [fitted(i, noisy_n) for i, noisy_n in enumerate(counts)]


def calibrate_on_holdout(
    holdout: SortedClaims, share: float, budget: Budget, model: Model, level: float
) -> FittedTail | Refusal:
    """Fit the tail to the holdout part, without noise. No protected claim is passed in."""
    censored = None if holdout.censored is None else holdout.censored[::-1]
    for_counts = budget.per_claim(budget.epsilon)
    try:
        sample = from_sorted(holdout.amounts[::-1], censored)
        recommend(sample, PAPER_RULE)
        cell = int(np.argmax(_location(holdout, sample.positive).answers))
        rungs = _rungs(cell, sample.positive, for_counts)
        exact = _histogram(rungs, _cell_counts(holdout, rungs).answers, 0)
        tail = _fitted_tail(exact, model, level, {"sample": budget.epsilon})
    except AnalysisError as error:
        return Refusal(f"in the holdout part, {error}", error.status)
    # The part is not protected, but nor are its exact counts quoted.
    [published] = _noisy_histograms([(holdout, rungs, for_counts)])
    size = math.ceil(tail.size * (1 - share) / share)
    return replace(tail, size=size, histogram=replace(published, weight=1 / share), noisy_n=None)


def _noisy_histograms(asked: Sequence[tuple[SortedClaims, Ints, float]]) -> list[Histogram]:
    """From each book's claims, its rungs, and what a claim added or removed may cost."""
    queries = [(_cell_counts(claims, rungs), cost) for claims, rungs, cost in asked]
    found = []
    for (_, rungs, _), (query, cost), answers in zip(
        asked, queries, noise.noisy(queries), strict=True
    ):
        ratio = math.exp(-1 / noise.noise_scale(query.sensitivity, cost))
        found.append(_histogram(rungs, answers, 2 * ratio / (1 - ratio) ** 2))
    return found


def _location(claims: SortedClaims, n: int) -> Query:
    return claims.location_scores(_LOCATION_AMOUNTS, located_one_in(n))


def _rungs(cell: int, n: int, cost: float) -> Ints:
    return choose_rungs(int(LOCATIONS[cell]), n / located_one_in(n), 1 / cost)


def _cell_counts(claims: SortedClaims, rungs: Ints) -> Query:
    return claims.cell_counts(np.append(0, amounts_at(rungs)))


def _histogram(rungs: Ints, answers: Ints, variance: float) -> Histogram:
    kinds = answers.reshape(-1, len(rungs) + 2).astype(np.float64)
    censored = kinds[1] if len(kinds) == 2 else None
    variances = np.full(kinds.shape[1], len(kinds) * variance)
    return Histogram(rungs, kinds.sum(axis=0), censored, variances)


def _fitted_tail(
    histogram: Histogram, model: Model, level: float, split: dict[str, float]
) -> FittedTail:
    fits = fit_tails(histogram)
    pareto = fits.pareto
    gamma, count = pareto.gamma_median, max(float(pareto.mass[0] @ pareto.claims), LEAST_COUNT)
    # The fit needs more claims than a sample of its tail does, so the threshold moves up along it.
    size = round(min(count, max(3 * math.sqrt(histogram.positive), _LEAST_SIZE)))
    law, delta, tau = gamma, None, None
    rise = gamma * max(math.log(count / size), 0)
    if model == "rgpd":
        law, delta, tau = fit_rgpd(Cells(histogram, pareto.edge), gamma)
        rise = float(unbend(np.array([rise * law / gamma]), delta, tau)[0])
        # Above a higher threshold an RGPD is an RGPD again, with less of its bend left.
        delta *= math.exp(tau * rise) / (1 - delta * math.expm1(tau * rise))
    _, lower, upper = fits.gamma(level)
    return FittedTail(
        threshold=float(histogram.edges[pareto.edge]) * math.exp(rise),
        size=size,
        gamma=law,
        lower=min(lower, law),
        upper=max(upper, law),
        level=level,
        rgpd_delta=delta,
        rgpd_tau=tau,
        noisy_n=max(round(histogram.positive), size),  # with less noise than the first count
        histogram=histogram,
        epsilon_split=split,
    )
