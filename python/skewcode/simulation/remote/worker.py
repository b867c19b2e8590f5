"""What is sent to a worker, and what it does with that."""

import functools
import io
import pickle
import socket
import sys
import traceback
import weakref
from collections.abc import Callable
from typing import Any

from ... import _checks
from ..._native.limits import TimeLimit
from ...parts.identity import Identity
from ...parts.parameters import definition
from .. import task as tasks
from ..point import Point, prepare
from ..slices import Experiment, Slice, Tally

#: The experiments of this process by their pickles, for workers that are its threads or forks.
_OWN: weakref.WeakValueDictionary[bytes, Experiment] = weakref.WeakValueDictionary()


def version() -> str:
    """What the client and a worker must agree on."""
    from ... import __version__

    return f"skewcode {__version__} with version {tasks.STREAM_VERSION} of the random streams"


def _cached_property(function: Callable[[Any], Any], name: str) -> object:
    cached = functools.cached_property(function)
    cached.__set_name__(object, name)
    return cached


def _pickled_with_source(value: object, module_names: set[str]) -> bytes:
    """Holds the user's own classes and functions whole, since a worker may lack their files."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> object:
            # Before Python 3.12 a cached property holds a lock, which cannot be pickled.
            if type(value) is functools.cached_property:
                return _cached_property, (value.func, value.attrname)
            return super().reducer_override(value)

    pickled = io.BytesIO()
    modules = [
        sys.modules[name]
        for name in module_names - cloudpickle.list_registry_pickle_by_value()
        if str(getattr(sys.modules.get(name), "__file__", None)).endswith(".py")
    ]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        Pickler(pickled).dump(value)
    except (pickle.PicklingError, TypeError) as error:
        raise TypeError(
            f"your code, channel or decoder cannot be sent to workers: {error}"
        ) from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
    return pickled.getvalue()


def pack(point: Point) -> bytes:
    """All that a worker needs to prepare the experiment of a point."""
    job = point.job
    parts = job.task.code, job.task.channel, job.task.decoder
    modules = {name for part in parts for name in Identity(part, definition(part)).modules}
    pickled = _pickled_with_source((job.task, point.key, job.full_chain, job.count), modules)
    _OWN[pickled] = point.experiment
    return pickled


@functools.lru_cache(maxsize=16)
def _unpack(pickled: bytes) -> Experiment:
    return prepare(*pickle.loads(pickled))


def _portable(error: Exception) -> Exception:
    """The error in a form that any executor can send back, with its traceback as a note."""
    place = "".join(traceback.format_tb(error.__traceback__)).rstrip()
    error.add_note(f"On the worker on {socket.gethostname()}:\n{place}")
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        substitute = RuntimeError(f"{type(error).__name__}: {error}")
        substitute.__notes__ = error.__notes__
        return substitute
    return error


def simulate_slice(client: str, pickled: bytes, piece: tuple[Any, ...], threads: int) -> Tally:
    """What a worker runs.

    All releases keep its name and take plain data, so that any two of them get as far as comparing
    their versions.
    """
    if client != version():
        raise ValueError(
            f"the worker on {socket.gethostname()} has {version()}, but this is {client}; "
            "install one version everywhere"
        )
    work = Slice(*piece)
    with _checks.default_threads(threads), TimeLimit(work.cutoff):
        experiment = _OWN.get(pickled) or _unpack(pickled)
        tally = experiment.run(work, threads)
        return tally if tally.error is None else tally._replace(error=_portable(tally.error))
    return Tally.empty(work.cutoff)
