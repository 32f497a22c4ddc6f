"""The public surface: what the manual documents, and how to read it off the installed wrm.

At a release, record it in a new folder beside `version_3/`:

    python3 run.py python -m tests.project.surface > tests/project/version_4/surface.json
"""

import contextlib
import inspect
import io
import json
import pkgutil
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import typer

from wrm.cli.main import build_app, run

_DOCUMENTED = {
    "wrm": """Instance Instance.replace Instance.to_dict Instance.from_dict Instance.to_networkx
        Instance.from_networkx Instance.free_links LightTree LightTree.nodes Route Route.cost Answer
        Answer.links Answer.rerouted Answer.cost Answer.to_dict load solve declare assume
        variant each_node each_link each_tree claim at_most equal WrmError
        InputError InstanceError RouteError""",
    "wrm.errors": "RouteError",
    "wrm.problems": """Steiner DirectedSteiner NodeSteiner SetCover DominatingSet VertexCover
        from_dict rules_of""",
    "wrm.topology": "Topology",
    "wrm.algorithms": "solve",
    "wrm.algorithms.undirected": "wrm_undirected",
    "wrm.algorithms.directed": "wrm_db threshold_runs",
    "wrm.algorithms.guarantees": "PROVED_BOUNDS declaration",
    "wrm.reductions.set_cover": "SetCover to_instance to_route to_cover",
    "wrm.reductions.families": """paper_example steiner_triple_cover lemma_1_tight greedy_trap
        gadget_trap corrections""",
    "wrm.reductions.classic_families": "FAMILIES",
    "wrm.online": """Scheme Scheme.arrive Scheme.depart Scheme.trees Scheme.free_wavelengths
        Admission StepError EventSequence EventSequence.play Arrival Departure""",
    "wrm.pictures": "svg save",
    "wrm.oracles": "solve",
    "wrm.oracles.certificates": "check_certificate CertificateError",
    "wrm.oracles.exports": "to_wcnf to_smtlib",
    "wrm.oracles.steiner": "directed_steiner_tree node_weighted_steiner_tree",
    "wrm.oracles.set_cover": "minimum_cover",
    "wrm.corpus": "Case Case.solved save read_case case_files BUILT_IN",
    "wrm.properties": "parametrize_with_checks assert_correct shrink",
    "wrm.properties.claims": "CLAIMS run_claim",
    "wrm.properties.exhaustive": "all_instances",
    "wrm.properties.strategies": """instances unicast_instances planar_instances ring_instances
        grid_instances torus_instances topology_instances instances_on light_trees tree_collections
        hard_problems random_problems sequences
        requests set_covers problems weighted sample record_events""",
    "wrm.properties.strategies.names": "AWKWARD_NAMES",
}
NAMES = [f"{module}:{name}" for module, names in _DOCUMENTED.items() for name in names.split()]
TABLES = ("", ".check", ".fuzz", ".replay", ".compare", ".simulate", ".pytest")
# A value of each type that a key of [tool.wrm] may take.
_VALUES = ('"wrm"', "2", "1.5", "true", '["wrm"]')


def members(name):
    """The public attributes and methods of a class, apart from those that Python gives it."""
    found = pkgutil.resolve_name(name)
    own = [base for base in getattr(found, "__mro__", ()) if base.__module__.startswith("wrm")]
    names = {each for base in own for each in (*vars(base), *inspect.get_annotations(base))}
    return sorted(each for each in names if not each.startswith("_"))


def parameters(name):
    """Each parameter as [name, kind, default or None]; None for what has no signature."""
    try:
        signature = inspect.signature(pkgutil.resolve_name(name))
    except (TypeError, ValueError):
        return None
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in signature.parameters.values()
    ]


def flags(command=None, path="wrm"):
    """By command, each option's spellings with whether it takes a value, and the arguments."""
    command = command or typer.main.get_command(build_app())
    options = [each for each in command.params if each.param_type_name == "option"]
    found = {
        path: {
            "options": {flag: not each.is_flag for each in options for flag in each.opts},
            "required": [each.opts[0] for each in options if each.required],
            "arguments": len(command.params) - len(options),
        }
    }
    for name, below in getattr(command, "commands", {}).items():
        found |= flags(below, f"{path} {name}")
    return found


def complaint(table, values):
    """What a command says of these keys of a `[tool.wrm]` table; nothing if it takes them."""
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        contextlib.redirect_stderr(io.StringIO()) as errors,
    ):
        lines = [f"[tool.wrm{table}]", *(f"{key} = {value}" for key, value in values.items())]
        Path("pyproject.toml").write_text("\n".join(lines))
        run(["corpus", "list", "--corpus", "."])
    return errors.getvalue() if "error:" in errors.getvalue() else ""


def keys(table):
    """The keys of a table, each with a value of every type that it takes."""
    listed = complaint(table, {"zzzzzz": "1"}).partition("it takes ")[2].replace(",", " ").split()
    return {key: [v for v in _VALUES if not complaint(table, {key: v})] for key in listed}


def pytest_options():
    """The plugin's options, each with whether it takes a value."""
    words = [sys.executable, "-m", "pytest", "--help"]
    text = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    return {flag: bool(sign) for flag, sign in re.findall(r"^  (--wrm-[\w-]+)(=?)", text, re.M)}


def recorded(names):
    """The whole surface, by section."""
    held = {name: found for name in names if (found := members(name))}
    methods = [
        f"{name}.{member}"
        for name, found in held.items()
        for member in found
        if inspect.isroutine(getattr(pkgutil.resolve_name(name), member, None))
    ]
    return {
        "parameters": {name: parameters(name) for name in (*names, *methods)},
        "members": held,
        "commands": flags(),
        "keys": {table: keys(table) for table in TABLES},
        "pytest": pytest_options(),
    }


def as_text(surface):
    """JSON with a line for each name."""

    def section(rows):
        return ",\n".join(f"  {json.dumps(name)}: {json.dumps(row)}" for name, row in rows.items())

    parts = [f' "{title}": {{\n{section(rows)}\n }}' for title, rows in surface.items()]
    return "{\n" + ",\n".join(parts) + "\n}"


if __name__ == "__main__":
    print(as_text(recorded(NAMES)))
