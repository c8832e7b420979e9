"""Two iterative methods, in floats and for contrast only: they approach the exact prices."""

from collections.abc import Iterator
from itertools import count, islice

import numpy as np
from numpy.typing import NDArray

from fisher_core.algorithms.state import State, ledger_of, snapshot_of
from fisher_core.teaching.recording import Recording

Array = NDArray[np.float64]

_TINY = 1e-300


def tatonnement(budgets: Array, utilities: Array) -> Iterator[Array]:
    """Each buyer spends everything on one best buy; prices follow the excess demand, ever less."""
    goods = utilities.shape[1]
    prices = np.full(goods, 1 / goods)
    for step in count(1):
        yield prices
        spent = np.bincount((utilities / prices).argmax(axis=1), budgets, goods)
        prices = prices * (1 + (spent / prices - 1) / (step + 1))


def proportional_response(budgets: Array, utilities: Array) -> Iterator[Array]:
    """Each buyer splits the budget in proportion to the utility that each good last brought."""
    gains = utilities
    while True:
        bids = budgets[:, None] * gains / np.maximum(gains.sum(axis=1, keepdims=True), _TINY)
        prices = np.maximum(bids.sum(axis=0), _TINY)
        yield prices
        gains = utilities * bids / prices


def iterative_errors(recording: Recording, rounds: int) -> dict[str, list[float]]:
    """Each method's largest relative price error, round by round. All money adds up to 1."""
    market, last = recording.market, recording.events[-1].state
    ledger = ledger_of(last)
    budgets = np.array([float(ledger.budgets[i] / ledger.money) for i in ledger.buyers])
    rows = [
        [market.utilities[i][j] * market.supplies[j] for j in ledger.goods] for i in ledger.buyers
    ]
    utilities = np.array([[float(u / top) for u in row] for row in rows for top in [max(row)]])
    exact = np.maximum(
        [float(snapshot_of(last).prices[j] / ledger.money) for j in ledger.goods], _TINY
    )
    methods = {"Tâtonnement": tatonnement, "Proportional response": proportional_response}
    return {
        name: [
            float(np.abs(p / exact - 1).max()) for p in islice(method(budgets, utilities), rounds)
        ]
        for name, method in methods.items()
    }


def exact_errors(recording: Recording) -> list[float]:
    """The same measure for a primal-dual run, at its start and after each price rise."""
    final = snapshot_of(recording.events[-1].state).prices

    def error(state: State) -> float:
        prices = snapshot_of(state).prices
        return float(max(1 - prices[j] / final[j] for j in ledger_of(state).goods))

    return [error(e.state) for e in recording.events if e.kind in {"started", "prices_raised"}]
