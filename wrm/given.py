"""The values of a command's options, with a type for each.

`wrm.options` is the one table: it has each option's spelling, checks, default and help. A type
checker cannot read a table, so each reader of it has a class here that says only what type each
value has. Options that several readers share, and that shared code reads, have a base class.

A class names exactly the rows of its reader, and a test compares the two. The TERMS are the
exception: they come as one dictionary, `terms`, so a new term needs no line here.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

from wrm.options import options_of, terms_in


class Given:
    """The value of each of a reader's options, by its name in Python."""

    #: The command, or "pytest", as the table calls it.
    reader: ClassVar[str]

    def __init__(self, stated: Mapping[str, Any]) -> None:
        """`stated` has the checked values, by key, of the options that the user gave."""
        #: The names of the TERMS that came from `[tool.wrm]`, and were not typed.
        self.defaulted = frozenset[str]()
        for key, option in options_of(self.reader).items():
            setattr(self, option.name, stated.get(key, option.unset))


class Logging(Given):
    """A command that can log what it tries."""

    verbose: bool


class Printing(Given):
    """A command that can print JSON."""

    json: bool


class Saving(Given):
    """A reader that has a corpus, and takes defaults from `[tool.wrm]`."""

    corpus: Path
    no_config: bool


class OnFiles(Given):
    """A command that reads cases from files."""

    from_: str | None


class Solving(Given):
    """A command that takes a file's case as one of a problem, which `[tool.wrm]` may name."""

    problem: str | None
    no_config: bool


class OnTopologies(Given):
    """A command that reads real networks."""

    keep_directions: bool
    encoding: str | None


class Testing(Saving):
    """A reader that holds a target to its promise."""

    #: The TERMS that the user gave. They override what a target declares.
    terms: dict[str, Any]
    problem: str | None
    timeout: float
    memory: int

    def __init__(self, stated: Mapping[str, Any]) -> None:
        super().__init__(stated)
        self.terms = terms_in(stated)
        #: A limit that the user gave overrides a saved case's, even with its default value.
        self.stated_limits = frozenset(stated.keys() & {"timeout", "memory"})


class Judging(Testing, Logging, Printing):
    """A command whose targets may be programs."""

    persistent: bool
    protocol: str | None
    stop_after: float | None


class OneTarget(Judging):
    """A command that judges one function or one program."""

    target: str | None
    command: str | None


class Reporting(OneTarget):
    """A command that ends in a report on its target."""

    junit: Path | None
    html: Path | None


class CheckOptions(Reporting, OnTopologies):
    """`wrm check`."""

    reader = "check"
    topology: list[str]
    exhaustive: int | None
    cases: int
    seed: int | None


class FuzzOptions(Reporting):
    """`wrm fuzz`."""

    reader = "fuzz"
    seconds: float | None
    cases: int | None
    first: bool
    against: str | None
    shrink_seconds: float
    no_builtin_corpus: bool
    random_seeds_only: bool
    cover: list[str]
    seed: int | None
    workers: int
    scheduler: str | None


class ReplayOptions(Reporting, OnFiles):
    """`wrm replay`."""

    reader = "replay"
    path: list[Path]


class CompareOptions(Judging, OnTopologies):
    """`wrm compare`."""

    reader = "compare"
    target: list[str]
    command: list[str]
    topology: list[str]
    files: list[Path]
    fill: list[float]
    destinations: list[str]
    directed: bool
    cases: int | None
    seed: int | None
    oracle_seconds: float
    workers: int
    scheduler: str | None
    html: Path | None
    csv: Path | None
    latex: Path | None
    plot: Path | None
    names: list[str]
    save_instances: Path | None


class SimulateOptions(Saving, OnTopologies, Logging, Printing):
    """`wrm simulate`."""

    reader = "simulate"
    command: list[str]
    persistent: bool
    topology: str
    destinations: str | None
    directed: bool
    wavelengths: int
    load: list[float]
    algorithm: list[str]
    requests: int
    replications: int | None
    warm_up: int | None
    seed: int | None
    timeout: float
    oracle_seconds: float | None
    shrink_seconds: float
    workers: int
    csv: Path | None
    latex: Path | None
    plot: Path | None
    names: list[str]
    save_instances: Path | None
    max_instances: int
    #: The TERMS that the user gave, of the few that it takes.
    terms: dict[str, Any]
    problem: str | None

    def __init__(self, stated: Mapping[str, Any]) -> None:
        super().__init__(stated)
        self.terms = terms_in(stated)


class SolveOptions(OnFiles, Solving, Logging, Printing):
    """`wrm solve`."""

    reader = "solve"
    file: str
    algorithm: str | None
    seconds: float | None
    level: int
    certificate: bool


class VerifyOptions(OnFiles, Solving, Logging, Printing):
    """`wrm verify`."""

    reader = "verify"
    strict: bool
    instance: str
    answer: str
    seconds: float


class DrawOptions(OnFiles, Solving, Logging):
    """`wrm draw`."""

    reader = "draw"
    file: str
    output: str
    answer: str | None
    optimal: bool
    plain: bool
    unfolded: bool
    seconds: float


class ConvertOptions(OnFiles, Printing):
    """`wrm convert`."""

    reader = "convert"
    file: str
    to: str
    planar: bool
    weighted: bool
    ignore_costs: bool


class GenerateOptions(OnTopologies, Printing):
    """`wrm generate`."""

    reader = "generate"
    topology: str
    fill: float
    destinations: int | None
    max_tree_nodes: int | None
    directed: bool
    seed: int | None


class CorpusListOptions(Saving, Printing):
    """`wrm corpus list`."""

    reader = "corpus list"
    built_in: bool


class CorpusAddOptions(Saving, Solving, OnFiles, Logging, Printing):
    """`wrm corpus add`."""

    reader = "corpus add"
    file: list[str]
    note: str
    seconds: float


class CorpusVerifyOptions(Saving, Solving, Logging, Printing):
    """`wrm corpus verify`."""

    reader = "corpus verify"
    seconds: float
    built_in: bool


class CorpusMinimiseOptions(OneTarget):
    """`wrm corpus minimise`."""

    reader = "corpus minimise"


class PytestOptions(Testing):
    """The `--wrm-` flags of the pytest plugin."""

    reader = "pytest"
    target: str | None
    profile: str
    seed: int
