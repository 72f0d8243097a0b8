"""A stored result stands in only where computing it again would give the same."""

import numpy as np
import polars as pl
import pytest

import evicore
from tasks.analysis.stage import fingerprints
from tasks.config.load import resolve_config
from tasks.ingest import read_claims
from tasks.quick import quick_answer
from tasks.series.split import series_of
from tasks.store.layout import Store

VIEWS = {
    "tail_index": "run_id, computed_in_run",
    **dict.fromkeys(("latest_intervals", "latest_second_opinions", "latest_tail_curve"), "run_id"),
    **dict.fromkeys(("latest_risk_measures", "latest_credibility_groups"), "run_id"),
    **dict.fromkeys(("latest_yearly_experience", "latest_layer_experience"), "run_id"),
}
LAYER = {"attachment": 4000, "limit": 5000, "reinstatements": 1, "quantile": 0.9}


@pytest.fixture
def claims(pareto):
    """Two lines have a claim a week, and one has too few for an interval."""
    days = np.arange("2016-01-01", "2023-12-20", 7, dtype="datetime64[D]")
    dates = {"quiet": days, "busy": days + 1, "tiny": days[::60]}
    frame = pl.concat(
        pl.DataFrame({"line": name, "day": own, "loss": pareto(len(own), seed), "limit": 1e6})
        for seed, (name, own) in enumerate(dates.items())
    )
    return frame.with_columns(limit=np.resize([1e6, 2e6], len(frame)))


@pytest.fixture
def keys(tmp_path):
    def make(frame, top=None, **more):
        frame.write_parquet(tmp_path / "book.parquet")
        columns = {"amount": "loss", "series": "line", "date": "day", "limit": "limit"}
        dataset = {"path": str(tmp_path / "book.parquet"), **columns, **more}
        risk = {"layers": [LAYER], "return_periods": [50]}
        settings = {"risk": risk, "thresholds": {"c0": [3], "ladder": 0}, "release.enabled": False}
        return {"datasets": [dataset], **settings, **(top or {})}

    return make


def with_claims_on(claims, *days):
    later = claims.filter(line="busy").head(len(days))
    return claims.vstack(later.with_columns(day=np.array(days, "datetime64[D]")))


@pytest.mark.parametrize("credibility", [False, True])
def test_as_the_last_date_moves_intervals_are_kept_and_every_view_is_as_if_fresh(
    store, store_run, rows, keys, claims, tmp_path, credibility
):
    def views(of):
        return {
            view: rows(f"SELECT * EXCLUDE ({own}) FROM {view} ORDER BY ALL", of=of)
            for view, own in VIEWS.items()
        }

    store_run(store, keys(claims, credibility=credibility))
    before = views(store)
    # So late that the quiet line's last year falls short, which flags it.
    tonight = keys(with_claims_on(claims, "2024-10-30"), credibility=credibility)
    store_run(store, tonight)
    store_run(fresh := Store(tmp_path / "fresh"), tonight)
    assert (after := views(store)) == views(fresh)
    for view in ("latest_risk_measures", "latest_yearly_experience"):
        assert [r for r in after[view] if "quiet" in r] != [r for r in before[view] if "quiet" in r]
    assert rows("SELECT series_computed FROM latest_run") == [(3 if credibility else 1,)]
    assert rows(
        "SELECT count(*) FROM history.intervals JOIN history.results USING (result_id) "
        "WHERE series = 'quiet' AND method = 'rptb' AND recommended"
    ) == [(1,)]


def test_a_run_and_evi_ci_give_what_a_fit_gives(store, store_run, rows, keys, claims):
    quiet = claims.filter(line="quiet")
    book = evicore.fit(quiet["loss"], dates=quiet["day"], policy_limits=quiet["limit"])
    prices = {
        "annual_loss": book.annual_loss(4000, 5000, reinstatements=1),
        "annual_loss_quantile": book.annual_loss(**LAYER),
        "expected_shortfall": book.expected_shortfall(0.99),
        "layer_per_claim": book.layer_loss(4000, 5000, per_claim=True),
        "layer_per_year": book.layer_loss(4000, 5000),
        "return_level": book.return_level(50),
    }
    expected = [(name, r.estimate, r.lower, r.upper, r.statistic) for name, r in prices.items()]
    columns = "measure", "estimate", "estimate_lower", "estimate_upper", "statistic"
    store_run(store, keys(quiet))
    query = f"SELECT {', '.join(columns)} FROM risk_measures WHERE measure <> 'quantile' ORDER BY 1"
    quick = quick_answer(resolve_config(None, keys(quiet)), list(prices)).prices
    assert rows(query) == sorted(quick.select(columns).values) == expected
    curve = rows("SELECT * EXCLUDE (run_id, dataset, series) FROM latest_tail_curve")
    assert np.transpose(curve) == pytest.approx(np.array(book.curve()), rel=1e-6)


def changed(column, value, line="quiet"):
    """In the first claim of a line."""
    is_first = (pl.col("line") == line) & pl.col("line").is_first_distinct()
    return lambda frame: frame.with_columns(
        pl.when(is_first).then(value).otherwise(column).alias(column)
    )


def same(frame):
    return frame


@pytest.mark.parametrize(
    ("change", "before", "after"),
    [
        (changed("loss", 1234.5), {}, {}),
        (changed("day", pl.date(2019, 1, 1)), {}, {}),
        (changed("limit", 3e6), {}, {}),
        (changed("day", pl.date(2015, 6, 1), "busy"), {}, {}),
        (changed("loss", 1234.5, "busy"), {"credibility": True}, {"credibility": True}),
        (same, {}, {"floor": 1100}),
        (same, {}, {"max_loss": 5e6}),
        (same, {}, {"exposure_years": 9}),
        (same, {}, {"date_to": "2023-12-22"}),
        (same, {}, {"risk": {"trend": 0}}),
        (same, {}, {"risk": {"counts": "poisson"}}),
        (same, {}, {"risk": {"policy_limits": False}}),
        (same, {}, {"credibility": True}),
        (same, *({"credibility": {"prior": {"gamma": 0.5, "sd": sd}}} for sd in (0.1, 0.2))),
        (same, *({"credibility": True, "floor": {"busy": floor}} for floor in (1100, 2000))),
        (same, *({"exposure": dict.fromkeys(range(2016, 2024), 1) | {2018: e}} for e in (1, 2))),
        (same, {}, {"top": {"intervals.levels": 0.9}}),
        (same, {}, {"top": {"intervals.c1": 2}}),
    ],
)
def test_no_changed_input_is_hidden_by_reuse(keys, claims, change, before, after):
    def shown(frame, more):
        config = resolve_config(None, keys(frame, **more))
        [dataset] = config.datasets
        series = series_of(read_claims(dataset), dataset)
        marks = zip(series, fingerprints(series, config.analysis), strict=True)
        return {one.name: mark for one, (_, mark) in marks}["quiet"]

    assert shown(claims, before) != shown(change(claims), after)
