"""A report as JUnit XML, for a CI system."""

from xml.etree import ElementTree

from wrm.properties.reports.extents import unanswered, workload
from wrm.properties.reports.terminal import closest
from wrm.properties.reports.text import describe_claim, describe_finding
from wrm.properties.results.report import Report
from wrm.text import printable

_TAGS = {"fail": "failure", "inconclusive": "error", "skipped": "skipped"}


def render(report: Report) -> str:
    """A test case for each suite, saved case, claim, finding and problem, or one for the run."""
    first = unanswered(vars(report))
    rows = [("answers", str(report.verdict), first, first)] if first else []
    rows += [(each.name, str(each.verdict), each.message, "") for each in report.suites]
    rows += [(c.name, c.verdict, c.message, describe_claim(c)) for c in report.claims]
    rows += [
        (f"{f.fault.kind} {f.id}", "fail", f.fault.message, describe_finding(f))
        for f in report.findings
    ]
    rows += [
        (f"problem {number}", "inconclusive", problem, "")
        for number, problem in enumerate(report.obstacles, 1)
    ]
    rows = rows or [(report.command, report.verdict, "", "")]
    verdicts = [verdict for _, verdict, _, _ in rows]
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root,
        "testsuite",
        name=printable(f"wrm {report.command} {report.target}"),
        tests=str(len(rows)),
        failures=str(verdicts.count("fail")),
        errors=str(verdicts.count("inconclusive")),
        skipped=str(verdicts.count("skipped")),
        time=f"{report.seconds:.3f}",
    )
    if report.seed is not None:
        properties = ElementTree.SubElement(suite, "properties")
        ElementTree.SubElement(properties, "property", name="seed", value=str(report.seed))
    for name, verdict, message, detail in rows:
        case = ElementTree.SubElement(
            suite, "testcase", classname=f"wrm.{report.command}", name=printable(name)
        )
        if verdict in _TAGS:
            ElementTree.SubElement(case, _TAGS[verdict], message=printable(message)).text = detail
    paragraphs = closest(report)
    if report.tally.workload.arrivals:
        played = workload({"workload": report.tally.workload.to_dict()})
        paragraphs.append(f"played: {played}")
    if paragraphs:
        ElementTree.SubElement(suite, "system-out").text = "\n\n".join(paragraphs)
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"
