"""A worker's part of the analysis. It takes arrays and returns rows."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import polars as pl

from evicore.errors import AnalysisError, Status
from evicore.fitting.fitted import Fits, fit_all
from evicore.inference.analysis import Above, Solved, analyse
from evicore.inference.options import Options
from evicore.tail import diagnostics, thresholds
from evicore.tail.sample import Sample
from tasks.analysis import interval_rows
from tasks.analysis.candidates import Candidates, pick_candidates
from tasks.analysis.described import describe, overlaid, requests_of, sample_of
from tasks.analysis.frames import Tables, joined, with_flags
from tasks.analysis.interval_rows import BESIDE, Cell
from tasks.analysis.price_rows import Asked, beside_reported, price_tables, timeless
from tasks.config.analysis import Analysis
from tasks.series.developing import developed, seconds_to_develop
from tasks.series.model import Series

# These bound the memory of a batch.
_SERIES_AT_ONCE, _DEVELOPED_AT_ONCE = 500, 8
# Of a developed series. All of them would take too long at every candidate.
_COMPLETIONS_BESIDE_HEADLINE = 4
_ORIGINS: dict[type, str] = {int: "fixed", Above: "amount"}
_ALONE = "; no other series of its group can be fitted, so state a `credibility.prior`"


class Piece(NamedTuple):
    """A series, and the places of the results that take its rows. None where that one is stored."""

    series: Series
    # For every candidate threshold, and the second opinions.
    own: int | None
    # For the headline's fit, and for what rests on time too.
    of_claims: int | None
    of_time: int | None
    # The one candidate to compute, if not all of them.
    k: int | None = None

    @property
    def results(self) -> set[int]:
        return {no for no in (self.own, self.of_claims, self.of_time) if no is not None}


def perturb(pieces: Sequence[Piece], analysis: Analysis) -> Tables:
    """The intervals of these pieces, and the prices of each that holds its headline's threshold."""
    parts: list[Tables] = []
    for slow, alike in groupby(pieces, lambda piece: seconds_to_develop(piece.series) > 0):
        some, step = list(alike), _DEVELOPED_AT_ONCE if slow else _SERIES_AT_ONCE
        for start in range(0, len(some), step):
            parts += _Batch(some[start : start + step], analysis).tables()
    return joined(parts)


def methods_of(analysis: Analysis) -> list[Options]:
    """The headline first."""
    return [
        analysis.options(m) for m in dict.fromkeys((analysis.headline, *analysis.all_methods()))
    ]


class _Batch:
    def __init__(self, pieces: Sequence[Piece], analysis: Analysis) -> None:
        self._pieces, self._analysis, self._seed = pieces, analysis, analysis.intervals.seed
        self._methods = methods_of(analysis)
        self._series = [developed(piece.series, self._seed) for piece in pieces]
        self._samples: dict[int, Sample] = {}
        self._candidates: dict[int, Candidates] = {}
        for i, one in enumerate(self._series):
            if pieces[i].own is not None and isinstance(
                sample := sample_of(one, alone=True), Sample
            ):
                self._samples[i] = sample
                self._candidates[i] = pick_candidates(sample, analysis.thresholds, self._methods)
        self._leading = [i for i in range(len(pieces)) if self._holds(i, analysis.headline)]
        # The method and the k of each piece's recommended rows.
        self._done: set[tuple[int, str, int]] = set()

    def tables(self) -> Iterator[Tables]:
        if self._leading:
            yield from self._of_the_headline()
        for method in dict.fromkeys((*self._analysis.all_methods(), *BESIDE)):
            yield from self._recommended(self._analysis.options(method))
        yield from ({"intervals": rows} for rows in self._at_the_other_candidates())

    def _holds(self, i: int, method: str) -> bool:
        """Whether this piece has the method's recommended threshold, or else the headline's."""
        if (k := self._pieces[i].k) is None:
            return True
        planned = self._candidates[i].planned
        return k == planned.get(method, planned[self._analysis.headline])

    def _fits(self, series: Sequence[Series]) -> Fits:
        described = [describe(one, self._analysis) for one in series]
        return fit_all(described, self._methods[0], [self._seed] * len(series))

    def _of_the_headline(self) -> Iterator[Tables]:
        series = [self._series[i] for i in self._leading]
        pieces = [self._pieces[i] for i in self._leading]
        fits, asked, results = self._fits(series), [], []
        for i, (one, piece) in enumerate(zip(series, pieces, strict=True)):
            status, reason, flags = _verdict(fits, i, one)
            requests = requests_of(overlaid(self._analysis.risk, one.risk))
            asked.append(Asked(requests, piece.of_claims, piece.of_time, reason, flags))
            row = status, reason, len(one.amounts), fits.intervals.k_reason[i] or None
            lasting = timeless(flags)
            of_time = " ".join(flag for flag in flags if flag not in lasting)
            for no in piece.results:
                extends = no == piece.of_time != piece.of_claims
                results.append((no, *row, " ".join(lasting), of_time if extends else None))
        names = "series_no", "status", "reason", "n", "k_reason", "flags", "time_flags"
        schema = dict.fromkeys(names, pl.String) | {"series_no": pl.Int64, "n": pl.Int64}
        rows = with_flags(pl.DataFrame(results, schema, orient="row"), "flags", "time_flags")
        tables = {"results": rows, **price_tables(fits, asked)}
        if developing := [i for i, one in enumerate(series) if one.developed]:
            reported = self._fits([pieces[i].series for i in developing])
            each = [(series[i], asked[i]) for i in developing]
            tables = beside_reported(tables, each, reported)
        yield tables

        solved = [self._leading[place] for place in fits.solved.places.tolist()]
        all_flags = [
            its if self._pieces[i].of_claims == self._pieces[i].of_time else timeless(its)
            for i, its in zip(solved, fits.intervals.flags[fits.solved.places], strict=True)
        ]
        numbers = [self._pieces[i].of_claims for i in solved]
        yield self._rows(fits.solved, solved, numbers, all_flags, self._methods[0])

    def _recommended(self, options: Options) -> Iterator[Tables]:
        """A method's own rows, unless they are those of the headline's fit."""
        is_headline = options.method == self._analysis.headline
        wanted = [
            i
            for i in self._samples
            if self._holds(i, options.method)
            and not (is_headline and self._pieces[i].own == self._pieces[i].of_claims)
        ]
        if not wanted:
            return
        samples = [self._samples[i] for i in wanted]
        if not is_headline:
            samples = [sample.thinned(_COMPLETIONS_BESIDE_HEADLINE) for sample in samples]
        fixed, seeds = [self._analysis.thresholds.fixed] * len(wanted), [self._seed] * len(wanted)
        found = analyse(samples, fixed, options, seeds, check_model=False)
        solved = [wanted[place] for place in found.places.tolist()]
        numbers = [self._pieces[i].own for i in solved]
        yield self._rows(
            found, solved, numbers, found.intervals.flags[found.places].tolist(), options
        )

    def _rows(
        self,
        found: Solved,
        solved: Sequence[int],
        numbers: Sequence[int | None],
        flags: Sequence[Sequence[str]],
        options: Options,
    ) -> Tables:
        """Recommended rows. Those of `robust` without a prior bring the second opinions."""
        origins, opinions, fixed = [], [], self._analysis.thresholds.fixed
        for i, no, case in zip(solved, numbers, found.cases, strict=True):
            origin: str | None = _ORIGINS.get(type(fixed), options.record.k_rule.origin)
            if no is not None and no == self._pieces[i].own:
                by_k, planned = self._candidates[i]
                origin = by_k[case.k].origin if options.method in planned else None
                self._done.add((i, options.method, case.k))
                if options.method == "robust":
                    risk = overlaid(self._analysis.risk, self._series[i].risk)
                    opinions.append((no, case, max(risk.quantiles, default=math.nan)))
            origins.append(origin)
        rows = interval_rows.recommended_rows(found, numbers, origins, flags, options)
        if not opinions:
            return {"intervals": rows}
        second = interval_rows.opinion_rows(*zip(*opinions, strict=True))
        return {"intervals": rows, "second_opinions": second}

    def _at_the_other_candidates(self) -> list[pl.DataFrame]:
        cells, keys = [], []
        for i, (by_k, _) in self._candidates.items():
            _, own, _, _, only = self._pieces[i]
            assert own is not None
            sample = self._samples[i].thinned(_COMPLETIONS_BESIDE_HEADLINE)
            for k in by_k if only is None else (only,):
                cells.append(Cell(own, sample, by_k[k]))
                keys.append((i, k))
        wanted = {
            options: [
                j for j, (i, k) in enumerate(keys) if (i, options.method, k) not in self._done
            ]
            for options in self._methods
        }
        return interval_rows.candidate_rows(
            cells, {o: w for o, w in wanted.items() if w}, self._seed
        )


def _verdict(fits: Fits, i: int, series: Series) -> tuple[str, str | None, tuple[str, ...]]:
    """A series' status, the reason for it, and its flags."""
    status, reason, described = fits.intervals.status[i], fits.intervals.reason[i], fits.series[i]
    if status == Status.OK:
        return status, None, fits.intervals.flags[i]
    flags = series.flags
    if not isinstance(described, AnalysisError) and described.sample.positive:
        flags = diagnostics.series_flags(described.sample, test_heavy=False)
    return status, reason.replace(thresholds.PRIOR_HINT, _ALONE) if series.group else reason, flags
