"""The counts that the data's README states, with no options beyond the columns' names."""

import pytest

CLEAN = {
    "danish.csv": 2167,
    "secura.csv": 371,
    "norwegian_fire.csv": 9181,
    "soa.csv": 75789,
    "us_liability_lossalae.csv": 1500,
    "us_hurricanes.csv": 197,
    "bmw_returns.csv": 6146,
    "french_motor_2017.csv": 14243,
    "us_private_auto.csv": 6773,
    "aus_private_auto.csv": 4624,
    "wisconsin_property.csv": 6258,
    "us_disasters.csv": 403,
}


def signs(claims):
    assert not claims.doubtful
    amounts = claims.frame["amount"]
    return (amounts > 0).sum(), (amounts == 0).sum(), claims.counts.missing


@pytest.mark.parametrize("name", CLEAN)
def test_clean_sets(name, shared_data, read):
    claims = read(shared_data / name)
    assert (claims.counts.read, claims.counts.accepted, claims.notes) == (*[CLEAN[name]] * 2, [])


def test_wide_and_censored_sets(shared_data, read):
    wide = read(shared_data / "danish_multi.csv", amount=["building", "contents", "profits"])
    assert wide.frame["series"].value_counts()["count"].to_list() == [2167] * 3
    for keys in ({"limit": "limit"}, {"censored": "censored"}):
        assert read(shared_data / "us_liability_lossalae.csv", **keys).frame["censored"].sum() == 34


def test_tsa(shared_data, read):
    claims = read(shared_data / "raw/tsa_claims_2014.xls", amount="Close Amount")
    assert signs(claims) == (2360, 2758, 3737)
    assert claims.frame["amount"].max() == 25_483.44
    assert claims.frame["amount"].sum() == pytest.approx(538_739.51, abs=1e-6)


def test_noaa(shared_data, read):
    path = shared_data / "raw/noaa_storm_events_1990.csv"
    amounts = read(path, amount="DAMAGE_PROPERTY", series="STATE").frame["amount"]
    positive = amounts.filter(amounts > 0)
    assert (len(positive), positive.n_unique(), positive.max()) == (780, 8, 250_000_000)


def test_nfip(shared_data, read):
    claims = read(
        shared_data / "raw/nfip_claims_sample.csv",
        amount="amountPaidOnBuildingClaim",
        date="dateOfLoss",
        limit="totalBuildingInsuranceCoverage",
    )
    assert (*signs(claims), claims.frame["censored"].sum()) == (929, 5, 66, 64)


def test_anu(shared_data, read):
    path = shared_data / "raw/anu_travel_claims_2022.csv"
    claims = read(path, amount="Incurred Loss", date="Loss Date")
    assert (*signs(claims), claims.frame["amount"].max()) == (1838, 269, 0, 422_603.40)
    assert str(claims.frame["date"][1]) == "2022-04-09"
