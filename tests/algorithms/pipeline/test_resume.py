import json
import random
import shutil
import warnings

import pytest
from support import INPUTS, ROOT, TRIANGLES, small_run, timeless

from evocom.algorithms import detect, resume
from evocom.algorithms.pipeline.result_files import read_result
from evocom.algorithms.recipes import RECIPES
from evocom.algorithms.report.page import result_page
from evocom.framework import InputError, Notice
from evocom.framework.storage.checkpoint import Checkpoint
from evocom.problems import load_network, score
from evocom.problems.reading_rules import ReadingRule, only_rules

STORED = sorted((ROOT / "tests/fixtures").glob("*/*.ckpt"))


@pytest.mark.parametrize("islands", [{}, {"islands": 2, "interval": 1}], ids=["alone", "islands"])
@pytest.mark.parametrize("algorithm", list(RECIPES))
def test_a_resumed_run_equals_the_unbroken_one(algorithm, islands, tmp_path):
    network, settings = small_run(algorithm, generations=9)
    pause = random.Random(algorithm).randrange(9)

    def interrupt(run):
        if run.logbook[-1]["generation"] == pause:
            run.interrupt()

    broken = detect(
        network, algorithm, seed=3, checkpoint=tmp_path / "run", callbacks=[interrupt], **settings, **islands
    )
    assert (broken.stopped_by, broken.generations) == ("interrupt", pause)
    unbroken = detect(network, algorithm, seed=3, **settings, **islands)
    assert timeless(resume(tmp_path / "run", workers=3).to_dict()) == timeless(unbroken.to_dict())


def test_a_finished_run_goes_on_with_more_generations(tmp_path):
    detect("lesmis", seed=1, generations=3, checkpoint=tmp_path / "run")
    assert timeless(resume(tmp_path / "run", generations=12).to_dict()) == timeless(
        detect("lesmis", seed=1, generations=12).to_dict()
    )


def test_a_run_that_was_stopped_before_its_first_generation_resumes(tmp_path):
    start = [set("ab"), set("cdef")]
    assert detect(TRIANGLES, seed=1, time_limit=0, initial=start, checkpoint=tmp_path / "run").history == []
    again, whole = (
        resume(tmp_path / "run", TRIANGLES, generations=2),
        detect(TRIANGLES, seed=1, generations=2, initial=start),
    )
    assert timeless(again.to_dict()) == timeless(whole.to_dict())


def test_what_has_changed_is_refused_with_the_cause(tmp_path):
    network, saved = shutil.copy(INPUTS / "plain.txt", tmp_path), tmp_path / "run"
    detect(network, generations=1, checkpoint=saved)
    with pytest.raises(InputError, match="saved with population=6"):
        resume(saved, population=9)
    (tmp_path / "plain.txt").write_text("a b 1")
    with pytest.raises(InputError, match="network has changed"):
        resume(saved)
    (tmp_path / "plain.txt").unlink()
    with pytest.raises(InputError, match="--network"):
        resume(saved)
    assert resume(saved, INPUTS / "plain.txt").generations == 1


@pytest.mark.parametrize("stored", STORED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_what_a_release_stored_still_opens_whole(stored, tmp_path):
    """The files in `fixtures` are never made again. A new format version adds a folder."""
    result = read_result(stored.with_suffix(".json"))
    assert "<svg" in result_page(result)
    assert score(TRIANGLES, stored.with_suffix(".json")).modularity == pytest.approx(result["best"]["modularity"])
    reopened = json.loads(json.dumps(resume(shutil.copy(stored, tmp_path), TRIANGLES).to_dict()))
    assert reopened["history"] == result["history"]
    assert [each["communities"] for each in (reopened["best"], *reopened["front"])] == [
        each["communities"] for each in (result["best"], *result["front"])
    ]
    assert resume(tmp_path / stored.name, TRIANGLES, generations=5).generations == 5


def resume_as_before(checkpoint, graph, generations):
    """Resume a run whose network is read differently today, and check that it says so."""
    with pytest.warns(Notice) as notices:
        result = resume(checkpoint, graph, generations=generations)
    assert "read-as-before" in [notice.message.code for notice in notices]
    return result


@pytest.mark.parametrize(
    "stored", sorted(ROOT.glob("tests/fixtures/*/read-otherwise/*.ckpt")), ids=lambda path: path.stem
)
def test_a_stored_run_goes_on_with_its_file_as_it_was_read_then(stored, tmp_path):
    checkpoint = shutil.copy(stored, tmp_path)
    fingerprint = Checkpoint.open(stored).document["context"]["inputs"]["fingerprint"]
    for generations in (2, 3):  # The first resumed run saves the checkpoint in today's format.
        assert resume_as_before(checkpoint, INPUTS / stored.stem, generations).network.fingerprint() == fingerprint


def test_a_loaded_network_is_read_again_from_its_file(tmp_path):
    stored = ROOT / "tests/fixtures/format-1/read-otherwise/message-log.csv.ckpt"
    network = load_network(INPUTS / stored.stem)
    result = resume_as_before(shutil.copy(stored, tmp_path), network, generations=2)
    assert result.network.weights.sum() < network.weights.sum()
    with pytest.raises(InputError, match="network has changed"):
        resume(tmp_path / stored.name, network.with_weights(2 * network.weights))
    with pytest.raises(InputError, match="network has changed"):
        resume(tmp_path / stored.name, load_network(INPUTS / stored.stem, directed=True))


@pytest.mark.parametrize("text", ["a b\nb c\n", ""], ids=["read", "refused"])
def test_only_a_checkpoint_of_an_earlier_release_is_refused_with_advice_to_use_that_release(text, tmp_path):
    (path := tmp_path / "edges.txt").write_text(text)
    stored = ROOT / "tests/fixtures/format-1/read-otherwise/message-log.csv.ckpt"
    with pytest.raises(InputError, match=r"reads it differently .* install that release"):
        resume(shutil.copy(stored, tmp_path), path)
    assert (tmp_path / stored.name).read_bytes() == stored.read_bytes()  # So that release can still open it.
    detect(INPUTS / "plain.txt", generations=1, checkpoint=tmp_path / "run")
    with pytest.raises(InputError) as refusal:
        resume(tmp_path / "run", path)
    assert "that release" not in str(refusal.value)


def test_a_run_resumes_after_a_guess_has_changed(tmp_path, monkeypatch):
    (path := tmp_path / "edges.csv").write_text("source,target,weight\na,b,2\nb,c,3\nc,a,4\n")
    detect(path, seed=1, generations=1, checkpoint=tmp_path / "run")
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        resume(tmp_path / "run", generations=2)
    assert "read-as-before" not in [getattr(notice.message, "code", None) for notice in notices]
    monkeypatch.setattr("evocom.problems.io.tables.roles.weights.WEIGHT_RULES", ())
    assert resume_as_before(tmp_path / "run", None, generations=3).network.weights.tolist() == [2, 4, 3]


def test_a_run_resumes_after_a_rule_was_added(tmp_path):
    (path := tmp_path / "edges.txt").write_text("# directed: true\na b\nb c\nc a\n")
    with only_rules([rule for rule in ReadingRule if rule != ReadingRule.DIRECTION_FROM_COMMENT]):
        detect(path, seed=1, generations=1, checkpoint=tmp_path / "run")
    assert not resume_as_before(tmp_path / "run", None, generations=2).network.directed


def test_every_strategy_has_a_stored_checkpoint():
    assert {RECIPES[path.stem.partition("+")[0]].strategy for path in STORED} >= {
        RECIPES[name].strategy for name in RECIPES.reserved_names
    }
