"""Ordinary sequences of commands, after which GUARANTEE.txt must still be true."""

import re
from pathlib import Path

import polars as pl
import pytest
import yaml

RELEASE = {"epsilon": 4, "budget": 4}


@pytest.fixture
def claims(pareto):
    paid = pareto(1600, 1)
    return pl.DataFrame(
        {
            "ref": range(1600),
            "line": ["motor", "Zürich"] * 800,
            "region": ["north", "north", "south", "south"] * 400,
            "claimant": "Smith",
            "paid": paid,
            "incurred": (1.4 * paid).round(2),
        }
    )


@pytest.fixture
def run(evi, sql):
    """`run(release={...}, series=...)`: writes the config, runs it, and gives each status."""

    def run_config(release=(), **keys):
        dataset = {"path": "claims_2026-03.csv", "amount": "paid", "series": "line", "id": "ref"}
        config = {"datasets": [dataset | keys], "release": RELEASE | dict(release)}
        Path("config.yaml").write_text(yaml.safe_dump(config))
        evi("run", "config.yaml", "--accept-changes")
        rows = sql("SELECT series, status, release_status FROM tail_index")
        assert "ok" in {row["status"] for row in rows}
        return {row["series"]: row["release_status"] for row in rows}

    return run_config


def exported():
    statement = " ".join(Path("evi-export/GUARANTEE.txt").read_text().split())
    return pl.read_csv("evi-export/releases.csv"), statement


def test_regrouping_pooling_and_renaming_earn_no_new_budget(evi, run, claims):
    claims.write_csv("claims_2026-03.csv")
    assert set(run().values()) == {"released"}
    assert set(run(series=["line", "region"]).values()) == {"budget_spent"}
    assert run({"calibration": "holdout"}, series=[]) == {"all": "holdout_refused"}
    assert "ε = 0, down from 4" in evi("withdraw", "--unsent").stderr
    assert set(run().values()) == {"released"}
    claims.tail(1500).write_csv("claims_2026Q1.csv")
    assert set(run(path="claims_2026Q1.csv").values()) == {"current"}
    evi("export", "--all")
    releases, statement = exported()
    assert len(releases) == 2 and "come to at most 4," in statement


def test_the_export_follows_the_config(evi, run, claims):
    claims.write_csv("claims_2026-03.csv")
    run({"budget": 8})
    evi("export", "--out", "first")
    corrected = {"filters": [{"column": "line", "exclude": "Zürich"}], "amount": "incurred"}
    run({"enabled": False, "budget": 8}, **corrected)
    assert "release.enabled is false" in evi("export", code=1).stderr
    assert not Path("evi-export").exists()

    evi("withdraw", "config.yaml", "motor", "--redraw")
    assert run({"budget": 8}, **corrected) == {"motor": "released"}
    assert "filters its series out: 'Zürich'" in evi("export", "--all").stderr
    releases, statement = exported()
    assert releases.select("series", "total_epsilon").rows() == [("motor", 8)]
    assert "come to at most 8," in statement
    assert "Nothing was withdrawn" in evi("withdraw", "motor", "--redraw", code=1).stderr
    assert "Nothing was erased" in evi("withdraw", "--unsent").stderr


def test_a_row_that_changes_the_code_page_draws_nothing(evi, run, claims):
    def write(rows):
        Path("claims_2026-03.csv").write_bytes(rows.write_csv().encode("cp1250"))

    claims = claims.with_columns(pl.col("line").replace("Zürich", "Třinec"))
    settings = {"refresh": "never", "budget": 8}
    write(claims)
    before = run(settings)
    evi("export")
    releases, statement = exported()
    write(claims.with_columns(claimant=claims["claimant"].scatter(0, "Šťastný Łąka Źdźbło")))
    after = run(settings)
    [respelled] = after.keys() - before.keys()
    assert after == {"motor": "current", respelled: "none"}
    evi("export")
    assert exported()[0].equals(releases.filter(series="motor")) and exported()[1] == statement
    assert re.search(r"\(encoding\).*\(totals\).*takes them as given", statement)


def test_ids_and_dates_do_not_show_a_series_of_one_claim(evi, run, sql, claims):
    one = claims.head(1).with_columns(line=pl.lit("nuclear"))
    pl.concat([claims, one]).write_csv("claims_2026-03.csv")
    assert run()["nuclear"] == "too_few"
    evi("export")
    ids = exported()[0]["release_id"]
    assert len(ids) == 2 and abs(ids[0] - ids[1]) > 10**6
    text = "".join(path.read_text() for path in Path("evi-export").iterdir())
    [day] = {row["spent_on"] for row in sql("SELECT spent_on FROM privacy_ledger")}
    assert "nuclear" not in text and day[:7] not in text


def test_a_second_ledger_is_announced_and_init_prevents_it(evi, claims, tmp_path, monkeypatch):
    claims.write_csv("claims.csv")
    Path("config.yaml").write_text(evi("init", "claims.csv").stdout)
    said = []
    for folder in ("by_hand", "cron"):
        (tmp_path / folder).mkdir()
        monkeypatch.chdir(tmp_path / folder)
        said.append(evi("run", tmp_path / "config.yaml").stderr)
    [store] = tmp_path.rglob("warehouse.duckdb")
    assert f"new privacy ledger starts in {store.parent}" in said[0]
    assert "ledger" not in said[1]
    evi("export", tmp_path / "config.yaml")
    assert "were inferred" not in exported()[1]
