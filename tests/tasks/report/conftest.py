import base64
import json
import re
import shutil
import zlib
from types import SimpleNamespace

import numpy as np
import polars as pl
import pytest

from tasks.errors import InputError
from tasks.report.document import write_report
from tasks.store.layout import Store

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
    "--disable-quic",
]
NAMES = SimpleNamespace(
    script="<script>",
    markup='</script><!-- <img src=x onerror="document.title=1"> {{ 7 * 7 }} 100% #1/2',
    long="Employers' liability, " + "Berufsgenossenschaftshaftpflichtversicherung" * 3,
    arabic="تأمين السيارات",
    accented="Énergie 東京",
)


@pytest.fixture(scope="session")
def smooth():
    """`smooth(n, gamma)`: the quantiles of a Pareto law, a sample that raises no doubt."""
    return lambda n, gamma: (1000 * (np.arange(1, n + 1) / (n + 1)) ** -gamma).round(2)


@pytest.fixture(scope="session")
def names():
    return NAMES


@pytest.fixture(scope="session")
def awkward(tmp_path_factory, store_run, write_claims, pareto, smooth):
    """Two data sets with all that can go wrong. Runs 1 and 2 complete, 3 is ad hoc, 4 fails."""
    folder = tmp_path_factory.mktemp("awkward")
    store = Store(folder / "store")
    steady = {name: smooth(900 + i, 0.4) for i, name in enumerate(vars(NAMES).values())} | {
        "wild": smooth(2000, 1.7),
        "tiny": pareto(8, 1),
        "nil": np.zeros(40),
        "constant": np.full(60, 250.0),
        "piled": np.minimum(pareto(1500, 2), 7000),
    }
    before = {"motor": smooth(3000, 0.3), "gone": smooth(300, 0.5), "shrunk": smooth(300, 0.5)}
    after = {"motor": smooth(3100, 0.6), "new": smooth(600, 0.5), "shrunk": smooth(12, 0.5)}
    limited = pl.DataFrame({"line": "motor", "loss": pareto(2500, 3)}).with_columns(
        limit=pl.Series(np.resize([8000, 20_000, 1_000_000], 2500))
    )
    limited.with_columns(pl.min_horizontal("loss", "limit")).write_csv(folder / "limited.csv")

    def keys(book, **validation):
        dataset = write_claims(folder / "book.csv", steady | book)
        with (folder / "book.csv").open("a") as file:
            file.write("motor,<b>pending</b>\n")
        other = {"name": "<i>limited</i>", "path": str(folder / "limited.csv"), "limit": "limit"}
        return {
            "datasets": [
                dataset | {"exposure_years": 10, "validation": validation},
                dataset | other,
            ],
            "intervals": {"levels": [0.95, 0.8]},
            "release": {"new_claims": ["new"]},
            "risk": {"return_periods": [200], "layers": [{"attachment": 50_000}]},
        }

    store_run(store, keys(before))
    small = {"expectation": "expect_column_max_to_be_between", "column": "loss", "severity": "warn"}
    store_run(store, keys(after, expectations=[small | {"kwargs": {"max_value": 5000}}]))
    store_run(store, keys(after) | {"headline": "ptb"}, only=["wild"])
    with pytest.raises(InputError):
        store_run(store, keys(after, min_rows=1_000_000))
    write_report(store, store.report)
    return store


@pytest.fixture(scope="session")
def embedded():
    """`embedded(path)`: the report's rows by data set and series, each with its details or None."""

    def read(path):
        pattern = r'<script type="application/json"[^>]*>(.*?)</script>'
        portfolio, blocks = map(json.loads, re.findall(pattern, path.read_text("utf-8"), re.S))
        details = {}
        for block in blocks:
            details |= json.loads(zlib.decompress(base64.b64decode(block["packed"])))
        rows = {}
        for place, values in enumerate(portfolio["series"]["rows"]):
            row = dict(zip(portfolio["series"]["columns"], values, strict=True))
            for kind in ("concerns", "remarks"):
                row[kind] = [portfolio["concerns"][i]["name"] for i in row[kind]]
            rows[row["dataset"], row["series"]] = row | {"details": details.get(str(place))}
        return rows

    return read


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("there is no chromium on PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=20_000)  # for a busy machine
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visit(browser):
    """`visit(path)`: the page. Any console message, error, dialog or request fails the test."""
    pages, trouble = [], []

    def open_page(path, fragment="", width=1280):
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
        pages.append(page)
        address = path.as_uri()
        page.on("request", lambda request: request.url == address or trouble.append(request.url))
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.goto(address + fragment)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert trouble == []
