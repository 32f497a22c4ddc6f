"""The cases of a comparison: seeded requests on a topology, or benchmark files."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from pathlib import Path
from random import Random
from typing import Any

from wrm.errors import InputError
from wrm.formats.problems import read_file
from wrm.formats.reading import located, source_name
from wrm.generation import random_instance
from wrm.model import Instance, Problem
from wrm.problems import definition_of
from wrm.problems.diagrams import show_extras
from wrm.problems.loading import as_problem
from wrm.problems.sequences.rules import refuse_sequence
from wrm.problems.variants.settings import Setting, extras_from
from wrm.properties.cases.domain import Domain
from wrm.properties.spaces import space_of
from wrm.topology import Topology

#: Each seed of a run owns this many seeds of cases, so runs with different seeds share none.
MOST_CASES = 1_000_000
DEFAULT_FILL = 0.9


class Workload(ABC):
    """Cases that are summed up together."""

    name: str
    size: int

    @abstractmethod
    def case(self, index: int) -> Problem:
        """The case at an index below `size`."""

    @abstractmethod
    def label(self, index: int) -> str:
        """What tells a reader which case that is."""

    @abstractmethod
    def origin(self) -> dict[str, Any]:
        """Where the cases come from, as JSON."""

    @abstractmethod
    def under(self, settings: Sequence[Setting]) -> "Workload":
        """The same cases with other extras. Raises InputError."""


@dataclass(frozen=True)
class Requests(Workload):
    """What `wrm generate` draws with each seed from `first_seed` up, as a problem of a domain.

    Weights, where the domain has them, are uniform from 1 to its limit. A variant's extras are
    random too, as far as the domain's settings let them be.
    """

    name: str
    size: int
    topology: Topology
    domain: Domain
    fill: float
    destinations: int | None
    first_seed: int

    def case(self, index: int) -> Problem:
        domain, rng = self.domain, Random(self.first_seed + index)
        instance = random_instance(
            self.topology,
            rng,
            directed=domain.networks == "directed",
            fill=self.fill,
            destinations=self.destinations,
            max_tree_nodes=domain.max_tree_nodes,
        )
        if (most := domain.max_weight) is None and domain.problem == Instance.kind:
            return instance
        space = space_of(domain.problem)
        if space.on_network:
            editor = space.on_network(domain, instance)
        elif space.covering:
            wanted = instance.nodes if self.destinations is None else instance.destinations
            editor = space.covering(instance, wanted)
        else:
            raise InputError(f"{domain.problem} has no cases on a topology; give --files")
        least, most = (1, 1) if most is None else (min(1, most), most)
        editor.reweigh([rng.randint(least, most) for _ in editor.weights()])
        editor.keep_to(domain, self.topology)
        editor.fill(rng)
        built: Problem = editor.build_in(domain)
        return built

    def label(self, index: int) -> str:
        return f"the case of seed {self.first_seed + index}"

    def origin(self) -> dict[str, Any]:
        return {
            "topology": self.topology.name,
            "directed": self.domain.networks == "directed",
            "fill": self.fill if definition_of(self.domain.problem).has_trees else None,
            "destinations": self.destinations,
            "max_tree_nodes": self.domain.max_tree_nodes,
            "max_weight": self.domain.max_weight,
            "first_seed": self.first_seed,
        }

    def under(self, settings: Sequence[Setting]) -> "Requests":
        return replace(self, domain=replace(self.domain, settings=tuple(settings)))


def on_topologies(
    topologies: Sequence[Topology],
    domain: Domain,
    fills: Sequence[float],
    destinations: Sequence[int],
    *,
    cases: int,
    seed: int,
) -> list[Workload]:
    """A workload for each topology, fill and number of destinations. Raises InputError."""
    if fills and not definition_of(domain.problem).has_trees:
        raise InputError(f"--fill is the share of links in light-trees; {domain.problem} has none")
    counts: Sequence[int | None] = list(dict.fromkeys(destinations)) or [None]
    fills = list(dict.fromkeys(fills))
    grid = list(product(topologies, fills or [DEFAULT_FILL], counts))
    if len(grid) * cases > MOST_CASES:
        raise InputError(f"that is {len(grid) * cases:,} cases, and the most is {MOST_CASES:,}")
    made: list[Workload] = []
    for topology, fill, k in grid:
        name = topology.name + f" fill={fill:g}" * (len(fills) > 1) + f" k={k}" * (len(counts) > 1)
        first = abs(seed) * MOST_CASES + len(made) * cases
        made.append(_fitted(Requests(_unused(name, made), cases, topology, domain, fill, k, first)))
    return made


def _fitted(requests: Requests) -> Requests:
    """With another number of destinations than the default, if a target does not take that."""
    # Drawing a case refuses now what is out of range, and not when other workloads have run.
    drawn, domain = requests.case(0).size.k, requests.domain
    most = drawn if domain.max_destinations is None else domain.max_destinations
    wanted = max(domain.min_destinations, min(drawn, most))
    if requests.destinations is not None or wanted == drawn:
        return requests
    # Where the source is a terminal too, it counts towards the limits.
    source = replace(requests, destinations=1).case(0).size.k - 1
    fitted = replace(requests, destinations=max(0, wanted - source))
    fitted.case(0)
    return fitted


def _unused(name: str, others: Sequence[Workload]) -> str:
    taken = {each.name for each in others}
    names = (name if n == 1 else f"{name} ({n})" for n in range(1, len(taken) + 2))
    return next(each for each in names if each not in taken)


@dataclass(frozen=True)
class Files(Workload):
    """One file, or the files of a folder. Costs are in units of their last `decimals` place."""

    name: str
    size: int
    paths: tuple[str, ...]
    problems: tuple[Problem, ...]
    decimals: tuple[int, ...]
    #: The problem that is compared, if the files do not say it themselves.
    problem: str | None = None

    def case(self, index: int) -> Problem:
        return self.problems[index]

    def label(self, index: int) -> str:
        return self.paths[index]

    def origin(self) -> dict[str, Any]:
        return {"files": list(self.paths), "decimals": list(self.decimals)}

    def under(self, settings: Sequence[Setting]) -> "Files":
        """The same cases, as those of the problem that is compared. Raises InputError."""
        for setting in settings:
            if len(setting.values) != 1:
                raise InputError(
                    f"--extra {setting.text} goes with --topology; "
                    "with --files, the parts of a case can only be given one value"
                )
        cases = []
        for path, case in zip(self.paths, self.problems, strict=True):
            with located(path):
                cases.append(as_problem(case, self.problem, **extras_from(settings, case)))
        return replace(self, problems=tuple(cases))


@dataclass(frozen=True)
class AtValues(Workload):
    """Another workload's cases, with one value of each extra that a case has only one of.

    Its `series` names the workloads that differ from it only in the value of the swept extra.
    """

    name: str
    size: int
    cases: Workload
    extras: dict[str, Any]
    series: str

    def case(self, index: int) -> Problem:
        return self.cases.case(index)

    def label(self, index: int) -> str:
        return f"{self.cases.label(index)}, with {show_extras(self.extras)}"

    def origin(self) -> dict[str, Any]:
        return self.cases.origin() | {"extras": self.extras, "series": self.series}

    def under(self, settings: Sequence[Setting]) -> "AtValues":
        return replace(self, cases=self.cases.under(settings))


def swept_by(settings: Sequence[Setting]) -> str | None:
    """The extra against which results are plotted: the first of a whole case with many values."""
    swept = [each.name for each in settings if each.scope == "case" and len(each.values) > 1]
    return swept[0] if swept else None


def with_extras(workloads: Sequence[Workload], settings: Sequence[Setting]) -> list[Workload]:
    """Each workload at each choice of the values of the extras that a case has only one of.

    The cases stay the same in all else, so a difference is the value's doing. Raises InputError.
    """
    whole = [each for each in settings if each.scope == "case"]
    others = [each for each in settings if each.scope != "case"]
    if not whole:
        return [workload.under(others) for workload in workloads]
    cases = sum(each.size for each in workloads) * prod(len(each.values) for each in whole)
    if cases > MOST_CASES:
        raise InputError(f"that is {cases:,} cases, and the most is {MOST_CASES:,}")
    swept = swept_by(settings)
    # The swept extra goes last, so that the rows of a series stand together.
    whole.sort(key=lambda each: each.name == swept)
    varied = {each.name for each in whole if len(each.values) > 1}
    choices = [[each.fixed_at(value) for value in each.values] for each in whole]
    made: list[Workload] = []
    for workload, fixed in product(workloads, product(*choices)):
        named = [each for each in fixed if each.name in varied]
        name = " ".join([workload.name, *(each.text for each in named)])
        series = " ".join([workload.name, *(each.text for each in named if each.name != swept)])
        extras = {each.name: each.values[0] for each in fixed}
        made.append(
            AtValues(name, workload.size, workload.under([*fixed, *others]), extras, series)
        )
    return made


def from_files(paths: Sequence[Path], most: int | None = None) -> list[Files]:
    """A workload for each file, and for each folder one of its first `most` files.

    Raises InputError if one cannot be read, or if they are not all of one problem.
    """
    made: list[Files] = []
    paths = list(dict.fromkeys(paths))
    names = [path.name for path in paths]
    first_of: dict[str, Path] = {}
    for path in paths:
        inside = _listed(path)[:most] if path.is_dir() else [path]
        files = [read_file(each) for each in inside]
        for each, file in zip(inside, files, strict=True):
            with located(source_name(each)):
                refuse_sequence(file.problem)
            first_of.setdefault(file.problem.kind, each)
        if len(first_of) > 1:
            kinds = ", but ".join(f"{where} is {kind}" for kind, where in first_of.items())
            raise InputError(f"a comparison is of one problem: {kinds}")
        name = path.name if path.name and names.count(path.name) == 1 else str(path)
        problems, decimals = zip(*[(file.problem, file.decimals) for file in files], strict=True)
        made.append(Files(name, len(files), tuple(map(str, inside)), problems, decimals))
    return made


def _listed(folder: Path) -> list[Path]:
    try:
        files = [each for each in sorted(folder.iterdir()) if each.is_file()]
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    if files := [each for each in files if not each.name.startswith(".")]:
        return files
    raise InputError(f"{folder}: there is no file in this folder")
