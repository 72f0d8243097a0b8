"""Against R (ReIns and evt0), against brute-force check values, and on published claims."""

import numpy as np
import polars as pl
import pytest

import evicore
from evicore.tail.rgpd import estimate_rho
from evicore.tail.sample import prepare


@pytest.fixture(scope="module")
def reference(shared_data):
    return pl.read_csv(shared_data / "reference.csv")


@pytest.fixture(scope="module")
def cases(reference, losses):
    """R saw the positive amounts only."""
    wide = reference.pivot("quantity", index=["dataset", "k"], values="value")
    wide = wide.drop_nulls("hill_gamma")
    rows = [(losses[row["dataset"]], row) for row in wide.iter_rows(named=True)]
    assert len(rows) == 53
    return [(y[y > 0], row) for y, row in rows]


def test_hill_and_weissman_agree_with_r(cases):
    for y, row in cases:
        result = evicore.quantile(y, 0.999, row["k"], method="rptb")
        assert result.threshold == pytest.approx(row["threshold"], rel=1e-9)
        assert result.tail.hill == pytest.approx(row["hill_gamma"], rel=1e-9)
        if row["weissman_q_0.001"] >= row["threshold"]:
            assert result.estimate == pytest.approx(row["weissman_q_0.001"], rel=1e-9)
        else:
            # ReIns extrapolates backwards from the threshold here, where the data can answer.
            assert (row["dataset"], row["k"]) in {("soa", 20), ("soa", 50)}
            assert result.estimate == np.quantile(y, 0.999, method="inverted_cdf")


def test_linear_fit_agrees_with_r_and_is_held_only_past_70_percent_of_its_bound(cases):
    for y, row in cases:
        result = evicore.interval(y, row["k"], method="rptb")
        held = 0.7 * max(-1, 1 / row["epd_tau"])
        assert result.rgpd_tau == pytest.approx(row["epd_tau"], rel=1e-9)
        assert ("rgpd_clipped" in result.flags) == (row["epd_linear_kappa"] < held)
        if "rgpd_clipped" in result.flags:
            assert result.rgpd_delta == pytest.approx(held)
            assert result.rgpd_gamma == pytest.approx(result.hill + result.rgpd_delta / 2)
        else:
            assert result.rgpd_delta == pytest.approx(row["epd_linear_kappa"], abs=1e-9)
            assert result.rgpd_gamma == pytest.approx(row["epd_linear_gamma"], abs=1e-9)


def test_likelihood_fit_agrees_with_r(cases):
    # ReIns drops amounts tied with the threshold, and its optimiser stops early.
    untied = [(y, row) for y, row in cases if row["n_strict_exceedances"] == row["k"]]
    assert len(untied) > 35
    for y, row in untied:
        result = evicore.interval(y, row["k"], method="rptb", fit="ml")
        held = 0.7 * max(-1, 1 / result.rgpd_tau)
        assert ("rgpd_clipped" in result.flags) == (row["epd_direct_kappa"] < held), row
        if "rgpd_clipped" in result.flags:
            logs = np.log(np.sort(y)[-row["k"] :] / result.threshold)
            gamma = np.mean(logs + np.log1p(held * (1 - np.exp(result.rgpd_tau * logs))))
            assert (result.rgpd_delta, result.rgpd_gamma) == pytest.approx((held, gamma))
        else:
            assert result.rgpd_gamma == pytest.approx(row["epd_direct_gamma"], abs=3e-3), row


def test_likelihood_fit_stops_at_the_first_maximum(losses):
    assert (
        evicore.interval(losses["us_liability_lossalae"], 500, method="rptb", fit="ml").rgpd_gamma
        > 0.5
    )


def test_estimated_rho_agrees_with_r(reference, losses):
    for name, rho in reference.filter(quantity="rho").select("dataset", "value").rows():
        assert estimate_rho(prepare(losses[name])) == pytest.approx(rho, abs=1e-6), name


@pytest.mark.parametrize("engine", ["auto", "monte_carlo"])
@pytest.mark.parametrize(
    ("name", "k", "expected"),
    [
        ("danish", 100, {"ptb": (0.517, 0.765), "rptb": (0.401, 0.726)}),
        ("secura", 95, {"ptb": (0.224, 0.335), "rptb": (0.232, 0.359)}),
        ("soa", 200, {"ptb": (0.321, 0.423), "rptb": (0.326, 0.435)}),
    ],
)
def test_check_values(losses, name, k, expected, engine):
    for method, ends in expected.items():
        r = evicore.interval(losses[name], k, method=method, engine=engine, draws=60_000, rng=0)
        assert (r.lower, r.upper) == pytest.approx(ends, abs=0.003)


@pytest.mark.parametrize(
    ("name", "k", "ends"),
    [("danish", 100, (0.460, 0.594)), ("secura", 95, (0.248, 0.337)), ("soa", 200, (0.341, 0.416))],
)
def test_check_values_of_the_printed_sum(losses, name, k, ends):
    r = evicore.interval(losses[name], k, method="rptb_sum", draws=40_000, rng=0)
    assert (r.lower, r.upper) == pytest.approx(ends, abs=0.003)
    assert "undercovers" in r.flags


def test_every_norwegian_year_gets_an_interval(shared_data):
    years = pl.read_csv(shared_data / "norwegian_fire.csv").partition_by("year")
    found = evicore.intervals([year["loss"] for year in years])
    assert len(found) == 21
    assert not any("cap_suspected" in flags for flags in found.flags)


def test_noaa_damage_bands_get_no_interval(shared_data):
    text = pl.read_csv(shared_data / "raw/noaa_storm_events_1990.csv", infer_schema=False)
    units = {"K": 1e3, "M": 1e6}
    damage = [float(cell[:-1]) * units[cell[-1]] for cell in text["DAMAGE_PROPERTY"] if cell != "0"]
    for k in (None, 50):
        with pytest.raises(evicore.AnalysisError, match="8 distinct") as caught:
            evicore.interval(damage, k)
        assert caught.value.status == "too_many_ties"


def test_capped_files_are_flagged_without_their_limits_and_run_with_them(shared_data):
    flood = pl.read_csv(shared_data / "raw/nfip_claims_sample.csv", null_values="NA").filter(
        pl.col("amountPaidOnBuildingClaim") > 0
    )
    paid = flood["amountPaidOnBuildingClaim"]
    liability = pl.read_csv(shared_data / "us_liability_lossalae.csv", infer_schema_length=None)
    for y, capped in (
        (paid, paid >= flood["totalBuildingInsuranceCoverage"]),
        (liability["loss"], liability["censored"]),
    ):
        blind, aware = (
            evicore.interval(y, method="rptb"),
            evicore.interval(y, method="rptb", censored=capped),
        )
        assert "cap_suspected" in blind.flags
        assert "cap_suspected" not in aware.flags
        assert aware.method == "censored"
        assert aware.gamma > blind.gamma
