"""What a study's intervals aim at: one measure of a law, or of a book of claims taken as one."""

import hashlib
import math
from dataclasses import dataclass, field

import numpy as np

from evicore.laws import Law
from evicore.risk.pricing import Request
from evicore.tail.sample import Floats
from tasks.config.study import BookChoice, LawChoice, Study, StudyMeasure
from tasks.errors import ConfigError, InputError
from tasks.ingest import read_claims

# By default the layer starts where a sample has this many claims, and ends where it has one.
_CLAIMS_IN_LAYER = 10


@dataclass(frozen=True, slots=True)
class Target:
    label: str
    # The same for the same distribution, so that every measure and method sees the same samples.
    identity: str
    measure: StudyMeasure
    # A named law, or a book's positive amounts, ascending.
    source: LawChoice | Floats = field(repr=False)

    @property
    def law(self) -> Law:
        """A book's γ is not known, and is NaN."""
        if isinstance(book := self.source, LawChoice):
            return book.build()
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
        request = self.request(study, n)
        if request is None:
            return self.law.gamma
        if request.probability is not None:
            return float(self.law.quantile(request.probability))
        attachment, width, _, _ = request.terms
        if not isinstance(self.source, LawChoice):
            return float(np.clip(self.source - attachment, 0, width).mean())
        # The mean payout over the tail probability, in steps even in its logarithm.
        tails = np.geomspace(1e-15, 1 - 1e-9, 200_000)
        return float(np.trapezoid(np.clip(self.law.isf(tails) - attachment, 0, width), tails))


def read_targets(study: Study) -> list[Target]:
    """Each law's measures in turn. This reads the books."""
    targets = []
    for law in study.laws:
        source: LawChoice | Floats
        if isinstance(law, LawChoice):
            source, identity = law, law.identity
        else:
            source = _amounts(law, max(study.sizes))
            identity = hashlib.sha256(source.tobytes()).hexdigest()
        targets += [Target(law.label, identity, m, source) for m in study.measures_of(law)]
    for target in targets:
        if target.measure != "gamma" and min(target.truth(study, n) for n in study.sizes) <= 0:
            raise ConfigError(
                f"The true {target.measure} of '{target.label}' is not above 0, so no interval "
                f"can be scored against it. Set `{target.measure}` to one that its claims reach."
            )
    return targets


def _amounts(book: BookChoice, size: int) -> Floats:
    claims = read_claims(book)
    if claims.doubtful:
        raise InputError(
            f"Some rows of '{book.label}' could not be read and may belong to its tail, so its "
            "true quantiles are in doubt. `evi ci` on the file says which; correct them first."
        )
    amounts = claims.frame["amount"].to_numpy()
    positive: Floats = np.sort(amounts[amounts > 0])
    if len(positive) < size:
        raise ConfigError(
            f"sizes: '{book.label}' has {len(positive):,} positive claims, too few to judge "
            f"samples of {size:,}. Use sizes of about {len(positive) // 4:,} or less."
        )
    return positive
