import csv
import json
import os
import pty

import pytest

from flows.cli.printing.output import print_rows
from tasks.result_set import ResultSet


@pytest.fixture
def filled(evi, tmp_path, store_run, write_claims, book, pareto):
    """Two runs in ./evi-store, between which marine moved a little and motor a lot."""
    from tasks.store.layout import Store

    later = {"motor": book["motor"] ** 1.3 / 10, "marine": book["marine"] ** 1.01}
    for series in (
        book | {"gone": pareto(100, 5)},
        later | {"aviation": pareto(90, 4), "new": [1]},
    ):
        dataset = write_claims(tmp_path / "claims.csv", series)
        # A power of the claims multiplies the paper's γ by exactly as much.
        store_run(Store(tmp_path / "evi-store"), {"datasets": [dataset], "headline": "rptb"})


def test_diff_puts_the_largest_move_first(evi, filled):
    rows = json.loads(evi("diff", "--format", "json").stdout)
    assert [(row["series"], row["change"]) for row in rows] == [
        ("motor", "moved"),
        ("marine", "moved"),
        ("new", "appeared"),
        ("aviation", "status"),
        ("gone", "vanished"),
    ]
    assert rows[0]["move"] == pytest.approx(0.3 * rows[0]["gamma_before"], rel=1e-3)
    assert len({evi("diff", *runs).stdout for runs in ([], [1], [2], [1, 2])}) == 1
    assert "no completed run 7" in evi("diff", "7", code=1).stderr


def test_prune_needs_a_rule_and_can_be_rehearsed(evi, sql, filled):
    evi("prune", code=2)
    evi("prune", "--keep-runs", "1", "--dry-run")
    assert len(json.loads(evi("runs", "--format", "json").stdout)) == 2
    evi("prune", "--keep-runs", "1")
    assert sql("SELECT run_id FROM runs") == [{"run_id": 2}]
    assert "not two runs" in evi("diff", code=1).stderr


def test_budget_and_export(evi, sql, filled, tmp_path):
    def budget():
        rows = json.loads(evi("budget", "--format", "json").stdout)
        return {row["series"]: (row["spent"], row["remaining"]) for row in rows}

    assert set(budget().values()) == {(0, 4)}
    evi("export", "--out", "shared", "--series", "Motor")
    assert budget()["motor"] == (1, 3)
    [values] = [path for path in (tmp_path / "shared").iterdir() if "exceedances" in path.name]
    with values.open(encoding="utf-8-sig") as file:
        exported = [float(row["exceedance"]) for row in csv.DictReader(file)]
    stored = sql("SELECT exceedance FROM synthetic_exceedances WHERE series = 'motor' ORDER BY 1")
    assert sorted(exported) == [row["exceedance"] for row in stored]


def test_sql_is_read_only_and_keeps_claims_apart(evi, sql, filled, tmp_path):
    for query in ("DELETE FROM history.ledger", "COPY (FROM runs) TO 'out.csv'", "SELEC", ""):
        assert "Traceback" not in evi("sql", query, code=1).stderr
    assert not (tmp_path / "out.csv").exists()
    assert "--warehouse" in evi("sql", "FROM claims", code=1).stderr
    assert sql("SELECT count(*) AS n FROM claims WHERE series = 'motor'", "--warehouse") == [
        {"n": 900}
    ]


@pytest.mark.parametrize("command", ["runs", "diff", "budget", "export", "report"])
def test_a_missing_store_is_named_and_not_made(evi, tmp_path, command):
    assert "nowhere" in evi(command, "--store", "nowhere", code=1).stderr
    assert not (tmp_path / "nowhere").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "--amount"),
        (["--amount", "loss", "--method", "rbtp"], "Did you mean 'rptb'"),
        (["--amount", "loss", "--level", "95"], "intervals.levels"),
        (["--amount", "loss", "--rho", "high"], "rho"),
        (["--amount", "loss", "--set", "decimel=comma"], "Did you mean 'decimal'"),
        (["--amount", "loss", "--set", "seed"], "KEY=VALUE"),
    ],
)
@pytest.mark.parametrize("command", ["ci", "run"])
def test_bad_usage_exits_with_2(evi, config, tmp_path, command, arguments, words):
    assert words in evi(command, "claims.csv", *arguments, code=2).stderr
    assert not (tmp_path / "evi-store").exists()


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--method ptb --c1 1 --level 0.9", {"method": "ptb", "c1": 1, "level": 0.9}),
        ("--method an --gamma0 0.5", {"method": "an", "gamma0": 0.5}),
        ("--method rptb --fit ml --rho -2", {"method": "rptb", "fit": "ml", "rho": -2}),
        ("--method rptb --rho estimate", {"method": "rptb", "rho": "estimate"}),
    ],
)
def test_ci_passes_each_option_to_the_library(evi, config, book, flags, options):
    import evicore

    line = ["ci", "claims.csv", "--amount", "loss", "--series", "line", "--k", 60, *flags.split()]
    motor = json.loads(evi(*line, "--format", "json").stdout)[-1]
    expected = evicore.interval(book["motor"], 60, **options)
    assert (motor["gamma_lower"], motor["gamma_upper"], motor["p_less"]) == pytest.approx(
        (expected.lower, expected.upper, expected.p_less)
    )


def test_an_option_of_the_papers_methods_is_never_ignored_in_silence(evi, sql, config, book):
    import evicore

    told = evi("run", config(), "--rho", "-2").stderr
    assert "robust does not use `intervals.rho`" in told
    [motor] = sql("FROM tail_index WHERE series = 'motor'")
    expected = evicore.interval(book["motor"], method="rptb", rho=-2)
    assert motor["rptb_upper"] == pytest.approx(expected.upper)


def test_an_ambiguous_file_says_how_to_settle_it(evi, tmp_path):
    (tmp_path / "odd.csv").write_text(
        "line;loss\n" + "".join(f"a;1,{i}\n" for i in range(101, 199))
    )
    told = evi("ci", "odd.csv", "--amount", "loss", code=1).stderr
    assert "`decimal" in told
    assert "--set" in told
    evi("ci", "odd.csv", "--amount", "loss", "--set", "decimal=comma")


def test_init_prints_a_config_that_works_from_any_folder(evi, config, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere" / "new.yaml").write_text(evi("init", "claims.csv").stdout)
    rows = json.loads(evi("ci", "elsewhere/new.yaml", "--format", "json").stdout)
    assert sum(row["n"] for row in rows) == 1308


def test_formats_keep_infinite_missing_and_odd_text_apart(capsys):
    rows = ResultSet(["x", "x", "name"], [(float("inf"), None, "a\x1b[2J\n"), (0.5, 1, "東京")])
    print_rows(rows, "json")
    assert json.loads(capsys.readouterr().out, parse_constant=pytest.fail)[0] == {
        "x": "Infinity",
        "x_1": None,
        "name": "a\x1b[2J\n",
    }
    print_rows(rows, "table")
    assert capsys.readouterr().out.splitlines()[2:] == [
        r"infinite     a\x1b[2J\n",
        "     0.5  1  東京",
    ]


def test_piped_rows_are_utf8_in_any_locale(start, config):
    options = ["--dataset", "Tromsø", "--format", "csv"]
    process = start("evi", "ci", config(), *options, env={"PYTHONIOENCODING": "ascii"})
    assert "Tromsø,motor" in process.communicate()[0]


def test_a_run_on_a_terminal_starts_its_own_server_and_leaves_nothing(start, config, tmp_path):
    (tmp_path / "tmp").mkdir()
    ours, theirs = pty.openpty()
    places = {"TMPDIR": str(tmp_path / "tmp"), "TERM": "xterm", "COLUMNS": "100"}
    process = start("evi", "run", config(), stderr=theirs, env=places)
    os.close(theirs)
    shown = b""
    with pytest.raises(OSError, match="Input/output"):  # how a terminal ends
        while chunk := os.read(ours, 4096):
            shown += chunk
    os.close(ours)
    assert process.wait() == 0
    assert "━" in shown.decode()
    assert not any(noise in shown for noise in (b"Traceback", b"Warning", b"INFO", b"ERROR"))
    assert process.stdout.read().split()[:2] == ["series", "n"]
    assert list((tmp_path / "tmp").iterdir()) == []
