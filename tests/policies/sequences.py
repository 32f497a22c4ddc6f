"""Sequences of events in their JSON form: written out as witnesses, or drawn at random."""

import itertools
import random

EVENTS = 40
SHARE_OF_DEPARTURES = 0.4


def document(directed, nodes, links, wavelengths, events):
    return {
        "format": "wrm-sequence",
        "version": 1,
        "directed": directed,
        "nodes": list(nodes),
        "links": [list(link) for link in links],
        "wavelengths": wavelengths,
        "events": events,
    }


def sequence(links, wavelengths, events, *, directed=False):
    """A sequence from a short notation, in which each node is one letter.

    The links are as in "ab bc". Among the events, "a>bc" is a request from a to b and c, and
    "-2" is the departure of the second request: requests are numbered from 1.
    """
    ids = itertools.count(1)
    written = []
    for word in events.split():
        if word.startswith("-"):
            written.append({"depart": int(word[1:])})
        else:
            source, group = word.split(">")
            written.append({"arrive": next(ids), "source": source, "destinations": list(group)})
    nodes = sorted(set(links) - {" "})
    return document(directed, nodes, links.split(), wavelengths, written)


def fault(kind, witness, **extras):
    """Mark a policy as faulty: given these extras, the witness ends in a finding of this kind."""

    def attach(policy):
        policy.kind = kind
        policy.witness = witness
        policy.extras = extras
        return policy

    return attach


def random_traffic(seed):
    """Plain random events, aimed at nothing, on a connected network. Half are directed."""
    rng = random.Random(seed)
    nodes = range(rng.randint(4, 12))
    directed = rng.random() < 0.5
    links = _connected_links(rng, nodes, directed)
    events = []
    present = []
    for id in range(EVENTS):
        if present and rng.random() < SHARE_OF_DEPARTURES:
            events.append({"depart": present.pop(rng.randrange(len(present)))})
        else:
            source, *destinations = rng.sample(nodes, 1 + rng.randint(1, 3))
            events.append({"arrive": id, "source": source, "destinations": destinations})
            present.append(id)
    return document(directed, nodes, links, rng.randint(2, 4), events)


def _connected_links(rng, nodes, directed):
    """A random tree, which runs both ways if directed, and up to one more link for each node."""
    links = [(rng.randrange(node), node) for node in nodes[1:]]
    if directed:
        links += [(v, u) for u, v in links]
    pairs = itertools.permutations(nodes, 2) if directed else itertools.combinations(nodes, 2)
    absent = [pair for pair in pairs if pair not in links]
    return links + rng.sample(absent, rng.randint(0, min(len(nodes), len(absent))))
