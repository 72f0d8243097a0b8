"""Drawing samples and computing every variant's interval on them.

Samples come in blocks whose size depends on n alone, and each block has its own seed. So a sample
is the same whatever the batching, the other laws and methods, or the number of samples after it.
"""

import hashlib
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

import evicore
from evicore.errors import AnalysisError
from evicore.inference.estimates import seconds
from evicore.inference.options import Options
from evicore.tail.prior import Prior
from evicore.tail.sample import Floats, Ints, Sample
from tasks.config.study import Study, Variant
from tasks.study.targets import Target

_BLOCK_SAMPLES, _BLOCK_AMOUNTS = 100, 1_000_000


@dataclass(frozen=True, slots=True)
class Block:
    """`count` samples of `n` amounts from a law, starting at sample number `first`."""

    target: Target
    n: int
    first: int
    count: int

    def generator(self, seed: int, stream: int) -> np.random.Generator:
        key = f"{seed} {self.target.identity} {self.n} {self.first} {stream}"
        return np.random.default_rng(int.from_bytes(hashlib.sha256(key.encode()).digest()))

    def draw(self, seed: int) -> Floats:
        """The populations give samples in turn, in whole rounds: so maybe more than `count`."""
        laws, rng = [one.law for one in self.target.populations(self.n)], self.generator(seed, 0)
        rounds = math.ceil(self.count / len(laws))
        # An amount that overflows is refused by every method, and counted there.
        with np.errstate(over="ignore", divide="ignore"):
            each = [law.sample((rounds, self.n), rng) for law in laws]
        return np.stack(each, axis=1).reshape(-1, self.n)

    def priors(self, samples: Floats) -> list[Prior | None]:
        """One round of samples is one group."""
        if self.target.prior is not True:
            return [self.target.prior or None] * len(samples)
        found: list[Prior | None] = []
        for group in samples.reshape(-1, len(self.target.populations(self.n)), self.n):
            try:
                found += evicore.group_priors(group)
            except AnalysisError:  # as in a run, a series with no group stands alone
                found += [None] * len(group)
        return found


@dataclass(frozen=True, slots=True)
class Outcomes:
    """What one variant gave on some samples. The arrays leave out those counted in `failures`."""

    lower: Floats
    upper: Floats
    k: Ints
    flags: Counter[tuple[str, ...]]  # by all that a sample has
    failures: Counter[tuple[str, str]]  # by status and reason


def blocks(target: Target, n: int, samples: int) -> list[Block]:
    round_size = len(target.populations(n))
    size = max(1, min(_BLOCK_SAMPLES, _BLOCK_AMOUNTS // n) // round_size) * round_size
    return [
        Block(target, n, first, min(size, samples - first)) for first in range(0, samples, size)
    ]


def seconds_a_sample(study: Study, n: int) -> float:
    """A rough cost, for packing blocks into tasks and for the progress bar."""
    total = 3e-8 * n
    sized = Sample.of_counts(n, n, n)
    for variant in study.variants():
        options = Options(**study.settings_of(variant))
        k = variant.k_at(n) or options.record.k_rule.k(sized)
        total += 1e-4 + 1e-8 * n + seconds(options, min(k, n))
    return total


def simulate(batch: Sequence[Block], study: Study) -> list[Outcomes]:
    """The outcomes of each of the study's variants, all on the same samples."""
    variants = study.variants()
    by_block = []
    for block in batch:
        samples = block.draw(study.seed)
        drawn = samples[: block.count], block.priors(samples)[: block.count]
        by_block.append([_attempt(variant, *drawn, block, study) for variant in variants])
    return join(by_block)


def join(parts: Sequence[Sequence[Outcomes]]) -> list[Outcomes]:
    """From each part's outcomes by variant, the whole's outcomes by variant."""
    return [
        Outcomes(
            np.concatenate([part.lower for part in of_variant]),
            np.concatenate([part.upper for part in of_variant]),
            np.concatenate([part.k for part in of_variant]),
            sum((part.flags for part in of_variant), Counter()),
            sum((part.failures for part in of_variant), Counter()),
        )
        for of_variant in zip(*parts, strict=True)
    ]


def _attempt(
    variant: Variant, samples: Floats, priors: Sequence[Prior | None], block: Block, study: Study
) -> Outcomes:
    settings = study.settings_of(variant) | {"level": study.level, "prior": priors}
    settings["rng"] = block.generator(study.seed, 1)
    found = evicore.fits(samples, variant.k_at(block.n), errors="status", **settings)
    each, ok = found.intervals, found.intervals.status == "ok"
    lower, upper, flags = each.lower[ok], each.upper[ok], list(each.flags[ok])
    if block.target.measure != "gamma" and ok.any():
        populations = block.target.populations(block.n)
        requests = [request for one in populations if (request := one.request(study, block.n))]
        units = np.array([one.truth(study, block.n) for one in populations])
        units /= block.target.truth(study, block.n)
        places = found.solved.places
        prices = [found[i].price(requests[i % len(requests)]) for i in places.tolist()]
        lower, upper = np.array([(p.lower, p.upper) for p in prices]).T / units[places % len(units)]
        flags = [price.flags for price in prices]
    failures = Counter(zip(each.status[~ok], each.reason[~ok], strict=True))
    return Outcomes(lower, upper, each.k[ok], Counter(map(tuple, flags)), failures)
