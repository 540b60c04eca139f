"""A lower bound of the memory that a search needs, so that an impossible population is refused before it is made."""

import numpy as np

from ...framework.control.memory import require_memory
from ...framework.control.stopping import Stop
from ...framework.parameters.builtin import is_marked_builtin
from ...framework.strategy import Strategy
from ...problems.representations import Representation
from ..strategies.breeding import PopulationStrategy
from ..strategies.dominance import SPEA2
from ..strategies.islands import Islands
from ..strategies.memetic import Memetic
from ..strategies.niches import NicheShift

# The Python objects of one individual without its genes, and those of one island without its individuals. Both are
# about half of what `tracemalloc` measures, so that they stay lower bounds on other versions of Python.
_BYTES_PER_INDIVIDUAL = 400
_BYTES_PER_ISLAND = 600

# SPEA2 holds the differences between all pairs of individuals, and their squares, in at least two objectives.
_SPEA2_BYTES_PER_PAIR = 32


def check_memory(strategy: Strategy, representation: Representation, stop: Stop) -> None:
    """Refuse a search whose first generation cannot fit in memory."""
    inner = strategy.innermost()
    if not is_marked_builtin(inner.step):
        return  # A user's strategy may mean something else by `population`.
    sizes = {name: value for name, value in _sizes(strategy).items() if value > 1}
    n_individuals = _individuals_held(strategy)
    n_bytes = n_individuals * _BYTES_PER_INDIVIDUAL + sizes.get("islands", 0) * _BYTES_PER_ISLAND

    # A time limit can end the first generation early, and the search then gives a result from what it has made.
    if stop.time_limit is None:
        n_bytes += n_individuals * (representation.length() or 0) * np.dtype(representation.dtype).itemsize
        if isinstance(inner, SPEA2):
            n_bytes += inner.population**2 * _SPEA2_BYTES_PER_PAIR

    if sizes:
        settings = " and ".join(f"{name}={value}" for name, value in sizes.items())
        require_memory(n_bytes, f"A search with {settings}", f"Give a smaller value for {' or '.join(sizes)}.")


def _sizes(strategy: Strategy) -> dict[str, int]:
    """Return the parameters whose product is the number of individuals. Those that the strategy lacks are 1."""
    inner = strategy.innermost()
    return {
        "population": inner.population if isinstance(inner, PopulationStrategy) else 1,
        "niches": inner.niches if isinstance(inner, NicheShift) else 1,
        "islands": strategy.islands if isinstance(strategy, Islands) else 1,
    }


def _individuals_held(strategy: Strategy) -> int:
    """Return the least number of individuals that one process holds at once. The last step collects all islands."""
    sizes = _sizes(strategy)
    if isinstance(strategy.innermost(), Memetic):
        # An island drops its duplicates before the next one starts, and that may leave a single individual.
        return max(sizes["population"], sizes["islands"])
    return sizes["population"] * sizes["niches"] * sizes["islands"]
