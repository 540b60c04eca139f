"""Random streams. One seed decides a run; each unit of work draws from the seed and its own key."""

import random
import secrets
import threading
from collections.abc import Callable
from numbers import Integral
from typing import Any

import numpy as np

from .errors import InputError

Key = tuple[int, ...]


def settle_seed(seed: int | None) -> int:
    """The given seed, checked, or a fresh one that is short enough to type."""
    if seed is None:
        return secrets.randbelow(10**9)
    if isinstance(seed, bool) or not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"The seed must be a whole number of 0 or more, not {seed!r}.")
    return int(seed)


def stream(seed: int, key: Key = ()) -> np.random.Generator:
    """The stream of one unit of work. It does not depend on the worker that asks for it."""
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=key)))


def ambient_stream() -> np.random.Generator:
    """A stream that follows `random.seed`, for our operators inside DEAP's own loops."""
    return np.random.default_rng(random.getrandbits(64))


class GlobalGenerators:
    """One unit's use of the global generators of `random` and `numpy.random`.

    Stock operators draw from those, and threads share them. So such an operator runs alone, and the
    generators are switched, like a processor's registers, whenever another unit or the caller is next.
    """

    _lock = threading.RLock()
    _holder: "GlobalGenerators | None" = None
    _callers: Any = None

    def __init__(self, seed: int) -> None:
        self._seed = seed
        self._saved: Any = None
        self._ended = False

    def bind(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """The function, to be run alone and on this unit's generators."""
        lock = self._lock

        def alone(*args: Any, **keywords: Any) -> Any:
            with lock:
                if GlobalGenerators._holder is not self:
                    self._take()
                return function(*args, **keywords)

        return alone

    def end(self) -> None:
        """The unit is over, so its place in the generators need not be kept."""
        self._ended = True

    def _take(self) -> None:
        self._set_aside()
        if self._saved is None:
            random.seed(self._seed)
            np.random.seed(self._seed % 2**32)
        else:
            _restore(self._saved)
        GlobalGenerators._holder = self

    @classmethod
    def _set_aside(cls) -> None:
        if cls._holder is None:
            cls._callers = _capture()
        elif not cls._holder._ended:
            cls._holder._saved = _capture()

    @classmethod
    def hand_back(cls) -> None:
        """Leave the global generators as the caller had them."""
        with cls._lock:
            if cls._holder is not None:
                cls._set_aside()
                _restore(cls._callers)
                cls._holder = None


def _capture() -> Any:
    return random.getstate(), np.random.get_state()


def _restore(saved: Any) -> None:
    random.setstate(saved[0])
    np.random.set_state(saved[1])
