"""Random sequences of ordinary use, against a count that knows which claim is which."""

import os
import random
from collections import Counter

import polars as pl
import pytest

from tasks.config.operations import Retention
from tasks.errors import EviError
from tasks.store.prune import prune
from tasks.store.warehouse import open_warehouse

SEEDS = range(int(os.environ.get("EVICORE_SEQUENCES", "2")))
LINES, REGIONS = ["motor", "fire", "marine"], ["north", "south"]
GROUPINGS = [[], ["line"], ["region"], ["line", "region"], ["region", "line"]]
WINDOWS = [(2020, 2020), (2021, 2021), (2021, 2022), (2020, 2022)]


class Analyst:
    """Does each of its actions once, in a random order, and counts what every claim has cost.

    `twin` changes one claim in every file that is written.
    """

    def __init__(self, seed, office, table, *, listed=None, twin=False):
        self.rng, self.office, self.table = random.Random(seed), office, table
        self.seed, self.step, self.year, self.twin = seed, 0, 2030, twin
        self.claims = self._new_claims(LINES, 60)
        budget, epsilon = self.rng.choice([(4, 1), (6, 1), (3, 0.5)])
        self.release = {"budget": budget, "epsilon": epsilon, "series": listed}
        self.keys = {"name": "book", "file": "claims.parquet", "series": ["line"], "date": "day"}
        self.keys |= {"amount": ["paid"]} | self.rng.choice([{}, {"id": "ref"}])
        self.states, self.second = [None], None
        self.is_recognisable = True  # by its ids and amounts, under any name
        self.last_run = self.keys["name"], self.keys["file"]
        self.spends = {}  # by release id: its ε, and the claims that it held
        self.sent, self.exports = set(), []

    def regroup(self):
        self.keys["series"] = self.rng.choice(GROUPINGS)

    def rename_the_data_set(self):
        self.keys["name"] = f"book {self.step}"

    def rename_it_and_its_file(self):
        self.keys |= {"name": f"export {self.step}", "file": f"export_{self.step}.parquet"}

    def respell_a_line(self):
        self._change(pl.col("line") == self.rng.choice(LINES), line=pl.lit(f"line {self.step}"))

    def merge_two_lines(self):
        one, other = self.rng.sample(LINES, 2)
        self._change(pl.col("line") == one, line=pl.lit(other))

    def move_single_claims_between_series(self):
        for line in (self.rng.choice(LINES), "cyber", None):
            self._change(self._some(1), line=pl.lit(line, pl.String))

    def close_single_claims_at_new_amounts(self):
        self._change(self._some(5), state=pl.lit("closed"), paid=pl.col("incurred") + 1)

    def filter_by_state(self):
        self.states, self.is_recognisable = ["open", "closed"], False

    def change_every_id(self):
        self._change(True, ref="N" + pl.col("ref").str.reverse())

    def change_every_amount(self):
        self._change(True, paid=(pl.col("incurred") * self.rng.uniform(1, 9)).round())
        self.is_recognisable = False

    def reindex(self):
        self.keys["inflation"] = {"rate": 0.03, "to": self.year + self.step}
        self.is_recognisable = False

    def take_other_amounts(self):
        self.keys["amount"] = self.rng.choice([["incurred"], ["paid", "incurred"]])
        self.is_recognisable = False

    def state_a_window(self):
        self.keys["date_from"], self.keys["date_to"] = self.rng.choice(WINDOWS)
        self.is_recognisable = False

    def add_a_line_and_claims(self):
        more = self._new_claims((self.rng.choice(LINES), f"new {self.step}"), 25)
        self.claims = pl.concat([self.claims, more])

    def add_a_second_grouping(self):
        self.second = {"series": self.rng.choice(GROUPINGS)}

    def wait_a_year(self):
        self.year += 1

    def prune(self):
        with open_warehouse(self.office.store) as warehouse:
            prune(warehouse, Retention(keep_runs=1))

    def redraw(self):
        try:
            for (last,) in self.office.rows(
                "SELECT release_id FROM releases ORDER BY 1 DESC LIMIT 1"
            ):
                self.office.withdraw(str(last), redraw=True)
        except EviError as error:
            assert "could not be drawn again" in str(error)

    def export(self):
        try:
            releases = self.office.export(every=self.rng.random() < 0.5)
        except EviError as error:
            assert "no release to export" in str(error)
            return
        ids, cost = (
            dict(self.office.rows("SELECT export_id, release_id FROM releases")),
            self._cost(),
        )
        assert max(cost.values()) <= self.office.stated_total <= self.release["budget"]
        for export_id, total in releases.select("release_id", "total_epsilon").rows():
            self.sent.add(ids[export_id])
            assert all(cost[claim] <= total for claim in self.spends[ids[export_id]][1])
        shown = releases.select("dataset", "series", "period", "total_epsilon")
        self.exports.append((sorted(shown.rows()), self.office.stated_total))

    def refund(self):
        assert (
            set(self.office.withdraw(unsent=True)["release_id"]) == self.spends.keys() - self.sent
        )
        self.spends = {number: self.spends[number] for number in self.sent}

    def work(self):
        changes = [
            *(self.regroup, self.rename_the_data_set, self.rename_it_and_its_file, self.reindex),
            *(self.respell_a_line, self.merge_two_lines, self.move_single_claims_between_series),
            *(self.close_single_claims_at_new_amounts, self.filter_by_state, self.change_every_id),
            *(self.change_every_amount, self.take_other_amounts, self.add_a_line_and_claims),
            *(self.state_a_window, self.state_a_window, self.add_a_second_grouping),
            *[self.wait_a_year] * 4,
        ]
        commands = [self.prune, self.redraw, self.refund] * 2 + [self.export] * 4
        for actions in (changes, commands):
            self.rng.shuffle(actions)
        self.run()
        for self.step, command in enumerate(commands, 1):
            command()
            changes.pop()()
            changes.pop()()
            self.run()
        self.export()

    def run(self):
        claims = self.claims
        if self.twin:
            other = {
                "line": pl.lit("fire"),
                "paid": 9e6,
                "ref": pl.lit("x"),
                "state": pl.lit("open"),
            }
            claims = _changed(claims, pl.int_range(pl.len()) == 1, other)
        name, file = self._names()[0], self.keys["file"]
        if file != self.last_run[1] and not self.is_recognisable:  # as the manual asks
            self.release["same_claims"] = {name: self.last_run[0]}
        self.last_run = name, file
        configs = {
            name: self.keys | {"name": name, "filters": _filters(state)}
            for name, state in zip(self._names(), self.states, strict=True)
        }
        if self.second:
            configs["second"] = self.keys | self.second | {"name": "second"}
        datasets = [self.office.dataset(claims, **keys) for keys in configs.values()]
        self.office.run(*datasets, year=self.year, **self.release)
        spends = "SELECT release_id, dataset, series, epsilon, spent FROM privacy_ledger"
        rows = self.office.rows(f"{spends}, (SELECT max(spent) AS spent FROM privacy_budget)")
        for number, dataset, series, epsilon, _ in rows:
            if number not in self.spends:
                self.spends[number] = epsilon, _held(claims, configs[dataset], series)
        assert len(rows) == len(self.spends)
        if rows:
            assert 0 < max(self._cost().values()) <= rows[0][-1] <= self.release["budget"]

    def _cost(self):
        cost = Counter()
        for epsilon, claims in self.spends.values():
            cost.update(dict.fromkeys(claims, epsilon))
        return cost

    def _names(self):
        return [
            f"{self.keys['name']} {state}" if state else self.keys["name"] for state in self.states
        ]

    def _new_claims(self, lines, each):
        claims = self.table(1000 * self.step + self.seed, lines, each)
        states = pl.Series(self.rng.choices(["open", "closed"], k=len(claims)))
        return claims.with_columns(who="ref", state=states)

    def _some(self, count):
        return pl.col("who").is_in(self.rng.sample(self.claims["who"].to_list(), count))

    def _change(self, where, **cells):
        self.claims = _changed(self.claims, where, cells)


def _changed(claims, where, cells):
    return claims.with_columns(
        pl.when(where).then(value).otherwise(column).alias(column)
        for column, value in cells.items()
    )


def _filters(state):
    return [{"column": "state", "include": state}] if state else []


def _held(claims, keys, series):
    """Who is in a series, worked out from the rows and the config alone."""
    parts = series.split(" / ", len(keys["series"]) + len(keys["amount"]) - 2)
    cells = [*zip(keys["series"], parts, strict=False)]
    cells += [(rule["column"], rule["include"]) for rule in keys.get("filters", ())]
    return claims.filter(
        pl.col("day").dt.year().is_between(keys.get("date_from", 0), keys.get("date_to", 9999)),
        *(pl.col(column).fill_null("(blank)") == value for column, value in cells),
    )["who"].to_list()


@pytest.mark.parametrize("seed", SEEDS)
def test_no_claim_passes_its_budget_and_no_statement_is_too_low(seed, office, table):
    analyst = Analyst(seed, office, table)
    analyst.work()
    assert max(analyst.spends, default=0) > len(LINES) or len(SEEDS) > 2  # it drew more than once


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_with_listed_series_one_claim_changes_no_period_total_or_release(
    seed, office, other_office, table
):
    pairs = [(line, region) for line in LINES[:2] for region in REGIONS]
    names = [*LINES, *REGIONS, "all", *map(" / ".join, pairs)]
    listed = [*names, *(f"{name} / paid" for name in names), "paid", "incurred"]
    analysts = [
        Analyst(100 + seed, company, table, listed=listed, twin=company is other_office)
        for company in (office, other_office)
    ]
    for analyst in analysts:
        analyst.work()
    assert analysts[0].exports == analysts[1].exports != []
