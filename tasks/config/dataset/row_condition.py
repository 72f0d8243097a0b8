"""The columns that an expectation's `row_condition` reads, found without the slow library."""

import ast
import re
from collections import defaultdict
from itertools import pairwise
from typing import Any

_QUOTED_COLUMN = re.compile(r'col\("([^"]*)"\)|`([^`]*)`')


def compared_values(condition: Any) -> dict[str, list[Any]]:
    """Each column of a condition, as text or in sections, and the values it is compared with."""
    if isinstance(condition, str):
        return _in_text(condition)
    found: defaultdict[str, list[Any]] = defaultdict(list)
    if isinstance(condition, dict):
        parts = condition.get("conditions")
        for part in parts if isinstance(parts, list) else [condition.get("pass_through_filter")]:
            for name, values in compared_values(part).items():
                found[name] += values
        for column in (condition.get("column"), condition.get("other_column")):
            if isinstance(column, dict) and "name" in column:
                found[str(column["name"])].append(condition.get("parameter"))
    return found


def _in_text(condition: str) -> dict[str, list[Any]]:
    """Both the library's syntax and pandas' are Python, once their column names are."""
    names: dict[str, str] = {}

    def as_identifier(quoted: re.Match[str]) -> str:
        names[identifier := f"_column_{len(names)}"] = quoted[1] or quoted[2]
        return identifier

    try:
        nodes = list(ast.walk(ast.parse(_QUOTED_COLUMN.sub(as_identifier, condition).strip())))
    except (SyntaxError, ValueError, RecursionError):
        return {}  # the library will say what is wrong with it
    functions = [node.func for node in nodes if isinstance(node, ast.Call)]

    def columns_in(tree: ast.AST) -> list[str]:
        found = [n for n in ast.walk(tree) if isinstance(n, ast.Name) and n not in functions]
        return [names.get(name.id, name.id) for name in found]

    values: dict[str, list[Any]] = {name: [] for name in columns_in(nodes[0])}
    for node in nodes:
        # pandas reads `a > 1 & b == "x"` as two comparisons, where Python chains them.
        if isinstance(node, ast.Compare):
            sides = [node.left, *node.comparators]
            for left, right in pairwise(sides):
                pair = ast.Tuple([_operand(left, "right"), _operand(right, "left")])
                constants = [n.value for n in ast.walk(pair) if isinstance(n, ast.Constant)]
                for name in columns_in(pair):
                    values[name] += constants
    return values


def _operand(node: ast.expr, side: str) -> ast.expr:
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitAnd | ast.BitOr):
        node = getattr(node, side)
    return node
