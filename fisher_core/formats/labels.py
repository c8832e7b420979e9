"""What a heading or a row's label means, and how a name is kept from being taken for one."""

import re
import unicodedata
from enum import Enum, auto

from fisher_core.market import MAX_NAME

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
TITLE_PREFIX = "# title:"


class Role(Enum):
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


BUDGETS = frozenset({Role.BUDGET, Role.MONEY})
SUPPLIES = frozenset({Role.SUPPLY, Role.STOCK})

_WORDS = {
    Role.BUYER: "buyer, name, student, agent, person, people, bidder, customer, consumer, player, "
    "participant, respondent, user, household, team, who, käufer, acheteur, comprador, nom, "
    "nombre, nome, naam, имя, покупатель, 姓名, 名前",
    Role.INDEX: "id, index, #, no, nr, n°, №, number, row, unnamed",
    Role.GOOD: "good, item, product, course, resource",
    Role.BUDGET: "budget, presupuesto, orçamento, budżet, бюджет, תקציב, 预算, 予算",
    Role.MONEY: "money, income, endowment, wealth, cash, fund, allowance, geld, einkommen, "
    "revenu, dinero",
    Role.SUPPLY: "supply, supplies, quantity, quantities, qty, capacity, capacities, angebot, "
    "menge, offre, oferta, предложение",
    Role.STOCK: "stock, seat, unit, available, amount, inventory, copies",
    Role.TOTAL: "total, sum, subtotal, grand total, row total, column total, total utility, "
    "average, mean, summe, gesamt, totale, somme, итого, всего, 合计, 合計",
    Role.REMARK: "note, remark, comment, description, email, e mail",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split(", ")}
_ASIDE = re.compile(r"\([^()]*\)|\[[^][]*\]")
_WORD = re.compile(r"[^\W\d_]+°?|\d+|[#№]")


def role(label: str) -> Role | None:
    """The meaning of a label, whatever its case, unit or plural.

    >>> role("Budgets (€)"), role("Student ID"), role("Student 7"), role("'budget")
    (<Role.BUDGET: 4>, <Role.INDEX: 2>, None, None)
    """
    if label.startswith("'") or len(label) > MAX_NAME:
        return None
    words = _WORD.findall(_ASIDE.sub("", unicodedata.normalize("NFC", label).lower()))
    if found := _word_role(" ".join(words)):
        return found
    roles = [_word_role(word) for word in words]
    if words[:1] == ["unnamed"] or roles == [Role.BUYER, Role.INDEX]:
        return Role.INDEX
    if roles == [Role.BUYER, Role.BUYER]:  # "student name"
        return Role.BUYER
    if any(word.isdecimal() for word in words) and Role.BUDGET not in roles:
        return None
    if Role.BUDGET in roles or (Role.MONEY in roles and {"in", "total", "usd", "eur"} & {*words}):
        return Role.MONEY
    return Role.STOCK if {"supply", "supplies"} & {*words} and len(words) == 2 else None


def _word_role(word: str) -> Role | None:
    return _ROLES.get(word) or _ROLES.get(word.removesuffix("s"))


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
    return bare.startswith(FORMULA_STARTS) or role(bare) is not None
