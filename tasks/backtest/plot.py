"""A panel for each series and layer: the yearly price, its band and the actual cost."""

import math
from pathlib import Path

import polars as pl
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator

from tasks.backtest.results import LAYER

TITLE = "evi backtest: each year priced from the years before it"
_MOST_PANELS, _COLUMNS = 12, 3
_BLUE, _RED = "#0072B2", "#D55E00"


def draw(rows: pl.DataFrame, summary: pl.DataFrame, path: Path) -> None:
    """Of many layers, those that cost the most beyond their price."""
    shown = summary.top_k(_MOST_PANELS, by="actual_over_priced").sort(LAYER)
    columns, lines = min(len(shown), _COLUMNS), math.ceil(len(shown) / _COLUMNS)
    figure = Figure(figsize=(max(4.5 * columns, 7), 3 * lines + 1), layout="constrained")
    for place, layer in enumerate(shown.iter_rows(named=True)):
        own = rows.drop_nulls("priced").filter(pl.col(key).eq_missing(layer[key]) for key in LAYER)
        axes = figure.add_subplot(lines, columns, place + 1)
        axes.bar(own["year"], own["high"] - own["low"], bottom=own["low"], alpha=0.2, label="Band")
        axes.plot(own["year"], own["priced"], ".-", color=_BLUE, label="Priced")
        axes.plot(own["year"], own["actual"], "o", color=_RED, markersize=4, label="Actual")
        width = f"{layer['layer_limit']:,.10g}" if layer["layer_limit"] else "Unlimited"
        axes.set_title(
            f"{layer['dataset'][:30]}: {layer['series'][:30]}\n{width} xs "
            f"{layer['attachment']:,.10g}, actual over priced {layer['actual_over_priced']:.2f}",
            fontsize=10,
            parse_math=False,
        )
        axes.set(ylim=(0, None), ylabel="Cost of the year")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
        axes.yaxis.set_major_formatter(EngFormatter(sep=""))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    some = f"\nThe {len(shown)} most underpriced of {len(summary):,} layers"
    figure.suptitle(TITLE + some * (len(summary) > len(shown)))
    figure.savefig(path, dpi=130, metadata={"Title": TITLE})
