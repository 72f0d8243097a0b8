"""The commands on claims kept in PostgreSQL, on S3 and in a Delta table."""

import io
import json
import os
from datetime import timedelta
from pathlib import Path

import numpy as np
import polars as pl
import pytest
import yaml

from tasks.errors import InputError
from tasks.release.sharing.files import export_releases
from tasks.release.sharing.selection import Request
from tasks.store.layout import now
from tests import local_servers
from tests.local_servers import PASSWORD, S3_KEYS

COLUMNS = {"amount": "loss", "series": "line", "id": "claim", "date": "date"}
SECRETS = (PASSWORD, *S3_KEYS.values())


@pytest.fixture(scope="module")
def claims(pareto):
    rng, size = np.random.default_rng(3), 1200
    return pl.DataFrame(
        {
            "claim": [f"C{number}" for number in range(size)],
            "line": rng.choice(["Motor", "Bâtiment"], size),
            "date": pl.Series(rng.integers(15_000, 19_000, size), dtype=pl.Int32).cast(pl.Date),
            "loss": pareto(size, 4),
        }
    )


@pytest.fixture(scope="module")
def postgres(claims):
    for server in local_servers.started(local_servers.postgres_server):
        server.execute("CREATE TABLE claims (claim text, line text, date date, loss numeric(14,2))")
        server.load("claims", io.StringIO(claims.reverse().write_csv()))
        yield server


@pytest.fixture(scope="module")
def s3_server():
    yield from local_servers.started(local_servers.s3_server)


@pytest.fixture
def sources(claims, postgres, s3_server, tmp_path, monkeypatch):
    """The config keys of each place that holds `claims`."""
    deltalake = pytest.importorskip("deltalake")
    local_servers.forget_accounts(monkeypatch)
    claims.write_csv(tmp_path / "claims.csv")
    delta, exact = tmp_path / "delta", claims.cast({"loss": pl.Decimal(14, 2)})
    deltalake.write_deltalake(delta, exact.head(500).to_arrow(), partition_by=["line"])
    deltalake.write_deltalake(delta, exact.to_arrow(), mode="overwrite")
    bucket = local_servers.Bucket(s3_server)
    for number, part in enumerate(claims.iter_slices(700)):
        bucket.put(f"in/{number}.csv", part.write_csv())
    return {
        "csv": {"path": str(tmp_path / "claims.csv")},
        "postgres": {"url": postgres.url, "table": "claims"},
        "s3": {"path": f"{bucket.address}/in/*.csv", "s3": bucket.access},
        "delta": {"path": str(delta)},
        "delta on s3": {"path": bucket.upload(delta), "s3": bucket.access},
    }


def typed(keys):
    """A source as it is typed after a command."""
    table = ["--table", keys["table"]] if "table" in keys else []
    access = [f"--set=s3.{key}={value}" for key, value in keys.get("s3", {}).items()]
    return [keys.get("url") or keys["path"], *table, *access]


def config_of(*datasets, **keys):
    config = {"datasets": [COLUMNS | dataset for dataset in datasets], **keys}
    Path("book.yaml").write_text(yaml.safe_dump(config))
    return "book.yaml"


def test_every_source_gives_the_intervals_of_the_csv_file(sources, evi, sql):
    flags = [f"--{key}={column}" for key, column in COLUMNS.items()]
    expected, *others = (
        json.loads(evi("ci", *typed(keys), *flags, "--dataset=book", "--format=json").stdout)
        for keys in sources.values()
    )
    assert [row["status"] for row in expected] == ["ok", "ok"]
    assert others == [expected] * 4

    evi("run", config_of(*(keys | {"name": name} for name, keys in sources.items())))
    columns = ["series", "n", "k", "gamma", "gamma_lower", "gamma_upper"]
    stored = pl.DataFrame(sql("FROM tail_index ORDER BY series")).partition_by("dataset")
    assert [rows.select(columns).rows() for rows in stored] == [
        pl.DataFrame(expected).select(columns).sort("series").rows()
    ] * 5


@pytest.mark.parametrize("name", ["postgres", "s3", "delta on s3"])
def test_init_writes_a_config_that_runs_and_holds_no_secret(name, sources, evi, monkeypatch):
    config = evi("init", *typed(sources[name])).stdout
    assert not any(secret in config for secret in SECRETS)
    Path("guessed.yaml").write_text(config)
    assert "is not set" in evi("ci", "guessed.yaml", code=2).stderr
    monkeypatch.setenv("EVI_DB_PASSWORD", PASSWORD)
    for key, value in S3_KEYS.items():
        monkeypatch.setenv(f"AWS_{key.upper()}", value)
    rows = json.loads(evi("ci", "guessed.yaml", "--format=json").stdout)
    assert (len(rows), sum(row["n"] for row in rows)) == (2, 1200)


def test_no_secret_is_kept_or_shown(sources, evi, sql, tmp_path):
    server, storage = sources["postgres"], sources["s3"]
    wrong_keys = storage["s3"] | {"access_key_id": "MADEUPOTHERKEY"}
    said = []
    for keys, code, words in [
        (server, 0, "Motor"),
        (storage, 0, "Motor"),
        (server | {"url": server["url"].replace(PASSWORD, f"{PASSWORD}x")}, 1, "refused the login"),
        (storage | {"s3": wrong_keys}, 1, "was denied"),
    ]:
        said.append(evi("run", *typed(keys), "--amount=loss", "--series=line", code=code).output)
        assert words in said[-1]
        assert "Trying again" not in said[-1]
    runs = sql("FROM history.runs", "--warehouse")
    assert len(runs) == 4
    folders = (tmp_path / "evi-store", Path(os.environ["PREFECT_HOME"]))
    files = [path.read_bytes() for one in folders for path in one.rglob("*") if path.is_file()]
    kept = b"".join([*files, repr([runs, said]).encode()])
    assert [secret for secret in (*SECRETS, "MADEUPOTHERKEY") if secret.encode() in kept] == []


def test_a_server_is_exported_without_its_password(sources, store_run, store, tmp_path):
    release = {"enabled": True, "epsilon": 40, "budget": 40}
    store_run(store, {"datasets": [COLUMNS | sources["postgres"]], "release": release})
    export, _ = export_releases(store, Request(), tmp_path / "out", "csv")
    assert (len(export.releases), export.total) == (2, 40)


def test_a_table_is_as_old_as_its_last_change(postgres, store_run, store, monkeypatch):
    postgres.execute("CREATE TABLE nightly AS SELECT * FROM claims")
    source = {"url": postgres.url, "query": "SELECT * FROM nightly ORDER BY random()"}
    keys = {"datasets": [COLUMNS | source | {"validation": {"max_age_hours": 30}}]}
    store_run(store, keys)
    for module in ("stages", "baseline"):
        monkeypatch.setattr(f"tasks.run.{module}.now", lambda: now() + timedelta(days=2))
    with pytest.raises(InputError, match="max_age_hours"):
        store_run(store, keys)
    postgres.execute("UPDATE nightly SET loss = loss + 0.01 WHERE claim = 'C7'")
    store_run(store, keys)


def test_an_export_needs_no_access_to_the_source(postgres, evi, monkeypatch):
    monkeypatch.setenv("CLAIMS_URL", postgres.url)
    source = {"url": "${CLAIMS_URL}", "table": "claims"}
    evi("run", config_of(source, release={"enabled": True, "epsilon": 1, "budget": 1}))
    monkeypatch.delenv("CLAIMS_URL")
    evi("export", "--out=out")
    sent = "".join(path.read_text() for path in Path("out").iterdir())
    assert "motor" in sent
    assert "127.0.0.1" not in sent
