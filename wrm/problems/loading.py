"""Finding the problem that --problem or `problem=` names, which may be a user's own."""

import os
import sysconfig
import traceback
from functools import cache
from types import ModuleType
from typing import Any

from wrm.errors import InputError
from wrm.importing import file_of, import_place, member
from wrm.model import Instance, Problem
from wrm.model.problem import ruled_part
from wrm.problems.definition import Definition, definition_of, register
from wrm.problems.kinds import Kind, RuleOrigin, namesakes
from wrm.problems.variants.case import VariantCase
from wrm.problems.variants.variant import Variant
from wrm.text import show


def resolve(problem: Any) -> Definition:
    """The problem that a kind, `file.py:name`, `module:name` or such an object stands for.

    Raises InputError.
    """
    if isinstance(problem, str) and problem.endswith(".py"):
        raise InputError(f"problem {problem} names no variant; write it as {problem}:name")
    if isinstance(problem, str) and ":" not in problem:
        return definition_of(problem)
    found = _load(problem, os.getcwd()) if isinstance(problem, str) else problem  # noqa: PTH109
    if not isinstance(definition := getattr(found, "definition", None), Definition):
        raise InputError(f"problem {show(problem, 200)} is no variant; make one with @wrm.variant")
    register(definition)
    return definition


def variant_of_wrm(problem: Any) -> Variant | None:
    """The variant that `problem=` names, or None for WRM itself. Raises InputError for others."""
    definition = resolve(Instance.kind if problem is None else problem)
    if (definition.base or definition.kind) != Instance.kind:
        what = f"a variant of {definition.base}" if definition.base else "another problem"
        raise InputError(
            f"the scheme needs WRM or a variant of it, and {definition.kind} is {what}"
        )
    return definition if isinstance(definition, Variant) else None


@cache
def _load(reference: str, folder: str) -> object:
    """`folder` is the current one, from which a relative path starts."""
    place, _, attribute = reference.rpartition(":")
    path = file_of(place)
    if "<locals>" in attribute:
        raise InputError(
            f"problem {reference} is made inside a function, where another process cannot find it; "
            "make it at the top level of a file, or pass the target as a function"
        )
    if path and not path.is_file():
        raise InputError(f"problem {reference}: there is no file {place}")
    try:
        module = import_place(place)
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        own = [f" (line {f.lineno})" for f in frames if path and f.filename == str(path.resolve())]
        said = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(
            f"problem {reference} does not import: {said}{''.join(own[-1:])}"
        ) from None
    if "#" in attribute:
        return _numbered(module, attribute, reference)
    return member(module, place, attribute, f"problem {reference}")


def _numbered(module: ModuleType, attribute: str, reference: str) -> Kind:
    """What `rule#2` stands for: the second variant called `rule` that the module's import makes."""
    name, _, number = attribute.partition("#")
    file = os.path.realpath(module.__file__ or "")
    for kind in namesakes(name):
        if number.isdecimal() and kind.origin == RuleOrigin(file, int(number[:18])):
            return kind
    raise InputError(f"problem {reference}: the file makes no variant {show(attribute)}")


def reference_to(problem: Any) -> str:
    """The text that names a problem on a command line, or to another process."""
    if isinstance(problem, str):
        return problem
    definition = resolve(problem)
    kind = definition.kind
    if not isinstance(definition, Variant) or not isinstance(kind, Kind):
        return kind
    rule, module = definition.rule, kind.module or {}
    names = [name for name, value in module.items() if value is rule]
    is_imported = module.get("__spec__") is not None and module["__name__"] != "__main__"
    if kind.origin.file and (names or is_imported):
        attribute = names[0] if names else f"{kind}#{kind.origin.number}"
        return f"{_place(kind.origin.file, module['__name__'])}:{attribute}"
    return f"{_place(rule.__code__.co_filename, rule.__module__)}:{rule.__qualname__}"


def _place(file: str, module: str) -> str:
    # An installed module is found by its name from anywhere, a cluster's machines included.
    is_installed = os.path.realpath(file).startswith(
        os.path.realpath(sysconfig.get_path("purelib"))
    )
    return module if is_installed else os.path.relpath(file)


def rule_of(case: Problem) -> str | None:
    """Where the rule of a variant's case is, as --problem would say. None if that is not known."""
    kind = ruled_part(case).kind
    if not isinstance(kind, Kind) or (variant := kind.local().definition) is None:
        return None
    return reference_to(variant.rule)


def problem_of(case: Problem) -> Any:
    """What `problem=` takes for a case's problem. Raises InputError if its code is not loaded."""
    ruled = ruled_part(case)
    return ruled.variant().rule if isinstance(ruled, VariantCase) else case.kind


def as_problem(case: Problem, problem: Any = None, /, **extras: Any) -> Problem:
    """A file's case as one of the problem that the user named, if any, ready to be solved.

    The `extras` of a variant take the place of those that the file gives.

    Raises InputError if it is of another problem, lacks extras, or needs a variant's code.
    """
    if problem is None:
        if isinstance(ruled := ruled_part(case), VariantCase):
            ruled.variant()
        return case
    definition = resolve(problem)
    if isinstance(definition, Variant):
        adopted: Problem = vars(definition.rule)["case"](case, **extras)
        return adopted
    if not issubclass(definition.case_type, type(case)):
        raise InputError(f"it holds a {case.kind} problem, but --problem is {definition.kind}")
    return case if case.kind == definition.kind else definition.from_dict(case.to_dict())
