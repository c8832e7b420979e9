"""The command, noting each run that the app works out in the file that is its last argument."""

import sys
from pathlib import Path
from typing import Any
from unittest.mock import patch

from fisher_core.__main__ import main
from fisher_core.market import Market, size_of
from fisher_core.teaching.recording import Recording, record

if __name__ == "__main__":
    log = Path(sys.argv.pop())

    def noted(market: Market, *arguments: Any) -> Recording:
        with log.open("a", encoding="utf-8") as file:
            print(size_of(market), file=file)
        return record(market, *arguments)

    with patch("fisher_core.answers.runs.record", noted):
        main()
