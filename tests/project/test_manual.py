"""The manual's examples, run as a reader would run them."""

import doctest
import importlib
import inspect
import os
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import wrm
from tests.conftest import ROOT
from tests.project import surface
from wrm.cli.main import COMMANDS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md", "docs/properties.md"])
def test_the_examples_run(page, tmp_path):
    """A Python block that opens with a file name is saved, and each line of a sh block is run."""
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    ran = 0
    for language, code in re.findall(
        r"^```(\w+)\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S
    ):
        if language == "python" and (name := re.match(r"# (\w+\.py)\n", code)):
            (tmp_path / name[1]).write_text(code)
        for line in code.splitlines() if language == "sh" else ():
            # The set-up is done already, and this is that very run of the tests.
            if line.startswith(("python3 run.py pytest", "python3 -m venv", "pip install")):
                continue
            command = line.removeprefix("python3 run.py ")
            command = re.sub(r"^(wrm (check|fuzz) [^#]*)", r"\1 --seed 1 ", command)
            done = subprocess.run(
                ["bash", "-o", "pipefail", "-c", command],
                cwd=tmp_path,
                env=os.environ | {"PATH": path},
                capture_output=True,
                text=True,
            )
            assert done.returncode == ("# exit 1" in line), (line, done.stdout, done.stderr)
            ran += 1
    assert ran > 2


@pytest.mark.parametrize("page", ["api.md", "policies.md", "simulation.md"])
def test_a_pages_python_is_true(page):
    failed, tried = doctest.testfile(str(ROOT / "docs" / page), module_relative=False)
    assert (failed, tried > 0) == (0, True)


def test_the_docstring_examples_are_true():
    packages = [wrm, wrm.oracles, wrm.corpus, wrm.properties]
    names = {m.name for p in packages for m in pkgutil.walk_packages(p.__path__, f"{p.__name__}.")}
    results = {
        name: doctest.testmod(importlib.import_module(name)) for name in sorted(names | {"wrm"})
    }
    assert [name for name, result in results.items() if result.failed] == []
    assert sum(result.attempted for result in results.values()) > 20


def test_every_public_function_and_class_has_an_example():
    public = {name: pkgutil.resolve_name(name) for name in surface.NAMES}
    examples = {
        name: doctest.DocTestParser().get_examples(each.__doc__ or "")
        for name, each in public.items()
        if inspect.isroutine(each) or (inspect.isclass(each) and not issubclass(each, Exception))
    }
    assert [name for name, found in examples.items() if not found] == []
    assert len(examples) > 50


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            slugs = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
            assert anchor in slugs


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example(cli, command):
    code, out, _ = cli(command, "--help")
    assert code == 0
    assert f"wrm {command}" in out.partition("Example")[2]
