"""A SQL server's URL, taken apart so that its password reaches the driver and nothing else."""

import re
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, unquote

# People paste passwords unescaped, so one may hold any of @ / ? and #.
_URL = re.compile(
    r"(?P<scheme>[A-Za-z][\w+]*)://"
    r"(?:(?P<user>[^:/?]*)(?::(?P<password>.*?))?@)??"
    r"(?:\[(?P<ipv6>[\w:.%]+)\]|(?P<host>[\w.%\\-]*))(?::(?P<port>\d{1,5}))?"
    r"(?:/(?P<database>[^@?]*))?"
    r"(?:\?(?P<options>\w+=.*))?"
)
_SECRET_OPTION = re.compile(
    r"(?i)(\b\w*(?:pass|pwd|secret|token|odbc_connect)\w*=)(?!\$\{\w+\}(?:&|$))[^&]*"
)
_DIALECTS = {"postgres": "postgresql"}
_PORTS = {"postgresql": 5432, "mysql": 3306, "mariadb": 3306, "mssql": 1433, "oracle": 1521}


@dataclass(frozen=True, slots=True)
class ServerAddress:
    """Prints as its dialect, host, port and database."""

    dialect: str
    driver: str | None
    user: str | None
    password: str | None = field(repr=False)
    host: str | None
    port: int | None
    database: str | None
    options: dict[str, str] = field(repr=False)

    def __str__(self) -> str:
        host = (self.host or self.options.get("host", "")).lower()
        port = self.port or self.options.get("port") or _PORTS.get(self.dialect)
        return f"{self.dialect}://{host}{f':{port}' if port else ''}/{self.database or ''}"


def server_address(url: str) -> ServerAddress | None:
    """None if `url` does not have the form of one."""
    found = _URL.fullmatch(url.strip())
    if not found:
        return None
    parts = {key: unquote(text) if text else None for key, text in found.groupdict().items()}
    dialect, _, driver = found["scheme"].lower().partition("+")
    return ServerAddress(
        _DIALECTS.get(dialect, dialect),
        driver or None,
        parts["user"],
        parts["password"],
        parts["ipv6"] or parts["host"],
        int(found["port"]) if found["port"] else None,
        parts["database"],
        dict(parse_qsl(found["options"] or "")),
    )


def with_password(url: str, stand_in: str) -> str:
    """`url` with `stand_in` for each secret that is written out in it."""
    found = _URL.fullmatch(url) or re.fullmatch(r"(?:.*?:/+)?[^:]*:(?P<password>.*)@.*", url)
    if found and found["password"] and not re.fullmatch(r"\$\{\w+\}", found["password"]):
        url = url[: found.start("password")] + stand_in + url[found.end("password") :]
    return _SECRET_OPTION.sub(lambda option: option[1] + stand_in, url)
