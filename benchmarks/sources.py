"""Reads and validates the same claims from CSV and from a PostgreSQL that it starts on loopback.

python benchmarks/sources.py [--rows 10000000] [--rounds 3] [--against CHECKOUT]

CHECKOUT is another version of the project with its own .venv, which reads the CSV file in turn.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from stages import TARGET_ROWS, write_claims

ROOT = Path(__file__).parents[1].absolute()
sys.path.append(str(ROOT))
from tests.local_servers import postgres_server  # noqa: E402

TARGET_RATIO, TARGET_SECONDS, TARGET_GB = 1.2, 40, 3


def measure(python, checkout: Path, *source) -> tuple[float, float, float]:
    """The seconds, CPU seconds and peak GB of a checkout's code, without the server's."""
    started = time.perf_counter()
    command = [python, ROOT / "benchmarks" / "stages.py", *source]
    with subprocess.Popen(command, cwd=checkout, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{checkout} could not read the claims")
    gigabytes = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, gigabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=TARGET_ROWS)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, postgres_server() as server:
        path = Path(folder) / "claims.csv"
        write_claims(path, given.rows, series=10_000)
        server.execute("CREATE TABLE claims (claim text, line text, date date, loss numeric(14,2))")
        with path.open("rb") as csv:
            server.load("claims", csv)
        server.execute("VACUUM ANALYZE claims")  # or it would do so while it is measured
        readers = {
            "CSV": (sys.executable, ROOT, "--file", path),
            "PostgreSQL": (sys.executable, ROOT, "--url", server.url),
        }
        if other := given.against and given.against.absolute():
            readers["CSV, other"] = (other / ".venv" / "bin" / "python", other, "--file", path)
        rounds = [{n: measure(*how) for n, how in readers.items()} for _ in range(given.rounds)]

    print(f"{given.rows:,} rows, medians of {given.rounds}")
    found = {n: list(map(median, zip(*(one[n] for one in rounds), strict=True))) for n in readers}
    for name, (seconds, cpu, gigabytes) in found.items():
        print(f"{name:<11} {seconds:6.1f} s ({cpu:.1f} s of CPU) {gigabytes:5.2f} GB")
    if other:
        wall, cpu, _ = (a / b for a, b in zip(found["CSV"], found["CSV, other"], strict=True))
        print(f"CSV takes {wall:.2f} times as long as in the other ({cpu:.2f} times the CPU)")
    print(
        f"targets for {TARGET_ROWS:,} rows: {TARGET_RATIO} times; from PostgreSQL, "
        f"{TARGET_SECONDS} s and {TARGET_GB} GB"
    )


if __name__ == "__main__":
    main()
