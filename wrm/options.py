"""The one table of options.

The command line and its help, the keys of `[tool.wrm]`, pytest's `--wrm-` flags, the keywords of
`declare` and `parametrize_with_checks`, and the checks on all their values are made from it.
A row that is not among the TERMS needs its type too, in `wrm.given`.
"""

import contextlib
import functools
import inspect
import keyword
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar, cast

from wrm import values
from wrm.errors import InputError
from wrm.limits import MAX_WEIGHT
from wrm.text import show
from wrm.values import FLAG, FUNCTION, PATH, SECONDS, TEXT, ValueKind, choice, whole

_F = TypeVar("_F", bound=Callable[..., Any])

#: The defaults that more than the table needs: a folder, seconds and megabytes.
CORPUS, TIMEOUT, MEMORY = "wrm-corpus", 5, 1024
#: The cases that each of pytest's suites runs.
PROFILES = {"quick": 100, "thorough": 2000}


@dataclass(frozen=True)
class Option:
    """An option, or an argument.

    `usage` is as the help shows it: `--first`, `--cases N`, or `[PATH]...` for an argument. After
    an option, three dots say that several words may follow. `readers` are the commands that take
    it, and "pytest". In the `help`, `{problems}` and the like stand for what is registered.
    """

    usage: str
    kind: ValueKind
    readers: tuple[str, ...]
    help: str
    default: Any = None
    #: Whether it is a key of `[tool.wrm]`.
    in_file: bool = False
    required: bool = False
    #: Whether it may be given several times, and whether with commas too. Its value is a list.
    repeated: bool = False
    commas: bool = False
    #: A default from the file gives way to these, if they are typed.
    rivals: tuple[str, ...] = ()
    short: str | None = None

    @property
    def is_argument(self) -> bool:
        """Whether it is told by its place, and not by a flag."""
        return not self.usage.startswith("--")

    @property
    def is_list(self) -> bool:
        """Whether it has any number of values."""
        return self.repeated or self.commas or self.usage.endswith("...")

    @property
    def key(self) -> str:
        """The flag without its dashes."""
        return self.usage.split()[0].strip("-[].").lower()

    @property
    def name(self) -> str:
        """The key as Python spells it."""
        return self.key.replace("-", "_") + "_" * keyword.iskeyword(self.key)

    @property
    def label(self) -> str:
        """The flag, or the argument's name."""
        return self.key.upper() if self.is_argument else f"--{self.key}"

    @property
    def unset(self) -> Any:
        """The value when none is given."""
        if self.default is not None:
            return self.kind.convert(self.default)
        return [] if self.is_list else False if self.kind is FLAG else None

    def items(self, value: Any) -> list[Any]:
        """The single values in one from a file, or from Python."""
        return value if self.is_list and isinstance(value, list) else [value]

    def typed(self, words: Any, label: str) -> Any:
        """The value of what was typed. Raises InputError, which calls the option `label`."""
        if not self.is_list:
            return self._typed(words, label)
        if self.commas:
            words = [item for word in words for item in split(word, label)]
        return [self._typed(word, label) for word in words]

    def _typed(self, word: str, label: str) -> Any:
        with contextlib.suppress(ValueError):
            if self.kind.allows(value := self.kind.parse(word)):
                return self.kind.convert(value)
        raise InputError(f"{label} is {show(word)}; it must be {self.kind.wanted}")

    def checked(self, value: Any, label: str, folder: Path = Path()) -> Any:
        """The value to use for one from Python, or from a file in `folder`. Raises InputError."""
        kind, items = self.kind, self.items(value)
        if not all(map(kind.allows, items)):
            raise InputError(f"{label} is {show(value)}; it must be {kind.wanted}")
        used = [kind.convert(v if folder == Path() else kind.relocate(v, folder)) for v in items]
        return used if self.is_list else used[0]


def split(word: str, label: str) -> list[str]:
    """The items between the commas. Raises InputError if one is empty."""
    items = [item.strip() for item in word.split(",")]
    if not all(items):
        raise InputError(f"{label} {show(word)} has an empty item")
    return items


_key = functools.partial(Option, in_file=True)

_CHECK, _FUZZ, _COMPARE, _SIMULATE = ("check",), ("fuzz",), ("compare",), ("simulate",)
_SOLVE, _DRAW, _CONVERT, _GENERATE = ("solve",), ("draw",), ("convert",), ("generate",)
_REPORTING = ("check", "fuzz", "replay")
_ONE_TARGET = (*_REPORTING, "corpus minimise")
_JUDGING = (*_ONE_TARGET, "compare")
_TESTING = (*_JUDGING, "pytest")
_SAVING = (*_JUDGING, "simulate", "corpus list", "corpus add", "corpus verify")
_ON_FILES = ("solve", "verify", "draw", "convert", "corpus add")
_ON_TOPOLOGIES = ("compare", "simulate", "generate")
_SEEDED = ("check", "fuzz", "compare", "simulate")

_FILES = "A file with an instance, a problem or a saved case; - reads stdin."
_TARGETS = "file.py:function, package.module:function, or a built-in name such as reference."
_ARGUMENTS = (
    _key("[TARGET]", FUNCTION, (*_REPORTING, "pytest"), _TARGETS, rivals=("command",)),
    Option("[TARGET]", FUNCTION, ("corpus minimise",), _TARGETS),
    Option("[TARGET]...", FUNCTION, _COMPARE, _TARGETS),
    Option("[PATH]...", PATH, ("replay",), "Files or folders. Default: both corpora."),
    Option("FILE", TEXT, ("solve", "draw", "convert"), _FILES, required=True),
    Option("FILE...", TEXT, ("corpus add",), _FILES, required=True),
    Option("INSTANCE", TEXT, ("verify",), _FILES, required=True),
    Option("ANSWER", TEXT, ("verify",), "JSON, or a PACE solution; - reads stdin.", required=True),
)

_COMMAND = Option(
    '--command "PROGRAM ARGS"',
    values.COMMAND_LINE,
    ("corpus minimise",),
    "A program that reads a case and prints an answer.",
    rivals=("target",),
)
_PERSISTENT = Option("--persistent", FLAG, _SIMULATE, "It stays alive, and answers line by line.")
#: How a program is spoken to.
MANNERS = (
    replace(_PERSISTENT, readers=_JUDGING, in_file=True),
    _key("--protocol NAME", TEXT, _JUDGING, "json, pace or pace-td. Default: json."),
    _key(
        "--stop-after S",
        values.POSITIVE_SECONDS,
        _JUDGING,
        "Send it SIGTERM after S seconds, and judge what it then prints. "
        "--timeout counts from the signal.",
    ),
)
_PROGRAM = (
    _COMMAND,
    replace(_COMMAND, readers=_REPORTING, in_file=True),
    replace(_COMMAND, readers=_COMPARE + _SIMULATE, repeated=True),
    _PERSISTENT,
    *MANNERS,
)

# No generator could keep above a higher lower limit for long.
_HIGHEST_MINIMUM = 1000
_TERMS = (
    _key(
        "--problem KIND",
        FUNCTION,
        _TESTING,
        "What it solves: {problems}, or a variant as file.py:name or module:name. "
        "Default: what it declares, else wrm.",
    ),
    _key(
        "--bound EXPR",
        TEXT,
        _TESTING,
        "The cost that it promises not to exceed, over opt, n, m, k, t and B; 'opt' claims "
        "exactness. Default: what it declares, else validity alone.",
    ),
    _key(
        "--assume A,B",
        TEXT,
        _TESTING,
        "What it may take for granted of every case: feasible (there is a solution), "
        "connected (every node can be reached), positive (no weight is 0), "
        "numbered (the names are 0 to n - 1); and of a contest's files: "
        "simple (no loops or parallel edges), plain (no comments or blank lines).",
        repeated=True,
    ),
    _key(
        "--networks KIND",
        choice("undirected", "directed", "both"),
        _TESTING,
        "undirected, directed or both. Default: what it declares, else both.",
    ),
    _key(
        "--max-weight W",
        whole(0, MAX_WEIGHT),
        _TESTING,
        "Its limit on weights. Default: 10^9, or no weights where the problem needs none.",
    ),
    _key(
        "--min-nodes N",
        whole(0, _HIGHEST_MINIMUM),
        _TESTING,
        "The least n: nodes, or sets. With 0, a covering problem's empty case is tried too.",
    ),
    _key("--max-nodes N", whole(1, MAX_WEIGHT), _TESTING, "The greatest n."),
    _key(
        "--min-destinations K",
        whole(0, _HIGHEST_MINIMUM),
        _TESTING,
        "The least k: destinations, terminals or elements.",
    ),
    _key("--max-destinations K", whole(0, MAX_WEIGHT), _TESTING, "The greatest k."),
    _key("--max-tree-nodes B", whole(2, MAX_WEIGHT), _TESTING, "The most nodes of a light-tree."),
)
_CONSTRAINED = (
    _key(
        "--extra NAME=VALUES",
        TEXT,
        _TESTING + _SIMULATE,
        "Draw a variant's extra from these JSON values only, as in hops=3,4; compare and simulate "
        "give each a row. NAME=@ATTRIBUTE takes an extra of links or nodes from the --topology.",
        repeated=True,
    ),
    _key(
        "--may-block",
        FLAG,
        _TESTING + _SIMULATE,
        'It may give up: "no solution" is counted, and is no finding, where there is one.',
    ),
)
_SIMULATED_PROBLEM = _key(
    "--problem FILE.py:RULE",
    FUNCTION,
    _SIMULATE,
    "A variant of WRM, whose rule holds for every tree that is lit. "
    "Default: what the algorithms declare, else wrm.",
)
_STRICT = _key(
    "--strict",
    FLAG,
    (*_ONE_TARGET, "simulate", "pytest"),
    "Make a finding of what is otherwise forgiven with a remark, such as a log line in an answer.",
)
#: What a target may declare of itself, by the names in Python.
TERMS = {option.name: option for option in (*_TERMS, *_CONSTRAINED, _STRICT)}

_CASES = (
    _key(
        "--topology FILE-OR-NAME",
        values.FILE_OR_NAME,
        _CHECK,
        "Check on this network only.",
        repeated=True,
        rivals=("exhaustive",),
    ),
    _key(
        "--topology FILE-OR-NAME...",
        values.FILE_OR_NAME,
        _COMPARE,
        "Draw random requests on these networks.",
        rivals=("files",),
    ),
    Option(
        "--topology FILE-OR-NAME",
        TEXT,
        _SIMULATE + _GENERATE,
        "A topohub name, such as sndlib/germany50, or a file: GML, GraphML, SNDlib, "
        "node-link or GNPy JSON, or an edge list.",
        required=True,
    ),
    Option("--files PATH...", PATH, _COMPARE, "Or take benchmark files. A folder is one workload."),
    Option("--fill SHARE", values.SHARE, _GENERATE, "The share of the links in trees.", 0.9),
    Option(
        "--fill SHARES",
        values.SHARE,
        _COMPARE,
        "The share of the links in trees: 0.8 or 0.6,0.8. Default: 0.9.",
        commas=True,
    ),
    Option("--destinations K", whole(0), _GENERATE, "Default: the root of the node count."),
    Option("--destinations K", TEXT, _SIMULATE, "A size, or a choice: 2-5 or 1,4,8. Default: 3."),
    Option(
        "--destinations K",
        TEXT,
        _COMPARE,
        "Group sizes: 5, 2-5 or 4,8. Default: the root of the node count.",
        repeated=True,
    ),
    Option("--max-tree-nodes B", values.INTEGER, _GENERATE, "The most nodes of a light-tree."),
    Option("--directed", FLAG, _ON_TOPOLOGIES, "Make each fibre two links, one each way."),
    Option("--keep-directions", FLAG, _CHECK + _ON_TOPOLOGIES, "Keep the file's links one-way."),
    Option("--encoding NAME", TEXT, _CHECK + _ON_TOPOLOGIES, "The file's, if it is not Unicode."),
    _key(
        "--exhaustive N",
        whole(0, 12),
        _CHECK,
        "Check every case of up to N links, edges or set members.",
        rivals=("topology",),
    ),
    Option("--wavelengths W", values.INTEGER, _SIMULATE, "On each link.", required=True),
    Option(
        "--load ERLANGS",
        values.ERLANGS,
        _SIMULATE,
        "Traffic offered to the whole network: 40 or 30,40.",
        required=True,
        commas=True,
    ),
)

_MANY = 10**15
_SEED = _key("--seed N", values.INTEGER, _SEEDED, "For every random choice. Default: a new seed.")
_RUN = (
    _key("--cases N", whole(1, _MANY), _CHECK, "For the first suite; others scale with it.", 1000),
    _key("--seconds S", SECONDS, _FUZZ, "The search's budget. Default: 10, unless --cases."),
    _key("--cases N", whole(0, _MANY), _FUZZ, "Stop after N cases."),
    _key("--first", FLAG, _FUZZ, "Stop after one finding."),
    _key("--against OTHER", FUNCTION, _FUZZ, "Look for losses to this other target."),
    _key(
        "--shrink-seconds S", SECONDS, (*_FUZZ, *_SIMULATE), "Time for shrinking each finding.", 10
    ),
    _key("--no-builtin-corpus", FLAG, _FUZZ, "Do not start from the built-in cases."),
    _key("--random-seeds-only", FLAG, _FUZZ, "Start from no corpus, family or real network."),
    _key("--cover PACKAGE", TEXT, _FUZZ, "Let its branches guide the search too.", repeated=True),
    _key("--cases N", whole(1), _COMPARE, "Cases for each workload. Default: 100, or every file."),
    Option(
        "--algorithm NAME",
        TEXT,
        _SIMULATE,
        "The WRM step: built-in names, file.py:function or module:function, with commas. "
        "Each is also run without rerouting. Default: reference, or exact under a variant.",
        repeated=True,
    ),
    Option("--requests N", whole(1, _MANY), _SIMULATE, "For each load and algorithm.", 10_000),
    Option(
        "--replications R",
        whole(2, 1000, "; 2 is the fewest that give an interval"),
        _SIMULATE,
        "Independent runs that share the requests. Default: 10.",
    ),
    Option(
        "--warm-up N",
        whole(0, _MANY),
        _SIMULATE,
        "Uncounted requests before each run. Default: 10 x load.",
    ),
    Option(
        "--algorithm NAME",
        TEXT,
        _SOLVE,
        "One of {algorithms}. Default: reference for a WRM instance; "
        "exact for the other problems, or with --certificate.",
    ),
    Option("--seconds S", SECONDS, _SOLVE, "Stop then, with the best so far. Default: no limit."),
    Option("--level I", whole(1), _SOLVE, "Depth of the recursion in wrm-db and wrm-d.", 2),
    Option("--certificate", FLAG, _SOLVE, "Add evidence that wrm verify checks. Implies --json."),
    Option("--seconds S", SECONDS, ("verify",), "Time to check claims of optimality.", 60),
    Option("--output PICTURE", TEXT, _DRAW, "A .svg, .png or .pdf.", required=True, short="-o"),
    Option("--answer FILE", TEXT, _DRAW, "Draw this answer, with its fault if invalid."),
    Option("--optimal", FLAG, _DRAW, "Find an optimal solution and draw it too."),
    Option("--plain", FLAG, _DRAW, "Leave out the finding that a saved case holds."),
    Option("--unfolded", FLAG, _DRAW, "Draw a finding's whole case, not its repeated parts once."),
    Option("--seconds S", SECONDS, _DRAW, "Time for --optimal to prove its solution.", 60),
    Option(
        "--to FORM",
        choice("instance", "wcnf", "wcnf2022", "smtlib", parse=str.lower),
        _CONVERT,
        "What to print: instance, wcnf, wcnf2022 or smtlib.",
        "instance",
    ),
    Option("--planar", FLAG, _CONVERT, "Make the planar form of a system of sets."),
    Option("--weighted", FLAG, _CONVERT, "Keep weights and costs as weights of light-trees."),
    Option("--ignore-costs", FLAG, _CONVERT, "Count each set as 1, whatever it costs."),
    Option("--note TEXT", TEXT, ("corpus add",), "Why it is worth keeping.", ""),
    Option("--seconds S", SECONDS, ("corpus add", "corpus verify"), "For an oracle on a case.", 60),
    Option("--built-in", FLAG, ("corpus list", "corpus verify"), "The cases that ship with wrm."),
    _key(
        "--problem KIND",
        FUNCTION,
        ("solve", "verify", "draw", "corpus add", "corpus verify"),
        "A variant, as file.py:name or module:name. Default: the problem that the file holds.",
    ),
    Option(
        "--from FORMAT",
        TEXT._replace(parse=str.lower),
        (*_ON_FILES, "replay"),
        "The file's format: or-library, rail, sc, triples, steinb, stp, pace, or instance for "
        "any JSON. Default: told by its content.",
    ),
    _key("--profile NAME", choice(*PROFILES), ("pytest",), "quick or thorough.", "quick"),
    _STRICT,
    replace(_STRICT, readers=("verify",), in_file=False),
    _SEED,
    replace(_SEED, readers=_GENERATE, in_file=False),
    replace(_SEED, readers=("pytest",), help="For every random choice.", default=0),
)

_WORKERS = _key(
    "--workers N",
    values.WORKERS,
    _FUZZ + _COMPARE,
    "Run in N processes; auto takes one for each core.",
    1,
    rivals=("scheduler",),
)
_RESOURCES = (
    _key(
        "--timeout S", values.POSITIVE_SECONDS, _TESTING + _SIMULATE, "Time for one case.", TIMEOUT
    ),
    _key("--memory MB", whole(32), _TESTING, "Memory for the target.", MEMORY),
    _key("--oracle-seconds S", SECONDS, _COMPARE, "Time to prove each optimum.", 10),
    _key(
        "--oracle-seconds S",
        SECONDS,
        _SIMULATE,
        "Time to judge each answer. Default: 10, or under a variant about half of the run in all.",
    ),
    _WORKERS,
    replace(_WORKERS, readers=_SIMULATE, default="auto"),
    _key("--scheduler ADDRESS", TEXT, _FUZZ + _COMPARE, "Use a dask cluster.", rivals=("workers",)),
)

_REPORTS = (
    Option(
        "--json",
        FLAG,
        (*_SAVING, "solve", "verify", "convert", "generate"),
        "Print one JSON document and nothing else.",
    ),
    _key("--junit FILE", PATH, _REPORTING, "Write a JUnit XML report."),
    _key("--html FILE", PATH, _REPORTING + _COMPARE, "Write a self-contained page."),
    Option("--csv FILE", PATH, _COMPARE + _SIMULATE, "Write the rows."),
    Option("--latex FILE", PATH, _COMPARE + _SIMULATE, "Write tables to paste."),
    Option("--plot FILE", PATH, _COMPARE + _SIMULATE, "Write a plot: .svg, .png or .pdf."),
    Option("--names A,B", TEXT, _COMPARE, "For each TARGET, then each --command.", commas=True),
    Option("--names A,B", TEXT, _SIMULATE, "For each algorithm, then each --command.", commas=True),
    _key("--corpus DIR", PATH, (*_SAVING, "pytest"), "Your saved cases.", CORPUS),
    Option("--save-instances DIR", PATH, _COMPARE + _SIMULATE, "Save the cases that were run."),
    Option("--max-instances N", whole(1), _SIMULATE, "So many, highest optimum first.", 200),
)

_OTHERS = (
    Option(
        "--verbose",
        FLAG,
        (*_JUDGING, "simulate", "solve", "verify", "draw", "corpus add", "corpus verify"),
        "Log what is tried, and why, to standard error.",
        short="-v",
    ),
    Option(
        "--no-config",
        FLAG,
        (*_SAVING, "solve", "verify", "draw", "pytest"),
        "Take no defaults from [tool.wrm].",
    ),
)

#: Every row, under its heading in the help.
TABLE = {
    "Arguments": _ARGUMENTS,
    "A program as the target": _PROGRAM,
    "What the target handles and promises": _TERMS,
    "Under a constraint": (_SIMULATED_PROBLEM, *_CONSTRAINED),
    "The cases": _CASES,
    "The run": _RUN,
    "Time, memory and processes": _RESOURCES,
    "Reports and saved cases": _REPORTS,
    "Other options": _OTHERS,
}
ROWS = [option for rows in TABLE.values() for option in rows]


def options_of(reader: str) -> dict[str, Option]:
    """A command's options, or pytest's, by key."""
    return {option.key: option for option in ROWS if reader in option.readers}


def terms_in(values: Mapping[str, Any]) -> dict[str, Any]:
    """The TERMS among some keys, by their names in Python."""
    return {name: values[option.key] for name, option in TERMS.items() if option.key in values}


def takes_terms(function: _F) -> _F:
    """Give a function's `**terms` the TERMS as its keywords. It gets those that are not None."""
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    keywords = [inspect.Parameter(n, inspect.Parameter.KEYWORD_ONLY, default=None) for n in TERMS]

    @functools.wraps(function)
    def call(*arguments: Any, **given: Any) -> Any:
        for name in sorted(given.keys() - {*TERMS, *(each.name for each in own)}):
            raise TypeError(f"{function.__name__}() got an unexpected keyword argument {name!r}")
        kept = {k: list(v) if isinstance(v, Iterator) else v for k, v in given.items()}
        return function(*arguments, **{k: v for k, v in kept.items() if v is not None})

    call.__signature__ = signature.replace(parameters=[*own, *keywords])  # type: ignore[attr-defined]
    return cast(_F, call)


def words_for(options: Mapping[str, Any]) -> list[str]:
    """Options, by their names in Python, as the words of a command line."""
    words = []
    for name, value in options.items():
        flag = f"--{name.replace('_', '-')}"
        if isinstance(value, bool):
            words += [flag] if value else []
        elif name == "extra":
            # Each has commas of its own.
            words += [word for text in TERMS[name].items(value) for word in (flag, text)]
        elif isinstance(value, list):
            words += [flag, ",".join(value)]
        else:
            words += [flag, f"{value:g}" if isinstance(value, float) else str(value)]
    return words
