"""An empirical audit: is any event more than e^ε times likelier on one series than its neighbour?

python benchmarks/privacy_audit.py [--draws 3000]

Each case is released many times on both series. A quarter of the draws is searched for the most
telling events, and the others bound those events' probabilities (Clopper and Pearson). The bounds
hold together over all cases. Broken mechanisms go through the same audit, and must fail it.
"""

import argparse
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from unittest.mock import patch

import numpy as np
from scipy import stats

from evicore.privacy import mechanism, noise
from evicore.privacy.budget import Budget
from evicore.privacy.results import Refusal

EPSILON = 1.0
N, K = 125, 54  # of a `private` case: its claims, and about how many are in its tail
_FIELDS = ("noisy_n", "threshold", "size", "gamma", "lower", "upper", "rgpd_delta")
_STATED = ("threshold", "gamma", "k", "delta", "tau")
_MOST_CELLS = 40
UNIT_CAP = 3
_EVENTS_A_DIRECTION = 2
_BEAM = 30
_CONDITIONS_AN_EVENT = 3


@dataclass(frozen=True)
class Case:
    name: str
    series: np.ndarray
    neighbour: np.ndarray
    options: dict = field(default_factory=dict)
    # Claims that calibrate a holdout release, beside both series.
    holdout: np.ndarray | None = None
    # With this many claims first in both, each its own unit, the rest belong to one unit.
    single_claims: int | None = None
    # Whether it goes as an unlisted series of a run does: unseen, unless it may be named.
    unlisted: bool = False


@contextmanager
def true_threshold() -> Iterator[None]:
    calibrate = mechanism.calibrate_privately

    def with_a_claim_as_threshold(books, *settings):
        return [
            tail if isinstance(tail, Refusal) else replace(tail, threshold=claims.amounts[-1 - K])
            for claims, tail in zip(books, calibrate(books, *settings), strict=True)
        ]

    with patch.object(mechanism, "calibrate_privately", with_a_claim_as_threshold):
        yield


@contextmanager
def half_the_noise() -> Iterator[None]:
    whole = noise.noise_scale
    with patch.object(noise, "noise_scale", lambda *given: whole(*given) / 2):
        yield


@contextmanager
def no_cap() -> Iterator[None]:
    with patch.object(mechanism, "within_cap", lambda amounts, *_: np.ones(len(amounts), bool)):
        yield


@contextmanager
def noise_for_one_claim() -> Iterator[None]:
    with patch.object(Budget, "per_claim", lambda _, part: part / 2):
        yield


@contextmanager
def any_name() -> Iterator[None]:
    with patch.object(Budget, "least_to_name", 0):
        yield


def neighbours(n: int, k: int, **more) -> list[Case]:
    """Three pairs of about n claims, with k of them above the threshold."""
    claims = _pareto(n)
    equal = np.full(n, 1000.0)
    return [
        Case("a huge claim added", claims, np.append(claims, 1e15), **more),
        Case("the claim at the threshold removed", claims, np.delete(claims, k), **more),
        Case("all claims equal, and one not", equal, np.append(equal[1:], 4000), **more),
    ]


def private_cases(model: str = "gpd") -> list[Case]:
    return neighbours(N, K, options={"model": model})


def public_cases() -> list[Case]:
    """With one synthetic value, all of ε is spent where the audit can see it."""
    return neighbours(3, 0, options={"threshold": 2400, "gamma": 0.25, "k": 1})


def holdout_cases() -> list[Case]:
    """Also of one value, above about the same threshold."""
    holdout = 2000 * ((np.arange(40) + 0.5) / 40) ** -0.25
    return neighbours(3, 0, holdout=holdout, options={"holdout_share": 0.99})


def worst_private_case() -> Case:
    """Enough claims to pin the cells down, and one that moves from the body to the tail."""
    claims = _pareto(5000)
    return Case("a small claim made large", np.append(claims, 1100), np.append(claims, 9000))


def unit_cases() -> list[Case]:
    """One unit has ten times the cap in claims."""
    claims, many = _pareto(5000), np.ones(10 * UNIT_CAP)
    small, large = np.append(claims, 1100 * many), np.append(claims, 9000 * many)
    public = {"threshold": 2400, "gamma": 0.25, "k": UNIT_CAP}
    return [
        Case("a unit's small claims made large", small, large, single_claims=5000),
        Case("a unit of large claims added", claims, large, single_claims=5000),
        Case("a unit added, under `public`", many[:0], 1e9 * many, public, single_claims=0),
    ]


def unlisted_cases() -> list[Case]:
    """A series that one claim or unit creates, and one claim more at the threshold for a name."""
    none, one, many = np.empty(0), np.array([5000.0]), _pareto(10 * UNIT_CAP)
    public, enough = (
        {"threshold": 2400, "gamma": 0.25, "k": 1},
        _pareto(Budget(EPSILON).least_to_name),
    )
    cases = [
        Case("one claim's own series, under `public`", none, one, public),
        Case("one claim's own series", none, one),
        Case("a unit's own series", none, many, single_claims=0),
        Case("a claim added at the threshold", enough[1:], enough),
    ]
    return [replace(case, unlisted=True) for case in cases]


def _pareto(n: int) -> np.ndarray:
    return 1000 * ((np.arange(n) + 0.5) / n) ** -0.5


def observe(case: Case, series: np.ndarray, draws: int) -> np.ndarray:
    """A row of what an outsider sees for each release. What is absent is −1."""
    options, held_out, units = dict(case.options), None, None
    options["stated"] = tuple(options.pop(name, None) for name in _STATED)
    if case.holdout is not None:
        series = np.concatenate([case.holdout, series])
        held_out = np.arange(len(series)) < len(case.holdout)
    if case.single_claims is not None:
        units = np.minimum(np.arange(len(series)), case.single_claims)
        options["unit_cap"] = UNIT_CAP
    rows = np.full((draws, len(_FIELDS) + 4 + _MOST_CELLS), -1.0)
    if case.unlisted and not len(series):  # without a claim, a run does not know of it
        return rows
    books = [(series, None, held_out, units)] * draws  # in one batch, as in a run
    outcomes = mechanism.releases(books, EPSILON, unlisted=case.unlisted, **options)
    for row, one in zip(rows, outcomes, strict=True):
        # An export shows nothing of an unlisted series that is refused, or may not be named.
        if isinstance(one, Refusal):
            row[0] = -1 if case.unlisted or one.noisy_n is None else one.noisy_n
        elif one.may_be_named:
            seen = [getattr(one, name) for name in _FIELDS]
            seen += [*one.exceedances[[0, one.size // 2, -1]]]
            if one.histogram is not None:
                seen += [one.histogram.rungs[0], *one.histogram.counts]
            row[: len(seen)] = [-1 if value is None else value for value in seen]
    return rows


def conditions(rows: np.ndarray, sample: np.ndarray) -> np.ndarray:
    """Whether each row meets each condition: a column at, over or under a value from `sample`."""
    met = []
    for column, seen in zip(rows.T, sample.T, strict=True):
        shares = [0.01, 0.03, *np.arange(0.1, 0.95, 0.05), 0.97, 0.99]
        for cut in np.unique(np.quantile(seen, shares, method="lower")):
            met += [column <= cut, column >= cut, column == cut]
    return np.array(met)


def telling_events(likelier: np.ndarray, rarer: np.ndarray) -> list[tuple[int, ...]]:
    """The conjunctions of conditions that best tell two samples apart, by beam search."""
    samples = likelier.astype(np.float32), rarer.astype(np.float32)
    beam, merits = [()], {}
    for _ in range(_CONDITIONS_AN_EVENT):
        high, low = (
            np.array([met[list(event)].prod(axis=0) for event in beam]) @ met.T for met in samples
        )
        # The log ratio less a few standard errors: rare events look good by chance.
        merit = np.log((high + 1) / (low + 3)) - 3 * np.sqrt(1 / (high + 1) + 1 / (low + 3))
        best = zip(*np.unravel_index(np.argsort(-merit, axis=None), merit.shape), strict=True)
        grown = {}
        for row, condition in best:
            grown.setdefault(tuple(sorted({*beam[row], condition})), merit[row, condition])
            if len(grown) == _BEAM:
                break
        beam, merits = list(grown), merits | grown
    return sorted(merits, key=merits.get, reverse=True)[:_EVENTS_A_DIRECTION]


def proven_loss(case: Case, draws: int, false_alarm: float) -> float:
    """A lower bound on the true ε, wrong with a chance of at most `false_alarm`."""
    search = draws // 4
    rows = [observe(case, series, draws) for series in (case.series, case.neighbour)]
    sample = np.concatenate([part[:search] for part in rows])
    met = [conditions(part, sample) for part in rows]
    tested, risk = draws - search, false_alarm / (4 * _EVENTS_A_DIRECTION)
    loss = 0.0
    for likelier, rarer in (met, met[::-1]):
        for event in telling_events(likelier[:, :search], rarer[:, :search]):
            high, low = (m[list(event), search:].all(axis=0).sum() for m in (likelier, rarer))
            if high > 0 and low < tested:
                least = stats.beta.ppf(risk, high, tested - high + 1)
                most = stats.beta.isf(risk, low + 1, tested - low)
                loss = max(loss, math.log(least / most))
    return loss


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=3000, help="releases of each series")
    draws = parser.parse_args().draws
    private = {"private": [*private_cases(), worst_private_case()]}
    others = {"public": public_cases(), "holdout": holdout_cases()}
    units = {"with a unit": unit_cases()}
    unlisted = {"unlisted": unlisted_cases()}
    rgpd = {"private, RGPD": private_cases("rgpd")[:1]}
    audits = {
        "evicore": (nullcontext, private | rgpd | others | units | unlisted),
        "true threshold": (true_threshold, private),  # the others have no threshold to give away
        "half the noise": (half_the_noise, {"private": [worst_private_case()]} | others | units),
        "no cap on a unit": (no_cap, units),
        "a unit with one claim's noise": (noise_for_one_claim, units),
        "no threshold for a name": (any_name, unlisted),
    }
    print(f"Proven privacy loss at 99% confidence, ε = {EPSILON:g}, {draws:,} draws a series\n")
    print("| Mechanism | Calibration | Neighbours | Loss is at least |\n|---|---|---|---|")
    worst = dict.fromkeys(audits, 0.0)
    for name, (broken, groups) in audits.items():
        false_alarm = 0.01 / sum(map(len, groups.values()))
        for group, cases in groups.items():
            for case in cases:
                with broken():
                    loss = proven_loss(case, draws, false_alarm)
                worst[name] = max(worst[name], loss)
                print(f"| {name} | {group} | {case.name} | {loss:.2f} |", flush=True)
                if loss > EPSILON:
                    break

    print()
    met = []
    for name, loss in worst.items():
        sound = name == "evicore"
        met.append((loss <= EPSILON) == sound)
        print(f"{name}: {loss:.2f} (target: {'at most' if sound else 'above'} {EPSILON:g})")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
