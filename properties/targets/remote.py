"""Starting a target in a process of its own, and calling a Python function there."""

import math
import os
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from typing import IO, Any

from wrm.errors import InputError
from wrm.model import Problem
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.events import Event
from wrm.properties.targets import bookmark, frames, process
from wrm.properties.targets.contained import ProcessRunner
from wrm.properties.targets.fault import Fault, Reply
from wrm.properties.targets.programs import program_runner
from wrm.properties.targets.replies import lacks_memory
from wrm.properties.targets.runner import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Meanwhile, Runner
from wrm.properties.targets.target import Target

_LOAD_SECONDS = 60.0


def open_runner(
    target: Target,
    *,
    terms: Mapping[str, Any] | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    memory: int = DEFAULT_MEMORY,
) -> Runner:
    """Start a target, with `timeout` seconds for a case and `memory` megabytes.

    Raises InputError if it cannot be loaded or started.
    """
    if not 0 < timeout < math.inf:
        raise InputError(f"the timeout is {timeout}; it must be a positive number of seconds")
    if not process.is_supported():
        raise InputError(
            "to run a target, wrm needs a POSIX system such as Linux or macOS; "
            "on Windows, install it in WSL"
        )
    runner = (
        program_runner(target, timeout, memory)
        if target.is_command
        else _PythonRunner(target, timeout, memory, dict(terms or {}))
    )
    try:
        runner._prepare(False)
    except BaseException:
        runner.close()
        raise
    return runner


def _scratch_file() -> IO[bytes]:
    """A file to share with a worker. Linux can keep it in memory, where a full disk is no harm."""
    if hasattr(os, "memfd_create"):
        return os.fdopen(os.memfd_create("wrm"), "r+b")
    return tempfile.TemporaryFile()


class _PythonRunner(ProcessRunner):
    """Speaks to `worker.py`."""

    _tracing = False
    #: Whether the worker is a fork server, and a copy of it answers.
    _forked = False

    def __init__(self, target: Target, timeout: float, memory: int, terms: dict[str, Any]) -> None:
        super().__init__(target, timeout, memory)
        self._terms = terms
        self._bookmark = _scratch_file()

    def close(self) -> None:
        with self._bookmark:
            super().close()

    def _start(self) -> None:
        shared = self._bookmark.fileno()
        words = [sys.executable, "-P", "-m", "wrm.properties.targets.worker"]
        self._child = process.Child([*words, str(shared)], self._group, self.memory, [shared])
        self._tracing = False
        self._forked = False
        self.declared, self.statement, self.is_policy = self._set_up(self._target, self._terms)

    def _prepare(self, traced: bool) -> None:
        super()._prepare(traced)
        if traced and not self._tracing:
            # The tracer takes a moment to start, and memory that a used process may not have.
            if isinstance(self._request(([], "branches", None), _LOAD_SECONDS), Fault):
                super()._prepare(traced)
                self._set_up([], "branches", None)
            self._tracing = True

    def rewind(self) -> None:
        if not self._forked:
            self.restart()
        self._prepare(False)
        result = self._request(([], frames.REWIND, None), _LOAD_SECONDS)
        self._forked = not isinstance(result, Fault)
        self._tracing = False
        self.log.begin()

    def _request(
        self, request: tuple[Any, ...], seconds: float, meanwhile: Meanwhile = None
    ) -> Any:
        """The worker's result, or the fault by which it was lost. Raises the worker's error."""
        message = frames.pack(*request)
        answer = self._running.exchange(message, frames.take, seconds, meanwhile=meanwhile)
        if not isinstance(answer, tuple):
            return self._lost(answer)
        result, error = answer
        if error is not None:
            raise error
        return result

    def _set_up(self, *request: Any) -> Any:
        result = self._request(request, _LOAD_SECONDS)
        if isinstance(result, Fault):
            raise InputError(f"target {self._target.name} does not import: {result.message}")
        return result

    def _ask(self, case: Problem, seconds: float, traced: bool) -> Reply:
        result = self._batch([case], seconds, traced)
        return result if isinstance(result, Fault) else result[0][0]

    def advance(self, events: Sequence[Event], start: EventSequence | None = None) -> Reply:
        self._prepare(False)
        reply: Reply = self._request(((events, start), frames.ADVANCE, None), self.timeout)
        return reply

    def lines(self, case: Problem, seconds: float) -> tuple[Reply, frozenset[str]] | None:
        self._prepare(False)
        result = self._request(([case], "lines", self._allowance), seconds)
        if isinstance(result, Fault):
            return None
        [(reply, lines)] = result
        self.log.add(case)
        return reply, frozenset(lines)

    def explore(
        self,
        cases: Sequence[Problem],
        traced: bool,
        probe: bool = False,
        meanwhile: Meanwhile = None,
    ) -> list[tuple[Reply, bool]]:
        if probe:
            return super().explore(cases, traced, probe)
        # Waking another process takes longer than a cheap target does, so many cases go at once.
        self._prepare(traced)
        start = time.monotonic()
        seconds = max(map(self._time_for, cases))
        result = self._batch(cases, seconds + frames.BATCH_SECONDS, traced, meanwhile)
        last: Reply
        if isinstance(result, Fault):
            at, _ = bookmark.read(self._bookmark.fileno())
            last = result
            earlier = []
            self._log_batch(cases[: at + 1])
        elif lacks_memory(last := result[-1][0]):
            at, earlier = len(result) - 1, result[:-1]
            self._log_batch(cases[: len(result)])
        else:
            self._log_batch(cases[: len(result)])
            self._slowest = max(self._slowest, time.monotonic() - start)
            return result
        if (self._reused or at) and lacks_memory(last) and self._may_retry:
            last = self._afresh(cases[at])[0]
        last = self._confirmed(cases[at], last)
        # If the process was lost, so were its replies to the cases before the fatal case.
        earlier += [Runner.explore(self, [case], traced)[0] for case in cases[len(earlier) : at]]
        return [*earlier, (last, False)]

    def _log_batch(self, cases: Sequence[Problem]) -> None:
        for case in cases:
            self.log.add(case)

    def _batch(
        self, cases: Sequence[Problem], seconds: float, traced: bool, meanwhile: Meanwhile = None
    ) -> list[tuple[Reply, bool]] | Fault:
        request = (cases, "branches" if traced else None, self._allowance)
        bookmark.write(self._bookmark.fileno(), 0)
        result = self._request(request, seconds, meanwhile)
        if isinstance(result, Fault):
            at, begun = bookmark.read(self._bookmark.fileno())
            return result.after(cases[at], begun)
        replies = []
        for reply, branches in result:
            replies.append((reply, not self.branches.issuperset(branches)))
            self.branches.update(branches)
        if lacks_memory(replies[-1][0]):
            self.restart()
        return replies
