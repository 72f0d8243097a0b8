"""The rows of `intervals` and `second_opinions`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from evicore.errors import Status
from evicore.inference.analysis import Solved, choose_rho, flags_of
from evicore.inference.batch import Case
from evicore.inference.estimates import Estimates, estimate
from evicore.inference.methods.record import FITS
from evicore.inference.options import Options
from evicore.tail import diagnostics
from evicore.tail.empirical import Empirical
from evicore.tail.gpd.excesses import FreeExcesses
from evicore.tail.sample import Sample
from evicore.tail.second_opinions import second_opinions
from tasks.analysis.candidates import Candidate
from tasks.analysis.frames import with_flags

# The methods whose recommended interval stands beside any headline, in columns named for them.
BESIDE = ("robust", "rptb")
_NOT_STORED = ("lower", "upper", "fits", "flags", "failure", "quantiles", "tail", "completed")


class Cell(NamedTuple):
    """One series at one candidate. `series_no` is the place of its result."""

    series_no: int
    sample: Sample
    candidate: Candidate


def recommended_rows(
    solved: Solved,
    numbers: Sequence[int | None],
    origins: Sequence[str | None],
    flags: Sequence[Sequence[str]],
    options: Options,
) -> pl.DataFrame:
    """For the series that were solved. A row with no origin serves only the columns `BESIDE`."""
    ks, flagged = [case.k for case in solved.cases], list(map(" ".join, flags))
    rows = _rows(numbers, ks, origins, solved.cases, solved.estimates, flagged, options)
    return rows.drop_nulls("series_no").with_columns(recommended=True)


def candidate_rows(
    cells: Sequence[Cell], wanted: dict[Options, list[int]], seed: int
) -> list[pl.DataFrame]:
    """Each method's rows at the cells that it wants. A cell that fails gets a status."""
    frames = []
    samples = {id(cell.sample): cell.sample for cell in cells}
    of_series = {key: diagnostics.series_flags(sample) for key, sample in samples.items()}
    at_k = [
        () if cell.candidate.reason else diagnostics.threshold_flags(cell.sample, cell.candidate.k)
        for cell in cells
    ]
    for options, places in wanted.items():
        usable = [i for i in places if not cells[i].candidate.reason]
        rhos = {key: choose_rho(sample, options) for key, sample in samples.items()}
        keys, own = [id(cells[i].sample) for i in usable], [cells[i] for i in usable]
        cases = [
            Case(cell.sample, cell.candidate.k, rhos[key][0], seed)
            for cell, key in zip(own, keys, strict=True)
        ]
        found = estimate(cases, options)
        flags = [
            " ".join(flags_of(of_series[key], at_k[i], rhos[key][1], method, its))
            for i, key, method, its in zip(usable, keys, found.method, found.flags, strict=True)
        ]
        frames.append(_rows(*_identity(own), cases, found, flags, options))
        if refused := [cells[i] for i in places if cells[i].candidate.reason]:
            flags = [" ".join(of_series[id(cell.sample)]) for cell in refused]
            frames.append(_refused_rows(refused, flags, options))
    return frames


def settled(rows: pl.DataFrame, headline: Options) -> tuple[pl.DataFrame, pl.DataFrame]:
    """From the rows of all the workers: `intervals`, and each result's columns `BESIDE`."""
    first = pl.col("recommended") & (pl.col("level") == headline.levels[0])
    rows = rows.with_columns(headline=first & (pl.col("asked") == headline.method))
    ends = {"gamma": "gamma", "lower": "gamma_lower", "upper": "gamma_upper"}
    beside = (
        rows.filter(first)
        .group_by("series_no")
        .agg(
            pl.col(column).filter(pl.col("asked") == method).first().alias(f"{method}_{name}")
            for method in BESIDE
            for name, column in ends.items()
        )
    )
    # On a capped tail several methods give the same row: keep one.
    key = ["series_no", "k", "method", "level"]
    rows = rows.drop_nulls("origin").sort([*key, "headline", "recommended"]).drop("asked")
    return with_flags(rows.unique(key, keep="last", maintain_order=True)), beside


def opinion_rows(
    numbers: Sequence[int], cases: Sequence[Case], probabilities: Sequence[float]
) -> pl.DataFrame:
    """Above `robust`'s threshold, with the quantile at each probability that lies there."""
    samples = [case.sample for case in cases]
    tails = FreeExcesses.of(samples, [case.k for case in cases])
    exceeding = [
        k / sample.n if sample.censored is None else Empirical.of(sample).survival[k]
        for sample, k in zip(samples, tails.sizes.tolist(), strict=True)
    ]
    chances = (1 - np.array(probabilities)) / exceeding
    shared = pl.DataFrame({"series_no": numbers, "k": tails.sizes, "threshold": tails.thresholds})
    shared = shared.with_columns(probability=pl.Series(probabilities, dtype=pl.Float64))
    found = second_opinions(tails, np.where(chances <= 1, chances, np.nan))
    return pl.concat(
        shared.with_columns(law=pl.lit(law), gamma=gamma, aic=aic, quantile=amount)
        for law, gamma, aic, amount in found
    ).fill_nan(None)


def _identity(cells: Sequence[Cell]) -> tuple[list[int], list[int], list[str]]:
    candidates = [cell.candidate for cell in cells]
    return [c.series_no for c in cells], [c.k for c in candidates], [c.origin for c in candidates]


def _frame(
    numbers: Sequence[int | None],
    ks: Sequence[int],
    origins: Sequence[str | None],
    flags: Sequence[str],
    options: Options,
) -> pl.DataFrame:
    schema = {"series_no": pl.Int64, "k": pl.Int64, "origin": pl.String, "flags": pl.String}
    return pl.DataFrame([numbers, ks, origins, flags], schema, orient="col").with_columns(
        asked=pl.lit(options.method), recommended=False
    )


def _refused_rows(cells: Sequence[Cell], flags: Sequence[str], options: Options) -> pl.DataFrame:
    rows = _frame(*_identity(cells), flags, options).with_columns(
        method="asked",
        status=pl.Series([str(cell.candidate.status) for cell in cells]),
        reason=pl.Series([cell.candidate.reason for cell in cells]),
    )
    return pl.concat(rows.with_columns(level=level) for level in options.levels)


def _rows(
    numbers: Sequence[int | None],
    ks: Sequence[int],
    origins: Sequence[str | None],
    cases: Sequence[Case],
    found: Estimates,
    flags: Sequence[str],
    options: Options,
) -> pl.DataFrame:
    """The fields of `Estimates`, in a row for each case and level."""
    columns = {name: v for name, v in found._asdict().items() if name not in _NOT_STORED}
    columns |= dict(zip(FITS, found.fits.T, strict=True)) | {"reason": found.failure}
    columns["threshold"] = np.array([case.sample.amounts.item(case.k) for case in cases])
    solved = pl.col("reason").is_null()
    rows = _frame(numbers, ks, origins, flags, options).hstack(
        [
            pl.Series(name, values.tolist(), pl.String)
            if values.dtype == np.object_
            else pl.Series(name, values, nan_to_null=True)
            for name, values in columns.items()
        ]
    )
    rows = rows.with_columns(
        pl.when(solved).then("engine"),
        pl.when(solved & (pl.col("draws") > 0)).then("draws"),
        status=pl.when(solved).then(pl.lit(Status.OK.value)).otherwise(pl.lit(Status.FAILED.value)),
        gamma0=options.gamma0,
    )
    return pl.concat(
        rows.with_columns(
            level=level,
            gamma_lower=pl.Series(lower, nan_to_null=True),
            gamma_upper=pl.Series(upper, nan_to_null=True),
        )
        for level, lower, upper in zip(options.levels, found.lower.T, found.upper.T, strict=True)
    )
