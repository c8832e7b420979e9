"""The paper's claims, checked on this run."""

from functools import partial

from fisher_core.teaching.paper.claims import check_claims
from fisher_core.teaching.recording import Recording
from fisher_core.views.panels.claims import claims_panel
from fisher_core.views.panels.markup import paragraph
from pages.tabs.parts import has_trade, leading_to_steps, panel
from pages.ui.frame import Visit, work

SCALING = (
    "Algorithm 2 does not run as printed, and under the reading used here its Lemma 14 can fail. "
    "The prices are right, but this version's polynomial bound is not established. "
    "Balanced flows has a proved one."
)


def draw(visit: Visit, recording: Recording) -> None:
    if not has_trade(recording.market):
        return
    key = "claims", visit.run
    findings = work(key, partial(check_claims, recording))
    if findings is None:
        return
    with leading_to_steps("claims", visit, len(recording.events)):
        panel(
            paragraph("Each claim is measured on this run, which can refute it but not prove it.")
            + claims_panel(findings, visit.fractions)
            + paragraph(SCALING if recording.algorithm == "scaling" else "", kind="aside")
        )
