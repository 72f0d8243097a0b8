"""Each series' prior: the stated one, or the one from the others of its group."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from evicore.credibility.api import GroupFit, fit_group
from evicore.tail.sample import Sample
from tasks.analysis.described import sample_of
from tasks.analysis.frames import schema_of
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.developing import developed, seconds_to_develop
from tasks.series.model import Group, Series

_SECONDS_A_SERIES = 1e-3
# What is said of a group stands with each of its series' results, and is pruned with them.
_SCHEMA = {"series_no": pl.Int64, "group_name": pl.String, "prior_source": pl.String}
_SCHEMA |= schema_of(GroupFit, "priors")


def with_priors(
    series: dict[int, Series], members: Sequence[Series], analysis: Analysis, executor: Executor
) -> tuple[dict[int, Series], pl.DataFrame]:
    """`series` with their priors, and a row on each one's group. `members` has all of them."""
    wanted = {(one.dataset, one.group) for one in series.values()}
    groups: dict[tuple[str, Group], list[Series]] = defaultdict(list)
    for one in members:
        if one.group and not one.group.stated and (one.dataset, one.group) in wanted:
            groups[one.dataset, one.group].append(one)
    seconds = [sum(_SECONDS_A_SERIES + seconds_to_develop(s) for s in g) for g in groups.values()]
    calls = [(batch, analysis) for batch in executor.pack(list(groups.values()), seconds)]
    batches = executor.map(fit_groups, calls, "Comparing the series of each group")
    fitted = {
        (one.dataset, one.name): (prior, fit)
        for group, fit in zip(groups.values(), (f for fits in batches for f in fits), strict=True)
        for one, prior in zip(group, fit.priors, strict=True)
    }
    informed, rows = {}, list[tuple[object, ...]]()
    for no, one in series.items():
        assert one.group
        if prior := one.group.stated:
            rows.append((no, one.group.name, "stated", None, prior.gamma, prior.sd, None))
        else:
            prior, fit = fitted[one.dataset, one.name]
            rows.append((no, one.group.name, "group" if prior else "none", *fit[1:]))
        informed[no] = replace(one, prior=prior, flags=one.flags + ("no_group",) * (not prior))
    return informed, pl.DataFrame(rows, _SCHEMA, orient="row")


def fit_groups(groups: Sequence[Sequence[Series]], analysis: Analysis) -> list[GroupFit]:
    """A developed series lends its middle completion."""

    def lent(series: Series) -> Sample | None:
        sample = sample_of(developed(series, analysis.intervals.seed))
        return sample._replace(completions=()) if isinstance(sample, Sample) else None

    return [
        fit_group(
            list(map(lent, group)),
            analysis.thresholds.fixed,
            one_money=all(one.group and one.group.one_money for one in group),
        )
        for group in groups
    ]
