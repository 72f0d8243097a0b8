"""A real PostgreSQL, and a real MariaDB for the route that other servers take."""

import datetime as dt
from decimal import Decimal

import pytest

from tasks.errors import ConfigError, InputError, SourceUnavailableError
from tests.local_servers import PASSWORD, free_port


@pytest.fixture(scope="module", params=["postgres", "mariadb"])
def server(request, listing):
    server = request.getfixturevalue(request.param)
    server.execute("CREATE TABLE claims (claim text, line text, date date, loss numeric(14, 2))")
    server.connection.cursor().executemany(
        "INSERT INTO claims VALUES (%s, %s, %s, %s)", listing.rows()
    )
    server.execute("CREATE VIEW motor AS SELECT * FROM claims WHERE line = 'Motor'")
    server.execute("CREATE SCHEMA mart")
    server.execute("CREATE TABLE mart.losses AS SELECT * FROM claims")
    yield server
    for thing in ("VIEW motor", "TABLE claims", "TABLE mart.losses", "SCHEMA mart"):
        server.execute(f"DROP {thing}")


@pytest.mark.parametrize(
    "keys",
    [
        {"table": "claims"},
        {"table": "MART.Losses"},
        {"table": '"mart"."losses"'},
        {"query": "SELECT * FROM claims WHERE line LIKE '%' AND claim <> ':a; drop'; -- all"},
        {"query": "WITH c AS (SELECT * FROM claims) SELECT * FROM c ORDER BY loss -- sorted"},
    ],
)
def test_a_table_or_query_reads_as_the_listing(server, keys, assert_holds_listing, small_chunks):
    assert assert_holds_listing(url=server.url, **keys).modified is None


def test_a_view_is_a_table(server, claims_of, listing):
    motor = claims_of(url=server.url, table="motor")
    assert len(motor.frame) == (listing["line"] == "Motor").sum()


def test_decimals_are_exact(server, claims_of):
    # As text, 1.250 could be 1250; as doubles, the two ids would be one.
    amounts = ["1.250", "90071992547409.935"]
    ids = ["12345678901234567890123", "12345678901234567890124"]
    query = " UNION ALL ".join(
        f"SELECT CAST({amount} AS decimal(20, 3)) AS loss, CAST({id} AS decimal(30)) AS claim"
        for amount, id in zip(amounts, ids, strict=True)
    )
    found = claims_of(url=server.url, query=query, id="claim", decimal="comma").frame
    assert found["amount"].to_list() == [float(Decimal(amount)) for amount in amounts]
    assert found["claim_id"].to_list() == ids


def test_the_hash_goes_by_the_rows_in_any_order(server, claims_of):
    def hash_of(clause):
        return claims_of(url=server.url, query=f"SELECT * FROM claims {clause}").input_hash

    assert hash_of("ORDER BY loss") == hash_of("ORDER BY claim") != hash_of("WHERE claim > '00000'")


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM claims",
        "SELECT 1 AS loss; DELETE FROM claims",
        "WITH gone AS (DELETE FROM claims RETURNING *) SELECT * FROM gone",
        "SELECT * INTO copied FROM claims",
    ],
)
def test_a_query_that_writes_is_refused(server, query, failure_of):
    assert "must be one SELECT" in str(failure_of(url=server.url, query=query))
    assert server.execute("SELECT count(*) FROM claims") == [(300,)]


def test_the_transaction_is_read_only(server, failure_of):
    server.execute("CREATE SEQUENCE numbers")
    name = "'numbers'" if server.url.startswith("postgres") else "numbers"
    error = failure_of(url=server.url, query=f"SELECT nextval({name}) AS loss")
    assert "only ever read" in str(error)
    assert server.execute(f"SELECT nextval({name})") == [(1,)]
    server.execute("DROP SEQUENCE numbers")


def test_lasting_faults_are_named_and_not_retried(server, failure_of):
    wrong = server.url.replace(PASSWORD, "made-up@wrong/pass?word")
    for cause, keys in {
        "refused the login": {"url": wrong, "table": "claims"},
        "no table 'clams'. Set `query`, or `table` to one of: claims": {"table": "clams"},
        "has 2 tables": {},
        "refused the query": {"query": "SELECT * FROM timeout_lost"},
        "Check the host, database": {"url": f"{server.url}_closed", "table": "claims"},
        "options in `url`": {"url": f"{server.url}?colour=red", "table": "claims"},
        "no rows": {"query": "SELECT * FROM claims WHERE 1 = 0"},
    }.items():
        error = failure_of(**{"url": server.url} | keys)
        assert cause in str(error)
        assert type(error) is InputError


def test_a_server_that_is_down_is_a_passing_fault(server, monkeypatch, failure_of, claims_of):
    down = f"{server.url.rpartition(':')[0]}:{free_port()}/book"
    monkeypatch.setenv("CLAIMS_URL", down)
    assert isinstance(failure_of(url="${CLAIMS_URL}", table="claims"), SourceUnavailableError)
    monkeypatch.setenv("CLAIMS_URL", server.url)
    assert len(claims_of(url="${CLAIMS_URL}", table="claims").frame) == 300


def test_a_connection_lost_halfway_is_a_passing_fault(postgres, failure_of, small_chunks):
    query = (
        "SELECT n AS loss, CASE WHEN n = 12000 THEN pg_terminate_backend(pg_backend_pid()) END "
        "FROM generate_series(10001, 12100) n"
    )
    assert isinstance(failure_of(url=postgres.url, query=query), SourceUnavailableError)


def test_a_servers_limit_on_rows_does_not_cut_the_claims(mariadb, claims_of):
    mariadb.execute("CREATE TABLE many AS SELECT 1000.5 + seq * seq AS loss FROM seq_1_to_3000")
    mariadb.execute("SET GLOBAL sql_select_limit = 1000")
    try:
        assert claims_of(url=mariadb.url, table="many", totals="keep").counts.claims == 3000
    finally:
        mariadb.execute("SET GLOBAL sql_select_limit = DEFAULT")
        mariadb.execute("DROP TABLE many")


def test_a_query_of_no_columns(postgres, failure_of):
    assert "has no columns" in str(failure_of(url=postgres.url, query="SELECT FROM pg_class"))


def test_a_query_that_fails_halfway_gives_no_claims(postgres, failure_of):
    query = "SELECT 1e6 / (5000 - n) AS loss FROM generate_series(1, 9000) n"
    error = failure_of(url=postgres.url, query=query)
    assert (type(error), "SQLSTATE 22012" in str(error)) == (InputError, True)


def test_a_cell_in_the_servers_message_is_only_detail(postgres, failure_of):
    error = failure_of(url=postgres.url, query="SELECT 'Mrs Timeout'::text::numeric AS loss")
    assert type(error) is InputError
    assert "Mrs" not in str(error)
    assert "Mrs" in error.detail


def test_postgres_types_whatever_the_servers_settings(postgres, claims_of):
    url = (
        f"{postgres.url}?options=-c DateStyle=German -c TimeZone=Asia/Tokyo -c extra_float_digits=0"
    )
    query = """
        SELECT 'x^' AS note, 0.1::float8 + 0.2 AS loss, true AS capped, E'a,"b"\\nc' AS line,
            '2024-12-31 23:30+00'::timestamptz AS at, '2024-02-03'::date AS day,
            'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'::uuid AS claim, 1234.5::money AS paid,
            ARRAY[1, 2] AS list, 'NaN'::numeric AS odd, 'infinity'::date AS until
    """
    keys = {"url": url, "query": query, "series": "line", "id": "claim", "censored": "capped"}
    [row] = claims_of(**keys, date="at").frame.to_dicts()
    assert row == {
        "series": 'a,"b" c',
        "amount": 0.1 + 0.2,
        "date": dt.date(2024, 12, 31),
        "claim_id": "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11",
        "censored": True,
    }
    other = claims_of(**keys, date="day", amount="paid").frame
    assert other.select("date", "amount").rows() == [(dt.date(2024, 2, 3), 1234.5)]


def test_nulls_in_a_lone_column_are_counted(postgres, claims_of):
    query = "SELECT unnest(ARRAY[NULL, 5.5, NULL, 7, NULL]) AS loss"
    assert claims_of(url=postgres.url, query=query).frame["amount"].to_list() == [5.5, 7]


def test_an_unknown_kind_of_server_is_bad_config(failure_of):
    error = failure_of(url="postgress://evi:made-up@127.0.0.1/book", table="claims")
    assert isinstance(error, ConfigError)
    assert "no kind of server" in str(error)


def test_an_unused_array_of_decimals(postgres, claims_of):
    query = "SELECT 5.5 AS loss, ARRAY[1.25, 2]::numeric(12,2)[] AS paid, ARRAY[now()] AS seen"
    assert claims_of(url=postgres.url, query=query).frame["amount"].to_list() == [5.5]


def test_the_first_host_that_answers_is_read(postgres, claims_of, failure_of):
    login, _, place = postgres.url.partition("@")
    url = f"{login}@127.0.0.1:{free_port()},{place}?target_session_attrs=any"
    assert len(claims_of(url=url, query="SELECT 5.5 AS loss").frame) == 1
    assert f",{place.partition(':')[0]}:" in str(failure_of(url=url, query="SELECT absent"))


def test_a_statement_timeout_is_named(server, failure_of):
    if server.url.startswith("postgres"):
        url, query = f"{server.url}?options=-c statement_timeout=100", "SELECT pg_sleep(5) AS loss"
    else:
        url = f"{server.url}?init_command=SET max_statement_time=0.1"
        query = "SELECT sum(rand()) AS loss FROM claims a, claims b, claims c, claims d"
    error = failure_of(url=url, query=query)
    assert (type(error), "statement timeout" in str(error)) == (InputError, True)


def test_a_servers_full_disk_is_named(postgres, failure_of):
    url = f"{postgres.url}?options=-c temp_file_limit=0 -c work_mem=64"
    query = "SELECT n AS loss FROM generate_series(1, 100000) n ORDER BY random()"
    assert "`temp_file_limit`" in str(failure_of(url=url, query=query))
    postgres.execute(
        "CREATE FUNCTION spill() RETURNS int LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'"
    )
    assert "out of disk space" in str(failure_of(url=postgres.url, query="SELECT spill() AS loss"))
