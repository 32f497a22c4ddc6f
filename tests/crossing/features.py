"""The features that are crossed, and a run of a sound solver under one combination of them.

A new option or kind of target joins `FEATURES`, and `solver.py` or `policy.py` learns to insist
on it.
"""

import json
import runpy
import shlex
import shutil
import sys
from contextlib import contextmanager
from dataclasses import replace
from itertools import combinations, islice
from pathlib import Path
from random import Random
from unittest.mock import patch

from wrm.formats.pace import contests_of
from wrm.options import MANNERS, TERMS
from wrm.properties.checks.check import check
from wrm.properties.checks.target_suites import Effort
from wrm.properties.fuzz import tuning, turns
from wrm.properties.fuzz.campaign import Options, fuzz
from wrm.properties.fuzz.tactics import Cue, applicable
from wrm.properties.judging.trial import Setup
from wrm.properties.targets.target import Target

HERE = Path(__file__).parent
RULES = HERE.parent / "variants" / "rules.py"
VARIANTS = {
    "hop_limited": {"problem": f"{RULES}:hop_limited"},
    "multicover": {"problem": f"{RULES}:multicover"},
    "some_hops": {"problem": f"{RULES}:hop_limited", "extra": ["hops=3,9"]},
    "bottleneck": {"problem": f"{RULES.with_name('costs.py')}:bottleneck"},
}
BASES = {
    "hop_limited": "wrm",
    "multicover": "set-cover",
    "some_hops": "wrm",
    "bottleneck": "set-cover",
}
KINDS = "wrm steiner directed-steiner node-steiner set-cover dominating-set vertex-cover"

#: For each feature, the options of each of its values.
FEATURES = {
    "problem": {kind: {"problem": kind} for kind in KINDS.split()} | VARIANTS,
    "call": {
        "function": {},
        "claim": {},
        "json": {},
        "persistent": {"persistent": True},
        "pace": {"protocol": "pace"},
        "pace-td": {"protocol": "pace-td"},
        "anytime": {"stop-after": 2.0},
        "policy": {},
        "policy-in-process": {},
        "scheme": {},
        "step": {"problem": "wrm-sequence"},
        "sequence-claim": {"problem": "wrm-sequence"},
    },
    "weights": {
        "usual": {},
        "w0": {"max-weight": 0},
        "w3": {"max-weight": 3},
        "w64bits": {"max-weight": 2**64},
    },
    "assume": {
        "any": {},
        "feasible": {"assume": ["feasible"]},
        "connected": {"assume": ["connected"]},
        "positive": {"assume": ["positive"]},
        "numbered": {"assume": ["numbered"]},
        "simple": {"assume": ["simple"]},
        "plain": {"assume": ["plain"]},
        "all": {"assume": ["feasible", "connected", "positive", "numbered", "simple", "plain"]},
    },
    "limits": {
        "unlimited": {},
        "n7": {"max-nodes": 7},
        "n0to9": {"min-nodes": 0, "max-nodes": 9},
        "n6to20": {"min-nodes": 6, "max-nodes": 20},
        "k2to4": {"min-destinations": 2, "max-destinations": 4},
        "directed": {"networks": "directed"},
        "undirected": {"networks": "undirected"},
    },
    "bound": {"valid": {}, "exact": {"bound": "opt"}, "ratio": {"bound": "2 * opt"}},
    "strict": {
        "lenient": {},
        "strict": {"strict": True},
        "blocking": {"strict": True, "may-block": True},
    },
}

#: The targets that are copied to a folder of their own, with the files that they import.
IN_PYTHON = {
    "function": "function.py:solve",
    "claim": "function.py:the_answer_is_no_larger_than_the_case",
    "policy": "policy.py:Policy",
    "policy-in-process": "policy.py:Policy",
    "step": "function.py:solve",
    "sequence-claim": "policy.py:no_more_trees_move_than_have_arrived",
}
COPIED = ("solver.py", "function.py", "policy.py", "../policies/controller.py")
CLAIMS = ("claim", "sequence-claim")
ON_LINE = ("policy", "policy-in-process", "scheme", "step", "sequence-claim")
#: What each target gives the tactics to work on.
CUES = {call: [Cue.NEW_BRANCH] for call in ("function", "policy", "step")}
CUES |= {call: [Cue.NEW_BRANCH, Cue.COMPARISON] for call in CLAIMS}

# A search goes on in steps of these many cases, until it has used every tactic that applies.
CASES = (240, 700, 2000, 6000)
# A row is the best of so many rivals, which are looked for in so many random draws.
RIVALS = 40
DRAWS = 1000


def options_of(row):
    """A row has a value of each feature, in order."""
    options = {"base": BASES.get(row[0], row[0])}
    for values, value in zip(FEATURES.values(), row, strict=True):
        options |= values[value]
    return options


def is_possible(row):
    """Whether the options go together. wrm refuses the rest, with a message."""
    options = options_of(row)
    if row[1] in CLAIMS and options.keys() & {"bound", "strict", "may-block"}:
        return False
    assumed = set(options.get("assume", ()))
    if "networks" in options and options["base"] != "wrm":
        return False
    if row[1] in ON_LINE and not is_possible_on_line(row, options):
        return False
    if protocol := options.get("protocol"):
        contest = None if row[0] in BASES else contests_of(row[0]).get(protocol)
        if contest is None or ("max-weight" in options and not contest.weighted):
            return False
        # A contest's answer has no way to say that there is no solution.
        if "may-block" in options:
            return False
        assumed |= set(contest.assume)
    return not (options.get("max-weight") == 0 and "positive" in assumed)


def is_possible_on_line(row, options):
    problem, call, *_ = row
    if options["base"] != "wrm" or "max-weight" in options:
        return False
    if call == "scheme":
        # Its step is exact only under a variant.
        return problem in VARIANTS or "bound" not in options
    if call == "step" and {"connected", "numbered"}.intersection(options.get("assume", ())):
        return False
    # The name of the problem of sequences takes the place of a variant's.
    return problem == "wrm" or options["problem"] != "wrm-sequence"


def pairs_in(row):
    return set(combinations(enumerate(row), 2))


def rows_with(pair, rng):
    """Random possible rows in which two values meet. There are none if the two cannot."""
    for _ in range(DRAWS):
        row = [rng.choice(list(values)) for values in FEATURES.values()]
        for at, value in pair:
            row[at] = value
        if is_possible(row):
            yield tuple(row)


def pairwise_rows(seed):
    """A greedy covering array: each two values that can meet do so in some row."""
    rng = Random(seed)
    values = [(at, value) for at, feature in enumerate(FEATURES.values()) for value in feature]
    waiting = {(one, other) for one, other in combinations(values, 2) if one[0] != other[0]}
    rows = []
    while waiting:
        pair = min(waiting)
        waiting.remove(pair)
        if drawn := list(islice(rows_with(pair, rng), RIVALS)):
            rows.append(max(drawn, key=lambda row: len(pairs_in(row) & waiting)))
            waiting -= pairs_in(rows[-1])
    return rows


def policy_in(folder):
    """The class itself, loaded without leaving its neighbours among this process's modules."""
    with patch.object(sys, "path", [str(folder), *sys.path]):
        policy = runpy.run_path(f"{folder}/policy.py")["Policy"]
    del sys.modules["controller"], sys.modules["solver"]
    return policy


def setup_of(row, folder):
    options = options_of(row)
    by_name = {key.replace("-", "_"): value for key, value in options.items()}
    terms = {name: value for name, value in by_name.items() if name in TERMS}
    if row[1] == "scheme":
        return Setup(Target("wrm.online:Scheme"), terms, timeout=30)
    if row[1] in IN_PYTHON:
        for name in COPIED:
            shutil.copy(HERE / name, folder)
        (folder / "terms.json").write_text(json.dumps(options))
        if row[1] == "policy-in-process":
            return Setup(Target("Policy"), terms, timeout=30, function=policy_in(folder))
        return Setup(Target(f"{folder}/{IN_PYTHON[row[1]]}"), terms, timeout=30)
    # Imported, the solver is compiled once, and not for each case.
    shutil.copy(HERE / "solver.py", folder)
    code = f"import sys; sys.path[0] = {str(folder)!r}; import solver; solver.main({options!r})"
    command = shlex.join([sys.executable, "-S", "-E", "-c", code])
    manners = {each.name: by_name[each.name] for each in MANNERS if each.name in by_name}
    return Setup(Target.of(None, command, **manners), terms, timeout=30)


@contextmanager
def with_equal_shares():
    """Each tactic must meet each feature, so all get one share, after a short opening."""
    with (
        patch.object(turns, "_share_of_effort", lambda *_: 1.0),
        patch.object(tuning, "OPENING_CASES", 24),
    ):
        yield


def cross(row, folder, seed):
    """Fuzz and check a sound solver. Returns the cases judged, and what went wrong, if anything."""
    setup = setup_of(row, folder)
    with setup.open() as trial:
        wanted = applicable(trial.promise, CUES.get(row[1], []))
    options = Options(seed=seed, first=True, shrink_seconds=0.5)
    for cases in CASES:
        with with_equal_shares():
            fuzzed = fuzz(setup, replace(options, cases=cases))
        unused = wanted - set(fuzzed.tactics)
        if fuzzed.verdict != "pass" or not unused:
            break
    checked = check(setup, Effort(20, seed))
    wrong = [f"the tactic {name} was not used" for name in sorted(unused) if not fuzzed.findings]
    for report in (fuzzed, checked):
        wrong += [f"{each.fault.message}: {each.instance.to_dict()}" for each in report.findings]
        wrong += [remark for remark in report.remarks if "--strict" in remark]
        if report.verdict != "pass" and not report.findings:
            unsure = [suite for suite in report.suites if suite.verdict not in ("pass", "skipped")]
            wrong.append(f"{report.command} gave no pass: {report.obstacles} {unsure}")
    return fuzzed.tally.cases + checked.tally.cases, wrong
