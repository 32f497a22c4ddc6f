"""Reading a file of any problem, its format told by its content."""

import os
import re
import warnings
from collections.abc import Sequence

from wrm import limits
from wrm.collector import without_full_collections
from wrm.decimals import shifted
from wrm.errors import InputError
from wrm.formats.decoding import decode
from wrm.formats.layouts import LAYOUTS, Reading, as_file, parse_numbers
from wrm.formats.pace_files import HEADER, parse_pace
from wrm.formats.problem_file import ProblemFile, file_from_json
from wrm.formats.reading import Source, located, read_bytes, source_name
from wrm.formats.stp import parse_stp
from wrm.model import Instance
from wrm.problems import SetCover, rules_of
from wrm.problems.sequences.rules import refuse_sequence
from wrm.reductions import steiner
from wrm.text import show

__all__ = ["read_file", "read_problem", "read_weighted"]

FORMATS = (*LAYOUTS, "stp", "pace", "instance")
_STP = re.compile(r"^[ \t]*(?:33D32945|section[ \t,;]+graph)", re.IGNORECASE | re.MULTILINE)
_JSON = re.compile(r"^[ \t]*[{\[]", re.MULTILINE)
_NUMBERS = re.compile(r"^[ \t,;]*[0-9]+[\s,;]+[0-9]", re.MULTILINE)
_NOT_PLANAR = "only a Set Cover problem has a planar form"


def read_file(path: Source, *, format: str | None = None) -> ProblemFile:
    """The problem in a file, at its own size; `-` is standard input.

    `format` is one of FORMATS, in which `instance` is any JSON. By default it is told from the
    content. Raises InputError, naming the file, the place and the cause.
    """
    text, format = _text(path, format)
    with located(source_name(path)), without_full_collections():
        file = as_file(_parse(text, format))
        # JSON says what it holds, whereas a file of numbers that starts with 0 is likely no cover.
        if format not in ("instance", "pace") and not file.problem.size.k:
            raise InputError("there must be at least one element")
    return file


def read_weighted(
    path: Source, *, planar: bool = False, format: str | None = None
) -> tuple[Instance, ProblemFile]:
    """A weighted instance with the optimum of the problem in a file, and that file.

    `planar` asks for the planar form of a Set Cover problem. Raises InputError.
    """
    file = read_file(path, format=format)
    with located(source_name(path)):
        _refuse_unconvertible(file)
        if isinstance(file.problem, SetCover):
            return _cover_instance(file.problem, planar), file
        if planar:
            raise InputError(_NOT_PLANAR)
        instance = rules_of(file.problem).to_instance()
    same_nodes = file.positions and instance.nodes == getattr(file.problem, "nodes", None)
    return instance.replace(positions=file.positions) if same_nodes else instance, file


def read_problem(
    path: Source, *, planar: bool = False, format: str | None = None, ignore_costs: bool = False
) -> Instance:
    """An instance with the optimum of the problem in a file, and no weight that it had not.

    `planar` asks for the planar form of a Set Cover problem. Sets whose costs differ are
    refused, unless `ignore_costs` counts each as 1. Raises InputError, as `read_file` does.
    """
    text, format = _text(path, format)
    with located(source_name(path)):
        file = _parse(text, format)
        if isinstance(file, ProblemFile) and isinstance(file.problem, SetCover):
            if not ignore_costs:
                _check_costs(file.problem.weights, file.decimals)
            return _cover_instance(SetCover(file.problem.elements, file.problem.sets), planar)
        if planar:
            raise InputError(_NOT_PLANAR)
        if not isinstance(file, ProblemFile):
            return steiner.to_instance(file)
        _refuse_unconvertible(file)
        if not isinstance(file.problem, Instance):
            raise InputError(f"it is a {file.problem.kind} problem, which only --weighted converts")
        file.warn_of_scale()
        return file.problem


def _refuse_unconvertible(file: ProblemFile) -> None:
    refuse_sequence(file.problem)
    if file.problem.needs_code:
        raise InputError("it is a case of a variant, and no instance can hold the variant's rule")


def _text(path: Source, format: str | None) -> tuple[str, str | None]:
    """A file's text, and its format, which is None for any layout of bare numbers."""
    if format is not None and format not in FORMATS:
        raise InputError(f"there is no format {show(format)}; choose from {', '.join(FORMATS)}")
    data = read_bytes(path)
    with located(source_name(path)):
        # Outside JSON only digits and keywords count, so the code page of a remark does not.
        text = decode(data, unmarked="replace")
        if not text.strip():
            raise InputError("it is empty")
        if format is None and _is_stp(text):
            format = "stp"
        if format is None and ("p" in text or "P" in text) and HEADER.search(text):
            format = "pace"
        named_json = os.fspath(path).lower().endswith(".json") and not _NUMBERS.search(text)
        if format is None and (named_json or _is_json(text)):
            format = "instance"
        return decode(data) if format == "instance" and "\ufffd" in text else text, format


def _is_stp(text: str) -> bool:
    # To look for a letter is far quicker than to try a pattern on each line of a large file.
    may_be = any(sign in text for sign in ("33D", "33d", "G", "g"))
    return may_be and bool(_STP.search(text))


def _is_json(text: str) -> bool:
    return ("{" in text or "[" in text) and bool(_JSON.search(text))


def _parse(text: str, format: str | None) -> Reading:
    if format == "instance":
        return file_from_json(text)
    limits.check_limit(text.count("\n"), limits.MAX_ITEMS, "lines")
    # PACE 2018's files are STP files, and a user may know them by the contest's name alone.
    if format == "stp" or (format == "pace" and _is_stp(text)):
        return parse_stp(text)
    if format == "pace":
        return ProblemFile(parse_pace(text))
    return parse_numbers(text, format)


def _check_costs(costs: Sequence[int], decimals: int) -> None:
    first = shifted(costs[0], -decimals) if costs else 1
    for number, cost in enumerate(costs, 1):
        if cost != costs[0]:
            raise InputError(
                f"set 1 costs {first} and set {number} costs {shifted(cost, -decimals)}; "
                "--weighted keeps the costs, and --ignore-costs counts each as 1, "
                "which changes the optimum"
            )
    if first != 1:
        warnings.warn(f"every set costs {first}, and is counted as 1", stacklevel=3)


def _cover_instance(problem: SetCover, planar: bool) -> Instance:
    # Only a conversion needs this module, which imports the algorithms.
    from wrm.reductions import set_cover

    sets, members, elements, *_ = problem.size
    limits.check_expansion(nodes=1 + sets + elements, links=sets + members)
    return set_cover.to_instance(problem, planar=planar)
