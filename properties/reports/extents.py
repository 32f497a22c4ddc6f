"""What a run checked and covered, in words that the terminal and the page share."""

from wrm.errors import InputError
from wrm.model import Instance
from wrm.problems import from_dict, terms_of
from wrm.problems.rules import Vocabulary
from wrm.problems.sequences.case import EventSequence
from wrm.properties.reports.text import percent
from wrm.properties.results.report import Json
from wrm.text import count, ratio

HEADINGS = ("size", "cases", "worst ratio", "worst gap")


def terms(report: Json) -> str:
    """What the target was held to, as the end of a sentence that starts with its name."""
    bound, most, stop = report["bound"], report.get("max_weight"), report.get("stop_after")
    problem, assume = report.get("problem", "wrm"), ", ".join(report.get("assume", ()))
    is_online = problem == EventSequence.kind
    networks = report["networks"] if problem == "wrm" or is_online else "both"
    held_to = f"for valid answers of cost ≤ {bound}"
    if report.get("statement") is not None:
        held_to = "as a claim"
    elif is_online:
        moves = f"trees moved ≤ {bound}" if bound else "any number of trees moved (no --bound)"
        held_to = f"as a policy, with {moves}"
    elif not bound:
        held_to = "for valid answers of any cost (no --bound)"
    parts = [
        held_to,
        "" if networks == "both" else f"on {networks} networks",
        assume and f"assuming {assume}",
        "" if most is None else f"with weights up to {most:,}",
        "" if stop is None else f"stopped by SIGTERM after {stop:g} s",
        *(f"with {text}" for text in report.get("extra", ())),
        "allowed to block" if report.get("may_block") else "",
        "forgiving no lapse" if report.get("strict") else "",
    ]
    named = report.get("rule") or problem
    solving = "" if named in ("wrm", EventSequence.kind) else f" ({named})"
    return f"{solving} was checked {', '.join(filter(None, parts))}"


def closeness(label: str, miss: Json) -> str:
    """How near one comparison of a claim came to failing, from an entry of `closest`."""
    # The place of a comparison that has no label is in no message.
    said: str = miss["message"].removeprefix(f"{label}: ")
    lead = f"closest, {label}" if label else "closest"
    left, right = miss["left"], miss["right"]
    if miss["relation"] == "equal":
        return f"{lead}: the sides were always equal" if left == right else f"{lead}: {said}"
    if isinstance(left, str) or isinstance(right, str):
        return f"{lead}: {said}"
    if left >= right and left:
        return f"{lead}: {said}, so the bound is attained"
    if 0 < left < right:
        return f"{lead}: {said}, which is {percent(left / right)} of the bound"
    return f"{lead}: {said}"


def remarks(report: Json) -> list[str]:
    """Why some cases were judged only in part, and what else is worth knowing."""
    doubts = report["unsettled_because"].items()
    return [
        *(f"{count(n, 'case')} not judged in full: {why}" for why, n in doubts),
        *report["remarks"],
    ]


def largest(report: Json) -> str | None:
    """`up to 40 nodes, 96 links and 12 destinations`, unless no case was judged in full."""
    if not (most := report.get("largest")):
        return None
    words = words_of(report)
    n, m, k = (count(most[name], getattr(words, name)) for name in "nmk")
    return f"up to {n} and {m}" if words.k == words.n else f"up to {n}, {m} and {k}"


def workload(report: Json) -> str | None:
    """How hard a policy was driven. Its rerouting is tested only where requests were rescued."""
    if not (counts := report.get("workload")):
        return None
    said = f"{count(counts['arrivals'], 'request')}, {counts['blocked']:,} blocked"
    if not counts["rescued"]:
        return f"{said}, and none rescued by moving trees"
    trees, moves = counts["most_moved"], counts["most_moves_of_a_tree"]
    moving = "one tree" if trees == 1 else f"up to {count(trees, 'tree')}"
    again = "no tree was moved twice" if moves == 1 else f"a tree was moved up to {moves:,} times"
    return f"{said}, {counts['rescued']:,} rescued by moving {moving}; {again}"


def measure(report: Json) -> str:
    """What a report's ratios divide. For a policy, the fewest trees are Figure 1's."""
    return "trees moved / fewest" if report.get("workload") else "cost / opt"


def unanswered(report: Json) -> str | None:
    """What to say before all else, if the target answered no case."""
    cause = report.get("unanswered")
    return cause and f"{report['target']} answered no case.\n{cause}"


def rising(report: Json) -> list[str]:
    """A sentence for each of the ratio and the gap, if it had not levelled off."""
    names = {"ratio": "the ratio cost / opt", "gap": "the gap cost - opt"}
    return [
        f"{names[rise['what']]} was still rising: {_figure(rise['was'])} up to size "
        f"{rise['up_to']:,}, and {_figure(rise['worst'])} at size {rise['size']:,}; "
        "larger cases may do worse"
        for rise in report.get("rising", ())
    ]


def rows(report: Json) -> list[tuple[str, str, str, str]]:
    """The cells under HEADINGS, for each range of sizes."""
    return [
        (
            f"{row['from']:,}" + (f"–{row['to']:,}" if row["to"] > row["from"] else ""),
            f"{row['cases']:,}" + (f" ({row['open']:,} unsettled)" if row["open"] else ""),
            _figure(row["worst_ratio"]),
            _figure(row["worst_gap"]),
        )
        for row in report.get("by_size", ())
    ]


def _figure(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,}" if isinstance(value, int) else ratio(value)


def words_of(report: Json) -> Vocabulary:
    """The words of a report's problem.

    A stored report only names its variant, whose rule may not be loaded, or may have namesakes.
    Any case in the report then tells the words.
    """
    try:
        return terms_of(report["problem"])
    except InputError:
        held = filter(None, [*report.get("findings", ()), report.get("worst")])
        kinds = (from_dict(each["instance"]).plain.kind for each in held)
        return terms_of(next(kinds, Instance.kind))
