"""The parts of the page that show an instance: findings, witnesses and counterexamples."""

from collections.abc import Callable, Iterator, Sequence
from xml.etree.ElementTree import Element

from wrm import problems
from wrm.errors import InputError
from wrm.model import Problem
from wrm.model.problem import ruled_part
from wrm.pictures.panels import Panel, finding_panels, route_panel
from wrm.pictures.shapes import Picture
from wrm.pictures.sheet import compose, folding_of
from wrm.pictures.subject import Subject
from wrm.pictures.vector import to_svg
from wrm.problems.networks import show_names
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.decisions import Misstep
from wrm.problems.sequences.story import WRONG, story
from wrm.properties.reports.explanations import NamedRange, named_ranges, reasons
from wrm.properties.reports.extents import closeness
from wrm.properties.reports.html_elements import (
    cost,
    disclosure,
    element,
    embedded,
    facts,
    number,
    section,
    table,
)
from wrm.properties.results.report import Json
from wrm.text import count

# Replaying a large corpus on a broken target can give hundreds of findings.
_MOST_PICTURES = 30
# Beyond this many links a picture is megabytes of overlapping lines.
_MOST_LINKS = 2500
# A picture wider than this is shown reduced, and its names cannot be read.
_LEGIBLE = 1400
_MOST_OUTPUT = 20_000
# So many of the calls before a fault are listed. The saved case has them all.
_MOST_CALLS = 10
_KINDS = {
    "invalid": "Not a valid {noun}",
    "missed": "Missed a {noun}",
    "miscounted": "Miscounted",
    "bound": "Cost more than promised",
    "refuted": "Refuted",
    "crash": "Crashed",
    "timeout": "Did not answer in time",
}
_KINDS_OF_POLICIES = _KINDS | {
    "missed": "Blocked a request that could be served",
    "bound": "Moved more trees than promised",
}


def findings(found: Sequence[Json], target: str, *, advice: bool = True) -> Element | None:
    """Each finding with its picture and the command that replays it."""
    if not found:
        return None
    cards = (_finding(f, target, at < _MOST_PICTURES, advice) for at, f in enumerate(found))
    return section(count(len(found), "finding"), *cards)


def _finding(finding: Json, target: str, drawn: bool, advice: bool) -> Element:
    # The words stand above the picture, where they can be selected and are never cut short.
    evidence = {**finding, "target": target, "message": "", "explanation": None}
    optimum, output = cost(finding["optimum"]), finding["output"]
    if len(output) > _MOST_OUTPUT:
        output = f"[{len(output) - _MOST_OUTPUT:,} characters left out]\n{output[-_MOST_OUTPUT:]}"
    case = problems.from_dict(finding["instance"])
    details = [
        _size(case),
        ("cost", cost(finding["cost"])),
        ("optimum" if finding["settled"] else "best known", optimum),
        ("seen in", count(finding["hits"], "case")),
        ("first after", f"{finding['found_after']:g} s" if finding["found_after"] else None),
        ("saved as", _code(finding["path"])),
    ]
    kind, noun = finding["kind"], problems.rules_of(case).noun
    is_of_claim_or_policy = "statement" in finding or "decisions" in finding
    without_wrm = "" if is_of_claim_or_policy else " without wrm"
    kinds = _KINDS_OF_POLICIES if isinstance(case, EventSequence) else _KINDS
    title = element(
        "h3",
        kinds[kind].format(noun=noun) if kind in kinds else kind,
        element("code", f"{finding['kind']} {finding['id']}"),
    )
    return element(
        "article",
        title,
        element("p", finding["message"], class_="message"),
        facts(reasons(case, finding), "reasons") if advice else None,
        picture(case, lambda subject: finding_panels(subject, evidence))
        if drawn
        else element("p", "Not drawn here; wrm draw draws a saved case.", class_="muted"),
        _story(case, finding),
        facts([*details, ("smallest?", finding.get("smallest"))], "details"),
        element("pre", finding["replay"], class_="command") if finding["replay"] else None,
        _script(f"A script that shows it{without_wrm}", finding.get("reproducer")),
        *_fine_print(case, finding),
        disclosure("The target's output", element("pre", output)) if output else None,
        class_="card finding",
    )


def _story(case: Problem, held: Json) -> Element | None:
    """A sequence's events, with what the policy made of each if a finding says so."""
    if not isinstance(case, EventSequence):
        return None
    rows = story(case.events, case.directed, Misstep.from_dict(held))
    told = [
        (label, element("strong", line, class_="wrong") if label.endswith(WRONG) else line)
        for label, line in rows
    ]
    return facts(told, "reasons")


def _script(title: str, text: str | None) -> Element | None:
    return disclosure(title, element("pre", text, class_="script")) if text else None


def _fine_print(case: Problem, held: Json) -> Iterator[Element | None]:
    explanation = held.get("explanation") or {}
    family = explanation.get("family") or {}
    for place, data in enumerate((held.get("history") or [])[:_MOST_CALLS], 1):
        rows = problems.rules_of(problems.from_dict(data)).describe()
        yield disclosure(f"Earlier call {place}", facts(rows, "reasons"))
    yield disclosure("The case as text", facts(problems.rules_of(case).describe(), "reasons"))
    yield _script("A script that builds member i of the family", family.get("script"))
    if ranges := named_ranges(case, held):
        headings = ("weight of", "here", "least", "greatest", "values tried in that range")
        listed = table(headings, list(map(_range_cells, ranges)), range(1, len(headings)))
        yield disclosure("How far each weight moved alone, with the same result", listed)
    if groups := [group for group in explanation.get("groups") or () if len(group) > 1]:
        items = (element("li", show_names(group)) for group in groups)
        yield disclosure("The groups into which the case folds", element("ul", *items))


def _range_cells(weight: NamedRange) -> tuple[str | None, ...]:
    tried = "all" if weight.is_whole else number(weight.tried) or "some"
    return weight.owner, number(weight.value), number(weight.least), number(weight.greatest), tried


def witness(held: Json, target: str, rival: str | None = None) -> Element:
    """The target's solution beside an optimal one, or beside a rival's."""

    def panels(subject: Subject) -> list[Panel]:
        parts = subject.problem.parts
        better = held[f"{'optimal' if rival is None else 'rival'}_{parts}"]
        return [
            route_panel(subject, held[parts], target),
            route_panel(subject, better, rival or "Optimal"),
        ]

    case = problems.from_dict(held["instance"])
    return element(
        "div",
        facts(reasons(case, held), "reasons"),
        picture(case, panels),
        facts([_size(case), ("saved as", _code(held["path"]))], "details"),
        *_fine_print(case, held),
        class_="card",
    )


def near_miss(label: str, miss: Json) -> Element:
    """The case on which a comparison of a claim came nearest to failing."""
    heading = element("p", closeness(label, miss), class_="message")
    if miss["relation"] == "equal" and miss["left"] == miss["right"]:
        return element("div", heading, class_="card")
    case = problems.from_dict(miss["instance"])
    details = facts([_size(case), ("saved as", _code(miss["path"]))], "details")
    shown = picture(case), _story(case, miss)
    return element("div", heading, *shown, details, *_fine_print(case, miss), class_="card")


def picture(
    case: Problem, panels_of: Callable[[Subject], list[Panel]] = lambda _: [Panel()]
) -> Element:
    """An image held in the page itself, with its panels one above another on a narrow screen."""
    is_sequence = isinstance(case, EventSequence)
    try:
        subject = Subject(case, folded=True, tells_story=False)
        panels = panels_of(subject)
        if ruled_part(case).size.m > _MOST_LINKS and not folding_of(subject, panels).caption:
            raise InputError("it is too large; wrm draw draws a saved case")
        wide, narrow = compose(subject, panels), None
    except InputError as error:
        # The rest of the report is worth more than one picture.
        return element("p", f"This is not drawn: {error}.", class_="muted")
    if len(panels) > 1 or is_sequence:
        stacked = compose(subject, panels, stacked=True)
        if stacked.width < wide.width:
            screen = f"(max-width: {min(round(0.8 * wide.width) + 64, 1400)}px)"
            narrow = element("source", media=screen, srcset=_address(stacked), **_sized(stacked))
    image = element("img", src=_address(wide), alt=wide.description, **_sized(wide))
    # A large network scrolls sideways rather than shrink until its names cannot be read.
    large = min(wide.width, stacked.width if narrow is not None else wide.width) > 620
    shown = element("picture", narrow, image)
    frame = element("div", shown, class_="picture large" if large else "picture")
    if wide.width <= _LEGIBLE:
        return frame
    switch = element(
        "label", element("input", type="checkbox"), " Show at full size", class_="muted"
    )
    return element("div", switch, frame, class_="zoom")


def _address(drawn: Picture) -> str:
    return embedded(to_svg(drawn).encode())


def _sized(drawn: Picture) -> dict[str, str]:
    return {"width": str(drawn.width), "height": str(drawn.height)}


def _size(case: Problem) -> tuple[str, str]:
    rules = problems.rules_of(case)
    return rules.terms.case, rules.summary()


def _code(text: str | None) -> Element | None:
    return element("code", text) if text else None
