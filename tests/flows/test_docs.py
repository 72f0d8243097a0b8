"""The manual's commands, queries and examples run, and its links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
import typing
from pathlib import Path

import pytest
from pydantic import BaseModel

from tasks.config.dataset.model import Dataset
from tasks.config.load import Config, load_config, parse_model
from tasks.config.yaml_text import parse_yaml

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=[page.name for page in pages])


@pytest.fixture(scope="module")
def kept_demo(tmp_path_factory):
    return tmp_path_factory.mktemp("demo") / "evi-store"


@pytest.fixture
def demo(evi, kept_demo, tmp_path):
    if not kept_demo.exists():
        evi("demo", "--store", kept_demo)
    shutil.copytree(kept_demo, tmp_path / "evi-store")
    shutil.copytree(ROOT / "configs", tmp_path / "configs")


@pages_with("sh")
def test_commands_run(page, demo):
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    line = ["bash", "-euxo", "pipefail", "-c", "\n".join(blocks(page, "sh"))]
    done = subprocess.run(line, env=os.environ | path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[-2000:]


@pages_with("sql")
def test_queries_run(page, demo, evi):
    for query in blocks(page, "sql"):
        assert evi("sql", query, "--warehouse", "--format", "csv").stdout


@pages_with("python")
def test_python_runs(page, demo):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    assert len(names) > 1


@pages_with("yaml")
def test_yaml_is_valid_config(page):
    columns = {"path": "claims.csv", "amount": "loss", "id": "ref", "date": "day"}
    for block in blocks(page, "yaml"):
        keys = parse_yaml(block, page.name)
        if "laws" in keys:
            from tasks.config.study import Study

            assert parse_model(Study, keys, ROOT, page.name)
            continue
        if keys.keys() <= Dataset.model_fields.keys():
            keys = {"datasets": [columns | keys]}
        assert parse_model(Config, {"datasets": [columns], **keys}, ROOT, page.name)


def test_the_nightly_config_is_valid():
    assert load_config(ROOT / "configs" / "nightly.yaml").schedule


def keys_of(kind):
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        fields = kind.model_fields
        return set(fields).union(*(keys_of(field.annotation) for field in fields.values()))
    return set().union(*map(keys_of, typing.get_args(kind)))


def test_every_config_key_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    assert [key for key in keys_of(Config) if not re.search(rf"[`.]{key}`|\b{key}:", manual)] == []


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", h).replace(" ", "-") for h in headings]
