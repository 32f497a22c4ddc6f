"""Arrivals and departures, and their JSON form."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from wrm.errors import InputError, InstanceError
from wrm.model import Node
from wrm.model.keys import check_keys, nearest_key
from wrm.model.validation import as_names, check_request
from wrm.text import show

_ARRIVAL_KEYS = ("arrive", "source", "destinations")
_DEPARTURE_KEYS = ("depart",)


class Arrival(NamedTuple):
    """A request for a multicast from a source to some destinations.

    Examples
    --------
    >>> Arrival(1, "a", ("b", "c")).destinations
    ('b', 'c')
    """

    id: Hashable
    source: Node
    destinations: tuple[Node, ...]


class Departure(NamedTuple):
    """The end of a request. If that was blocked, the policy is not told.

    Examples
    --------
    >>> Departure(1).id
    1
    """

    id: Hashable


Event = Arrival | Departure


def checked_events(given: Any, nodes: tuple[Node, ...]) -> tuple[Event, ...]:
    """Events on these nodes, each given as such or in its JSON form. Raises InstanceError."""
    if not isinstance(given, Iterable) or isinstance(given, str | bytes | Mapping):
        raise InstanceError(f'"events" must be a list, not {show(given)}')
    events: list[Event] = []
    present: set[Hashable] = set()
    for each in given:
        try:
            event = _checked(each, nodes)
            _follow(event, present)
        except InputError as error:
            raise InstanceError(f"events[{len(events)}]: {error}") from None
        events.append(event)
    return tuple(events)


def _checked(given: Any, nodes: tuple[Node, ...]) -> Event:
    event = given if isinstance(given, Arrival | Departure) else _from_dict(given)
    as_names((event.id,), "the id")
    if isinstance(event, Departure):
        return event
    as_names((event.source,), "the source")
    destinations = as_names(event.destinations, "destinations")
    check_request(nodes, event.source, destinations)
    if not destinations:
        raise InputError(f"request {show(event.id)} has no destination")
    return event._replace(destinations=destinations)


def _from_dict(data: Any) -> Event:
    if not isinstance(data, Mapping):
        raise InputError(f'an event is an object with "arrive" or "depart", not {show(data)}')
    is_departure = "arrive" not in data and nearest_key("depart", list(data)) is not None
    keys = _DEPARTURE_KEYS if is_departure else _ARRIVAL_KEYS
    check_keys(data, keys)
    for key in data:
        if key not in keys:
            sort = "a departure" if is_departure else "an arrival"
            raise InputError(f"the key {show(key)} is no part of {sort}")
    if is_departure:
        return Departure(data["depart"])
    if isinstance(data["destinations"], Mapping):
        raise InputError(f"destinations must be a list, not {show(data['destinations'])}")
    return Arrival(data["arrive"], data["source"], data["destinations"])


def _follow(event: Event, present: set[Hashable]) -> None:
    """Keep track of the requests that have arrived and not departed."""
    if isinstance(event, Arrival):
        if event.id in present:
            raise InputError(f"request {show(event.id)} arrives again before it has departed")
        present.add(event.id)
    elif event.id in present:
        present.remove(event.id)
    else:
        raise InputError(f"request {show(event.id)} departs, but has not arrived")


def event_to_dict(event: Event) -> dict[str, Any]:
    """The JSON form of an event."""
    if isinstance(event, Departure):
        return {"depart": event.id}
    return {"arrive": event.id, "source": event.source, "destinations": list(event.destinations)}
