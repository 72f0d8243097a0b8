from click.testing import CliRunner

from flows.cli import evi


def test_report_writes_into_the_store_or_where_it_is_told(
    store, store_run, write_claims, book, tmp_path
):
    def report(*options):
        return CliRunner().invoke(evi, ["report", "--store", str(store.folder), *options])

    assert report().exit_code == 1
    store_run(store, {"datasets": [write_claims(tmp_path / "claims.csv", book)]})
    result = report()
    assert (result.stdout, result.stderr) == ("", f"Report: {store.report}\n")

    out = tmp_path / "board" / "pack.html"
    assert report("--out", str(out), "--run", "1", "--series", "Marine").exit_code == 0
    assert "Confidential" in out.read_text("utf-8")
    wrong = report("--series", "marin")
    assert wrong.exit_code == 1
    assert "There is no series 'marin' in run 1" in wrong.stderr
