"""What a study's intervals aim at: one measure of a law, or of a book of claims taken as one."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from evicore.laws import Law
from evicore.risk.request import Request
from evicore.tail.prior import Prior
from evicore.tail.sample import Floats
from tasks.config.study import BookChoice, LawChoice, Study, StudyMeasure
from tasks.errors import ConfigError, InputError
from tasks.ingest import read_claims
from tasks.series.model import Group
from tasks.series.split import series_of

# By default the layer starts where a sample has this many claims, and ends where it has one.
_CLAIMS_IN_LAYER = 10
# A segment stands as a population if it has so many times the claims of a sample.
_SEGMENT_TIMES = 3


@dataclass(frozen=True, slots=True)
class Target:
    label: str
    # The same for the same distribution, so that every measure and method sees the same samples.
    identity: str
    measure: StudyMeasure
    # A named law, or the positive amounts of each of a book's segments, ascending.
    source: LawChoice | tuple[Floats, ...] = field(repr=False)
    # A stated prior, or whether each sample takes one from those of the other segments.
    prior: Prior | bool = False

    def populations(self, n: int) -> list["Target"]:
        """Those that give samples of n: itself, or each of its segments that is large enough."""
        if isinstance(self.source, LawChoice) or len(self.source) == 1:
            return [self]
        large = [amounts for amounts in self.source if len(amounts) >= _SEGMENT_TIMES * n]
        return [replace(self, source=(amounts,)) for amounts in large]

    @property
    def law(self) -> Law:
        """A book's γ is not known, and is NaN."""
        if isinstance(self.source, LawChoice):
            return self.source.build()
        book = self.source[0]
        return Law(
            self.label,
            math.nan,
            lambda tail: np.asarray(np.quantile(book, 1 - tail)),
            lambda rng, size: rng.choice(book, size),
        )

    def request(self, study: Study, n: int) -> Request | None:
        """The risk measure to estimate from n claims. None for γ."""
        if self.measure == "gamma":
            return None
        if self.measure == "quantile":
            return Request("quantile", study.quantile or 1 - 1 / n)
        if study.layer:
            attachment, limit = study.layer.attachment, study.layer.limit
        else:
            tails = np.array([min(_CLAIMS_IN_LAYER / n, 0.5), 1 / n])
            attachment, top = self.law.isf(tails).tolist()
            limit = top - attachment
        return Request("layer_per_claim", attachment=attachment, layer_limit=limit)

    def truth(self, study: Study, n: int) -> float:
        """1 for a book of segments, whose intervals are given as multiples of each one's own."""
        if not isinstance(self.source, LawChoice) and len(self.source) > 1:
            return 1.0
        request = self.request(study, n)
        if request is None:
            return self.law.gamma
        if request.probability is not None:
            return float(self.law.quantile(request.probability))
        attachment, width, _, _ = request.terms
        if not isinstance(self.source, LawChoice):
            return float(np.clip(self.source[0] - attachment, 0, width).mean())
        # The mean payout over the tail probability, in steps even in its logarithm.
        tails = np.geomspace(1e-15, 1 - 1e-9, 200_000)
        return float(np.trapezoid(np.clip(self.law.isf(tails) - attachment, 0, width), tails))


def read_targets(study: Study) -> list[Target]:
    """Each law's measures in turn. This reads the books."""
    targets: list[Target] = []
    for law in study.laws:
        measures = study.measures_of(law)
        if isinstance(law, LawChoice):
            targets += [Target(law.label, law.identity, m, law) for m in measures]
            continue
        for label, segments, prior in _groups(law, max(study.sizes)):
            identity = hashlib.sha256(np.concatenate(segments).tobytes()).hexdigest()
            targets += [Target(label, identity, m, segments) for m in measures]
            if prior:
                label += ", with credibility"
                targets += [Target(label, identity, m, segments, prior) for m in measures]
    for target in targets:
        truths = (one.truth(study, n) for n in study.sizes for one in target.populations(n))
        if target.measure != "gamma" and min(truths) <= 0:
            raise ConfigError(
                f"The true {target.measure} of '{target.label}' is not above 0, so no interval "
                f"can be scored against it. Set `{target.measure}` to one that its claims reach."
            )
    return targets


def _groups(book: BookChoice, size: int) -> Iterator[tuple[str, tuple[Floats, ...], Prior | bool]]:
    """The book, or each of its groups under `credibility.within`: its label, segments and prior."""
    claims = read_claims(book)
    if claims.doubtful:
        raise InputError(
            f"Some rows of '{book.label}' could not be read and may belong to its tail, so its "
            "true quantiles are in doubt. `evi ci` on the file says which; correct them first."
        )
    groups: dict[Group | None, list[Floats]] = {}
    for one in series_of(claims, book):
        groups.setdefault(one.group, []).append(one.amounts[one.amounts > 0][::-1])
    for group, segments in groups.items():
        label = f"{book.label}: {group.name}" if group and len(groups) > 1 else book.label
        prior = bool(group) if group is None or group.stated is None else group.stated
        _require_enough(label, sorted(map(len, segments)), size, grouped=prior is True)
        yield label, tuple(segments), prior


def _require_enough(label: str, counts: Sequence[int], size: int, *, grouped: bool) -> None:
    if len(counts) == 1 and grouped:
        raise ConfigError(
            f"'{label}' is one segment, so it has no group to learn from. Give it `series` with "
            "several values, or state a `credibility.prior`."
        )
    if len(counts) == 1 and counts[0] < size:
        raise ConfigError(
            f"sizes: '{label}' has {counts[0]:,} positive claims, too few to judge "
            f"samples of {size:,}. Use sizes of about {counts[0] // 4:,} or less."
        )
    if len(counts) > 1 and counts[-2] < _SEGMENT_TIMES * size:
        raise ConfigError(
            f"sizes: '{label}' needs two segments of {_SEGMENT_TIMES * size:,} positive claims to "
            f"judge samples of {size:,}. Use sizes of {counts[-2] // _SEGMENT_TIMES:,} or less."
        )
