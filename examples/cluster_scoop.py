"""Two objectives of one's own. Both commands print the same; use scoop on trusted networks only:

python examples/cluster_scoop.py
python -m scoop --hosts 127.0.0.1 --external-hostname 127.0.0.1 -n 2 examples/cluster_scoop.py
"""

import numpy as np

from evocom.algorithms import detect
from evocom.problems import Network, objective


@objective("cut-and-size", goals={"cut": -1, "largest": -1})
def cut_and_size(labels: np.ndarray, network: Network) -> tuple[float, float]:
    return network.weights[labels[network.sources] != labels[network.targets]].sum(), np.bincount(labels).max()


if __name__ == "__main__":  # scoop's workers import this file.
    result = detect("lesmis", "nsga2", cut_and_size, population=40, generations=30, seed=1)
    print(f"{len(result.front)} solutions, modularity {result.best.modularity:.6f}")
