import subprocess
import sys

import numpy as np
import pytest
from scipy.stats import hypergeom

from evocom.problems.evaluation.findings import _hypergeometric_tail


@pytest.mark.parametrize("population", [5, 34, 1000, 1_000_000])
def test_the_tail_of_the_hypergeometric_distribution_is_scipys(population):
    rng = np.random.default_rng(population)
    first, second = (population ** rng.random((2, 100))).astype(int)
    lowest = first * second // population + 1
    common = lowest + ((np.minimum(first, second) - lowest + 1) * rng.random(100) ** 4).astype(int)
    expected = hypergeom.sf(common - 1, population, first, second)
    assert _hypergeometric_tail(common, first, second, population) == pytest.approx(expected, rel=1e-7, abs=1e-300)


def test_findings_do_not_import_scipy_stats():
    code = "import sys, evocom; assert evocom.detect('karate', 'leiden', seed=1).profiles[0]['findings']"
    subprocess.run([sys.executable, "-c", f"{code}; assert 'scipy.stats' not in sys.modules"], check=True)
