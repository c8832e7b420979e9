"""A frame as cards, edges and a legend: all that the player and the figures paint.

The cards' money adds up to the market's, and the edges' to what is sold, however many share a card.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from fisher_core.algorithms.flow import Edge
from fisher_core.exact import ONE, ZERO, Rational, fast
from fisher_core.market import count, participants
from fisher_core.views.marks import State, legend
from fisher_core.views.scene import Frame, Scene
from fisher_core.views.spotlight import Holder, buyer_cards, good_cards, most_cards


class Card(NamedTuple):
    members: tuple[int, ...]  # in the market's order
    title: str  # such as "11 buyers"; empty for one, who goes by name
    state: State
    amount: Rational | None  # a good's price, several goods' cost, or the money left
    flow: Rational  # the money on its edges
    size: float  # of that flow, up to 1
    capacity: Rational  # its cost or its budget
    bar: tuple[float, float]  # the lengths that are filled with `amount` and outlined, up to 1
    marks: tuple[str, ...]  # "focus", "near", "s-side"; on its edge to s or t "crossing", "sent"
    arrived: tuple[int, ...] = ()  # members who have just come to a group


class Link(NamedTuple):
    """All the edges between two cards."""

    money: Rational
    size: float  # up to 1
    mark: str  # "money", "out", or one that the legend explains


class Drawing(NamedTuple):
    goods: list[Card]
    buyers: list[Card]
    links: dict[Edge, Link]  # by the rows of their buyers' and their goods' cards
    good_states: list[State]
    buyer_states: list[State]
    marks: set[str]  # those on show, for the legend
    prices: str  # the heading over the goods
    source: str  # the network's headings over the edges from s and to t
    sink: str


class Illustrator:
    """Makes the drawing of any frame of one scene."""

    def __init__(self, scene: Scene) -> None:
        market = scene.market
        self._scale, self._part = scene.money_scale, participants(market)
        self._budgets = [fast(budget) for budget in market.budgets]
        self._supplies = [fast(supply) for supply in market.supplies]
        self._room = most_cards(market)[1]
        unit = all(self._supplies[j] == 1 for j in self._part.goods)
        self._prices = (
            "Price" if all(supply == 1 for supply in self._supplies) else "Price × supply"
        )
        self._source = "flow ≤ price" if unit else "flow ≤ price × supply"

    def draw(self, frame: Frame) -> Drawing:
        picture = frame.picture
        good_states, buyer_states = self._states(frame, "goods"), self._states(frame, "buyers")
        goods_of: list[tuple[int, ...]] = [()] * len(buyer_states)
        for i, j in sorted(picture.edges):
            goods_of[i] += (j,)
        goods = good_cards(frame, goods_of, _looks(good_states, picture.cut_goods))
        places = {card.members[0]: row for row, card in enumerate(goods) if card.kind == "one"}
        looks = _looks(buyer_states, picture.cut_buyers)
        buyers = buyer_cards(frame, goods_of, looks, places, self._room)
        links = self._links(frame, _rows(goods), _rows(buyers))
        sold, spent = [ZERO] * len(goods), [ZERO] * len(buyers)
        for (buyer, good), link in links.items():
            if link.money:
                sold[good] += link.money
                spent[buyer] += link.money
        shared = len(buyer_states) > self._room
        lowered = picture.budgets is not None and picture.budgets != self._budgets
        drawing = Drawing(
            goods=[self._good(frame, h, good_states, sold[k]) for k, h in enumerate(goods)],
            buyers=[
                self._buyer(frame, h, buyer_states, spent[k], shared) for k, h in enumerate(buyers)
            ],
            links=links,
            good_states=good_states,
            buyer_states=buyer_states,
            marks=set(),
            prices=self._prices,
            source=self._source,
            sink="flow ≤ lowered budget" if lowered else "flow ≤ budget",
        )
        drawing.marks.update(_marks(frame, drawing))
        return drawing

    def _states(self, frame: Frame, side: str) -> list[State]:
        picture, of_goods = frame.picture, side == "goods"
        others = picture.frozen_goods if of_goods else picture.frozen_buyers
        states: list[State] = ["absent"] * len(picture.costs if of_goods else picture.left)
        usual: State = "active"
        other: State = "frozen"
        if frame.kind == "finished":
            usual, others = "done", frozenset()
        elif frame.kind == "trial":
            usual, others = "done", getattr(frame.focus, side)
            other = "unsold" if of_goods else "unspent"
        in_play = getattr(picture.in_play, side, None)
        for k in getattr(self._part, side):
            out = in_play is not None and k not in in_play
            states[k] = "out" if out else other if k in others else usual
        return states

    def _share(self, money: Rational) -> float:
        return float(min(money / self._scale, ONE))

    def _good(self, frame: Frame, holder: Holder, states: Sequence[State], sold: Rational) -> Card:
        picture, members = frame.picture, holder.members
        cost, first = _total(picture.costs, members), members[0]
        state, alone = states[first], holder.kind == "one"
        price = cost / self._supplies[first] if self._supplies[first] else None
        return Card(
            members=members,
            title="" if alone else count(len(members), "other good"),
            state=state,
            amount=price if alone else cost,
            flow=sold,
            size=self._share(sold),
            capacity=cost,
            bar=(self._share(cost),) * 2 if alone else (0, 0),
            marks=_card_marks(frame, "goods", members, state),
        )

    def _buyer(
        self, frame: Frame, holder: Holder, states: Sequence[State], spent: Rational, shared: bool
    ) -> Card:
        """Where cards are `shared`, one buyer's budget is too small to see on the goods' scale."""
        picture, members = frame.picture, holder.members
        left = _total(picture.left, members)
        budget, state = _total(picture.budgets or self._budgets, members), states[members[0]]
        bar = self._share(left), self._share(budget)
        titles = {"one": "", "group": "{} buyers", "rest": "{} others"}
        moved = frame.watched.moved if holder.kind != "one" else ()
        coming = frame.watched.contenders if shared and state == "active" else ()
        near = any(members == (i,) and (i, j) not in picture.edges for i, j in coming)
        return Card(
            members=members,
            title=titles[holder.kind].format(len(members)),
            state=state,
            amount=left,
            flow=spent,
            size=self._share(spent),
            capacity=budget,
            bar=(float(left / budget), 1) if shared and budget else bar,
            marks=_card_marks(frame, "buyers", members, state) + ("near",) * near,
            arrived=tuple(i for i in members if i in moved) if moved else (),
        )

    def _links(
        self, frame: Frame, goods: Mapping[int, int], buyers: Mapping[int, int]
    ) -> dict[Edge, Link]:
        """A link is marked as new only if all its edges are."""
        focus, in_play, edges = frame.focus, frame.picture.in_play, frame.picture.edges
        more, less = "added", "taken-back"
        if frame.kind == "path":
            more, less = ("sent", "taken-back") if focus.ends else ("could-take", "could-give")
        changes = dict.fromkeys(focus.added, more) | dict.fromkeys(focus.taken_back, less)
        joined: dict[Edge, list[Edge]] = defaultdict(list)
        for edge in edges:
            joined[buyers[edge[0]], goods[edge[1]]].append(edge)
        links = {(buyers[i], goods[j]): Link(ZERO, 0, "dropped") for i, j in focus.dropped}
        for rows, members in joined.items():
            (i, j), money = members[0], sum(filter(None, map(edges.__getitem__, members)), ZERO)
            mark = "money" if money else "unused"
            if in_play and not (i in in_play.buyers and j in in_play.goods):
                mark = "out"
            elif changes and all(edge in changes for edge in members):
                mark = changes[i, j]
            links[rows] = Link(money, self._share(money), mark)
        return links


def _total(amounts: Sequence[Rational], members: Sequence[int]) -> Rational:
    if len(members) == 1:
        return amounts[members[0]]
    return sum(filter(None, map(amounts.__getitem__, members)), ZERO)


def _looks(states: list[State], s_side: Collection[int]) -> Sequence[str]:
    """What those on one card must have in common."""
    if not s_side:
        return states
    looks: list[str] = list(states)
    for k in s_side:
        looks[k] += " s-side"
    return looks


def _rows(cards: Sequence[Holder]) -> dict[int, int]:
    return {k: row for row, card in enumerate(cards) for k in card.members}


def _card_marks(frame: Frame, side: str, members: Sequence[int], state: State) -> tuple[str, ...]:
    """The cut crosses the edges from s to t-side goods, and from s-side buyers to t."""
    picture, focus, of_goods = frame.picture, frame.focus, side == "goods"
    on_s_side = members[0] in (picture.cut_goods if of_goods else picture.cut_buyers)
    has_edge = state not in {"absent", "out"}
    marks = {
        "focus": getattr(focus, side).issuperset(members),
        "s-side": on_s_side,
        "crossing": picture.cut_is_known and has_edge and on_s_side != of_goods,
        "sent": focus.ends is not None and focus.ends[not of_goods] in members,
    }
    return tuple(mark for mark, has in marks.items() if has)


def _marks(frame: Frame, drawing: Drawing) -> Iterable[str]:
    picture = frame.picture
    for card in (*drawing.goods, *drawing.buyers):
        yield from (card.state, *card.marks)
    yield from (link.mark for link in drawing.links.values())
    goods, buyers = (
        {card.members[0] for card in side if not card.title and card.state != "absent"}
        for side in (drawing.goods, drawing.buyers)
    )
    if goods and buyers:
        yield "bar"
    for mark, pairs in [("best", picture.edges), ("tie", picture.other_best)]:
        if any(i in buyers and j in goods for i, j in pairs):
            yield mark
    if picture.in_play is None and frame.kind not in {"trial", "halted"}:
        yield "invariant" if frame.invariant else "broken"


def legend_of(frame: Frame, drawing: Drawing, view: str) -> list[str]:
    """The marks to explain under a view. The table has a cell for every pair, and so every star."""
    picture, marks = frame.picture, drawing.marks
    if view == "table":
        stars = {"per-coin": picture.edges, "best": picture.edges, "tie": picture.other_best}
        marks = marks | {mark for mark, pairs in stars.items() if pairs}
    return legend(marks, view)
