"""Ordinary sequences of commands, after which GUARANTEE.txt must still be true."""

import json
import re
import signal
import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

import polars as pl
import pytest
import yaml

# Dies as the first table is about to take its place.
KILLED_EXPORT = """
import os, pathlib, signal
from flows.cli import evi
replace = pathlib.Path.replace
pathlib.Path.replace = lambda draft, path: (
    os.kill(os.getpid(), signal.SIGKILL) if path.name == "releases.csv" else replace(draft, path)
)
evi(["export"])
"""


@pytest.fixture
def claims(pareto):
    return pl.DataFrame({"ref": [f"C{n:04}" for n in range(1500)], "paid": pareto(1500, 1)})


@pytest.fixture
def run(evi, monkeypatch):
    """`run({"path": ...}, year=2030, budget=2)`: writes config.yaml and runs it in that year."""

    def run_config(*datasets, year=2030, **release):
        monkeypatch.setattr("tasks.run.record.now", lambda: datetime(year, 6, 1))
        config = {"datasets": [{"amount": "paid"} | one for one in datasets], "release": release}
        Path("config.yaml").write_text(yaml.safe_dump(config))
        return " ".join(evi("run", "config.yaml").stderr.split())

    return run_config


@pytest.fixture
def export(evi):
    """`export(*options)`: the total that it states."""

    def stated_total(*options):
        evi("export", *options)
        return float(re.search(r"come to at most ([\d.]+),", statement())[1])

    return stated_total


def statement():
    return " ".join(Path("evi-export/GUARANTEE.txt").read_text().split())


def test_next_years_file_earns_no_new_budget(evi, run, export, claims):
    for year in (2030, 2031):
        claims.with_columns(pl.col("paid") * (year - 2028.7)).write_csv(f"claims_{year}.csv")
        run({"path": f"claims_{year}.csv"}, year=year, epsilon=4)
        if year == 2030:
            assert export() == 4
    assert "ε = 8, above release.budget (4)" in evi("export", "--out", "next", code=1).stderr
    assert not Path("next").exists()


def test_windows_on_transactions_save_nothing(run, export, claims):
    for total, year in enumerate((2020, 2021), 1):
        claims.with_columns(booked=pl.date(year, 3, 1)).write_csv("moves.csv")
        window = {"date": "booked", "date_from": year, "date_to": year}
        run({"path": "moves.csv", "id": "ref", "combine": "sum", **window})
        assert export() == total


def test_queries_files_and_filters_all_add_up(run, export, claims):
    claims = claims.with_columns(state=pl.Series(["open", "closed"] * 750))
    with closing(sqlite3.connect("book.sqlite")) as database, database:
        database.execute("CREATE TABLE claims (ref TEXT, paid REAL, state TEXT)")
        database.executemany("INSERT INTO claims VALUES (?, ?, ?)", claims.rows())
    datasets = []
    for state in ("open", "closed"):
        claims.filter(state=state).write_csv(f"{state}.csv")
        table = {"path": "book.sqlite", "id": "ref"}
        only = [{"column": "state", "include": state}]
        datasets += [
            {"path": f"{state}.csv"},
            table
            | {"name": f"{state} query", "query": f"SELECT * FROM claims WHERE state = '{state}'"},
            table | {"name": f"{state} filter", "table": "claims", "filters": only},
        ]
    run(*datasets, budget=6)
    assert export() == 6


@pytest.mark.parametrize("columns", [["ref", "paid"], ["paid"]], ids=["ids", "no ids"])
def test_cumulative_extracts_go_only_once_they_are_one_claim_each(
    evi, run, export, claims, columns
):
    Path("extracts").mkdir()
    claims = claims.with_columns(day=pl.date(2020, 1, 1) + pl.duration(days=pl.int_range(1500)))
    for number in range(1, 6):
        claims.head(300 * number).select(*columns, "day").write_csv(f"extracts/{number}.csv")
    assert "`evi export` will stop" in run({"path": "extracts"})
    said = evi("export", code=1).stderr
    assert "Its claims repeat" in said and not Path("evi-export").exists()
    if "ref" in columns:
        assert "`id: ref`" in said and "`combine: latest`" in said
        run({"path": "extracts", "id": "ref", "combine": "latest", "date": "day"})
    else:
        for number in range(1, 5):
            Path(f"extracts/{number}.csv").unlink()
        evi("run", "config.yaml", "--accept-changes")
    assert export() == 1


def test_an_export_that_is_killed_has_been_paid_for(run, export, start, sql, claims):
    claims.write_csv("claims.csv")
    run({"path": "claims.csv"})
    assert start("python", "-c", KILLED_EXPORT).wait() == -signal.SIGKILL
    [left] = Path("evi-export").rglob("releases.csv")
    assert "come to at most 1," in statement()
    assert sql("SELECT spent FROM privacy_budget") == [{"spent": 1}]
    assert export() == 1 and not left.exists()


def test_no_series_of_one_claim_is_named(evi, run, sql, claims):
    names = ["Motor"] * 1500 + [f"Claimant {n}" for n in range(2000)]
    paid = claims["paid"].extend_constant(5000, 2000)
    pl.DataFrame({"line": names, "paid": paid}).write_csv("claims.csv")
    run({"path": "claims.csv", "series": "line"})
    evi("export")
    text = "".join(path.read_text() for path in Path("evi-export").iterdir())
    assert pl.read_csv("evi-export/releases.csv")["series"].to_list() == ["motor"]
    assert "claimant " not in text.replace("a claimant", "").lower() and "2030-06" not in text
    assert "delta = 1e-08" in statement()


def test_the_default_store_of_another_folder_exports_nothing(evi, claims, tmp_path, monkeypatch):
    claims.write_csv("claims.csv")
    config = tmp_path / "config.yaml"
    config.write_text("datasets: [{path: claims.csv, amount: paid}]\n")
    Path("cron").mkdir()
    monkeypatch.chdir("cron")
    evi("run", config)
    for options in ([], [config], ["--store", "evi-store"]):
        line = re.search(r"`(store: .*?)`", evi("export", *options, code=1).stderr, re.DOTALL)[1]
    Path("link.yaml").symlink_to(config)
    assert "default store" in evi("export", "link.yaml", code=1).stderr
    written = config.read_text()
    config.write_text(written + "store: evi-store")
    assert "names another store" in evi("export", code=1).stderr
    config.write_text(written + line)
    monkeypatch.chdir(tmp_path)
    evi("export", config)

    evi("run", "claims.csv", "--amount", "paid")  # with no config, and beside the claims
    evi("export")


def test_ten_amount_columns_share_the_budget(run, export, claims):
    columns = {f"paid {n}": pl.col("paid") * n for n in range(1, 11)}
    claims.select(**columns).write_csv("claims.csv")
    assert "they share it: ε = 0.4" in run({"path": "claims.csv", "amount": list(columns)})
    assert export() == 4
    assert pl.read_csv("evi-export/releases.csv")["epsilon"].to_list() == [0.4] * 10


def test_a_decimal_mark_that_one_row_settles_must_be_stated(evi, run, export, claims):
    cells = [f"{paid:,.0f}".replace(",", ".") for paid in claims["paid"]]
    Path("claims.csv").write_text("\n".join(["paid;x", *(f"{c};" for c in [*cells, "1.234.567"])]))
    run({"path": "claims.csv"})
    assert "`decimal: comma`" in " ".join(evi("export", code=1).stderr.split())
    run({"path": "claims.csv", "decimal": "comma"})
    assert export() == 1


def test_an_edited_index_outdates_a_release_and_years_hide_the_day(evi, run, export, claims):
    claims.with_columns(year=2024).write_csv("claims.csv")
    dataset = {"path": "claims.csv", "date": "year", "date_from": 2024, "date_to": 2030}
    dataset["inflation"] = {"index": "index.csv", "to": 2025}
    Path("index.csv").write_text("year,index\n2024,100\n2025,103\n")
    run(dataset)
    Path("index.csv").write_text("year,index\n2024,100\n2025,108\n")
    assert "has changed (its index file)" in evi("export", code=1).stderr
    assert "1 drawn" in run(dataset)
    assert export() == 1
    [entry] = json.loads(Path("evi-export/manifest.json").read_text())["releases"]
    assert entry["exposure_years"] is None


def test_draws_that_nobody_sends_cost_nothing_and_are_kept(evi, run, export, sql, claims):
    claims.write_csv("claims.csv")
    values = "SELECT exceedance FROM synthetic_exceedances WHERE release_id = 1 ORDER BY 1"
    run({"path": "claims.csv"}, epsilon=3)
    pinned = sql(values)
    evi("pin", 1)
    run({"path": "claims.csv"}, year=2031, epsilon=3)
    evi("prune", "--keep-runs", 1)
    assert export() == 3 and sql(values) == pinned != []
    [row] = json.loads(evi("budget", "--format", "json").stdout)
    assert (row["spent"], row["remaining"], row["drawn_epsilon"]) == (3, 1, 6)
