"""Pictures of instances, problems, solutions and findings. The same input gives the same bytes."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from wrm.errors import InputError
from wrm.model import Problem
from wrm.pictures.output import write_picture
from wrm.pictures.panels import Panel, finding_panels, route_panel
from wrm.pictures.sheet import compose
from wrm.pictures.subject import Subject
from wrm.pictures.vector import to_svg
from wrm.problems.sequences.case import EventSequence
from wrm.text import show

__all__ = ["save", "svg"]


def svg(
    instance: Problem,
    links: Iterable[Any] | None = None,
    *,
    finding: Mapping[str, Any] | None = None,
    unfolded: bool = False,
) -> str:
    """Draw an instance or a problem: alone, with a solution, or with a finding.

    Parameters
    ----------
    instance : Instance, wrm.online.EventSequence, or one of `wrm.problems`
    links : iterable, optional
        A solution: a tree's links or its graph, the indices of sets, or the chosen nodes.
        If they are no valid solution, the fault is marked.
    finding : mapping, optional
        In its JSON form, as a saved case or a report holds it. It is drawn as the target's
        answer beside an optimal one, or for a sequence as each wavelength at the failing event.
    unfolded : bool, default False
        Draw the whole of a finding's case, and not its twins and repeated parts once each.

    Returns
    -------
    str
        An SVG document.

    Raises
    ------
    InputError
        If the links or the finding are malformed, if both are given, or if the problem has no
        picture.

    Examples
    --------
    >>> import wrm
    >>> instance = wrm.Instance(links=[("s", "d")], source="s", destinations=["d"])
    >>> "Route: cost 0" in svg(instance, [("s", "d")])
    True
    """
    return to_svg(compose(*_drawn(instance, links, finding, unfolded)))


def save(
    path: str | os.PathLike[str],
    instance: Problem,
    links: Iterable[Any] | None = None,
    *,
    finding: Mapping[str, Any] | None = None,
    unfolded: bool = False,
) -> None:
    """Write what `svg` draws to a file.

    Parameters
    ----------
    path : str or path
        Its extension, `.svg`, `.png` or `.pdf`, chooses the format.
    instance, links, finding, unfolded
        As for `svg`.

    Raises
    ------
    InputError
        As `svg` does, for any other extension, or if the file cannot be written.

    Examples
    --------
    >>> import pathlib, tempfile, wrm
    >>> instance = wrm.Instance(links=[("s", "d")], source="s", destinations=["d"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "route.svg")
    ...     save(path, instance, wrm.solve(instance).links)
    ...     "Route: cost 0" in path.read_text()
    True
    """
    write_picture(path, *_drawn(instance, links, finding, unfolded))


def _drawn(
    instance: Problem,
    links: Iterable[Any] | None,
    finding: Mapping[str, Any] | None,
    unfolded: bool,
) -> tuple[Subject, list[Panel]]:
    if not isinstance(instance, Problem):
        raise InputError(f"a picture needs a wrm.Instance or a problem, not {show(instance)}")
    if isinstance(instance, EventSequence) and links is not None:
        raise InputError("a sequence of events has no one solution to draw; give a finding")
    subject = Subject(instance, folded=finding is not None and not unfolded)
    if finding is None:
        name = subject.rules.noun.title()
        return subject, [Panel() if links is None else route_panel(subject, links, name)]
    if links is not None:
        raise InputError("give links or a finding, not both: a finding has links of its own")
    return subject, finding_panels(subject, finding)
