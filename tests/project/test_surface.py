"""A program written against any release keeps working. Never edit a release's surface.json."""

import json
from pathlib import Path

import pytest

from tests.project import surface

RELEASES = {
    path.parent.name: json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("version_*/surface.json"))
}


def released(section):
    """Run a test on each `name` in a section of each release, with what it was as `old`."""
    rows = [
        pytest.param(name, old, id=f"{release}-{name}")
        for release, sections in RELEASES.items()
        for name, old in sections[section].items()
    ]
    return pytest.mark.parametrize(("name", "old"), rows)


@pytest.fixture(scope="module")
def flags():
    return surface.flags()


def breaks(old, new):
    """The calls of the old signature that the new one refuses, or reads another way."""
    positional = [row[0] for row in old if row[1].startswith("POSITIONAL")]
    found = [] if [row[0] for row in new[: len(positional)]] == positional else ["order"]
    found += [row[0] for row in old if row not in new]
    known = {row[0] for row in old}
    required = [name for name, kind, default in new if default is None and "VAR_" not in kind]
    return found + [name for name in required if name not in known]


@released("parameters")
def test_each_documented_name_takes_what_it_took(name, old):
    assert breaks(old or [], surface.parameters(name) or []) == []


@released("members")
def test_each_class_keeps_its_public_members(name, old):
    assert set(old) - set(surface.members(name)) == set()


@pytest.mark.parametrize(
    "new",
    [
        [["b", "POSITIONAL_OR_KEYWORD", "1"], ["a", "POSITIONAL_OR_KEYWORD", None]],
        [["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "2"]],
        [["a", "POSITIONAL_OR_KEYWORD", None], ["b", "KEYWORD_ONLY", "1"]],
        [["a", "POSITIONAL_OR_KEYWORD", None]],
    ],
)
def test_a_changed_signature_is_seen(new):
    old = [["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "1"]]
    assert breaks(old, new)
    assert breaks(old, [*old, ["c", "KEYWORD_ONLY", None]])
    assert not breaks(old, [*old, ["c", "KEYWORD_ONLY", "0"]])


@released("commands")
def test_each_command_keeps_its_flags(name, old, flags):
    new = flags[name]
    assert old["options"].items() <= new["options"].items()
    assert set(new["required"]) <= set(old["required"])
    assert new["arguments"] == old["arguments"]


@released("keys")
def test_each_table_of_defaults_keeps_its_keys(name, old):
    for end in (0, -1):  # No key takes more than two types.
        refusal = surface.complaint(name, {key: values[end] for key, values in old.items()})
        assert "unknown key" not in refusal
        assert ", not " not in refusal


def test_a_key_that_is_unknown_or_of_the_wrong_type_is_seen():
    assert "unknown key" in surface.complaint(".fuzz", {"exhaustive": "2"})
    assert ", not " in surface.complaint("", {"seed": "true"})


@released("pytest")
def test_the_plugin_keeps_its_options(name, old, pytestconfig):
    assert pytestconfig.getoption(name, "missing") != "missing"
