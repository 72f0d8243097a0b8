"""What every section of the config shares."""

import re
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

T = TypeVar("T")


class Section(BaseModel):
    """A frozen part of the config that refuses unknown keys."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,  # a column or a series may be called 2020
        defer_build=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _default_for_empty_keys(cls, given: Any) -> Any:
        """A section whose lines are all commented out reaches us as None."""
        if not isinstance(given, dict):
            return given
        return {k: v for k, v in given.items() if v is not None or k not in cls.model_fields}

    @field_validator("*", mode="before")
    @classmethod
    def _no_truth_for_a_number(cls, value: Any, info: ValidationInfo) -> Any:
        """Pydantic would read true as 1."""
        kind = str(cls.model_fields[str(info.field_name)].annotation)
        if isinstance(value, bool) and re.search(r"\b(int|float)\b", kind) and "bool" not in kind:
            raise ValueError(f"should be a number; got {str(value).lower()}")
        return value


def models_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in models_in(argument)]


def as_list(value: Any) -> Any:
    """Where a list is expected, one value will do."""
    return value if isinstance(value, list | tuple) else [value]


def without_repeats(values: tuple[T, ...]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(values))


def _beside_config(path: Path, info: ValidationInfo) -> Path:
    folder: Path = (info.context or {}).get("folder", Path.cwd())
    return folder / path.expanduser()


# Relative to the config file, or to the working folder when there is no file.
ConfigPath = Annotated[Path, AfterValidator(_beside_config)]
# A list of values, or one value on its own.
Several = Annotated[tuple[T, ...], BeforeValidator(as_list), AfterValidator(without_repeats)]
Positive = Annotated[float, Field(gt=0)]
