"""Reading what several commands take: a case, a topology, group sizes, and a list of targets."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from wrm.cli.console import warn
from wrm.errors import InputError
from wrm.given import OnTopologies, Solving
from wrm.model import Problem
from wrm.options import split
from wrm.text import count, show
from wrm.topology import Topology

if TYPE_CHECKING:
    from wrm.formats.problem_file import ProblemFile

_SIZES = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")


def topology_of(given: OnTopologies, name: str) -> Topology:
    """A topology, read as the options say."""
    from wrm.formats.topologies import load_topology

    return load_topology(name, keep_directions=given.keep_directions, encoding=given.encoding)


def problem_for(given: Solving, case: Problem) -> str | None:
    """The problem as which a file's case is taken, or None for the case's own.

    A project's default is for the files that it fits, so that the others can still be read there.
    """
    from wrm.problems.loading import as_problem, resolve
    from wrm.problems.variants.case import UNNAMED

    if given.problem is None:
        return None
    kind = resolve(given.problem).kind
    if "problem" not in given.defaulted:
        return kind
    try:
        if case.needs_code and case.kind not in (kind, UNNAMED):
            raise InputError(f"it is a case of {case.kind}")
        as_problem(case, kind)
    except InputError as error:
        if case.needs_code and case.kind in (kind, UNNAMED):
            return kind
        warn(f"note: the file is not taken as {kind}: {error}")
        return None
    return kind


def file_to_solve(
    given: Solving,
    path: str,
    format: str | None,
    *,
    needs_code: bool = True,
    needs_solution: bool = True,
) -> "ProblemFile":
    """A file, with its case made one of the problem that was named.

    Unless the command `needs_code`, a variant's case is also read when no problem is named.
    Unless it `needs_solution`, a sequence of events is read too.
    """
    from wrm.formats.problems import read_file
    from wrm.formats.reading import located, source_name
    from wrm.problems.loading import as_problem, resolve
    from wrm.problems.sequences.rules import refuse_sequence

    if given.problem:
        # Loading the variant comes first, since its faults are not the file's.
        resolve(given.problem)
    file = read_file(path, format=format)
    if needs_solution:
        with located(source_name(path)):
            refuse_sequence(file.problem)
    problem = problem_for(given, file.problem)
    if problem is None and not needs_code:
        return file
    with located(source_name(path)):
        return replace(file, problem=as_problem(file.problem, problem))


def parse_sizes(value: str, nodes: int) -> tuple[int, ...]:
    """The group sizes in `3`, `2-5` or `1,1,4`. One named twice is drawn twice as often."""
    sizes: list[int] = []
    for item in split(value, "--destinations"):
        match = _SIZES.fullmatch(item)
        low, high = (int(match[1]), int(match[2] or match[1])) if match else (1, 0)
        if low > high:
            raise InputError(f"--destinations {show(item)} is no number, nor a range such as 2-5")
        if low < 1 or high >= nodes:
            raise InputError(
                f"--destinations is {item}; on {count(nodes, 'node')} "
                f"it must be from 1 to {nodes - 1}"
            )
        sizes += range(low, high + 1)
    return tuple(sizes)


def parse_names(option: str, values: Sequence[str]) -> list[str]:
    """The targets named. A comma in the path of a file that exists separates nothing."""
    names: list[str] = []
    for value in values:
        place, _, function = value.rpartition(":")
        # Path.is_file raises for a name that is too long.
        is_one = "," not in function and os.path.isfile(place)  # noqa: PTH113
        names += [value] if is_one else split(value, option)
    return names
