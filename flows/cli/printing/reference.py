"""The reference of the commands and the config keys, written from the code: `make reference`."""

import inspect
import json
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from flows.cli import evi
from tasks.config.load import Config
from tasks.config.schema import json_schema
from tasks.config.study import Study

_Schema = dict[str, Any]
_GENERATED = "<!-- Written by `make reference`. Change the code, not this page. -->"
_WORDS = {"string": "text", "integer": "whole number", "boolean": "true or false", "null": ""}


def pages() -> dict[str, str]:
    """Each page's text, by its file's name."""
    return {"commands.md": "\n".join(_commands()), "keys.md": "\n".join(_keys())}


def _commands() -> Iterator[str]:
    yield f"# Commands\n\n{_GENERATED}\n\n{inspect.cleandoc(evi.help or '')}\n"
    root = click.Context(evi, info_name="evi")
    explained: set[tuple[str, str]] = set()
    for name, command in evi.commands.items():
        context = click.Context(command, root, name)
        usage = " ".join(["evi", name, *command.collect_usage_pieces(context)])
        text = inspect.cleandoc(command.help or "").replace("\b\n", "")
        yield f"## evi {name}\n\n`{usage}`\n\n{text}\n"
        options = [found for one in command.params if (found := one.get_help_record(context))]
        if new := [(f"`{flag}`", text) for flag, text in options if (flag, text) not in explained]:
            yield _table(["Option", "Meaning"], new)
        if known := [f"`{flag.split()[0]}`" for flag, text in options if (flag, text) in explained]:
            yield f"As above: {', '.join(known)}.\n"
        explained.update(options)


def _keys() -> Iterator[str]:
    yield f"# Config keys\n\n{_GENERATED}\n\n[The config](config.md) says how to write one.\n"
    seen: dict[str, str] = {}
    for title, model in (("The top level", Config), ("A study's config", Study)):
        schema = json_schema(model)
        yield from _section(title, "study." * (model is Study), schema, schema["$defs"], seen)


def _section(
    title: str, prefix: str, section: _Schema, known: _Schema, seen: dict[str, str]
) -> Iterator[str]:
    """A table of the section's keys, then those of the sections in it. Each key is told once."""
    fields, rows, again = section["properties"], [], []
    inner = [(key, name) for key in fields for name in _sections_in(fields[key], known)]
    required = section.get("required", ())
    for key, field in sorted(fields.items(), key=lambda one: one[0] not in required):
        meaning = field.get("description", "")
        if seen.setdefault(f"{key} {meaning}", title) != title and len(fields) > 6:
            again.append(seen[f"{key} {meaning}"])
            continue
        default = "required" if key in required else _default(field)
        rows.append((f"`{key}`", _kind(field, known), default, meaning))
    if rows:
        yield f"## {title}\n"
        yield _table(["Key", "Takes", "Default", "Meaning"], rows)
    if again:
        yield f"Further keys stand under: {', '.join(dict.fromkeys(again))}.\n"
    for key, name in inner:
        if name not in seen:
            seen[name] = path = f"{prefix}{key}"
            yield from _section(f"`{path}`", f"{path}.", known[name], known, seen)


def _sections_in(field: Any, known: _Schema) -> list[str]:
    if isinstance(field, list):
        return [name for one in field for name in _sections_in(one, known)]
    if not isinstance(field, dict):
        return []
    name = str(field.get("$ref", "")).rpartition("/")[2]
    return [name] if "properties" in known.get(name, ()) else _sections_in([*field.values()], known)


def _kind(field: _Schema, known: _Schema) -> str:
    if "$ref" in field:
        target = known[field["$ref"].rpartition("/")[2]]
        return "keys" if "properties" in target else _kind(target, known)
    if choices := field.get("anyOf") or field.get("oneOf"):
        kinds = dict.fromkeys(filter(None, (_kind(one, known) for one in choices)))
        # One value will do for any list.
        return " or ".join(kind for kind in kinds if f"list of {kind}" not in kinds)
    if values := field.get("enum") or ([field["const"]] if "const" in field else ()):
        return ", ".join(f"`{_written(value)}`" for value in values)
    kind = field.get("x-kind") or field.get("type", "any")
    kind = kind[0] if isinstance(kind, list) else kind
    if kind == "array":
        return f"list of {_kind(field['items'], known)}"
    return "mapping" if kind == "object" else _WORDS.get(kind, str(kind))


def _default(field: _Schema) -> str:
    default = field.get("default")
    return "" if default is None or default in ([], {}, "") else f"`{_written(default)}`"


def _written(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace('"', "")


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [[" ".join(cell.split()).replace("|", "\\|") for cell in row] for row in rows]
    lines[:0] = list(header), ["---"] * len(header)
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


if __name__ == "__main__":
    for file_name, page in pages().items():
        (Path(sys.argv[1]) / file_name).write_text(page, encoding="utf-8")
