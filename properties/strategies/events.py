"""Sequences of arrivals and departures, aimed at the states in which a policy has to reroute.

A sequence is drawn as a network and a list of requests. Each request has its own time of arrival
and its own holding time, so deleting one leaves all other events in their order. Any bytes give a
valid sequence, and the byte 0 is always the simplest choice.

Uniform traffic seldom reaches Phase 2. So the network is sparse, the wavelengths are few, and most
links begin with a *resident*: a tree of that link alone, which departures have left on any
wavelength. A later request then finds no wavelength free throughout, and trees that are tunable.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from itertools import count, cycle, islice
from typing import Any, NamedTuple

from hypothesis import strategies as st

from wrm.errors import InputError
from wrm.limits import MAX_WAVELENGTHS
from wrm.model import Node
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.events import Arrival, Departure, Event
from wrm.properties.cases.choices import pick, place
from wrm.properties.cases.domain import Domain
from wrm.properties.editing.networks.growth import GrownLink, grow_chords, grow_tree
from wrm.properties.editing.sequences import under_rule
from wrm.properties.editing.sequences.editor import SequenceEditor
from wrm.properties.strategies.arguments import InstanceOptions
from wrm.properties.strategies.extras import draw_extras
from wrm.properties.strategies.presentation import draw_awkward_names
from wrm.properties.strategies.steps import draw_steps
from wrm.reductions.sizes import require_size

USUAL_WAVELENGTHS = 4
USUAL_EVENTS = 40

_STYLES = st.binary(min_size=6, max_size=6)
# The least size, as a share of the largest out of 256.
_FULLNESS = (0, 128, 160, 192, 224, 256, 256, 256)
# How far back a new node looks for its neighbour, out of 256: from bushes to paths.
_REACH = (256, 128, 256, 48)
# The least number of links that close cycles, for every four nodes.
_DENSITY = (0, 0, 0, 0, 0, 1, 1, 3)
# The chance out of 256 that a directed link has no opposite.
_ONE_WAY = (0, 0, 32, 160)
# The number of wavelengths, unless its byte is at least the limit that follows.
_WAVELENGTHS = (1, *[2] * 21, *[3] * 10)
_FEW_WAVELENGTHS = 216

# A link's step. After the bytes that choose its ends, these say what becomes of it.
_FATE_BYTE = 2
_ONE_WAY_BYTE = 3
_RESIDENT_BYTE = 4
_DECOYS_BYTE = 5
_HOLDING_BYTE = 6
_LINK_BYTES = 7
# The chance out of 256 that a link has no resident.
_VACANT = 32
# Deleting a node's step would give every request other ends. These fates are rare when drawn, and
# they let shrinking take a node or a link away while the requests keep their meaning.
_CONTRACTED = 0
_ABSENT = 1

# A request's step. Its first bytes are named in `_request`.
_REQUEST_BYTES = 8
_DESTINATION_BYTES = slice(5, _REQUEST_BYTES)
# How many destinations a request has. With 0 it goes to a neighbour, and None is any number.
_GROUPS = (0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, None)
_DECOYS = (0, 0, 0, 1, 1, 2, 2, 3)
# Holding times, of 256 for the whole sequence, where None is for ever. Some long trees leave at
# once, so that the network does not only fill up.
_SHORT_TREE_HOLDS = (None, None, None, None, None, 192, 128, 64)
_LONG_TREE_HOLDS = (None, None, None, None, 128, 64, 16, 0)


class _Request(NamedTuple):
    """A request with its times, which run from 0 to 255."""

    time: int
    #: None is for ever.
    holding: int | None
    #: So many equal requests come just before it and leave just after, to push it up a wavelength.
    decoys: int
    source: Node
    destinations: tuple[Node, ...]


@dataclass(frozen=True)
class SequenceOptions:
    """The limits of a sequence, beside those that an instance has too."""

    shared: InstanceOptions
    max_nodes: int
    min_nodes: int = 2
    max_wavelengths: int = USUAL_WAVELENGTHS
    max_events: int = USUAL_EVENTS


def sequences(
    directed: bool | None = None,
    *,
    max_nodes: int = 8,
    max_wavelengths: int = USUAL_WAVELENGTHS,
    max_events: int = USUAL_EVENTS,
    max_destinations: int | None = None,
    awkward_names: bool = False,
    problem: Any = "wrm",
) -> st.SearchStrategy[EventSequence]:
    """Sequences of arrivals and departures: directed, undirected, or with None both.

    By default, `wrm.online.Scheme` has to move a tree in about half of them.

    Parameters
    ----------
    directed : bool, optional
    max_nodes : int, default 8
    max_wavelengths : int, default 4
        Most values have two or three, whatever the limit.
    max_events : int, default 40
    max_destinations : int, optional
        The most of one request. By default there is no limit.
    awkward_names : bool, default False
        Call the nodes and the requests by strings and integers that do not sort.
    problem : variant or str, default "wrm"
        A variant of WRM, whose extras the network then has.

    Returns
    -------
    SearchStrategy of wrm.online.EventSequence
        They shrink towards few events, few nodes and few wavelengths.

    Raises
    ------
    InputError
        For max_nodes < 2, another limit below 1, over 4,096 wavelengths, or a problem that is
        neither WRM nor a variant of it.

    Examples
    --------
    >>> from wrm.properties.strategies import sample
    >>> cases = sample(sequences(max_wavelengths=2, max_events=10), 20, seed=1)
    >>> max(case.wavelengths for case in cases), max(len(case.events) for case in cases)
    (2, 10)
    """
    require_size(max_nodes, 2, "max_nodes")
    require_size(max_wavelengths, 1, "max_wavelengths")
    require_size(max_events, 1, "max_events")
    if max_destinations is not None:
        require_size(max_destinations, 1, "max_destinations")
    if max_wavelengths > MAX_WAVELENGTHS:
        raise InputError(f"max_wavelengths must be at most {MAX_WAVELENGTHS:,}")
    shared = InstanceOptions(directed, max_destinations, awkward_names=awkward_names)
    options = SequenceOptions(
        shared, max_nodes, max_wavelengths=max_wavelengths, max_events=max_events
    )
    # A variant may bring weights with it, and a sequence has none.
    domain = replace(Domain(**Domain.checked(problem=problem)), max_weight=None).of_sequences()
    return _sequences(options, domain)


@st.composite
def _sequences(draw: st.DrawFn, options: SequenceOptions, domain: Domain) -> EventSequence:
    case = draw(sequence_editors(options, domain)).build()
    assert isinstance(case, EventSequence)
    return case


@st.composite
def sequence_editors(draw: st.DrawFn, options: SequenceOptions, domain: Domain) -> SequenceEditor:
    """Sequences that are still under edit, with the extras of the domain's rule if it has one."""
    directed = options.shared.draw_directed(draw)
    spectrum, fullness, density, reach, one_way, load = draw(_STYLES)
    wavelengths = _wavelengths(spectrum, options.max_wavelengths)
    tree, chords = _draw_links(draw, options, fullness, density, reach)
    links = [link for link in (*tree, *chords) if link.step[_FATE_BYTE] != _ABSENT]

    editor = SequenceEditor(range(len(tree) + 1), [], wavelengths, directed)
    for tail, head, step in links:
        editor.links.append((tail, head))
        if directed and step[_ONE_WAY_BYTE] >= pick(_ONE_WAY, one_way):
            editor.links.append((head, tail))

    # The residents may take two thirds of the events, and another request takes about two.
    requests = _residents(links, wavelengths, 2 * options.max_events // 3)
    least = options.max_events // 3 * pick(_FULLNESS, load) // 256
    for step in draw_steps(draw, _REQUEST_BYTES, least, options.max_events):
        requests.append(_request(step, editor, options.shared.max_destinations))
    editor.events = _events(requests)
    editor.rename(_contractions(tree, options.min_nodes))
    editor.events = editor.sound_events()[: options.max_events]
    if options.shared.awkward_names:
        names = draw_awkward_names(draw, len(editor.nodes))
        editor.rename(dict(zip(editor.nodes, names, strict=True)))
        editor.rename_requests(draw_awkward_names(draw, len(editor.arrivals())))
    else:
        editor.rename(dict(zip(editor.nodes, count())))
        editor.rename_requests(count(1))
    draw_extras(draw, under_rule(editor, domain), domain)
    return editor


def _draw_links(
    draw: st.DrawFn, options: SequenceOptions, fullness: int, density: int, reach: int
) -> tuple[list[GrownLink], list[GrownLink]]:
    """A spanning tree and some chords, as three bytes of the style say."""
    steps = partial(draw_steps, draw, _LINK_BYTES)
    least_nodes = max(options.min_nodes, options.max_nodes * pick(_FULLNESS, fullness) // 256)
    tree = grow_tree(steps, least_nodes, options.max_nodes, reach=pick(_REACH, reach))
    nodes = len(tree) + 1
    # Hypothesis makes a list some five items longer than it must be, and five chords would leave a
    # free detour around every tree. So their number has a close limit.
    least_chords = nodes * pick(_DENSITY, density) // 4
    return tree, grow_chords(steps, nodes, least_chords, 2 * least_chords)


def _contractions(tree: list[GrownLink], min_nodes: int) -> dict[Node, Node]:
    """For each node whose link is contracted, the node that absorbs it."""
    absorbed: dict[Node, Node] = {}
    for parent, node, step in tree:
        if step[_FATE_BYTE] == _CONTRACTED and len(tree) - len(absorbed) >= min_nodes:
            absorbed[node] = absorbed.get(parent, parent)
    return absorbed


def _wavelengths(byte: int, most: int) -> int:
    """Mostly two or three. One leaves nothing to tune, and many take too many events to fill."""
    if byte < _FEW_WAVELENGTHS or most < USUAL_WAVELENGTHS:
        return min(most, pick(_WAVELENGTHS, byte))
    # The highest byte gives the most, and those below it are spread evenly.
    return most - (most - USUAL_WAVELENGTHS + 1) * (255 - byte) // (256 - _FEW_WAVELENGTHS)


def _decoys(byte: int, wavelengths: int) -> int:
    """With a wavelength fewer, only the trees on the highest one are to change theirs."""
    return min(pick(_DECOYS, byte), wavelengths - 1)


def _residents(links: list[GrownLink], wavelengths: int, most_events: int) -> list[_Request]:
    """For most links, a tree of that link alone, on any wavelength."""
    residents = []
    for tail, head, step in links:
        decoys = _decoys(step[_DECOYS_BYTE], wavelengths)
        most_events -= 1 + 2 * decoys
        if most_events <= 0:
            break
        if step[_RESIDENT_BYTE] >= _VACANT:
            holding = pick(_SHORT_TREE_HOLDS, step[_HOLDING_BYTE])
            residents.append(_Request(0, holding, decoys, tail, (head,)))
    return residents


def _request(step: bytes, network: SequenceEditor, most_destinations: int | None) -> _Request:
    time, holding, decoys, group, source = step[: _DESTINATION_BYTES.start]
    size = pick(_GROUPS, group)
    if size == 0 and network.links:
        tail, head = place(network.arcs(), source)
        decoys = _decoys(decoys, network.wavelengths)
        return _Request(time, pick(_SHORT_TREE_HOLDS, holding), decoys, tail, (head,))
    others = network.nodes.copy()
    root = others.pop(place(range(len(others)), source))
    if size is None:
        # A long tree has no decoys, so their byte is spare.
        size = pick(range(1, len(others) + 1), decoys)
    size = min(max(size, 1), len(others), most_destinations or len(others))
    choices = islice(cycle(step[_DESTINATION_BYTES]), size)
    destinations = [others.pop(place(range(len(others)), byte)) for byte in choices]
    return _Request(time, pick(_LONG_TREE_HOLDS, holding), 0, root, tuple(destinations))


def _events(requests: list[_Request]) -> list[Event]:
    timed: list[tuple[int, Event]] = []
    ids = count()
    for time, holding, decoys, source, destinations in requests:
        stack = list(islice(ids, decoys + 1))
        timed += [(time, Arrival(id, source, destinations)) for id in stack]
        timed += [(time, Departure(id)) for id in stack[:-1]]
        if holding is not None:
            timed.append((time + holding, Departure(stack[-1])))
    # The sort is stable, so the events of one moment stay in the order above.
    return [event for _, event in sorted(timed, key=lambda each: each[0])]
