"""The one place that decides what each row and column of a grid holds.

The user's choices come first, then the marks that the file's layout left, then labels and looks.
Nothing is refused here, so that a table which cannot be read can still be shown and corrected.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import looks
from fisher_core.formats.framing import is_axis_name
from fisher_core.formats.grid import Grid, Role
from fisher_core.formats.hints import meaning, name_in
from fisher_core.formats.labels import BUDGETS, SUPPLIES, Label, reserved
from fisher_core.formats.numerals import BLANKS, is_numeral
from fisher_core.market import clean_name, listing

Choices = Mapping[int | str, Role]
"""Roles for rows or for columns, each given by its number in the file or by its label."""

_CORNERS = {Label.BUYER, Label.INDEX, Label.GOOD, Label.GOODS_BY_BUYERS, *BUDGETS}
_NO_NAMES = {Label.REMARK, Label.TIME, Label.PERSONAL, Label.FORM, Label.CHOICE, Label.RANK}
_MARGINS = {Label.TOTAL, Label.MARGIN}
_MOST_MARGINS = 4
_ID_DIGITS, _ID_FACTOR = 7, 1000
_WORDS = "text, not valuations"


@dataclass
class Lines:
    """The rows, or the columns, of a grid."""

    roles: list[Role | None]
    chosen: set[int] = field(default_factory=set)
    reasons: dict[int, str] = field(default_factory=dict)
    """Why a line was judged to be no part of the market."""

    def having(self, *roles: Role | None) -> list[int]:
        return [k for k, role in enumerate(self.roles) if role in roles]

    def first(self, role: Role) -> int | None:
        return next(iter(self.having(role)), None)

    def give(self, role: Role, lines: Iterable[int]) -> None:
        for k in lines:
            self.roles[k] = role
            self.reasons.pop(k, None)

    def suggest(self, k: int, role: Role) -> None:
        """Give a line its usual role, unless the user has given it another or given that away."""
        if self.roles[k] is None and role in self.roles:
            self.skip(k, "another takes its place")
        elif self.roles[k] is None:
            self.roles[k] = role

    def skip(self, k: int, reason: str) -> None:
        self.roles[k], self.reasons[k] = Role.IGNORED, reason


class Roles:
    """A grid, with a role for each of its rows and columns."""

    def __init__(
        self, grid: Grid, rows: Choices, columns: Choices, value: Callable[[str], float | None]
    ) -> None:
        self.grid, self._value = grid, value
        self.rows = Lines([None] * len(grid.row_numbers))
        self.columns = Lines([None] * len(grid.column_numbers))
        for lines, marks in ((self.rows, grid.row_marks), (self.columns, grid.column_marks)):
            for k, mark in marks.items():
                lines.roles[k] = mark.role
        self._choose_rows(rows)
        self._find_headings(columns)
        top = self.rows.first(Role.HEADINGS)
        self.headings = [""] * len(grid.column_numbers) if top is None else grid.cells[top]
        self._choose_columns(columns)
        if grid.saved:
            self.labels: list[Label | None] = list(map(reserved, self.headings))
            self.columns.suggest(0, Role.NAMES)
            self.columns.suggest(1, Role.BUDGET)
            self.rows.suggest(len(grid.cells) - 1, Role.SUPPLY)
            self._label_columns = [0]
        else:
            self.labels = list(map(meaning, self.headings))
            self._skip_further_headings()
            self._find_budgets()
            self._find_names()
            self._label_columns = self._where_labels_stand()
            self._find_supplies()
            self._skip_columns_about_buyers()
            self._find_names_of_goods()
            self._skip_margins()
        self.rows.give(Role.BUYER, self.rows.having(None))
        self.columns.give(Role.GOOD, self.columns.having(None))

    @property
    def is_long(self) -> bool:
        return Role.GOOD_NAMES in self.columns.roles

    def cells(self, j: int) -> list[str]:
        """A column's cells in the buyers' rows."""
        rows = zip(self.grid.cells, self.rows.roles, strict=True)
        return [cells[j] for cells, role in rows if role is None or role is Role.BUYER]

    def numbers(self, cells: Iterable[str]) -> list[float | None]:
        return list(map(self._value, cells))

    def label_column(self, i: int) -> int:
        """Where a row's name stands. That of the supplies or totals may stand in another column."""
        cells, places = self.grid.cells[i], self._label_columns
        worded = (j for j in places if cells[j] not in BLANKS and not is_numeral(cells[j]))
        return next(worded, places[0])

    def label(self, i: int) -> str:
        return self.grid.cells[i][self.label_column(i)]

    def column(self, j: int) -> str:
        return self.grid.column(j, self.headings[j])

    def row(self, i: int) -> str:
        return self.grid.row(i, "" if is_numeral(self.label(i)) else self.label(i))

    def _choose_rows(self, choices: Choices) -> None:
        for key, role in choices.items():
            found = _find(key, self.grid.row_numbers, self.grid.cells, "row")
            if role in {Role.HEADINGS, Role.SUPPLY}:
                for i in set(self.rows.having(role)) - self.rows.chosen:
                    self.rows.skip(i, "another row takes its place")
            _choose(self.rows, found, role, self.grid.row)

    def _choose_columns(self, choices: Choices) -> None:
        for key, role in choices.items():
            headings = [[heading] for heading in self.headings]
            found = _find(key, self.grid.column_numbers, headings, "column", self.headings)
            _choose(self.columns, found, role, self.column)
        used = self.rows.having(None, Role.HEADINGS, Role.BUYER, Role.SUPPLY)
        for j in self.columns.having(None):
            if not any(self.grid.cells[i][j] for i in used):
                self.columns.roles[j] = Role.IGNORED

    def _find_headings(self, columns: Choices) -> None:
        rows = self.rows.having(None, Role.BUYER)
        if Role.HEADINGS in self.rows.roles or not rows:
            return
        cells = self.grid.cells
        used = [j for j in self.columns.having(None) if any(cells[i][j] for i in rows)]
        lines = {i: [cells[i][j] for j in used] for i in rows[:202]}
        if len(rows) > 1 and meaning(lines[rows[0]][0]) in SUPPLIES:  # supplies above headings
            rows = rows[1:] if all(map(is_numeral, looks.given(lines[rows[0]][1:]))) else rows
        top, below = lines[rows[0]], [lines[i][0] for i in rows[1:200]]
        named = any(
            isinstance(key, str) and key in top for key in columns if not str(key).isdigit()
        )
        if rows[0] not in self.rows.chosen and (named or _are_headings(top, below)):
            self.rows.give(Role.HEADINGS, rows[:1])

    def _skip_further_headings(self) -> None:
        """Survey tools write two or three rows of headings, and joined files repeat theirs."""
        if (top := self.rows.first(Role.HEADINGS)) is None:
            return
        for i in self.rows.having(None):
            if i < top and meaning(next(filter(None, self.grid.cells[i]), "")) not in SUPPLIES:
                self.rows.skip(i, "above the headings")
        on_top = True
        for i in self.rows.having(None):
            cells = self.grid.cells[i]
            if on_top := on_top and i > top:
                filled = looks.given(cells)
                wordy = len(filled) > 1 and not any(map(is_numeral, filled))
                unnamed = not cells[0] or (
                    self._is_a_form() and not looks.times(cells[:1], expected=True)
                )
                on_top = is_axis_name(filled) or (wordy and unnamed and self._has_numbers_below(i))
            if on_top or (cells == self.headings and looks.mostly_words(cells)):
                self.rows.skip(i, "more headings")

    def _has_numbers_below(self, i: int) -> bool:
        below = self.grid.cells[i + 1 : i + 4]
        return any(any(map(is_numeral, looks.given(cells))) for cells in below)

    def _is_a_form(self) -> bool:
        return any(
            label is Label.TIME and any(looks.times([c], expected=True) for c in self.cells(j)[:5])
            for j, label in enumerate(self.labels)
        )

    def _labelled(self, *labels: Label) -> list[int]:
        return [j for j in self.columns.having(None) if self.labels[j] in labels]

    def _find_budgets(self) -> None:
        if Role.BUDGET in self.columns.roles:
            for j in self._labelled(Label.BUDGET):
                self.columns.skip(j, "another column holds the budgets")
            return
        money = [j for j in self._labelled(Label.MONEY) if not looks.only_words(self.cells(j))]
        found = self._labelled(Label.BUDGET) or money or self._labelled(Label.WEIGHT)
        self.columns.give(Role.BUDGET, found)

    def _find_names(self) -> None:
        if Role.NAMES in self.columns.roles:
            return
        free = self.columns.having(None)
        front = [j for j in self.columns.having(None, Role.BUDGET, Role.GOOD)[:1] if j in free]
        rows = self.rows.having(None, Role.BUYER)[:200]
        names: dict[int, list[str]] = {}
        for j in free:
            cells = [self.grid.cells[i][j] for i in rows]
            if j in front or self.labels[j] or not any(map(is_numeral, looks.given(cells))):
                names[j] = [cell for cell in cells if meaning(cell) not in {*SUPPLIES, *_MARGINS}]
        worded = [j for j, cells in names.items() if looks.mostly_words(cells)]
        worded = [j for j in worded if not looks.times(names[j], expected=True)]
        unique = [j for j in worded if looks.distinct(names[j])]
        named = [j for j in self._labelled(Label.BUYER) if any(names[j])]
        parts = [j for j in self._labelled(Label.NAME_PART) if j in worded]
        marked = [j for j in self._labelled(Label.INDEX) if any(names[j])]
        if not (named or marked) or self._is_a_corner(front):
            labels_supplies = any(
                meaning(self.grid.cells[i][j]) in SUPPLIES for i in rows for j in front
            )
            marked[:0] = front if labels_supplies or self._is_a_corner(front) else []
        plain = [
            j
            for j in worded
            if self.labels[j] not in _NO_NAMES and self.labels[j] is not Label.GOOD
        ]
        best_first = [
            [j for j in named if j in unique][:1],
            parts[:2] if len(parts) > 1 else [],
            [j for j in named if j in worded][:1],
            parts,
            [j for j in named if j in front],
            [j for j in marked if j in worded][:1],
            [j for j in plain if j in front or (j in unique and len(rows) > 1)][:1],
            named[:1],
            marked[:1],
            self._labelled(Label.BUYER)[:1] if self._labelled(Label.GOOD) else [],
        ]
        self.columns.give(Role.NAMES, next(filter(None, best_first), []))
        for j in marked:
            if self.columns.roles[j] is None and self.labels[j] is not Label.GOOD:
                self.columns.skip(j, "labels of the rows, not valuations")

    def _is_a_corner(self, front: list[int]) -> bool:
        """Whether the first heading is none of a good: blank, "goods", or a word before numbers."""
        if not front or Role.HEADINGS not in self.rows.roles:
            return False
        j, others = front[0], [self.headings[j] for j in self.columns.having(None)[1:]]
        before_numbers = (
            len(others) > 1 and looks.counts(others) and not is_numeral(self.headings[j])
        )
        turned = self.labels[j] in {Label.GOOD, Label.GOODS_BY_BUYERS}
        if turned and reserved(self.headings[j]) is None:
            turned = self.labels[j] is Label.GOODS_BY_BUYERS or looks.mostly_words(self.cells(j))
        return not self.headings[j] or turned or before_numbers

    def _where_labels_stand(self) -> list[int]:
        front = self.columns.having(None, Role.GOOD, Role.BUDGET, Role.NAMES)[:1]
        before = range(front[0] if front else 0)
        found = [
            *self.columns.having(Role.NAMES),
            *before,
            *front,
            *self.columns.having(Role.BUDGET),
        ]
        return found or [0]

    def _find_supplies(self) -> None:
        if Role.SUPPLY in self.rows.roles:
            for i in self.rows.having(None):
                if reserved(self.label(i)) is Label.SUPPLY:
                    self.rows.skip(i, "another row holds the supplies")
            return
        budget = self.columns.first(Role.BUDGET)

        def has_money(i: int) -> bool:
            return budget is not None and bool(self._value(self.grid.cells[i][budget]))

        found = {i: meaning(self.label(i)) for i in self.rows.having(None)}
        sure = [i for i, label in found.items() if label is Label.SUPPLY]
        likely = [i for i, label in found.items() if label is Label.STOCK]
        known = [i for i in likely if reserved(self.label(i))]
        self.rows.give(Role.SUPPLY, sure or known or [i for i in likely if not has_money(i)])

    def _skip_columns_about_buyers(self) -> None:
        in_form = self._is_a_form()
        for j in self.columns.having(None):
            if reason := _no_good(self.labels[j], self.cells(j), in_form):
                self.columns.skip(j, reason)
        free = self.columns.having(None)
        if suspects := [j for j in free if looks.ids(self.cells(j), _ID_DIGITS)]:
            others = (self.numbers(self.cells(j)[:200]) for j in free if j not in suspects)
            least = _ID_FACTOR * looks.typical_size(others)
            for j in suspects:
                if all(x is None or x >= least for x in self.numbers(self.cells(j))):
                    self.columns.skip(j, "long distinct numbers, like ids")

    def _find_names_of_goods(self) -> None:
        """A long table has the buyers' names, the goods' names and one column of values."""
        if not self.is_long and (found := self._second_names()) is not None:
            names = self.columns.having(Role.NAMES)
            if self.labels[names[0]] is Label.GOOD and names[0] not in self.columns.chosen:
                self.columns.give(Role.NAMES, [found])
                found = names[0]
            self.columns.give(Role.GOOD_NAMES, [found])
        if self.is_long:
            rest = self.columns.having(None, Role.GOOD)
            if Role.SUPPLY not in self.columns.roles and len(rest) > 1:
                self.columns.give(Role.SUPPLY, self._labelled(*SUPPLIES)[:1])
            if values := self.columns.having(Role.GOOD) or self._labelled(Label.VALUE):
                for j in set(self.columns.having(None)) - set(values):
                    self.columns.skip(j, "a long table has one column of values")

    def _second_names(self) -> int | None:
        if (name := self.columns.first(Role.NAMES)) is None:
            return None
        buyers = self.cells(name)
        repeated = len(set(buyers)) < len(buyers)
        texts = [j for j, reason in self.columns.reasons.items() if reason == _WORDS]
        for j in [*self._labelled(Label.GOOD), *sorted(texts, key=lambda j: not self.labels[j])]:
            goods = self.cells(j)
            values = [k for k in self.columns.having(None, Role.GOOD) if k != j]
            values = [k for k in values if self.labels[k] not in SUPPLIES] or values
            if len(values) != 1 and Label.VALUE not in (self.labels[k] for k in values):
                continue
            if self.labels[j] is Label.GOOD and (repeated or j in texts):
                return j
            crossed = repeated and all(goods) and not looks.distinct(goods)
            if crossed and self.labels[j] not in _NO_NAMES:
                return j
        return None

    def _skip_margins(self) -> None:
        """Totals go by their label, if they add up or stand on two sides as in a pivot table."""
        rows = [i for i in self.rows.having(None) if meaning(self.label(i)) in _MARGINS]
        columns = self._labelled(*_MARGINS)
        cells = self.grid.cells
        if (of_goods := self.columns.first(Role.GOOD_NAMES)) is not None:
            for i in rows:
                if cells[i][of_goods] in {"", self.label(i)}:
                    self.rows.skip(i, "totals of the other rows")
        if self.is_long or not (rows or columns):
            return
        buyers = sorted(set(self.rows.having(None, Role.BUYER)) - set(rows))
        goods = sorted(set(self.columns.having(None, Role.GOOD)) - set(columns))
        inner = [self.numbers(cells[i][j] for j in goods) for i in buyers]
        if not (buyers and goods):
            return
        both = {self.label(i) for i in rows} & {self.headings[j] for j in columns}
        for i in rows[-_MOST_MARGINS:]:
            filled = [k for k, j in enumerate(goods) if cells[i][j]]
            own = self.numbers(cells[i][goods[k]] for k in filled)
            kind = looks.summary(own, [[line[k] for line in inner] for k in filled])
            if kind or self.label(i) in both:
                self.rows.skip(i, f"{kind or 'totals'} of the other rows")
        for j in columns[-_MOST_MARGINS:]:
            kind = looks.summary(self.numbers(cells[i][j] for i in buyers), inner)
            if kind or self.headings[j] in both:
                self.columns.skip(j, f"{kind or 'totals'} of the other columns")


def _are_headings(top: list[str], below: list[str]) -> bool:
    """Whether the first row holds headings, given the first cells of the other rows."""
    corner, *rest = top
    if meaning(corner) in _CORNERS or any(map(reserved, rest)):
        return True
    if looks.mostly_words(top if is_numeral(corner) else rest):
        return True
    if not corner:
        return looks.mostly_words(below) or (all(rest) and looks.counts(below) and len(below) > 1)
    over_numbers = not rest or (any(below) and not looks.mostly_words(below))
    return not is_numeral(corner) and meaning(corner) not in SUPPLIES and over_numbers


def _no_good(label: Label | None, cells: list[str], in_form: bool) -> str | None:
    """Why a column is about the buyers, and no good."""
    if looks.times(cells, expected=label is Label.TIME) and (label or len(cells) > 1):
        return "times, not valuations"
    if label is Label.PERSONAL or (in_form and label in {Label.FORM, Label.TIME}):
        return "details of the buyers, not valuations"
    if label is Label.INDEX:
        return "labels of the rows, not valuations"
    if label in {Label.REMARK, Label.NAME_PART, Label.BUYER} and not looks.given(cells):
        return _WORDS
    if label in {Label.REMARK, Label.BUYER, Label.GOOD} and looks.mostly_words(looks.given(cells)):
        return _WORDS
    return _WORDS if looks.only_words(cells) and (label or len(cells) > 1) else None


def _find(
    key: int | str, numbers: list[int], lines: list[list[str]], kind: str, known: Iterable[str] = ()
) -> list[int]:
    """The lines that a label means; failing that, the one with that number in the file."""
    if isinstance(key, str) and (kind == "column" or not key.strip().isdecimal()):
        wanted = clean_name(key, f"The {kind}")
        for fold in (str, str.casefold):
            found = [
                k
                for k, cells in enumerate(lines)
                if any(fold(" ".join(name_in(c).split())) == fold(wanted) for c in cells if c)
            ]
            if found:
                return found
    if str(key).strip() in map(str, numbers):
        return [numbers.index(int(key))]
    shown = listing([quote(label) for label in known if label], 12)
    hint = f" The headings are {shown}." if shown else ""
    raise MarketError(f"The table has no {kind} {quote(key)}.{hint}")


def _choose(lines: Lines, found: list[int], role: Role, describe: Callable[[int], str]) -> None:
    for k in found:
        if k in lines.chosen and lines.roles[k] is not role:
            raise MarketError(f"Two roles are asked of {describe(k)}; it can have one.")
    lines.give(role, found)
    lines.chosen.update(found)
