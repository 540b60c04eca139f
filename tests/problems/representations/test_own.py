"""A representation from a plugin. Each test has a process of its own, so that no other sees its names."""

import json
import subprocess
import sys

import pytest
from support import EVOCOM, MPIEXEC, ROOT, timeless

MEDOIDS = ["--plugin", ROOT / "examples/own_representation.py"]
RUN = ["run", "karate", "--set", "representation=medoids", "--set", "medoids=3", "--seed", "1", "--population", "20"]


def output(folder, *arguments, launcher=()):
    command = map(str, [*launcher, *EVOCOM, *arguments, *MEDOIDS, "--json"])
    done = subprocess.run(list(command), cwd=folder, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_it_is_listed_with_its_parameters_and_compared(tmp_path):
    assert "medoids" in [each["name"] for each in output(tmp_path, "list", "medoids")["parameters"]]
    rows = output(tmp_path, "compare", "karate", "-a", "caea:representation=medoids,generations=3", "--runs", "2")[
        "rows"
    ]
    assert rows[0]["best"] > 0.3


@pytest.mark.parametrize("algorithm", ["nsga2", "caea"])
def test_a_run_that_mpi_began_resumes_to_the_unbroken_one(algorithm, tmp_path):
    whole = output(tmp_path, *RUN, "-a", algorithm, "--generations", "6")
    output(tmp_path, *RUN, "-a", algorithm, "--generations", "3", "--checkpoint", "run", launcher=[*MPIEXEC, "2"])
    assert timeless(output(tmp_path, "resume", "run", "--generations", "6")) == timeless(whole)
    assert max(len(each["communities"]) for each in whole["front"]) == 3


OTHER_GENES = """
import numpy as np, pytest
from evocom.algorithms import detect, resume
from evocom.framework import InputError
from evocom.problems import Representation, operator, representation

@representation
class Cuts(Representation):
    name, dtype = "cuts", float
    def length(self): return None
    def decode(self, genes): return 1000 * np.searchsorted(np.sort(genes), np.linspace(0, 1, 34)) - 5

with pytest.raises(InputError, match="needs an initialise operator"):
    detect("karate", representation="cuts")
operator("initialise", "cuts", "one")(lambda rng: rng.random(1))
operator("mutate", "cuts", "grow")(lambda genes, rng: np.append(genes[rng.random(len(genes)) < 0.7], rng.random()))
settings = dict(representation="cuts", seed=1, population=10)
detect("karate", "tasgin", generations=4, checkpoint="run", **settings)
whole = detect("karate", "tasgin", generations=30, **settings).best
assert resume("run", generations=30).best.communities == whole.communities
assert len(whole.communities) >= 2
assert all(np.ptp(list(map(int, each))) + 1 == len(each) for each in whole.communities)
with pytest.raises(InputError, match="no encode"):
    detect("karate", initial="club", **settings)
Cuts.decode = lambda self, genes: genes
with pytest.raises(InputError, match="a label for each of the 34 nodes"):
    detect("karate", **settings)
"""


def test_genes_may_be_real_and_vary_in_number_and_labels_may_be_anything(tmp_path):
    done = subprocess.run([sys.executable, "-c", OTHER_GENES], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
