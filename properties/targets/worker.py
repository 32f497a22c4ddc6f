"""The process in which a Python target lives."""

import faulthandler
import gc
import importlib.util
import os
import resource
import sys
import time
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import wrm
from wrm import api
from wrm.declaration import SetAside
from wrm.errors import InputError, VariantError
from wrm.formats.answer_json import StatedAnswer
from wrm.model import Problem
from wrm.oracles.allowance import Allowance
from wrm.problems.loading import resolve
from wrm.problems.sequences.events import Event
from wrm.properties.targets import bookmark, frames
from wrm.properties.targets.branches import BranchTracer, LineTracer
from wrm.properties.targets.fault import Reply
from wrm.properties.targets.fork_server import ForkServer
from wrm.properties.targets.policies import Player, class_of
from wrm.properties.targets.replies import call_function, lacks_memory, player_of
from wrm.properties.targets.target import Solver, Target, load_function, statement_of
from wrm.text import show

_ALGORITHMS = str(Path(wrm.__file__).parent / "algorithms")


def _folders(target: Target) -> list[str]:
    """Where the target's own code lies."""
    folders = []
    if target.name in api.EXACT:
        folders.append(Path(wrm.oracles.__file__ or "").parent)
    elif target.is_built_in:
        folders.append(Path(_ALGORITHMS))
    elif target.file is not None:
        folders.append(target.file.resolve().parent)
    elif file := getattr(sys.modules.get(target.name.rpartition(":")[0]), "__file__", None):
        folders.append(Path(file).parent)
    return [*map(str, folders), *(place for name in target.cover for place in _places(name))]


def _places(package: str) -> list[str]:
    """What coverage.py takes for an installed package or module. Raises InputError."""
    try:
        spec = importlib.util.find_spec(package)
    except Exception:
        spec = None
    if spec is None:
        raise InputError(
            f"--cover {show(package)}: no such package is installed; give its import name"
        )
    return list(spec.submodule_search_locations or [package])


def main(bookmark_file: int) -> None:
    """Answer requests until standard input ends."""
    # The protocol moves to descriptors of its own, out of reach of `print` and `input`.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    faulthandler.enable()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    def send(result: object, error: InputError | None = None) -> None:
        answers.write(frames.pack(result, error))
        answers.flush()

    # Neither what the imports make nor a batch in hand is worth searching for cycles.
    gc.set_threshold(20_000)
    target, terms = frames.read(requests) or sys.exit()
    sys.argv = [target.name]
    try:
        function, declared = load_function(target, terms)
        folders = _folders(target)
        definition = resolve(terms.get("problem") or declared.get("problem", "wrm"))
    except InputError as error:
        send(None, InputError(str(error)))
        return
    if "graph" in definition.call:
        # The first case must not be charged for this import.
        importlib.import_module("networkx")
    gc.freeze()
    send((declared, statement_of(function), class_of(function) is not None))
    tracers: dict[str | None, BranchTracer | LineTracer] = {"lines": LineTracer(folders)}
    fork_server = ForkServer()
    player = None
    while request := frames.read(requests):
        cases, tracing, allowed = request
        if tracing == frames.REWIND:
            fork_server.rewind()
        if tracing == "branches" and tracing not in tracers:
            # A target may be made of the reference implementation's parts.
            tracers[tracing] = BranchTracer([_ALGORITHMS, *folders])
        try:
            if tracing == frames.ADVANCE:
                events, start = cases
                player = player if start is None else player_of(function, start)
                send(_advance(player, events))
            else:
                send(list(_answer(cases, function, tracers.get(tracing), allowed, bookmark_file)))
        except VariantError as error:
            send(None, error)


def _advance(player: Player | None, events: Sequence[Event]) -> Reply:
    assert player is not None, "the first events come with their network"
    try:
        return player.play(events)
    except SetAside:
        return StatedAnswer("skip")


def _answer(
    cases: list[Problem],
    function: Solver,
    tracer: BranchTracer | LineTracer | None,
    allowed: Allowance | None,
    bookmark_file: int,
) -> Iterator[tuple[Reply, list[Any]]]:
    """The reply to the first of the cases, or to more if they come quickly, and what was traced."""
    deadline = time.monotonic() + frames.BATCH_SECONDS
    for at, case in enumerate(cases):
        # If this call never returns, the runner reads here which case and event it was.
        mark = partial(bookmark.write, bookmark_file, at)
        mark()
        reply = call_function(function, case, tracer.traced if tracer else None, allowed, mark)
        yield reply, tracer.news() if tracer else []
        if lacks_memory(reply) or time.monotonic() > deadline:
            return


if __name__ == "__main__":
    main(int(sys.argv[1]))
