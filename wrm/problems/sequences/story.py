"""A sequence in words, one event a line, with what a policy made of each."""

from collections.abc import Hashable, Iterator, Sequence

from wrm.model import Node
from wrm.problems.networks import show_links, show_names
from wrm.problems.rules import Row
from wrm.problems.sequences.decisions import Decision, Misstep
from wrm.problems.sequences.events import Arrival, Event
from wrm.text import count, show_name

# Of a longer story only the end is told, since that is where it goes wrong.
_MOST_EVENTS = 40
#: Ends the label of the event that goes wrong.
WRONG = "✗"


def story(events: Sequence[Event], directed: bool, misstep: Misstep | None = None) -> list[Row]:
    """A row for each event. With a misstep, the rows end there, and tell the decisions too."""
    lines = list(_lines(events, directed, misstep))
    rows = [(f"event {number}", line) for number, line in enumerate(lines, 1)]
    if len(rows) > _MOST_EVENTS:
        left_out = count(len(rows) - _MOST_EVENTS, "earlier event")
        rows = [("…", left_out), *rows[-_MOST_EVENTS:]]
    if misstep and rows:
        label, line = rows[-1]
        rows[-1] = f"{label} {WRONG}", line
    if misstep and misstep.better:
        rows.append(("optimal", describe_decision(misstep.better, directed)))
    return rows


def _lines(events: Sequence[Event], directed: bool, misstep: Misstep | None) -> Iterator[str]:
    decisions = list(reversed(misstep.decisions)) if misstep else []
    blocked: set[Hashable] = set()
    for event in events[: misstep.event + 1] if misstep else events:
        line = describe_event(event)
        if isinstance(event, Arrival) and decisions:
            decision = _outwards(decisions.pop(), event.source)
            line += f": {describe_decision(decision, directed)}"
            if decision is None:
                blocked.add(event.id)
        elif event.id in blocked:
            blocked.remove(event.id)
            line += ", of which the policy is not told"
        yield line


def _outwards(decision: Decision | None, source: Node) -> Decision | None:
    """The decision with its links in the order in which the signal meets them."""
    if decision is None:
        return None
    arcs = [*decision.links, *[(head, tail) for tail, head in decision.links]]
    depth = {source: 0}
    while further := {v: depth[u] + 1 for u, v in arcs if u in depth and v not in depth}:
        depth |= further
    links = sorted(decision.links, key=lambda link: max(depth.get(end, len(arcs)) for end in link))
    return decision._replace(links=tuple(links))


def describe_event(event: Event) -> str:
    """`request 1 from a to b, c`, or `request 1 departs`."""
    name = f"request {show_name(event.id)}"
    if isinstance(event, Arrival):
        return f"{name} from {show_name(event.source)} to {show_names(event.destinations)}"
    return f"{name} departs"


def describe_decision(decision: Decision | None, directed: bool) -> str:
    """`1 moved to λ1, lit on λ0 along a–b`, or `blocked`."""
    if decision is None:
        return "blocked"
    moves = [f"{show_name(move.id)} moved to λ{move.wavelength}" for move in decision.moves]
    lit = f"lit on λ{decision.wavelength} along {show_links(decision.links, directed)}"
    return ", ".join([*moves, lit])
