"""Markets in and out: tables, workbooks, JSON and links."""

from fisher_core.formats.limits import MAX_FILE_BYTES, MAX_LINK
from fisher_core.formats.links import LinkTooLong, decode_link, encode_link
from fisher_core.formats.notations.delimited import csv_bytes
from fisher_core.formats.numerals import AmbiguousNumber, read_number
from fisher_core.formats.reading import Reading, read, read_market
from fisher_core.formats.writing import write_market

__all__ = [
    "MAX_FILE_BYTES",
    "MAX_LINK",
    "AmbiguousNumber",
    "LinkTooLong",
    "Reading",
    "csv_bytes",
    "decode_link",
    "encode_link",
    "read",
    "read_market",
    "read_number",
    "write_market",
]
