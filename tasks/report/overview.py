"""What the report's opening page needs to know about a run."""

import json
from collections import Counter
from itertools import product
from pathlib import Path

from tasks.config.analysis import Analysis
from tasks.config.operations import Notify
from tasks.errors import EviError
from tasks.ingest.labels import ONLY_SERIES
from tasks.price_names import layer_name, move_in_words, price_name
from tasks.result_set import Record
from tasks.store.layout import Connection
from tasks.store.snapshot import completed_run, fetch

_MOVE_NO_RESULT = {"path", "url", "s3", "validation"}
HISTORY_RUNS = 60
# The opening page lists so many prices. Each series' page has all of its own.
MOST_PRICES = 5000


class Overview:
    """Making it also makes the temporary tables `portfolio` and `priced`, for the details."""

    def __init__(self, warehouse: Connection, run_id: int | None) -> None:
        def select(query: str, *parameters: object) -> list[Record]:
            return fetch(warehouse, query, *parameters).records()

        regular = select("FROM runs WHERE NOT adhoc ORDER BY run_id DESC")
        completed = [run for run in regular if run["status"] == "completed"]
        if run_id is None and not completed:
            raise EviError(
                "No regular run has completed, so there is nothing to report. `evi runs` lists the "
                "runs; give --run to report on an ad-hoc one."
            )
        self.latest = completed[0] if completed else None
        self.run = completed[0] if run_id is None else completed_run(warehouse, run_id)
        self.config, run_id = json.loads(self.run["config"]), self.run["run_id"]
        earlier = [run["run_id"] for run in completed if run["run_id"] < run_id]
        self.recent = [run_id, *earlier][:HISTORY_RUNS]
        self.inputs = select("FROM inputs WHERE run_id = ? ORDER BY dataset", run_id)
        self.checks = select("FROM validations WHERE run_id = ? ORDER BY success", run_id)

        warehouse.execute(query_text("portfolio"), [run_id])
        warehouse.execute(query_text("priced"), [run_id])
        self.series = records(warehouse, "series")
        for row in records(warehouse, "causes"):
            self.series[row.pop("place")].setdefault("causes", []).append(row)
        self.unsplit = _unsplit(self.series)
        self.prices = records(warehouse, "prices", MOST_PRICES)
        programme = {
            "figures": records(warehouse, "programme", run_id),
            "curve": select("FROM programme_curve WHERE run_id = ? ORDER BY return_period", run_id),
            "shares": records(warehouse, "programme_shares", run_id),
        }
        self.programme = programme if programme["figures"] else {}

        related = {each["run_id"] for each in records(warehouse, "related_runs", run_id)}
        self.previous = next((run for run in completed if run["run_id"] in related), None)
        pair = self.previous and self.previous["run_id"], run_id
        most = self.config.get("notify", {}).get("max_price_move", Notify().max_price_move)
        self.price_moves = records(warehouse, "price_moves", *pair, MOST_PRICES, most)
        for move in self.price_moves:
            move["words"] = move_in_words(move["move"])
        self.changes = records(warehouse, "changes", *pair)
        self.changed_settings = _changed_settings(self.previous, self.run) if self.previous else []
        of_kind = "FROM changes WHERE run_id = ? AND change = ?"
        self.displaced = select(of_kind, run_id, "displaced")

        # The last regular run, if it is later and did not complete, and the series that it lacked.
        failed = (run for run in regular[:1] if run not in completed and run["run_id"] > run_id)
        self.failure = failure = next(failed, None)
        self.would_vanish = select(of_kind, failure["run_id"], "vanished") if failure else []

    def name_of(self, row: Record) -> str:
        return str(row["dataset" if row["dataset"] in self.unsplit else "series"])


def query_text(name: str) -> str:
    return (Path(__file__).parent / "sql" / f"{name}.sql").read_text(encoding="utf-8")


def records(warehouse: Connection, name: str, *parameters: object) -> list[Record]:
    """A `price` or a `layer` comes as its name."""
    rows = fetch(warehouse, query_text(name), *parameters).records()
    for column, named in (("price", price_name), ("layer", layer_name)):
        for row in rows if rows and column in rows[0] else ():
            row[column] = named(row[column])
    return rows


def _unsplit(series: list[Record]) -> set[str]:
    """The data sets that are not split into series, and so go by their own names."""
    sizes = Counter(row["dataset"] for row in series)
    return {r["dataset"] for r in series if r["series"] == ONLY_SERIES and sizes[r["dataset"]] == 1}


def _changed_settings(earlier: Record, later: Record) -> list[str]:
    """The keys of the config that differ, and could have moved a result."""
    before, after = (json.loads(run["config"]) for run in (earlier, later))
    keys = [key for key in Analysis.model_fields if _differ(before[key], after[key])]
    for old, new in product(before["datasets"], after["datasets"]):
        if old["name"] == new["name"]:
            shared = (old.keys() & new.keys()) - _MOVE_NO_RESULT
            keys += [key for key in shared if _differ(old[key], new[key])]
    return sorted(set(keys))


def _differ(before: object, after: object) -> bool:
    """A key that only one version knows is not compared."""
    if isinstance(before, dict) and isinstance(after, dict):
        return any(_differ(before[key], after[key]) for key in before.keys() & after.keys())
    return before != after
