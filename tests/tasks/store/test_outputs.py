import subprocess
import sys

import polars as pl
import pytest
from click.testing import CliRunner

from flows.cli.history import sql
from tasks.atomic import replacing, write_text
from tasks.errors import ConfigError
from tasks.store.layout import Store
from tasks.store.outputs import Outputs
from tasks.store.warehouse import open_warehouse


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def test_sql_replaces_only_its_own_output(night, book, store, tmp_path):
    def write(query, out):
        arguments = [query, "--store", str(store.folder), "--out", str(out)]
        CliRunner().invoke(sql, arguments, catch_exceptions=False)

    night(book)
    other = Store(tmp_path / "other")
    with open_warehouse(other, create=True):
        pass
    (tmp_path / "link.csv").symlink_to(other.warehouse)
    (tmp_path / "theirs.csv").write_text("ref,paid\n1,250\n")
    for path, cause in {
        other.warehouse: "belongs to the store",
        other.lock: "belongs to the store",
        store.results: "belongs to the store",
        tmp_path / "link.csv": "belongs to the store",
        tmp_path / "claims.csv": "source of claims",
        tmp_path / "theirs.csv": "no earlier output",
    }.items():
        before = path.read_bytes()
        with pytest.raises(ConfigError, match=cause):
            write("SELECT 'a' AS line, 1 AS loss", path)
        assert path.read_bytes() == before

    out = tmp_path / "theirs.csv"
    out.unlink()
    write("FROM runs", out)
    write("SELECT 1 AS one", out)
    assert out.read_text() == "one\n1\n"
    out.write_text("ref,paid\n1,250\n")
    with pytest.raises(ConfigError, match="no earlier output"):
        write("FROM runs", out)


@pytest.mark.parametrize("kind", ["csv", "json", "parquet"])
def test_an_unmarked_table_is_known_by_its_columns(tmp_path, kind):
    path = tmp_path / "rows"
    getattr(pl.DataFrame({"series": ["a"], "γ": [0.5]}), f"write_{kind}")(path)
    Outputs("sql").check(path, ["series", "γ"])
    with pytest.raises(ConfigError, match="no earlier output"):
        Outputs("sql").check(path, ["series"])


def test_one_command_does_not_replace_the_output_of_another(tmp_path):
    with Outputs("report").write(tmp_path / "a", "<html") as draft:
        draft.write_text("<html>")
    with pytest.raises(ConfigError, match="evi sql"):
        Outputs("sql").check(tmp_path / "a", ["series"])


def test_a_write_is_whole_or_absent_and_keeps_the_mode(tmp_path):
    path = tmp_path / "a.txt"
    write_text(path, "first")
    path.chmod(0o640)
    with pytest.raises(ZeroDivisionError), replacing(path) as draft:
        draft.write_text(f"{draft.write_text('half') / 0}")
    assert path.read_text() == "first"
    write_text(path, "second")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("second", 0o640)
    write_text(path, "third", private=True)
    assert (names_in(tmp_path), path.stat().st_mode & 0o777) == (["a.txt"], 0o600)


def test_the_next_write_removes_a_killed_one_and_spares_a_live_one(tmp_path):
    killed = (
        "import os, pathlib, sys, tasks.atomic\n"
        "with tasks.atomic.replacing(pathlib.Path(sys.argv[1])) as draft:\n"
        "    draft.write_text('half'); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", killed, tmp_path / "a"], check=True)
    assert len(names_in(tmp_path)) == 1
    with replacing(tmp_path / "b") as draft:
        draft.write_text("live")
        write_text(tmp_path / "c", "")
    assert names_in(tmp_path) == ["b", "c"]
