"""The manual's commands, queries and examples run, and its links lead somewhere.

So do the examples of the last release, which is how we know that users' programs keep working.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import jsonschema
import numpy as np
import pytest
from click.testing import CliRunner

from flows.cli import evi as evi_command
from flows.cli.printing import reference
from tasks.config.dataset.model import Dataset
from tasks.config.load import Config, parse_model, resolve_config
from tasks.config.yaml_text import parse_yaml

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]
WORKED_EXAMPLES = "example.md", "development.md"
# What a user must change in a released example. Each is a step in docs/upgrading.md.
UPGRADE_STEPS = {
    r"(?m)^ +same_claims:.*\n": "",
    r"(censored=paid >= limit)\)": r'\1, method="rptb")',
}


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def released_pages():
    text = Path(__file__).with_name("released_examples.txt").read_text()
    for old, new in UPGRADE_STEPS.items():
        text = re.sub(old, new, text)
    return re.findall(r"^## (\S+)\n(.*?)(?=^## |\Z)", text, re.DOTALL | re.MULTILINE)


def examples_in(language):
    """Each page's blocks, and those of each released page that today's manual does not run."""
    pages = {page.name: blocks(page.read_text(), language) for page in PAGES}
    today = {block for examples in pages.values() for block in examples}
    for name, text in released_pages():
        if not today.issuperset(examples := blocks(text, language)):
            pages[f"released {name}"] = examples
    cases = [pytest.param(name, found, id=name) for name, found in pages.items() if found]
    return pytest.mark.parametrize(("page", "examples"), cases)


@pytest.fixture(scope="module")
def kept_demo(tmp_path_factory):
    return tmp_path_factory.mktemp("demo") / "evi-store"


@pytest.fixture
def demo(evi, kept_demo, tmp_path):
    if not kept_demo.exists():
        evi("demo", "--store", kept_demo)
    shutil.copytree(kept_demo, tmp_path / "evi-store")
    shutil.copytree(ROOT / "configs", tmp_path / "configs")


@examples_in("sh")
def test_commands_run(page, examples, demo):
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    line = ["bash", "-euxo", "pipefail", "-c", "\n".join(examples)]
    done = subprocess.run(line, env=os.environ | path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[-2000:]
    if page in WORKED_EXAMPLES:
        quoted = np.array(figures("".join(blocks((ROOT / "docs" / page).read_text(), "text"))))
        printed = np.array(figures(done.stdout))
        assert len(quoted)
        assert np.isclose(quoted[:, None], printed, rtol=0.005).any(axis=1).all(), done.stdout


def figures(text):
    return [float(word.replace(",", "")) for word in re.findall(r"\d[\d,]*(?:\.\d+)?", text)]


@examples_in("sql")
def test_queries_run(page, examples, demo, evi):
    for query in examples:
        assert evi("sql", query, "--warehouse", "--format", "csv").stdout


@examples_in("python")
def test_python_runs(page, examples, demo):
    names = {}
    exec("\n".join(examples), names)
    assert len(names) > 1


@examples_in("yaml")
def test_yaml_is_valid_config(page, examples):
    columns = {"path": "claims.csv", "amount": "loss", "id": "ref", "date": "day"}
    for block in examples:
        keys = parse_yaml(block, page)
        if "laws" in keys:
            from tasks.config.study import Study

            assert parse_model(Study, keys, ROOT, page)
            continue
        if keys.keys() <= Dataset.model_fields.keys():
            keys = {"datasets": [columns | keys]}
        assert parse_model(Config, {"datasets": [columns], **keys}, ROOT, page)


@pytest.mark.slow
def test_the_notebook_draws_its_plots_and_its_price_holds_the_truth(monkeypatch, tmp_path):
    import nbclient
    import nbformat

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "docs" / "claims_to_price.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("image/png" in output.get("data", ()) for output in outputs) == 3
    said = "".join(output.get("text", "") for output in outputs).replace(",", "")
    lower, upper, truth = map(
        int, re.search(r"(?s)loss.* (\d+) to (\d+).*truth +(\d+)", said).groups()
    )
    assert lower < truth < upper


def test_the_nightly_config_is_valid():
    assert resolve_config(ROOT / "configs" / "nightly.yaml").schedule


@pytest.mark.parametrize("name", ["commands.md", "keys.md"])
def test_the_reference_is_that_of_the_code(name):
    page = reference.pages()[name]
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == page, "run `make reference`"
    assert not re.findall(r"^\| (`.*?`).*\|  \|$", page, re.MULTILINE), "these have no description"


def test_the_schema_accepts_the_configs_that_we_ship_and_refuses_a_wrong_key():
    def validator(*options):
        printed = CliRunner().invoke(evi_command, ["schema", *options]).output
        return jsonschema.Draft202012Validator(json.loads(printed))

    run, study = validator(), validator("--study")
    columns = {"path": "claims.csv", "amount": "loss"}
    texts = [path.read_text(encoding="utf-8") for path in (ROOT / "configs").glob("*.yaml")]
    for text in texts + [block for page in PAGES for block in blocks(page.read_text(), "yaml")]:
        keys = json.loads(json.dumps(parse_yaml(text, "a config"), default=str))
        if keys.keys() <= Dataset.model_fields.keys():
            keys = {"datasets": [columns | keys]}
        if "laws" in keys:
            study.validate(keys)
        else:
            run.validate({"datasets": [columns], **keys})
    assert not run.is_valid({"datasets": [columns | {"amuont": "loss"}]})
    assert not run.is_valid({"datasets": [columns], "headline": "hill"})


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", h).replace(" ", "-") for h in headings]
