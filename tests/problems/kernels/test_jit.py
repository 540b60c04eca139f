"""Kernels still run when their cache cannot work as intended."""

import os
import subprocess
import sys

WITHOUT_PRIVATE_PARTS = """
import numba.core.caching
numba.njit(lambda: 0)()
del numba.core.caching.FunctionCache
import numpy as np
from evocom.problems.kernels.graph import _renumber, renumber
assert type(_renumber._cache).__module__.startswith("numba") and renumber(np.array([2, 2, 0], np.int32)) == 2
"""


def test_kernels_run_where_the_private_parts_of_numba_have_changed():
    subprocess.run([sys.executable, "-c", WITHOUT_PRIVATE_PARTS], check=True)


def test_a_full_disk_does_not_stop_a_kernel(tmp_path):
    code = (
        "import numpy, resource; from evocom.problems.kernels.graph import renumber; "
        "resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); print(renumber(numpy.array([2, 2, 0])))"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert subprocess.check_output([sys.executable, "-c", code], env=environment, text=True) == "2\n"
