import errno
import io
import json
import os
import zipfile

import numpy as np
import pytest
from support import onemax_toolbox, zdt_toolbox

from evocom.algorithms import CAEA, MAGA, MOEAD, NSGA2, Genetic, Islands
from evocom.framework import InputError, evolve
from evocom.framework.storage.checkpoint import Checkpoint

pytestmark = pytest.mark.filterwarnings("ignore:The operator")
GA = Genetic(population=10)


@pytest.fixture
def saved(tmp_path):
    evolve(GA, onemax_toolbox(), generations=2, seed=1, checkpoint=tmp_path / "run.ckpt")
    return tmp_path / "run.ckpt"


def rewrite(path, name, change):
    with zipfile.ZipFile(path) as archive:
        members = {each: archive.read(each) for each in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for each, content in (members | {name: change(members[name])}).items():
            archive.writestr(each, content)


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
    for at in range(0, len(whole), 37):
        for broken in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :]):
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
