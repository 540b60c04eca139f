import subprocess
import sys

WITHOUT_PRIVATE_PARTS = """
import numba.core.caching
numba.njit(lambda: 0)()
del numba.core.caching.FunctionCache
import numpy as np
from evocom.problems.kernels.graph import renumber
assert type(renumber._cache).__module__.startswith("numba") and renumber(np.array([2, 2, 0], np.int32)) == 2
"""


def test_kernels_run_where_the_private_parts_of_numba_have_changed():
    subprocess.run([sys.executable, "-c", WITHOUT_PRIVATE_PARTS], check=True)
