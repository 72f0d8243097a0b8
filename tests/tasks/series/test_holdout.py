import polars as pl
import pytest

from tasks.series.split import held_out

IDS = pl.Series([f"C-{number}" for number in range(20_000)])


def test_the_rule_is_the_start_of_sha256():
    """The digest of "abc" in FIPS 180 starts ba7816bf, which is 0.728395 of the way up."""
    assert [held_out(pl.Series(["abc"]), share)[0] for share in (0.72839, 0.7284)] == [False, True]


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_about_the_share_is_held_out(share):
    assert held_out(IDS, share).mean() == pytest.approx(share, abs=0.01)


def test_a_claim_keeps_its_side_whatever_comes_with_it():
    later = IDS[::-7].append(pl.Series(["new"])).cast(pl.Categorical)
    assert (held_out(later, 0.5)[:-1] == held_out(IDS, 0.5)[::-7]).all()


def test_claims_without_an_id_stay_protected():
    assert not held_out(pl.Series([None, ""], dtype=pl.String), 0.99).any()
