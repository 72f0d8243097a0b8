"""The intervals of each series at each candidate: split into cells, computed, and put together."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import polars as pl

from evicore.errors import AnalysisError, Status
from evicore.inference.analysis import flags_of, recommend
from evicore.inference.batch import Case, depth
from evicore.inference.estimates import Estimates, SharedExcesses, estimate, seconds
from evicore.inference.methods.record import FITS
from evicore.inference.options import Options
from evicore.tail import diagnostics
from evicore.tail.sample import Sample
from evicore.tail.thresholds import paper_k
from tasks.analysis.candidates import Candidate, SeriesPlan, pick_candidates, sample_of
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Series

_Schema = dict[str, Any]
_STAGE = "Computing intervals"
# Of a developed series. All of them would take too long at every candidate.
_COMPLETIONS_BESIDE_HEADLINE = 10

SERIES_SCHEMA: _Schema = {
    "series_no": pl.Int64,
    "status": pl.String,
    "reason": pl.String,
    "n": pl.Int64,
    "k_reason": pl.String,
    "flags": pl.List(pl.String),
}
INTERVALS_SCHEMA: _Schema = {
    "series_no": pl.Int64,
    "k": pl.Int64,
    "threshold": pl.Float64,
    "origin": pl.String,
    "recommended": pl.Boolean,
    "headline": pl.Boolean,
    "method": pl.String,
    "level": pl.Float64,
    "status": pl.String,
    "reason": pl.String,
    **dict.fromkeys(("gamma", "gamma_lower", "gamma_upper", "hill", *FITS), pl.Float64),
    "engine": pl.String,
    "draws": pl.Int64,
    "n_censored": pl.Int64,
    **dict.fromkeys(("gamma0", "p_two_sided", "p_less"), pl.Float64),
    "flags": pl.List(pl.String),
}
# A batch also says which method was asked for. Flags are text until `combine`, which is faster.
_BATCH_SCHEMA: _Schema = {
    name: kind for name, kind in INTERVALS_SCHEMA.items() if name not in ("recommended", "headline")
} | {"asked": pl.String, "flags": pl.String}
_CHOSEN_SCHEMA: _Schema = {
    "series_no": pl.Int64,
    "asked": pl.String,
    "k": pl.Int64,
    "last_flags": pl.String,
}


class Cell(NamedTuple):
    """One series at one candidate, with only the largest amounts."""

    series_no: int
    k: int
    candidate: Candidate
    sample: Sample
    plan: SeriesPlan


@dataclass(frozen=True, slots=True)
class IntervalTables:
    """The frames described by `SERIES_SCHEMA` and `INTERVALS_SCHEMA`."""

    series: pl.DataFrame
    intervals: pl.DataFrame


def analyse_series(
    series: Sequence[Series], analysis: Analysis, executor: Executor | None = None
) -> IntervalTables:
    """Pick the candidates, compute every cell in batches, and settle each series' result."""
    executor = executor or Executor()
    executor.report(_STAGE)
    plans = executor.call(pick_candidates, series, analysis)
    work = cells(series, plans)
    batches = executor.pack(work, cell_seconds(work, analysis))
    rows = executor.map(perturb, [(batch, analysis) for batch in batches], _STAGE)
    return executor.call(combine, series, plans, rows, analysis)


def cells(series: Sequence[Series], plans: Sequence[SeriesPlan]) -> list[Cell]:
    """One cell per series and candidate. A series' cells share one copy of its largest amounts."""
    found = []
    for series_no, (one, plan) in enumerate(zip(series, plans, strict=True)):
        if plan.candidates:
            deepest = max((c.k for c in plan.candidates if c.status == Status.OK), default=0)
            sample = sample_of(one).top(depth(deepest))
            found += [Cell(series_no, c.k, c, sample, plan) for c in plan.candidates]
    return found


def cell_seconds(cells: Sequence[Cell], analysis: Analysis) -> list[float]:
    """Roughly how long each takes."""
    asked = [analysis.options(method) for method in analysis.all_methods()]
    at_k = {k: sum(seconds(options, k) for options in asked) for k in {cell.k for cell in cells}}
    return [at_k[cell.k] for cell in cells]


def series_seconds(analysis: Analysis) -> Callable[[Series], float]:
    """Roughly how long a series takes at all its candidates, with its other models and prices."""
    asked, config = [analysis.options(m) for m in analysis.all_methods()], analysis.thresholds
    candidates = 1 + len(config.c0) + config.ladder + len(config.k) + len(config.amounts)

    @cache
    def of_size(n: int) -> float:
        return 1e-3 + candidates * sum(seconds(options, paper_k(n, 5)) for options in asked)

    return lambda one: of_size(len(one.amounts))


def perturb(cells: Sequence[Cell], analysis: Analysis) -> pl.DataFrame:
    """The rows of any set of cells, for `combine`. A cell that fails gets rows with a status."""
    usable = [cell for cell in cells if cell.candidate.status == Status.OK]
    refused = [cell for cell in cells if cell.candidate.status != Status.OK]
    frames = [pl.DataFrame(schema=_BATCH_SCHEMA)]
    of_series = [cell.plan.flags for cell in usable]
    at_k = [diagnostics.threshold_flags(cell.sample, cell.k) for cell in usable]
    thresholds = pl.Series([cell.sample.amounts.item(cell.k) for cell in usable], dtype=pl.Float64)
    identity = _identity(usable).with_columns(threshold=thresholds)
    shared: SharedExcesses = {}
    for method in analysis.all_methods():
        options, seed = analysis.options(method), analysis.intervals.seed
        if usable:
            shown = method == analysis.headline
            cases = [_case(cell, method, seed, shown) for cell in usable]
            found = estimate(cases, options, shared=shared)
            clipped = [cell.plan.methods[method].rho_clipped for cell in usable]
            flags = map(flags_of, of_series, at_k, clipped, found.method, found.flags)
            frames += _computed_rows(identity, found, list(map(" ".join, flags)), options)
        if refused:
            frames += [_refused_rows(refused, method, level) for level in options.levels]
    return pl.concat(frames, how="diagonal_relaxed").cast(pl.Schema(_BATCH_SCHEMA))


def _case(cell: Cell, method: str, seed: int, headline: bool) -> Case:
    sample, planned = cell.sample, cell.plan.methods[method]
    if sample.completions and not (headline and cell.k in (k for k, _ in planned.choices)):
        sample = sample.thinned(_COMPLETIONS_BESIDE_HEADLINE)
    return Case(sample, cell.k, planned.rho, seed)


def combine(
    series: Sequence[Series],
    plans: Sequence[SeriesPlan],
    batches: Sequence[pl.DataFrame],
    analysis: Analysis,
) -> IntervalTables:
    """Settle each series' recommendation, given the rows of all its cells."""
    rows = pl.concat([pl.DataFrame(schema=_BATCH_SCHEMA), *batches])
    failures: dict[tuple[int, str], dict[int, str]] = defaultdict(dict)
    failed = rows.filter(pl.col("status") != Status.OK.value)
    for no, method, k, why in failed.select("series_no", "asked", "k", "reason").iter_rows():
        failures[no, method][k] = why

    asked = [analysis.options(method) for method in analysis.all_methods()]
    summaries, chosen = [], []
    for no, (one, plan) in enumerate(zip(series, plans, strict=True)):
        status, reason, k_reason = plan.status, plan.reason, None
        sample = sample_of(one) if status == Status.OK else None
        for options in asked:
            method = options.method
            if not (sample and plan.methods[method].choices):
                continue
            try:
                best = recommend(sample, plan.methods[method], options, failures[no, method].get)
            except AnalysisError as error:
                if method == analysis.headline:
                    status, reason = error.status, str(error)
                continue
            chosen.append((no, method, best.k, " ".join(best.flags)))
            if method == analysis.headline:
                k_reason = best.reason
        summaries.append((no, str(status), reason, len(one.amounts), k_reason, list(plan.flags)))
    return IntervalTables(
        pl.DataFrame(summaries, schema=SERIES_SCHEMA, orient="row"),
        _marked(rows, pl.DataFrame(chosen, schema=_CHOSEN_SCHEMA, orient="row"), analysis),
    )


def _marked(rows: pl.DataFrame, chosen: pl.DataFrame, analysis: Analysis) -> pl.DataFrame:
    """The rows, with the recommended ones and the headline marked."""
    recommended = pl.col("last_flags").is_not_null()
    words = pl.concat_str("flags", "last_flags", separator=" ", ignore_nulls=True)
    key = ["series_no", "k", "method", "level"]
    return (
        rows.join(chosen, on=["series_no", "asked", "k"], how="left")
        .with_columns(
            recommended=recommended,
            headline=recommended
            & (pl.col("asked") == analysis.headline)
            & (pl.col("level") == analysis.intervals.levels[0]),
            flags=words.str.extract_all(r"\S+"),
        )
        # On a censored tail several methods give the same row: keep one.
        .sort([*key, "headline", "recommended"])
        .unique(key, keep="last", maintain_order=True)
        .select(list(INTERVALS_SCHEMA))
    )


def _identity(cells: Sequence[Cell]) -> pl.DataFrame:
    return pl.DataFrame(
        {
            "series_no": [cell.series_no for cell in cells],
            "k": [cell.k for cell in cells],
            "origin": [cell.candidate.origin for cell in cells],
        }
    )


def _refused_rows(cells: Sequence[Cell], method: str, level: float) -> pl.DataFrame:
    return _identity(cells).with_columns(
        asked=pl.lit(method),
        method=pl.lit(method),
        level=level,
        status=pl.Series([str(cell.candidate.status) for cell in cells]),
        reason=pl.Series([cell.candidate.reason for cell in cells]),
        flags=pl.Series([" ".join(cell.plan.flags) for cell in cells]),
    )


def _computed_rows(
    identity: pl.DataFrame, found: Estimates, flags: Sequence[str], options: Options
) -> list[pl.DataFrame]:
    """One frame for each level."""
    numbers = {name: getattr(found, name) for name in ("gamma", "hill", "p_two_sided", "p_less")}
    numbers |= zip(FITS, found.fits.T, strict=True)
    words = {"method": found.method, "engine": found.engine, "reason": found.failure}
    solved = pl.col("reason").is_null()
    shared = identity.with_columns(
        *(pl.Series(name, values, nan_to_null=True) for name, values in numbers.items()),
        *(pl.Series(name, values.tolist(), pl.String) for name, values in words.items()),
        asked=pl.lit(options.method),
        flags=pl.Series(flags, dtype=pl.String),
        draws=pl.Series(found.draws),
        n_censored=pl.Series(found.n_censored),
    ).with_columns(
        pl.when(solved).then("engine"),
        pl.when(solved & (pl.col("draws") > 0)).then("draws"),
        status=pl.when(solved).then(pl.lit(Status.OK.value)).otherwise(pl.lit(Status.FAILED.value)),
        gamma0=options.gamma0,
    )
    return [
        shared.with_columns(
            level=level,
            gamma_lower=pl.Series(lower, nan_to_null=True),
            gamma_upper=pl.Series(upper, nan_to_null=True),
        )
        for level, lower, upper in zip(options.levels, found.lower.T, found.upper.T, strict=True)
    ]
