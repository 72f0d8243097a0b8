import io

import matplotlib.pyplot as plt
import numpy as np
import pytest

import evicore
from evicore import plots

# Exact quantiles, so every plot should show the law itself: P(Y > y) = (y/1000)^−2.
EXACT = 1000 * (np.arange(1, 5001) / 5001) ** -0.5


@pytest.fixture(autouse=True)
def no_windows():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def drawn(figure):
    """Each line's x and y by its label, once the figure has been rendered."""
    figure.savefig(io.BytesIO(), dpi=30)
    return {line.get_label(): line.get_xydata().T for line in figure.axes[0].lines}


@pytest.mark.parametrize("settings", [{}, {"k": 120, "method": "ptb", "level": 0.8}])
def test_hill_plot_marks_the_interval_inside_its_band(pareto, settings):
    y = pareto(2000, 1)
    r = evicore.interval(y, **settings)
    figure = plots.hill_plot(y, **settings)
    lines = drawn(figure)
    assert lines[f"Chosen: k = {r.k}"].ravel() == pytest.approx([r.k, r.gamma])
    assert dict(lines["Hill estimate"].T)[r.k] == pytest.approx(r.hill)
    outline = figure.axes[0].collections[0].get_paths()[0].vertices
    assert sorted(outline[outline[:, 0] == r.k, 1]) == pytest.approx([r.lower, r.upper])


def test_a_pareto_sample_lies_on_the_qq_line():
    lines = drawn(plots.pareto_qq_plot(EXACT, 500))
    for label, within in (("Claims", 1e-9), ("Pareto tail (Hill)", 0.03)):
        quantile, amount = lines[label]
        assert amount == pytest.approx(1000 * np.exp(0.5 * quantile), rel=within)


def test_the_mean_excess_of_this_pareto_law_is_the_amount_itself():
    lines = drawn(plots.mean_excess_plot(EXACT, 500, method="rptb"))
    amount, excess = lines["Pareto tail (Hill)"]
    assert excess == pytest.approx(amount, rel=0.02)
    amount, excess = lines["Claims"]
    assert excess[amount < 2000] == pytest.approx(amount[amount < 2000], rel=0.05)


@pytest.mark.parametrize("method", ["rptb", "robust"])
def test_no_finite_mean_excess_is_drawn_where_the_mean_is_infinite(method):
    finite, infinite = (drawn(plots.mean_excess_plot(y, method=method)) for y in (EXACT, EXACT**3))
    assert len(infinite) == len(finite) - 1


def test_both_fits_follow_a_pareto_tail():
    lines = drawn(plots.tail_fit_plot(EXACT, 500, method="rptb"))
    for label, within in (("Claims", 1e-9), ("GPD", 0.05), ("Refined GPD (RGPD)", 0.2)):
        amount, share = lines[label]
        assert share == pytest.approx((amount / EXACT[500]) ** -2, rel=within)


@pytest.mark.parametrize("limits", [np.inf, np.resize([4000, np.inf], len(EXACT))])
def test_the_curve_follows_a_pareto_tail_in_a_band_that_widens(limits):
    figure = plots.tail_fit_plot(np.minimum(EXACT, limits), 800, censored=limits < EXACT)
    lines = drawn(figure)
    amount, share = lines["Claims"][:, 20:]
    assert share == pytest.approx((amount / 1000) ** -2, rel=0.03)
    amount, share = lines["Fitted curve"]
    assert (amount[0], amount[-1] > lines["Claims"][0].max()) == (EXACT[800], True)
    truth, within = (amount / 1000) ** -2, amount < EXACT[20]
    assert share[within] == pytest.approx(truth[within], rel=0.1)
    outline = figure.axes[0].collections[0].get_paths()[0].vertices
    band = [outline[outline[:, 0] == one, 1] for one in amount]
    lower, upper = np.array([(ends.min(), ends.max()) for ends in band]).T
    assert ((lower < truth) & (truth < upper)).all()
    assert (np.diff(upper / lower)[within[1:]] > 0).all()


def test_capped_claims_are_marked_and_the_others_stay_on_the_law():
    limits = np.resize([4000, np.inf], len(EXACT))
    lines = drawn(
        plots.tail_fit_plot(np.minimum(EXACT, limits), 800, method="rptb", censored=limits < EXACT)
    )
    assert set(lines["Capped at a limit"][0]) == {4000}
    amount, share = lines["Claims"][:, 20:]
    assert share == pytest.approx((amount / EXACT[800]) ** -2, rel=0.03)
    assert "Refined GPD (RGPD)" not in lines


@pytest.mark.parametrize("threshold", [5000, 1e9, 1])
def test_synthetic_plot_shows_both_tails_above_the_release_threshold(threshold):
    y = EXACT[:1000]
    release = evicore.release(y, threshold=threshold, gamma=0.5, k=100)
    lines = drawn(plots.synthetic_plot(y, release))
    assert lines["Synthetic"][0] == pytest.approx(release.amounts[::-1])
    assert lines["Synthetic"][1] == pytest.approx(np.arange(1, 101) / 101)
    assert lines["Real claims"][0] == pytest.approx(y[y > threshold])


def test_forest_plot_puts_the_heaviest_first_and_keeps_a_series_without_an_interval():
    results = evicore.intervals([EXACT, [1, 2], EXACT**2], errors="status")
    figure = plots.forest_plot(results, ["light", r"$\tiny$", "heavy"])
    drawn(figure)
    (axes,) = figure.axes
    assert [label.get_text() for label in axes.get_yticklabels()] == ["heavy", "light", r"$\tiny$"]
    top = axes.collections[0].get_segments()[0]
    assert top.ravel() == pytest.approx([results.lower[2], 0, results.upper[2], 0])
    assert [text.get_text() for text in axes.texts] == ["no interval: too_few"]


def test_history_plot_draws_into_given_axes_and_skips_a_run_without_an_interval():
    figure, axes = plt.subplots()
    columns = [1, 2, 5], [0.5, None, 0.6], [0.3, None, 0.4], [0.8, None, 0.9]
    assert plots.history_plot(*columns, ax=axes) is figure
    assert drawn(figure)["Estimate and interval"][:, 2].tolist() == [5, 0.6]
    assert axes.get_ylim() == pytest.approx((0, 0.9), abs=0.1)


@pytest.mark.parametrize(
    ("plot", "cause"),
    [
        (lambda: plots.hill_plot([1, 2, np.nan]), "NaN"),
        (lambda: plots.pareto_qq_plot([1, 2, 3]), "too few"),
        (lambda: plots.forest_plot(evicore.intervals([EXACT]), ["a", "b"]), "2 names for 1"),
        (lambda: plots.history_plot([1, 2], [0.5], [0.4], [0.6]), "one value a run"),
    ],
)
def test_bad_input_names_its_cause(plot, cause):
    with pytest.raises(evicore.AnalysisError, match=cause):
        plot()
