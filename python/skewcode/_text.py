"""Reading the text files that people save, in whatever encoding their editor chose."""

import codecs
import difflib
import os
import tomllib
from collections.abc import Collection
from typing import Any

#: The largest settings file.
MAX_BYTES = 2**24


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1252, with plain line ends."""
    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise ValueError(f"'{path}' is larger than {MAX_BYTES >> 20} MiB; is it the right file?")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            return data.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
        except UnicodeDecodeError:
            continue
    raise ValueError(f"'{path}' is not a text file; save it as UTF-8")


def read_settings(path: str | os.PathLike[str], keys: Collection[str]) -> dict[str, Any]:
    """A TOML file whose keys, in any letter case, are among the given ones."""
    try:
        table = tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise ValueError(f"'{path}' is not valid TOML: {error}") from None
    settings: dict[str, Any] = {}
    for written, value in table.items():
        key = written.strip().lower()
        if key not in keys:
            nearest = difflib.get_close_matches(key, keys, 1)
            hint = f"did you mean '{nearest[0]}'?" if nearest else f"the keys are {', '.join(keys)}"
            raise ValueError(f"'{path}' has the unknown key {written!r}; {hint}")
        if key in settings:
            raise ValueError(f"'{path}' gives '{key}' twice")
        settings[key] = value
    return settings
