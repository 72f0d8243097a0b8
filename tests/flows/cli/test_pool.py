"""`evi pool` on exports of Pareto books, whose prices are known."""

import itertools
import json

import numpy as np
import polars as pl
import pytest
from click.testing import CliRunner

from evicore import release
from flows.cli.share import pool
from tasks.errors import InputError
from tasks.release.manifest import MANIFEST, manifest_text, statistics_text

N = 20_000
CLAIMS = 1000 * ((np.arange(N) + 0.5) / N) ** -0.5
IDS = itertools.count()
STATED = {
    **{"dataset": "claims", "series": "motor", "period": "2026", "latest": True, "epsilon": 8.0},
    **{"calibration": "private", "unit_cap": None, "currency": "EUR", "index_date": "2026"},
    "exposure_years": 10.0,
}


@pytest.fixture
def export(tmp_path):
    """`export("a", {"series": "fire", "scale": 2})`: a folder, with a release for each mapping."""

    def write(name, *releases, sender=...):
        rows = []
        for stated in releases or [{}]:
            drawn = release(stated.get("scale", 1) * CLAIMS, STATED["epsilon"])
            drawn = {"release_id": next(IDS), "statistics": statistics_text(drawn.histogram)}
            rows.append(STATED | drawn | stated)
        (tmp_path / name).mkdir()
        text = manifest_text(pl.DataFrame(rows), name if sender is ... else sender)
        (tmp_path / name / MANIFEST).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def run(*arguments):
    return CliRunner().invoke(pool, list(map(str, arguments)), catch_exceptions=False)


def rows(*arguments):
    return json.loads(run(*arguments, "--format", "json").stdout)


def estimates(*arguments):
    return {row["measure"]: row["estimate"] for row in rows(*arguments)}


def test_senders_are_priced_as_one_book(export):
    asked = "--quantile", 0.999, "--return-period", 1, "--layer", "20,000 xs 2e4"
    a, b = export("a"), export("b", {"series": "Motor TPL", "exposure_years": 5.0})
    for exports, claims_per_year in (([a], N / 10), ([a, b], N / 10 + N / 5)):
        assert estimates(*exports, *asked) == pytest.approx(
            {
                "gamma": 0.5,
                "quantile": 1000 * 1000**0.5,
                "return_level": 1000 * claims_per_year**0.5,
                "layer_per_claim": 25,
                "layer_per_year": 25 * claims_per_year,
            },
            rel=0.12,
        )
    alone, together = (rows(*exports)[2] for exports in ([a], [a, b]))
    assert alone["estimate_lower"] < together["estimate_lower"] < 1000 * 1000**0.5
    assert alone["estimate_upper"] > together["estimate_upper"] > 1000 * 1000**0.5
    assert (together["series"], together["senders"]) == ("motor + Motor TPL", 2)
    assert together["flags"] == []
    assert "20,000 xs 20,000, per year" in run(a, b, *asked).stdout


def test_series_are_matched_by_name(export):
    a = export("a", {}, {"series": "fire"}, {"series": "fire", "period": "2025", "latest": False})
    b = export("b", *({"dataset": name, "series": "all"} for name in ("MOTOR", "marine")))
    senders = {row["series"]: row["senders"] for row in rows(a, b)}
    assert senders == {"fire": 1, "marine": 1, "motor": 2}
    assert "1 left out" in run(a, b).stderr
    chosen = rows(a, b, "--series", "Fire", "--series", "marine")
    assert {row["series"] for row in chosen} == {"fire + marine"}
    with pytest.raises(InputError, match="no series of the same name"):
        run(b, export("c", {"series": "x"}, {"series": "y"}))


def test_amounts_are_restated_to_the_latest_index_date(export):
    old, new = export("old", {"index_date": "2016-07-01"}), export("new", {"scale": 1.07**10})
    with pytest.raises(InputError, match=r"index dates differ.*--inflation"):
        run(old, new)
    [_, row] = rows(old, new, "--inflation", 0.07, "--quantile", 0.99)
    assert row["estimate"] == pytest.approx(1.07**10 * 10_000, rel=0.03)
    assert row["index_date"] == "2026"


@pytest.mark.parametrize(
    ("other", "sender", "cause"),
    [
        ({"currency": "USD"}, "b", "Mixed currencies.*EUR.*USD"),
        ({"currency": None}, "b", "no stated currency"),
        ({"release_id": -1}, None, "same release is given twice"),
        ({"period": "2027"}, "A", "may hold the same claims"),
    ],
)
def test_what_must_not_be_pooled_is_refused(export, other, sender, cause):
    with pytest.raises(InputError, match=cause):
        run(export("a", {"release_id": -1}), export("b", other, sender=sender))


def test_doubts_are_on_the_rows(export):
    bare = {"currency": None, "index_date": None, "exposure_years": None}
    a, b = export("a", bare, sender=None), export("b", bare | {"scale": 1000}, sender=None)
    *_, per_claim, per_year = rows(a, b, export("c", {"statistics": None}), "--layer", "1xs1")
    assert set(per_claim["flags"]) == {
        *("sender_left_out", "sender_unstated", "currency_unstated", "index_date_unstated"),
        "senders_differ",
    }
    assert (per_claim["status"], per_claim["senders"]) == ("ok", 2)
    assert (per_year["status"], per_year["estimate"]) == ("no_exposure", None)


@pytest.mark.parametrize(
    ("calibration", "cause"), [("private", "earlier version"), ("public", "not measured")]
)
def test_a_release_without_a_histogram_says_why(export, calibration, cause):
    without = {"statistics": None, "calibration": calibration, "series": "fire"}
    with pytest.raises(InputError, match=cause):
        run(export("a", without))
    assert cause in run(export("b", without, {})).stdout


@pytest.mark.parametrize(
    "bad", [("--layer", "5"), ("--layer", "1,5xs2"), ("--layer", "0xs2"), ("--quantile", "nan")]
)
def test_bad_options_are_usage_errors(export, bad):
    assert run(export("a"), *bad).exit_code == 2


def test_an_export_is_priced_by_pool_and_recognised_by_ci(evi, tmp_path):
    pl.DataFrame({"loss": CLAIMS}).write_csv(tmp_path / "claims.csv")
    (tmp_path / "sender.yaml").write_text(
        "datasets: [{path: claims.csv, amount: loss, exposure_years: 10}]\n"
        "release: {epsilon: 4, sender: North, currency: eur, index_date: 2026}\n"
    )
    evi("run", "sender.yaml")
    evi("export")
    priced = evi("pool", "evi-export", "--layer", "1e4xs1e4", "--format", "json")
    *_, per_year = json.loads(priced.stdout)
    assert per_year["estimate"] == pytest.approx(N / 10 * 50, rel=0.15)
    assert (per_year["currency"], per_year["index_date"]) == ("EUR", "2026")
    assert "same release" in evi("pool", "evi-export", "evi-export", code=1).stderr

    read_back = evi("ci", "evi-export/synthetic_exceedances.csv", "--amount", "amount")
    assert "synthetic_input" in read_back.stdout and "`evi pool`" in read_back.stderr
    assert "synthetic" not in evi("ci", "claims.csv", "--amount", "loss").output


def test_a_layer_that_few_claims_reach_is_flagged(export):
    """800 of these claims pass the first attachment, and none passes the second."""
    asked = export("a"), "--layer", "5,000 xs 5,000", "--layer", "4e6 xs 1e6"
    flags = [row["flags"] for row in rows(*asked)]
    assert flags == [[], [], [], ["mostly_noise"], ["mostly_noise"]]
    assert "mostly_noise: Too few claims" in run(*asked).stderr
