"""When a checkpoint is written, and what happens to a file in its place."""

import os
import threading

import numpy as np
import pytest
from deap import creator
from support import onemax_toolbox

from evocom.algorithms import Genetic
from evocom.framework import Notice, Run, Strategy, evolve
from evocom.framework.storage.checkpoint import Checkpoint

GA = Genetic(population=10)


def test_no_checkpoint_is_claimed_where_there_is_none(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.warns(Notice, match="has no checkpoint"):
        evolve(GA, onemax_toolbox(), generations=1, checkpoint=tmp_path / "run")


def test_a_rescue_from_another_thread_saves_one_whole_generation(tmp_path):
    said = []
    rescuer = threading.Thread(target=lambda: said.append(run.rescue()))

    class Counting(Strategy):
        def start(self, work):
            return {"population": [work.evaluate(work.create())], "steps": 0}

        def step(self, state, work):
            return state | {"steps": state["steps"] + 1}

        def describe(self, state):  # Called when the run has the new state, and its history does not.
            if state["steps"] == 2:
                rescuer.start()
                rescuer.join(0.3)
            return {}

    run = Run(Counting(), onemax_toolbox(), generations=9, checkpoint=tmp_path / "run.ckpt")
    for _ in range(3):
        run.step()
    rescuer.join()
    saved = Checkpoint.open(tmp_path / "run.ckpt")
    assert saved.restore("state", onemax_toolbox().individual)["steps"] == 2
    assert (saved.document["history"]["tally"]["generation"], "generation 2," in said[0]) == (2, True)


def bits(value):
    return creator.Bits([value] * 30)


def search(path, strategy=GA, **changes):
    context = {"name": "a", "resolution": 1.0, "labels": np.arange(4), "nested": {1: (float("nan"), None)}}
    options = {"seed": 1, "generations": 2, "initial": [bits(0)], "context": context | changes.pop("context", {})}
    return evolve(strategy, onemax_toolbox(), checkpoint=path, **options | changes)


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 2},
        {"strategy": Genetic(population=12)},
        {"generations": 1},
        {"stagnation": 50},
        {"initial": []},
        {"initial": [bits(1)]},
        {"context": {"name": "b"}},
        {"context": {"resolution": 3.0}},
        {"context": {"labels": np.array([0, 1, 2, 2])}},
        {"context": {"another": None}},
    ],
    ids=str,
)
def test_the_checkpoint_of_another_search_is_kept(change, tmp_path):
    search(tmp_path / "run.ckpt")
    first = (tmp_path / "run.ckpt").read_bytes()
    with pytest.warns(Notice, match="another search"):
        search(tmp_path / "run.ckpt", **change)
    assert sorted(os.listdir(tmp_path)) == ["run.1.ckpt", "run.ckpt"]
    assert (tmp_path / "run.1.ckpt").read_bytes() == first


@pytest.mark.filterwarnings("error")
def test_the_same_search_overwrites_its_checkpoint_and_so_does_a_resumed_one(tmp_path):
    path = tmp_path / "run.ckpt"
    evaluated = bits(0)
    evaluated.fitness.values = (0,)
    search(path)
    search(path, initial=[evaluated])
    search(path, resume=path, generations=4)
    assert os.listdir(tmp_path) == ["run.ckpt"]


def test_saving_by_hand_keeps_another_search_once(tmp_path):
    search(tmp_path / "run.ckpt")
    run = Run(GA, onemax_toolbox(), seed=2, generations=3)
    with pytest.warns(Notice, match="another search"):
        while run.step():
            run.save(tmp_path / "run.ckpt")
    assert {path.name: Checkpoint.open(path).document["seed"] for path in tmp_path.iterdir()} == {
        "run.1.ckpt": 1,
        "run.ckpt": 2,
    }


def test_the_command_keeps_a_checkpoint_that_differs_only_in_resolution(cli, tmp_path):
    command = ["run", "karate", "-a", "sga", "--seed", 1, "--generations", 1, "--checkpoint", "run.ckpt"]
    cli(*command)
    assert "kept" not in cli(*command).err
    assert "kept as run.1.ckpt" in cli(*command, "--resolution", 3).err
