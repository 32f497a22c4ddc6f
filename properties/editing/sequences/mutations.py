"""Random edits of a sequence."""

from random import Random

from wrm.problems.sequences.events import Arrival, Departure
from wrm.properties.cases.names import random_names
from wrm.properties.editing.editor import Mutation
from wrm.properties.editing.sequences import fresh
from wrm.properties.editing.sequences.editor import SequenceEditor

# More wavelengths than this would take a mutant too many events to fill.
_MOST_WAVELENGTHS = 8


def _at_any_moment(step: Mutation[SequenceEditor]) -> Mutation[SequenceEditor]:
    """The edit that adds a step's events at a random place, and not at the end."""

    def insert(editor: SequenceEditor, rng: Random) -> None:
        before = len(editor.events)
        step(editor, rng)
        added = editor.events[before:]
        del editor.events[before:]
        place = rng.randint(0, before)
        editor.events[place:place] = added

    return insert


def add_departure(editor: SequenceEditor, rng: Random) -> None:
    """Let a request that stayed to the end depart at some moment."""
    place = rng.randint(0, len(editor.events))
    if present := editor.present(place):
        editor.events.insert(place, Departure(rng.choice(present)))


def drop_event(editor: SequenceEditor, rng: Random) -> None:
    """Remove a departure, or a whole request."""
    if editor.events:
        editor.thin([rng.randrange(len(editor.events))])


def shift_event(editor: SequenceEditor, rng: Random) -> None:
    """Have an event happen at another moment."""
    if editor.events:
        event = editor.events.pop(rng.randrange(len(editor.events)))
        editor.events.insert(rng.randint(0, len(editor.events)), event)


def repeat_request(editor: SequenceEditor, rng: Random) -> None:
    """Make a request again, later."""
    if (place := _place_of_an_arrival(editor, rng)) is not None:
        request = editor.events[place]
        assert isinstance(request, Arrival)
        again = editor.new_arrival(request.source, request.destinations)
        editor.events.insert(rng.randint(place + 1, len(editor.events)), again)


def change_request(editor: SequenceEditor, rng: Random) -> None:
    """Give a request another source, one more destination, or other ends altogether."""
    if (place := _place_of_an_arrival(editor, rng)) is None:
        return
    request = editor.events[place]
    assert isinstance(request, Arrival)
    node = rng.choice(editor.nodes)
    options = [(node, request.destinations), (request.source, (*request.destinations, node))]
    if editor.links:
        tail, head = rng.choice(editor.arcs())
        options.append((tail, (head,)))
    editor.events[place] = Arrival(request.id, *rng.choice(options))


def drop_destination(editor: SequenceEditor, rng: Random) -> None:
    """Take a destination from a request. One that has no other goes."""
    if (place := _place_of_an_arrival(editor, rng)) is not None:
        request = editor.events[place]
        assert isinstance(request, Arrival)
        kept = rng.sample(request.destinations, max(0, len(request.destinations) - 1))
        editor.events[place] = request._replace(destinations=tuple(kept))


def _place_of_an_arrival(editor: SequenceEditor, rng: Random) -> int | None:
    places = [at for at, event in enumerate(editor.events) if isinstance(event, Arrival)]
    return rng.choice(places) if places else None


def fill_up(editor: SequenceEditor, rng: Random) -> None:
    """Ask for all that some links can carry, which shows a wavelength that the books have lost."""
    if rng.getrandbits(1):
        editor.depart(editor.present())
    number = min(len(editor.links), rng.choice((1, 3, 8)))
    for tail, head in rng.sample(editor.links, number):
        for _ in range(min(editor.wavelengths, _MOST_WAVELENGTHS)):
            editor.arrive(tail, [head])


def change_wavelengths(editor: SequenceEditor, rng: Random) -> None:
    """One wavelength more, or one fewer."""
    wanted = editor.wavelengths + rng.choice((-1, 1))
    editor.wavelengths = max(1, min(wanted, max(editor.wavelengths, _MOST_WAVELENGTHS)))


def add_link(editor: SequenceEditor, rng: Random) -> None:
    """Join two nodes."""
    editor.links.append((rng.choice(editor.nodes), rng.choice(editor.nodes)))


def add_leaf(editor: SequenceEditor, rng: Random) -> None:
    """Hang a new node on an old one."""
    editor.links.append((rng.choice(editor.nodes), editor.new_node()))


def drop_link(editor: SequenceEditor, rng: Random) -> None:
    """Remove a link."""
    if editor.links:
        del editor.links[rng.randrange(len(editor.links))]


def drop_node(editor: SequenceEditor, rng: Random) -> None:
    """Remove a node, with its links and the requests that it makes."""
    if len(editor.nodes) > 2:
        editor.drop([rng.choice(editor.nodes)])


def merge_nodes(editor: SequenceEditor, rng: Random) -> None:
    """Make one node of a link's ends."""
    if editor.links and len(editor.nodes) > 2:
        tail, head = rng.choice(editor.links)
        editor.rename({head: tail})


def switch_kind(editor: SequenceEditor, rng: Random) -> None:
    """Make the network directed or undirected."""
    editor.switch_kind()


def shuffle(editor: SequenceEditor, rng: Random) -> None:
    """List the nodes and the links in another order. That of the events is their meaning."""
    rng.shuffle(editor.nodes)
    if not editor.directed:
        editor.links = [link[::-1] if rng.getrandbits(1) else link for link in editor.links]
    rng.shuffle(editor.links)


def rename(editor: SequenceEditor, rng: Random) -> None:
    """Give the nodes and the requests other names, some of them awkward."""
    editor.rename(dict(zip(editor.nodes, random_names(len(editor.nodes), rng), strict=True)))
    if requests := len(editor.arrivals()):
        editor.rename_requests(random_names(requests, rng))


#: One that is listed twice is drawn twice as often.
ALL: tuple[Mutation[SequenceEditor], ...] = (
    fresh.arrive_anywhere,
    fresh.arrive_anywhere,
    fresh.depart,
    _at_any_moment(fresh.arrive_anywhere),
    _at_any_moment(fresh.arrive_nearby),
    _at_any_moment(fresh.arrive_along_links),
    _at_any_moment(fresh.scatter),
    add_departure,
    add_departure,
    drop_event,
    drop_event,
    shift_event,
    shift_event,
    repeat_request,
    change_request,
    change_request,
    drop_destination,
    fill_up,
    change_wavelengths,
    add_link,
    add_leaf,
    drop_link,
    drop_node,
    merge_nodes,
    switch_kind,
    shuffle,
)
