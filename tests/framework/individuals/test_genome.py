import copy
import pickle
import random
import subprocess
import sys

import numpy as np
from deap import tools
from support import ROOT

from evocom.framework.individuals.genome import Genome


def scored(genes, value):
    genome = Genome(genes, (1.0,))
    genome.fitness.values = (value,)
    return genome


def test_slice_crossovers_exchange_genes_and_corrupt_none():
    random.seed(1)
    first, second = tools.cxTwoPoint(scored([0] * 20, 0), scored([1] * 20, 0))
    assert 0 < first.sum() < 20
    assert list(first + second) == [1] * 20


def test_archives_need_no_similar():
    fame = tools.HallOfFame(5)
    fame.update([scored([1, 2], 3), scored([1, 2], 3), scored([1, 3], 4)])
    assert [list(member) for member in fame] == [[1, 3], [1, 2]]


def test_a_comparison_is_still_a_mask():
    genome = scored([1, 2, 1], 0)
    genome[genome == 1] = 0
    assert list(genome) == [0, 2, 0]
    assert type(genome + 1) is np.ndarray


def test_copies_share_nothing():
    genome = scored([1, 2], 3)
    for clone in (genome.copy(), copy.copy(genome), copy.deepcopy(genome), pickle.loads(pickle.dumps(genome))):
        assert (list(clone), clone.fitness.values) == ([1, 2], (3,))
        clone[:] = 9
        del clone.fitness.values
        assert (list(genome), genome.fitness.values) == ([1, 2], (3,))


def test_an_individual_that_a_release_pickled_loads_in_a_new_process():
    stored = ROOT / "tests/fixtures/format-2/individual.pickle"
    code = f"import pickle; x = pickle.load(open({str(stored)!r}, 'rb')); print(x.tolist(), x.fitness.values)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[0, 0, 1, 1] (0.5,)"
