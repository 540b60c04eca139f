"""Random streams. One seed decides a whole run: each unit of work derives its stream from the seed and its own key."""

import random
import secrets
import threading
from collections.abc import Callable
from numbers import Integral
from typing import Any

import numpy as np

from .errors import InputError

# Names a unit of work: its generation, followed by its position at each level of nested `Work.map` calls.
Key = tuple[int, ...]

_GeneratorStates = tuple[Any, Any]  # The states of the global generators of `random` and of `numpy.random`.
_DRAWN_SEED_LIMIT = 10**9  # A drawn seed is short enough to type.


def resolve_seed(seed: int | None) -> int:
    """Validate the user's seed, or draw one if there is none."""
    if seed is None:
        return secrets.randbelow(_DRAWN_SEED_LIMIT)
    if isinstance(seed, bool) or not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"The seed must be a whole number of 0 or more, not {seed!r}.")
    return int(seed)


def stream(seed: int, key: Key = ()) -> np.random.Generator:
    """Return the random stream of one unit of work. It is the same on every worker."""
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=key)))


def stream_from_global_random() -> np.random.Generator:
    """Return a stream that `random.seed` controls. Our operators use it when one of DEAP's own loops calls them."""
    return np.random.default_rng(random.getrandbits(64))


class GlobalGenerators:
    """Gives one unit of work its own states of the global generators of `random` and `numpy.random`.

    DEAP's operators draw from those generators, and all threads share them. So only one such operator runs at a
    time. When the next operator belongs to another unit, the states are saved and that unit's states are loaded.
    """

    _lock = threading.RLock()
    _active: "GlobalGenerators | None" = None  # The unit whose states are loaded. None means the caller's states.
    _caller_states: _GeneratorStates

    def __init__(self, seed: int) -> None:
        self._seed = seed
        self._saved_states: _GeneratorStates | None = None
        self._closed = False

    def bind(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """Wrap a function, so that it runs under the lock and with this unit's states."""
        lock = self._lock

        def bound(*args: Any, **keywords: Any) -> Any:
            with lock:
                if GlobalGenerators._active is not self:
                    self._activate()
                return function(*args, **keywords)

        return bound

    def close(self) -> None:
        """Mark the unit as finished, so that its states need not be saved."""
        self._closed = True

    @classmethod
    def restore_caller_state(cls) -> None:
        """Put the global generators back into the states in which the calling program left them."""
        with cls._lock:
            if cls._active is not None:
                cls._save_loaded_states()
                _set_states(cls._caller_states)
                cls._active = None

    def _activate(self) -> None:
        self._save_loaded_states()
        if self._saved_states is None:
            random.seed(self._seed)
            np.random.seed(self._seed % 2**32)
        else:
            _set_states(self._saved_states)
        GlobalGenerators._active = self

    @classmethod
    def _save_loaded_states(cls) -> None:
        if cls._active is None:
            cls._caller_states = _get_states()
        elif not cls._active._closed:
            cls._active._saved_states = _get_states()


class _SharedRandom(random.Random):
    """The class of Python's global generator after `divert_other_threads`. It gives the same numbers as before."""

    _spare = random.Random()

    def random(self) -> float:
        return self._spare.random() if _is_lent_to_another_thread() else super().random()

    def getrandbits(self, k: int, /) -> int:
        return self._spare.getrandbits(k) if _is_lent_to_another_thread() else super().getrandbits(k)


def divert_other_threads() -> None:
    """Keep background threads from taking random numbers that belong to a unit of work.

    An executor such as Dask draws from `random` in its own threads, with every heartbeat. While a unit's state is
    loaded, such draws now come from a spare generator. A direct call of `random.random` cannot be diverted.
    """
    generator = random.random.__self__  # type: ignore[attr-defined]
    if type(generator) is random.Random:
        generator.__class__ = _SharedRandom


def _is_lent_to_another_thread() -> bool:
    return GlobalGenerators._active is not None and not GlobalGenerators._lock._is_owned()  # type: ignore[attr-defined]


def _get_states() -> _GeneratorStates:
    return random.getstate(), np.random.get_state()


def _set_states(states: _GeneratorStates) -> None:
    random.setstate(states[0])
    np.random.set_state(states[1])
