"""Wrong choices of the wavelength to clear."""

import math

from tests.policies.sequences import fault, sequence
from tests.policies.sound import Fewest


@fault("bound", sequence("ab ac cd", 2, "a>c a>b c>d a>c -1 d>b"))
class FirstFeasible(Fewest):
    """Phase 2 stops at the first wavelength that has a route, though a later one is cheaper."""

    def reroute(self, wavelengths, source, destinations):
        for wavelength in wavelengths:
            if plan := self.cheapest(wavelength, source, destinations, math.inf):
                return plan
        return None


@fault("bound", sequence("ab ac bd", 2, "a>c a>c a>b -1 b>d d>c"))
class NeverClearsLastWavelength(Fewest):
    """The loop of Phase 2 ends one wavelength early."""

    def reroute(self, wavelengths, source, destinations):
        return super().reroute(wavelengths[:-1], source, destinations)
