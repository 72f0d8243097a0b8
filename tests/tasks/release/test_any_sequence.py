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

SEEDS = range(int(os.environ.get("EVICORE_SEQUENCES", "1")))
GROUPINGS = [[], ["line"], ["line"], ["region"], ["line", "region"], ["region", "line"]]
FILTERS = [{}, {"line": "motor"}, {"region": "north"}, {"region": "south"}]


class Analyst:
    """Changes one or two things before each run."""

    def __init__(self, seed, office, table):
        self.rng, self.office, self.table = random.Random(seed), office, table
        self.seed, self.step, self.year = seed, 0, 2030
        self.claims = table(seed, ("motor", "fire", "marine"))
        self.budget, self.epsilon = self.rng.choice([(1, 1), (2, 1), (3, 1), (2, 0.5)])
        self.keys = {"name": "book", "file": "claims.csv", "series": ["line"], "amount": "paid"}
        self.keys |= self.rng.choice([{}, {"id": "ref"}, {"date": "day"}])
        self.keep, self.second = {}, None

    def regroup(self):
        self.keys["series"] = self.rng.choice(GROUPINGS)

    def rename_the_data_set(self):
        self.keys["name"] = f"book {self.step}"

    def rename_it_and_its_file(self):
        self.keys |= {"name": f"export {self.step}", "file": f"export_{self.step}.csv"}

    def respell_a_line(self):
        self._relabel(self._a_line(), f"line {self.step}")

    def merge_two_lines(self):
        self._relabel(self._a_line(), self._a_line())

    def filter(self):
        self.keep = self.rng.choice(FILTERS)

    def take_the_other_amount(self):
        self.keys["amount"] = self.rng.choice(["paid", "incurred"])

    def add_a_line_and_claims(self):
        lines = (self._a_line(), f"new {self.step}")
        self.claims = pl.concat([self.claims, self.table(1000 * self.step + self.seed, lines, 25)])

    def add_a_second_grouping(self):
        self.second = None if self.second else {"series": self.rng.choice(GROUPINGS)}

    def wait_a_year(self):
        self.year += 1

    def prune(self):
        with open_warehouse(self.office.store) as warehouse:
            prune(warehouse, Retention(keep_runs=1))

    def redraw(self):
        [(last,)] = self.office.rows("SELECT max(release_id) FROM releases")
        self.office.withdraw(str(last), redraw=True)

    def act(self):
        self.step += 1
        actions = [
            *(self.regroup, self.rename_the_data_set, self.rename_it_and_its_file, self.filter),
            *(self.respell_a_line, self.merge_two_lines, self.take_the_other_amount, self.prune),
            *(self.add_a_line_and_claims, self.add_a_second_grouping, self.redraw),
            *(self.regroup, self.wait_a_year, self.wait_a_year),
        ]
        for action in self.rng.sample(actions, 2):
            action()

    def run(self):
        """For each spend of the run, its ε and the claims that it held."""
        self.keep = {c: value for c, value in self.keep.items() if value in self.claims[c]}
        filters = [{"column": column, "include": value} for column, value in self.keep.items()]
        configs = [self.keys]
        if self.second:
            configs.append(self.keys | self.second | {"name": "second"})
        datasets = [self.office.dataset(self.claims, filters=filters, **keys) for keys in configs]
        self.office.run(*datasets, year=self.year, budget=self.budget, epsilon=self.epsilon)
        groupings = {keys["name"]: keys["series"] for keys in configs}
        spends = "SELECT dataset, series, epsilon FROM privacy_ledger WHERE run_id = "
        for dataset, series, epsilon in self.office.rows(f"{spends}{self.office.run_id}"):
            cells = zip(groupings[dataset], series.split(" / "), strict=False)
            wanted = [pl.col(column) == value for column, value in [*cells, *self.keep.items()]]
            held = self.claims.filter(True, *wanted)["ref"]
            assert len(held)
            yield epsilon, held

    def _a_line(self):
        return self.rng.choice(sorted(set(self.claims["line"])))

    def _relabel(self, old, new):
        self.claims = self.claims.with_columns(pl.col("line").replace(old, new))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_claim_passes_its_budget_and_no_statement_is_too_low(seed, office, table):
    analyst, cost = Analyst(seed, office, table), Counter()
    for _ in range(8):
        for epsilon, claims in analyst.run():
            cost.update(dict.fromkeys(claims, epsilon))
        assert 0 < max(cost.values()) <= analyst.budget
        [(in_views,)] = office.rows("SELECT max(spent) FROM privacy_budget")
        assert max(cost.values()) <= in_views <= analyst.budget
        try:
            office.export(every=True)
            assert office.stated_total == in_views
        except EviError as error:
            assert "Left out" in str(error)
        analyst.act()
