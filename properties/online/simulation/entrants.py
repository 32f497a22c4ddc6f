"""Starting the targets of a simulation, and bringing them to one problem and one set of extras."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from wrm.errors import InputError
from wrm.model import Instance
from wrm.problems.loading import resolve, variant_of_wrm
from wrm.problems.variants.settings import Setting
from wrm.properties.judging.promise import Promise
from wrm.properties.judging.trial import Setup
from wrm.properties.targets.local import LocalRunner
from wrm.properties.targets.runner import Runner
from wrm.properties.targets.target import Target, load_function


def start(setup: Setup) -> Runner:
    """Start a target. Our own algorithms need no process to contain them."""
    if not setup.is_built_in:
        return setup.start()
    function, declared = load_function(setup.target, setup.terms)
    runner = LocalRunner(function, setup.timeout)
    # Their limits on size only keep a search quick, and here the user chose the network.
    runner.declared = {key: value for key, value in declared.items() if key != "max_nodes"}
    return runner


def promise_of(setup: Setup, runner: Runner) -> Promise:
    """What a target is held to on a network that the user chose. Raises InputError.

    It needs no more of the runner than what that learnt at its start.
    """
    if runner.is_policy:
        return setup.trial_on(runner).promise.for_given_cases()
    return Promise.of(runner.declared, **setup.terms).for_given_cases()


def agree(
    targets: Sequence[Target], terms: Mapping[str, Any], timeout: float
) -> tuple[dict[str, Any], dict[Target, Promise]]:
    """The terms under which all the targets run, and what each promises under them.

    A problem or extras that the `terms` do not give are those that the targets declare.
    Raises InputError if a target does not load, or if they disagree.
    """
    agreed = dict(terms)
    loaded: dict[Target, Runner] = {}
    if "problem" not in terms:
        for target in targets:
            # It may take extras, and leave it to another target to name their variant.
            with suppress(InputError):
                if not target.is_built_in:
                    loaded[target] = _loaded(Setup(target, {}, timeout))
        if problem := _declared_problem({each: loaded[each].declared for each in loaded}):
            agreed["problem"] = problem
    variant_of_wrm(agreed.get("problem"))

    promises = {}
    for target in targets:
        setup = Setup(target, agreed, timeout)
        runner = loaded.get(target)
        if runner is None or ("problem" in agreed and "problem" not in runner.declared):
            runner = _loaded(setup)
        promises[target] = promise_of(setup, runner)
    if "extra" not in terms and (texts := _declared_extras(promises)):
        agreed["extra"] = texts
    return agreed, promises


def _loaded(setup: Setup) -> Runner:
    """A runner that has learnt what its target is, and has been closed again."""
    with start(setup) as runner:
        if runner.statement is not None:
            raise InputError(f"{setup.target.name} is a claim, which routes nothing; use wrm fuzz")
        return runner


def _declared_problem(declarations: Mapping[Target, Mapping[str, Any]]) -> str | None:
    """The one problem that the targets name, if any does."""
    named = {each: said["problem"] for each, said in declarations.items() if "problem" in said}
    solvers: dict[str, Target] = {}
    for target, problem in named.items():
        definition = resolve(problem)
        if (definition.base or definition.kind) != Instance.kind:
            raise InputError(f"{target.name} solves {definition.kind}, and the scheme needs WRM")
        solvers.setdefault(definition.kind, target)
    if len(solvers) > 1:
        each = ", but ".join(f"{target.name} solves {named[target]}" for target in solvers.values())
        raise InputError(f"a simulation is of one problem: {each}")
    return next(iter(named.values()), None)


def _declared_extras(promises: Mapping[Target, Promise]) -> list[str]:
    """For each extra of which some targets take only certain values, those that they all take."""
    by_name: dict[str, list[Setting]] = {}
    for promise in promises.values():
        for setting in promise.settings:
            by_name.setdefault(setting.name, []).append(setting)
    texts = []
    for name, (first, *others) in by_name.items():
        shared = [value for value in first.values if all(value in each.values for each in others)]
        if all(each.text == first.text for each in others):
            texts.append(first.text)
        elif shared:
            texts.append(f"{name}={','.join(map(json.dumps, shared))}")
        else:
            raise InputError(f"the algorithms declare no value of {name} in common; give --extra")
    return texts
