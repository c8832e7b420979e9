"""Puts a site's files in a folder, where it replaces and removes only what it wrote itself."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from fisher_core.errors import MarketError

RECORD = "site-files.json"
"""Each file that was written, with the digests that show it to be unchanged since."""

Record = dict[str, list[str]]


def with_record(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """For a zip, so that the folder that it becomes can be built into."""
    return {**files, RECORD: _as_bytes(_record_of(files))}


def write_folder(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Writes in the order given. Returns the outdated files that were left, having been edited."""
    try:
        return _write(folder, files)
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise MarketError(f"Cannot write {error.filename or folder}: {cause}.") from None


def _write(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    old, new = _read_record(folder), _record_of(files)
    both = {name: sorted({*old.get(name, []), *new.get(name, [])}) for name in old | new}
    found = {name: _digest_at(folder, name) for name in both}
    if others := [name for name in files if found[name] and found[name] not in both[name]]:
        raise _in_the_way(folder / others[0])
    folder.mkdir(parents=True, exist_ok=True)
    _put(folder / RECORD, _as_bytes(both))  # so that an interrupted build can be run again
    for name, content in files.items():
        if found[name] not in new[name]:
            _put(folder / name, content)
    outdated = [name for name in old if name not in new and found[name]]
    for name in outdated:
        if found[name] in old[name]:
            (folder / name).unlink()
            with suppress(OSError):
                if "/" in name:
                    (folder / name).parent.rmdir()
    _put(folder / RECORD, _as_bytes(new))
    return [name for name in outdated if found[name] not in old[name]]


def _in_the_way(path: Path) -> MarketError:
    return MarketError(
        f"{path} is in the way: this command did not write it, or it was changed since. "
        "Move it, or choose another folder. Nothing was written."
    )


def _read_record(folder: Path) -> Record:
    if not (path := folder / RECORD).exists():
        return {}
    with suppress(ValueError):
        match json.loads(path.read_bytes()):
            case {"fisher-market": dict(record)} if all(type(v) is list for v in record.values()):
                return {name: list(map(str, digests)) for name, digests in record.items()}
    raise _in_the_way(path)


def _record_of(files: Mapping[str, bytes]) -> Record:
    return {name: [_digest(content)] for name, content in files.items()}


def _as_bytes(record: Record) -> bytes:
    return json.dumps({"fisher-market": record}, indent=0, sort_keys=True).encode()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _digest_at(folder: Path, name: str) -> str | None:
    """None if nothing is there. Links, and paths that lead out of the folder, match no digest."""
    path = folder / name
    if path.is_symlink() or not path.resolve().is_relative_to(folder.resolve()) or path.is_dir():
        return "no file of ours"
    return _digest(path.read_bytes()) if path.exists() else None


def _put(path: Path, content: bytes) -> None:
    """Whole or not at all, since the folder may be being served."""
    path.parent.mkdir(parents=True, exist_ok=True)
    part = path.with_name(f".{path.name}.{_digest(content)}")
    try:
        part.write_bytes(content)
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)
