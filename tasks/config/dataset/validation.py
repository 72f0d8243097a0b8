"""What a data set must satisfy before it is analysed."""

import ast
import datetime as dt
import re
from collections import defaultdict
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from tasks.config.base import Positive, Section
from tasks.config.dataset.preparation import FirstDay, LastDay, Text

Severity = Literal["warn", "fail"]
Share = Annotated[float, Field(ge=0, le=1)]
Factor = Annotated[float, Field(gt=1)]
_QUOTED_COLUMN = re.compile(r'col\("([^"]*)"\)|`([^`]*)`')


class Expectation(Section):
    """One of Great Expectations' own, such as `expect_column_values_to_be_between`."""

    expectation: str = Field(description="Its name in the library's gallery, in either spelling.")
    column: Text | None = Field(
        default=None, description="A prepared column, such as `amount`, or any of the source's."
    )
    kwargs: dict[str, Any] = Field(
        default={}, description="Its other arguments, as the library names them."
    )
    severity: Severity = Field(default="fail", description="Whether a failure stops the data set.")

    @field_validator("expectation")
    @classmethod
    def _snake_case(cls, name: str) -> str:
        """The library's gallery writes ExpectColumnValuesToBeBetween."""
        return re.sub(r"(?<=[a-zA-Z])(?=[A-Z])", "_", name).lower() if "_" not in name else name

    @property
    def arguments(self) -> dict[str, Any]:
        return self.kwargs | ({"column": self.column} if self.column else {})

    @property
    def columns(self) -> list[str]:
        """Every column that the expectation reads."""
        return list(dict.fromkeys([*self.subjects, *self.condition]))

    @property
    def condition(self) -> dict[str, list[Any]]:
        """The columns of its `row_condition`, with the values that each is compared with."""
        return _compared_values(self.kwargs.get("row_condition"))

    @property
    def subjects(self) -> list[str]:
        """The columns that it is about."""
        given = self.arguments
        names = [given.get(key) for key in ("column", "column_A", "column_B")]
        if isinstance(given.get("column_list"), list) and "table" not in self.expectation:
            names += given["column_list"]
        return list(dict.fromkeys(str(name) for name in names if name is not None))


class Validation(Section):
    """The bounds of the default suite, and the user's own expectations."""

    min_rows: Annotated[int, Field(ge=1)] = Field(
        default=1, description="With fewer claims, the data set fails."
    )
    max_missing: Share = Field(
        default=0.5, description="A larger share of rows without an amount gives a warning."
    )
    earliest_date: FirstDay = Field(
        default=dt.date(1900, 1, 1), description="With a claim dated earlier, the data set fails."
    )
    latest_date: LastDay | None = Field(
        default=None,
        description="With a claim dated later, the data set fails. By default, this year's end.",
    )
    duplicate_ids: Severity = Field(
        default="fail", description="What happens if two claims of a series share an `id`."
    )
    max_row_change: Factor = Field(
        default=2.0,
        description="The factor by which the number of claims may rise or fall between good runs.",
    )
    on_row_change: Severity = Field(
        default="warn", description="What happens past `max_row_change`."
    )
    max_claims_lost: Share = Field(
        default=0.2, description="If a larger share of the claims is gone, the run is held."
    )
    max_age_hours: Positive | None = Field(
        default=None, description="If the source has not changed for this long, the data set fails."
    )
    max_scale_change: Factor = Field(
        default=10.0,
        description="The factor by which the median amount may rise or fall between good runs.",
    )
    on_scale_change: Severity = Field(
        default="fail", description="What happens past `max_scale_change`."
    )
    expectations: list[Expectation] = Field(
        default=[], description="Your own checks, from Great Expectations' gallery."
    )
    max_claims_repeated: Share = Field(
        default=0.2,
        description="If a larger share of a series' claims was loaded twice, the run is held.",
    )

    @property
    def last_date(self) -> dt.date:
        return self.latest_date or dt.date(dt.date.today().year, 12, 31)


def _compared_values(condition: Any) -> dict[str, list[Any]]:
    """A condition is text or sections. Great Expectations could read it, but is slow to import."""
    if isinstance(condition, str):
        return _in_text(condition)
    found: defaultdict[str, list[Any]] = defaultdict(list)
    if isinstance(condition, dict):
        parts = condition.get("conditions")
        for part in parts if isinstance(parts, list) else [condition.get("pass_through_filter")]:
            for name, values in _compared_values(part).items():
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
