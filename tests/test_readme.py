"""The README's samples are what their commands print."""

import re
import shlex
from fnmatch import fnmatchcase

import pytest

from tests.conftest import ROOT


@pytest.mark.parametrize("example", ["shortest_paths", "controller"])
def test_the_sample_matches_a_run(cli, tmp_path, example):
    text = (ROOT / "README.md").read_text()
    pattern = rf"wrm (fuzz docs/examples/{example}.*?)  #.*?^```text\n(.*?)^```"
    command, sample = re.search(pattern, text, re.M | re.S).groups()
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    # On a busy machine too, shrinking must run to its end.
    done = cli(*shlex.split(command), "--shrink-seconds", 600)
    # Each line of the sample is printed, in that order. An ellipsis stands for any text.
    printed = iter(done.out.splitlines())
    for line in sample.splitlines():
        assert any(fnmatchcase(each, line.replace("…", "*")) for each in printed), line
