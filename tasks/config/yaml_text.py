"""YAML read within limits, and without the guesses of YAML 1.1 (NO is false, 010 is eight)."""

import json
import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import yaml

from tasks.errors import ConfigError

MAX_BYTES = 2_000_000
MAX_DEPTH = 30
MAX_VALUES = 200_000  # after aliases are expanded

_SCALARS = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9_]{0,99})",
    "float": r"[-+]?((0|[1-9][0-9_]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?",
    "merge": r"<<",
}


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012  (PyYAML's own registry)

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key '{key.value}' is given twice; keep one"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


for _tag, _pattern in _SCALARS.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^({_pattern})$"), None)


def read_yaml(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ConfigError(f"Cannot read the config {path}: {error.strerror}.") from None
    if len(raw) > MAX_BYTES:
        raise ConfigError(f"{path} is over {MAX_BYTES:,} bytes, the limit for a config.")
    return parse_yaml(_decode(raw, path), str(path))


def parse_yaml(text: str, source: str) -> Any:
    try:
        _check_size(text, source)
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        hint = " Indent with spaces, not tabs." if "\\t" in str(error.problem) else ""
        if "\N{NO-BREAK SPACE}" in text:
            hint += " The text has a no-break space, as copied from a web page: retype it."
        # A password that starts with * or ! reads as an alias or a tag, which the message quotes.
        problem = re.sub(r"(alias|tag|handle) ['\"].*", r"\1; quote the value", str(error.problem))
        raise ConfigError(f"{source}{line}: not valid YAML: {problem}.{hint}") from None
    except (yaml.YAMLError, ValueError) as error:
        raise ConfigError(f"{source} is not valid YAML: {str(error).splitlines()[0]}.") from None


def _decode(raw: bytes, path: Path) -> str:
    try:
        return raw.decode(json.detect_encoding(raw))  # YAML's encodings are JSON's
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise ConfigError(f"{path}, line {line}: not UTF-8. Save the config as UTF-8.") from None


def _check_size(text: str, source: str) -> None:
    """Measure the document from its events, before any alias is expanded."""
    anchored: dict[str | None, tuple[int, int]] = {}  # values and height under each anchor
    open_nodes: list[tuple[str | None, int, int]] = []  # anchor, values before it, deepest before
    values = deepest = 0
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.CollectionStartEvent):
            open_nodes.append((event.anchor, values, deepest))
            values, deepest = values + 1, len(open_nodes)
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before, outer = open_nodes.pop()
            anchored[anchor] = (values - before, deepest - len(open_nodes))
            deepest = max(deepest, outer)
        elif isinstance(event, yaml.AliasEvent):
            if any(event.anchor == anchor for anchor, _, _ in open_nodes):
                raise ConfigError(f"{source}: the alias *{event.anchor} contains itself.")
            size, height = anchored.get(event.anchor, (1, 0))
            values, deepest = values + size, max(deepest, len(open_nodes) + height)
        elif isinstance(event, yaml.ScalarEvent):
            values += 1
        if deepest > MAX_DEPTH:
            raise ConfigError(f"{source} is nested deeper than the limit of {MAX_DEPTH} levels.")
        if values > MAX_VALUES:
            raise ConfigError(
                f"{source} holds over {MAX_VALUES:,} values once its aliases are expanded, "
                "which is the limit for a config."
            )
