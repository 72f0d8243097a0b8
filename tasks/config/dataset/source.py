"""Where a data set's claims are kept."""

import re
from pathlib import PurePath
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from tasks.config.base import ConfigPath, Section
from tasks.config.dataset.preparation import OneOrMore, Text

_DATE_STAMP = re.compile(
    r"[-_. ]?(?<!\d)(?:(?:19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d|[0-3]\d[-_.][0-3]\d[-_.]20\d\d)"
    r"(?:[-_T ]?\d\d(?:[-_.:h]?\d\d){1,2}Z?)?(?!\d)"
)


class Source(Section):
    name: Text = ""
    path: Annotated[OneOrMore[ConfigPath], Field(min_length=1)]
    sheet: OneOrMore[Text] | None = None
    table: Text | None = None
    query: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _name_after_path(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        given = dict(given)
        path = given.get("path")
        first = path[0] if isinstance(path, list | tuple) and path else path
        if given.get("name") in (None, "") and isinstance(first, str | PurePath):
            given["name"] = _stem(PurePath(first))
        return given

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        if self.table and self.query:
            raise ValueError("give `table` or `query`, not both")
        return self


def _stem(path: PurePath) -> str:
    """The file's name without its extensions; for a pattern, the nearest plain part.

    A date stamp is left out: the privacy budget goes by this name, and tomorrow's export of the
    same claims must not earn a new one.
    """
    for part in reversed(path.parts):
        stem = PurePath(re.sub(r"\.(gz|bz2|xz)$", "", part, flags=re.IGNORECASE)).stem
        stem = _DATE_STAMP.sub("", stem)
        plain = re.split(r"[*?\[]", stem)[0]
        if name := (stem if plain == stem else plain.rstrip("-_ ")).strip("./-_ "):
            return name
    return "claims"
