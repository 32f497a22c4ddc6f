"""Wrong choices of the wavelength to clear."""

import math

from tests.policies.sequences import fault, sequence
from tests.policies.sound import Fewest, MostUsed


@fault("bound", sequence("ha hb hc hd", 3, "h>a h>b h>d h>ab h>d h>cd h>abc"))
class RanksByLinksTaken(Fewest):
    """Each wavelength's plan is exact, but plans are compared by held links, not by trees."""

    def reroute(self, wavelengths, source, destinations):
        plans = [self.cheapest(each, source, destinations, math.inf) for each in wavelengths]
        return min(filter(None, plans), key=self.links_taken, default=None)

    def links_taken(self, plan):
        return sum(link in self.holders[plan.wavelength] for link in plan.links)


@fault("bound", sequence("ab ad bc cd", 3, "a>cd c>d c>d b>c b>c -4 b>d", directed=True))
class TrustsLowerBound(Fewest):
    """Only the wavelength with the least lower bound is solved, as if the bound were the cost."""

    def reroute(self, wavelengths, source, destinations):
        bounds = {}
        for wavelength in wavelengths:
            tunable = self.tunable(wavelength)
            cuts = self.disjoint_cuts(wavelength, [], tunable, source, destinations)
            if cuts is not None:
                bounds[wavelength] = len(cuts)
        if not bounds:
            return None
        return self.cheapest(min(bounds, key=bounds.get), source, destinations, math.inf)


@fault("missed", sequence("ha hb hc", 3, "h>a h>b h>c h>ac h>bc h>ab"))
class SkipsFullWavelengths(MostUsed):
    """A wavelength with no free link is not tried, which is right in Phase 1 only."""

    def preference(self):
        arcs = sum(map(len, self.successors.values()))
        return [each for each in super().preference() if len(self.holders[each]) < arcs]
