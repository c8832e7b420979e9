"""The market file that a command is given, and the flags that say how to read it."""

import argparse
import sys
from pathlib import Path

from fisher_core.algorithms import ALGORITHMS
from fisher_core.commands.terminal import tell
from fisher_core.errors import MarketError
from fisher_core.formats import read_market
from fisher_core.market import Market

ABOUT_FILE = "a market: CSV, TSV, xlsx, ods, xls, LaTeX, a matrix or JSON"


def run_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", metavar="FILE", help=f"{ABOUT_FILE}; - for standard input")
    add("--algorithm", choices=ALGORITHMS, default="scaling", help="default: scaling")
    reading_options(command)


def reading_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("reading the file").add_argument
    add("--transpose", action="store_true", help="swap rows and columns")
    add("--sheet", metavar="SHEET", help="of a workbook: its name, or its number from 1")
    add("--encoding", metavar="NAME", help="such as cp1252; default: detected")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, . or ,")
    about = "A COLUMN or ROW is its label, or its number in the file from 1. Those with * repeat."
    add = command.add_argument_group("correcting how a table is read", about).add_argument
    add("--name-column", metavar="COLUMN", help="the buyers' names")
    add("--budget-column", metavar="COLUMN", help="the budgets")
    add("--supply-row", metavar="ROW", help="the supplies")
    add("--ignore", metavar="COLUMN", action="append", help="* leave it out")
    add("--ignore-row", metavar="ROW", action="append", help="* leave it out")
    add("--good-column", metavar="COLUMN", action="append", help="* a good, whatever it looks like")


def market_of(arguments: argparse.Namespace) -> Market:
    if arguments.file == "-" and sys.stdin is None:
        raise MarketError("Cannot read the market: standard input is closed.")
    market = read_market(
        sys.stdin.buffer if arguments.file == "-" else Path(arguments.file),
        transpose=arguments.transpose,
        encoding=arguments.encoding,
        decimal=arguments.decimal,
        name_column=arguments.name_column,
        budget_column=arguments.budget_column,
        supply_row=arguments.supply_row,
        ignore=arguments.ignore,
        ignore_rows=arguments.ignore_row,
        good_columns=arguments.good_column,
        sheet=arguments.sheet,
    )
    for notice in market.notices:
        tell(f"Note: {notice}")
    return market
