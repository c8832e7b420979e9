"""`fisher-market homework`."""

import argparse
from pathlib import Path

from fisher_core.algorithms import ALGORITHMS
from fisher_core.commands.terminal import progress_bar, tell
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats.reading import load_path


def options(command: argparse.ArgumentParser) -> None:
    add, endings = command.add_argument, ".xml for Moodle, .zip for Canvas or .pdf for paper"
    add("-o", "--output", metavar="OUT", type=Path, required=True, help=f"ends in {endings}")
    add("--count", type=int, metavar="N", help="how many variants; default: the roster's, or 40")
    add("--seed", type=int, metavar="N", help="gives the same bank again; default: a fresh one")
    add("--algorithm", choices=ALGORITHMS, default="basic", help="default: basic")
    add("--level", choices=["easy", "medium", "hard"], default="medium", help="default: medium")
    add("--roster", metavar="FILE", type=Path, help="the students' names, as a list or a table")
    add("--paper", choices=["a4", "letter"], type=str.lower, default="a4", help="default: a4")


def run(arguments: argparse.Namespace) -> None:
    """Write a different market for each student, with questions, keys and worked solutions."""
    from fisher_core.exports.export import check_target, write_file
    from fisher_core.homework import bank as banks
    from fisher_core.homework.roster import read_roster

    path: Path = arguments.output
    if (ending := path.suffix.lower()) not in banks.SYSTEMS:
        known = ", ".join(f"{end} ({system})" for end, system in banks.SYSTEMS.items())
        raise MarketError(f"Cannot write homework to {quote(path.name)}: end it in one of {known}.")
    targets = {ending: path}
    if ending == ".pdf":
        targets[banks.KEYS] = path.with_name(path.stem + banks.KEYS)
    names = read_roster(load_path(arguments.roster)) if arguments.roster else []
    size = (len(names) or banks.USUAL_COUNT) if arguments.count is None else arguments.count
    seed = banks.fresh_seed() if arguments.seed is None else arguments.seed
    bank = banks.Bank(size, seed, arguments.algorithm, arguments.level, names, arguments.paper)
    banks.check(bank)
    for target in targets.values():
        check_target(target)
    if arguments.seed is None:
        tell(f"The seed is {seed}. Give --seed {seed} to make this bank again, or a larger one.")
    if names and ending != ".pdf":
        tell(f"Note: {banks.SYSTEMS[ending]} hands out the variants, so the names are not used.")
    with progress_bar() as progress:
        files = banks.bank_files(bank, ending, progress)
    for kind, data in files.items():
        write_file(targets[kind], data)
        tell(f"Wrote {targets[kind]}")
