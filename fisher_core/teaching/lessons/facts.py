"""The numbers and names that a lesson quotes, looked up in the run so that they cannot go stale."""

import operator
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from fisher_core.algorithms import steps
from fisher_core.algorithms.bounds import in_whole_numbers
from fisher_core.algorithms.events import Event
from fisher_core.algorithms.flow import total
from fisher_core.algorithms.state import ledger_of, money_left, snapshot_of
from fisher_core.errors import MarketError
from fisher_core.exact import ZERO, Rational, fast, quote, spell
from fisher_core.market import Market, listing
from fisher_core.teaching.economics.duality import gap_at
from fisher_core.teaching.economics.welfare import spelled
from fisher_core.teaching.examples import carousel
from fisher_core.teaching.lessons.moments import Inside, Moment, moment
from fisher_core.teaching.paper.staircase import phases
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import in_decimals, number, plain

MOST_LEVELS = 8
"""Of a staircase. Each further one doubles the wait for the page."""

CAROUSELS = (100, 1000, 10_000)

MOST_WORDS = 80
"""Of one fact."""

Value = Rational | int | str

_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class Subject(NamedTuple):
    """The run that a stretch of a lesson is about."""

    recording: Recording
    truth: Market  # the run's own market, unless a buyer misreports in that

    def worth(self, buyer: int, owner: int) -> Fraction:
        """What the owner's basket at the equilibrium is truly worth to the buyer."""
        pairs = zip(
            self.truth.utilities[buyer], self.recording.equilibrium.allocation[owner], strict=True
        )
        return sum((utility * units for utility, units in pairs), Fraction(0))


class Style(NamedTuple):
    quote_name: Callable[[str], str] = str  # makes a buyer's or good's name safe where it stands
    fractions: bool = False


def fact(subject: Subject, words: Sequence[str], style: Style) -> str:
    """Look up words such as `price Bread at tight_set_frozen#1`. With no moment, at the end."""
    if len(words) > MOST_WORDS:
        raise MarketError(f"A fact has at most {MOST_WORDS} words, and this one has {len(words)}.")
    recording, exactly = subject.recording, len(words) > 1 and words[-1] == "exactly"
    words, at = words[: len(words) - exactly], Moment(len(recording.events) - 1)
    if len(words) > 2 and words[-2] == "at":
        words, at = words[:-2], moment(recording, words[-1])
    value = _Facts(subject, at, style).worked_out(words)
    if isinstance(value, str):
        return value
    return spell(value) if exactly else plain(number(value), style.fractions)


@cache
def phases_at(levels: int, algorithm: str) -> int:
    """On the staircase of so many levels."""
    return phases(levels, algorithm)


@cache
def steps_round(size: int, algorithm: str) -> int:
    """On the carousel whose K is `size`. As in the player, the start is no step."""
    return sum(1 for _ in steps(carousel(size), algorithm)) - 1


def index_of(names: Sequence[str], name: str) -> int:
    if name not in names:
        raise MarketError(f"The market has no {quote(name)} among {listing(names, 8)}.")
    return names.index(name)


class _Facts:
    """The facts of one moment. Each kind of look-up gives None for words that it does not know."""

    def __init__(self, subject: Subject, at: Moment, style: Style) -> None:
        self._subject, self._at, self._style = subject, at, style
        self._market, self._events = subject.recording.market, subject.recording.events

    def worked_out(self, words: Sequence[str]) -> Value:
        """Facts and whole numbers, joined by + - * / with the usual precedence."""
        names = {*self._market.buyers, *self._market.goods}
        for signs in ({"+", "-"} - names, {"*", "/"} - names):
            for k in reversed(range(1, len(words) - 1)):
                if words[k] in signs:
                    return self._joined(words[:k], words[k], words[k + 1 :])
        return self._single(words)

    def _joined(self, before: Sequence[str], sign: str, after: Sequence[str]) -> Rational:
        left, right = self.worked_out(before), self.worked_out(after)
        if isinstance(left, str) or isinstance(right, str):
            raise MarketError(f"{sign} needs an exact number on each side.")
        if sign == "/" and not right:
            raise MarketError(f"{quote(' '.join(after))} is 0, so nothing can be divided by it.")
        result: Rational = _OPERATORS[sign](fast(left), fast(right))
        return result

    def _single(self, words: Sequence[str]) -> Value:
        event, inside = self._events[self._at.step], self._at.inside
        if (value := self._of_market(words)) is None:
            value = self._of_max_flow(words, inside) if inside else self._of_step(words, event)
        if value is None:
            where = "inside a max-flow" if inside else f"at an event {event.kind}"
            raise MarketError(f"There is no fact {quote(' '.join(words))} {where}.")
        return value

    def _of_market(self, words: Sequence[str]) -> Value | None:
        market, result = self._market, self._subject.recording.equilibrium
        match words:
            case [digits] if re.fullmatch("[0-9]{1,9}", digits):
                return int(digits)
            case ["budget", buyer]:
                return market.budgets[self._buyer(buyer)]
            case ["utility", buyer, good]:
                return market.utilities[self._buyer(buyer)][self._good(good)]
            case ["money"]:
                return ledger_of(self._events[0].state).money
            case ["n"]:
                return in_whole_numbers(market).goods
            case ["delta"]:
                return in_whole_numbers(market).delta
            case ["amount", buyer, good]:
                return result.allocation[self._buyer(buyer)][self._good(good)]
            case ["worth", buyer, *owner] if len(owner) < 2:
                return self._subject.worth(self._buyer(buyer), self._buyer(words[-1]))
            case ["staircase", algorithm, levels] if levels in map(str, range(1, MOST_LEVELS + 1)):
                return phases_at(int(levels), algorithm)
            case ["carousel", algorithm, size] if size in map(str, CAROUSELS):
                return steps_round(int(size), algorithm)
        return None

    def _of_step(self, words: Sequence[str], event: Event) -> Value | None:
        state, fields = event.state, vars(event)
        match words:
            case ["price", good]:
                return state.prices[self._good(good)] or 0
            case ["left", buyer]:
                return money_left(state)[self._buyer(buyer)]
            case ["bang", buyer, good]:
                i, j = self._buyer(buyer), self._good(good)
                return self._market.utilities[i][j] / (state.prices[j] or 1)
            case ["flow"]:
                return ledger_of(state).money - state.surplus
            case ["surplus"]:
                return state.surplus
            case ["norm"]:
                left = money_left(state)
                return sum((left[i] ** 2 for i in ledger_of(state).buyers), ZERO)
            case ["epsilon"]:
                return in_decimals(state.epsilon)
            case ["phase"]:
                return state.phase
            case ["edges"]:
                in_phase = (e for e in self._events if e.state.phase == state.phase)
                return sum(e.kind == "equality_edge_added" for e in in_phase)
            case ["gain"]:
                start = next(k for k, e in enumerate(self._events) if e.state.phase == state.phase)
                return self._events[max(start - 1, 0)].state.surplus - state.surplus
            case ["welfare" | "ceiling" as which]:
                return spelled(gap_at(state), self._style.fractions)[which == "ceiling"]
            case ["x"] if "race" in fields:
                factor: Fraction = fields["race"].winner.factor
                return factor
            case ["cost"] if "goods" in fields:
                return total(snapshot_of(state).prices, fields["goods"])
            case [name] if name in fields and name.endswith(("good", "goods", "buyer", "buyers")):
                names = self._market.goods if "good" in name else self._market.buyers
                return self._listed(names, fields[name] if name.endswith("s") else [fields[name]])
        return None

    def _of_max_flow(self, words: Sequence[str], inside: Inside) -> Value | None:
        found, spending = inside
        prices, state = found.flow.prices, self._events[found.base].state
        match words:
            case ["price", good] if (j := self._good(good)) in prices:
                return prices[j] / ledger_of(state).supplies[j]
            case ["left", buyer] if (i := self._buyer(buyer)) in found.flow.left:
                spent = sum((paid for (payer, _), paid in spending.items() if payer == i), ZERO)
                return (found.budgets or ledger_of(state).budgets)[i] - spent
            case ["flow"]:
                return sum(spending.values(), ZERO)
            case ["cost"]:
                return total(prices, prices)
            case ["x"] if found.factor:
                return found.factor
            case ["goods"]:
                return self._listed(self._market.goods, [*found.s_side])
        return None

    def _listed(self, names: Sequence[str], members: Sequence[int]) -> str | None:
        text = listing([names[k] for k in sorted(members)], 8) if members else None
        return text and self._style.quote_name(text)

    def _buyer(self, name: str) -> int:
        return index_of(self._market.buyers, name)

    def _good(self, name: str) -> int:
        return index_of(self._market.goods, name)
