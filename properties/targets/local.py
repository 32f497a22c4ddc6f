"""Calling a function in this process, where a debugger and test coverage can see it."""

import inspect
import signal
import threading
from pathlib import Path
from weakref import WeakKeyDictionary

from wrm.declaration import declared_by
from wrm.model import Problem
from wrm.properties.targets.branches import LineTracer
from wrm.properties.targets.call_log import CallLog
from wrm.properties.targets.fault import Reply
from wrm.properties.targets.policies import class_of
from wrm.properties.targets.replies import Tracer, call_function, timed_out
from wrm.properties.targets.runner import DEFAULT_TIMEOUT, Runner
from wrm.properties.targets.target import Solver, statement_of


class _TimeUp(BaseException):
    """No Exception, so that the target's own handlers let it through."""


def _time_up(*_: object) -> None:
    raise _TimeUp


# A function keeps its state from one test to the next, so its log outlasts any one runner.
_LOGS: WeakKeyDictionary[Solver, CallLog] = WeakKeyDictionary()


def _log_of(function: Solver) -> CallLog:
    try:
        return _LOGS.setdefault(function, CallLog())
    except TypeError:  # Not every callable object can be a weak key.
        return CallLog()


class LocalRunner(Runner):
    """On the main thread a Python loop is stopped. A hang in C or a segfault is not contained."""

    def __init__(self, function: Solver, timeout: float = DEFAULT_TIMEOUT) -> None:
        super().__init__(timeout)
        self._function = function
        self.declared = declared_by(function)
        self.statement = statement_of(function)
        self.is_policy = class_of(function) is not None
        self.log = _log_of(function)

    def _ask(self, case: Problem, seconds: float, traced: bool) -> Reply:
        return self._call(case, seconds)

    def lines(self, case: Problem, seconds: float) -> tuple[Reply, frozenset[str]] | None:
        file = getattr(inspect.getmodule(self._function), "__file__", None)
        tracer = LineTracer([str(Path(file).parent)] if file else [])
        return self._call(case, seconds, tracer.traced), frozenset(tracer.news())

    def _call(self, case: Problem, seconds: float, tracer: Tracer | None = None) -> Reply:
        # Only the main thread gets signals, and Windows has no alarm.
        is_main = threading.current_thread() is threading.main_thread()
        if not (is_main and hasattr(signal, "SIGALRM")):
            return call_function(self._function, case, tracer, self._allowance)
        handler = signal.signal(signal.SIGALRM, _time_up)
        timer = signal.getitimer(signal.ITIMER_REAL)
        begun = [0]
        try:
            try:
                signal.setitimer(signal.ITIMER_REAL, seconds)
                return call_function(self._function, case, tracer, self._allowance, begun.append)
            finally:
                signal.setitimer(signal.ITIMER_REAL, 0)
        except _TimeUp:
            return timed_out(seconds).after(case, begun[-1])
        finally:
            # Someone else's alarm, such as pytest-timeout's, goes back as it was.
            signal.signal(signal.SIGALRM, handler)
            signal.setitimer(signal.ITIMER_REAL, *timer)
