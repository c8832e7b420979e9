"""Reads a sentence back into the claim that it makes, so that the claim can be checked."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from fisher_core.teaching.words import MARKED

_NAME = r"(?:Ada|Ben|Cleo|Dev|Eli|Bread|Cheese|Wine|Fruit)"
_EDGE = rf"{_NAME} – {_NAME}"
SLOTS = {
    "#": r"(?:[0-9]+/[0-9]+|[0-9]+(?:\.[0-9]+)?(?:e-[0-9]+)?)",
    "@": rf"(?:{_NAME}(?:(?:, | and ){_NAME})*|[0-9]+ (?:goods|buyers))",
    "&": rf"(?:{_NAME} and {_NAME}|[\w, ]+, with [\w, ]+|[\w, ]+)",
    "~": rf"(?:{_EDGE}(?:(?:, | and ){_EDGE})*|[0-9]+ edges)",
}
"""In a pattern: a number, some goods or buyers, goods with buyers, and some edges."""


class Named:
    """Names as a sentence gives them. They equal the set of indices that they stand for."""

    def __init__(self, market, text):
        self.market, self.text = market, text
        self.counted = sum(map(int, re.findall(r"[0-9]+", text)))
        self.goods = {j for j, name in enumerate(market.goods) if name in text}
        self.buyers = {i for i, name in enumerate(market.buyers) if name in text}
        self.edges = {
            (market.buyers.index(buyer), market.goods.index(good))
            for buyer, good in re.findall(r"(\w+) – (\w+)", text)
        }

    def __add__(self, other):
        return Named(self.market, f"{self.text}, {other.text}")

    def are(self, goods=(), buyers=()):
        whole = len(self.goods) + len(self.buyers) + self.counted == len(goods) + len(buyers)
        return whole and self.goods <= set(goods) and self.buyers <= set(buyers)

    def join(self, edges):
        return self.counted == len(edges) > 0 or self.edges == set(edges) != set()

    @property
    def good(self):
        (j,) = self.goods
        return j

    @property
    def buyer(self):
        (i,) = self.buyers
        return i


def typed(value, digits):
    """A number as a student gives it: with its zeros at the end, as 6.00."""
    near = Context(digits, ROUND_HALF_UP).divide(value.numerator, value.denominator)
    return f"{near.quantize(Decimal(1).scaleb(near.adjusted() - digits + 1)):f}"


def sentences(text):
    """With every number exact."""
    exact = MARKED.sub(lambda mark: ("= " if " " in mark[1] else "") + mark[2], text)
    exact = re.sub(r"(/[0-9]+) ≈ [0-9.]*[0-9]", r"\1", exact)
    return [one.removesuffix(".") for one in re.split(r"(?<=\.) ", exact)]


def check(market, text, claims, seen):
    """Each sentence must fit one of the patterns, and that pattern's claim must be true."""
    for sentence in sentences(text):
        for pattern, claim in claims.items():
            regex = re.sub("[#@&~]", lambda slot: f"({SLOTS[slot[0]]})", pattern)
            if match := re.fullmatch(regex, sentence):
                slots = zip(re.findall("[#@&~]", pattern), match.groups(), strict=True)
                values = [Fraction(v) if kind == "#" else Named(market, v) for kind, v in slots]
                assert claim(*values), (sentence, market.budgets, market.utilities, market.supplies)
                seen[pattern] += 1
                break
        else:
            raise AssertionError(f"No test knows what this claims: {sentence}")
