"""A source that changes or is locked, what describes a source, and the optional libraries."""

import datetime as dt
import errno
import os
import shlex
import sqlite3
import subprocess
import sys
import tomllib
from contextlib import closing
from pathlib import Path
from unittest.mock import Mock

import duckdb
import pytest

from tasks.config.dataset.source import Source, source_keys, without_secrets
from tasks.config.load import parse_model
from tasks.errors import ConfigError, InputError, SourceUnavailableError
from tasks.ingest.sources import extras
from tasks.ingest.sources.reading import read_source
from tests.local_servers import S3_KEYS, free_port


@pytest.mark.parametrize("fails", [False, True])
def test_a_file_that_changes_is_a_passing_fault(fails, tmp_path):
    path = tmp_path / "claims.csv"
    path.write_text("half")

    def read(_):
        path.write_text("whole")
        if fails:
            raise InputError("unreadable")

    with pytest.raises(SourceUnavailableError, match="changed while"):
        read_source(Source(path=path), read)


def test_a_folder_that_keeps_growing_is_not_read(tmp_path):
    (tmp_path / "0.csv").touch()
    with pytest.raises(SourceUnavailableError, match="changed while"):
        read_source(Source(path=tmp_path), lambda c: (tmp_path / f"{len(c.parts)}.csv").touch())


def test_the_age_is_the_newest_files(tmp_path):
    for name, seconds in (("a.csv", 2e9), ("b.csv", 1e9)):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (seconds, seconds))
    modified = read_source(Source(path=tmp_path), lambda contents: contents.modified)
    assert modified == dt.datetime.fromtimestamp(2e9, dt.UTC)


def test_a_database_in_constant_use_is_read(tmp_path):
    with closing(sqlite3.connect(tmp_path / "a.db", isolation_level=None)) as connection:
        connection.execute("CREATE TABLE claims (loss)")

        def read(_):
            return connection.execute("INSERT INTO claims VALUES (zeroblob(9000))").rowcount

        assert read_source(Source(url=f"sqlite:///{tmp_path}/a.db"), read) == 1


def test_a_locked_database_is_a_passing_fault(tmp_path, claims_of, failure_of):
    path = tmp_path / "a.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute("CREATE TABLE claims AS SELECT 5.5 AS loss")
    script = "import duckdb, sys; c = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, path], **pipes) as writer:
        writer.stdout.readline()
        error = failure_of(path=path)
        writer.communicate(b"\n")
    assert isinstance(error, SourceUnavailableError)
    assert claims_of(path=path).counts.claims == 1


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://evi:made-up@db.example/dwh",
        "postgres://other:made@up/made?up#made:up@DB.example:5432/dwh?sslmode=require",
        "postgresql+psycopg2://db.example/dwh?user=me@corp&password=made-up",
    ],
)
def test_what_describes_a_server_holds_no_secret(url):
    source = Source(**source_keys(url), table="mart.claims_20250131")
    assert source.identity == "postgresql://db.example:5432/dwh table mart.claims"
    assert source.name == "claims"
    shown = [repr(source), source.model_dump_json(), without_secrets(url), *source.config_lines()]
    assert "made" not in " ".join(shown)


@pytest.mark.parametrize(
    "text",
    [
        "postgresql:/evi:made-up@127.0.0.1/dwh",
        "postgresql//evi:made-up@127.0.0.1/dwh",
        "evi:made-up@127.0.0.1/dwh",
        "host=127.0.0.1 password=made-up",
    ],
)
def test_a_mistyped_address_is_not_shown_as_a_missing_file(text, failure_of):
    error = failure_of(**source_keys(text))
    assert isinstance(error, ConfigError)
    assert "should have the form" in str(error)
    assert "made" not in without_secrets(text)


def test_an_identity_needs_the_servers_variables_but_not_the_passwords(monkeypatch):
    login, whole = (
        Source(url=url) for url in ("mysql://evi:${EVI_PW}@db.example/dwh", "${EVI_URL}")
    )
    with pytest.raises(ConfigError, match="EVI_URL is not set"):
        _ = whole.identity
    monkeypatch.setenv("EVI_URL", "mysql://evi:made-up@db.example/dwh")
    assert login.identity == whole.identity == "mysql://db.example:3306/dwh"


def test_tomorrows_export_has_the_same_identity():
    days = ("2025-01-31", "2025-02-01")
    today, tomorrow = (Source(path=f"s3://book/claims_{day}.csv") for day in days)
    assert today.identity == tomorrow.identity == "s3://book/claims.csv"
    one, other = (Source(url="mysql://db.example/dwh", query=f"SELECT {n}") for n in (1, 2))
    assert one.identity != other.identity


def test_other_spellings_of_a_source_have_the_same_identity(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "in")
    url = "postgresql://db.example/dwh"
    for spellings in (
        [Source(path=tmp_path / path) for path in ("in/a.csv", "out/../in/a.csv", "link/a.csv")],
        [Source(path=path) for path in ("s3://book/delta", "s3a://book/delta/")],
        [Source(url=url, table=table) for table in ("claims", "public.Claims")],
    ):
        assert len({source.identity for source in spellings}) == 1


def test_a_network_share_that_drops_out_is_a_passing_fault(tmp_path, failure_of, monkeypatch):
    (tmp_path / "a.csv").write_text("loss\n5\n")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", Mock(side_effect=OSError(errno.ESTALE, "Stale file handle")))
        assert isinstance(failure_of(path=tmp_path / "a.csv"), SourceUnavailableError)


def test_the_hash_follows_a_partition_and_the_index(tmp_path, claims_of):
    def hash_of(line, level):
        (folder := tmp_path / f"{line}{level}" / f"line={line}").mkdir(parents=True)
        (folder / "a.csv").write_text("year,loss\n2020,5\n")
        (tmp_path / "index.csv").write_text(f"year,index\n2020,100\n2021,{level}\n")
        inflation = {"index": tmp_path / "index.csv", "to": 2021}
        return claims_of(
            path=folder.parent, series="line", date="year", inflation=inflation
        ).input_hash

    assert len({hash_of("a", 103), hash_of("b", 103), hash_of("a", 104)}) == 3


@pytest.mark.parametrize(
    ("keys", "remedy"),
    [
        ({}, "`path` is required, or `url`"),
        ({"path": "a.csv", "url": "mysql://evi:made-up@db.example/x"}, "not both"),
        ({"path": "postgresql://evi:made-up@db.example/x"}, "goes in `url`"),
        ({"path": "jdbc:mysql://db.example/x?password=made-up"}, "goes in `url`"),
        ({"path": "s3://key:made-up@book/a.csv"}, "go under `s3`"),
        ({"path": "https://files.example/a.csv?token=made-up"}, "https:// is not read"),
        ({"url": "s3://book/a.csv"}, "files go in `path`"),
        ({"path": "s3://book", "s3": {"secret_access_key": "made-up"}}, "give both"),
        ({"path": "s3://book", "s3": {"endpoint": "http://k:made-up@h.example"}}, "no keys in it"),
    ],
)
def test_a_source_in_the_wrong_key(keys, remedy):
    with pytest.raises(ConfigError) as caught:
        parse_model(Source, keys, Path.cwd(), "the config")
    assert remedy in str(caught.value)
    assert "made-up" not in str(caught.value)


def test_the_install_commands_are_the_projects_extras():
    project = tomllib.loads((Path(__file__).parents[4] / "pyproject.toml").read_text())["project"]
    for extra, (_, requirement) in extras.EXTRAS.items():
        assert project["optional-dependencies"][extra] == [requirement]


@pytest.mark.parametrize("extra", extras.EXTRAS)
def test_a_missing_extra_gives_its_command(extra, tmp_path, monkeypatch, failure_of):
    (tmp_path / "a.sav").write_text("$FL2")
    (tmp_path / "_delta_log").mkdir()
    (tmp_path / "_delta_log" / "0.json").touch()
    nowhere = f"127.0.0.1:{free_port()}"
    access = {"endpoint": f"http://{nowhere}", "region": "us-east-1", **S3_KEYS}
    keys = {
        "postgres": {"url": f"postgresql://{nowhere}/book"},
        "mysql": {"url": f"mariadb://{nowhere}/book"},
        "s3": {"path": "s3://book/a.csv", "s3": access},
        "delta": {"path": tmp_path},
        "sas": {"path": tmp_path / "a.sav"},
    }
    module, requirement = extras.EXTRAS[extra]
    monkeypatch.setitem(sys.modules, module, None)
    command = shlex.split(str(failure_of(**keys[extra])).splitlines()[-1])
    assert sys.executable in command
    assert command[-1] == requirement


def test_a_file_of_empty_cells_does_not_make_a_source_fresh(read, tmp_path):
    (folder := tmp_path / "feed").mkdir()
    (folder / "a.csv").write_text("line,loss\nMotor,5\n")
    (folder / "b.csv").write_text("line,loss\n,\n,\n")
    os.utime(folder / "a.csv", (1e9, 1e9))
    assert read(folder).modified.timestamp() == 1e9
