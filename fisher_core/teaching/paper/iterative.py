"""Two iterative methods, in floats and for contrast only, and how close they come on a market."""

from collections.abc import Iterator
from itertools import count, islice, pairwise
from operator import mul, truediv
from typing import NamedTuple

from fisher_core.algorithms.state import State, ledger_of, snapshot_of
from fisher_core.exact import fast, to_float
from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress, Recording, no_progress

Floats = list[float]

ROUNDS = 300

NOISE = 1e-12
"""A smaller relative error may be no more than the rounding of floats."""

NEAR, FAR = 1e-6, 10
"""The range of the relative errors that are told apart in words and in the chart."""

_TINY = 1e-300


class Approach(NamedTuple):
    """How one method fares on one market."""

    name: str
    rule: str  # the rest of a sentence that starts with the name
    errors: list[float]  # the largest relative error of a price; round 1 has the first prices
    outcome: str


def tatonnement(budgets: Floats, utilities: list[Floats]) -> Iterator[Floats]:
    """Each buyer spends everything on one best buy; prices follow the excess demand, ever less."""
    goods = len(utilities[0])
    prices = [1 / goods] * goods
    for step in count(1):
        yield prices
        spent = [0.0] * goods
        for budget, row in zip(budgets, utilities, strict=True):
            bang = list(map(truediv, row, prices))
            spent[bang.index(max(bang))] += budget
        prices = [p * (1 + (s / p - 1) / (step + 1)) for p, s in zip(prices, spent, strict=True)]


def proportional_response(budgets: Floats, utilities: list[Floats]) -> Iterator[Floats]:
    """Each buyer splits the budget in proportion to the utility that each good last brought."""
    gains = utilities
    while True:
        bids = [_split(budget, row) for budget, row in zip(budgets, gains, strict=True)]
        prices = [max(sum(column), _TINY) for column in zip(*bids, strict=True)]
        yield prices
        gains = [
            list(map(truediv, map(mul, row, own), prices))
            for row, own in zip(utilities, bids, strict=True)
        ]


def _split(budget: float, gains: Floats) -> Floats:
    per_gain = budget / max(sum(gains), _TINY)
    return [gain * per_gain for gain in gains]


METHODS = {
    "Tâtonnement": (
        tatonnement,
        "lets each buyer spend everything on one best buy. It raises the prices of goods that are "
        "oversold and lowers the others, by ever smaller steps.",
    ),
    "Proportional response": (
        proportional_response,
        "lets each buyer split their budget into bids, in proportion to the utility that each good "
        "brought them last round. A good's price is the sum of its bids.",
    ),
}


def approaches(
    recording: Recording, progress: Progress = no_progress, rounds: int = ROUNDS
) -> list[Approach]:
    """The iterative methods, on a copy of the market in which all money adds up to 1."""
    market, last = recording.market, recording.events[-1].state
    ledger = ledger_of(last)
    budgets = [to_float(ledger.budgets[i] / ledger.money) for i in ledger.buyers]
    rows = [
        [fast(market.utilities[i][j]) * ledger.supplies[j] for j in ledger.goods]
        for i in ledger.buyers
    ]
    utilities = [[to_float(u / top) for u in row] for row in rows for top in [max(row)]]
    exact = [max(to_float(snapshot_of(last).prices[j] / ledger.money), _TINY) for j in ledger.goods]
    found = []
    for name, (method, rule) in METHODS.items():
        errors = list[float]()
        for prices in islice(method(budgets, utilities), rounds):
            progress(len(errors) / rounds, f"{name}: round {len(errors) + 1}")
            errors.append(max([abs(ratio - 1) for ratio in map(truediv, prices, exact)]))
        found.append(Approach(name, rule, errors, outcome(errors)))
    return found


def exact_approach(recording: Recording) -> Approach:
    """The same measure for a primal-dual run, at its start and after each price rise."""
    final = snapshot_of(recording.events[-1].state).prices

    def error(state: State) -> float:
        prices = snapshot_of(state).prices
        return to_float(max(1 - prices[j] / final[j] for j in ledger_of(state).goods))

    errors = [error(e.state) for e in recording.events if e.kind in {"started", "prices_raised"}]
    return Approach(
        name=ALGORITHM_NAMES[recording.algorithm],
        rule="only ever raises prices, and knows when to stop.",
        errors=errors,
        outcome=f"Here its prices are exact in round {len(errors):,}.",
    )


def outcome(errors: list[float]) -> str:
    """What these rounds show, which need not be steady progress.

    >>> outcome([0.5, 0.1, 0.2, 0.012])
    'Here its worst price is 1.2% off in round 4, and the error grew in 1 of the rounds.'
    """
    rounds, last = len(errors), errors[-1]
    leaves = any(old <= NOISE and new > NEAR for old, new in pairwise(errors))
    if leaves and last <= NOISE < errors[-2]:
        return "Here it hits the right prices more than once, but leaves them in between."
    if last <= NOISE:
        first = max((k for k, error in enumerate(errors, 1) if error > NOISE), default=0) + 1
        return f"Here it is right from round {first} on, as far as floating point can tell."
    start = "it hits the right prices but does not stay: " if leaves else ""
    text = f"Here {start}its worst price is {_how_far(last)} in round {rounds}"
    if worse := sum(new > old * (1 + NOISE) + NOISE for old, new in pairwise(errors)):
        return f"{text}, and the error grew in {worse} of the rounds."
    return f"{text}."


def _how_far(error: float) -> str:
    if error >= FAR:
        return "at least ten times too high"
    if error < NEAR:
        return "less than 0.0001% off"
    return f"{float(f'{100 * error:.2g}'):g}% off"
