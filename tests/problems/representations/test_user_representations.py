"""Representations from a plugin. Each test runs in its own process, so that no other test sees the registered names."""

import json
import subprocess
import sys

import pytest
from support import EVOCOM, MPIEXEC, ROOT, timeless

PLUGIN = ["--plugin", ROOT / "examples/own_representation.py"]
RUN = ["run", "karate", "--set", "representation=medoids", "--set", "medoids=3", "--seed", "1", "--population", "20"]


def json_output(folder, *arguments, launcher=()):
    command = [str(word) for word in (*launcher, *EVOCOM, *arguments, *PLUGIN, "--json")]
    process = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    assert process.returncode == 0, process.stderr
    return json.loads(process.stdout)


def test_list_shows_its_parameters_and_compare_runs_it(tmp_path):
    listing = json_output(tmp_path, "list", "medoids")
    assert "medoids" in [parameter["name"] for parameter in listing["parameters"]]
    algorithm = "caea:representation=medoids,generations=3"
    comparison = json_output(tmp_path, "compare", "karate", "-a", algorithm, "--runs", "2")
    assert comparison["rows"][0]["best"] > 0.3


@pytest.mark.parametrize("algorithm", ["nsga2", "caea"])
def test_a_run_that_started_under_mpi_resumes_to_the_uninterrupted_result(algorithm, tmp_path):
    run = [*RUN, "-a", algorithm]
    uninterrupted = json_output(tmp_path, *run, "--generations", "6")
    json_output(tmp_path, *run, "--generations", "3", "--checkpoint", "run", launcher=[*MPIEXEC, "2"])
    resumed = json_output(tmp_path, "resume", "run", "--generations", "6")
    assert timeless(resumed) == timeless(uninterrupted)
    assert max(len(solution["communities"]) for solution in uninterrupted["front"]) == 3


REAL_GENES_SCRIPT = """
import numpy as np
import pytest
from evocom.algorithms import detect, resume
from evocom.framework import InputError
from evocom.problems import Representation, operator, representation

@representation
class Cuts(Representation):
    name = "cuts"
    dtype = float

    def length(self):
        return None

    def decode(self, genes):
        return 1000 * np.searchsorted(np.sort(genes), np.linspace(0, 1, 34)) - 5

with pytest.raises(InputError, match="needs an initialise operator"):
    detect("karate", representation="cuts")
operator("initialise", "cuts", "one")(lambda rng: rng.random(1))
operator("mutate", "cuts", "grow")(lambda genes, rng: np.append(genes[rng.random(len(genes)) < 0.7], rng.random()))

settings = dict(representation="cuts", seed=1, population=10)
detect("karate", "tasgin", generations=4, checkpoint="run", **settings)
communities = detect("karate", "tasgin", generations=30, **settings).best.communities
assert resume("run", generations=30).best.communities == communities
assert len(communities) >= 2
assert all(np.ptp(list(map(int, members))) + 1 == len(members) for members in communities)

with pytest.raises(InputError, match="no encode"):
    detect("karate", initial="club", **settings)
Cuts.decode = lambda self, genes: genes
with pytest.raises(InputError, match="a label for each of the 34 nodes"):
    detect("karate", **settings)
"""


def test_genes_may_be_real_and_vary_in_number_and_labels_may_be_any_numbers(tmp_path):
    process = subprocess.run([sys.executable, "-c", REAL_GENES_SCRIPT], cwd=tmp_path, capture_output=True, text=True)
    assert process.returncode == 0, process.stderr
