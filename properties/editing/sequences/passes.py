"""Ways to make a sequence smaller or plainer. Each lists its largest cuts first.

Whole runs of events are dropped by the shrinker itself, with delta debugging. But one event fewer
changes the wavelength of every later tree, so a sequence often shrinks only if two things go at
once. Several passes here make such pairs.
"""

from collections.abc import Hashable, Iterator
from itertools import combinations, count
from random import Random
from string import ascii_lowercase

from wrm.problems.sequences.events import Arrival, Departure
from wrm.properties.cases.domain import Domain
from wrm.properties.cases.names import ranked, unused_names
from wrm.properties.editing.editor import Pass, chunks
from wrm.properties.editing.sequences import fresh
from wrm.properties.editing.sequences.editor import SequenceEditor

_Variants = Iterator[SequenceEditor]

# Pairs of events are tried only in a sequence of at most so many.
_SHORT = 24
# Single requests are tried, beside another cut, only in a sequence of at most so many events.
_LONG = 200
# A sequence of over so many events is replaced, if it can be, by one of so many random ones.
_TANGLED = 40
_OTHER_SEQUENCES = 4000
_OTHER_NODES = (4, 8)


def other_traffic(editor: SequenceEditor) -> _Variants:
    """Short random sequences on small networks, in the place of a long one such as a simulation's.

    In a long sequence each tree's place hangs on all before it, so hardly an event can be dropped.
    """
    if len(editor.events) <= _TANGLED:
        return
    rng = Random(0)
    domain = Domain(networks="directed" if editor.directed else "undirected")
    for _ in range(_OTHER_SEQUENCES):
        other = fresh.fragmented(domain, min(editor.extent, rng.randint(*_OTHER_NODES)), rng)
        del other.events[_TANGLED:]
        if editor.extras is not None:
            other.extras = editor.extras.copy()
            other.fill(rng)
        yield other


def fewer_wavelengths(editor: SequenceEditor) -> _Variants:
    """Fewer wavelengths, and then one fewer without the requests that may have had it."""
    most = editor.wavelengths
    for wavelengths in sorted({1, 2, most // 2, most - 1}.intersection(range(1, most))):
        twin = editor.copy()
        twin.wavelengths = wavelengths
        yield twin
    if most == 1:
        return
    for twin in (*_without_requests(editor, 1), *_without_requests(editor, 2)):
        twin.wavelengths = most - 1
        yield twin


def _without_requests(editor: SequenceEditor, number: int) -> _Variants:
    if len(editor.events) > (_LONG if number == 1 else _SHORT):
        return
    for ids in combinations([request.id for request in editor.arrivals()], number):
        twin = editor.copy()
        twin.drop_requests(ids)
        yield twin


def drop_two_requests(editor: SequenceEditor) -> _Variants:
    """Two requests at once, wherever they are."""
    yield from _without_requests(editor, 2)


def drop_and_shift(editor: SequenceEditor) -> _Variants:
    """Without a request that departs, whose only use may be to push another to a later wavelength.

    A request that is there anyway may do that as well, if it arrives in its place.
    """
    if len(editor.events) > _SHORT:
        return
    departing = {event.id for event in editor.events if isinstance(event, Departure)}
    for place, dropped in enumerate(editor.events):
        if not isinstance(dropped, Arrival) or dropped.id not in departing:
            continue
        for shifted in editor.events[place + 1 :]:
            if isinstance(shifted, Arrival):
                twin = editor.copy()
                twin.events.remove(shifted)
                twin.events[place] = shifted
                yield twin


def merge_requests(editor: SequenceEditor) -> _Variants:
    """One multicast in the place of two requests."""
    if len(editor.events) > _SHORT:
        return
    for first, second in combinations(editor.arrivals(), 2):
        for kept, gone in ((first, second), (second, first)):
            twin = editor.copy()
            group = (*kept.destinations, gone.source, *gone.destinations)
            twin.events[twin.events.index(kept)] = kept._replace(destinations=group)
            twin.drop_requests([gone.id])
            yield twin


def drop_nodes(editor: SequenceEditor) -> _Variants:
    """Runs of nodes."""
    for chunk in chunks(editor.nodes):
        if len(editor.nodes) - len(chunk) >= 2:
            twin = editor.copy()
            twin.drop(chunk)
            yield twin


def contract_links(editor: SequenceEditor) -> _Variants:
    """One node in the place of a link's ends."""
    for tail, head in editor.links if len(editor.nodes) > 2 else ():
        twin = editor.copy()
        twin.rename({head: tail})
        yield twin


def drop_links(editor: SequenceEditor) -> _Variants:
    """Runs of links."""
    for chunk in chunks(editor.links):
        twin = editor.copy()
        twin.links = [link for link in editor.links if link not in chunk]
        yield twin


def drop_destinations(editor: SequenceEditor) -> _Variants:
    """Some of one request's destinations."""
    for place, event in enumerate(editor.events if len(editor.events) <= _LONG else ()):
        for chunk in chunks(event.destinations) if isinstance(event, Arrival) else ():
            assert isinstance(event, Arrival)
            if kept := tuple([node for node in event.destinations if node not in chunk]):
                twin = editor.copy()
                twin.events[place] = event._replace(destinations=kept)
                yield twin


def undirected(editor: SequenceEditor) -> _Variants:
    """An undirected network, which has fewer links to read."""
    if editor.directed:
        twin = editor.copy()
        twin.switch_kind()
        yield twin


def plain_order(editor: SequenceEditor) -> _Variants:
    """The nodes as the events first name them, and the links and the groups in that order."""
    named = [node for each in editor.arrivals() for node in (each.source, *each.destinations)]
    for nodes in (list(dict.fromkeys([*named, *editor.nodes])), editor.nodes):
        place = {node: at for at, node in enumerate(nodes)}
        twin = editor.copy()
        twin.nodes = list(nodes)
        if not twin.directed:
            twin.links = [(u, v) if place[u] < place[v] else (v, u) for u, v in twin.links]
        twin.links.sort(key=lambda link: (place[link[0]], place[link[1]]))
        yield twin


def plain_ids(editor: SequenceEditor) -> _Variants:
    """The requests numbered as they arrive."""
    for first in (1, 0):
        twin = editor.copy()
        twin.rename_requests(count(first))
        yield twin


def plain_names(editor: SequenceEditor) -> _Variants:
    """Letters for the nodes, which tell them from requests and wavelengths, or else numbers."""
    letters = [ascii_lowercase] if len(editor.nodes) <= len(ascii_lowercase) else []
    for names in (*letters, range(len(editor.nodes))):
        twin = editor.copy()
        twin.rename(dict(zip(editor.nodes, names, strict=False)))
        yield twin


def each_name(editor: SequenceEditor) -> _Variants:
    """One node with a number for its name, where it has neither that nor a letter."""
    for node in editor.nodes:
        if not _is_plain(node):
            twin = editor.copy()
            twin.rename({node: next(unused_names(set(editor.nodes), ""))})
            yield twin


def _is_plain(name: Hashable) -> bool:
    if isinstance(name, str):
        return len(name) == 1 and name in ascii_lowercase
    return isinstance(name, int) and 0 <= name < 100


def sort_names(editor: SequenceEditor) -> None:
    """List the nodes in the order in which their names sort."""
    editor.nodes = ranked(editor.nodes)


ALL: tuple[Pass[SequenceEditor], ...] = (
    fewer_wavelengths,
    drop_nodes,
    contract_links,
    drop_links,
    drop_destinations,
    undirected,
    drop_two_requests,
    merge_requests,
    drop_and_shift,
)
