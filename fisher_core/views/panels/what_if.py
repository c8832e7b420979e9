"""What stands above the charts of a sweep."""

from fisher_core.teaching.economics.what_if import Sweep, verdict
from fisher_core.views.panels.markup import paragraph


def sweep_note(sweep: Sweep, fractions: bool = False) -> str:
    how = (
        f"Each dot is one of {len(sweep.points)} markets, solved exactly. "
        "Click to make that value the market's; Undo takes it back."
    )
    tone = "verdict good" if sweep.best_lie else "verdict neutral"
    return paragraph(verdict(sweep), fractions, tone) + paragraph(how)
