"""Each series' prior for γ: the stated one, or the one from the others of its group."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from evicore.credibility.hierarchy import fit_group
from evicore.credibility.likelihood import as_member, likelihoods
from evicore.errors import AnalysisError
from evicore.tail.prior import Prior
from evicore.tail.sample import Floats
from tasks.analysis.candidates import plan_method, sample_of
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.developing import developed, seconds_to_develop
from tasks.series.group import Group
from tasks.series.model import Series

_STAGE = "Comparing the series of each group"
_SECONDS_A_SERIES, _SERIES_A_FIT = 2e-4, 256

# What is said of a group stands with each of its series' results, and is pruned with them.
GROUPS_SCHEMA: dict[str, Any] = {
    "series_no": pl.Int64,
    "group_name": pl.String,
    "prior_source": pl.String,
    "members": pl.Int64,
    **dict.fromkeys(("centre", "spread", "p_same"), pl.Float64),
}


def with_priors(
    series: Sequence[Series], members: Sequence[Series], analysis: Analysis, executor: Executor
) -> tuple[list[Series], pl.DataFrame]:
    """`series` with their priors, and a row on each one's group. `members` has all of them."""
    wanted = {(one.dataset, one.group) for one in series if one.group and not one.group.stated}
    lending = [one for one in members if (one.dataset, one.group) in wanted]
    batches = executor.pack(
        lending, [_SECONDS_A_SERIES + seconds_to_develop(one) for one in lending]
    )
    found = executor.map(series_likelihoods, [(batch, analysis) for batch in batches], _STAGE)
    groups: dict[tuple[str, Group | None], dict[str, Floats | None]] = defaultdict(dict)
    for one, likelihood in zip(lending, (own for batch in found for own in batch), strict=True):
        groups[one.dataset, one.group][one.name] = likelihood

    priors: dict[tuple[str, str], Prior] = {}
    described: dict[tuple[str, Group | None], tuple[object, ...]] = {}
    for key, own in groups.items():
        count = sum(likelihood is not None for likelihood in own.values())
        described[key] = "none", count, None, None, None
        if count > 1:
            fit = fit_group(list(own.values()))
            priors |= {(key[0], name): p for name, p in zip(own, fit.priors, strict=True)}
            described[key] = "group", count, fit.centre, fit.spread, fit.p_same

    informed, rows = [], []
    for no, one in enumerate(series):
        assert one.group
        if stated := one.group.stated:
            rows.append((no, one.group.name, "stated", None, stated.gamma, stated.sd, None))
        else:
            rows.append((no, one.group.name, *described[one.dataset, one.group]))  # type: ignore[arg-type]
        prior = stated or priors.get((one.dataset, one.name))
        informed.append(replace(one, prior=prior, flags=one.flags + ("no_group",) * (not prior)))
    return informed, pl.DataFrame(rows, schema=GROUPS_SCHEMA, orient="row")


def series_likelihoods(series: Sequence[Series], analysis: Analysis) -> list[Floats | None]:
    """None for a series that cannot be fitted even with a prior."""
    options = analysis.options("robust")
    found: dict[int, Floats | None] = {}
    step = 1 if any(one.development for one in series) else _SERIES_A_FIT
    for start in range(0, len(series), step):
        samples, ks = {}, []
        for no, one in enumerate(series[start : start + step], start):
            try:
                sample = as_member(sample_of(developed(one, analysis.intervals.seed)))
                ks.append(plan_method(sample, options, analysis.thresholds).choices[0].k)
            except AnalysisError:
                continue
            samples[no] = sample
        found |= dict(zip(samples, likelihoods(list(samples.values()), ks), strict=True))
    return [found.get(no) for no in range(len(series))]
