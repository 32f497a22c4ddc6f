"""Saying where in a target's own code an exception arose."""

import re
import sysconfig
import traceback
from pathlib import Path
from typing import NamedTuple

import wrm
from wrm import claiming
from wrm.errors import VariantError
from wrm.problems.sequences import case as sequences
from wrm.properties.targets.fault import Fault

# The code that calls a target is no part of its traceback.
_CALLERS = (str(Path(__file__).parent), claiming.__file__, sequences.__file__, "<frozen")
_LIBRARIES = ("<", *{sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})
_INSTALLED = (sysconfig.get_path("purelib"), sysconfig.get_path("platlib"))
_FRAMES, _CARETS = 5, re.compile(r"^ *[~^]+\n", re.MULTILINE)
#: How the names start of the files that are a library's or wrm's own.
NOT_THE_TARGETS = (*_LIBRARIES, f"{Path(wrm.__file__).parent}/")

OUT_OF_MEMORY = Fault("crash", "memory", "it ran out of memory")


class Raised(NamedTuple):
    """`cause` is the same whenever this exception comes from this line."""

    cause: str
    message: str
    trace: str


def fault_of_raising(error: BaseException) -> Fault:
    """The fault of a target that raised this. A variant's own error is raised again."""
    if isinstance(error, VariantError):
        raise error
    if isinstance(error, MemoryError):
        return OUT_OF_MEMORY
    cause, message, trace = describe(error)
    return Fault("crash", cause, f"it raised {message}", output=trace)


def describe(error: BaseException) -> Raised:
    """Describe an exception by the deepest line that is the target's, not a library's."""
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(_CALLERS)
    ]
    own = [frame for frame in frames if not frame.filename.startswith(NOT_THE_TARGETS)]
    name = type(error).__name__
    said = traceback.format_exception_only(error)
    summary = f"{name}: {error}" if isinstance(error, SyntaxError) else said[0].strip()[:300]
    if not frames:
        return Raised(name, summary, "")
    frame = (own or frames)[-1]
    place = f"{Path(frame.filename).name}, line {frame.lineno}"
    deepest = frames[-1]
    if deepest is not frame and deepest.filename.startswith(_INSTALLED):
        # Behind a thin wrapper, every exception of a library comes through one line.
        place += f", from {Path(deepest.filename).name}, line {deepest.lineno}"
    # The line on which the stack happens to run out is an accident.
    cause = name if isinstance(error, RecursionError) else f"{name} at {place}"
    trace = _CARETS.sub("", "".join(traceback.format_list(frames[-_FRAMES:]))) + summary
    return Raised(cause, f"{summary} ({place})", trace)
