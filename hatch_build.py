"""Gives the build the dependencies in requirements.txt, so that they are listed once."""

from pathlib import Path
from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface


class Requirements(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        text = Path(self.root, "requirements.txt").read_text(encoding="utf-8")
        product = text.partition("# Tests only")[0].splitlines()
        metadata["dependencies"] = [line for line in product if line and line[0] != "#"]
