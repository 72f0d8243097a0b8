"""Folders as Spark and Hive leave them, on disk and on S3."""

import os

import polars as pl
import pytest

LEFT_BEHIND = ("_temporary/0/attempt_1", "_tmp", "_old", ".hive-staging_1", "2024/_temporary")


@pytest.fixture
def lake(listing, tmp_path):
    folder = tmp_path / "_lake"
    for place, rows in {"": listing[:100], "_year=2024": listing[100:]}.items():
        (folder / place).mkdir(parents=True, exist_ok=True)
        rows.write_parquet(folder / place / "part-0.parquet")
    for place in LEFT_BEHIND:
        (folder / place).mkdir(parents=True)
        listing[:7].write_parquet(folder / place / "part-0.parquet")
    for marker in ("_SUCCESS", "_started_1", "_committed_1", ".part-0.parquet.crc"):
        (folder / marker).touch()
    return folder


@pytest.mark.parametrize("within", ["", "/**/*.parquet", "/*", "/**"])
def test_hidden_files_are_skipped_with_a_note(lake, keys_for, within, assert_holds_listing):
    [note, _] = assert_holds_listing(**keys_for(lake, within)).notes
    assert note.startswith("Hidden by their names")
    assert all(name in note for name in ("_temporary", "_old", ".hive-staging_1"))
    assert "_SUCCESS" not in note


@pytest.mark.parametrize(
    "within", ["/_old", "/_old/part-0.parquet", "/_o*/*.parquet", "/**/_tmp/*"]
)
def test_a_hidden_name_that_is_named_is_read(lake, keys_for, within, claims_of):
    assert claims_of(**keys_for(lake, within)).counts.read == 7


def test_a_folder_of_hidden_files_alone_says_so(lake, keys_for, failure_of):
    assert "unless `path` names them: _temporary." in str(failure_of(**keys_for(lake, "/2024")))


@pytest.mark.parametrize("write", [pl.DataFrame.write_csv, pl.DataFrame.write_ndjson])
def test_any_format_has_its_folders_columns(
    listing, tmp_path, keys_for, write, assert_holds_listing, claims_of
):
    for (line,), rows in listing.group_by("line"):
        (folder := tmp_path / "book" / f"line={line.replace(' ', '%20')}").mkdir(parents=True)
        (folder / "part-0").write_text(write(rows.drop("line")) + "\n", encoding="utf-8")
    assert_holds_listing(**keys_for(tmp_path / "book"))
    motor = claims_of(**keys_for(tmp_path / "book", "/line=Motor"), series="line")
    assert motor.frame["series"].to_list() == ["Motor"] * (listing["line"] == "Motor").sum()


def test_a_file_without_rows_is_no_new_data(listing, tmp_path, claims_of):
    listing.write_csv(tmp_path / "monday.csv")
    os.utime(tmp_path / "monday.csv", (1e9, 1e9))
    listing.clear().write_csv(tmp_path / "tuesday.csv")
    listing.clear().write_parquet(tmp_path / "wednesday.parquet")
    assert claims_of(path=tmp_path).modified.timestamp() == 1e9
