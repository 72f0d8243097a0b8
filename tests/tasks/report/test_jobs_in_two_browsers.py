"""What an actuary comes to the report for, in Chromium and Firefox, at a desk and on a phone."""

import json
import re
import shutil
import subprocess
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import polars as pl
import pytest
from websockets.sync.client import connect

from tasks.report.document import write_report
from tasks.store.layout import Store
from tasks.store.snapshot import query

TREATY = {"attachment": 10_000, "limit": 20_000, "reinstatements": 1, "reinstatement_rate": 1}
TREATY_NAME = "20,000 xs 10,000, per year\nwith 1 reinstatement at 100%"


@pytest.fixture(scope="module")
def book(tmp_path_factory, store_run, smooth):
    """Between two runs the amounts of Ødegård double. A claim of `unread` cannot be read."""
    folder, rng = tmp_path_factory.mktemp("jobs"), np.random.default_rng(0)
    names = ["Ødegård", "unread", *(f"line {no}" for no in range(6))]
    claims = pl.DataFrame(
        {
            "line": np.repeat(names, 400),
            "loss": np.concatenate([rng.permutation(smooth(400, 0.5)) for _ in names]),
            "year": np.tile(np.arange(2015, 2025), 40 * len(names)),
        }
    )
    store, path = Store(folder / "store"), folder / "book.csv"
    dataset = {"path": str(path), "amount": "loss", "series": "line", "date": "year"}
    keys = {
        "datasets": [dataset | {"programme": {"layers": {"attachment": 25_000, "limit": 25_000}}}],
        "risk": {"layers": TREATY, "return_periods": [10, 200], "trend": 0.02},
        "release": {"enabled": False},
    }
    for factor in (1, 2):
        scale = pl.when(line="Ødegård").then(factor).otherwise(1)
        text = claims.with_columns(pl.col("loss") * scale).write_csv()
        path.write_text(f"{text}unread,9 million or so,2020\n", encoding="utf-8")
        store_run(store, keys)
    write_report(store, store.report)
    return store


@pytest.fixture(scope="module")
def served(book):
    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=book.folder)) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/report.html"
        server.shutdown()


class FirefoxPage:
    """The little of Playwright's page that these tests use, by WebDriver BiDi.

    Playwright drives only its own build of Firefox.
    """

    def __init__(self, socket, width):
        self.socket = socket
        self.context = self.ask("browsingContext.create", type="tab")["context"]
        self.browse("setViewport", viewport={"width": width, "height": 800})

    def ask(self, method, **parameters):
        return ask(self.socket, method, **parameters)

    def browse(self, command, **parameters):
        self.ask(f"browsingContext.{command}", context=self.context, **parameters)

    def goto(self, url):
        self.browse("navigate", url=url, wait="complete")

    def reload(self):
        self.browse("reload", wait="complete")

    def close(self):
        self.browse("close")

    def evaluate(self, script):
        answer = self.ask(
            "script.evaluate",
            expression=f"JSON.stringify(({script}) ?? null)",
            target={"context": self.context},
            awaitPromise=False,
        )
        assert answer["type"] == "success", answer
        return json.loads(answer["result"]["value"])


def ask(socket, method, **parameters):
    socket.send(json.dumps({"id": 1, "method": method, "params": parameters}))
    answer = json.loads(socket.recv(timeout=60))
    assert answer["type"] == "success", answer
    return answer["result"]


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if program is None:
        pytest.skip("there is no firefox on PATH")
    profile = tmp_path_factory.mktemp("firefox")
    (profile / "user.js").write_text('user_pref("network.dns.disabled", true);')
    command = [program, "--headless", "--profile", profile, "--remote-debugging-port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = next(line.split()[-1] for line in process.stderr if "ws://" in line)
            threading.Thread(target=process.stderr.read, daemon=True).start()
            with connect(f"{address}/session", proxy=None) as socket:
                ask(socket, "session.new", capabilities={})
                yield socket
        finally:
            process.terminate()


class Reader:
    def __init__(self, page, address):
        self.page, self.address = page, address

    def until(self, script):
        deadline = time.monotonic() + 20
        while not (value := self.page.evaluate(script)):
            assert time.monotonic() < deadline, script
            time.sleep(0.02)
        return value

    def shown(self, selector, text=""):
        """The script for the visible elements that have this text."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return f"{found}.filter(e => e.checkVisibility() && e.innerText.includes({text!r}))"

    def texts(self, selector, text=""):
        self.until(f"{self.shown(selector, text)}.length")
        return self.page.evaluate(f"{self.shown(selector, text)}.map(e => e.innerText.trim())")

    def rows(self, selector, text=""):
        """Each row's cells by their titles."""
        self.texts(f"{selector} tbody tr", text)
        cells = "Object.fromEntries([...r.cells].map(c => [c.dataset.title, c.innerText.trim()]))"
        return self.page.evaluate(f"{self.shown(f'{selector} tbody tr', text)}.map(r => {cells})")

    def click(self, selector, text=""):
        self.texts(selector, text)
        self.page.evaluate(f"{self.shown(selector, text)}[0].click()")

    def type(self, selector, text):
        change = f"e => (e.value = {text!r}, e.dispatchEvent(new Event('input')))"
        self.page.evaluate(f"{self.shown(selector)}.forEach({change})")

    def top_of(self, selector):
        return self.page.evaluate(f"{self.shown(selector)}[0].getBoundingClientRect().top")

    def is_at(self, page, top):
        self.until(f"{self.shown(page)}.length && Math.abs(scrollY - {top}) < 2")


@pytest.fixture(
    params=["browser 1280 file", "browser 390 http", "firefox 1280 http", "firefox 390 file"]
)
def reader(request, book, served, browser):
    program, width, scheme = request.param.split()
    if program == "firefox":
        page = FirefoxPage(request.getfixturevalue("firefox"), int(width))
    else:
        page = browser.new_page(viewport={"width": int(width), "height": 800})
    address = served if scheme == "http" else book.report.as_uri()
    page.goto(address)
    yield Reader(page, address)
    page.close()


def numbers(text):
    return [float(number.replace(",", "")) for number in re.findall(r"\d[\d,.]*\d", text)]


def treaty(book):
    sql = "FROM risk_measures WHERE series = 'Ødegård' AND measure = 'annual_loss' ORDER BY run_id"
    return query(book, sql).records()


def close_to(*figures):
    return pytest.approx(figures, rel=0.005)


def test_it_opens_on_the_programme(reader, book):
    stored = query(book, "FROM latest_programme").records()
    assert reader.texts("main h2")[0] == "The whole book's year"
    shown = reader.rows("#programme")
    assert len(shown) == 3 + 3 + 1
    for line, row in zip(shown, stored, strict=False):
        assert numbers(f"{line['To quote']} {line['95% interval']}")[:2] == close_to(
            row["estimate"], row["estimate_lower"]
        )
    assert numbers(shown[-1]["Chance hit"]) == [round(100 * stored[-1]["chance_hit"])]
    lines = "[...document.querySelectorAll('#programme .plot polyline')]"
    heights = reader.page.evaluate(f"{lines}.flatMap(line => [...line.points].map(at => at.y))")
    curve = [
        total for (total,) in query(book, "SELECT estimate FROM latest_programme_curve").values
    ]
    assert np.corrcoef(heights, np.log(curve))[0, 1] < -0.99999
    assert "25,000 xs 25,000, per year: up" in reader.texts(".concern", "Programme moved")[0]

    reader.click("summary", "Which series")
    sql = "SELECT max(share) FROM latest_programme_shares WHERE part = 'gross' AND measure = 'mean'"
    [line] = reader.rows("#programme", "Ødegård")
    assert line["Share of the gross mean"] == f"{query(book, sql).values[0][0]:.0%}"


def test_the_figure_to_quote_is_found_on_one_line(reader, book):
    _, stored = treaty(book)
    assert reader.top_of("#attention") < 800 or reader.top_of(".figures") < 200
    assert len(reader.rows("#asked")) == 8 * 3
    assert all("Doubtful input" in row["Notes"] for row in reader.rows("#asked", "unread"))
    reader.type("#price-search", "odegard 20000")
    [line] = reader.rows("#asked")
    assert line["Price"].startswith(TREATY_NAME)
    assert numbers(" ".join(line[title] for title in ("To quote", "95% interval"))) == close_to(
        stored["estimate"], stored["estimate_lower"], stored["estimate_upper"]
    )
    assert numbers(line["Burning cost"]) == close_to(stored["observed"])
    assert numbers(line["Price"])[-3] == pytest.approx(stored["premium"], rel=0.005)
    assert "With a trend of +2.0% a year" in line["Notes"]

    reader.click("#asked a")
    [quoted], [premium] = (reader.rows(".prices", of) for of in ("after its terms", "Upfront"))
    assert premium["Notes"] == quoted["Notes"] != ""
    assert len(reader.rows(".prices", "before aggregate terms")) == 1
    assert reader.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_price_that_moved_is_seen_and_followed_into_its_history(reader, book):
    before, after = (row["estimate"] for row in treaty(book))
    share = f"up {after / before - 1:.0%}"
    assert reader.texts("#moves > p")[0].startswith("1 series changed")
    [move] = reader.rows("#price-moves", "20,000 xs ")
    assert numbers(f"{move['Before']} {move['Now']}") == close_to(before, after)
    assert (move["Move"], move["Cause"]) == (share, "Changed: its claims")
    assert "Ødegård" in reader.texts(".concern", "Price moved")[0]
    reader.click("#price-moves a")
    history = [row[TREATY_NAME.replace("\n", ", ")] for row in reader.rows(".history")]
    assert numbers(" ".join(history)) == close_to(after, before)


def test_links_back_and_reload_keep_the_readers_place(reader):
    page = reader.page
    page.evaluate("scrollTo(0, 700)")
    reader.click("#table a", "unread")
    reader.is_at("#series", 0)
    page.evaluate("scrollTo(0, 400)")
    for step, shown, top in [("back", "#portfolio", 700), ("forward", "#series", 400)] * 2:
        page.evaluate(f"history.{step}()")
        reader.is_at(shown, top)
    page.evaluate("scrollTo(0, 550)")
    page.reload()
    reader.is_at("#series", 550)
    reader.click("#series a", "data quality")
    reader.texts("#quality")
    assert 0 <= reader.top_of("#quality") < 200


def test_a_bookmark_of_a_series_that_has_gone_says_so(reader):
    reader.page.goto(f"{reader.address}#series/book/%3Cb%3Evans")
    assert reader.texts("#missing")[0].startswith("This report has no series <b>vans in book.")
    assert 0 < reader.top_of("#missing") < 300


def test_no_raw_form_reaches_the_reader(visit, book):
    page = visit(book.report)
    text = page.locator("main").inner_text()
    page.locator("#asked a").last.click()
    text += page.locator("#series:visible").inner_text()
    assert "Few claims repeated" in text
    assert re.findall(r"\de[-+]\d|: [a-z]+_[a-z]+|robust, robust|in Python", text) == []


def test_the_printed_report_has_every_price(visit, book, tmp_path):
    if shutil.which("pdftotext") is None:
        pytest.skip("there is no pdftotext on PATH")
    visit(book.report).pdf(path=tmp_path / "report.pdf", format="A4")
    command = ["pdftotext", "-layout", tmp_path / "report.pdf", "-"]
    text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert text.count("Upfront premium") == 8
    assert text.count("CONFIDENTIAL") > text.count("\f")  # the header, and each page's foot
