"""Many small runs on a busy machine, none of which may crash.

python benchmarks/busy_runs.py --runs 200
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

from commands import EVI, write_book


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--spinners", type=int, default=os.cpu_count(), help="busy processes")
    given, endings = parser.parse_args(), Counter()
    with ExitStack() as stack:
        for _ in range(given.spinners):
            stack.callback(subprocess.Popen([sys.executable, "-c", "while True: pass"]).kill)
        for number in range(given.runs):
            with tempfile.TemporaryDirectory() as folder:
                write_book(Path(folder) / "book.csv", series=3, claims=300, seed=number)
                line = [EVI, "run", "book.csv", "--amount", "loss", "--series", "series"]
                done = subprocess.run(line, cwd=folder, capture_output=True, text=True)
            endings[done.returncode] += 1
            if done.returncode:
                print(done.stderr[-2000:])
            print(f"Runs by exit status: {dict(endings)}", flush=True)
    return set(endings) == {0}


if __name__ == "__main__":
    sys.exit(not main())
