"""A comparison as tables of words, which the terminal, LaTeX and the page share, and as CSV."""

import json
import math
from collections.abc import Sequence

from wrm.properties.compare.measures import GAPS
from wrm.properties.reports.rows import MISSING, Table, csv_text, one_line
from wrm.properties.reports.text import describe_finding, percent, table
from wrm.properties.results.findings import Finding
from wrm.properties.results.report import Json
from wrm.text import count

EVERY_WORKLOAD = "all"
_PLACES, _MOST_PLACES = 3, 6
_CASES_FOR_WHOLE_PERCENTS = 100
# For each count of cases that a mean leaves out: its heading, and what it means.
_GAPS = {
    "wrong": ("wrong", "findings, which count towards no figure"),
    "timeouts": ("timed out", "no answer within --timeout; they count towards no figure"),
    "unknown": ("unknown", 'answered "unknown", or "no solution" where that is unproved'),
    "set_aside": ("set aside", "cases that the target declined"),
    "outside": ("outside", "cases outside what the target handles, which it was not given"),
    "unproved": (
        "unproved",
        "no optimum was proved within --oracle-seconds, so ratios are given as ranges; "
        "the interval and the optimal share are of the other cases",
    ),
    "infeasible": ("infeasible", "cases with no solution, rightly answered"),
    "zero_optimum": ("opt 0", "they have no ratio, and count towards the optimal share"),
}


def results(rows: Sequence[Json]) -> Table:
    """A row for each result. If the rows name their workloads, so does the table."""
    names = [key for key in ("workload", "algorithm") if rows and key in rows[0]]
    gaps = [gap for gap in GAPS if any(row[gap] for row in rows)]
    headings = [*names, "cases", "mean ratio", "95% interval", "worst", "optimal"]
    may_block = any_may_block(rows)
    if may_block:
        headings += ["blocked", "95% interval"]
    places = _places([row["mean_ratio"] - 1 for row in rows if row["mean_ratio"]])
    return Table(
        [*headings, "mean ms", *(_GAPS[gap][0] for gap in gaps)],
        [
            [
                *(one_line(row[key]) for key in names),
                f"{row['cases']:,}",
                _ratio(row, "mean_ratio", places),
                _span(row["interval"], f".{places}f"),
                _ratio(row, "worst_ratio", places),
                percent(row["optimal_share"]) or MISSING,
                *(_blocked(row) if may_block else ()),
                MISSING if row["mean_seconds"] is None else f"{1000 * row['mean_seconds']:,.1f}",
                *(f"{row[gap]:,}" for gap in gaps),
            ]
            for row in rows
        ],
        len(names),
    )


def any_may_block(rows: Sequence[Json]) -> bool:
    """Whether some results have a share of blocked cases. Those of an old report have no key."""
    return any(row.get("blocked_share") is not None for row in rows)


def _blocked(row: Json) -> list[str]:
    if row["blocked_share"] is None:
        return [MISSING, MISSING]
    # Among many cases, a rare block must not be rounded to none.
    form = ".0%" if row["cases"] <= _CASES_FOR_WHOLE_PERCENTS else ".2%"
    return [format(row["blocked_share"], form), _span(row["blocked_interval"], form)]


def pairs(rows: Sequence[Json]) -> Table:
    """A row for each pair. If the rows name their workloads, so does the table."""
    names = [key for key in ("workload", "algorithm", "rival") if rows and key in rows[0]]
    form = f"+.{_places([row['difference'] or 0 for row in rows])}f"
    return Table(
        [*names, "wins", "ties", "losses", "ratio difference", "95% interval"],
        [
            [
                *(one_line(row[key]) for key in names),
                *(f"{row[key]:,}" for key in ("wins", "ties", "losses")),
                MISSING if row["difference"] is None else format(row["difference"], form),
                _span(row["interval"], form),
            ]
            for row in rows
        ],
        len(names),
    )


def with_overall(report: Json) -> list[Json]:
    """The results by workload and, if there are several workloads, for them all."""
    overall = report["overall"]["results"] if len(report["workloads"]) > 1 else []
    return [*report["results"], *({"workload": EVERY_WORKLOAD, **row} for row in overall)]


def _places(gaps: Sequence[float]) -> int:
    """Enough decimals that the largest gap shows two digits."""
    largest = max(map(abs, gaps), default=0)
    return min(max(_PLACES, 1 - math.floor(math.log10(largest or 1))), _MOST_PLACES)


def _ratio(row: Json, key: str, places: int) -> str:
    if row["unproved"]:
        return _span(row[f"{key}_range"], f".{places}f")
    return MISSING if row[key] is None else f"{row[key]:.{places}f}"


def _span(ends: Sequence[float] | None, form: str) -> str:
    return MISSING if ends is None else f"{ends[0]:{form}} to {ends[1]:{form}}"


def notes(report: Json) -> list[str]:
    """What the counts in the table mean, and what else a reader should know."""
    rows = report["overall"]["results"]
    lines = [": ".join(_GAPS[gap]) for gap in GAPS if any(row[gap] for row in rows)]
    if any_may_block(rows):
        lines.append("blocked: of the cases known to have a solution; they count towards no ratio")
    for row in rows:
        name = one_line(row["algorithm"])
        if dearer := row["dearer_than_zero"]:
            lines.append(f"{name} paid on {count(dearer, 'case')} whose optimum is 0")
        if unsettled := row["unsettled"]:
            lines.append(f"what {name} promised could not be checked on {count(unsettled, 'case')}")
    if len({row["answered"] for row in rows}) > 1:
        lines.append("the means cover different cases; a pair covers the cases that both solved")
    return [*lines, *report["remarks"]]


def summary(report: Json) -> str:
    """What was run, on one line."""
    problem = "" if report["problem"] == "wrm" else f" of {report['problem']}"
    seeded = any("first_seed" in each for each in report["workloads"])
    return (
        f"{count(len(report['algorithms']), 'algorithm')} on {count(report['cases'], 'case')}"
        + problem
        + f", seed {report['seed']}" * seeded
    )


def to_text(report: Json, findings: Sequence[Finding]) -> str:
    """The tables, then the findings, and last the verdict."""
    parts = [
        table([each.headings, *each.rows], ("<" * each.names).ljust(len(each.headings), ">"))
        for each in (results(with_overall(report)), pairs(report["overall"]["pairs"]))
        if report["cases"] and each.rows
    ]
    for row, finding in zip(report["findings"], findings, strict=True):
        where = one_line(f"{row['algorithm']} was wrong on {count(row['hits'], 'case')}")
        parts.append(f"{where}, first on {one_line(row['case'])}\n{describe_finding(finding)}")
    lines = [f"note: {note}" for note in notes(report)]
    lines += [f"problem: {one_line(problem)}" for problem in report["problems"]]
    found = f"{count(len(findings), 'finding')}, " if findings else ""
    lines.append(
        f"{report['verdict'].upper()}: {found}{summary(report)}, {report['seconds']:.1f} s"
    )
    return "\n\n".join([*parts, "\n".join(lines)])


def to_csv(report: Json) -> str:
    """A line for each workload and algorithm, of which there must be one."""
    origins = {each["name"]: each for each in report["workloads"]}
    lines = []
    for row in report["results"]:
        line = {}
        for key, value in row.items():
            if key.endswith(("interval", "_range")):
                line[f"{key}_low"], line[f"{key}_high"] = value or (None, None)
            elif key != "costs":
                line[key] = value
        origin = origins[row["workload"]]
        line |= {key: origin.get(key) for key in ("topology", "fill", "destinations")}
        extras = origin.get("extras", {})
        line |= {f"extra_{name}": _plain(value) for name, value in extras.items()}
        lines.append(line | {"problem": report["problem"], "seed": report["seed"]})
    return csv_text(lines)


def _plain(value: object) -> object:
    return value if isinstance(value, int | float | str) else json.dumps(value)
