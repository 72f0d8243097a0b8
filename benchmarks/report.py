"""The size of the report on 10,000 series, and the time that Chromium takes to open it.

    python benchmarks/report.py [--series N] [--store DIR]

The portfolio has ten years and a layer. It is run twice, and most series change in between. Many
are small, so thousands need attention. A store that exists already is used as it is. Exits with 1
if a target is missed.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl
from commands import EVI
from playwright.sync_api import sync_playwright

MOST_MEGABYTES, MOST_SECONDS = 15, 3
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
    "--disable-quic",
]


def fill_store(store, count, folder):
    rng = np.random.default_rng(0)
    sizes = np.exp(rng.uniform(np.log(100), np.log(2000), count)).astype(int)
    owner = np.repeat(np.arange(count), sizes)
    amounts = 1000 * rng.random(len(owner)) ** -rng.uniform(0.25, 0.9, count)[owner]
    claims = pl.DataFrame({"owner": owner, "loss": amounts.round(2)}).select(
        "loss",
        year=pl.Series(rng.integers(2015, 2025, len(owner))),
        line=pl.format("Region {}, product {}", pl.col("owner") // 100, pl.col("owner") % 100),
    )
    path = folder / "claims.parquet"
    for share in (0.98, 1):
        claims.sample(fraction=share, seed=0).write_parquet(path)
        options = ["--amount", "loss", "--series", "line", "--date", "year", "--store", store]
        options += ["--set", "risk.layers=[{attachment: 20000, limit: 80000}]"]
        subprocess.run([EVI, "run", path, *options], check=True, stdout=subprocess.DEVNULL)


def timed(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def browser_times(report):
    """Seconds until each step's result has been painted."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(offline=True)

        def painted(selector):
            page.wait_for_selector(selector)
            page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")

        steps = {
            "open": lambda: (page.goto(report.as_uri()), painted("#table tbody tr")),
            "sort": lambda: (page.click("#table th.number button"), painted("#table tbody tr")),
            "search": lambda: (page.fill("#search", "region 7"), painted("#table tbody tr")),
            "open a series": lambda: (page.click("#forest a"), painted("#series .plot")),
        }
        return {name: timed(step) for name, step in steps.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--series", type=int, default=10_000)
    parser.add_argument("--store", type=Path)
    arguments = parser.parse_args()
    if not shutil.which("chromium"):
        sys.exit("This needs chromium on PATH.")
    with tempfile.TemporaryDirectory() as folder:
        store = (arguments.store or Path(folder) / "store").absolute()
        if not store.exists():
            fill_store(store, arguments.series, Path(folder))
        writing = timed(lambda: subprocess.run([EVI, "report", "--store", store], check=True))
        megabytes = (store / "report.html").stat().st_size / 1e6
        times = browser_times(store / "report.html")
    print(f"write: {writing:.1f} s")
    print(f"size: {megabytes:.1f} MB (target: under {MOST_MEGABYTES})")
    for name, seconds in times.items():
        print(f"{name}: {seconds:.2f} s" + f" (target: within {MOST_SECONDS})" * (name == "open"))
    sys.exit(megabytes >= MOST_MEGABYTES or times["open"] > MOST_SECONDS)


if __name__ == "__main__":
    main()
