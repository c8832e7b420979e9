"""Primal and dual at one step: the two values, and the three conditions of an equilibrium."""

from fisher_core.algorithms.state import State, ledger_of
from fisher_core.market import Market
from fisher_core.teaching.economics import duality
from fisher_core.teaching.economics.fairness import left_out
from fisher_core.teaching.words import as_html
from fisher_core.views.panels.markup import bar, heading, paragraph, welfares

FORMULAS = (
    "Primal: exp(Σ <i>e<sub>i</sub></i> log <i>U<sub>i</sub></i> / <i>M</i>). "
    "Dual: exp((Σ <i>p<sub>j</sub></i> − <i>M</i> + Σ <i>e<sub>i</sub></i> "
    "log <i>e<sub>i</sub>α<sub>i</sub></i>) / <i>M</i>). Here <i>e</i> is a budget, <i>M</i> all "
    "the money, <i>U</i> a utility, <i>p</i> the price of a good's whole supply, and <i>α</i> a "
    "buyer's best utility per coin."
)


def duality_note(market: Market) -> str:
    return (
        paragraph(duality.NASH_WELFARE)
        + f'<p class="aside">{FORMULAS}</p>'
        + paragraph(left_out(market), kind="aside")
    )


def step_panel(step: int, state: State, fractions: bool = False) -> str:
    gap, conditions = duality.gap_at(state), duality.conditions_at(state)
    welfare, ceiling = welfares(gap, fractions)
    reading = (
        "They meet: no allocation has a higher Nash welfare than this one."
        if gap.welfare == gap.ceiling
        else "The highest Nash welfare of any allocation lies between these two."
    )
    items = [_condition(condition, fractions) for condition in conditions]
    items[-1] += bar(1 - state.surplus / ledger_of(state).money)
    return (
        heading(f"At step {step:,}")
        + f'<dl class="gap"><div><dt>Ceiling (dual)</dt><dd>{ceiling}</dd></div>'
        + f"<div><dt>Welfare (primal)</dt><dd>{welfare}</dd></div></dl>"
        + paragraph(reading)
        + heading("The three conditions of an equilibrium")
        + f'<ol class="conditions">{"".join(f"<li>{item}</li>" for item in items)}</ol>'
        + paragraph(duality.CONDITIONS, kind="aside")
    )


def _condition(condition: duality.Condition, fractions: bool) -> str:
    kind, word = ("good", "✓ holds") if condition.holds else ("neutral", "not yet")
    return (
        f'<b>{condition.name}</b> <span class="badge {kind}">{word}</span>'
        f"<small>{as_html(condition.detail, fractions)}</small>"
    )
