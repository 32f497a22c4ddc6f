"""A sound solver of every problem and of three variants, which shares nothing with wrm.

It is as fussy as a real solver may be: it fails on any case that breaks what it was promised. So a
case that slips through a seam between two of wrm's features is a finding, and fails the crossing.

`main` makes it a program that reads JSON or a PACE file. Its `terms` have the keys of `[tool.wrm]`.
It imports little, since a contest's program is started for every case.
"""

import json
import sys

# An exact search gives up, and sets the case aside, when it has looked at so many links.
BUDGET = 30_000


class TooHard(Exception):
    """The budget has run out."""


class Reaching:
    """Buy labels so that the arcs which bear them lead from a source to every goal.

    An arc is (tail, head, label), and the label None is free.
    """

    def __init__(self, source, goals, arcs, prices, hops=None):
        self.source, self.goals, self.prices, self.hops = source, goals, prices, hops
        self.size = len(arcs) + 1
        self.leaving = {}
        for tail, head, label in arcs:
            self.leaving.setdefault(tail, []).append((head, label))

    def reached(self, bought):
        """For each node that is reached, its depth, its parent and the label between them."""
        tree = {self.source: (0, None, None)}
        queue = [self.source]
        for node in queue:
            depth = tree[node][0]
            for head, label in self.leaving.get(node, ()) if depth != self.hops else ():
                if head not in tree and (label is None or label in bought):
                    tree[head] = (depth + 1, node, label)
                    queue.append(head)
        return tree

    def solution(self, bought):
        """The arcs of a tree, each with its label, or None."""
        tree = self.reached(bought)
        if not all(goal in tree for goal in self.goals):
            return None
        arcs = {}
        for node in self.goals:
            while node != self.source and (tree[node][1], node) not in arcs:
                _, parent, label = tree[node]
                arcs[parent, node] = label
                node = parent
        return arcs


class Covering:
    """Buy labels so that each element has as many of its holders as it demands."""

    def __init__(self, holders, demands, prices):
        self.holders, self.demands, self.prices = holders, demands, prices
        self.size = sum(map(len, holders)) + len(prices)

    def solution(self, bought):
        """The chosen labels, each as its own part, or None."""
        chosen = {}
        for holders, demand in zip(self.holders, self.demands, strict=True):
            usable = [label for label in holders if label in bought]
            if len(usable) < demand:
                return None
            usable.sort(key=lambda label: label not in chosen)
            chosen.update({label: label for label in usable[:demand]})
        return chosen


def cost(model, solution):
    return price(model, set(solution.values()) - {None})


def price(model, labels):
    """The cost of some labels, as a tuple. It never falls when a label is added."""
    paid = [model.prices[label] for label in labels]
    return (max(paid, default=0), sum(paid)) if model.is_bottleneck else (sum(paid),)


def cheapest(model, best):
    """Branch on each label of a solution: do without it, or pay for it. Raises TooHard."""
    work = 0
    stack = [(frozenset(model.prices), frozenset())]
    while stack:
        allowed, paid = stack.pop()
        if price(model, paid) >= cost(model, best):
            continue
        work += model.size
        if work > BUDGET:
            raise TooHard
        found = model.solution(allowed)
        if found is None:
            continue
        best = min(best, found, key=lambda solution: cost(model, solution))
        for label in dict.fromkeys(found.values()):
            if label is not None and label not in paid:
                stack.append((allowed - {label}, paid))
                paid |= {label}
    return best


def model_of(case):
    kind, extras = case["kind"], case.get("extras", {})
    if kind == "set-cover":
        holders = {element: [] for element in case["elements"]}
        for index, members in enumerate(case["sets"]):
            for element in members:
                holders[element].append(index)
        demand = dict(extras.get("demand", ()))
        demands = [demand.get(element, 1) for element in holders]
        return Covering(list(holders.values()), demands, dict(enumerate(case["weights"])))
    if kind in ("dominating-set", "vertex-cover"):
        near = {node: [node] for node in case["nodes"]}
        for u, v in case["edges"]:
            near[u].append(v)
            near[v].append(u)
        holders = list(near.values()) if kind == "dominating-set" else case["edges"]
        prices = dict(zip(case["nodes"], case["weights"], strict=True))
        return Covering(holders, [1] * len(holders), prices)
    return network_of(case)


def network_of(case):
    kind = case["kind"]
    if kind == "wrm":
        prices = {tree["id"]: tree.get("weight", 1) for tree in case["trees"]}
        owner = {(u, v): tree["id"] for tree in case["trees"] for u, v in tree["links"]}
        if not case["directed"]:
            owner |= {(v, u): label for (u, v), label in owner.items()}
        arcs = [(u, v, owner.get((u, v))) for u, v in case["links"]]
        if not case["directed"]:
            arcs += [(v, u, label) for u, v, label in arcs]
        hops = case.get("extras", {}).get("hops")
        return Reaching(case["source"], case["destinations"], arcs, prices, hops)
    if kind == "node-steiner":
        prices = dict(zip(case["nodes"], case["weights"], strict=True))
        arcs = [arc for u, v in case["edges"] for arc in ((u, v, v), (v, u, u))]
    else:
        prices = {index: weight for index, (_, _, weight) in enumerate(case["edges"])}
        arcs = [(u, v, index) for index, (u, v, _) in enumerate(case["edges"])]
        if kind == "steiner":
            arcs += [(v, u, index) for u, v, index in arcs]
    source = case["root"] if kind == "directed-steiner" else case["terminals"][0]
    return Reaching(source, case["terminals"], arcs, prices)


def check_promises(case, model, terms):
    """Fail unless the case is one that the terms allow."""
    names = case.get("elements", case.get("nodes"))
    n = len(case.get("sets", names))
    k = len(case.get("destinations", case.get("terminals", names)))
    assert terms.get("min-nodes", 1) <= n <= terms.get("max-nodes", n), f"n is {n}"
    if case["kind"] != "vertex-cover":
        assert terms.get("min-destinations", 0) <= k <= terms.get("max-destinations", k), (
            f"k is {k}"
        )
    if "networks" in terms:
        assert case["directed"] == (terms["networks"] == "directed"), "it is of the other kind"
    for setting in terms.get("extra", ()):
        name, values = setting.split("=")
        assert case["extras"][name] in json.loads(f"[{values}]"), f"{name} is not allowed"
    assumed = terms.get("assume", ())
    assert "asides" not in case, "only a contest's file has asides"
    if case["kind"] in ("dominating-set", "vertex-cover"):
        is_simple = len({frozenset(edge) for edge in case["edges"] if edge[0] != edge[1]}) == len(
            case["edges"]
        )
        takes_multigraphs = case["kind"] == "vertex-cover" and "protocol" in terms
        assert is_simple or (takes_multigraphs and "simple" not in assumed), "it is not simple"
    for weight in model.prices.values():
        if "max-weight" in terms:
            assert 0 <= weight <= terms["max-weight"], f"a weight is {weight}"
        elif case["kind"] in ("wrm", "dominating-set", "vertex-cover"):
            assert weight == 1, f"a weight is {weight}"
        assert weight or "positive" not in assumed, "a weight is 0"
    if "numbered" in assumed:
        assert list(names) == list(range(case["first"], len(names) + case["first"]))
    if "feasible" in assumed:
        assert model.solution(model.prices) is not None, "there is no solution"
    if "connected" in assumed and case["kind"] != "set-cover" and n:
        assert len(reachable(case)) == n, "it is not connected"


def reachable(case):
    if case["kind"] in ("dominating-set", "vertex-cover"):
        arcs = [arc for u, v in case["edges"] for arc in ((u, v, None), (v, u, None))]
        return Reaching(case["nodes"][0], [], arcs, {}).reached(())
    network = network_of(case | {"extras": {}})
    return network.reached(network.prices)


def solve(case, terms):
    """The parts of a solution that keeps the bound, with their cost, or None. Raises TooHard."""
    model = model_of(case)
    model.is_bottleneck = terms.get("problem", "").endswith(":bottleneck")
    check_promises({"first": 0} | case, model, terms)
    found = model.solution(model.prices)
    gives_up = "may-block" in terms and len(model.prices) % 3 == 2
    if found is None or gives_up:
        return None
    if "bound" in terms:
        # It is as bad as the bound lets it be, so that the search has a ratio to climb.
        best = cheapest(model, found)
        if terms["bound"] == "opt":
            found = found if cost(model, found) == cost(model, best) else best
        elif cost(model, found)[0] > 2 * cost(model, best)[0]:
            found = best
    return list(found), cost(model, found)[0]


PARTS = {"wrm": "links", "set-cover": "sets", "dominating-set": "nodes", "vertex-cover": "nodes"}


def answer_json(line, terms):
    case = {"kind": "wrm"} | json.loads(line)
    solved = solve(case, terms)
    return json.dumps({PARTS.get(case["kind"], "edges"): solved and solved[0]})


def check_lines(text, terms):
    """Fail on a comment or a blank line that the contest's rules, or the terms, forbid."""
    lines = text.splitlines()
    comments = [at for at, line in enumerate(lines) if line.startswith("c")]
    assert not comments or "plain" not in terms.get("assume", ()), "there is a comment"
    if terms["base"] == "steiner":
        assert all(lines[at - 1] == "SECTION Tree Decomposition" for at in comments)
        return
    header, *body = [line for line in lines if not line.startswith("c")]
    assert header.startswith("p "), "only comments stand above the header"
    for blank in [line for line in body if not line.strip()]:
        assert "plain" not in terms.get("assume", ()), "there is a blank line"
        assert terms["base"] == "vertex-cover" or (terms["base"] == "set-cover" and not blank)


def read_pace(text):
    rows = [line.split() for line in text.splitlines() if line.strip() and line[0] != "c"]
    if rows[0][0] == "SECTION":
        n = next(int(row[1]) for row in rows if row[0] == "Nodes")
        edges = [list(map(int, row[1:])) for row in rows if row[0] == "E"]
        terminals = [int(row[1]) for row in rows if row[0] == "T"]
        case = {"kind": "steiner", "edges": edges, "terminals": terminals}
        return case | {"nodes": list(range(1, n + 1)), "first": 1}
    _, track, n, m = rows[0]
    listed = [list(map(int, row)) for row in rows[1:]]
    assert len(listed) == int(m) >= 1, "a contest's file has as many lines as it says, and some"
    nodes, weights = list(range(1, int(n) + 1)), [1] * int(n)
    if track == "hs":
        sets = [[at for at, row in enumerate(listed) if node in row] for node in nodes]
        return {"kind": "set-cover", "elements": range(int(m)), "sets": sets, "weights": weights}
    kind = "dominating-set" if track == "ds" else "vertex-cover"
    return {"kind": kind, "nodes": nodes, "edges": listed, "weights": weights, "first": 1}


def answer_pace(text, terms):
    check_lines(text, terms)
    case = read_pace(text)
    parts, total = solve(case, terms)
    if case["kind"] == "steiner":
        return "\n".join([f"VALUE {total}", *(f"{u} {v}" for u, v in parts)])
    if case["kind"] == "set-cover":
        parts = [index + 1 for index in parts]
    head = f"s vc {len(case['nodes'])} " if case["kind"] == "vertex-cover" else ""
    return "\n".join([f"{head}{len(parts)}", *map(str, parts)])


def main(terms):
    in_contest = "protocol" in terms
    for text in [sys.stdin.read()] if in_contest else sys.stdin:
        try:
            print((answer_pace if in_contest else answer_json)(text, terms), flush=True)
        except TooHard:
            print('{"status": "skip"}', flush=True)
