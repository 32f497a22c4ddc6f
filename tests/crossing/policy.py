"""A sound policy whose step is the sound solver, and a true claim about it.

It is as fussy as the solver. It is copied beside that, `terms.json` and `controller.py`.
"""

import json
from pathlib import Path

import controller
import solver

import wrm

TERMS = json.loads(Path(__file__).with_name("terms.json").read_text())
ASSUMED = TERMS.get("assume", ())
# The instances that the policy poses itself keep none of the promises that were made to it.
STEP_TERMS = {key: TERMS[key] for key in TERMS.keys() & {"bound", "extra"}}


class Policy(controller.Controller):
    def __init__(self, links, *, wavelengths, directed, nodes, **extras):
        super().__init__(links, wavelengths=wavelengths, directed=directed)
        self.links, self.nodes, self.extras = links, nodes, extras
        n = len(nodes)
        assert TERMS.get("min-nodes", 2) <= n <= TERMS.get("max-nodes", n), f"n is {n}"
        assert TERMS.get("networks") in (None, "directed" if directed else "undirected")
        assert ("hops" in extras) == TERMS["problem"].endswith(":hop_limited")
        assert "numbered" not in ASSUMED or nodes == list(range(n))
        if "connected" in ASSUMED:
            both_ways = [*links, *((v, u) for u, v in links)]
            assert len(reached(nodes[0], both_ways)) == n, "it is not connected"

    def arrive(self, id, source, destinations):
        k = len(destinations)
        assert TERMS.get("min-destinations", 1) <= k <= TERMS.get("max-destinations", k), (
            f"k is {k}"
        )
        assert "numbered" not in ASSUMED or type(id) is int
        if "feasible" in ASSUMED:
            assert reached(source, self.arcs(self.links)).issuperset(destinations), "no tree exists"
        if "may-block" in TERMS and len(self.trees) % 5 == 4:
            return None
        return super().arrive(id, source, destinations)

    def reroute(self, wavelengths, source, destinations):
        plans = [super(Policy, self).reroute([each], source, destinations) for each in wavelengths]
        return min(filter(None, plans), key=lambda plan: len(plan.moves), default=None)

    def route(self, wavelength, cleared, source, destinations):
        case = {
            "kind": "wrm",
            "directed": self.directed,
            "nodes": self.nodes,
            "links": [link for link in self.links if self.is_open(link, wavelength, cleared)],
            "trees": [{"id": id, "links": self.trees[id].links} for id in cleared],
            "source": source,
            "destinations": destinations,
            "extras": self.extras,
        }
        try:
            solved = solver.solve(case, STEP_TERMS)
        except solver.TooHard:
            wrm.assume(False)
        return solved and solved[0]


def reached(source, arcs):
    return set(solver.Reaching(source, [], [(u, v, None) for u, v in arcs], {}).reached(()))


@wrm.claim("wrm-sequence")
def no_more_trees_move_than_have_arrived(case):
    """The policy moves only trees that came before the request."""
    for earlier, admission in enumerate(case.play(Policy)):
        wrm.at_most(len(admission.moved) if admission else 0, earlier)
