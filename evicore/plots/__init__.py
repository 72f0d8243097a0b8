"""The report's plots for notebooks: arrays in, a matplotlib figure out.

figures   the public functions
drawing   a chart as a matplotlib figure
charts    what each plot shows, apart from how it is drawn
curves    the numbers behind them
"""

from evicore.plots.figures import (
    forest_plot,
    hill_plot,
    history_plot,
    mean_excess_plot,
    pareto_qq_plot,
    synthetic_plot,
    tail_fit_plot,
)

__all__ = [
    "forest_plot",
    "hill_plot",
    "history_plot",
    "mean_excess_plot",
    "pareto_qq_plot",
    "synthetic_plot",
    "tail_fit_plot",
]
