"""Serialising tasks, results and errors, so that they can be sent between processes."""

import io
import pickle
import random
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import cloudpickle
import numpy as np
from deap import creator

from ..errors import InputError
from ..streams import GlobalGenerators

T = TypeVar("T")


def pack(value: object) -> bytes:
    """Serialise a value for `pickle.loads`. It may hold lambdas and the functions of a script or a notebook."""
    buffer = io.BytesIO()
    try:
        _Pickler(buffer).dump(value)
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(
            f"The toolbox cannot be sent to other processes: {error}. Remove that object from it, or use threads."
        ) from error
    return buffer.getvalue()


class _Pickler(cloudpickle.Pickler):
    """Handles three kinds of object that cloudpickle rejects or copies wrongly."""

    def reducer_override(self, value: Any) -> Any:
        if type(value) is cached_property:  # A plugin's class may have one. In Python 3.11 it holds a lock.
            return cached_property, (value.func,), {"attrname": value.attrname}
        if type(value) is creator.MetaCreator:
            return _creator_class, value.reduce_args
        for index, generator in enumerate(_global_generators()):
            # `random.random` is a method of the global generator. A copy of that generator would never be seeded.
            if value is generator:
                return _global_generator, (index,)
        return super().reducer_override(value)


def _global_generators() -> tuple[Any, Any]:
    """Return the objects behind the functions of `random` and of `numpy.random`."""
    methods: tuple[Any, Any] = (random.random, np.random.random)
    return methods[0].__self__, methods[1].__self__


def _global_generator(index: int) -> Any:
    return _global_generators()[index]


def _creator_class(name: str, base: type, attributes: dict[str, Any]) -> Any:
    """Return this process's class from `deap.creator` if it has the same definition, and otherwise create it."""
    existing: Any = getattr(creator, name, None)
    if (
        type(existing) is creator.MetaCreator
        and repr(existing.reduce_args) == repr((name, base, attributes))
        and existing.reduce_args[2].get("fitness") is attributes.get("fitness")
    ):
        return existing
    return creator.meta_create(name, base, attributes)


@dataclass
class Failure:
    """An exception that was raised on a worker, with its traceback as text."""

    error: Exception
    traceback: str


def capture_failure(task: Callable[[], T]) -> T | Failure:
    """Run a task on a worker, and return its value or its `Failure`."""
    try:
        return task()
    except (Exception, SystemExit) as error:
        return Failure(_portable(error), traceback.format_exc())
    finally:
        GlobalGenerators.restore_caller_state()


def unwrap(result: Any) -> Any:
    """Return the value that a worker sent, or raise the error if it sent a `Failure`."""
    if isinstance(result, Failure):
        result.error.add_note(f"On a worker:\n{result.traceback}")
        raise result.error
    return result


def _portable(error: BaseException) -> Exception:
    """Return a copy of an error, or a `RuntimeError` with its text if it cannot be pickled or would end the root."""
    try:
        copy = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = None
    if isinstance(copy, Exception):
        return copy
    return RuntimeError(f"{type(error).__name__}: {error}")
