import datetime as dt
import gzip
import io

import pytest

from tasks.config.dataset.source import S3Access
from tasks.errors import SourceUnavailableError
from tasks.ingest.sources.s3 import Buckets, session_for
from tasks.ingest.sources.storage import Selection, Storage


def test_objects_of_any_format(bucket, listing, assert_holds_listing):
    workbook = io.BytesIO()
    listing.write_excel(workbook)
    for content in (gzip.compress(listing.write_csv().encode()), workbook.getvalue()):
        path = bucket.put("in box/claims [1]+é", content)
        claims = assert_holds_listing(path=path, s3=bucket.access)
        assert abs(dt.datetime.now(dt.UTC) - claims.modified) < dt.timedelta(minutes=5)


def test_a_partitioned_folder(bucket, listing, tmp_path, assert_holds_listing):
    for (line,), part in listing.group_by("line"):
        (folder := tmp_path / "lake" / f"line={line}").mkdir(parents=True)
        part.drop("line").write_parquet(folder / "0.parquet")
    path = bucket.upload(tmp_path / "lake")
    bucket.put("lake/", b"")
    bucket.put("lake-old/0.csv", b"loss\n1\n")
    assert_holds_listing(path=path.replace("s3:", "s3a:") + "/", s3=bucket.access)


def test_a_path_means_the_same_files_as_on_disk(bucket, tmp_path):
    names = (
        "a.csv b.csv .c.csv ~$d.csv e.pdf _SUCCESS 2023/f.csv 2023/q1/g.csv 2024/h.csv .old/i.csv"
    )
    for name in names.split():
        (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "in" / name).write_text("x")
    bucket.upload(tmp_path / "in")
    buckets = Buckets(S3Access(**bucket.access))
    for pattern in (
        "in",
        "in/*.csv",
        "in/**/*.csv",
        "in/202?",
        "i[mn]/*/*.csv",
        "in/*",
        "in/a.csv",
    ):
        on_disk = Selection(Storage(), [str(tmp_path / pattern)], databases=False)
        stored = Selection(buckets, [f"{bucket.address}/{pattern}"], databases=False)
        expected = [path.relative_to(tmp_path).parts for path in on_disk.keys]
        assert [key.parts[2:] for key in stored.keys] == expected
        assert stored.notes == on_disk.notes


def test_settings_from_the_environment(bucket, listing, monkeypatch, assert_holds_listing):
    for key, value in bucket.access.items():
        name = {"endpoint": "ENDPOINT_URL", "region": "DEFAULT_REGION"}.get(key, key.upper())
        monkeypatch.setenv(f"AWS_{name}", value)
    assert_holds_listing(path=bucket.put("claims.csv", listing.write_csv()))


def test_keys_that_may_not_list_can_read_a_named_object(bucket, listing, assert_holds_listing):
    content = io.BytesIO()
    listing.write_parquet(content)
    path = bucket.put("in/claims.parquet", content.getvalue())
    bucket.server.fault = lambda request: "list-type" in request.args and (403, "AccessDenied")
    assert_holds_listing(path=path, s3=bucket.access)


def test_lasting_faults_are_named_and_not_retried(bucket, failure_of):
    path = bucket.put("claims.csv", "loss\n1\n")
    wrong = bucket.access | {"access_key_id": "MADEUPOTHERKEY"}
    for cause, keys in {
        "denied (InvalidAccessKeyId)": {"path": path, "s3": wrong},
        "s3://absent does not exist": {"path": "s3://absent/claims.csv"},
        f"no data file in or matching {path}x": {"path": f"{path}x"},
        "is on S3": {"path": bucket.put("book.db", b"SQLite format 3\0"), "table": "claims"},
    }.items():
        error = failure_of(**{"s3": bucket.access} | keys)
        assert (cause in str(error), isinstance(error, SourceUnavailableError)) == (True, False)


def test_a_busy_server_is_a_passing_fault(bucket, listing, assert_holds_listing, monkeypatch):
    monkeypatch.setattr("botocore.retries.standard.ExponentialBackoff.delay_amount", lambda *_: 0)
    path = bucket.put("claims.csv", listing.write_csv())
    bucket.server.fault = lambda _: (500, "InternalError")
    with pytest.raises(SourceUnavailableError, match="InternalError"):
        assert_holds_listing(path=path, s3=bucket.access)


def test_an_export_that_goes_on_meanwhile_is_not_read_in_part(
    bucket, listing, assert_holds_listing
):
    bucket.put("in/1.csv", listing.head(100).write_csv())

    def add_the_rest(request):
        if request.method == "GET" and request.path.endswith("1.csv"):
            bucket.server.fault = None
            bucket.put("in/2.csv", listing.slice(100).write_csv())

    bucket.server.fault = add_the_rest
    keys = {"path": f"{bucket.address}/in/*.csv", "s3": bucket.access}
    with pytest.raises(SourceUnavailableError, match="changed while"):
        assert_holds_listing(**keys)
    assert_holds_listing(**keys)


def test_only_instance_role_lets_the_client_ask_the_metadata_address(bucket):
    def key_sources(access):
        resolver = session_for(access)._session.get_component("credential_provider")
        return {provider.METHOD for provider in resolver.providers}

    # The list is only looked at: no session here is asked for keys.
    access = S3Access(**bucket.access)
    with_role = access.model_copy(update={"instance_role": True})
    assert key_sources(with_role) - key_sources(access) == {"iam-role"}
    options = Buckets(access).delta_options()
    assert {"aws_region", "aws_access_key_id", "aws_endpoint_url"} <= options.keys()


def test_absent_keys_are_explained(bucket, failure_of, monkeypatch):
    monkeypatch.setattr("boto3.Session.get_credentials", lambda _: None)
    assert "`s3.instance_role: true`" in str(failure_of(path=bucket.address, s3=bucket.access))


def test_an_archived_object_is_named_as_that(bucket, failure_of):
    bucket.server.client.put_object(
        Bucket=bucket.name, Key="in/old.csv", Body=b"loss\n1\n", StorageClass="DEEP_ARCHIVE"
    )
    for path in (f"{bucket.address}/in", f"{bucket.address}/in/old.csv"):
        assert "in/old.csv is archived" in str(failure_of(path=path, s3=bucket.access))
