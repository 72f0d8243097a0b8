import base64
import datetime as dt
import json
import string
import struct
from pathlib import Path

import polars as pl
import pytest

from tasks.errors import InputError, SourceUnavailableError

deltalake = pytest.importorskip("deltalake")


def test_only_the_latest_version_is_read(delta_table, keys_for, assert_holds_listing, small_chunks):
    assert_holds_listing(**keys_for(delta_table, "/"))


def test_partitions_decimals_and_deleted_rows(listing, tmp_path, keys_for, assert_holds_listing):
    rows = pl.concat([listing, listing.with_columns(claim=pl.lit("withdrawn"))])
    deltalake.write_deltalake(
        tmp_path / "book",
        rows.cast({"loss": pl.Decimal(14, 2)}).to_arrow(),
        partition_by=["line"],
    )
    deltalake.DeltaTable(tmp_path / "book").delete("claim = 'withdrawn'")
    assert_holds_listing(**keys_for(tmp_path / "book"))


def test_rows_that_a_deletion_vector_marks_are_left_out(tmp_path, claims_of):
    """Databricks deletes by such a vector and keeps the file. deltalake cannot write one."""
    rows = pl.DataFrame({"loss": [5.0, 61.0, 7.0, 830.0, 9.0]}).to_arrow()
    deltalake.write_deltalake(tmp_path, rows, configuration={"delta.enableDeletionVectors": "true"})
    log = (tmp_path / "_delta_log" / f"{0:020}.json").read_text()
    [add] = (action["add"] for action in map(json.loads, log.splitlines()) if "add" in action)
    # The protocol's inline form: a Roaring bitmap of rows 1 and 3, in the alphabet of Z85.
    bitmap = struct.pack("<IQIIIHHIHH", 1681511377, 1, 0, 12346, 1, 0, 1, 16, 1, 3)
    z85 = f"{string.digits}{string.ascii_letters}.-:+=^!/*?&<>()[]{{}}@%$#"
    text = "".join(
        z85[digit - ord("!")] for digit in base64.a85encode(bitmap).replace(b"z", b"!" * 5)
    )
    vector = {"storageType": "i", "pathOrInlineDv": text, "sizeInBytes": 36, "cardinality": 2}
    actions = [
        {"remove": {"path": add["path"], "dataChange": True}},
        {"add": add | {"deletionVector": vector}},
    ]
    (tmp_path / "_delta_log" / f"{1:020}.json").write_text("\n".join(map(json.dumps, actions)))
    assert claims_of(path=tmp_path).frame["amount"].to_list() == [5, 7, 9]


def test_a_link_to_a_partition_is_refused(listing, tmp_path, failure_of):
    deltalake.write_deltalake(tmp_path / "book", listing.to_arrow(), partition_by=["line"])
    (tmp_path / "motor").symlink_to(tmp_path / "book" / "line=Motor")
    assert "of the Delta table" in str(failure_of(path=tmp_path / "motor"))


@pytest.mark.parametrize("within", ["/*.parquet", "/**/*", "/_delta_log"])
def test_a_tables_files_are_refused(delta_table, keys_for, within, failure_of):
    keys = keys_for(delta_table, within)
    assert f"Set `path` to {keys['path'].removesuffix(within)}," in str(failure_of(**keys))


def test_a_folder_that_holds_a_table_is_refused(delta_table, keys_for, failure_of):
    assert "of the Delta table" in str(failure_of(**keys_for(delta_table.parent)))


@pytest.mark.parametrize(
    ("kind", "marker"), [("Iceberg", "metadata/v1.metadata.json"), ("Hudi", ".hoodie/properties")]
)
def test_files_of_other_versioned_tables_are_refused(kind, marker, listing, tmp_path, failure_of):
    for folder in ("data", marker.partition("/")[0]):
        (tmp_path / folder).mkdir()
    (tmp_path / marker).touch()
    listing.write_parquet(tmp_path / "data" / "0.parquet")
    assert f"of the {kind} table" in str(failure_of(path=tmp_path / "data"))


def test_compaction_is_no_new_data(delta_table, claims_of):
    before = claims_of(path=delta_table)
    deltalake.DeltaTable(delta_table).optimize.compact()
    after = claims_of(path=delta_table)
    assert deltalake.DeltaTable(delta_table).version() == 3
    assert (after.modified, after.input_hash) == (before.modified, before.input_hash)
    assert abs(dt.datetime.now(dt.UTC) - after.modified) < dt.timedelta(minutes=5)


@pytest.mark.parametrize(
    "retyped",
    [
        lambda cents: (cents.cast(pl.Decimal(18, 0)), cents.cast(pl.Decimal(18, 2)) / 100),
        lambda cents: (cents, cents.cast(pl.Decimal(18, 2)) / 100),
        lambda cents: (cents.cast(pl.Datetime("us")), cents.cast(pl.Datetime("us", "UTC"))),
    ],
)
def test_the_same_digits_in_another_type_change_the_hash(retyped, tmp_path, claims_of):
    hashes = set()
    for number, cells in enumerate(retyped(pl.Series("cell", [123_456, 700]))):
        rows = cells.to_frame().with_columns(loss=1.5)
        deltalake.write_deltalake(tmp_path / str(number), rows.to_arrow())
        hashes.add(claims_of(path=tmp_path / str(number)).input_hash)
    assert len(hashes) == 2


def test_a_missing_file_stops_the_reading(delta_table, failure_of):
    Path(deltalake.DeltaTable(delta_table).file_uris()[0]).unlink()
    error = failure_of(path=delta_table)
    assert (type(error), "files are missing" in str(error)) == (InputError, True)


def test_faults_of_s3_within_a_table(delta_table, bucket, failure_of):
    keys = {"path": bucket.upload(delta_table), "s3": bucket.access}
    bucket.server.fault = lambda asked: asked.path.endswith(".parquet") and (403, "AccessDenied")
    error = failure_of(**keys)
    assert type(error) is InputError
    assert "denied" in str(error)
    bucket.server.fault = lambda asked: asked.path.endswith(".parquet") and (503, "SlowDown")
    assert isinstance(failure_of(**keys), SourceUnavailableError)


def test_a_commit_that_changes_no_row_is_no_new_data(delta_table, listing, claims_of):
    before = claims_of(path=delta_table).modified
    nothing = listing.clear().to_arrow()
    deltalake.write_deltalake(delta_table, nothing, mode="append")
    table = deltalake.DeltaTable(delta_table)
    table.delete("loss < 0")
    merge = table.merge(listing.to_arrow(), "s.claim = t.claim", source_alias="s", target_alias="t")
    merge.when_not_matched_insert_all().execute()
    as_spark = {
        "timestamp": int(before.timestamp() * 1000) + 5000,
        "operation": "STREAMING UPDATE",
        "operationMetrics": {"numRemovedFiles": "0", "numOutputRows": "0", "numAddedFiles": "1"},
    }
    commit = delta_table / "_delta_log" / f"{deltalake.DeltaTable(delta_table).version() + 1:020}"
    commit.with_suffix(".json").write_text(json.dumps({"commitInfo": as_spark}))
    assert claims_of(path=delta_table).modified == before
    deltalake.DeltaTable(delta_table).delete("claim = '00007'")
    assert claims_of(path=delta_table).modified > before


def test_a_table_behind_the_companys_own_authority(
    delta_table, tls_bucket, monkeypatch, assert_holds_listing, failure_of
):
    keys = {"path": tls_bucket.upload(delta_table), "s3": tls_bucket.access}
    assert "AWS_CA_BUNDLE" in str(failure_of(**keys))
    monkeypatch.setenv("AWS_CA_BUNDLE", str(tls_bucket.bundle))
    assert_holds_listing(**keys)


def test_an_archived_file_is_named_as_that(delta_table, bucket, failure_of):
    keys = {"path": bucket.upload(delta_table), "s3": bucket.access}
    key = f"delta/{Path(deltalake.DeltaTable(delta_table).file_uris()[0]).name}"
    content = (delta_table.parent / key).read_bytes()
    bucket.server.client.put_object(
        Bucket=bucket.name, Key=key, Body=content, StorageClass="GLACIER"
    )
    assert "is archived. Restore it" in str(failure_of(**keys))
