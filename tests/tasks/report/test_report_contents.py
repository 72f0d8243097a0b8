import stat

import numpy as np
import pytest

import evicore
from tasks.errors import EviError, InputError
from tasks.price_names import price_name
from tasks.report import attention, document
from tasks.report.document import write_report
from tasks.report.encoding import to_json
from tasks.store.layout import Store
from tasks.store.snapshot import query


@pytest.fixture(scope="module")
def rows(awkward, embedded):
    return embedded(awkward.report)


def marks(row, chart):
    return {mark["label"]: mark for mark in row["details"]["charts"][chart]["marks"]}


def test_every_series_has_its_stored_result(awkward, rows):
    stored = query(awkward, "FROM tail_index").records()
    assert len(rows) == len(stored) == 14
    fields = ("n", "k", "threshold", "method", "gamma", "gamma_lower", "gamma_upper", "reason")
    for record in stored:
        row = rows[record["dataset"], record["series"]]
        assert [row[f] for f in fields] == pytest.approx([record[f] for f in fields])


def test_risk_measures_are_the_stored_ones_and_infinite_stays_infinite(awkward, rows):
    stored = query(awkward, "FROM latest_risk_measures").records()
    assert any(record["estimate"] == np.inf for record in stored)
    for record in stored:
        risk = rows[record["dataset"], record["series"]]["details"]["risk"]
        (shown,) = [row for row in risk if row["price"] == price_name(record)]
        for field in ("estimate", "estimate_lower", "estimate_upper"):
            assert (shown.get(field) and float(shown[field])) == pytest.approx(record[field])


@pytest.mark.parametrize("dataset", ["book", "<i>limited</i>"])
def test_the_hill_plot_passes_through_the_stored_intervals(awkward, rows, dataset):
    drawn = marks(rows[dataset, "motor"], "hill")
    line = dict(zip(drawn["Hill estimate"]["x"], drawn["Hill estimate"]["y"], strict=True))
    for level in (0.95, 0.8):
        sql = (
            "SELECT k, gamma_lower, gamma_upper, hill FROM latest_intervals WHERE dataset = ? AND "
            "series = 'motor' AND level = ? AND method = 'robust' AND status = 'ok' ORDER BY k"
        )
        k, *stored = np.array(query(awkward, sql, dataset, level).values).T
        band = drawn[f"{level:.0%} interval"]
        assert band["x"] == k.tolist()
        shown = [band["lower"], band["upper"], [line[each] for each in k]]
        np.testing.assert_allclose(shown, stored, rtol=1e-3)


def test_the_synthetic_tail_is_the_stored_release(awkward, rows):
    sql = "SELECT amount FROM synthetic_exceedances WHERE series = 'wild' ORDER BY 1 DESC LIMIT 10"
    stored = [amount for (amount,) in query(awkward, sql).values]
    shown = marks(rows["book", "wild"], "synthetic")["Synthetic"]["x"]
    assert shown[:10] == pytest.approx(stored, rel=1e-3)


def test_each_trouble_is_raised_for_its_series_and_none_for_a_sound_one(rows, names):
    raised = {series: row["concerns"] for (data, series), row in rows.items() if data == "book"}
    assert raised["motor"] == ["doubtful_input", "price_moved", "moved"]
    assert raised["shrunk"] == ["lost_interval"]
    assert raised["wild"] == ["infinite_mean"]
    assert raised["tiny"] == raised["nil"] == ["no_interval"]
    assert raised["piled"][0] == "cap_suspected"
    assert raised[names.script] == raised["new"] == []
    limited = rows["<i>limited</i>", "motor"]
    assert (limited["concerns"], "censored" in limited["remarks"]) == ([], True)


def test_a_clipped_delta_alone_calls_for_no_attention(
    store, store_run, write_claims, embedded, smooth, tmp_path
):
    amounts = smooth(2000, 0.5)
    amounts[:30] *= 1.25  # a gap above the threshold
    dataset = write_claims(tmp_path / "claims.csv", {"gap": amounts})
    store_run(store, {"datasets": [dataset], "headline": "rptb", "release.enabled": False})
    assert query(store, "SELECT flags FROM tail_index").values == [(["rgpd_clipped"],)]
    (row,) = embedded(write_report(store, store.report)).values()
    assert (row["concerns"], row["remarks"]) == ([], ["rgpd_clipped"])


def test_every_flag_has_a_title():
    assert evicore.FLAGS.keys() <= attention._TITLES.keys()


def test_history_leaves_out_ad_hoc_runs_and_repeats(rows):
    assert marks(rows["book", "wild"], "history")["Estimate and interval"]["x"] == [1, 2]
    assert [run["run_id"] for run in rows["book", "wild"]["details"]["history"]] == [1]
    assert [run["n"] for run in rows["book", "motor"]["details"]["history"]] == [3000, 3100]


def test_an_earlier_run_is_shown_with_its_own_claims(awkward, embedded, tmp_path):
    out = write_report(awkward, tmp_path / "old.html", run_id=1)
    motor = embedded(out)["book", "motor"]
    assert marks(motor, "qq")["Claims"]["y"][0] == pytest.approx(1000 * 3001**0.3, rel=1e-3)
    assert motor["details"]["runs"] == 1
    assert "This is not the latest run" in out.read_text("utf-8")
    assert "There is no earlier run to compare with" in out.read_text("utf-8")


def test_an_ad_hoc_run_says_so_and_that_its_settings_differ(awkward, embedded, tmp_path):
    out = write_report(awkward, tmp_path / "trial.html", run_id=3)
    (wild,) = embedded(out).values()
    assert wild["method"] == "ptb"
    assert "Refined GPD (RGPD)" in marks(wild, "fit")
    text = out.read_text("utf-8")
    assert "ad-hoc run of chosen series" in text
    assert "also differ in <code>headline</code>," in text
    assert "Series gone" not in text


def test_details_go_to_those_asked_for_then_to_the_gravest(
    awkward, embedded, rows, tmp_path, monkeypatch, caplog
):
    monkeypatch.setattr(document, "FEWEST_DETAILED", 1)
    monkeypatch.setattr(document, "_SERIES_PER_BLOCK", 1)
    monkeypatch.setattr(document, "FOREST_ROWS", 1)

    def detailed(room):
        monkeypatch.setattr(document, "DATA_BYTES", room)
        out = write_report(awkward, tmp_path / "small.html", series=[" NEW "])
        return {key for key, row in embedded(out).items() if row["details"]}, out.stat().st_size

    flagged = {key for key, row in rows.items() if row["concerns"]}
    assert detailed(10**7)[0] == flagged | {("book", "new")}
    required, least = detailed(0)
    assert required == {("book", "new"), ("book", "wild")}
    some, size = detailed(35_000)  # far from any block's end, which moves with the noise
    assert required | {("book", "motor")} <= some < flagged | required
    assert least < size < least + 35_000
    assert (
        f"{len(some) - 1} of the {len(flagged)} that need" in (tmp_path / "small.html").read_text()
    )


def test_the_file_is_for_its_owner_only_even_over_an_open_one(awkward, tmp_path):
    out = tmp_path / "report.html"
    out.touch(0o644)
    write_report(awkward, out)
    assert stat.S_IMODE(out.stat().st_mode) == 0o600
    assert list(tmp_path.iterdir()) == [out]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"run_id": 4}, "no completed run 4"),
        ({"run_id": 99}, "no completed run 99"),
        ({"series": ["motr"]}, "no series 'motr' in run 2.*motor"),
    ],
)
def test_a_wrong_request_leaves_the_last_report(awkward, tmp_path, options, message):
    out = tmp_path / "report.html"
    out.write_text(last := "<title>Tail risk report, run 1")
    with pytest.raises(EviError, match=message):
        write_report(awkward, out, **options)
    assert out.read_text() == last


def test_a_destination_that_is_no_report_or_cannot_be_written_is_refused(awkward, tmp_path):
    claims = tmp_path / "someones.html"
    claims.write_text("loss")
    with pytest.raises(EviError, match="no earlier output of `evi report`"):
        write_report(awkward, claims)
    with pytest.raises(EviError, match="is a source of claims"):
        write_report(awkward, awkward.folder.with_name("book.csv"))
    with pytest.raises(EviError, match="Cannot write"):
        write_report(awkward, claims / "report.html")
    assert claims.read_text() == "loss"


def test_a_store_without_results_says_what_to_do(store, store_run, write_claims, tmp_path):
    with pytest.raises(EviError, match="evi run"):
        write_report(Store(tmp_path / "absent"), tmp_path / "report.html")
    dataset = write_claims(tmp_path / "claims.csv", {"a": [1.5]}) | {"validation": {"min_rows": 5}}
    with pytest.raises(InputError):
        store_run(store, {"datasets": [dataset]})
    with pytest.raises(EviError, match="No regular run has completed"):
        write_report(store, store.report)


def test_json_cannot_end_its_script_element():
    assert to_json(["</script><!--", np.inf]) == r'["\u003c/script>\u003c!--","Infinity"]'
