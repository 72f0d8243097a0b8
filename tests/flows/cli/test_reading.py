"""What the reader finds reaches the commands and the store."""

import json

import polars as pl


def test_a_doubt_comes_and_goes_with_its_row_though_the_claims_stay_the_same(
    evi, sql, config, tmp_path
):
    path, claims = config(release={"enabled": False}), tmp_path / "claims.csv"
    clean = claims.read_text()
    for text, flagged in ((clean, []), (clean + "motor,#REF!\n", ["motor"]), (clean, [])):
        claims.write_text(text)
        evi("run", path)
        for view in ("tail_index", "latest_risk_measures"):
            rows = sql(f"SELECT DISTINCT series FROM {view} WHERE 'doubtful_input' IN flags")
            assert [row["series"] for row in rows] == flagged
        quick = json.loads(evi("ci", path, "--format", "json").stdout)
        assert [row["series"] for row in quick if "doubtful_input" in row["flags"]] == flagged


def test_limit_may_be_an_amount(evi, tmp_path, pareto):
    amounts = pareto(500, 1)
    limit = round(sorted(amounts)[-4])
    pl.DataFrame({"loss": amounts.clip(max=limit)}).write_csv(tmp_path / "a.csv")
    printed = evi("ci", "a.csv", "--amount", "loss", "--limit", f"{limit:,}", "--format", "json")
    assert "censored" in json.loads(printed.stdout)[0]["flags"]


def test_init_says_on_the_terminal_when_its_choice_is_close(evi, tmp_path, pareto):
    columns = {"Building loss": pareto(300, 1), "Contents loss": pareto(300, 2)}
    pl.DataFrame(columns).write_csv(tmp_path / "a.csv")
    printed = evi("init", "a.csv")
    assert all(words in printed.stderr for words in ("Check `amount`", *columns))
    assert "Check `amount`" not in printed.stdout
