"""What the interfaces to scikit-learn, scanpy and networkx share."""

from numbers import Integral
from typing import Any

import numpy as np

from .algorithms import Result, detect
from .framework.errors import InputError
from .problems import Network

# From this size on, `memetic` takes seconds, and adds less than 0.001 to the modularity that `leiden` finds.
_MIN_EDGES_FOR_LEIDEN = 200_000
# Any other setting may be meant for `memetic`, such as a population or a time limit.
_NEUTRAL_SETTINGS = {"workers", "backend", "progress", "truth", "numbered_as", "stability", "update", "inertia"}


def seed_of(random_state: Any) -> int:
    """Return a seed from an integer, or draw one from a random generator of Python's or NumPy's.

    None means NumPy's global generator, as it does in scikit-learn. So `numpy.random.seed` makes a run repeatable.
    """
    if isinstance(random_state, Integral):
        return int(random_state)
    generator = np.random if random_state is None else random_state
    if not hasattr(generator, "random"):
        raise InputError(f"random_state must be a whole number, a random generator or None, not {random_state!r}.")
    return int(generator.random() * 2**31)


def detect_for_host(network: Network, resolution: float | None, seed: int | None, **settings: Any) -> Result:
    """Search at the given resolution or, if there is none, let `multiscale` choose the scale."""
    defaults: dict[str, Any] = {"algorithm": "multiscale"} if resolution is None else {"resolution": resolution}
    if resolution is not None and network.n_edges >= _MIN_EDGES_FOR_LEIDEN and settings.keys() <= _NEUTRAL_SETTINGS:
        defaults["algorithm"] = "leiden"
    return detect(network, seed=seed, **defaults | settings)
