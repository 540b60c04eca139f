"""What the hosts share: a seed in their forms, and the choice between a resolution and `multiscale`."""

from numbers import Integral
from typing import Any

from .algorithms import Result, detect
from .problems import Network


def seed_of(state: Any) -> int | None:
    """From None, a number, or a generator of Python's or NumPy's."""
    if state is None:
        return None
    return int(state) if isinstance(state, Integral) else int(state.random() * 2**31)


def divide(network: Network, resolution: float | None, state: Any, **settings: Any) -> Result:
    if resolution is None:
        return detect(network, settings.pop("algorithm", "multiscale"), seed=seed_of(state), **settings)
    return detect(network, seed=seed_of(state), resolution=resolution, **settings)
