"""The numbers and names that a lesson quotes, looked up in the run so that they cannot go stale."""

from collections.abc import Callable, Sequence

from fisher_core.algorithms.flow import total
from fisher_core.algorithms.state import ledger_of, money_left, snapshot_of
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import listing
from fisher_core.teaching.narration.narrator import squared_norm
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import in_decimals, number


def moment(recording: Recording, text: str) -> int:
    """The step that "tight_set_frozen#2" means. With no number, the first of that kind."""
    kind, _, place = text.partition("#")
    steps = [k for k, event in enumerate(recording.events) if event.kind == kind]
    if (place or "1") not in map(str, range(1, len(steps) + 1)):
        raise MarketError(
            f"There is no moment {quote(text)}: the run has {len(steps)} of that kind."
        )
    return steps[int(place or 1) - 1]


def fact(recording: Recording, words: Sequence[str], quote_name: Callable[[str], str]) -> str:
    """Look up words such as `price Bread at tight_set_frozen#1`. With no moment, at the end."""
    market, step = recording.market, -1
    if len(words) > 2 and words[-2] == "at":
        words, step = words[:-2], moment(recording, words[-1])
    event = recording.events[step]
    state, fields = event.state, vars(event)
    match words:
        case ["price", good]:
            return number(state.prices[_index(market.goods, good)] or 0)
        case ["budget", buyer]:
            return number(market.budgets[_index(market.buyers, buyer)])
        case ["left", buyer]:
            return number(money_left(state)[_index(market.buyers, buyer)])
        case ["utility" | "bang" as what, buyer, good]:
            i, j = _index(market.buyers, buyer), _index(market.goods, good)
            price = (state.prices[j] or 1) if what == "bang" else 1
            return number(market.utilities[i][j] / price)
        case ["money"]:
            return number(ledger_of(state).money)
        case ["flow"]:
            return number(ledger_of(state).money - state.surplus)
        case ["surplus"]:
            return number(state.surplus)
        case ["norm"]:
            return number(squared_norm(state))
        case ["epsilon"]:
            return in_decimals(state.epsilon)
        case ["phase"]:
            return str(state.phase)
        case ["gain"]:
            start = next(k for k, e in enumerate(recording.events) if e.state.phase == state.phase)
            return number(recording.events[max(start - 1, 0)].state.surplus - state.surplus)
        case ["x"] if "race" in fields:
            return number(fields["race"].winner.factor)
        case ["cost"] if "goods" in fields:
            return number(total(snapshot_of(state).prices, fields["goods"]))
        case [name] if name in fields and name.endswith(("good", "goods", "buyer", "buyers")):
            names = market.goods if "good" in name else market.buyers
            members = sorted(fields[name]) if name.endswith("s") else [fields[name]]
            if members:
                return quote_name(listing([names[k] for k in members], 8))
    raise MarketError(f"There is no fact {quote(' '.join(words))} at an event {event.kind}.")


def _index(names: Sequence[str], name: str) -> int:
    if name not in names:
        raise MarketError(f"The market has no {quote(name)} among {listing(names, 8)}.")
    return names.index(name)
