"""Why money leaves an edge between two steps, so that none moves in the picture without a word."""

from fisher_core.algorithms.flow import Edge
from fisher_core.algorithms.state import State, flow_of
from fisher_core.exact import ZERO
from fisher_core.teaching.words import Names, either


def falls(before: State, after: State) -> list[Edge]:
    """The edges that carry less money than they did."""
    old, new = flow_of(before), flow_of(after)
    return [] if old is new else [edge for edge in old if new.get(edge, ZERO) < old[edge]]


def making_room(before: State, after: State, names: Names) -> str:
    """In a rise, a buyer with no money left pays more for one best buy by leaving another."""
    if not (less := falls(before, after)):
        return ""
    buyers = {i for i, _ in less}
    if len(buyers) > 1:
        return f"So that all still sells, {names.buyers(buyers)} move money between best buys."
    left, taken = {j for _, j in less}, {j for i, j in falls(after, before) if i in buyers}
    return (
        f"So that all still sells, {names.buyers(buyers)} moves money from {names.goods(left)} "
        f"to {names.goods(taken)}."
    )


def handing_over(before: State, after: State, dropped: tuple[Edge, ...], names: Names) -> str:
    """An edge that is dropped may have carried money, which active buyers must now find."""
    if not (lost := flow_of(before).keys() & set(dropped)):
        return ""
    frozen, goods = {i for i, _ in lost}, {j for _, j in lost}
    payers = {i for i, j in falls(after, before) if j in goods}
    return (
        f"Being frozen, {names.buyers(frozen)} {either(frozen, 'stops', 'stop')} paying for "
        f"{names.goods(goods)}, and {names.buyers(payers)} {either(payers, 'takes', 'take')} over."
    )
