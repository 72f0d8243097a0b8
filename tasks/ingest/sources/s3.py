"""Objects on S3-style storage. A key is the `Path` /BUCKET/KEY."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from fnmatch import fnmatchcase
from itertools import takewhile
from pathlib import Path
from typing import Any

from tasks.config.dataset.source import S3Access
from tasks.errors import InputError, SourceUnavailableError, keep_secret
from tasks.ingest.sources.extras import require_extra
from tasks.ingest.sources.files import File
from tasks.ingest.sources.storage import RESTORE, TRUST, Storage

_PASSING_CODES = ("RequestTimeout", "SlowDown", "PreconditionFailed", "NoSuchKey")
_WRONG_REGION_CODES = ("PermanentRedirect", "AuthorizationHeaderMalformed")
_KEYS_ADVICE = (
    "Set `s3.access_key_id` and `s3.secret_access_key`, or `s3.profile`, or the AWS_* variables. "
    "For a machine's role set `s3.instance_role: true`, and for a public bucket `s3.anonymous`."
)


class _DeniedError(InputError):
    """The keys are wrong, or do not allow this."""


def session_for(access: S3Access) -> Any:
    import boto3
    import botocore.session

    core = botocore.session.Session(profile=access.profile)
    if not access.instance_role:
        core.get_component("credential_provider").remove("iam-role")
    secrets = (access.access_key_id, access.secret_access_key, access.session_token)
    keys = [secret.reveal() if secret else None for secret in secrets]
    return boto3.Session(*keys, region_name=access.region, botocore_session=core)


class Buckets(Storage):
    def __init__(self, access: S3Access | None) -> None:
        require_extra("s3", "from S3")
        from botocore import UNSIGNED
        from botocore.config import Config

        access = access or S3Access()
        # Each object as a listing describes it, with its Key, ETag and LastModified.
        self._found: dict[Path, dict[str, Any]] = {}
        self._keys: dict[str, str] = {}
        with _reporting("S3"):
            session = session_for(access)
            if not access.anonymous:
                self._keys = _keys_of(session)
            config = Config(
                signature_version=UNSIGNED if access.anonymous else None,
                connect_timeout=10,
                retries={"mode": "standard", "total_max_attempts": 2},
            )
            self._client = session.client("s3", endpoint_url=access.endpoint, config=config)
            self._authorities = session._session.get_config_variable("ca_bundle")

    def distinct(self, keys: Sequence[Path]) -> list[Path]:
        return sorted(set(keys))

    def has(self, folder: Path, marker: str) -> bool:
        inner, _, pattern = marker.partition("/")
        with suppress(_DeniedError):  # keys may be good for some objects alone
            listed = self._list(folder / inner) if folder.name else ()
            return any(fnmatchcase(key.name, pattern) for key in listed)
        return False

    def key(self, place: str) -> Path:
        return Path(place.removeprefix("s3:/"))

    def address(self, key: Path) -> str:
        return f"s3:/{key.as_posix()}"

    def real(self, folder: Path) -> Path:
        return folder

    def version(self, key: Path) -> object:
        return self._found[key]["ETag"]

    def modified(self, key: Path) -> dt.datetime:
        modified: dt.datetime = self._found[key]["LastModified"]
        return modified.astimezone(dt.UTC)

    def file(self, key: Path, name: str) -> File:
        found = self._found[key]
        with _reporting(self.address(key)):
            answer = self._client.get_object(
                Bucket=key.parts[1], Key=found["Key"], IfMatch=found["ETag"]
            )
            return File(key, name, answer["Body"].read())

    def delta_options(self) -> dict[str, str]:
        """With keys and a region of its own, deltalake looks for neither."""
        endpoint, region = self._client.meta.endpoint_url, self._client.meta.region_name
        options = {
            "aws_region": "us-east-1" if region in (None, "aws-global") else region,
            "AWS_EC2_METADATA_DISABLED": "true",
            "max_retries": "1",
            **(self._keys or {"aws_skip_signature": "true"}),
        }
        if endpoint != "https://s3.amazonaws.com":
            options["aws_endpoint_url"] = endpoint
        if self._authorities:
            options["certificate_path"] = self._authorities
        return options | {"allow_http": str(endpoint.startswith("http:")).lower()}

    def matches(self, given: Path) -> Mapping[Path, list[Path] | None]:
        if self._is_object(given):
            return {given: None}
        plain = list(takewhile(lambda part: not set(part) & set("*?["), given.parts))
        files: dict[Path, None] = {}
        folders: dict[Path, list[Path]] = {}
        for key in self._list(Path(*plain)):
            if _fits(key.parts, given.parts):
                files[key] = None
            elif folder := next((f for f in key.parents if _fits(f.parts, given.parts)), None):
                folders.setdefault(folder, []).append(key.relative_to(folder))
        return {**files, **folders}

    def _is_object(self, key: Path) -> bool:
        from botocore.exceptions import ClientError

        if not (name := "/".join(key.parts[2:])):
            return False
        with _reporting(self.address(key)):
            try:
                found = self._client.head_object(Bucket=key.parts[1], Key=name)
            except ClientError as error:
                if _status(error) in (400, 403, 404):  # HEAD gives no cause; a listing does
                    return False
                raise
        self._found[key] = found | {"Key": name}
        return bool(found["ContentLength"])  # some tools mark a folder with an empty object

    def _list(self, folder: Path) -> Iterator[Path]:
        bucket, prefix = folder.parts[1], "".join(f"{part}/" for part in folder.parts[2:])
        pages = self._client.get_paginator("list_objects_v2").paginate(Bucket=bucket, Prefix=prefix)
        with _reporting(f"s3://{bucket}"):
            for page in pages:
                for found in page.get("Contents", ()):
                    if not found["Key"].endswith(("/", "_$folder$")):
                        key = Path(f"/{bucket}/{found['Key']}")
                        self._found[key] = found
                        yield key


def _keys_of(session: Any) -> dict[str, str]:
    if (credentials := session.get_credentials()) is None:
        raise InputError(f"There are no keys for S3. {_KEYS_ADVICE}")
    names = ("aws_access_key_id", "aws_secret_access_key", "aws_session_token")
    keys = {n: v for n, v in zip(names, credentials.get_frozen_credentials(), strict=False) if v}
    for secret in keys.values():
        keep_secret(secret)
    return keys


def _fits(parts: Sequence[str], pattern: Sequence[str]) -> bool:
    """As on disk: `*` stays within a folder, and `**` spans folders."""
    if not parts or not pattern:
        return not parts and not pattern
    if pattern[0] == "**":
        return _fits(parts, pattern[1:] or ["*"]) or _fits(parts[1:], pattern)
    return fnmatchcase(parts[0], pattern[0]) and _fits(parts[1:], pattern[1:])


def _status(error: Any) -> int:
    return int(error.response.get("ResponseMetadata", {}).get("HTTPStatusCode", 0))


def _refusal(place: str, error: Any) -> InputError:
    """The server's own message is left out: it may repeat a key or a signature."""
    code, status = error.response.get("Error", {}).get("Code", ""), _status(error)
    if status >= 500 or status in (408, 412, 429) or code in _PASSING_CODES:
        return SourceUnavailableError(
            f"{place} is not to be had just now ({code}). Run again later."
        )
    if code == "NoSuchBucket":
        return InputError(f"The bucket {place} does not exist. Check `path` and `s3.endpoint`.")
    if code == "InvalidObjectState":
        return InputError(f"{place} is archived, and cannot be read. {RESTORE}")
    if code in _WRONG_REGION_CODES:
        return InputError(f"{place} is in another region ({code}). Set `s3.region`.")
    if code == "RequestTimeTooSkewed":
        return InputError(f"{place} finds this machine's clock wrong. Set it.")
    return _DeniedError(
        f"Access to {place} was denied ({code}). Check the keys, that they may list and read "
        "there, and `s3.region`."
    )


@contextmanager
def _reporting(place: str) -> Iterator[None]:
    from botocore import exceptions as boto

    try:
        yield
    except boto.ClientError as error:
        raise _refusal(place, error) from None
    except boto.SSLError as error:
        raise InputError(f"No secure connection to {place}. {TRUST}", str(error)) from None
    except (
        boto.ConnectionError,
        boto.HTTPClientError,
        boto.IncompleteReadError,
        boto.FlexibleChecksumError,
    ) as error:
        raise SourceUnavailableError(
            f"The storage of {place} does not answer. Check `s3.endpoint` and the network.",
            str(error),
        ) from None
    except (boto.BotoCoreError, ValueError) as error:
        raise InputError(
            f"Cannot use the settings for {place}. Check `path`, `s3` and the AWS_* variables.",
            str(error),
        ) from None
