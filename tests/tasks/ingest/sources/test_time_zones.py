"""The same instants give the same days from every source."""

import datetime as dt
from zoneinfo import ZoneInfo

import duckdb
import polars as pl
import pytest

OSLO = ZoneInfo("Europe/Oslo")
MOMENTS = [
    dt.datetime(2024, 1, 1, tzinfo=OSLO),
    dt.datetime(2024, 7, 1, 1, 30, tzinfo=OSLO),
    dt.datetime(2024, 12, 31, 23, 59, 59, 500_000, tzinfo=OSLO),
]
ROWS = pl.DataFrame({"loss": [11.5, 250.25, 37.0], "at": MOMENTS})


@pytest.fixture(params=["parquet", "delta", "duckdb", "postgres", "mariadb"])
def source(request, tmp_path):
    """`ROWS` as each keeps them. The servers' own time zone is that of India."""
    kind, path = request.param, tmp_path / "claims"
    if kind == "parquet":
        ROWS.write_parquet(path)
    elif kind == "delta":
        pytest.importorskip("deltalake").write_deltalake(path, ROWS.to_arrow())
    elif kind == "duckdb":
        with duckdb.connect(path) as database:
            database.from_arrow(ROWS.to_arrow()).create("claims")
    if path.exists():
        yield {"path": path}
        return
    server = request.getfixturevalue(kind)
    column, instant, option = {
        "postgres": ("timestamptz", "to_timestamp", "options=-c TimeZone=Asia/Kolkata"),
        "mariadb": ("timestamp(6)", "from_unixtime", "init_command=SET time_zone='%2B05:30'"),
    }[kind]
    server.execute(f"CREATE TABLE timed (loss numeric(9, 2), at {column})")
    for loss, moment in ROWS.rows():
        server.execute(f"INSERT INTO timed VALUES ({loss}, {instant}({moment.timestamp()}))")
    yield {"url": f"{server.url}?{option}", "table": "timed"}
    server.execute("DROP TABLE timed")


@pytest.mark.parametrize("zone", [None, "Europe/Oslo", "America/St_Johns"])
def test_the_data_sets_zone_decides_the_day(source, zone, claims_of):
    found = claims_of(**source, date="at", timezone=zone).frame
    days = [moment.astimezone(ZoneInfo(zone or "UTC")).date() for moment in MOMENTS]
    assert sorted(found["date"]) == days


@pytest.mark.parametrize("source", ["postgres", "mariadb"], indirect=True)
def test_the_users_sql_runs_in_the_servers_own_zone(source, claims_of):
    # In India the first claim is of 2024 and the last of 2025. In UTC they are of 2023 and 2024.
    query = "SELECT * FROM timed WHERE CAST(at AS date) BETWEEN '2024-01-01' AND '2024-12-31'"
    assert sorted(claims_of(url=source["url"], query=query).frame["amount"]) == [11.5, 250.25]


@pytest.mark.parametrize("source", ["duckdb"], indirect=True)
def test_a_query_on_a_file_runs_in_the_data_sets_zone(source, claims_of):
    keys = source | {"query": 'FROM claims WHERE year("at") = 2024'}
    assert [len(claims_of(**keys, timezone=z).frame) for z in (None, "Europe/Oslo")] == [2, 3]


def test_an_offset_with_seconds(postgres, claims_of):
    url = f"{postgres.url}?options=-c TimeZone=Africa/Monrovia"
    query = "SELECT 5.5 AS loss, '1960-01-01 00:00:00+00'::timestamptz AS at"
    assert claims_of(url=url, query=query, date="at").frame["date"][0] == dt.date(1960, 1, 1)
