"""How an ask was read, and what the bar says of its market."""

from fisher_core.answers.address import FIRST_EXAMPLE, UNNAMED_EXAMPLE
from fisher_core.answers.messages import Reply
from fisher_core.answers.visit import Visit
from fisher_core.formats.draft import cells_of
from fisher_core.market import size_of
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import ALGORITHM_NAMES
from fisher_core.views.bar import QUESTION

FALSE_REPORTS = {
    "label": "See what false reports bring ↓",
    "changes": {"tab": "what-if", "vary": "utility-1-2"},
}


def reply_to(visit: Visit) -> Reply:
    source, line = visit.source, _line(visit)
    is_new = source.query.get("large") != visit.get("large")
    shows_lies = source.query.get("example") == "misreport" and not visit.ask.get("page")
    return Reply(
        guess=None if visit.serial else dict(visit.address),
        query=source.query,
        large=source.sheet if is_new else None,
        title=visit.market.title,
        size=size_of(visit.market),
        algorithm=visit.algorithm,
        line=line or QUESTION,
        introduces=not line,
        offer=FALSE_REPORTS if shows_lies else None,
        problem=visit.problem,
        fault=str(visit.fault or ""),
        faultyCells=visit.faulty_cells,
        cells=(visit.draft or cells_of(visit.market)) if visit.ask.get("pastes") else None,
    )


def _line(visit: Visit) -> str:
    name = visit.source.query.get("example", FIRST_EXAMPLE)
    if name in (FIRST_EXAMPLE, UNNAMED_EXAMPLE) or visit.ask.get("page"):
        return " ".join(visit.market.notices)
    own = EXAMPLES[name].algorithm
    under = "" if visit.algorithm == own else f" under {ALGORITHM_NAMES[own]}"
    return f"Watch{under}: {EXAMPLES[name].watch}"
