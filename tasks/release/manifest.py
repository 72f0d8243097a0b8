"""manifest.json: what a recipient needs to price an export. Writing it, and reading it back.

It holds settings and noisy counts only. Nothing in it is worked out from the claims without noise.
"""

import json
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
import polars as pl
from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator, model_validator

from evicore.privacy.histogram import Histogram, amounts_at, rungs_nearest
from evicore.privacy.results import Calibration
from tasks.errors import InputError

MANIFEST = "manifest.json"
FORMAT = 1
MANIFEST_SIGN = f'{{\n  "format": {FORMAT},\n  "sender": '

_Positive = Annotated[float, Field(gt=0, le=1e30)]
_Count = Annotated[int, Field(ge=-(10**12), le=10**12)]


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Statistics(_Record):
    """A release's noisy histogram. `evicore.privacy.Histogram` explains the fields."""

    edges: list[_Positive] = Field(min_length=3, max_length=200)
    counts: list[_Count]
    censored: list[_Count] | None
    noise_variance: float = Field(ge=0, le=1e30)
    weight: _Positive

    @model_validator(mode="after")
    def _is_a_histogram(self) -> Self:
        rungs = rungs_nearest(np.array(self.edges))
        if (np.diff(rungs) <= 0).any() or not np.allclose(amounts_at(rungs), self.edges, atol=0):
            raise ValueError("the edges are not those of a release")
        if {len(self.counts), len(self.censored or self.counts)} != {len(self.edges) + 2}:
            raise ValueError("there must be two more counts than edges")
        return self

    def histogram(self) -> Histogram:
        return Histogram(
            rungs_nearest(np.array(self.edges)),
            np.array(self.counts, dtype=np.float64),
            np.array(self.censored, dtype=np.float64) if self.censored else None,
            np.full(len(self.counts), self.noise_variance),
            self.weight,
        )


class Entry(_Record):
    """One release. Its `statistics` are None if it measured no histogram."""

    release_id: int
    dataset: str
    series: str
    period: str
    latest: bool
    calibration: Calibration
    epsilon: float
    unit_cap: int | None
    currency: str | None
    index_date: str | None
    exposure_years: _Positive | None
    statistics: Statistics | None

    @field_validator("index_date")
    @classmethod
    def _is_a_year_or_day(cls, text: str | None) -> str | None:
        if text is not None:
            index_day(text)
        return text


class Manifest(_Record):
    format: int
    sender: str | None
    releases: list[Entry] = Field(min_length=1)


def index_day(index_date: str) -> date:
    """A year stands for its middle."""
    return date.fromisoformat(f"{index_date}-07-01" if len(index_date) == 4 else index_date)


def statistics_text(histogram: Histogram) -> str:
    """One release's histogram as JSON, for the store."""
    censored = histogram.censored
    return json.dumps(
        {
            "edges": [float(f"{edge:.9g}") for edge in histogram.edges.tolist()],
            "counts": histogram.counts.astype(np.int64).tolist(),
            "censored": None if censored is None else censored.astype(np.int64).tolist(),
            "noise_variance": float(histogram.variance[0]),
            "weight": histogram.weight,
        }
    )


def manifest_text(releases: pl.DataFrame, sender: str | None) -> str:
    """The manifest of these releases, with a line for each. They need `Entry`'s columns.

    Only those columns are written, and the order tells nothing of when a release was drawn.
    """
    rows = releases.select(*Entry.model_fields).sort("dataset", "series", "period", "release_id")
    entries = ",\n".join(f"    {_entry_text(row)}" for row in rows.iter_rows(named=True))
    return (
        f"{MANIFEST_SIGN}{json.dumps(sender, ensure_ascii=False)},\n"
        f'  "releases": [\n{entries}\n  ]\n}}\n'
    )


def read_manifest(export: Path) -> Manifest:
    """The manifest of an export, given as its folder or as any file in it."""
    folder = export if export.is_dir() else export.parent
    path = export if export.suffix == ".json" and export.is_file() else folder / MANIFEST
    try:
        content = json.loads(path.read_bytes())
    except FileNotFoundError:
        raise InputError(_why_missing(folder)) from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check who may read it.") from None
    except (ValueError, RecursionError):
        raise InputError(_damaged(path, "it is not JSON")) from None
    format = content.get("format") if isinstance(content, dict) else None
    if isinstance(format, int) and format > FORMAT:
        raise InputError(f"{path} was written by a later version of evicore. Upgrade to read it.")
    try:
        return Manifest.model_validate(content)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"])) or "its content"
        raise InputError(_damaged(path, f"{where}: {first['msg']}")) from None


def _entry_text(row: Mapping[str, Any]) -> str:
    statistics = row["statistics"] and json.loads(row["statistics"])
    return json.dumps({**row, "statistics": statistics}, ensure_ascii=False)


def _why_missing(folder: Path) -> str:
    if any(folder.glob("synthetic_exceedances.*")):
        return (
            f"{folder} has no {MANIFEST}, which holds the noisy counts that prices come from. Ask "
            "the sender for it. Earlier versions of evicore wrote none: the sender must then "
            "upgrade, release again and export."
        )
    return f"{folder} has no {MANIFEST}. Give a folder that `evi export` wrote."


def _damaged(path: Path, cause: str) -> str:
    return f"{path} is not a manifest as `evi export` wrote it ({cause}). Ask for a fresh copy."
