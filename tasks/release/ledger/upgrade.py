"""Giving the draws of a format-1 store their definitions, in the order in which they were made.

Format 1 did not record what a release measured, so the migration keeps the config of its run. What
is unclear about a spend that has been made is taken at its worst.
"""

import json
from itertools import groupby
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tasks.config.dataset.model import Dataset
from tasks.config.release import ReleaseSettings
from tasks.ingest.labels import match_key
from tasks.release.ledger.account import Account
from tasks.release.ledger.claim_sets import ClaimSets
from tasks.release.ledger.definition import Definition
from tasks.release.ledger.entries import Ledger, Link
from tasks.release.ledger.overlap import find_overlap
from tasks.store.layout import Connection


def count_earlier_spends(connection: Connection, ledger: Ledger, sets: ClaimSets) -> None:
    if not ledger.uncounted:
        return
    configs = {
        (run_id, dataset): (config, assumed)
        for run_id, dataset, config, assumed in connection.sql(
            "SELECT spent_in_run, dataset, config, assumed FROM history.ledger_configs"
        ).fetchall()
    }
    for (run_id, dataset), spends in groupby(
        ledger.uncounted, lambda spend: (spend.run_id, spend.definition.dataset)
    ):
        config, assumed = configs.get((run_id, dataset), ("{}", True))
        definitions = {one.origin.name: one for one in definitions_in(config)}
        unknown = Definition(dataset=dataset, series_columns=(f"unknown in run {run_id}",))
        definition = definitions.get(match_key(dataset), unknown)
        definition = Definition(**dict(definition) | {"assumed": assumed})
        draw = list(spends)
        account = Account(ledger, definition, [spend.series for spend in draw], set(definitions))
        for theirs in find_overlap(account, sets, sets.of(draw), other_books=True):
            ledger.link(Link.SOME_CLAIMS, definition.origin, theirs.origin)
        for spend in draw:
            spend.definition = definition
            ledger.add(spend)
    ledger.uncounted = []


def definitions_in(config: str) -> list[Definition]:
    """Of the data sets in a format-1 run's `config`."""
    keys = _without_nulls(json.loads(config))
    try:
        settings = ReleaseSettings.model_validate(keys.get("release", {}))
        datasets = [
            Dataset.model_validate(dataset, context={"folder": Path.cwd()})
            for dataset in keys.get("datasets", ())
        ]
    except ValidationError:
        return []
    return [Definition.of(dataset, settings, None) for dataset in datasets]


def _without_nulls(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nulls(one) for key, one in value.items() if one is not None}
    return list(map(_without_nulls, value)) if isinstance(value, list) else value
