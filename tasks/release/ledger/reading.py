"""The ledger and the current config, for the commands that are not a run."""

import hashlib
import json
import os
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from tasks.config.load import load_config
from tasks.config.release import ReleaseSettings
from tasks.errors import ConfigError
from tasks.ingest.labels import match_key
from tasks.release.ledger.account import Account
from tasks.release.ledger.claim_sets import ClaimSets
from tasks.release.ledger.definition import Definition
from tasks.release.ledger.entries import Ledger, account_name
from tasks.release.ledger.upgrade import count_earlier_spends, definitions_in
from tasks.result_set import ResultSet
from tasks.store.layout import Connection, Store, read_sql
from tasks.store.snapshot import fetch, open_read_only

_TERMS = ("epsilon", "budget", "refresh")


@dataclass(frozen=True)
class CurrentConfig:
    """The latest run's config, unless its file has been edited since.

    Attributes:
        terms: What a draw costs and when it is due. The other settings are in the definitions.
        series: By data set, the series of its last run.
    """

    definitions: list[Definition] = field(default_factory=list)
    terms: ReleaseSettings = field(default_factory=ReleaseSettings)
    series: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def account(self, ledger: Ledger, definition: Definition) -> Account:
        name = definition.origin.name
        if definition.listed is not None:
            series = definition.listed_series()
        else:
            drawn = (spend.series for spend in ledger if spend.definition.origin.name == name)
            series = self.series.get(name) or sorted(set(drawn))
        return Account(ledger, definition, series, {one.origin.name for one in self.definitions})


def current_config(results: Connection, ledger: Ledger, given: Path | None) -> CurrentConfig:
    run = results.sql(read_sql("latest_definitions")).fetchall()
    if not run:
        return CurrentConfig()
    [(run_id, narrowed, config, config_file, file_digest, digests)] = run
    rows = results.sql(read_sql("last_series")).fetchall()
    series = {match_key(dataset): names for dataset, _, names in rows}
    path = given or (Path(config_file) if config_file else None)
    if path is None or (digest_of(path) in (None, file_digest) and not (given and narrowed)):
        stored = [ledger.definitions[one] for one in digests] if digests else definitions_in(config)
        release = json.loads(config)["release"]
        terms = ReleaseSettings(**{key: release[key] for key in _TERMS})
        advice = f"Run {run_id} narrowed its config. To follow the file: evi export {path}"
        return CurrentConfig(stored, terms, series, [advice] if narrowed and path else [])
    try:
        edited = load_config(path)
    except ConfigError as error:
        raise ConfigError(f"{path} has changed since run {run_id}. Run it first. {error}") from None
    definitions = [Definition.of(one, edited.release, None) for one in edited.datasets]
    note = f"{path} is not as in run {run_id}. The export follows the file."
    return CurrentConfig(definitions, edited.release, series, [note])


def digest_of(config_file: Path) -> str | None:
    """By this a command notices a config that was edited after its last run."""
    try:
        return hashlib.sha256(config_file.read_bytes()).hexdigest()
    except OSError:
        return None


def counted_ledger(store: Store, results: Connection) -> Ledger:
    """A format-1 store that has had no run since gets its definitions here, in memory."""
    ledger = Ledger(results)
    # Only the warehouse shows which claims its releases held.
    if ledger.uncounted and os.access(store.warehouse, os.R_OK):
        with open_read_only(store, confidential=True) as warehouse:
            count_earlier_spends(warehouse, ledger, ClaimSets(warehouse))
    else:
        count_earlier_spends(results, ledger, ClaimSets(results, confidential=False))
    return ledger


def budget_rows(store: Store) -> ResultSet:
    """The view `privacy_budget`. An older store is recounted, as it is for an export."""
    with open_read_only(store) as results:
        view, ledger = fetch(results, "FROM privacy_budget"), counted_ledger(store, results)
    totals, spent = ledger.totals(), defaultdict[str, float](float)
    for spend in ledger:
        spent[spend.account] = max(spent[spend.account], totals[spend.definition.digest])
    rows = view.records()
    for row in rows:
        row["spent"] = spent[account_name(row["dataset"], row["series"])]
        if row["budget"] is not None:
            row["remaining"] = max(round(row["budget"] - row["spent"], 12), 0.0)
    return ResultSet(view.columns, [tuple(row.values()) for row in rows])
