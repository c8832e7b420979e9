"""The Eisenberg–Gale program at one step of a run: its primal value, its dual, and the conditions.

The program maximises Σ e_i log U_i. With prices for whole supplies, its dual objective is
Σ p_j − M + Σ e_i log(e_i α_i). Divided by M and exponentiated, these are a Nash welfare and a
ceiling on it.
"""

from typing import NamedTuple

from fisher_core.algorithms.state import State, flow_of, ledger_of, money_left, snapshot_of
from fisher_core.exact import ZERO, Rational, fast
from fisher_core.teaching.economics.welfare import Welfare, nash_welfare
from fisher_core.teaching.recording import Progress, Recording, no_progress
from fisher_core.teaching.words import Names, either, number, told_apart

NASH_WELFARE = (
    "The Eisenberg–Gale program seeks the allocation with the highest Nash welfare: the geometric "
    "mean of the buyers' utilities, weighted by their budgets. It is 0 while anyone has nothing."
)
CEILING = (
    "Any prices put a ceiling on the Nash welfare of every allocation. Each price rise lowers it. "
    "At the end the allocation reaches it, which proves that no allocation does better."
)
CONDITIONS = "Every step keeps the first two. The prices rise until the third holds as well."

MOST_CHARTED = 500


class Gap(NamedTuple):
    """The best Nash welfare lies between these two."""

    welfare: Welfare  # of the step's allocation: the primal
    ceiling: Welfare  # from the step's prices: the dual


class Condition(NamedTuple):
    name: str
    holds: bool
    detail: str


def charted_steps(recording: Recording) -> list[int]:
    """Every step, or of a long run an even spread that has the first and the last."""
    last = len(recording.events) - 1
    return sorted({k * last // (MOST_CHARTED - 1) for k in range(MOST_CHARTED)})


def gaps_of(recording: Recording, progress: Progress = no_progress) -> dict[int, Gap]:
    """By step, for the chart."""
    gaps = {}
    for step in charted_steps(recording):
        progress(step / len(recording.events), f"Working out the ceiling at step {step:,}")
        gaps[step] = gap_at(recording.events[step].state)
    return gaps


def gap_at(state: State) -> Gap:
    ledger, costs = ledger_of(state), snapshot_of(state).prices
    market = ledger.market
    utilities, alphas = [ZERO] * len(market.buyers), [ZERO] * len(market.buyers)
    for (i, j), paid in flow_of(state).items():
        # Money goes on best buys only, so a purchase gives α without a search.
        alphas[i] = ledger.supplies[j] / costs[j] * fast(market.utilities[i][j])
        utilities[i] += paid * alphas[i]
    for j in ledger.goods:
        for i in snapshot_of(state).buyers_of[j]:
            alphas[i] = alphas[i] or ledger.supplies[j] / costs[j] * fast(market.utilities[i][j])
    for i in ledger.buyers:
        alphas[i] = alphas[i] or max(_bang_per_buck(state, i).values())
    wishes = nash_welfare(market, [e * a for e, a in zip(ledger.budgets, alphas, strict=True)])
    shift = -fast(state.surplus) / ledger.money if ledger.money else ZERO
    return Gap(nash_welfare(market, utilities), Welfare(wishes.powers, shift))


def conditions_at(state: State) -> list[Condition]:
    """The three conditions of an equilibrium, each measured on the step's prices and flow."""
    return [_sells_out(state), _best_buys(state), _budgets_spent(state)]


def _sells_out(state: State) -> Condition:
    cost, paid = sum(snapshot_of(state).prices, ZERO), sum(flow_of(state).values(), ZERO)
    (detail,) = told_apart(f"The goods cost {number(cost)} in all, and buyers pay {number(paid)}.")
    return Condition("Every good that costs anything sells out", cost == paid, detail)


def _best_buys(state: State) -> Condition:
    purchases = flow_of(state)
    bang = {i: _bang_per_buck(state, i) for i in {i for i, _ in purchases}}
    best = sum(bang[i][j] == max(bang[i].values()) for i, j in purchases)
    detail = f"Purchases at the buyer's best utility per coin: {best:,} of {len(purchases):,}."
    return Condition("Only best buys are bought", best == len(purchases), detail)


def _budgets_spent(state: State) -> Condition:
    ledger, left = ledger_of(state), money_left(state)
    holders = [i for i in ledger.buyers if left[i]]
    detail = f"Nothing is left of the {number(ledger.money)} in the market."
    if holders:
        who = Names(ledger.market).buyers(holders)
        unspent = sum((left[i] for i in holders), ZERO)
        detail = (
            f"{who} still {either(holders, 'holds', 'hold')} {number(unspent)} "
            f"of the {number(ledger.money)} in the market."
        )
    return Condition("Every budget is spent", not holders, *told_apart(detail))


def _bang_per_buck(state: State, buyer: int) -> dict[int, Rational]:
    ledger, costs = ledger_of(state), snapshot_of(state).prices
    row = ledger.market.utilities[buyer]
    return {j: ledger.supplies[j] / costs[j] * fast(row[j]) for j in ledger.goods}
