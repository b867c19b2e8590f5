"""The exceptions that callers may want to tell from other instances of ValueError."""

__all__ = ["NotInvertibleError", "TooLargeError"]


class NotInvertibleError(ValueError, ZeroDivisionError):
    """An element, a matrix or a map has no inverse, and the operation needs one."""


class TooLargeError(ValueError):
    """A task would take too much time or memory, so it is not begun."""


class OutOfTime(BaseException):
    """Ends a block with a `TimeLimit`, which catches it. Like Ctrl-C it passes other handlers."""
