"""Pydantic's complaints as lines a user can act on: the key's path and the nearest valid choice."""

import difflib
import re
from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from tasks.config.base import models_in
from tasks.config.secrets import may_hold_secret, type_at
from tasks.errors import HIDDEN

_KeyPath = tuple[str | int, ...]


def explain(error: ValidationError, model: type[BaseModel], data: Any) -> list[str]:
    by_path: dict[_KeyPath, list[ErrorDetails]] = {}
    for details in error.errors():
        by_path.setdefault(_path_in(data, details), []).append(details)

    lines = []
    for path, found in by_path.items():
        # A union complains once for each of its branches; the branch that got furthest is the one.
        deeper = any(other != path and other[: len(path)] == path for other in by_path)
        if not deeper:
            where = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in path).lstrip(".")
            where = re.sub("://.*", f"://{HIDDEN}", where)  # an address mistaken for a key
            lines.append(f"{where}: " * bool(where) + _describe(found, path, model))
    return lines


def nearest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the closest of `choices`, and lists them when they are few."""
    known = {choice.lower(): choice for choice in sorted(choices)}
    if not known:
        return ""

    def likeness(choice: str) -> tuple[float, str]:
        matcher = difflib.SequenceMatcher(a=choice, b=word.strip().lower())
        # The quick ratio ignores order, so it forgives swapped letters.
        return matcher.ratio() + matcher.quick_ratio(), choice

    listed = f" Valid: {', '.join(known.values())}." if 1 < len(known) <= 40 else ""
    return f"Did you mean '{known[max(known, key=likeness)]}'?{listed}"


def _path_in(data: Any, details: ErrorDetails) -> _KeyPath:
    """The error's location without the names that pydantic gives to a union's branches."""
    path: list[str | int] = []
    is_missing = details["type"] == "missing"
    for part in details["loc"][:-1] if is_missing else details["loc"]:
        in_list = isinstance(data, list) and isinstance(part, int) and part < len(data)
        if in_list or (isinstance(data, dict) and part in data):
            path.append(part)
            data = data[part]
    if is_missing:
        path.append(details["loc"][-1])
    return tuple(path)


def _describe(found: Sequence[ErrorDetails], path: _KeyPath, model: type[BaseModel]) -> str:
    first = found[0]
    if first["type"] == "extra_forbidden":
        return f"unknown key. {_nearest_key(str(path[-1]), _keys_at(model, path[:-1]), model)}"
    if first["type"] == "missing":
        return "this key is required."
    for details in found:
        if details["type"] in ("value_error", "assertion_error"):
            return details["msg"].split(", ", 1)[1].rstrip(".") + "."
    choices = [
        choice
        for details in found
        if details["type"] == "literal_error"
        for choice in re.findall(r"'([^']*)'", details["ctx"]["expected"])
    ]
    given = f"{first['input']!r:.60}"
    if may_hold_secret(type_at(model, path)) or "://" in repr(first["input"]):
        given = "what you wrote (not shown, as it may be a secret)"
    if choices and len(found) == 1:
        return f"{given} is not a valid choice. {nearest(str(first['input']), choices)}"
    expected = dict.fromkeys(
        "a section of keys" if d["type"] == "model_type" else d["msg"].split("should be ")[-1]
        for d in found
    )
    if not any("should be " in d["msg"] for d in found):
        return f"{first['msg']}; got {given}."
    return f"should be {', or '.join(expected)}; got {given}."


def _nearest_key(key: str, siblings: Sequence[str], model: type[BaseModel]) -> str:
    """A key is as often in the wrong section as misspelt."""
    sections = dict(reversed(_sections_of_keys(model)))
    if not difflib.get_close_matches(key.lower(), siblings, cutoff=0.75):
        for match in difflib.get_close_matches(key.lower(), sections, n=1, cutoff=0.8):
            place = f"under `{sections[match]}`" if sections[match] else "at the top level"
            return f"Did you mean '{match}'? It belongs {place}."
    return nearest(key, siblings)


def _sections_of_keys(model: type[BaseModel], section: str = "") -> list[tuple[str, str]]:
    found = [(name, section) for name in model.model_fields]
    for name, field in model.model_fields.items():
        for inner in models_in(field.annotation):
            if inner is not model:
                found += _sections_of_keys(inner, f"{section}.{name}".lstrip("."))
    return found


def _keys_at(model: type[BaseModel], path: _KeyPath) -> list[str]:
    models = [model]
    for part in path:
        fields = [
            f for m in models for name, f in m.model_fields.items() if part in (name, f.alias)
        ]
        if fields:  # otherwise `part` is a list index or a key of the user's own
            models = [inner for field in fields for inner in models_in(field.annotation)]
    return [field.alias or name for m in models for name, field in m.model_fields.items()]
