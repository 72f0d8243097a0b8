"""What the report's opening page needs to know about a run."""

import json
from collections import Counter
from dataclasses import dataclass
from itertools import product
from typing import Any

from tasks.config.analysis import Analysis
from tasks.config.operations import Notify
from tasks.errors import EviError
from tasks.ingest.labels import ONLY_SERIES
from tasks.price_names import move_in_words
from tasks.report.queries import Record, query_text, records
from tasks.store.layout import Connection
from tasks.store.snapshot import fetch

_MOVE_NO_RESULT = {"path", "url", "s3", "validation"}
HISTORY_RUNS = 60
# The opening page lists so many prices. Each series' page has all of its own.
MOST_PRICES = 5000


@dataclass(frozen=True)
class Overview:
    run: Record
    config: dict[str, Any]
    series: list[Record]
    # The rows of the views about programmes, by the page's names for them. Empty if there is none.
    programme: dict[str, list[Record]]
    # The first of the figures to quote.
    prices: list[Record]
    # The data sets that are not split into series, and so go by their own names.
    unsplit: set[str]
    # The regular run before this one, what differs in the results, and what in the settings.
    previous: Record | None
    changes: list[Record]
    price_moves: list[Record]
    changed_settings: list[str]
    displaced: list[Record]
    # This run and the regular ones before it.
    recent: list[int]
    # The latest regular run that completed, and the last of any that did not after it.
    latest: Record | None
    failure: Record | None
    # The series that were missing from that run's data, if it was held.
    would_vanish: list[Record]
    inputs: list[Record]
    checks: list[Record]

    def name_of(self, row: Record) -> str:
        return str(row["dataset" if row["dataset"] in self.unsplit else "series"])


def read_overview(warehouse: Connection, run_id: int | None) -> Overview:
    """This also makes the temporary tables `portfolio` and `priced`, for the details."""

    def select(query: str, *parameters: object) -> list[Record]:
        return fetch(warehouse, query, *parameters).records()

    runs = select("FROM runs ORDER BY run_id DESC")
    regular = [run for run in runs if not run["adhoc"]]
    completed = [run for run in regular if run["status"] == "completed"]
    run = _choose_run(runs, completed, run_id)
    run_id = run["run_id"]
    related = {each["run_id"] for each in records(warehouse, "related_runs", run_id)}
    previous = next((each for each in completed if each["run_id"] in related), None)
    failure = next((r for r in regular[:1] if r not in completed and r["run_id"] > run_id), None)
    of_kind = "FROM changes WHERE run_id = ? AND change = ?"
    config, pair = json.loads(run["config"]), (previous["run_id"] if previous else None, run_id)
    most = config.get("notify", {}).get("max_price_move", Notify().max_price_move)
    earlier = [each["run_id"] for each in completed if each["run_id"] < run_id]

    warehouse.execute(query_text("portfolio"), [run_id])
    warehouse.execute(query_text("priced"), [run_id])
    series = records(warehouse, "series")
    for row in records(warehouse, "causes"):
        series[row.pop("place")].setdefault("causes", []).append(row)
    moves = records(warehouse, "price_moves", *pair, MOST_PRICES, most)
    programme = {
        "figures": records(warehouse, "programme", run_id),
        "curve": select("FROM programme_curve WHERE run_id = ? ORDER BY return_period", run_id),
        "shares": records(warehouse, "programme_shares", run_id),
    }
    return Overview(
        run=run,
        config=config,
        series=series,
        programme=programme if programme["figures"] else {},
        prices=records(warehouse, "prices", MOST_PRICES),
        unsplit=_unsplit(series),
        previous=previous,
        changes=records(warehouse, "changes", *pair),
        price_moves=[move | {"words": move_in_words(move["move"])} for move in moves],
        changed_settings=_changed_settings(previous, run) if previous else [],
        displaced=select(of_kind, run_id, "displaced"),
        recent=[run_id, *earlier][:HISTORY_RUNS],
        latest=completed[0] if completed else None,
        failure=failure,
        would_vanish=select(of_kind, failure["run_id"], "vanished") if failure else [],
        inputs=select("FROM inputs WHERE run_id = ? ORDER BY dataset", run_id),
        checks=select("FROM validations WHERE run_id = ? ORDER BY success", run_id),
    )


def _choose_run(runs: list[Record], completed: list[Record], run_id: int | None) -> Record:
    if run_id is None:
        if completed:
            return completed[0]
        raise EviError(
            "No regular run has completed, so there is nothing to report. `evi runs` lists the "
            "runs; give --run to report on an ad-hoc one."
        )
    for run in runs:
        if run["run_id"] == run_id and run["status"] == "completed":
            return run
    raise EviError(f"There is no completed run {run_id}. `evi runs` lists the runs.")


def _unsplit(series: list[Record]) -> set[str]:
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
