"""The codes and channels of one table in a campaign file: all combinations of its values."""

import dataclasses
import difflib
import inspect
import itertools
import math
import re
import typing
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from .. import _checks, network
from ..algebra.storage import Array
from ..channels import Channel
from ..channels.registry import CHANNELS
from ..codes import Code, Interleaved
from ..formats.matrices import read_array
from ..formats.text import located, one_of, plain, with_keys
from .families import FAMILIES, kind_of
from .values import MAX_POINTS, parse_list, parse_points

#: The settings that the whole file, a code or a channel may have. The last of these counts.
RULES = (
    "max_trials",
    "max_errors",
    "max_miscorrections",
    "max_seconds",
    "seed",
    "keep",
    "full_chain",
)

Table = dict[str, Any]


def _network(
    *,
    lengths: list[int],
    sources: Any,
    t: int,
    rho: int,
    blocks: int = 1,
    losses: str = "arbitrary",
) -> network.DistributedCode:
    return network.design(lengths, sources, t, rho, blocks, losses).build()


_FAMILIES: dict[str, Callable[..., Any]] = {**FAMILIES, "network": _network}


def numbers(value: object, whole: bool) -> list[Any]:
    """The points of a number, of a text with ranges, or of a list of these."""
    points: list[Any] = []
    for item in value if isinstance(value, list) else [value]:
        if isinstance(item, bool) or not isinstance(item, int | float | str):
            raise ValueError(f'{item!r:.60} is neither a number nor a range such as "1..5"')
        points += parse_points(str(item), whole)
        _checks.integer("the number of points", len(points), 0, MAX_POINTS)
    if not points:
        raise ValueError("the list is empty")
    return list(dict.fromkeys(points))


def switch(value: object) -> bool:
    """True or false."""
    if str(value).lower() not in ("true", "false"):
        raise ValueError(f"write true or false, not {value!r:.60}")
    return str(value).lower() == "true"


def _choices(kind: Any, value: Any, folder: Path) -> list[Any]:
    """The values that a parameter of this kind runs through."""
    if kind in (int, float):
        return numbers(value, whole=kind is int)
    if kind in (str, bool):
        read = switch if kind is bool else lambda word: str(word).strip().lower()
        return [read(item) for item in (value if isinstance(value, list) and value else [value])]
    if kind == Array:
        return [read_array(value, folder)]
    return [parse_list(value) if kind == list[int] and isinstance(value, str) else value]


def _grid(table: Table, kinds: Mapping[str, Any], needed: list[str], folder: Path) -> list[Table]:
    for name in needed:
        if name not in table:
            raise ValueError(f"the key '{name}' is missing")
    axes = {}
    for name in filter(table.__contains__, kinds):
        with located(f"key '{name}'"):
            axes[name] = _choices(kinds[name], table[name], folder)
    _checks.integer("the number of combinations", math.prod(map(len, axes.values())), 1, MAX_POINTS)
    # The first parameter runs fastest: that of a channel is the axis of its curve.
    names = [name for name in reversed(list(kinds)) if name in axes]
    return [
        dict(zip(names, row, strict=True)) for row in itertools.product(*(axes[n] for n in names))
    ]


def _named(table: Table, key: str, names: Mapping[str, Any]) -> Any:
    """The family or kind that a table names."""
    for written, value in table.items():
        if plain(written) == key:
            return names[one_of(key, value, names)]
    for written in table:
        if difflib.get_close_matches(plain(written), [key]):
            one_of("key", written, [key])
    raise ValueError(f"the key '{key}' is missing; it is one of {', '.join(names)}")


def _label(template: object, values: Table) -> str:
    """Fills in the numbers that braces name. Other braces stay."""
    text = _checks.instance("label", template, str, "text in quotes")
    shown = {name: value for name, value in values.items() if isinstance(value, int | str)}
    return re.sub(r"\{(\w+)\}", lambda name: str(shown.get(name[1].lower(), name[0])), text)


def codes(
    table: Table, folder: Path
) -> Iterator[tuple[Code | network.DistributedCode, str, Table]]:
    """Each code with its label, and the table with its keys in their usual spelling."""
    family = _named(table, "family", _FAMILIES)
    parameters = inspect.signature(family).parameters
    kinds = ({} if family is _network else {"s": int}) | {
        n: kind_of(p) for n, p in parameters.items()
    }
    table = with_keys(table, ["family", *kinds, "label", "channels", *RULES])
    needed = [
        name for name, parameter in parameters.items() if parameter.default is parameter.empty
    ]
    defaults = {"s": 1} | {name: parameter.default for name, parameter in parameters.items()}
    for values in _grid(table, kinds, needed, folder):
        code = family(**{name: value for name, value in values.items() if name != "s"})
        code = code if values.get("s", 1) == 1 else Interleaved(code, values["s"])
        yield code, _label(table.get("label", ""), defaults | code.describe() | values), table


def channels(table: Table) -> Iterator[tuple[Channel, Table]]:
    """Each channel, and the table with its keys in their usual spelling."""
    kind = _named(table, "kind", CHANNELS)
    fields, types = dataclasses.fields(kind), typing.get_type_hints(kind)
    kinds = {field.name: types[field.name] for field in fields}
    table = with_keys(table, ["kind", *kinds, *RULES])
    for values in _grid(table, kinds, [fields[0].name], Path()):
        yield kind(**values), table
