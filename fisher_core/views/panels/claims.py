"""The paper's claims, as measured on a run."""

from collections.abc import Iterable

from fisher_core.market import count
from fisher_core.teaching.paper.claims import Finding
from fisher_core.teaching.words import as_html
from fisher_core.views.panels.markup import table

BADGES = {
    "holds": ("good", "✓ holds"),
    "untested": ("neutral", "not put to the test"),
    "harmless": ("neutral", "harmless exception"),
    "fails": ("bad", "✗ fails"),
}


def claims_panel(findings: Iterable[Finding], fractions: bool = False) -> str:
    """A link has the step that it leads to as `data-to-step`."""
    rows = [_row(finding, fractions) for finding in findings]
    return table("Claims", ["Claim", "Verdict", "The numbers"], rows, "claims")


def _row(finding: Finding, fractions: bool) -> list[str]:
    claim, closest = finding.claim, finding.closest
    kind, word = BADGES[finding.verdict]
    figures = ""
    if closest:
        where = f"{'See' if finding.failures else 'Closest at'} step {closest.step:,}"
        figures = (
            f"{as_html(closest.figures, fractions)} "
            f'<button type="button" data-to-step="{closest.step}">{where}</button>'
        )
    note = count(finding.readings, "check") if closest else ""
    if closest and finding.failures:
        figures += f"<small>{as_html(closest.why, fractions)}</small>"
        note = f"{finding.failures:,} of {note}. {finding.summary}"
    return [
        f"{as_html(claim.source)}<span>{as_html(claim.statement)}</span>",
        f'<span class="badge {kind}">{word}</span><small>{as_html(note, fractions)}</small>',
        figures,
    ]
