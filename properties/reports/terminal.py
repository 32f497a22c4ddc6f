"""A report as text for a terminal."""

from wrm.properties.reports import extents
from wrm.properties.reports.text import (
    describe_claim,
    describe_finding,
    describe_near_miss,
    describe_witness,
    percent,
    table,
)
from wrm.properties.results.report import Json, Report
from wrm.text import count, printable, ratio

_MAX_FAILED_CASES = 15


def _claims(report: Report) -> str:
    rows = [("claim", "cases", "non-trivial", "closest", "verdict")]
    for claim in report.claims:
        closest = percent(claim.closest) or ""
        rows.append(
            (claim.name, f"{claim.cases:,}", f"{claim.nontrivial:,}", closest, claim.verdict)
        )
    return table(rows, "<>>><")


def _suites(report: Report) -> str:
    suites = report.suites
    if report.command == "replay":
        # A row for each case would bury those that matter.
        suites = [each for each in suites if each.verdict in ("fail", "inconclusive")]
    lines = [
        (each.name, count(each.cases, "case"), each.verdict, each.message[:100])
        for each in suites[:_MAX_FAILED_CASES]
    ]
    more = f"\nand {len(suites) - len(lines):,} more" if len(suites) > len(lines) else ""
    return table(lines, "<><<") + more if lines else ""


def _quality(report: Report) -> list[str]:
    parts = []
    if report.worst:
        rows = describe_witness(report.worst, "optimal")
        parts.append("\n".join([f"worst ratio found: {ratio(report.worst.ratio)}", *rows]))
    if against := report.against:
        head = (
            f"against {against.rival}: cheaper on {count(against.wins, 'case')}, "
            f"equal on {against.ties:,}, dearer on {against.losses:,}"
        )
        rows = describe_witness(against.witness, "rival's answer") if against.witness else []
        parts.append("\n".join([head, *rows]))
    return parts


def closest(report: Report) -> list[str]:
    """A paragraph for each comparison of a claim. Beside a finding they would only be noise."""
    if report.findings:
        return []
    paragraphs = []
    for label, miss in report.closest.items():
        head = printable(extents.closeness(label, miss.to_dict()))
        paragraphs.append("\n".join([head, *describe_near_miss(miss)]))
    return paragraphs


def _by_size(data: Json) -> str:
    # Where every answer was optimal, a table would say no more than the summary.
    if data["verdict"] == "fail" or not any(row["worst_gap"] for row in data["by_size"]):
        return ""
    return table([extents.HEADINGS, *extents.rows(data)], ">>>>")


def _summary(report: Report, data: Json) -> str:
    tally = report.tally
    # A campaign's clock stands still while a finding is shrunk.
    clock = " of search" * (report.command == "fuzz")
    facts = [f"{count(tally.cases, 'case')} in {report.seconds:.1f} s{clock}"]
    if report.findings:
        facts.insert(0, count(len(report.findings), "finding"))
    if tally.outside:
        facts.append(f"{count(tally.outside, 'saved case')} outside the target's limits")
    if tally.set_aside:
        facts.append(f"{tally.set_aside:,} set aside by the target")
    if tally.optimal_share is not None:
        answers = "rescues" if tally.workload.arrivals else "valid answers"
        facts.append(f"{percent(tally.optimal_share)} of {answers} optimal")
    # A shrunk finding may be worse than any case that the search counted.
    if report.worst_ratio is not None and not report.findings:
        facts.append(f"worst ratio {ratio(report.worst_ratio)}")
    if report.seed is not None:
        facts.append(f"seed {report.seed}")
    lines = [f"note: {remark}" for remark in extents.remarks(data)]
    lines += [f"note: {row.name}: {remark}" for row in report.claims for remark in row.remarks]
    lines += [f"problem: {problem}" for problem in report.obstacles]
    lines.append(f"{report.target}{extents.terms(data)}")
    if report.statement and not report.findings:
        lines.append(printable(f"the claim: {report.statement}"))
    # Beside a finding, how far the rest of the run went is no news.
    if report.verdict != "fail":
        lines += [f"covered: {largest}"] if (largest := extents.largest(data)) else []
        lines += [f"played: {played}"] if (played := extents.workload(data)) else []
        lines += [f"caution: {sentence}" for sentence in extents.rising(data)]
    lines.append(f"{report.verdict.upper()}: {', '.join(facts)}")
    return "\n".join(lines)


def render(report: Report) -> str:
    """The tables, then the findings, and last the verdict, where the eye ends up."""
    data = report.to_dict()
    parts = [printable(extents.unanswered(data) or ""), _claims(report) if report.claims else ""]
    parts.append(_suites(report))
    parts += [describe_claim(claim) for claim in report.claims if claim.verdict != "pass"]
    parts += [describe_finding(each, advice=not report.unanswered) for each in report.findings]
    parts += [*_quality(report), *closest(report), _by_size(data), _summary(report, data)]
    return "\n\n".join(part for part in parts if part)
