"""Which claims a config selects: whether that has changed, and whether overrides cut it."""

import hashlib
import json
import os
from collections.abc import Mapping
from datetime import date
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.source import DATE_STAMP, real_place
from tasks.config.load import Config, resolve_config
from tasks.errors import ConfigError

# The keys that choose a source's rows, and with them those that decide how many claims they make.
_ROW_KEYS = ("path", "sheet", "table", "query", "filters", "date_from", "date_to", "missing")
_DEFINING_KEYS = (*_ROW_KEYS, "amount", "series", "id", "date", "combine", "totals")
# Where the claims are kept, and the keys that move no interval.
_NO_SETTINGS = {"name", "path", "url", "s3", "validation", "risk"}
_ALL_TIME = (date.min, date.max)


def definition(dataset: Mapping[str, Any]) -> dict[str, Any]:
    """What decides the claims of a data set, given as in `runs.config`.

    Tomorrow's export, under a name with tomorrow's date, has the same definition.
    """
    found = {key: dataset.get(key) for key in _DEFINING_KEYS}
    found["path"] = sorted(DATE_STAMP.sub("", real_place(path)) for path in found["path"] or [])
    return found | {key: DATE_STAMP.sub("", found[key] or "") for key in ("table", "query")}


def settings_hash(config: Config, dataset: Dataset) -> str:
    """Of the settings behind a data set's rows of tail_index.

    Defaults are left out, so that a release which adds a key changes no hash.
    """
    own = dataset.model_dump(mode="json", exclude=_NO_SETTINGS, exclude_defaults=True)
    own |= {key: DATE_STAMP.sub("", own[key]) for key in ("table", "query") if key in own}
    shared = config.analysis.model_dump(mode="json", exclude={"risk"}, exclude_defaults=True)
    return hashlib.sha256(json.dumps([own, shared], sort_keys=True).encode()).hexdigest()[:16]


def narrowing_keys(path: Path | None, overrides: Mapping[str, Any]) -> list[str]:
    """The overrides that may leave out claims which the config file selects.

    This goes by the settings alone: whether a release is drawn must not depend on the claims.
    """
    suspects = [key for key in overrides if key in (*_ROW_KEYS, "amount", "datasets")]
    if path is None or not suspects:
        return []
    actual, found = resolve_config(path, overrides).datasets, []
    for key in suspects:
        try:
            wider = resolve_config(path, {k: v for k, v in overrides.items() if k != key}).datasets
        except ConfigError:  # the file leaves this key to the command line
            continue
        if len(actual) < len(wider) or any(map(_is_narrower, actual, wider)):
            found.append(key)
    return found


def _is_narrower(new: Dataset, old: Dataset) -> bool:
    (first, last), (old_first, old_last) = new.window or _ALL_TIME, old.window or _ALL_TIME
    return (
        first > old_first
        or last < old_last
        or any(rule not in old.filters for rule in new.filters)
        or not set(new.missing) <= set(old.missing)
        or set(new.amount) < set(old.amount)
        or (new.table, new.query) != (old.table, old.query)
        or (new.sheet != old.sheet and not (old.sheet and set(old.sheet) <= set(new.sheet or [])))
        or _is_part_of(list(map(real_place, new.path)), list(map(real_place, old.path)))
    )


def _is_part_of(new: list[str], old: list[str]) -> bool:
    """Some of the config's files are a cut. Other files are the same data set, delivered anew."""
    return not set(old) <= set(new) and any(
        path == whole or path.startswith(whole + os.sep) or fnmatch(path, whole)
        for path in new
        for whole in old
    )
