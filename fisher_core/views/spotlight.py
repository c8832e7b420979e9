"""Who is on which card. In a large market most share one, and everyone is on exactly one."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from fisher_core.market import Market
from fisher_core.views.scene import Frame

LARGEST_WHOLE = 12
"""With more buyers or goods than this, some of them share a card."""

SPOT_GOODS, SPOT_BUYERS = 6, 9
"""Where goods are many: the goods with cards of their own, and the buyers' cards of any kind."""

MOST_NAMED = 2
"""If a step changes the edges of more buyers than this, they stay in their groups."""

KEPT_FOR_THE_REST = 3
"""Cards that those who are named leave for all the others."""


class Holder(NamedTuple):
    """Those on one card: "one" alone, a "group" with the same edges, or the "rest" in one state."""

    kind: Literal["one", "group", "rest"]
    members: tuple[int, ...]


def is_large(market: Market) -> bool:
    return max(len(market.buyers), len(market.goods)) > LARGEST_WHOLE


def has_many_goods(market: Market) -> bool:
    return len(market.goods) > LARGEST_WHOLE


def most_cards(market: Market) -> tuple[int, int]:
    """The goods' and the buyers' cards to leave room for."""
    goods, buyers = len(market.goods), len(market.buyers)
    if not has_many_goods(market):
        return goods, min(buyers, LARGEST_WHOLE)
    return SPOT_GOODS + 2, buyers if buyers <= LARGEST_WHOLE else SPOT_BUYERS


def good_cards(
    frame: Frame, goods_of: Sequence[tuple[int, ...]], looks: Sequence[Hashable]
) -> list[Holder]:
    """In the market's order, and then the rest. Only goods of the same look share a card."""
    if len(looks) <= LARGEST_WHOLE:
        return [Holder("one", (j,)) for j in range(len(looks))]
    drawn = _spot(frame, goods_of)
    rest = _remainders((j for j in range(len(looks)) if j not in drawn), looks)
    return [*[Holder("one", (j,)) for j in sorted(drawn)], *rest]


def buyer_cards(
    frame: Frame,
    goods_of: Sequence[tuple[int, ...]],
    looks: Sequence[Hashable],
    places: Mapping[int, int],
    room: int,
) -> list[Holder]:
    """Groups stand in the order of their goods, each followed by those who stand out of it.

    `places` has the row of each good with a card of its own.
    """
    if len(looks) <= LARGEST_WHOLE:
        return [Holder("one", (i,)) for i in range(len(looks))]
    alone, focus = _standing_out(frame, room - KEPT_FOR_THE_REST), frame.focus.buyers
    near = {i for i, j in frame.picture.edges if j in places} - alone
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for i in sorted(near):
        groups[goods_of[i], looks[i], i in focus].append(i)

    def claim(group: list[int]) -> tuple[bool, int]:
        return group[0] not in frame.subject.buyers, -len(group)

    def height(card: Holder) -> tuple[float, tuple[int, ...], bool, int]:
        goods = goods_of[first := card.members[0]]
        rows = [places.get(j, len(places)) for j in goods] or [len(places)]
        return sum(rows) / len(rows), goods, card.kind == "one", first

    kept = sorted(groups.values(), key=claim)[: room - len(alone)]
    folded = set(range(len(looks))).difference(alone, *kept)
    kinds = set(map(looks.__getitem__, folded))
    while kept and len(alone) + len(kept) + len(kinds) > room:
        folded.update(group := kept.pop())
        kinds.add(looks[group[0]])
    cards = [Holder("one", (i,)) for i in alone]
    cards += [Holder("group" if len(group) > 1 else "one", tuple(group)) for group in kept]
    rest = _remainders(sorted(folded), looks)
    cards += [Holder("one", members) for _, members in rest if len(members) == 1]
    return [*sorted(cards, key=height), *[holder for holder in rest if len(holder.members) > 1]]


def _remainders(members: Iterable[int], looks: Sequence[Hashable]) -> list[Holder]:
    alike = defaultdict(list)
    for k in members:
        alike[looks[k]].append(k)
    return [Holder("rest", tuple(alike[look])) for look in sorted(alike, key=str)]


def _standing_out(frame: Frame, most: int) -> set[int]:
    """The buyers whom the step is about, and those whom the next question may be about."""
    watched, focus = frame.watched, frame.focus
    alone = {i for i, _ in watched.contenders}
    if watched.lead is not None:
        alone.add(watched.lead)
    for named in ({i for i, _ in (*focus.added, *focus.dropped)}, frame.subject.buyers):
        if len(named) <= MOST_NAMED and len(alone | named) <= most:
            alone |= named
    return alone


def _spot(frame: Frame, goods_of: Sequence[tuple[int, ...]]) -> set[int]:
    """The goods that the step and the next question are about, their neighbours, the dearest."""
    focus, watched, costs = frame.focus, frame.watched, frame.picture.costs
    edges = focus.added or frame.subject.added
    about = [j for _, j in edges]
    if len(edges) == 1:  # a new edge is explained by the goods that it is now as good as
        about += goods_of[edges[0][0]]
    about += [*sorted(frame.subject.goods), *sorted(focus.goods), *[j for _, j in focus.dropped]]
    coming = dict.fromkeys(j for _, j in watched.contenders)
    about = [j for j in dict.fromkeys(about) if j not in coming]
    wanted = [*coming, *about[: SPOT_GOODS - len(coming)]]
    wanted += [j for i, _ in watched.contenders for j in goods_of[i][:1]]
    if len(near := set(wanted)) < SPOT_GOODS:
        wanted += [j for goods in goods_of if not near.isdisjoint(goods) for j in goods]
        wanted += sorted(range(len(costs)), key=costs.__getitem__, reverse=True)
    return set(list(dict.fromkeys(wanted))[:SPOT_GOODS])
