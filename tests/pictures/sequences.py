"""Findings on sequences: those of real policies, and others written out."""

from tests.policies.sequences import sequence
from wrm import problems
from wrm.properties.judging.bound import Bound
from wrm.properties.judging.policies import judge_policy
from wrm.properties.targets.policies import Player


def found(policy):
    """A faulty policy's witness, and the finding on it."""
    case = problems.from_dict(policy.witness)
    bound = Bound("opt") if policy.kind == "bound" else None
    fault = judge_policy(case, Player(policy, case).play(case.events), bound).fault
    where = {"fault_links": list(fault.fault_links), "fault_nodes": list(fault.fault_nodes)}
    said = {"target": "mine", "kind": fault.kind, "message": fault.message}
    return case, said | where | fault.misstep.to_dict()


def case_of(*arguments, **options):
    return problems.from_dict(sequence(*arguments, **options))


def lit(links, wavelength, *moved):
    """A decision, with links as in "ab bc", and each move as a pair."""
    pairs = [list(link) for link in links.split()]
    return {"links": pairs, "wavelength": wavelength, "moved": [list(move) for move in moved]}


def finding(kind, event, *decisions, **more):
    said = {"target": "mine", "kind": kind, "message": "it went wrong"}
    return said | {"event": event, "decisions": list(decisions)} | more


def blocked():
    """Request 2 is blocked, though wavelength 1 is free."""
    better = lit("ab bc", 1)
    wrong = finding("missed", 1, lit("ab", 0), None, optimal_decision=better)
    return case_of("ab bc", 2, "a>b a>c"), wrong


def saved(case, wrong):
    return {"format": "wrm-case", "version": 1, "instance": case.to_dict(), "finding": wrong}
