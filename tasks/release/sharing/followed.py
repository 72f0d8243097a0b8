"""The config that an export follows: the one given, or else the latest run's, with any edits."""

import json
from dataclasses import dataclass
from pathlib import Path

from tasks.config.dataset.model import Dataset
from tasks.config.load import load_config
from tasks.config.release import ReleaseSettings
from tasks.errors import ConfigError, EviError
from tasks.release.ledger.definition import Definition, file_digest
from tasks.store.layout import read_sql
from tasks.store.warehouse import Warehouse


@dataclass(frozen=True)
class Followed:
    """`store` is the one that the config names. `in_default_store` tells of the latest run."""

    definitions: list[Definition]
    file: Path | None
    store: Path | None
    in_default_store: bool


def followed_config(warehouse: Warehouse, given: Path | None) -> Followed:
    runs = warehouse.rows(read_sql("latest_config"))
    if not runs:
        raise EviError(f"{warehouse.store.folder} has no completed run, so no release to export.")
    [(run_id, narrowed, text, run_file, digest, in_default_store, sources)] = runs
    file = given or (Path(run_file) if run_file else None)
    is_ours = file and str(file.resolve()) == run_file
    if file and file.is_file() and not (is_ours and file_digest(file) == digest and not narrowed):
        try:
            config = load_config(file)
        except ConfigError as error:
            raise ConfigError(f"{file} is not as in run {run_id}. {error}") from None
        datasets, release, store, sources = config.datasets, config.release, config.store, {}
    else:  # as it was run, with any overrides
        stored = json.loads(text)
        datasets = tuple(map(Dataset.model_validate, stored["datasets"]))
        release, store = ReleaseSettings.model_validate(stored["release"]), stored["store"]
    definitions = [Definition(d, release, sources.get(d.name) or d.identity) for d in datasets]
    return Followed(definitions, file, Path(store) if store else None, in_default_store)
