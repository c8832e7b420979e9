"""A whole bank of homework, as the files for Moodle, Canvas or paper."""

import secrets
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fisher_core.errors import MarketError
from fisher_core.homework.assignment import Assignment, assignment
from fisher_core.homework.variants import LEVELS, variants
from fisher_core.market import count
from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress, no_progress

SYSTEMS = {".xml": "Moodle", ".zip": "Canvas", ".pdf": "Paper"}
KEYS = "-keys.csv"
USUAL_COUNT, LARGEST_SEED = 40, 10**12


class Bank(NamedTuple):
    size: int
    seed: int
    algorithm: str = "basic"
    level: str = "medium"
    names: Sequence[str] = ()  # of the first sheets
    paper: str = "a4"

    @property
    def title(self) -> str:
        return f"Fisher markets, {ALGORITHM_NAMES[self.algorithm]}, {self.level}, seed {self.seed}"


def fresh_seed() -> int:
    return secrets.randbelow(10**8)


def check(bank: Bank) -> None:
    """Refuse at once what cannot be made."""
    most = LEVELS[bank.level].variants
    if not 1 <= bank.size <= most:
        raise MarketError(f"The {bank.level} level has 1 to {most} variants, not {bank.size:,}.")
    if bank.size < len(bank.names):
        students = count(len(bank.names), "student")
        raise MarketError(f"The roster has {students}, so {bank.size} variants are too few.")
    if not 0 <= bank.seed <= LARGEST_SEED:
        raise MarketError(f"The seed must be a whole number from 0 to {LARGEST_SEED:,}.")


def assignments(bank: Bank, progress: Progress = no_progress) -> Iterator[Assignment]:
    check(bank)
    found = variants(bank.seed, bank.level, bank.algorithm, lambda: progress(*place))
    for k in range(bank.size):
        progress(*(place := (k / bank.size, f"Making variant {k + 1} of {bank.size}")))
        yield assignment(next(found))


def bank_files(bank: Bank, ending: str, progress: Progress = no_progress) -> dict[str, bytes]:
    """The files for one of SYSTEMS, by how their names end."""
    from fisher_core.homework import moodle, qti, sheets  # which load matplotlib

    made = assignments(bank, progress)
    if ending != ".pdf":
        write = moodle.moodle_xml if ending == ".xml" else qti.qti_zip
        return {ending: write(bank.title, made)}
    named: list[sheets.Sheet] = []

    def each_sheet() -> Iterator[sheets.Sheet]:
        for k, one in enumerate(made):
            named.append((bank.names[k] if k < len(bank.names) else "", one))
            yield named[-1]

    pdf = sheets.sheets_pdf("Fisher market homework", each_sheet(), bank.paper)
    return {ending: pdf, KEYS: sheets.keys_csv(named)}


def preview_png(bank: Bank, progress: Progress = no_progress) -> bytes:
    """The first variant, as its sheet."""
    from fisher_core.figures.files import as_png
    from fisher_core.homework.sheets import sheet_pages

    first = next(assignments(bank, progress))
    return as_png(next(sheet_pages(("".join(bank.names[:1]), first), bank.paper)))
