"""Policies that serve whatever Figure 1 can serve, and share no code with `Scheme`."""

import math
from collections import Counter
from fractions import Fraction

import wrm
from tests.policies.controller import Controller, Plan


class MostUsed(Controller):
    """Takes the busiest wavelength that will do, a depth-first tree and the highest vacancy."""

    def preference(self):
        return sorted(self.wavelengths, key=lambda each: (-len(self.holders[each]), -each))

    def vacancy(self, id):
        return self.vacancies(id)[-1]

    def paths(self, wavelength, cleared, source):
        paths = {}
        stack = [(source, ())]
        while stack:
            tail, path = stack.pop()
            if tail in paths:
                continue
            paths[tail] = path
            for head in self.successors.get(tail, ()):
                if self.is_open((tail, head), wavelength, cleared):
                    stack.append((head, (*path, (tail, head))))
        return paths


@wrm.declare(bound="opt")
class Fewest(Controller):
    """Moves the fewest trees that Figure 1 would, by branching on the trees of a cut."""

    def reroute(self, wavelengths, source, destinations):
        best = None
        for wavelength in wavelengths:
            most = math.inf if best is None else len(best.moves) - 1
            best = self.cheapest(wavelength, source, destinations, most) or best
        return best

    def cheapest(self, wavelength, source, destinations, most):
        """The plan with the fewest moves on one wavelength, unless it has more than `most`."""
        tunable = self.tunable(wavelength)
        if not self.route(wavelength, tunable, source, destinations):
            return None
        for budget in range(min(most, len(tunable)) + 1):
            if links := self.branch(wavelength, [], tunable, budget, source, destinations):
                return Plan(wavelength, links, self.moves(wavelength, links))
        return None

    def branch(self, wavelength, cleared, candidates, budget, source, destinations):
        """A route through the cleared trees and at most `budget` of the candidates, or None."""
        cuts = self.disjoint_cuts(wavelength, cleared, candidates, source, destinations)
        if cuts is None or len(cuts) > budget:
            return None
        if not cuts:
            return self.route(wavelength, cleared, source, destinations)
        if self.shares_of_islands(wavelength, cleared, candidates, source, destinations) > budget:
            return None
        for id in min(cuts, key=len):
            # The routes through this tree are all tried now, so later branches leave it out.
            candidates = [other for other in candidates if other != id]
            chosen = [*cleared, id]
            links = self.branch(wavelength, chosen, candidates, budget - 1, source, destinations)
            if links:
                return links
        return None

    def disjoint_cuts(self, wavelength, cleared, candidates, source, destinations):
        """Disjoint lists of candidates, each of which every route meets. None if none exists."""
        cleared = set(cleared)
        cuts = []
        while True:
            reached = self.paths(wavelength, cleared, source)
            waiting = [node for node in destinations if node not in reached]
            if not waiting:
                return cuts
            islands = [self.island(node, wavelength, cleared) for node in waiting]
            around = [self.cut_around(island, wavelength, candidates) for island in islands]
            cut = min(around, key=len)
            if not cut:
                return None
            cuts.append(cut)
            cleared.update(cut)

    def shares_of_islands(self, wavelength, cleared, candidates, source, destinations):
        """A lower bound on the candidates that a route needs, which is strong for small trees.

        A route enters each of some disjoint islands by a link of its own. An island is charged
        the least share of a tree, which is split among the islands that it can enter at once.
        """
        taken = set(self.paths(wavelength, cleared, source))
        cuts = []
        for destination in destinations:
            island = self.island(destination, wavelength, cleared)
            if taken.isdisjoint(island):
                taken |= island
                cuts.append(self.cut_around(island, wavelength, candidates))
        entered = Counter(id for cut in cuts for id in cut)
        at_once = {id: min(count, len(self.trees[id].links)) for id, count in entered.items()}
        return sum(Fraction(1, max(at_once[id] for id in cut)) for cut in cuts)

    def cut_around(self, island, wavelength, candidates):
        """The candidates that lead into an island."""
        entering = {
            self.holders[wavelength][tail, head]
            for head in island
            for tail in self.predecessors.get(head, ())
            if tail not in island
        }
        return [id for id in candidates if id in entering]

    def island(self, destination, wavelength, cleared):
        """The nodes from which a destination is reached over open arcs."""
        inside = {destination}
        stack = [destination]
        while stack:
            head = stack.pop()
            for tail in self.predecessors.get(head, ()):
                if tail not in inside and self.is_open((tail, head), wavelength, cleared):
                    inside.add(tail)
                    stack.append(tail)
        return inside


@wrm.declare(bound="opt")
class Chaining(Fewest):
    """May first move one tree so that others become tunable, if that serves more or moves fewer."""

    def reroute(self, wavelengths, source, destinations):
        best = super().reroute(wavelengths, source, destinations)
        stuck = [id for id in self.trees if not self.vacancies(id)]
        openings = [(id, vacancy) for id in self.trees for vacancy in self.vacancies(id)]
        for first, vacancy in openings:
            # A chain has at least two moves, so it cannot beat such a plan.
            if best is not None and len(best.moves) <= 2:
                break
            chain = self.chain(first, vacancy, stuck, source, destinations)
            if chain is not None and (best is None or len(chain.moves) < len(best.moves)):
                best = chain
        return best

    def chain(self, first, vacancy, stuck, source, destinations):
        """The best plan that opens with this move, on a wavelength where it frees a stuck tree."""
        home = self.wavelength_of[first]
        self.move(first, vacancy)
        # A freed tree shares a link with the first, so the first is on none of these wavelengths,
        # and does not move again.
        helped = sorted({self.wavelength_of[id] for id in stuck if self.vacancies(id)})
        rest = super().reroute(helped, source, destinations)
        self.move(first, home)
        if rest is None:
            return None
        return rest._replace(moves={first: vacancy, **rest.moves})
