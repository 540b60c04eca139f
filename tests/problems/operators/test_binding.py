"""Registering a user's operators, supplying their arguments, and validating their results."""

from functools import partial, wraps

import numpy as np
import pytest

from evocom.algorithms import Genetic, detect
from evocom.framework import InputError, evolve
from evocom.problems import Labels, Locus, Modularity, operator
from evocom.problems.operators.mutations import swap


@pytest.mark.parametrize(
    ("corrupt", "reason"),
    [
        (lambda genes: genes + 34, "genes must be between 0 and 33"),
        (lambda genes: genes * 0 - 1, "gene 0 is -1"),
        (lambda genes: genes[:-1], "shape"),
        (lambda genes: genes + 0.5, "not 32-bit integers"),
        (lambda genes: genes.astype(np.int64) + 2**32, "not 32-bit integers"),
        (lambda genes: "nonsense", "shape"),
        (lambda genes: [[1], [2, 3], 4], "not an array"),
    ],
)
def test_the_error_for_an_invalid_genome_names_its_operator(corrupt, reason):
    def faulty(individual):
        return corrupt(individual)

    with pytest.raises(InputError, match=f"'faulty' returned an invalid genome.*{reason}"):
        detect("karate", mutate=faulty, mutation=1)
    toolbox = Locus(Modularity("karate")).toolbox()
    toolbox.register("mutate", faulty)
    with pytest.raises(InputError, match=f"'faulty'.*{reason}"):
        evolve(Genetic(), toolbox)


def test_a_users_wrapper_around_a_builtin_operator_is_validated():
    @wraps(swap)
    def wrapper(individual, rng):
        individual[0] = -1

    toolbox = Labels(Modularity("karate"), mutate=wrapper).toolbox()
    with pytest.raises(InputError, match="gene 0 is -1"):
        toolbox.mutate(toolbox.individual())


@pytest.mark.parametrize(
    ("mutate", "needs_globals"),
    [
        ("swap", False),
        (None, False),
        (partial(swap), False),
        (lambda individual, rng: None, False),
        (lambda individual: None, True),
    ],
)
def test_only_a_users_operator_without_rng_needs_the_global_generators(mutate, needs_globals):
    assert Labels(Modularity("karate"), mutate=mutate).toolbox().mutate.needs_globals == needs_globals


def test_with_a_users_problem_every_operator_needs_the_global_generators():
    class UsersModularity(Modularity):
        pass

    toolbox = Labels(UsersModularity("karate")).toolbox()
    assert toolbox.mutate.needs_globals
    assert toolbox.evaluate.needs_globals


def test_a_users_operator_cannot_take_a_builtin_name():
    with pytest.raises(InputError, match="exists already"):
        operator("mutate", name="swap")(lambda individual: None)


def test_an_operator_cannot_ask_for_an_unknown_argument():
    with pytest.raises(InputError, match="asks for 'graph'"):
        detect("karate", mutate=lambda individual, graph: None)
