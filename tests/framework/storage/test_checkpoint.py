import errno
import io
import json
import os
import random
import zipfile

import numpy as np
import pytest
from deap import base, creator, tools
from support import onemax_toolbox, zdt_toolbox

from evocom.algorithms import CAEA, MAGA, MOEAD, NSGA2, SPEA2, Genetic, Islands
from evocom.framework import InputError, Notice, evolve
from evocom.framework.storage.checkpoint import Checkpoint

pytestmark = pytest.mark.filterwarnings("ignore:The operator")
GA = Genetic(population=10)
creator.create("BitCost", base.Fitness, weights=(-1.0,))
creator.create("CostlyBits", list, fitness=creator.BitCost)


@pytest.fixture
def saved(tmp_path):
    evolve(GA, onemax_toolbox(), generations=2, seed=1, checkpoint=tmp_path / "run.ckpt")
    return tmp_path / "run.ckpt"


def rewrite(path, name, change):
    with zipfile.ZipFile(path) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for member, content in (members | {name: change(members[name])}).items():
            archive.writestr(member, content)


@pytest.mark.parametrize(
    ("strategy", "toolbox"),
    [
        (GA, onemax_toolbox),
        (MAGA(population=10), onemax_toolbox),
        (CAEA(population=10), zdt_toolbox),
        (Islands(MOEAD(population=10), islands=2, interval=1), zdt_toolbox),
        (NSGA2(population=10), zdt_toolbox),
    ],
)
def test_a_run_on_creator_classes_resumes_exactly(strategy, toolbox, tmp_path):
    evolve(strategy, toolbox(), generations=3, seed=5, checkpoint=tmp_path / "run.ckpt")
    resumed = evolve(strategy, toolbox(), generations=7, resume=tmp_path / "run.ckpt")
    unbroken = evolve(strategy, toolbox(), generations=7, seed=5)
    assert (resumed.population, resumed.evaluations) == (unbroken.population, unbroken.evaluations)
    assert type(resumed.best) is type(unbroken.best)


def test_damage_anywhere_is_refused_or_harmless(saved):
    whole, expected = saved.read_bytes(), Checkpoint.open(saved).document
    for offset in range(0, len(whole), 37):
        for broken in (whole[:offset], whole[:offset] + bytes([whole[offset] ^ 0x55]) + whole[offset + 1 :]):
            saved.write_bytes(broken)
            try:
                assert Checkpoint.open(saved).document == expected
            except InputError as error:
                assert "damaged" in str(error)


def test_a_newer_format_is_refused(saved):
    rewrite(saved, "checkpoint.json", lambda text: json.dumps(json.loads(text) | {"format_version": 99}))
    with pytest.raises(InputError, match=r"format 99.*Upgrade"):
        evolve(GA, onemax_toolbox(), resume=saved)


def test_a_pickle_inside_is_never_loaded(saved):
    np.save(payload := io.BytesIO(), np.array([{"some": "object"}]), allow_pickle=True)
    rewrite(saved, "0.npy", lambda _: payload.getvalue())
    with pytest.raises(InputError, match="pickle"):
        Checkpoint.open(saved)


def test_another_strategy_or_seed_is_refused(saved):
    with pytest.raises(InputError, match="saved by"):
        evolve(Genetic(population=12), onemax_toolbox(), resume=saved)
    with pytest.raises(InputError, match="seed 1"):
        evolve(GA, onemax_toolbox(), resume=saved, seed=2)


def test_a_full_disk_leaves_the_last_checkpoint_and_the_search_goes_on(saved, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.warns(UserWarning, match="No space left"):
        outcome = evolve(GA, onemax_toolbox(), generations=5, resume=saved, checkpoint=saved, checkpoint_every=0)
    assert (outcome.generations, saved.read_bytes(), os.listdir(saved.parent)) == (5, before, [saved.name])


def minimising():
    toolbox = onemax_toolbox()
    toolbox.register("individual", tools.initRepeat, creator.CostlyBits, lambda: random.randint(0, 1), 30)
    return toolbox


def test_a_run_is_not_silently_resumed_with_other_parts(tmp_path):
    evolve(GA, onemax_toolbox(), generations=1, checkpoint=tmp_path / "run")
    with pytest.warns(Notice, match="objective change"):
        evolve(GA, onemax_toolbox(lambda bits: (-sum(bits),)), resume=tmp_path / "run")
    with pytest.raises(InputError, match="weights"):
        evolve(GA, minimising(), resume=tmp_path / "run")
    evolve(Islands(NSGA2(population=4)), zdt_toolbox(), generations=0, checkpoint=tmp_path / "islands")
    with pytest.raises(InputError, match="saved by"):
        evolve(Islands(SPEA2(population=4)), zdt_toolbox(), resume=tmp_path / "islands")
