"""Moves that are made at the wrong moment, or that no order allows."""

from itertools import permutations

from tests.policies.controller import Plan
from tests.policies.sequences import fault, sequence
from tests.policies.sound import Chaining, MostUsed
from wrm import LightTree
from wrm.online import Admission


@fault("invalid", sequence("ha hb hc hd he", 3, "h>ab h>ce h>ad h>b h>e h>de h>cd h>a"))
class BooksMovesInReverse(Chaining):
    """The moves are reported in order but booked off a stack, so a chain erases its own entry."""

    def arrive(self, id, source, destinations):
        plan = self.plan(source, tuple(destinations))
        if plan is None:
            return None
        pending = dict(plan.moves)
        while pending:
            self.move(*pending.popitem())
        self.trees[id] = LightTree(id, source, plan.links)
        self.occupy(id, plan.wavelength)
        return Admission(self.trees[id], plan.wavelength, plan.moves)


@fault("invalid", sequence("ha hb hc hd", 2, "h>ab h>b h>d h>cd h>ac"))
class SwapsTwoTrees(MostUsed):
    """As a last resort two trees trade wavelengths, though neither can be the first to move."""

    def reroute(self, wavelengths, source, destinations):
        if plan := super().reroute(wavelengths, source, destinations):
            return plan
        for one, other in permutations(self.trees, 2):
            here, there = self.wavelength_of[one], self.wavelength_of[other]
            if self.in_the_way(one, there) != {other} or self.in_the_way(other, here) != {one}:
                continue
            self.swap(one, other)
            links = self.route(here, (), source, destinations)
            self.swap(one, other)
            if links:
                return Plan(here, links, {one: there, other: here})
        return None

    def in_the_way(self, id, wavelength):
        holders = self.holders[wavelength]
        return {holders[arc] for arc in self.arcs_of(id) if arc in holders}

    def swap(self, one, other):
        here, there = self.wavelength_of[one], self.wavelength_of[other]
        self.release(one, here)
        self.move(other, here)
        self.occupy(one, there)
