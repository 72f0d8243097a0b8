"""Bad nights, through the whole of `evi run`.

python benchmarks/operations.py cuts [--times 50]     the file is cut at a random byte
python benchmarks/operations.py server [--times 10]   the Prefect server is killed or frozen
"""

import argparse
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import psutil
from commands import EVI, write_book

from flows.prefect_internals import send_queued
from flows.server.launch import prefect_server, quieten_prefect
from tasks.errors import EviError
from tasks.store.layout import Store
from tasks.store.snapshot import query

SERIES, CLAIMS = 4, 500


def published_claims(store):
    return query(store, "SELECT sum(n) FROM tail_index").values[0][0]


def cuts(folder, times):
    """Each cut follows the same good night. Then the file grows, night after night."""
    from flows.pipeline import tail_risk

    book, good = folder / "book.csv", folder / "good"
    dataset = {"path": str(book), "amount": "loss", "series": "series"}

    def night(store, content):
        book.write_bytes(content)
        try:
            tail_risk(store=str(store), overrides={"datasets": [dataset]}, adhoc=False)
        except EviError as error:
            return type(error).__name__
        return "published"

    write_book(book, SERIES, 4 * CLAIMS)
    lines, count = book.read_bytes().splitlines(keepends=True), SERIES * CLAIMS
    whole, places = b"".join(lines[: count + 1]), random.Random(0)
    night(good, whole)
    fates, fewest = Counter(), count
    for _ in range(times):
        store = Path(shutil.copytree(good, folder / "cut"))
        fates[night(store, whole[: places.randrange(len(whole))])] += 1
        fewest = min(fewest, published_claims(Store(store)))
        shutil.rmtree(store)
    print(
        f"{times} cuts: {dict(fates)}. Most claims gone from tail_index: {1 - fewest / count:.1%}"
    )
    grown = Counter()
    for growth in (0, 0.001, 0.02, 0.3, 1.2):
        count += round(growth * count)
        grown[night(good, b"".join(lines[: count + 1]))] += 1
    print(f"Growth by 0 to 120%: {dict(grown)}")
    return fewest >= 0.8 * SERIES * CLAIMS and set(grown) == {"published"}


def server(folder, times):
    """The moments are uniform over an undisturbed run. Every third server is frozen instead."""
    write_book(folder / "book.csv", SERIES, CLAIMS)
    line = [EVI, "run", "book.csv", "--amount", "loss", "--series", "series", "--store"]
    quiet = {"cwd": folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    began, moments, good = time.monotonic(), random.Random(0), True
    subprocess.run([*line, "undisturbed"], check=True, **quiet)
    length = time.monotonic() - began
    print(f"Undisturbed: {length:.1f} s")
    for number in range(times):
        store, how = Store(folder / str(number)), signal.SIGKILL
        run = psutil.Popen([*line, store.folder], **quiet)
        time.sleep(moment := length * (number + moments.random()) / times)
        if number % 3 == 2:
            how = signal.SIGSTOP
            while not store.warehouse.exists():  # earlier, it would pass for a slow start
                time.sleep(0.05)
        hit = [child for child in run.children() if "flows.server.process" in child.cmdline()]
        for child in hit:
            child.send_signal(how)
        began, code = time.monotonic(), run.wait()
        seconds = time.monotonic() - began
        stored = store.results.exists() and published_claims(store) == SERIES * CLAIMS
        good &= seconds < 30 and (code == 0) == stored
        what = how.name if hit else "no server"
        print(f"{what} at {moment:4.1f} s: exit {code} after {seconds:4.1f} s, published: {stored}")
    return good


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["cuts", "server"])
    parser.add_argument("--times", type=int)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        if given.what == "server":
            return server(Path(name), given.times or 10)
        quieten_prefect()
        with prefect_server() as prefect:
            prefect.wait_until_ready()
            good = cuts(Path(name), given.times or 50)
            send_queued(10)
            return good


if __name__ == "__main__":
    sys.exit(not main())
