import csv
import io
import json
import re

import numpy as np
import pytest

import evicore
from flows.cli.printing.output import print_rows
from flows.cli.printing.prices import figure, print_table
from tasks.config.load import resolve_config
from tasks.quick import quick_answer
from tasks.result_set import ResultSet
from tasks.spreadsheet import never_run

LAYER = "risk.layers=[{attachment: 8000, limit: 10000, reinstatements: 1, quantile: 0.995}]"


def test_ci_prints_the_prices_that_are_asked_for_and_no_others(evi, config, book):
    assert "estimate" not in evi("ci", config()).stdout
    said = evi("ci", config(), "--set", "risk.return_periods=[200]", "--set", "exposure_years=10")
    level = evicore.return_level(book["motor"], 200, years=10)
    [line] = [line for line in said.stdout.splitlines() if "motor" in line and "200-year" in line]
    assert [f"{x:,.0f}" for x in (level.estimate, level.lower, level.upper)] == line.split()[3:6]
    assert "quantile" not in said.stdout
    assert "from 900 claims in 10 years" in said.stderr
    assert "99% expected shortfall" in evi("ci", config(), "--set", "max_loss=1e9").stdout
    assert "no_exposure" in evi("ci", config(risk={"return_periods": 200})).stdout


def test_programs_find_their_columns_and_the_prices_after_them(evi, config):
    ask = ["--set", LAYER, "--set", "exposure_years=10"]
    plain, priced, flat = (
        json.loads(evi("ci", config(), "--format", "json", *more).stdout)
        for more in ([], ask, [*ask, "--prices"])
    )
    nested = [
        {"dataset": "book", "series": r["series"], **p} for r in priced for p in r.pop("prices")
    ]
    assert (priced, nested) == (plain, flat)
    assert [price["status"] for price in flat] == ["too_few"] * 4 + ["ok"] * 8
    rows = csv.DictReader(
        io.StringIO(evi("ci", config(), "--format", "csv", "--prices", *ask).stdout)
    )
    assert [row["estimate"] for row in rows] == [str(price["estimate"] or "") for price in flat]


def test_a_run_prints_the_same_prices_but_no_single_claim(evi, config, book):
    ask = ["--set", LAYER, "--set", "risk.quantiles=0.99", "--set", "exposure_years=10", "--prices"]
    path = config(release={"enabled": False})
    quick, stored = (evi(command, path, *ask).stdout for command in ("ci", "run"))
    claim = f"{evicore.quantile(book['motor'], 0.99).observed:,.0f}"
    assert (claim in quick, claim in stored) == (True, False)
    layers = [
        [line.split() for line in text.splitlines() if " xs " in line] for text in (quick, stored)
    ]
    assert layers[0] == layers[1] != []


@pytest.mark.parametrize(
    ("command", "setting", "cause"),
    [
        ("ci", "release.epsilon=2", "does not use `release.epsilon`"),
        ("ci", "validation.min_rows=5", "does not use `validation.min_rows`"),
        ("ci", "thresholds={k: [20]}", "give --k"),
        ("ci", "intervals.methods=[an]", "does not use `intervals.methods`"),
        ("ci", "intervals.levels=[0.9, 0.99]", "shows one level"),
        ("run", "schedule.cron=0 2 * * *", "`evi serve`"),
    ],
)
def test_a_setting_that_the_command_would_not_use_is_refused(evi, config, command, setting, cause):
    assert cause in evi(command, config(), "--set", setting, code=2).stderr


def test_both_intervals_are_shown_where_the_model_matters(evi, write_claims, tmp_path):
    y = np.random.default_rng(0).exponential(1000, 20_000).round(2)
    write_claims(tmp_path / "claims.csv", {"light": y})
    said = evi("ci", "claims.csv", "--amount", "loss", "--method", "rptb").stdout
    assert "rptb_gamma" not in said
    robust = evicore.interval(y, method="robust")
    assert "model_sensitive" in said
    assert f"robust gives {robust.gamma:.3f} ({robust.lower:.3f} to {robust.upper:.3f})" in said


def test_the_papers_interval_stands_beside_the_headline(evi, config, book):
    [line] = [line for line in evi("ci", config()).stdout.splitlines() if "motor" in line]
    both = evicore.interval(book["motor"]), evicore.interval(book["motor"], method="rptb")
    assert line.split()[4:10] == [f"{x:.3f}" for i in both for x in (i.gamma, i.lower, i.upper)]


def test_a_premium_has_a_row_of_its_own(evi, config, book):
    layer = {"attachment": 8000, "limit": 10_000, "reinstatements": 1, "reinstatement_rate": 1}
    said = evi("ci", config(risk={"layers": layer}), "--set", "exposure_years=10").stdout
    price = evicore.annual_loss(book["motor"], years=10, **layer)
    [line] = [line for line in said.splitlines() if "motor" in line and "upfront premium" in line]
    amounts = price.premium, price.premium_lower, price.premium_upper
    assert line.split()[-3:] == [figure(x) for x in amounts]


def test_a_typed_null_value_shows_its_p_values(evi, config):
    assert "p_less" in evi("ci", config(), "--set", "intervals.gamma0=0.5").stdout


def test_a_name_that_would_run_stays_text_in_csv_and_exact_in_json(
    evi, write_claims, pareto, tmp_path
):
    names = ["+a", "-a", "007", "=1+1", "@a", "a=b"]
    write_claims(tmp_path / "claims.csv", dict.fromkeys(names, pareto(50, 0)))
    command = ["ci", "claims.csv", "--amount", "loss", "--series", "line", "--format"]
    rows = csv.DictReader(io.StringIO(evi(*command, "csv").stdout))
    assert [row["series"] for row in rows] == ["'+a", "'-a", "007", "'=1+1", "'@a", "a=b"]
    assert [row["series"] for row in json.loads(evi(*command, "json").stdout)] == names


def test_negative_numbers_and_infinities_stay_numbers_in_csv(capsys):
    print_rows(ResultSet(["=x", "b", "c"], [(-1.5, float("-inf"), "-1.5")]), "csv")
    assert capsys.readouterr().out == "'=x,b,c\n-1.5,-Infinity,'-1.5\n"


def test_only_text_that_would_run_is_marked():
    runs, stays = [" =A1", "\tx", "＝A1"], ["1-Mar", "'x", "Motor", ""]
    assert list(map(never_run, runs + stays)) == [f"'{text}" for text in runs] + stays


def test_a_series_with_no_price_keeps_a_row(evi, write_claims, pareto, tmp_path):
    write_claims(tmp_path / "claims.csv", {"few": pareto(5, 0), "many": pareto(200, 0)})
    command = ["ci", "claims.csv", "--amount", "loss", "--series", "line", "--format", "json"]
    rows = json.loads(evi(*command, "--prices", "--set", "risk.quantiles=[]").stdout)
    assert [(row["series"], row["measure"], row["status"]) for row in rows] == [
        ("many", "expected_shortfall", "ok"),
        ("few", None, "too_few"),
    ]


def test_a_setting_that_the_method_has_no_use_for_is_named(evi, config):
    command = ["ci", config(), "--rho", "-2", "--c1", "2", "--method"]
    assert "robust does not use `intervals.rho`, `intervals.c1`." in evi(*command, "robust").stderr
    assert "does not use" not in evi(*command, "rptb").stderr


def test_a_logged_table_has_no_figure_that_is_one_claim(write_claims, pareto, tmp_path, capsys):
    y = np.sort(pareto(100, 0))
    dataset = write_claims(tmp_path / "claims.csv", {"a": y}) | {"exposure_years": 1}
    keys = {"datasets": [dataset], "risk.layers": {"attachment": float(y[-2])}}
    answer = quick_answer(resolve_config(None, keys), ["expected_shortfall", "layer_per_year"])
    for show_claims in (True, False):
        print_table(answer.prices, answer.index, most=None, show_claims=show_claims, in_full=True)
        cells = capsys.readouterr().out.split()
        assert [figure(x) in cells for x in (y[-1], y[-1] - y[-2])] == [show_claims] * 2


def test_notes_say_what_a_figure_alone_would_hide(evi, pareto, tmp_path):
    rows = [f"{2015 + i % 10},{loss}" for i, loss in enumerate(pareto(300, 0))]
    (tmp_path / "claims.csv").write_text("\n".join(["year,loss", *rows]))
    command = ["ci", "claims.csv", "--amount", "loss", "--date", "year", "--set"]
    low = "risk.layers={attachment: 500, limit: 1000, reinstatements: 1, quantile: 0.9}"
    doubtful, sound = evi(*command, low, "--set", "exposure_years=2"), evi(*command, LAYER)
    for note in ("so set `floor`", "their dates span 10"):
        assert (note in doubtful.stderr, note in sound.stderr) == (True, False)
    assert "cover is used up" in doubtful.stderr


def test_a_doubt_that_prices_share_is_said_once(evi, pareto, tmp_path):
    rows = [
        f"{2015 + i % 10},{loss}" for i, loss in enumerate(pareto(2000, 0)) if i % 10 < 9 or i < 200
    ]
    (tmp_path / "claims.csv").write_text("\n".join(["year,loss", *rows]))
    command = ["ci", "claims.csv", "--amount", "loss", "--date", "year", "--set", LAYER]
    said = evi(*command, "--set", "programme={}").stderr
    assert said.count("frequency not constant:") == 2  # for the series, and for the book
    assert "at 'gross, mean year', under `trend: fit`" in said


def test_a_layer_is_one_line_after_its_terms_and_the_rest_is_one_flag_away(evi, config, book):
    command = ["ci", config(), "--set", LAYER, "--set", "exposure_years=10"]
    brief, full = (
        [line for line in evi(*command, *more).stdout.splitlines() if re.match("motor.* xs ", line)]
        for more in ([], ["--prices"])
    )
    price = evicore.annual_loss(
        book["motor"], attachment=8000, limit=10_000, reinstatements=1, years=10
    )
    [line] = brief
    assert re.split(r"\s\s+", line)[1:5] == [
        "10,000 xs 8,000, per year, with 1 reinstatement",
        *map(figure, (price.estimate, price.lower, price.upper)),
    ]
    assert ["before aggregate terms" in line for line in full] == [False, True, False, False]


def test_diff_shows_a_moved_price_and_can_fail_on_it(
    evi, store, store_run, write_claims, book, tmp_path
):
    for factor in (1, 2):
        dataset = write_claims(tmp_path / "claims.csv", {"motor": factor * book["motor"]})
        store_run(store, {"datasets": [dataset], "release.enabled": False})
    command = ["diff", "--store", store.folder, "--max-price-move"]
    assert re.search(r"motor +99% quantile .* up 100% +claims", evi(*command, 1.1).stdout)
    assert "more than 25%" in evi(*command, 0.25, code=1).stderr


def test_the_programme_is_printed_for_people_and_for_programs(evi, config):
    programme = "programme={layers: [{attachment: 8000, limit: 10000}]}"
    command = ["ci", config(), "--set", "exposure_years=10", "--set", programme]
    rows = json.loads(evi(*command, "--prices", "--format", "json").stdout)
    [net] = [row for row in rows if (row["part"], row["measure"]) == ("net", "quantile")]
    said = evi(*command).stdout
    assert re.search(f"net, 99.5% year +{figure(net['estimate'])} ", said)
    assert said.count(" xs ") == 1


def test_no_figure_has_an_exponent():
    assert list(map(figure, (4.86e-11, 3.2e-5, 10.7, 999.96, 2e15))) == [
        *("almost 0", "0.000032", "10.7", "1,000", "2,000,000,000,000,000")
    ]
