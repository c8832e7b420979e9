"""The labels that the file format reserves, and how a name is kept from being taken for one.

Saved files depend on exactly these words: they decide which apostrophes are guards. So they never
change, and any further label belongs in hints.py.
"""

import re
import unicodedata
from enum import Enum, auto

from fisher_core.market import MAX_NAME

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
TITLE_PREFIX = "# title:"


class Label(Enum):
    BUYER = auto()
    INDEX = auto()
    GOOD = auto()
    BUDGET = auto()
    MONEY = auto()
    """Heads the budgets, unless another column is headed "budget": then it is a good."""
    SUPPLY = auto()
    STOCK = auto()
    """Labels the supply row, but is a fair name for a good."""
    TOTAL = auto()
    REMARK = auto()

    # Only hints have the rest.
    NAME_PART = auto()
    GOODS_BY_BUYERS = auto()
    """A corner which says that the table is the other way round."""
    WEIGHT = auto()
    """Heads the budgets, unless a column is headed "budget" or "money"."""
    TOKENS = auto()
    """As likely a good as a budget."""
    MARGIN = auto()
    """Labels totals if they add up, and is otherwise a name."""
    TIME = auto()
    PERSONAL = auto()
    """Says something about the buyer, even in numbers."""
    FORM = auto()
    """Is bookkeeping in the export of a form, and a fair name for a good elsewhere."""
    VALUE = auto()
    RANK = auto()
    CHOICE = auto()


BUDGETS = frozenset({Label.BUDGET, Label.MONEY})
SUPPLIES = frozenset({Label.SUPPLY, Label.STOCK})

_WORDS = {
    Label.BUYER: "buyer, name, student, agent, person, people, bidder, customer, consumer, player, "
    "participant, respondent, user, household, team, who, käufer, acheteur, comprador, nom, "
    "nombre, nome, naam, имя, покупатель, 姓名, 名前",
    Label.INDEX: "id, index, #, no, nr, n°, №, number, row, unnamed",
    Label.GOOD: "good, item, product, course, resource",
    Label.BUDGET: "budget, presupuesto, orçamento, budżet, бюджет, תקציב, 预算, 予算",
    Label.MONEY: "money, income, endowment, wealth, cash, fund, allowance, geld, einkommen, "
    "revenu, dinero",
    Label.SUPPLY: "supply, supplies, quantity, quantities, qty, capacity, capacities, angebot, "
    "menge, offre, oferta, предложение",
    Label.STOCK: "stock, seat, unit, available, amount, inventory, copies",
    Label.TOTAL: "total, sum, subtotal, grand total, row total, column total, total utility, "
    "average, mean, summe, gesamt, totale, somme, итого, всего, 合计, 合計",
    Label.REMARK: "note, remark, comment, description, email, e mail",
}
_LABELS = {word: label for label, words in _WORDS.items() for word in words.split(", ")}
_ASIDE = re.compile(r"\([^()]*\)|\[[^][]*\]")
_WORD = re.compile(r"[^\W\d_]+°?|\d+|[#№]")


def reserved(label: str) -> Label | None:
    """The meaning of a label, whatever its case, unit or plural.

    >>> reserved("Budgets (€)"), reserved("Student ID"), reserved("Student 7")
    (<Label.BUDGET: 4>, <Label.INDEX: 2>, None)
    """
    if label.startswith("'") or len(label) > MAX_NAME:
        return None
    words = words_of(label)
    if found := _word_label(" ".join(words)):
        return found
    labels = [_word_label(word) for word in words]
    if words[:1] == ["unnamed"] or labels == [Label.BUYER, Label.INDEX]:
        return Label.INDEX
    if labels == [Label.BUYER, Label.BUYER]:  # "student name"
        return Label.BUYER
    if any(word.isdecimal() for word in words) and Label.BUDGET not in labels:
        return None
    if Label.BUDGET in labels or (
        Label.MONEY in labels and {"in", "total", "usd", "eur"} & {*words}
    ):
        return Label.MONEY
    return Label.STOCK if {"supply", "supplies"} & {*words} and len(words) == 2 else None


def words_of(label: str) -> list[str]:
    """In lower case, and without what stands in brackets."""
    return _WORD.findall(_ASIDE.sub("", unicodedata.normalize("NFC", label).lower()))


def _word_label(word: str) -> Label | None:
    return _LABELS.get(word) or _LABELS.get(word.removesuffix("s"))


def guard(name: str) -> str:
    """A name as it is written in a table: after an apostrophe, if it could mean something else.

    >>> guard("Ada"), guard("supply"), guard("=1+1"), guard("'t Hooft")
    ('Ada', "'supply", "'=1+1", "'t Hooft")
    """
    return "'" + name if _needs_guard(name) else name


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _needs_guard(cell) else str(cell)


def _needs_guard(name: str) -> bool:
    bare = name.lstrip("'")
    return bare.startswith(FORMULA_STARTS) or reserved(bare) is not None
