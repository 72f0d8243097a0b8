"""What the report says of held runs, of what left the data, and of stores of an older format."""

import re
from pathlib import Path

import duckdb
import pytest
from playwright.sync_api import expect

from tasks.errors import HeldError
from tasks.report.document import write_report
from tasks.store.snapshot import query

NO_RELEASE = {"release": {"enabled": False}}


@pytest.fixture
def run_of(store, store_run, write_claims, tmp_path):
    """`run_of(book={"motor": amounts})`: a run on these data sets."""

    def run(*, accept_changes=False, **books):
        datasets = [
            write_claims(tmp_path / f"{name}.csv", series) | {"name": name}
            for name, series in books.items()
        ]
        return store_run(store, {"datasets": datasets, **NO_RELEASE}, accept_changes=accept_changes)

    return run


def test_a_held_run_is_announced_over_the_last_good_results(visit, store, run_of, smooth):
    run_of(book={"motor": smooth(600, 0.4), "<b>marine</b>": smooth(400, 0.5)})
    with pytest.raises(HeldError):
        run_of(book={"motor": smooth(600, 0.4)})
    page = visit(write_report(store, store.report))
    banner = page.locator(".notice.grave")
    expect(banner).to_contain_text(re.compile("number 2 of .*, was held and published nothing"))
    expect(banner).to_contain_text("--accept-changes")
    expect(banner).to_contain_text("Series missing from its data: <b>marine</b>.")
    expect(page.locator("#table tbody th")).to_have_text(["<b>marine</b>", "motor"])

    run_of(book={"motor": smooth(600, 0.4)}, accept_changes=True)
    page = visit(write_report(store, store.report))
    expect(page.locator("main > .notice")).to_have_text(
        [re.compile("published with --accept-changes")]
    )
    expect(page.locator(".concern", has_text="Series gone")).to_contain_text("<b>marine</b>")


def test_a_displaced_data_set_is_not_taken_for_vanished_series(visit, store, run_of, smooth):
    motor, homes = {"cars": smooth(900, 0.4)}, {"flats": smooth(900, 0.4)}
    run_of(motor=motor | {"vans": smooth(100, 0.4)}, homes=homes)
    run_of(homes=homes)
    page = visit(write_report(store, store.report))
    expect(page.locator(".concern")).to_have_text(
        [re.compile(r"Data sets displaced 1This run did not read motor, .*evi report --run 1")]
    )
    expect(page.locator("#moves")).to_contain_text("No series changed")

    # The series vanishes against run 1, though the run before this one is run 2.
    run_of(motor=motor, homes=homes)
    page = visit(write_report(store, store.report))
    expect(page.locator(".concern h3")).to_have_text(["Series gone 1"])
    expect(page.locator("#changes tr", has_text="Gone from the data")).to_contain_text("vans")
    expect(page.locator("#moves")).not_to_contain_text("also differ")


def test_doubtful_input_reaches_the_list_the_series_and_its_prices(
    visit, store, store_run, write_claims, smooth, tmp_path
):
    path = tmp_path / "claims.csv"
    dataset = write_claims(path, {"motor": smooth(900, 0.4), "marine": smooth(900, 0.5)})
    with path.open("a") as file:
        file.write("motor,9 million or so\n")
    store_run(store, {"datasets": [dataset], **NO_RELEASE})
    page = visit(write_report(store, store.report))
    title = "Doubtful input"
    expect(page.locator(".concern", has_text=title).locator(".names a")).to_have_text(["motor"])
    page.locator("#table tr", has_text=title).get_by_role("link").click()
    expect(page.locator("#series .notice").first).to_contain_text(title)
    expect(page.locator("section:has(> .prices)")).to_contain_text(f"series' flags: {title}")


def test_no_secret_reaches_the_page(store, store_run, write_claims, smooth, embedded, tmp_path):
    dataset = write_claims(tmp_path / "claims.csv", {"motor": smooth(300, 0.4)})
    keys = {"access_key_id": "made-up-id", "secret_access_key": "made-up-key"}
    store_run(store, {"datasets": [dataset | {"s3": keys}], **NO_RELEASE})
    out = write_report(store, store.report)
    assert "made-up" not in out.read_text("utf-8") + str(embedded(out))


def test_a_store_of_format_1_gives_its_prices_without_experience(visit, store):
    store.folder.mkdir()
    with duckdb.connect(store.warehouse) as old:
        old.execute((Path(__file__).parents[1] / "store" / "formats" / "1.sql").read_text())
    page = visit(write_report(store, store.report), "#series/book/motor")
    sql = "SELECT hill FROM tail_index WHERE series = 'motor'"
    ((hill,),) = query(store, sql, confidential=True).values
    expect(page.locator("#series")).to_contain_text(f"They use γ = {hill:.3f}")
    expect(page.locator(".prices thead th")).to_have_text(
        ["Measure", "Estimate", "95% interval", "Notes"]
    )
    expect(page.locator("#series h3")).to_have_text(
        ["Risk measures", "The evidence for the threshold", "Across runs", "The private release"]
    )
    expect(page.get_by_role("img", name="Synthetic and real tail")).to_be_visible()
