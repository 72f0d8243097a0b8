"""Install HEAD outside the checkout, from a wheel and from a git URL, and use it as a user would.

python benchmarks/installed.py      (needs a package index)
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from commands import sql

ROOT = Path(__file__).parents[1].absolute()
UV = str(Path(sys.executable).with_name("uv"))
NIGHTLY = """
datasets: [{name: demo, path: evi-store/demo/claims.csv, amount: incurred, series: line}]
schedule: {cron: "* * * * *"}
"""
OLD_CLIENT = """
import duckdb
store = duckdb.connect("evi-store/results.duckdb", read_only=True)
views = [name for (name,) in store.sql("SHOW TABLES").fetchall()]
for source in [*views, "intervals_as_of(1)", "run_diff(1, 2)"]:
    store.sql(f"SELECT * FROM {source}").fetchall()
rows = store.sql("SELECT count(*) FROM tail_index").fetchall()[0][0]
print(f"DuckDB {duckdb.__version__} read {len(views)} views and both macros; {rows} series")
"""


def run(*command, cwd):
    subprocess.run(list(map(str, command)), cwd=cwd, check=True, stdout=subprocess.DEVNULL)


def install(folder, requirement):
    folder.mkdir()
    run(UV, "venv", "--quiet", "--python", sys.executable, "env", cwd=folder)
    run(UV, "pip", "install", "--quiet", "--python", "env", requirement, cwd=folder)
    return folder / "env" / "bin"


def serve_and_trigger(evi, folder):
    (folder / "nightly.yaml").write_text(NIGHTLY)
    with subprocess.Popen([evi, "serve", "nightly.yaml"], cwd=folder, stdout=subprocess.PIPE) as up:
        try:
            up.stdout.readline()
            run(evi, "trigger", "--series", "Cyber", "--timeout", 300, cwd=folder)
            deadline = time.monotonic() + 300
            while sql("SELECT run_id FROM latest_run", folder, evi) == [{"run_id": 1}]:
                if time.monotonic() > deadline:
                    sys.exit("No scheduled run completed")
                time.sleep(1)
        finally:
            up.terminate()
    print("Runs:", sql("SELECT run_id, status, adhoc FROM runs", folder, evi))


def main():
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        run("git", "clone", "--quiet", ROOT, "clone", cwd=scratch)
        run(UV, "build", "--quiet", "--wheel", "--out-dir", scratch, cwd=scratch / "clone")
        sources = {"git": f"git+{ROOT.as_uri()}", "wheel": next(scratch.glob("*.whl"))}
        for kind, requirement in sources.items():
            folder = scratch / kind
            evi = install(folder, requirement) / "evi"
            (folder / "flows").mkdir()
            for own in ("tasks.py", "flows/__init__.py"):
                (folder / own).write_text("raise SystemExit('the user has a module of this name')")
            run(evi, "demo", cwd=folder)
            print(f"{kind}: evi demo stored {len(sql('FROM tail_index', folder, evi))} series")
        serve_and_trigger(evi, folder)
        python = install(scratch / "old", "duckdb==1.1.*") / "python"
        subprocess.run([python, "-c", OLD_CLIENT], cwd=folder, check=True)


if __name__ == "__main__":
    main()
