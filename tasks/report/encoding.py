"""Results as JSON for the page's script."""

import base64
import json
import math
import zlib
from collections.abc import Mapping, Sequence

import numpy as np

from evicore.plots.charts import Chart
from tasks.result_set import Record


def as_table(rows: Sequence[Record], columns: Sequence[str] = ()) -> Record:
    """Rows without their keys repeated; by default with every column."""
    columns = columns or list(rows[0] if rows else ())
    return {"columns": columns, "rows": [[row.get(name) for name in columns] for row in rows]}


def to_json(value: object) -> str:
    """Safe inside a script element, as no `<` is left in it."""
    text = json.dumps(_plain(value), ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    return text.replace("<", "\\u003c")


def packed(details: Mapping[int, Record]) -> str:
    """Compressed, for the browser to unpack when one of these series is opened."""
    return base64.b64encode(zlib.compress(to_json(details).encode())).decode()


def _plain(value: object) -> object:
    if isinstance(value, float):
        # JSON has no infinite number; the page turns this word back into one.
        return float(f"{value:.10g}") if math.isfinite(value) else json.dumps(value)
    if isinstance(value, dict):
        return {key: _plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    return _chart(value) if isinstance(value, Chart) else value


def _chart(chart: Chart) -> Record:
    marks = [
        {"shape": mark.shape, "tone": mark.tone, "label": mark.label}
        | {name: _coordinates(getattr(mark, name)) for name in ("x", "y", "lower", "upper")}
        for mark in chart.marks
    ]
    axes = {"x": chart.x._asdict(), "y": chart.y._asdict()}
    return {"title": chart.title, "caption": chart.caption, **axes, "marks": marks}


def _coordinates(values: Sequence[float]) -> list[float]:
    """Rounded to far less than a pixel: 4 digits, and more if the values lie close together."""
    finite: list[float] = np.nan_to_num(np.asarray(values, dtype=np.float64), posinf=1e308).tolist()
    if len(finite) < 2 or (span := max(finite) - min(finite)) == 0:
        return [float(f"{value:.15g}") for value in finite]
    digits = 4 + max(round(math.log10(max(map(abs, finite)) / span)), 0)
    return [float(f"{value:.{digits}g}") for value in finite]
