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
READ_EVERYTHING = ROOT / "tests" / "tasks" / "store" / "read_everything.py"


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
        for version in ("1.1", "1.4"):
            python = install(scratch / version, f"duckdb=={version}.*") / "python"
            run(python, READ_EVERYTHING, "evi-store/results.duckdb", cwd=folder)
            print(f"DuckDB {version} read every view and macro")


if __name__ == "__main__":
    main()
