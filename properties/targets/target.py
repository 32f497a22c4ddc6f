"""Naming a target, and loading the function that it names."""

import ast
import inspect
import shlex
import shutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wrm import api
from wrm.claiming import claim_of
from wrm.declaration import declared_by
from wrm.errors import InputError
from wrm.formats import pace
from wrm.importing import file_of, import_place, member
from wrm.model import Answer, Problem
from wrm.problems import definitions
from wrm.problems.definition import Definition
from wrm.problems.loading import reference_to, resolve
from wrm.properties.targets import policies
from wrm.properties.targets.tracebacks import describe
from wrm.text import show, suggest

Solver = Callable[..., Any]
PROTOCOLS = ("json", *pace.PROTOCOLS)
# A hint names so many of a file's other functions.
_MOST_LISTED = 5


@dataclass(frozen=True)
class Target:
    """A built-in name, `file.py:function`, `package.module:function`, or a command line.

    `cover` names more packages whose branches matter. A command with `stop_after` is sent SIGTERM
    after so many seconds.
    """

    name: str
    is_command: bool = False
    persistent: bool = False
    protocol: str = "json"
    cover: tuple[str, ...] = ()
    stop_after: float | None = None

    @classmethod
    def of(
        cls,
        name: str | None,
        command: str | None = None,
        persistent: bool = False,
        protocol: str | None = None,
        stop_after: float | None = None,
    ) -> "Target":
        """The target that a command line's TARGET, or --command and its options, give."""
        if (name is None) == (command is None):
            raise InputError("give one target: TARGET or --command")
        stops = stop_after is not None
        options = {"persistent": persistent, "protocol": protocol, "stop-after": stops}
        if command is None and any(options.values()):
            raise InputError(f"--{next(filter(options.get, options))} goes with --command")
        if protocol not in (None, *PROTOCOLS):
            choices = ", ".join(PROTOCOLS)
            raise InputError(f"there is no protocol {show(protocol)}; choose from {choices}")
        if persistent and protocol not in (None, "json"):
            raise InputError("a PACE solver reads one file and ends, so it cannot be --persistent")
        if persistent and stops:
            raise InputError("--stop-after ends the program, so it cannot be --persistent")
        text = name or command or ""
        return cls(text, command is not None, persistent, protocol or "json", (), stop_after)

    @property
    def is_built_in(self) -> bool:
        """Whether it is one of wrm's own algorithms."""
        return not self.is_command and self.name in api.ALGORITHMS

    @property
    def is_exact_oracle(self) -> bool:
        """Whether it is the very oracle by which targets are judged."""
        return self.is_built_in and self.name == "exact"

    @property
    def manners(self) -> dict[str, Any]:
        """How a program is spoken to, where that is not the default, by the names in Python."""
        protocol = None if self.protocol == "json" else self.protocol
        manners = {
            "persistent": self.persistent,
            "protocol": protocol,
            "stop_after": self.stop_after,
        }
        return {name: value for name, value in manners.items() if value}

    @property
    def file(self) -> Path | None:
        """The file, for a target of the form `file.py:function`."""
        return None if self.is_command else file_of(self.name.rpartition(":")[0])

    @property
    def arguments(self) -> list[str]:
        """The words that name it on wrm's command line."""
        if not self.is_command:
            return [self.name]
        protocol = [] if self.protocol == "json" else ["--protocol", self.protocol]
        stop = ["--stop-after", f"{self.stop_after:g}"] if self.stop_after else []
        return ["--command", self.name, *["--persistent"] * self.persistent, *protocol, *stop]

    def words(self) -> list[str]:
        """A command's program and arguments, split as a shell would, though no shell runs it."""
        try:
            words = shlex.split(self.name)
        except ValueError as error:
            raise InputError(f"command {show(self.name)}: {str(error).lower()}") from None
        if not words:
            raise InputError("the command is empty")
        return words


def load_function(
    target: Target, terms: Mapping[str, Any] | None = None
) -> tuple[Solver, dict[str, Any]]:
    """Import a Python target into this process: its function, and what that declares.

    `terms` are the options that override that. Raises InputError if it cannot be loaded.
    """
    name, terms = target.name, terms or {}
    if name in api.ALGORITHMS:
        return _built_in(name, terms)
    place, _, attribute = name.rpartition(":")
    if name.endswith(".py"):
        raise InputError(f"target {name} names no function; {_how_to_name_one(name)}")
    if not place and shutil.which(name, path="."):
        raise InputError(f"target {name} is no Python function; give a program with --command")
    if not place or not attribute:
        raise InputError(
            f"there is no target {show(name)}{suggest(name, api.ALGORITHMS) or '.'} A target is "
            f"file.py:function, package.module:function, or one of {', '.join(api.ALGORITHMS)}"
        )
    if target.file is not None and not target.file.is_file():
        raise InputError(f"target {name}: there is no file {place}")
    try:
        module = import_place(place)
    except (Exception, SystemExit) as error:
        raise InputError(f"target {name} does not import: {describe(error).message}") from None
    found = member(module, place, attribute, f"target {name}")
    if not callable(found):
        hint = "; of a policy, name the class" if policies.class_of(type(found)) else ""
        raise InputError(f"target {name}: {show(attribute)} is no function{hint}")
    declared = declared_by(found)
    if "problem" in declared:
        declared["problem"] = reference_to(declared["problem"])
    check_arguments(name, found, terms.get("problem") or declared.get("problem", "wrm"))
    return found, declared


def _how_to_name_one(file: str) -> str:
    """A hint from the file's text, which is not run. Claims and declared targets come first."""
    try:
        statements = ast.parse(Path(file).read_bytes()).body
    except (OSError, SyntaxError, ValueError, RecursionError):
        statements = []
    defined = [each for each in statements if isinstance(each, ast.FunctionDef | ast.ClassDef)]
    defined.sort(key=lambda each: (each.name != "solve", not each.decorator_list))
    first, *others = [each.name for each in defined if not each.name.startswith("_")] or ["solve"]
    listed = ", ".join(others[:_MOST_LISTED]) + (", …" if len(others) > _MOST_LISTED else "")
    return f"write it as {file}:{first}" + (f" (the file also has {listed})" if others else "")


def statement_of(function: Solver) -> str | None:
    """What a claim says in words, which may be nothing. None if the function is no claim."""
    stated = claim_of(function)
    return stated.statement if stated else None


def check_arguments(name: str, function: Solver, problem: object) -> None:
    """Refuse a function that cannot take the problem's arguments. Its TypeError would be no bug."""
    if policies.class_of(function):
        policies.check_interface(name, function, resolve(problem).keywords)
        return
    stated = claim_of(function)
    try:
        signature = inspect.signature(stated.body if stated else function, follow_wrapped=False)
    except (TypeError, ValueError):
        return

    def fits(call: str, keywords: tuple[str, ...] = ()) -> bool:
        try:
            return bool(signature.bind(*call.split(", "), **dict.fromkeys(keywords)))
        except TypeError:
            return False

    wanted = resolve(problem)
    if stated and not fits("case"):
        raise InputError(f"the claim {name} must take one argument, which is the case")
    if not stated and not fits(wanted.call, wanted.keywords):
        known = (
            []
            if wanted.base
            else [each for each in definitions() if not (each.base or each.is_online)]
        )
        others = [f"--problem {each.kind}" for each in known if fits(each.call)]
        hint = f"; did you mean {' or '.join(others)}?" if others else ""
        if "wavelengths" in signature.parameters:
            hint = "; a policy must be a class, or a functools.partial of one"
        elif not (hint or wanted.base) and "*" in str(signature):
            hint = "; if it solves a variant, give --problem FILE.py:RULE"
        raise InputError(
            f"target {name} cannot be called with ({call_of(wanted)}), as {wanted.kind} needs{hint}"
        )


def call_of(problem: Definition) -> str:
    """The arguments of a problem's targets, as a message shows them."""
    return ", ".join([problem.call, *(f"{keyword}=…" for keyword in problem.keywords)])


@dataclass(frozen=True)
class _BuiltIn:
    name: str

    def __call__(self, case: Problem) -> Answer:
        return api.solve(case, self.name)


def takes_case(function: Solver) -> bool:
    """Whether it is called with the case itself, whatever the problem."""
    return isinstance(function, _BuiltIn)


def _built_in(name: str, terms: Mapping[str, Any]) -> tuple[Solver, dict[str, Any]]:
    declared: dict[str, Any] = {"bound": "opt"}
    if name in api.APPROXIMATE:
        from wrm.algorithms.guarantees import declaration

        problem = resolve(terms["problem"]) if terms.get("problem") else None
        # On a sequence it is the step of the scheme, and gets instances of WRM.
        kind = None if problem is None or problem.is_online else problem.kind
        declared = declaration(name, kind, terms.get("max_weight") is not None)
    elif name in _PRACTICAL_NODES:
        declared["max_nodes"] = _PRACTICAL_NODES[name]
    return _BuiltIn(name), declared


# Beyond these sizes the plain oracles are slow, which is no fault worth a finding.
_PRACTICAL_NODES = {"brute": 10, "smt": 20}
