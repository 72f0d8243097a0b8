"""Random sequences of ordinary use, against a count that knows which claim is which."""

import json
import os
import random
import re
import shlex
import shutil
from collections import Counter
from itertools import count
from pathlib import Path
from unittest.mock import patch

import duckdb
import polars as pl
import pytest

from flows.cli.share import export
from tasks.config.operations import Retention
from tasks.errors import EviError
from tasks.store.prune import prune
from tasks.store.warehouse import open_warehouse

SEEDS = range(int(os.environ.get("EVICORE_SEQUENCES", "2")))
LINES, REGIONS = ["motor", "fire", "marine"], ["north", "south"]
GROUPINGS = [[], ["line"], ["region"], ["line", "region"], ["region", "line"]]
WINDOWS = [(2020, 2020), (2021, 2021), (2022, 2022), (2021, 2022)]
NAMES = [*LINES, *REGIONS, *(f"{line} / north" for line in LINES), "south / motor"]
LISTED = [*NAMES, *(f"{n} / {a}" for n in NAMES for a in ("paid", "incurred"))]
LISTED += ["all", "paid", "incurred"]


class Killed(BaseException):
    pass


class Analyst:
    """Does each of its actions once, in a random order, and counts what every claim has cost.

    `twin` changes one claim in every file that is written.
    """

    def __init__(self, seed, office, table, *, twin=False):
        self.rng, self.office, self.table = random.Random(seed), office, table
        self.seed, self.step, self.year, self.twin = seed, 0, 2030, twin
        self.claims = self._new_claims(LINES, 30)
        budget, epsilon = self.rng.choice([(4, 1), (9, 1), (6, 0.5)])
        self.release = {"budget": budget, "epsilon": epsilon, "series": LISTED}
        self.keys = {"series": ["line"], "date": "day", "amount": ["paid"], "id": "ref"}
        self.name, self.file, self.layout = self.rng.choice([None, "book"]), "claims", "file"
        self.second = self.other_book = None
        self.held = {}  # by exported id: the release's ε, and the claims that it held
        self.sent, self.exports = set(), []

    def regroup(self):
        self.keys["series"] = self.rng.choice(GROUPINGS)

    def rename_the_data_set(self):
        self.name = self.rng.choice([None, f"book {self.step}"])

    def point_at_another_file(self):
        self.file = f"claims_{self.year + self.step}"

    def split_by_state(self):
        self.layout = self.rng.choice(["filters", "files", "queries"])

    def read_transactions(self):
        self.keys["combine"] = "sum"
        self.state_a_window()

    def move_claims_between_series(self):
        for line in (self.rng.choice(LINES), "cyber", None):
            self._change(self._some(3), line=pl.lit(line, pl.String))

    def close_claims_at_new_amounts(self):
        self._change(self._some(9), state=pl.lit("closed"), paid=pl.col("incurred") + 1)

    def change_every_id_and_amount(self):
        paid = (pl.col("incurred") * self.rng.uniform(1, 9)).round()
        self._change(True, ref="N" + pl.col("ref").str.reverse(), paid=paid)

    def reindex(self):
        self.keys["inflation"] = {"rate": 0.03, "to": self.year + self.step}

    def take_other_amounts(self):
        self.keys["amount"] = self.rng.choice([["incurred"], ["paid", "incurred"]])

    def state_a_window(self):
        self.keys["date_from"], self.keys["date_to"] = self.rng.choice(WINDOWS)

    def add_claims(self):
        self.claims = pl.concat([self.claims, self._new_claims(LINES[:1], 25)])

    def add_a_second_grouping(self):
        self.second = self.rng.choice(GROUPINGS)

    def add_another_book(self):
        self.other_book = self._new_claims(LINES, 20, seed=500)
        self.release["new_claims"] = "other"

    def wait_a_year(self):
        self.year += 1

    def prune(self):
        with open_warehouse(self.office.store) as warehouse:
            prune(warehouse, Retention(keep_runs=1))

    def redraw(self):
        [(last,)] = self.office.rows("SELECT max(release_id) FROM releases")
        self.office.withdraw(str(last), redraw=True)

    def export(self, **options):
        options = options or self.rng.choice([{}, {}, {"every": True}, {"series": ["motor"]}])
        try:
            releases = self.office.export("csv", **options)
        except EviError as error:
            assert re.search("above release.budget|no release to export|no series", str(error))
            if not (narrower := re.search("fits: `evi export (.*)`", str(error))):
                return
            releases = self.office.export("csv", **_options(shlex.split(narrower[1])))
        cost = self._count(self.office.folder / "out")
        for export_id, total in releases.select("release_id", "total_epsilon").rows():
            assert all(cost[claim] <= total + 1e-9 for claim in self.held[export_id][1])
        shown = releases.select("dataset", "series", "period", "total_epsilon")
        self.exports.append((sorted(shown.rows()), self.office.statement))

    def kill_an_export(self):
        """What lies in the folder at that moment is kept, drafts too, as a kill would leave it."""
        out, left = self.office.folder / "out", self.office.folder / f"killed {self.step}"
        calls, fatal, fsync = count(), self.rng.randrange(8), os.fsync

        def dying(handle):
            if out in Path(f"/dev/fd/{handle}", "x").resolve().parents and next(calls) == fatal:
                shutil.copytree(out, left)
                raise Killed
            fsync(handle)

        try:
            with patch("os.fsync", dying):
                self.export(every=False)
        except Killed:
            self._count(left)

    def work(self):
        changes = [
            *(self.regroup, self.rename_the_data_set, self.split_by_state, self.reindex),
            *(self.point_at_another_file, self.point_at_another_file, self.read_transactions),
            *(self.move_claims_between_series, self.close_claims_at_new_amounts, self.add_claims),
            *(self.change_every_id_and_amount, self.take_other_amounts, self.add_another_book),
            *(self.state_a_window, self.state_a_window, self.add_a_second_grouping),
            *[self.wait_a_year] * 4,
        ]
        commands = [self.prune, self.redraw, *[self.kill_an_export] * 3, *[self.export] * 5]
        for actions in (changes, commands):
            self.rng.shuffle(actions)
        self.run()
        self.export(every=False)
        for self.step, command in enumerate(commands, 1):
            changes.pop()()
            changes.pop()()
            self.run()
            command()

    def run(self):
        claims = self.claims
        if self.twin:
            cells = {"line": pl.lit("fire"), "paid": 9e6, "state": pl.lit("open")}
            claims = _changed(claims, pl.int_range(pl.len()) == 1, cells)
        if "combine" in self.keys:  # a second payment, booked a year later
            claims = pl.concat([claims, claims.with_columns(pl.col("day").dt.offset_by("1y"))])
        books = list(self._books(claims))
        if self.second is not None:
            keys = self.keys | {"name": "second", "series": self.second}
            books.append((self.office.dataset(claims, "second.parquet", **keys), claims))
        if self.other_book is not None:
            books.append((self.office.dataset(self.other_book, "other.parquet"), self.other_book))
        self.office.run(*(dataset for dataset, _ in books), year=self.year, **self.release)
        [(config,)] = self.office.rows("SELECT config FROM latest_run")
        by_name = {
            keys["name"]: (keys, rows)
            for keys, (_, rows) in zip(json.loads(config)["datasets"], books, strict=True)
        }
        drawn = "SELECT export_id, dataset, series, epsilon FROM releases"
        for export_id, dataset, series, epsilon in self.office.rows(drawn):
            if export_id not in self.held:
                self.held[export_id] = epsilon, _held(*by_name[dataset], series)

    def _books(self, claims):
        """Each data set of the main book, with the rows that it reads."""
        keys, file = self.keys | {"name": self.name}, f"{self.file}.parquet"
        if self.layout == "file":
            yield self.office.dataset(claims, file, **keys), claims
            return
        database = self.office.folder / f"{self.file}.duckdb"
        with duckdb.connect(database) as connection:
            connection.register("today", claims.to_arrow())
            connection.execute("CREATE OR REPLACE TABLE claims AS FROM today")
        for state in ("open", "closed"):
            rows, own = claims.filter(state=state), keys | {"name": f"{self.name} {state}"}
            if self.layout == "files":
                yield self.office.dataset(rows, f"{state} {file}", **own), rows
            elif self.layout == "filters":
                own["filters"] = [{"column": "state", "include": state}]
                yield self.office.dataset(claims, file, **own), rows
            else:
                query = f"SELECT * FROM claims WHERE state = '{state}'"
                yield own | {"path": str(database), "query": query}, rows

    def _count(self, folder):
        """Every claim's cost, from the ids in all files so far. The statement must cover these."""
        texts = [path.read_text("utf-8") for path in folder.rglob("*") if path.is_file()]
        found = set(map(int, re.findall(r"(?<![\d.])\d{15}(?![\d.])", " ".join(texts))))
        self.sent |= found
        cost = Counter()
        for epsilon, claims in map(self.held.get, self.sent):
            cost.update(dict.fromkeys(claims, epsilon))
        most = round(max(cost.values(), default=0), 9)
        assert most <= min(self.release["budget"], self.office.spent())
        if found:
            statement = " ".join((folder / "GUARANTEE.txt").read_text().split())
            assert most <= float(re.search(r"come to at most ([\d.]+),", statement)[1])
        return cost

    def _new_claims(self, lines, each, seed=0):
        claims = self.table(1000 * self.step + self.seed + seed, lines, each)
        states = pl.Series(self.rng.choices(["open", "closed"], k=len(claims)))
        return claims.with_columns(who="ref", state=states)

    def _some(self, count):
        return pl.col("who").is_in(self.rng.sample(self.claims["who"].to_list(), count))

    def _change(self, where, **cells):
        self.claims = _changed(self.claims, where, cells)


def _options(words):
    given = export.make_context("export", words).params
    return {key: given[key] for key in ("datasets", "series", "every", "paid")}


def _changed(claims, where, cells):
    return claims.with_columns(
        pl.when(where).then(value).otherwise(column).alias(column)
        for column, value in cells.items()
    )


def _held(keys, rows, series):
    """Who has a row in a series, worked out from the rows and the config alone."""
    first, last = int((keys["date_from"] or "1")[:4]), int((keys["date_to"] or "9999")[:4])
    parts = series.split(" / ", len(keys["series"]) + len(keys["amount"]) - 2)
    cells = zip(keys["series"], parts, strict=False)
    return rows.filter(
        pl.col("day").dt.year().is_between(first, last),
        *(pl.col(column) == value for column, value in cells),
    )["who"].to_list()


@pytest.mark.parametrize("seed", SEEDS)
def test_no_claim_passes_its_budget_and_no_statement_is_too_low(seed, office, table):
    analyst = Analyst(seed, office, table)
    analyst.work()
    assert office.spent() > 2 * analyst.release["epsilon"] or len(SEEDS) > 2


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_one_claim_changes_no_period_total_or_listed_name(seed, office, other_office, table):
    analysts = [
        Analyst(100 + seed, company, table, twin=company is other_office)
        for company in (office, other_office)
    ]
    for analyst in analysts:
        analyst.work()
    assert analysts[0].exports == analysts[1].exports != []
