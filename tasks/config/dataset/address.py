"""A SQL server's URL, taken apart so that its password reaches the driver and nothing else."""

import re
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, unquote

_HOST = r"(?:\[([\w:.%]+)\]|([\w.%\\-]*))(?::(\d{1,5}))?"
# People paste passwords unescaped, so one may hold any of @ / ? and #.
_URL = re.compile(
    r"(?P<scheme>[A-Za-z][\w+]*)://"
    r"(?:(?P<user>[^:/?]*)(?::(?P<password>.*?))?@)??"
    rf"(?P<hosts>{_HOST}(?:,{_HOST})*)"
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
    # Each with its port. libpq tries several in turn.
    hosts: tuple[tuple[str, int | None], ...]
    database: str | None
    options: dict[str, str] = field(repr=False)

    def __str__(self) -> str:
        usual = self.options.get("port") or _PORTS.get(self.dialect)
        places = (
            f"{host or self.options.get('host', '')}:{port or usual or ''}".lower().rstrip(":")
            for host, port in self.hosts
        )
        return f"{self.dialect}://{','.join(sorted(places))}/{self.database or ''}"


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
        tuple(map(_host_and_port, found["hosts"].split(","))),
        parts["database"],
        dict(parse_qsl(found["options"] or "")),
    )


def _host_and_port(place: str) -> tuple[str, int | None]:
    [(ipv6, name, port), *_] = re.findall(_HOST, place)
    return unquote(ipv6 or name), int(port) if port else None


def with_password(url: str, stand_in: str) -> str:
    """`url` with `stand_in` for each secret that is written out in it."""
    found = _URL.fullmatch(url) or re.fullmatch(r"(?:.*?:/+)?[^:]*:(?P<password>.*)@.*", url)
    if found and found["password"] and not re.fullmatch(r"\$\{\w+\}", found["password"]):
        url = url[: found.start("password")] + stand_in + url[found.end("password") :]
    return _SECRET_OPTION.sub(lambda option: option[1] + stand_in, url)
