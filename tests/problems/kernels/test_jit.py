"""Kernels still run when their cache cannot work as intended."""

import os
import shutil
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


def compile_and_call(folder, *dtypes):
    """Start a process that calls one kernel with each type, and prints the results and the number of compilations."""
    code = (
        "import sys, numpy; from evocom.problems.kernels.gamma import _log_gamma_in_place as kernel\n"
        "arrays = [numpy.array([1, 2], dtype) for dtype in sys.argv[1:]]\n"
        "for array in arrays: kernel(array)\n"
        "print(sum(abs(array).sum() for array in arrays), len(kernel.stats.cache_misses))"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)}
    return subprocess.check_output([sys.executable, "-c", code, *dtypes], env=environment, text=True).split()


def test_first_runs_that_do_not_see_each_other_can_share_a_cache(tmp_path):
    """Copying one cache over another is the worst that two simultaneous runs can do to each other."""
    compile_and_call(tmp_path / "first", "float32")
    compile_and_call(tmp_path / "second", "float64")
    shutil.copytree(tmp_path / "second", tmp_path / "first", dirs_exist_ok=True)
    assert compile_and_call(tmp_path / "first", "float32", "float64") == ["0.0", "0"]

    for path in tmp_path.glob("first/**/*.nbc"):
        path.write_bytes(path.read_bytes()[:100])
    assert compile_and_call(tmp_path / "first", "float32") == ["0.0", "1"]
