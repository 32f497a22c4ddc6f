"""A sound policy for the manual's hop limit, and its faulty twin."""

import wrm
from docs.examples.hop_limit import hop_limited
from tests.policies.controller import Controller
from tests.policies.sequences import fault, sequence


@wrm.declare(problem=hop_limited)
class HopLimited(Controller):
    """Its paths have the fewest hops, so it finds a route whenever the limit allows one."""

    def __init__(self, links, *, hops, **network):
        super().__init__(links, **network)
        self.hops = hops

    def paths(self, wavelength, cleared, source):
        paths = super().paths(wavelength, cleared, source)
        return {node: path for node, path in paths.items() if len(path) <= self.hops}


@fault("invalid", sequence("ab bc", 2, "a>b a>c"), hops=1)
class ForgetsHopsInPhase2(HopLimited):
    """The search through tunable trees does not count hops."""

    def paths(self, wavelength, cleared, source):
        if cleared:
            return Controller.paths(self, wavelength, cleared, source)
        return super().paths(wavelength, cleared, source)
