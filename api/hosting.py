"""What the interfaces to scikit-learn, scanpy and networkx share."""

from numbers import Integral
from typing import Any

from .algorithms import Result, detect
from .problems import Network


def seed_of(random_state: Any) -> int | None:
    """Return a seed from None, an integer, or a random generator of Python's or NumPy's."""
    if random_state is None:
        return None
    if isinstance(random_state, Integral):
        return int(random_state)
    return int(random_state.random() * 2**31)


def detect_for_host(network: Network, resolution: float | None, random_state: Any, **settings: Any) -> Result:
    """Maximise modularity at the given resolution or, if there is none, let `multiscale` choose the scale."""
    defaults: dict[str, Any] = {"algorithm": "multiscale"} if resolution is None else {"resolution": resolution}
    return detect(network, seed=seed_of(random_state), **defaults | settings)
