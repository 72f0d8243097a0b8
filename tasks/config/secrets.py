"""Values from environment variables, and values that must never be shown.

`${NAME}` is read only in keys of these two types. Anywhere else a dollar sign is just that.
"""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, get_args
from urllib.parse import unquote

from pydantic import AfterValidator, BaseModel
from pydantic_core import CoreSchema, core_schema

from tasks.config.base import models_in
from tasks.errors import HIDDEN, ConfigError, keep_secret

_VARIABLE = re.compile(r"\$(\$?)\{([A-Za-z_]\w*)\}")
_PASSWORDS = re.compile(r"://[^:/@]*:(.+)@|(?:password|pwd|token|secret)=([^&;\s]+)", re.IGNORECASE)


def expand(text: str) -> str:
    """`text` with each ${NAME} replaced from the environment. $${NAME} stands for ${NAME}."""

    def value_of(found: re.Match[str]) -> str:
        escaped, name = found.groups()
        if escaped:
            return found[0][1:]
        if not os.environ.get(name):
            raise ValueError(f"the environment variable {name} is not set")
        return os.environ[name]

    return _VARIABLE.sub(value_of, text)


Expanded = Annotated[str, AfterValidator(expand)]


@dataclass(frozen=True, repr=False)
class Secret:
    """A config value that prints and is stored as ***.

    Its variables are read only when it is used, so a command that has no use for it needs none.
    """

    written: str

    def __repr__(self) -> str:
        return HIDDEN

    @property
    def is_reference(self) -> bool:
        """Whether this only names a variable, and so gives nothing away."""
        return bool(_VARIABLE.fullmatch(self.written)) and not self.written.startswith("$$")

    def reveal(self) -> str:
        """The value itself. Errors leave it out from now on."""
        try:
            value = expand(self.written)
        except ValueError as error:
            raise ConfigError(
                f"The config needs a secret, but {error}. Set it where evi runs: a scheduler "
                "does not read your shell's profile."
            ) from None
        # In an address, a variable may as well hold the host or the user.
        passwords = [part for found in _PASSWORDS.findall(value) for part in found]
        for part in (value, *passwords, *map(unquote, passwords)):
            keep_secret(part)
        return value

    @classmethod
    def __get_pydantic_core_schema__(cls, _type: Any, _handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(
            cls._from_config, serialization=core_schema.plain_serializer_function_ser_schema(repr)
        )

    @classmethod
    def _from_config(cls, given: object) -> "Secret":
        if isinstance(given, Secret):
            return given
        if type(given) not in (str, int) or given == "":
            raise ValueError("should be text, or ${NAME} for an environment variable; quote it")
        return cls(str(given))


def secrets_in(value: object) -> Iterator[Secret]:
    """Every secret in a config, or in a part of one."""
    if isinstance(value, Secret):
        yield value
    elif isinstance(value, BaseModel | dict):
        yield from secrets_in(list(dict(value).values()))
    elif isinstance(value, list | tuple):
        for inner in value:
            yield from secrets_in(inner)


def may_hold_secret(kind: Any) -> bool:
    """Whether a value of this type, or a part of one, may be a secret."""
    fields = [field.annotation for field in getattr(kind, "model_fields", {}).values()]
    return kind is Secret or any(map(may_hold_secret, [*fields, *get_args(kind)]))


def type_at(kind: Any, keys: Iterable[str | int]) -> Any:
    """The type under these keys, as far as it tells of secrets. A misspelt key may hold one."""
    for key in keys:
        if isinstance(key, str) and may_hold_secret(kind):
            fields = [model.model_fields.get(key) for model in models_in(kind)]
            kind = next((field.annotation for field in fields if field), Secret)
    return kind
