"""How work and its failures cross between processes."""

import io
import pickle
import random
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from deap import creator

from ..errors import InputError, require
from ..streams import GlobalGenerators


def pack(value: Any, extra: str = "mpi") -> bytes:
    """Serialise with cloudpickle, which also takes lambdas, decorated operators and a script's functions."""
    cloudpickle, packed = require("cloudpickle", extra), io.BytesIO()
    try:
        pickler = _pickler(cloudpickle.Pickler)(packed)
        pickler.dump(value)
        return packed.getvalue()
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"The toolbox cannot be sent to other processes: {error}.") from error


@cache
def _pickler(base: Any) -> Any:
    class Pickler(base):
        def reducer_override(self, value: Any) -> Any:
            if type(value) is cached_property:  # In a plugin's class. Python 3.11 keeps a lock in it.
                return cached_property, (value.func,), {"attrname": value.attrname}
            if type(value) is creator.MetaCreator:
                return _created, value.reduce_args
            for at, generator in enumerate(_global_generators()):
                if value is generator:  # `random.random` is its method. A copy would never be seeded.
                    return _global_generator, (at,)
            return super().reducer_override(value)

    return Pickler


def _global_generators() -> tuple[Any, Any]:
    methods: tuple[Any, Any] = random.random, np.random.random
    return methods[0].__self__, methods[1].__self__


def _global_generator(at: int) -> Any:
    return _global_generators()[at]


def _created(name: str, base: type, attributes: dict[str, Any]) -> Any:
    """A class of `deap.creator`: this process's own, if it has the same one."""
    known: Any = getattr(creator, name, None)
    same = type(known) is creator.MetaCreator and repr(known.reduce_args) == repr((name, base, attributes))
    return (
        known
        if same and known.reduce_args[2].get("fitness") is attributes.get("fitness")
        else creator.meta_create(name, base, attributes)
    )


@dataclass
class Failure:
    """An exception on a worker, on its way to the root."""

    error: BaseException
    trace: str

    def reraise(self) -> None:
        self.error.add_note(f"On a worker:\n{self.trace}")
        raise self.error


def attempt(work: Callable[[], Any]) -> Any:
    """The value of `work()`, or its `Failure`."""
    try:
        return work()
    except (Exception, SystemExit) as error:
        try:
            portable = pickle.loads(pickle.dumps(error))
        except Exception:
            portable = None
        if not isinstance(portable, Exception):
            portable = RuntimeError(f"{type(error).__name__}: {error}")
        return Failure(portable, traceback.format_exc())
    finally:
        GlobalGenerators.hand_back()


def unwrap(answer: Any) -> Any:
    if isinstance(answer, Failure):
        answer.reraise()
    return answer
