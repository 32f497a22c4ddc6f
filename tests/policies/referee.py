"""A naive judge of policies. It shares no code with wrm's own, on which it is a second opinion."""

from itertools import combinations
from typing import NamedTuple

from tests.policies.sequences import random_traffic
from wrm.declaration import declared_by
from wrm.online import Admission


class Fault(NamedTuple):
    """`event` is an index into the sequence's events, or None if the constructor raised."""

    kind: str
    event: int | None


class Referee:
    """The true state of a network. With `hops`, no node of a tree may be farther from its root."""

    def __init__(self, sequence, hops=None):
        self.directed = sequence["directed"]
        self.links = {self.name(link) for link in sequence["links"]}
        self.wavelengths = range(sequence["wavelengths"])
        self.hops = len(self.links) if hops is None else hops
        # Each live request's wavelength and set of links.
        self.lit = {}

    def name(self, link):
        return tuple(link) if self.directed else frozenset(link)

    def taken(self, wavelength):
        return {link for on, links in self.lit.values() if on == wavelength for link in links}

    def is_vacant(self, wavelength, links):
        exists = type(wavelength) is int and wavelength in self.wavelengths
        return exists and not links & self.taken(wavelength)

    def reach(self, source, links):
        arcs = [tuple(link) for link in links]
        if not self.directed:
            arcs += [(v, u) for u, v in arcs]
        reached = {source}
        for _ in range(self.hops):
            further = {v for u, v in arcs if u in reached} - reached
            if not further:
                break
            reached |= further
        return reached

    def fewest(self, source, destinations):
        """The fewest trees that Figure 1 would move, or None if it would block the request."""
        costs = []
        for wavelength in self.wavelengths:
            free = self.links - self.taken(wavelength)
            tunable = [
                links
                for on, links in self.lit.values()
                if on == wavelength and any(self.is_vacant(to, links) for to in self.wavelengths)
            ]
            for size in range(len(tunable) + 1):
                choices = (free.union(*trees) for trees in combinations(tunable, size))
                if any(self.reach(source, links) >= set(destinations) for links in choices):
                    costs.append(size)
                    break
        return min(costs, default=None)

    def is_tree(self, tree, source, destinations):
        links = {self.name(link) for link in tree.links}
        nodes = {source}.union(*links)
        return (
            tree.root == source
            and links <= self.links
            and len(tree.links) == len(nodes) - 1
            and self.reach(source, links) == nodes
            and nodes >= set(destinations)
        )

    def admit(self, id, source, destinations, admission):
        """Make the moves in order and light the tree. Returns False at the first illegal step."""
        for other, vacancy in admission.moved.items():
            if other not in self.lit:
                return False
            _, links = self.lit[other]
            if not self.is_vacant(vacancy, links):
                return False
            self.lit[other] = vacancy, links
        if not self.is_tree(admission.tree, source, destinations):
            return False
        links = {self.name(link) for link in admission.tree.links}
        if not self.is_vacant(admission.wavelength, links):
            return False
        self.lit[id] = admission.wavelength, links
        return True

    def judge(self, id, source, destinations, answer, bound):
        """The kind of fault in an answer to a request, or None."""
        if answer is None:
            return None if self.fewest(source, destinations) is None else "missed"
        if not isinstance(answer, Admission):
            return "invalid"
        fewest = self.fewest(source, destinations) if bound and answer.moved else None
        if not self.admit(id, source, destinations, answer):
            return "invalid"
        return "bound" if fewest is not None and len(answer.moved) > fewest else None


def first_fault(policy_class, sequence, **extras):
    """Play a sequence, and return its first Fault or None. The only extra it knows is `hops`."""
    bound = declared_by(policy_class).get("bound")
    if bound not in (None, "opt"):
        raise ValueError(f"the referee knows the bound 'opt' only, not {bound!r}")
    referee = Referee(sequence, **extras)
    links = [tuple(link) for link in sequence["links"]]
    network = {key: sequence[key] for key in ("wavelengths", "directed")}
    try:
        policy = policy_class(links, nodes=list(sequence["nodes"]), **network, **extras)
    except Exception:
        return Fault("crash", None)
    for index, event in enumerate(sequence["events"]):
        try:
            if "depart" in event:
                if referee.lit.pop(event["depart"], None):
                    policy.depart(event["depart"])
                continue
            request = event["arrive"], event["source"], tuple(event["destinations"])
            answer = policy.arrive(*request)
        except Exception:
            return Fault("crash", index)
        if kind := referee.judge(*request, answer, bound):
            return Fault(kind, index)
    return None


def share_showing(policy_class, count, **extras):
    """The share of the first `count` random sequences in which a policy makes a fault."""
    faults = (first_fault(policy_class, random_traffic(seed), **extras) for seed in range(count))
    return sum(fault is not None for fault in faults) / count
