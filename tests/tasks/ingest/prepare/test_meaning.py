"""A column that cannot mean what its key says stops the run, and a sound one passes."""

import datetime as dt
import re

import numpy as np
import polars as pl
import pytest

from evicore.risk.years.covered import Dates, covered, days_of, span_of
from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import read_rows
from tasks.ingest.prepare.inflation import _other_meaning
from tests.loss_runs import Book

YEARS = range(2015, 2026)
STATUS = {"column": "status", "values": "O"}


def history(book, seed=0):
    rows, _ = book.run(np.random.default_rng(seed))
    frame = pl.DataFrame(rows).rename({"ids": "claim", "dates": "date", "valuations": "valued"})
    status = pl.when("open").then(pl.lit("O")).otherwise(pl.lit("C"))
    return frame.with_columns(loss=(1000 * pl.col("y")).round(), status=status).drop("y", "open")


@pytest.fixture
def develop(read):
    def develop(rows, development=(), **keys):
        development = {"valuation": "valued", "open": STATUS} | dict(development)
        return read(rows.write_csv(), id="claim", date="date", development=development, **keys)

    return develop


def same(one, other):
    return one.frame.sort("claim_id").equals(other.frame.sort("claim_id"))


def forms(rates, base):
    levels = np.cumprod(1 + rates)
    yearly = np.round(1 + rates, 3)
    sound = np.round(base * levels / levels[0], 3)
    return sound, [levels[-1] / levels, yearly, np.abs(100 * rates) + 0.1, np.abs(rates) + 0.001]


def test_levels_pass_and_other_indices_stop():
    def is_stopped(values):
        starts = [dt.date(2025 - len(values) + 1 + n, 1, 1) for n in range(len(values))]
        return bool(_other_meaning(pl.DataFrame({"start": starts, "value": values}), values[-1]))

    rng, passed, stopped = np.random.default_rng(0), [], []
    for _ in range(200):
        size, mean = rng.integers(8, 25), rng.uniform(0.015, 0.08)
        rates = rng.normal(mean, mean / 2, size)
        rates[rng.integers(1, size)] = -rng.uniform(0, 0.03)
        sound, others = forms(rates, rng.choice([1, 100, 237.5]))
        passed.append(not is_stopped(sound))
        stopped += map(is_stopped, others)
    assert all(passed)
    assert all(stopped)


@pytest.mark.parametrize(
    "values", [[3] * 6, [2, 2.1, 2.4, 3, 3.5, 4], [103] * 6, [102, 102, 102.5, 104, 106, 104]]
)
def test_steady_rates_are_no_levels(values, refusal):
    inflation = {"index": dict(enumerate(values, 2019)), "to": 2024}
    assert "level of prices" in refusal("year,loss\n2022,100\n", date="year", inflation=inflation)


def test_the_advice_on_an_index_leads_to_todays_money(amounts, read, refusal):
    text = "year,loss\n2022,100\n2023,100\n"
    factors = {"index": {2022: 1.0815, 2023: 1.05, 2024: 1}, "to": 2024}
    shown = re.search(r"write (\{.*\})", refusal(text, date="year", inflation=factors))[1]
    index = dict(re.findall(r"(\d+): ([\d.]+)", shown))
    claims = read(text, date="year", inflation=factors | {"index": index})
    assert claims.frame["amount"].to_list() == pytest.approx([108.15, 105])
    assert "multiplied amounts by 1.05 to 1.08" in claims.notes[-1]
    limited = read(text, date="year", limit="year", inflation=factors | {"index": index})
    assert "multiplied amounts and limits by 1.05 to 1.08" in limited.notes[-1]
    falling = {"index": {2022: 100, 2023: 80, 2024: 40}, "to": 2024}
    assert "`inflation.levels: true`" in refusal(text, date="year", inflation=falling)
    assert amounts(text, date="year", inflation=falling | {"levels": True}) == [40, 50]
    assert amounts(text, date="year", inflation={"rate": -0.5, "to": 2024}) == [25, 50]


@pytest.mark.parametrize("seed", range(6))
def test_totals_pass_and_movements_stop(seed, develop):
    rng = np.random.default_rng(seed)
    book = Book(6, 30, reserved=rng.uniform(0.4, 2.5), settlement=rng.uniform(0.3, 3))
    totals = history(book, seed).sort("claim", "valued")
    change = pl.col("loss").diff().over("claim").fill_null(pl.col("loss"))
    moves = totals.with_columns(loss=change)
    with pytest.raises(InputError, match=r"lines \d+.*`development.movements: true`"):
        develop(moves)
    assert same(develop(moves, {"movements": True}), develop(totals))
    assert develop(moves, {"movements": False}).frame["amount"].sum() < totals["loss"].sum() / 6


@pytest.mark.parametrize("later", [["2016-06-30"], ["2016-12-31"], ["2016-12-31", "2017-12-31"]])
def test_stray_valuations_stop_and_as_of_leaves_them_out(later, develop):
    rows = history(Book(6, 30))
    strays = (rows.tail(1).with_columns(valued=dt.date.fromisoformat(day)) for day in later)
    longer = pl.concat([rows, *strays])
    with pytest.raises(InputError, match=f"line {len(longer) + 1}.*`as_of: 2015-12-31`"):
        develop(longer)
    assert same(develop(longer, as_of="2015-12-31"), develop(rows))


@pytest.mark.parametrize(("word", "was"), [("Reopened", "O"), ("Z", "O"), ("Settled", "C")])
def test_a_status_that_only_the_last_valuation_has(word, was, develop):
    rows = history(Book(6, 30))
    is_renamed = (pl.col("valued") == pl.col("valued").max()) & (pl.col("status") == was)
    renamed = rows.with_columns(status=pl.when(is_renamed).then(pl.lit(word)).otherwise("status"))
    with pytest.raises(InputError, match=f"'{word}'.*lines.*`development.open.closed`"):
        develop(renamed)
    settled = STATUS | ({"values": ["O", word]} if was == "O" else {"closed": word})
    claims = develop(renamed, {"open": settled})
    assert same(claims, develop(rows))
    assert re.search("Taken as closed: 'C'.* of 2015-12-31 and 5 years", claims.notes[-1])


def test_ages_and_simulated_years_are_no_dates(develop, read, refusal):
    ages = history(Book(6, 30)).with_columns(valued=12 * (pl.col("valued").dt.year() - 2009))
    with pytest.raises(InputError, match="Valuations must be dates"):
        develop(ages)
    for count, keys in ((1000, {}), (1000, {"date_format": "unix"}), (50_000, {})):
        years = np.linspace(1, count, 600).astype(int)
        text = pl.DataFrame({"year": years, "loss": 5 + years % 97}).write_csv()
        message = refusal(text, date="year", **keys)
        assert ("`exposure_years`" in message, "date_format" in message) == (True, False)
    assert read(text, exposure_years=count).pricing["all"].years == count


@pytest.mark.parametrize("seed", range(4))
def test_claims_just_under_their_limit(seed, read, refusal, pareto):
    rng, losses = np.random.default_rng(seed), 8 * pareto(800, seed)
    limits, deductibles = rng.choice([4e4, 8e4], 800), rng.choice([500, 2500], 800)
    rows = pl.DataFrame({"loss": np.minimum(losses, limits), "limit": limits, "less": deductibles})
    gross = read(rows.write_csv(), limit="limit")
    net = rows.with_columns(pl.col("loss") - pl.col("less")).write_csv()
    assert "`deductible`" in refusal(net, limit="limit")
    claims = read(net, limit="limit", deductible="less")
    assert claims.frame["censored"].equals(gross.frame["censored"])
    assert claims.notes == [f"`limit` capped {(losses >= limits).sum()} of 800 claims."]
    assert read(net, limit="limit", deductible=0).notes == ["`limit` capped none of 800 claims."]


def test_a_pile_beside_more_claims_at_the_limit_is_flagged(read, pareto):
    losses = np.r_[pareto(500, 0).clip(max=4000), [3990] * 15]
    assert read(pl.DataFrame({"loss": losses}).write_csv(), limit=4000).doubtful == {"all"}


def test_seasons_count_whole_and_even_books_keep_their_dates():
    rng = np.random.default_rng(0)
    for _ in range(200):
        years, n, start = rng.integers(2, 9), rng.integers(60, 600), 2010 + rng.random()
        times = start + rng.integers(0, years, n) + rng.uniform(0, rng.uniform(0.15, 0.7), n)
        span = covered(Dates(times, times.max() + 1 / 365)).span
        assert span.end - span.start == pytest.approx(years)
        assert set(times.astype(int)) <= set(span.years)
        times = start + rng.uniform(0, years - rng.random(), n)
        span = covered(Dates(times, times.max() + 1 / 365)).span
        assert (span.start, span.end) == (times.min(), times.max() + 1 / 365)


def dated(first, last, months=range(1, 13)):
    days = pl.date_range(dt.date(*first), dt.date(*last), eager=True)
    days = days.filter(days.dt.month().is_in(months))
    return pl.DataFrame({"date": days, "loss": 100.5 + np.arange(len(days)) % 89}).write_csv()


SUMMERS = dated((2022, 1, 1), (2024, 12, 31), [6, 7, 8])
LISTED = {"exposure": {2022: 1, 2023: 1, 2024: 1}}


@pytest.mark.parametrize(
    ("text", "keys", "years"),
    [
        (SUMMERS, {}, 3),
        (SUMMERS, LISTED, 3),
        (SUMMERS, {"date_from": "2022-06-01", "date_to": "2024-08-31", "exposure_years": 3}, 3),
        (SUMMERS, {"as_of": "2024-07-15"}, 2.5),
        (dated((2020, 7, 1), (2023, 7, 1), [11, 12, 1, 2]), {}, 3),
        (dated((2022, 4, 1), (2024, 12, 31)), {}, 2.75),
        (dated((2022, 4, 1), (2024, 12, 31)), LISTED, 3),
        (dated((2022, 4, 1), (2024, 12, 31)), LISTED | {"date_from": "2022-07-02"}, 2.5),
        (dated((2022, 1, 1), (2024, 7, 1)), LISTED, 2.5),
    ],
    ids=range(9),
)
def test_years_covered(text, keys, years, read):
    claims = read(text, date="date", totals="keep", **keys)
    assert claims.pricing["all"].years == pytest.approx(years, abs=0.005)
    assert f"Years covered: {claims.pricing['all'].years:.4g}" in claims.notes[-1]


@pytest.mark.parametrize("years", [1, 3])
@pytest.mark.parametrize("period", ["1mo", "1q", "1y"])
@pytest.mark.parametrize("at_end", [False, True])
def test_one_day_may_date_a_whole_period(years, period, at_end, read):
    rows = pl.read_csv(dated((2021, 1, 1), (2020 + years, 12, 31)).encode(), try_parse_dates=True)
    day = pl.col("date").dt.truncate(period)
    rows = rows.with_columns(day.dt.offset_by(period).dt.offset_by("-1d") if at_end else day)
    assert read(rows.write_csv(), date="date", totals="keep").pricing["all"].years == years
    assert span_of(*days_of(rows["date"].to_numpy(), "dates"), None, None).length == years


def test_a_stated_window_is_not_cut_in_silence(read):
    summer, keys = dated((2022, 6, 1), (2022, 8, 31)), {"date_from": 2022, "date_to": 2022}
    assert "too long for chance" in read(summer, date="date", totals="keep", **keys).notes[-1]


@pytest.mark.parametrize(
    ("years", "window"),
    [(10, {"date_to": 2024}), (10, {"date_from": 2020}), (2, {"date_from": 2020, "date_to": 2024})],
)
def test_years_that_the_window_contradicts(years, window, read, refusal):
    text, keys = dated((2020, 1, 1), (2024, 12, 31)), {"date": "date", "totals": "keep"} | window
    assert "Remove `exposure_years`" in refusal(text, exposure_years=years, **keys)
    assert read(text, **keys).pricing["all"].years == 5


def test_as_of_comes_before_combine(amounts, refusal, tmp_path):
    text = "id,date,seen,step,loss\nA,2020-03-01,2020,1,5\nA,2021-03-01,2021,2,7\n"
    text += "B,2021-05-01,2021,1,9\n"
    keys = {"id": "id", "date": "date", "as_of": 2020}
    assert amounts(text, combine="sum", **keys) == [5]
    assert amounts(text, combine="latest", latest_by="seen", **keys) == [5]
    assert "`latest_by`" in refusal(text, combine="latest", latest_by="step", **keys)
    whole = Dataset(
        path=tmp_path / "claims.csv", amount="loss", id="id", date="date", combine="sum"
    )
    rows = read_rows(whole)
    cuts = (rows.claims(day).frame["amount"] for day in (dt.date(2020, 12, 31), None))
    assert list(map(sorted, cuts)) == [[5], [9, 12]]


def test_a_combined_claim_has_its_last_status(read):
    text = "id,date,status,loss\nA,2020-03-01,O,5\nA,2021-03-01,C,7\nB,2021-05-01,O,9\n"
    claims = read(text, id="id", date="date", combine="sum", development={"open": STATUS})
    assert claims.frame.sort("claim_id")["open"].to_list() == [False, True]


def test_events(read, refusal):
    rows = ["2020-01-01,Ciara,1,2", "2020-01-02,Ciara,3,4", *["2020-05-01,0,5,6"] * 2]
    keys = {"amount": ["a", "b"], "date": "date", "event": "storm"}

    def events(rows):
        claims = read("\n".join(["date,storm,a,b", *rows, ""]), **keys)
        return sorted(claims.frame.group_by("event").agg(pl.col("amount").sum()).rows())

    assert [total for _, total in events(rows)] == [10, 11, 11]
    assert events(rows[::-1]) == events(rows)
    alone = read("a,b\n1,2\n1,2\n", amount=["a", "b"], exposure_years=1, programme={})
    assert alone.frame["event"].unique_counts().to_list() == [2, 2]
    text = "date,storm,a,b\n2020-01-01,Non-cat,1,2\n2023-01-01,Non-cat,3,4\n"
    assert "`missing`" in refusal(text, **keys)
    assert read(text, missing="Non-cat", **keys).frame["event"].n_unique() == 2


def test_series_in_different_currencies(read):
    text = "line,loss\na,$5.50\nb,USD 7.50\nc,9.50 €\n"
    assert read(text[:-9], series="line").in_one_currency
    assert not read(text, series="line").in_one_currency
    assert read(text, series="line", rates={"USD": 1, "EUR": 1.1}).in_one_currency


def test_a_remark_of_total_removes_no_whole_claim(read):
    rows = [f"C{n},2020-03-01,{100.25 + n * n}," for n in range(100)]
    rows[40] = "C40,2020-03-01,20000.5,Total"
    claims = read("\n".join(["id,date,loss,damage", *rows]))
    assert (len(claims.frame), claims.frame["amount"].max()) == (100, 20000.5)
    assert "mentions a total" in " ".join(claims.notes)


def test_few_claims_in_many_simulated_years_are_no_dates(refusal):
    rows = [f"{year},{year / 7:.2f}" for year in range(400, 50_000, 200)]
    assert "`exposure_years`" in refusal("\n".join(["year,loss", *rows]), date="year")


def test_valuations_that_are_added_up_are_told_and_payments_are_not(read):
    totals = history(Book(years=6, claims_a_year=40, settlement=1)).sort("claim", "valued")
    paid = totals.with_columns(pl.col("loss").diff().over("claim").fill_null(pl.col("loss")))

    def claims(rows, **keys):
        return read(rows.write_csv(), id="claim", date="date", max_collapse=0.9, **keys)

    summed, latest = (
        claims(paid, combine="sum"),
        claims(totals, combine="latest", latest_by="valued"),
    )
    assert "`combine: latest`" in " ".join(claims(totals, combine="sum").notes)
    assert "`combine: latest`" not in " ".join(summed.notes)
    assert sorted(latest.frame["amount"]) == sorted(summed.frame["amount"])
