"""The intervals of each series at each candidate: split into cells, computed, and put together."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from evicore.inference import analysis
from evicore.inference.analysis import Case, Columns
from evicore.inference.api import summarise
from evicore.inference.engines import analytic
from evicore.inference.options import SIMULATED_ONLY, Method, Options
from evicore.tail import diagnostics
from evicore.tail.sample import Sample
from tasks.analysis.candidates import Candidate, Plan, pick_candidates, sample_of
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Series

_Schema = dict[str, Any]
_STAGE = "Computing intervals"
_NO_RHO = (np.nan, False)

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
    **dict.fromkeys(("gamma", "gamma_lower", "gamma_upper", "hill"), pl.Float64),
    **dict.fromkeys(analysis.FIT_COLUMNS, pl.Float64),
    "engine": pl.String,
    "draws": pl.Int64,
    "n_censored": pl.Int64,
    **dict.fromkeys(("gamma0", "p_two_sided", "p_less"), pl.Float64),
    "flags": pl.List(pl.String),
}
# A batch also says which method was asked for, and keeps its flags as text until `combine`.
_BATCH_SCHEMA: _Schema = {
    name: kind for name, kind in INTERVALS_SCHEMA.items() if name not in ("recommended", "headline")
} | {"asked": pl.String, "flags": pl.String}


@dataclass(frozen=True, slots=True)
class Cell:
    """One series at one candidate, with only the largest amounts."""

    series_no: int
    candidate: Candidate
    sample: Sample = field(repr=False)
    rho: dict[Method, tuple[float, bool]]

    @property
    def k(self) -> int:
        return self.candidate.k


@dataclass(frozen=True, slots=True)
class Results:
    """The frames described by `SERIES_SCHEMA` and `INTERVALS_SCHEMA`."""

    series: pl.DataFrame
    intervals: pl.DataFrame


def cells(series: Sequence[Series], plans: Sequence[Plan]) -> list[Cell]:
    """One cell a series and candidate. A series' cells share one copy of its largest amounts."""
    found = []
    for series_no, (one, plan) in enumerate(zip(series, plans, strict=True)):
        if plan.candidates:
            deepest = max((c.k for c in plan.candidates if c.status == "ok"), default=0)
            sample = sample_of(one).top(analysis.depth(deepest))
            found += [Cell(series_no, candidate, sample, plan.rho) for candidate in plan.candidates]
    return found


def cell_cost(cell: Cell, analysis: Analysis) -> float:
    """Roughly how many seconds the cell takes."""
    config, seconds = analysis.intervals, 0.0
    per_draw = {"an": 0, "para": 0, "ptb": 6e-9, "refit": 8e-9 if config.fit == "linear" else 6e-7}
    for method in analysis.all_methods():
        seconds += 5e-5 + 1e-7 * cell.k
        if method in SIMULATED_ONLY or config.engine == "monte_carlo" or cell.k < analytic.MIN_K:
            seconds += 2e-4 + config.draws * cell.k * per_draw.get(method, 1.5e-8)
    return seconds


def perturb(cells: Sequence[Cell], analysis: Analysis) -> pl.DataFrame:
    """The rows of any set of cells, for `combine`. A cell that fails gets rows with a status."""
    usable = [cell for cell in cells if cell.candidate.status == "ok"]
    refused = [cell for cell in cells if cell.candidate.status != "ok"]
    frames = [pl.DataFrame(schema=_BATCH_SCHEMA)]
    flags = [diagnostics.threshold_flags(cell.sample, cell.k) for cell in usable]
    for method in analysis.all_methods():
        options = analysis.options(method)
        if usable:
            frames += _computed(usable, flags, options, analysis.intervals.seed)
        if refused:
            frames += [_refused(refused, method, level) for level in options.levels]
    return pl.concat(frames, how="diagonal_relaxed").cast(pl.Schema(_BATCH_SCHEMA))


def combine(
    series: Sequence[Series],
    plans: Sequence[Plan],
    batches: Sequence[pl.DataFrame],
    analysis: Analysis,
) -> Results:
    """Settle each series' recommendation and flags, given the rows of all its cells."""
    rows = pl.concat([pl.DataFrame(schema=_BATCH_SCHEMA), *batches])
    failed = set(rows.filter(pl.col("status") != "ok").select("series_no", "asked", "k").rows())
    summaries, picks = [], []
    for no, (one, plan) in enumerate(zip(series, plans, strict=True)):
        status, reason, k_reason = plan.status, plan.reason, None
        drifts: dict[tuple[int, bool], bool] = {}
        for method, choices in plan.preferred.items():
            choice = next((c for c in choices if (no, method, c.k) not in failed), None)
            if choice is not None:
                if (test := (choice.k, method == "refit")) not in drifts:
                    rho = plan.rho.get(method, _NO_RHO)[0]
                    drifts[test] = diagnostics.drifts(sample_of(one), choice.k, method, rho)
                picks.append((no, method, choice.k, drifts[test]))
            if method != analysis.headline:
                continue
            if choice is None:
                here = rows.filter(series_no=no, asked=method, k=choices[0].k)
                status, reason = "failed", here["reason"][0]
            elif choice is choices[0]:
                k_reason = choice.reason
            else:
                k_reason = f"moved from k = {choices[0].k}, where the fit failed"
        summaries.append((no, status, reason, len(one.amounts), k_reason, list(plan.flags)))
    table = pl.DataFrame(summaries, schema=SERIES_SCHEMA, orient="row")
    schema = {"series_no": pl.Int64, "asked": pl.String, "k": pl.Int64, "drifts": pl.Boolean}
    chosen = pl.DataFrame(picks, schema=schema, orient="row")
    return Results(table, _settled(rows, chosen, table, analysis))


def analyse_series(
    series: Sequence[Series], analysis: Analysis, executor: Executor | None = None
) -> Results:
    """Pick the candidates, compute every cell in batches, and settle each series' result."""
    executor = executor or Executor()
    executor.report(_STAGE)
    plans = executor.call(pick_candidates, series, analysis)
    work = cells(series, plans)
    batches = executor.pack(work, [cell_cost(cell, analysis) for cell in work])
    rows = executor.map(perturb, [(batch, analysis) for batch in batches], _STAGE)
    return executor.call(combine, series, plans, rows, analysis)


def _settled(
    rows: pl.DataFrame, chosen: pl.DataFrame, table: pl.DataFrame, analysis: Analysis
) -> pl.DataFrame:
    recommended = pl.col("drifts").is_not_null()
    words = pl.concat_str(
        "series_flags",
        "flags",
        pl.when("drifts").then(pl.lit("unstable")),
        separator=" ",
        ignore_nulls=True,
    )
    key = ["series_no", "k", "method", "level"]
    return (
        rows.join(chosen, on=["series_no", "asked", "k"], how="left")
        .join(table.select("series_no", series_flags=pl.col("flags").list.join(" ")), "series_no")
        .with_columns(
            recommended=recommended,
            headline=recommended
            & (pl.col("asked") == analysis.headline)
            & (pl.col("level") == analysis.intervals.levels[0]),
            flags=words.str.extract_all(r"\S+"),
        )
        # On a censored tail every method gives the same row: keep one.
        .sort([*key, "headline", "recommended"])
        .unique(key, keep="last", maintain_order=True)
        .select(list(INTERVALS_SCHEMA))
    )


def _identity(cells: Sequence[Cell], method: Method) -> pl.DataFrame:
    return pl.DataFrame(
        {
            "series_no": [cell.series_no for cell in cells],
            "k": [cell.k for cell in cells],
            "origin": [cell.candidate.origin for cell in cells],
        }
    ).with_columns(asked=pl.lit(method))


def _refused(cells: Sequence[Cell], method: Method, level: float) -> pl.DataFrame:
    return _identity(cells, method).with_columns(
        method=pl.lit(method),
        level=level,
        status=pl.Series([cell.candidate.status for cell in cells]),
        reason=pl.Series([cell.candidate.reason for cell in cells]),
    )


def _computed(
    cells: Sequence[Cell], flags: Sequence[list[str]], options: Options, seed: int
) -> list[pl.DataFrame]:
    method = options.method
    rhos = [cell.rho.get(method, _NO_RHO) for cell in cells]
    cases = [Case(c.sample, c.k, rho, seed) for c, (rho, _) in zip(cells, rhos, strict=True)]
    found = summarise(cases, options)
    failure = pl.col("failure")
    shared = _identity(cells, method).with_columns(
        pl.Series("threshold", np.array([cell.sample.amounts[cell.k] for cell in cells])),
        pl.Series("flags", _flag_words(cells, flags, found, options)),
        *(pl.Series(name, found[name].tolist()) for name in ("method", "engine", "failure")),
        *(
            pl.Series(name, values, nan_to_null=True)
            for name, values in found.items()
            if name in _BATCH_SCHEMA and values.dtype.kind in "if"
        ),
    )
    shared = shared.with_columns(
        status=pl.when(failure == "").then(pl.lit("ok")).otherwise(pl.lit("failed")),
        reason=pl.when(failure != "").then(failure),
        engine=pl.when(failure == "").then("engine"),
        draws=pl.when(failure == "", pl.col("draws") > 0).then("draws"),
        gamma0=options.gamma0,
    ).drop("failure")
    return [
        shared.with_columns(
            level=level,
            gamma_lower=pl.Series(found["lower"][:, i], nan_to_null=True),
            gamma_upper=pl.Series(found["upper"][:, i], nan_to_null=True),
        )
        for i, level in enumerate(options.levels)
    ]


def _flag_words(
    cells: Sequence[Cell], flags: Sequence[list[str]], found: Columns, options: Options
) -> list[str]:
    words = []
    marks = zip((found["n_censored"] > 0).tolist(), found["clipped"].tolist(), strict=True)
    for cell, at_k, (censored, clipped) in zip(cells, flags, marks, strict=True):
        held = cell.rho.get(options.method, _NO_RHO)[1]
        own = diagnostics.method_flags(
            cell.sample, cell.k, options, censored=censored, clipped=clipped, rho_clipped=held
        )
        words.append(" ".join(at_k + own))
    return words
