"""Where a data set's claims are kept."""

import hashlib
import json
import os
import re
from pathlib import PurePath
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from tasks.config.base import ConfigPath, Section
from tasks.config.dataset.address import server_address, with_password
from tasks.config.dataset.preparation import OneOrMore, Text
from tasks.config.secrets import Expanded, Secret
from tasks.errors import HIDDEN

DATE_STAMP = re.compile(
    r"[-_. ]?(?<!\d)(?:(?:19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d|[0-3]\d[-_.][0-3]\d[-_.]20\d\d)"
    r"(?:[-_T ]?\d\d(?:[-_.:h]?\d\d){1,2}Z?)?(?!\d)"
)
_SCHEME = re.compile(r"([A-Za-z][\w+.:-]+)://")  # with a colon in jdbc:postgresql://
_S3_SCHEMES = ("s3", "s3a", "s3n")  # Spark writes the last two
_FILE_SCHEMES = ("file", "http", "https", "ftp", "sftp", "gs", "az", "abfs", "abfss", "hdfs")
_LOGIN = re.compile(r"^\$\{\w+\}$|:[^\\].*@|\b(password|pwd)=", re.IGNORECASE)
_DATABASE_FILE = re.compile(r"(?:sqlite|duckdb)(?:\+\w+)?:///([^?]+).*", re.IGNORECASE)


def _check_location(given: Any) -> Any:
    """No message here may repeat what was given: it may hold a password."""
    scheme = _scheme(given)
    if scheme is None:
        return given
    if scheme in _FILE_SCHEMES:
        raise ValueError(
            f"{scheme}:// is not read. Give a local path, or s3://BUCKET/KEY with `s3.endpoint` "
            "for any storage that speaks S3"
        )
    if scheme not in _S3_SCHEMES:
        raise ValueError("a SQL server's address goes in `url`, with `table` or `query`")
    place = given.partition("://")[2]
    if not re.match(r"[\w.-]+(/|$)", place):
        raise ValueError("write s3://BUCKET/KEY. Keys and the server's address go under `s3`")
    return f"s3://{place}"


# A `Path` on this machine, or the text of an S3 address.
Location = Annotated[
    Annotated[str, Field(pattern="^s3://")] | ConfigPath,
    Field(union_mode="left_to_right"),
    BeforeValidator(_check_location),
]


class S3Access(Section):
    """What is left out comes from the AWS_* variables and ~/.aws, as for AWS's own tools."""

    endpoint: Expanded | None = Field(
        default=None, description="The address of any storage other than Amazon's."
    )
    region: Expanded | None = Field(
        default=None, description="The bucket's region; a Delta table outside us-east-1 needs it."
    )
    profile: Expanded | None = Field(default=None, description="A profile in ~/.aws.")
    access_key_id: Secret | None = Field(default=None, description="The id of the access key.")
    secret_access_key: Secret | None = Field(default=None, description="The access key's secret.")
    session_token: Secret | None = Field(default=None, description="The token of a temporary key.")
    anonymous: bool = Field(default=False, description="Use no keys, for a public bucket.")
    instance_role: bool = Field(
        default=False,
        description="Use the machine's role. Only then is the cloud's metadata address asked.",
    )

    @field_validator("endpoint")
    @classmethod
    def _check_endpoint(cls, endpoint: str) -> str:
        if not re.fullmatch(r"https?://[^@?\s/][^@?\s]*", endpoint):
            raise ValueError("write https://HOST or http://HOST:PORT, with no keys in it")
        return endpoint.rstrip("/")

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        if bool(self.access_key_id) != bool(self.secret_access_key or self.session_token):
            raise ValueError("give both `access_key_id` and `secret_access_key`, or neither")
        if sum(map(bool, (self.access_key_id, self.anonymous, self.instance_role))) > 1:
            raise ValueError("give only one of `access_key_id`, `anonymous` and `instance_role`")
        return self


class Source(Section):
    """Files or Delta tables by `path`, or a SQL server by `url`. See docs/sources.md."""

    name: Text = Field(
        default="", description="Its name in the results; by default, the file's or the table's."
    )
    path: OneOrMore[Location] = Field(
        default=[],
        description="Files, folders, patterns or Delta tables, on disk or as s3://BUCKET/KEY.",
    )
    sheet: OneOrMore[Text] | None = Field(default=None, description="The sheets of a workbook.")
    table: Text | None = Field(default=None, description="A table or view of a database.")
    query: str | None = Field(default=None, description="One SELECT, in place of `table`.")
    url: Secret | None = Field(
        default=None, description="A SQL server, as KIND://USER:PASSWORD@HOST:PORT/DATABASE."
    )
    s3: S3Access | None = Field(default=None, description="How to reach S3-style storage.")

    @model_validator(mode="before")
    @classmethod
    def _fill_in(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        given = dict(given)
        if (file := database_file(str(given.get("url")))) and not given.get("path"):
            given |= {"path": file, "url": None}
        if given.get("name") in (None, "") and (name := _default_name(given)):
            given["name"] = name
        return {key: value for key, value in given.items() if (key, value) != ("url", None)}

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        scheme = _scheme(self.url.written) if self.url else None
        faults = {
            "`path` is required, or `url` for a SQL server": not (self.path or self.url),
            "give `path` or `url`, not both": self.path and self.url,
            "give `table` or `query`, not both": self.table and self.query,
            "`url` is for SQL servers; files go in `path`": scheme in _S3_SCHEMES + _FILE_SCHEMES,
            "`sheet` is for workbooks; with `url`, give `table` or `query`": (
                self.url and self.sheet
            ),
        }
        for message, found in faults.items():
            if found:
                raise ValueError(message)
        return self

    @property
    def identity(self) -> str:
        """Where the claims come from, with no secret and no date stamp in it."""
        if self.url:
            place = _place_of(self.url.written) or _place_of(self.url.reveal()) or "a SQL server"
        else:
            place = ", ".join(sorted({DATE_STAMP.sub("", real_place(path)) for path in self.path}))
        if self.query:  # which may hold literals
            words = " ".join(DATE_STAMP.sub("", self.query).split())
            return f"{place} query {hashlib.sha256(words.encode()).hexdigest()[:12]}"
        if self.table:
            table = re.sub(r"^(public|main|dbo)\.", "", unquoted(self.table).casefold())
            return f"{place} table {DATE_STAMP.sub('', table)}"
        return f"{place} sheet {', '.join(self.sheet)}" if self.sheet else place

    def config_lines(self) -> list[str]:
        """The YAML that names this source, with a variable in the place of each secret."""
        if self.url:
            url = with_password(self.url.written, "${EVI_DB_PASSWORD}")
            advice = "  # set this variable where evi runs" * (url != self.url.written)
            return [f"url: {yaml_value(url)}{advice}"]
        paths = yaml_value(str(self.path[0]) if len(self.path) == 1 else list(map(str, self.path)))
        lines = [f"path: {paths}  # a file, a folder or a pattern such as *.csv"]
        access = {key: value for key, value in self.s3 or () if value}
        for key, value in access.items():
            if isinstance(value, Secret):
                access[key] = value.written if value.is_reference else f"${{AWS_{key.upper()}}}"
        section = [f"  {key}: {yaml_value(value)}" for key, value in access.items()]
        return [*lines, "s3:", *section] if section else lines


def source_keys(text: str) -> dict[str, str]:
    """The config key that a command's SOURCE stands for."""
    if scheme := _scheme(text):
        is_server = scheme not in (*_S3_SCHEMES, *_FILE_SCHEMES)
    else:  # a variable, or a mistyped address, whose password a message about a file would show
        is_server = bool(_LOGIN.search(text)) and not os.path.lexists(text)
    return {"url" if is_server else "path": text}


def without_secrets(text: str) -> str:
    """A command's SOURCE, fit to be printed."""
    return with_password(text, HIDDEN)


def database_file(url: str) -> str | None:
    """The file that a URL such as sqlite:///claims.db names."""
    found = _DATABASE_FILE.fullmatch(url)
    return found[1] if found else None


def unquoted(table: str) -> str:
    """A table's name without the quotes that SQL would need around its parts."""
    return re.sub(r'["`\[\]]', "", table).strip()


def _place_of(url: str) -> str | None:
    """The server and database, unless a variable stands for one of them."""
    address = server_address(url)
    return str(address) if address and "${" not in str(address) else None


def real_place(path: str | PurePath) -> str:
    return str(path).rstrip("/") if str(path).startswith("s3://") else os.path.realpath(path)


def _scheme(given: object) -> str | None:
    found = _SCHEME.match(given) if isinstance(given, str) else None
    return found[1].lower() if found else None


def yaml_value(value: object) -> str:
    """JSON is YAML too. Nothing in the result can end a comment's line."""
    text = json.dumps(value, ensure_ascii=False, default=str)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in text)


def _default_name(given: dict[str, Any]) -> str | None:
    if url := given.get("url"):
        address = server_address(url.written if isinstance(url, Secret) else str(url))
        database = address.database if address and "$" not in str(address) else None
        name = str(given.get("table") or database or "").rpartition(".")[2]
        return DATE_STAMP.sub("", unquoted(name)) or "claims"
    path = given.get("path")
    first = path[0] if isinstance(path, list | tuple) and path else path
    return _stem(PurePath(first)) if isinstance(first, str | PurePath) else None


def _stem(path: PurePath) -> str:
    """The file's name without its extensions; for a pattern, the nearest plain part.

    A date stamp is left out, since tomorrow's export is the same data set.
    """
    for part in reversed(path.parts):
        stem = PurePath(re.sub(r"\.(gz|bz2|xz)$", "", part, flags=re.IGNORECASE)).stem
        stem = DATE_STAMP.sub("", stem)
        plain = re.split(r"[*?\[]", stem)[0]
        if name := (stem if plain == stem else plain.rstrip("-_ ")).strip("./-_ "):
            return name
    return "claims"
