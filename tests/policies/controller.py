"""The books and the two phases that the sound policies share, in steps that a fault overrides."""

from collections import deque
from typing import NamedTuple

from wrm import LightTree
from wrm.online import Admission


class Plan(NamedTuple):
    wavelength: int
    links: list
    moves: dict


class Controller:
    """Figure 1, with the first wavelength that will do and a tree of fewest-hop paths.

    Nodes and ids are only hashed and compared for equality, and no choice follows the order of a
    set, so a sequence plays alike in every process.
    """

    def __init__(self, links, *, wavelengths, directed=False, nodes=None):
        self.directed = directed
        self.wavelengths = range(wavelengths)
        self.successors = {}
        self.predecessors = {}
        for u, v in links:
            for tail, head in self.arcs([(u, v)]):
                self.successors.setdefault(tail, []).append(head)
                self.predecessors.setdefault(head, []).append(tail)
        # For each wavelength, the id of the tree that holds each arc.
        self.holders = [{} for _ in self.wavelengths]
        self.trees = {}
        self.wavelength_of = {}

    def arrive(self, id, source, destinations):
        plan = self.plan(source, tuple(destinations))
        if plan is None:
            return None
        for other, vacancy in plan.moves.items():
            self.move(other, vacancy)
        self.trees[id] = LightTree(id, source, plan.links)
        self.occupy(id, plan.wavelength)
        return Admission(self.trees[id], plan.wavelength, plan.moves)

    def depart(self, id):
        self.release(id, self.wavelength_of[id])
        del self.trees[id], self.wavelength_of[id]

    def arcs(self, links):
        """The links, and in an undirected network their reverses too."""
        return list(links) if self.directed else [*links, *((v, u) for u, v in links)]

    def arcs_of(self, id):
        return self.arcs(self.trees[id].links)

    def occupy(self, id, wavelength):
        self.holders[wavelength].update(dict.fromkeys(self.arcs_of(id), id))
        self.wavelength_of[id] = wavelength

    def release(self, id, wavelength):
        for arc in self.arcs_of(id):
            self.holders[wavelength].pop(arc, None)

    def move(self, id, vacancy):
        self.release(id, self.wavelength_of[id])
        self.occupy(id, vacancy)

    def free_on(self, arcs):
        return [each for each in self.wavelengths if self.holders[each].keys().isdisjoint(arcs)]

    def vacancies(self, id):
        return self.free_on(self.arcs_of(id))

    def tunable(self, wavelength):
        lit = [id for id in self.trees if self.wavelength_of[id] == wavelength]
        return [id for id in lit if self.vacancies(id)]

    def is_open(self, arc, wavelength, cleared):
        """Whether an arc would be free if the trees in `cleared` were moved away."""
        holders = self.holders[wavelength]
        return arc not in holders or holders[arc] in cleared

    def preference(self):
        """The wavelengths, in the order in which they are tried."""
        return list(self.wavelengths)

    def plan(self, source, destinations):
        for wavelength in self.preference():
            if links := self.route(wavelength, (), source, destinations):
                return Plan(wavelength, links, {})
        return self.reroute(self.preference(), source, destinations)

    def reroute(self, wavelengths, source, destinations):
        """Phase 2, on these wavelengths."""
        for wavelength in wavelengths:
            if links := self.route(wavelength, self.tunable(wavelength), source, destinations):
                return Plan(wavelength, links, self.moves(wavelength, links))
        return None

    def moves(self, wavelength, links):
        """Where the trees in a route's way go. They share no link, so they compete for nothing."""
        holders = self.holders[wavelength]
        touched = [holders[link] for link in links if link in holders]
        return {id: self.vacancy(id) for id in touched}

    def vacancy(self, id):
        return self.vacancies(id)[0]

    def route(self, wavelength, cleared, source, destinations):
        """The links of a tree over open arcs, or None if a destination is out of reach."""
        paths = self.paths(wavelength, cleared, source)
        if any(node not in paths for node in destinations):
            return None
        return list(dict.fromkeys(link for node in destinations for link in paths[node]))

    def paths(self, wavelength, cleared, source):
        """The path to each node within reach, found breadth first."""
        paths = {source: ()}
        queue = deque([source])
        while queue:
            tail = queue.popleft()
            for head in self.successors.get(tail, ()):
                if head not in paths and self.is_open((tail, head), wavelength, cleared):
                    paths[head] = (*paths[tail], (tail, head))
                    queue.append(head)
        return paths
