"""Priors for the series of one book, each from the others."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from evicore.credibility.hierarchy import fit_group
from evicore.credibility.likelihood import as_member, likelihoods
from evicore.errors import AnalysisError, Status
from evicore.inference.analysis import plan
from evicore.inference.api import Amounts, one_for_each, sample_from, series_of
from evicore.inference.options import Options
from evicore.tail.prior import Prior
from evicore.tail.sample import Sample


def group_priors(
    samples: Iterable[Amounts], *, censored: Iterable[ArrayLike | None] | None = None
) -> list[Prior]:
    """A prior for each series' γ, from the other series, to pass as `prior` under `robust`.

    The series' values of log(1 + γ) are taken to scatter around one centre. The other series show
    where that centre is and how wide the scatter is, so series that differ much give a wide prior.
    A series' own claims never enter its prior, and the order of the series does not matter.

    Use it for segments that you would expect to have similar tails. It shortens their intervals,
    and lets a series of only 10 claims have one. A series that truly differs from the rest is
    covered less often than it is alone, and often gets the flag `unlike_its_group`.

    Args:
        samples: the amounts of each series: the rows of a 2-D array, or a list of arrays.
        censored: for each series, true for each amount that was capped, or None.

    Returns:
        A `Prior` for each series, in their order. A series that cannot be fitted, such as one of
        under 10 positive claims, gets the prior of all the others and adds nothing to theirs.

    Raises:
        AnalysisError: if fewer than two series can be fitted, or one has invalid amounts.

    >>> import evicore
    >>> from evicore.laws import law
    >>> book = [law("frechet").sample(n, n) for n in (15, 300, 400, 500, 600)]
    >>> found = evicore.intervals(book, method="robust", prior=group_priors(book))
    >>> found.k[0].item(), bool(found.lower[0] < 0.5 < found.upper[0])
    (7, True)
    """
    series = series_of(samples)
    marks = one_for_each(censored, samples, len(series), "censored")
    members: dict[int, tuple[Sample, int]] = {}
    options = Options("robust")
    for i, (y, capped) in enumerate(zip(series, marks, strict=True)):
        try:
            sample = as_member(sample_from(y, capped))
            k = plan(sample, options, None).choices[0].k
            members[i] = sample.top(k + 2), k
        except AnalysisError as error:
            if error.status == Status.INVALID:
                raise AnalysisError(f"series {i}: {error}") from None
    found = likelihoods([one for one, _ in members.values()], [k for _, k in members.values()])
    fitted = {i: one for i, one in zip(members, found, strict=True) if one is not None}
    if len(fitted) < 2:
        raise AnalysisError(
            f"a group needs two series of at least 10 positive claims, and this has {len(fitted)}: "
            "add series, or state a prior with `Prior(gamma, sd)`",
            Status.TOO_FEW,
        )
    return fit_group([fitted.get(i) for i in range(len(series))]).priors
