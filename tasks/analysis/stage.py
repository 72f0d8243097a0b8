"""The analysis of many series. A run, `evi ci`, `reproduce` and a backtest all come through here.

A series' own result holds every candidate and second opinion, and lasts while its claims do. A
second result extends it with what moves sooner. Under credibility that is the headline and the
prices, which move with any series of the group. Otherwise it is what moves with the last date.
"""

import hashlib
from collections.abc import Container, Sequence
from dataclasses import astuple, dataclass, field
from typing import NamedTuple

import evicore
from evicore.inference.estimates import seconds
from evicore.tail.thresholds import paper_k
from tasks.analysis.candidates import pick_candidates
from tasks.analysis.credibility import with_priors
from tasks.analysis.described import history_of, limits_of, overlaid, requests_of, sample_of
from tasks.analysis.frames import Tables, joined
from tasks.analysis.interval_rows import settled
from tasks.analysis.pieces import Piece, methods_of, perturb
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.developing import seconds_to_develop
from tasks.series.model import Series

_SECONDS_A_FIT, _SECONDS_A_PRICE, _SECONDS_AN_ANNUAL_LOSS = 5e-4, 1.5e-4, 3e-3


class Result(NamedTuple):
    series: Series
    fingerprint: str
    # The fingerprint of the series' own result, if this one extends it.
    extends: str | None = None


@dataclass(frozen=True)
class Analysed:
    """Rows for the store's tables, by name. In each, `series_no` is a place in `results`."""

    results: Sequence[Result] = field(repr=False)
    tables: Tables = field(repr=False)
    # For each series that was asked for, the fingerprint of the result to show: new or stored.
    shown: Sequence[str] = field(repr=False)
    # How many of them did not keep their stored intervals.
    computed: int = 0


def analyse(
    series: Sequence[Series],
    analysis: Analysis,
    executor: Executor,
    *,
    stored: Container[str] = (),
    unasked: Sequence[Series] = (),
) -> Analysed:
    """Computes the results that are not `stored`. `unasked` series only lend to their groups."""
    marks = fingerprints(series, analysis)
    results, pieces = _to_compute(series, marks, stored)
    parts = []
    if grouped := {p.of_time or 0: p.series for p in pieces if p.series.group}:
        informed, groups = with_priors(grouped, [*series, *unasked], analysis, executor)
        pieces = [p._replace(series=informed.get(p.of_time or 0, p.series)) for p in pieces]
        parts.append({"credibility": groups})

    batches = _one_for_each_cell(pieces, analysis, executor.most_cells)
    batches = batches or executor.pack(pieces, _seconds(pieces, analysis))
    with_dataset = len({one.dataset for one in series}) > 1
    names = [_name(batch, with_dataset) for batch in batches]
    parts += executor.map(perturb, [(b, analysis) for b in batches], "Analysing series", names)

    computed = sum(piece.of_claims is not None for piece in pieces)
    tables = _in_order(joined(parts), analysis) if pieces else {}
    return Analysed(results, tables, [shown for _, shown in marks], computed)


def _to_compute(
    series: Sequence[Series], marks: Sequence[tuple[str, str]], stored: Container[str]
) -> tuple[list[Result], list[Piece]]:
    results, pieces = list[Result](), []
    for one, (own, shown) in zip(series, marks, strict=True):
        if shown in stored:
            continue
        first = None if own in stored else len(results)
        if first is not None:
            results.append(Result(one, own))
        if shown != own:
            results.append(Result(one, shown, own))
        last = len(results) - 1
        pieces.append(Piece(one, first, last if one.group else first, last))
    return results, pieces


def _one_for_each_cell(
    pieces: Sequence[Piece], analysis: Analysis, most: int
) -> list[Sequence[Piece]]:
    """None for a larger book. A series to be developed has no thresholds yet, and stays whole."""
    cells, methods = list[Sequence[Piece]](), methods_of(analysis)
    for piece in pieces:
        ks: Sequence[int | None] = [None]
        if most and piece.own is not None and not piece.series.development:
            sample = sample_of(piece.series, alone=True)
            by_k, planned = pick_candidates(sample, analysis.thresholds, methods)
            ks = list(by_k) if planned else ks
        cells += ([piece._replace(k=k)] for k in ks)
        if len(cells) > most:
            return []
    return cells


def _seconds(pieces: Sequence[Piece], analysis: Analysis) -> list[float]:
    """Roughly how long each takes."""
    config, methods = analysis.thresholds, methods_of(analysis)
    count = 1 + len(config.c0) + config.ladder + len(config.k) + len(config.amounts)
    by_size = {
        n: count * sum(seconds(options, paper_k(n, 5)) for options in methods)
        for n in {len(piece.series.amounts) for piece in pieces}
    }
    by_risk = {
        own: sum(
            _SECONDS_AN_ANNUAL_LOSS if request.measure.startswith("annual") else _SECONDS_A_PRICE
            for request in requests_of(overlaid(analysis.risk, own))
        )
        for own in {piece.series.risk for piece in pieces}
    }
    return [
        _SECONDS_A_FIT
        + by_risk[one.risk]
        + seconds_to_develop(one)
        + (0 if own is None else by_size[len(one.amounts)])
        for one, own, *_ in pieces
    ]


def _name(batch: Sequence[Piece], with_dataset: bool) -> str:
    first, last = (
        f"{piece.series.dataset}: " * with_dataset + piece.series.name
        for piece in (batch[0], batch[-1])
    )
    if len(batch) > 1:
        return f"{first} to {last} ({len(batch):,} series)"
    return first if batch[0].k is None else f"{first}, k = {batch[0].k}"


def _in_order(tables: Tables, analysis: Analysis) -> Tables:
    tables["intervals"], beside = settled(tables["intervals"], analysis.options(analysis.headline))
    tables["results"] = tables["results"].join(beside, on="series_no", how="left")
    return {name: rows.sort("series_no", maintain_order=True) for name, rows in tables.items()}


def fingerprints(series: Sequence[Series], analysis: Analysis) -> list[tuple[str, str]]:
    """Those of each series' own result and of the one to show, which may be the same.

    A series' own `risk` enters, not the sections, so that another's treaty leaves it alone.
    """
    settings = f"{evicore.METHOD_VERSION} {analysis.model_dump_json(exclude={'risk'})}"
    risks = {own: overlaid(analysis.risk, own) for own in {one.risk for one in series}}
    texts = {own: _short(settings, risk.model_dump_json()) for own, risk in risks.items()}
    marks = []
    for one in series:
        risk = risks[one.risk]
        history, limits = history_of(one, risk), limits_of(one, risk)
        claims = one.digest, one.floor, one.max_loss, one.developed_by, limits and astuple(limits)
        group = one.group and (one.group.name, one.group.stated)
        # A stated `exposure_years` may grow nightly, and counts only where it is used.
        time = risk.per_year and (one.years, one.years_source), history and history.span
        if one.group or risk.per_year:
            own = _short(texts[one.risk], claims, group, one.flags)
            marks.append((own, _short(own, time, one.group and one.group.digest)))
        else:
            marks.append((own := _short(texts[one.risk], claims, time, one.flags), own))
    return marks


def _short(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]
