"""What a picture shows: the case once for each answer, with what is wrong with that answer."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from wrm.errors import InputError, InstanceError, RouteError
from wrm.model import Link, Node, Solution
from wrm.model.cost import Cost, as_cost, show_cost
from wrm.model.validation import as_links, as_names
from wrm.pictures.subject import Subject
from wrm.pictures.symbols import TreeStyle
from wrm.problems.diagrams import GraphDiagram, fault_key
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.decisions import Misstep
from wrm.problems.sequences.retracing import misstep_of
from wrm.sentences import family_words, history_sentence, order_sentence
from wrm.text import show, show_some, suggest

_WITHOUT_LINKS = {
    "missed": "said that no {noun} exists",
    "refuted": "refuted",
    "closest": "came closest to failing",
    "blocked": "gave up",
    "crash": "crashed",
    "timeout": "did not answer in time",
}
_NO_FAULTS = ("ratio", "closest", "blocked")
_OF_POLICIES = {
    "invalid": "made a decision that is not valid",
    "missed": "blocked a request needlessly",
    "bound": "moved more trees than promised",
}

#: A tree that is "leaving" is the one that departs, or whose move to elsewhere fails.
StrandState = Literal["lit", "left", "came", "leaving"]


class Strand(NamedTuple):
    """A request's tree, as the panel of one wavelength shows it."""

    links: tuple[Link, ...]
    style: TreeStyle
    state: StrandState


@dataclass(frozen=True)
class Panel:
    """One view of the case. `links` are the parts of an answer, whether links, nodes or sets.

    `solution` is None unless they are valid.
    """

    title: str = ""
    note: str = ""
    wrong: bool = False
    links: tuple[Any, ...] | None = None
    fault_links: tuple[Any, ...] = ()
    fault_nodes: tuple[Node, ...] = ()
    solution: Solution | None = None
    #: Sentences that say why the answer is wrong.
    reasons: tuple[str, ...] = ()
    #: Where a policy went wrong. A sequence's finding is one panel, which `storyboard` spreads out.
    misstep: Misstep | None = None
    #: The trees of one wavelength, from back to front.
    strands: tuple[Strand, ...] = ()

    @property
    def cost(self) -> Cost | None:
        """The cost of a valid answer."""
        return None if self.solution is None else self.solution.whole_cost


def route_panel(subject: Subject, links: Iterable[Any], name: str, saved_cost: Any = None) -> Panel:
    """Any links, put forward as a solution. If they are none, the fault is marked.

    A `saved_cost` is shown where the cost cannot be worked out, for want of the problem's code.
    """
    parts = _parts(subject, links)
    try:
        solution = subject.check(parts)
    except RouteError as error:
        title = f"{name}: not a valid {subject.rules.noun}"
        return Panel(title, str(error), True, parts, error.links, error.nodes)
    if not subject.problem.has_own_cost:
        title = f"{name}: cost {subject.figure(solution.cost)}"
    else:
        cost = solution.whole_cost if solution.instance.has_own_cost else as_cost(saved_cost)
        title = name if cost is None else f"{name}: cost {show_cost(cost)}"
    return Panel(title, links=parts, solution=solution)


def _parts(subject: Subject, links: Any) -> tuple[Any, ...]:
    is_graph = isinstance(subject.diagram, GraphDiagram)
    if subject.diagram.has_trees:
        return as_links(links)
    if not is_graph and type(links) in (list, tuple) and {*map(type, links)} <= {int, str}:
        return tuple(links)  # A finding has a string for whatever was returned that is no index.
    try:
        return tuple(subject.rules.read(links))
    except RouteError as error:
        cause = str(error).replace("it returned", "it has", 1)
        raise InstanceError(f"{subject.problem.parts}: {cause}") from None


def best_panel(
    subject: Subject, links: Iterable[Link] | None, *, proved: bool, saved_cost: Any = None
) -> Panel | None:
    """An oracle's solution, or why none exists. None if one exists but the oracle found none."""
    if links is None:
        obstacle = subject.diagram.obstacle()
        if proved and subject.diagram.variant:
            obstacle = obstacle or "the variant's rule allows none"
        return Panel(f"No {subject.rules.noun} exists", obstacle) if obstacle else None
    return route_panel(subject, links, "Optimal" if proved else "Best known", saved_cost)


def refusal_panel(subject: Subject, name: str) -> Panel:
    """The answer that there is no solution, marked wrong if there surely is one."""
    title = f"{name}: {_without_links(subject, 'missed')}"
    return Panel(title, wrong=not (subject.diagram.obstacle() or subject.diagram.variant))


def _without_links(subject: Subject, kind: str) -> str:
    return _WITHOUT_LINKS.get(kind, "gave no {noun}").format(noun=subject.rules.noun)


def finding_panels(
    subject: Subject, finding: Any, *, settled: bool = True, optimum: Any = None
) -> list[Panel]:
    """What the target answered and, where it is known, what it should have.

    The better solution is called optimal if `settled`, and a saved case says that it costs the
    `optimum`. The finding's own keys override both.

    Raises InputError if `finding` is not the JSON form of a finding on this case.
    """
    if isinstance(subject.problem, EventSequence):
        return [_sequence_panel(subject, subject.problem, finding)]
    parts, faults = subject.problem.parts, fault_key(subject.problem)
    _check_keys(finding, ["kind", parts], [faults, f"optimal_{parts}"])
    _check_cost(finding.get("cost"), subject.problem.has_own_cost)
    kind, name = finding["kind"], finding.get("target") or "The target"
    links, best = _links(subject, finding, parts), _links(subject, finding, f"optimal_{parts}")
    if links is None:
        given = Panel(f"{name}: {_without_links(subject, kind)}")
    else:
        given = route_panel(subject, links, name, finding.get("cost"))
        if kind == "invalid":
            # A variant's rule may be all that it breaks, and a saved case runs no rule.
            given = replace(given, title=f"{name}: not a valid {subject.rules.noun}")
        elif kind == "miscounted":
            given = replace(given, title=f"{name}: stated a wrong cost")
    given = replace(
        given,
        note=finding.get("message") or given.note,
        reasons=tuple(_reasons(finding)),
        wrong=kind not in _NO_FAULTS,
        fault_links=_links(subject, finding, faults) or given.fault_links,
        fault_nodes=_fault_nodes(finding) or tuple(given.fault_nodes),
    )
    proved = bool(finding.get("settled", settled))
    right = best_panel(subject, best, proved=proved, saved_cost=finding.get("optimum", optimum))
    if right and right.wrong:
        raise InputError(f"finding: optimal_{parts} is no valid {subject.rules.noun}: {right.note}")
    return [given, right] if right else [given]


def _sequence_panel(subject: Subject, case: EventSequence, finding: Any) -> Panel:
    _check_keys(finding, ["kind"], ["event", "decisions", "optimal_decision", "fault_links"])
    kind, name = finding["kind"], finding.get("target") or "The target"
    try:
        misstep = misstep_of(case, finding)
    except InputError as error:
        raise InputError(f"finding: {error}") from None
    return Panel(
        f"{name}: {_OF_POLICIES.get(kind) or _without_links(subject, kind)}",
        finding.get("message", ""),
        wrong=kind not in _NO_FAULTS,
        fault_links=_links(subject, finding, "fault_links") or (),
        fault_nodes=_fault_nodes(finding),
        reasons=tuple(_reasons(finding)),
        misstep=misstep,
    )


def _fault_nodes(finding: Mapping[str, Any]) -> tuple[Node, ...]:
    nodes = finding.get("fault_nodes")
    if not isinstance(nodes, list | tuple | None):
        raise InputError(f"finding: fault_nodes must be a list, not {show(nodes)}")
    return as_names(nodes or (), "finding: fault_nodes")


def _reasons(finding: Mapping[str, Any]) -> Iterator[str]:
    """What a picture has room for. A file may hold anything here, and the rest is left out."""
    match finding:
        case {"statement": str(statement)} if statement:
            yield f"The claim: {statement}"
    if sentence := history_sentence(finding):
        yield f"{sentence.capitalize()}."
    explanation = finding.get("explanation")
    match explanation:
        case {"family": family} if words := family_words(family):
            yield f"On a family of cases, the target {words.summary}."
            if words.shape:
                yield f"Member i has {words.shape}."
    if sentence := order_sentence(explanation):
        yield f"{sentence.capitalize()}."
    match explanation:
        case {"lines": [str(), *_] as lines}:
            yield f"Look at {show_some(list(map(str, lines)))}."


def _check_keys(finding: Any, required: list[str], optional: list[str]) -> None:
    if not isinstance(finding, Mapping):
        raise InputError(f"finding must be an object, not {show(finding)}")
    for key in required:
        if key not in finding:
            raise InputError(f"finding has no {key!r}")
    keys = [*required, *optional, "message", "target", "fault_nodes"]
    for key in finding:
        # Other keys are allowed, but a misspelt one must not pass for one left out.
        if key not in keys and (hint := suggest(str(key), [k for k in keys if k not in finding])):
            raise InputError(f"finding has the unknown key {show(key)}{hint}")
    for key in ("kind", "message", "target"):
        if not isinstance(finding.get(key, ""), str):
            raise InputError(f"finding: {key} must be text, not {show(finding[key])}")


def _check_cost(cost: Any, has_own_cost: bool) -> None:
    is_cost = as_cost(cost) is not None if has_own_cost else type(cost) is int
    if cost is not None and not is_cost:
        wanted = "a number, a list of numbers" if has_own_cost else "a whole number"
        raise InputError(f"finding: cost must be {wanted} or null, not {show(cost)}")


def _links(subject: Subject, finding: Mapping[str, Any], key: str) -> tuple[Any, ...] | None:
    links, parts = finding.get(key), key.rpartition("_")[2]
    if not isinstance(links, list | tuple | None):
        raise InputError(f"finding: {key} must be a list of {parts} or null, not {show(links)}")
    try:
        if links is None:
            return None
        return _parts(subject, links) if parts == subject.problem.parts else as_links(links, parts)
    except InstanceError as error:
        raise InputError(f"finding: {key.removesuffix(parts)}{error}") from None
