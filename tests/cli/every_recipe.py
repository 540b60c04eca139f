"""Prints a digest of every recipe's result. The tests run it under each launcher."""

import hashlib
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support import small_run, timeless

from evocom.algorithms import detect
from evocom.algorithms.recipes import RECIPES

if __name__ == "__main__":
    for algorithm in RECIPES:
        network, settings = small_run(algorithm, generations=3)
        for extra in ({"population": 24} if "population" in settings else {}, {"islands": 3, "interval": 1}):
            result = timeless(detect(network, algorithm, seed=1, **settings | extra).to_dict())
            print(algorithm, hashlib.sha256(repr(result).encode()).hexdigest(), flush=True)
