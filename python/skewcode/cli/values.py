"""The kinds of values that flags take."""

from decimal import Decimal, InvalidOperation
from typing import Any

import click

MAX_POINTS = 10_000


def _number(text: str, whole: bool) -> Decimal:
    try:
        number = Decimal(text)
    except InvalidOperation:
        raise ValueError(f"'{text.strip()}' is not a number") from None
    if not number.is_finite() or number.adjusted() > 40:
        raise ValueError(f"'{text.strip()}' is too large or not finite")
    if whole and number != number.to_integral_value():
        raise ValueError(f"'{text.strip()}' is not a whole number")
    return number


def parse_integer(text: str) -> int:
    """An integer, which may be written like 1e6 or 0x11D."""
    return (
        int(text, 16) if text.strip().lower().startswith("0x") else int(_number(text, whole=True))
    )


def parse_points(text: str, whole: bool) -> list[Any]:
    """Numbers and inclusive ranges `first..last` or `first..last:step`, between commas."""
    points: list[Decimal] = []
    for part in text.split(","):
        span, colon, step_text = part.partition(":")
        first_text, dots, last_text = span.partition("..")
        if colon and not dots:
            raise ValueError(f"'{part.strip()}' is no range; write first..last or first..last:step")
        first, last = _number(first_text, whole), _number(last_text if dots else first_text, whole)
        step = _number(step_text, whole) if colon else Decimal(1)
        if step <= 0 or last < first:
            raise ValueError(
                f"the range '{part.strip()}' is empty; it must rise, by a positive step"
            )
        if not colon and not whole and (last - first) % 1:
            raise ValueError(f"the range '{part.strip()}' needs a step, as in 0.01..0.05:0.01")
        if last - first >= (MAX_POINTS - len(points)) * step:
            raise ValueError(f"there are more than {MAX_POINTS:,} points")
        points += [first + index * step for index in range(int((last - first) // step) + 1)]
    return [int(point) if whole else float(point) for point in dict.fromkeys(points)]


def parse_list(text: str) -> list[int]:
    """Integers between commas, in which `15x4` stands for 15 times a 4."""
    values: list[int] = []
    for part in text.lower().split(","):
        count, times, value = part.rpartition("x")
        repeats = int(_number(count, whole=True)) if times else 1
        if not 0 < repeats <= MAX_POINTS:
            raise ValueError(
                f"'{part.strip()}' must repeat its value from 1 to {MAX_POINTS:,} times"
            )
        values += [int(_number(value, whole=True))] * repeats
    return values


class _Parsed(click.ParamType[Any]):
    def __init__(self, name: str, parse: Any) -> None:
        self.name, self._parse = name, parse

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._parse(value) if isinstance(value, str) else value
        except ValueError as error:
            self.fail(str(error), param, ctx)


INTEGER = _Parsed("integer", parse_integer)
INTEGERS = _Parsed("integers", lambda text: parse_points(text, whole=True))
LIST = _Parsed("list", parse_list)
NUMBERS = _Parsed("numbers", lambda text: parse_points(text, whole=False))
