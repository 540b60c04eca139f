"""The same settings describe the same run, whichever command or function receives them."""

import json
import random
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array
from support import TRIANGLES

from evocom.algorithms import detect, resume
from evocom.algorithms.pipeline.options import ALL_OPTIONS, Selection
from evocom.algorithms.pipeline.request import Request
from evocom.algorithms.pipeline.selection import SELECTORS
from evocom.framework import InputError, Notice
from evocom.framework.parameters.declaration import declared
from evocom.problems import load_network, score


def codes_of(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        value = call()
    return value, [each.message.code for each in caught if isinstance(each.message, Notice)]


def write_noise(heading):
    """Two features of pure noise, and classes that have nothing to do with them."""
    draw = random.Random(0).random
    rows = "".join(f"{draw():.4f},{draw():.4f},{row % 3 * 20}\n" for row in range(60))
    Path("samples.csv").write_text(f'a,b,"{heading}"\n{rows}')


DATA = {
    "edges.csv": {
        "unweighted": st.just(True),
        "directed": st.just(True),
        "layer": st.just("kind"),
        "time": st.just("day"),
    },
    "samples.csv": {"standardise": st.just(True), "truth": st.just("stage")},
}
PARAMETERS = {
    "keep_best": st.just(True),
    "overlap": st.just(True),
    "reduced": st.just(True),
    "choose": st.sampled_from(["modularity", "description-length"]),
    "max_size": st.integers(8, 20),
    "communities": st.integers(2, 5),
    "fixed": st.just("fixed.csv"),
    "initial": st.just("initial.csv"),
    "islands": st.just(2),
    "problem": st.sampled_from(["cpm", "intra-inter"]),
}


@st.composite
def runs(draw):
    path = draw(st.sampled_from(list(DATA)))
    algorithm = draw(st.sampled_from(["leiden", "memetic", "multiscale", "meas-sn", "sga", "cacd"]))
    choices = DATA[path] | PARAMETERS
    names = draw(st.lists(st.sampled_from(list(choices)), max_size=3, unique=True))
    keywords = {"algorithm": algorithm, "generations": 3} | {name: draw(choices[name]) for name in names}
    if algorithm != "leiden":
        keywords["population"] = 6
    if path == "samples.csv":
        keywords["knn"] = draw(st.integers(3, 6))
    return path, keywords, draw(st.integers(1, 99))


def as_options(keywords):
    flags = {"algorithm": "-a", "problem": "-p", "truth": "--truth"}
    for name, value in keywords.items():
        yield from (flags[name], value) if name in flags else ("--set", f"{name}={value}")


@settings(max_examples=50)
@given(runs())
@pytest.mark.filterwarnings("ignore::evocom.framework.Notice")
def test_run_compare_detect_and_resume_give_the_same_result(cli, run):
    path, keywords, seed = run
    draw = random.Random(1).randint
    rows = [f"{u},{v},{draw(1, 2)},{'xy'[draw(0, 1)]},{draw(1, 3)}\n" for u, v in nx.karate_club_graph().edges]
    Path("edges.csv").write_text("source,target,weight,kind,day\n" + "".join(rows))
    Path("fixed.csv").write_text("node,community\n0,a\n33,a\n1,b\n")
    Path("initial.csv").write_text("node,community\n" + "".join(f"{node},{node % 4}\n" for node in range(34)))
    write_noise("stage")
    options = list(as_options(keywords))
    ran = cli("run", path, *options, "--seed", seed, "--json")
    # The run that is compared is the second of two, so that nothing can depend on the first seed.
    compared = cli("compare", path, *options, "--seed", seed - 1, "--runs", 2, "--store", f"store{hash(repr(run))}")
    try:
        result = detect(path, seed=seed, **keywords)
    except InputError as error:
        for reply in (ran, compared):
            assert (reply.status, reply.err.splitlines()[-1]) == (2, f"Error: {error}")
        return
    expected = json.loads(json.dumps(result.best.to_dict()))
    assert ran.json["best"] == expected

    (stored,) = Path(f"store{hash(repr(run))}").glob(f"*-{seed}.json")
    record = json.loads(stored.read_text())
    assert record["labels"] == result.best.cover.labels.tolist()
    assert (record["modularity"], record["truth"]) == (expected["modularity"], expected.get("truth"))

    Path("run.ckpt").unlink(missing_ok=True)
    detect(path, seed=seed, checkpoint="run.ckpt", **keywords | {"generations": 1})
    assert resume("run.ckpt", generations=3).best.to_dict() == result.best.to_dict()


@pytest.mark.parametrize(
    ("heading", "truth"),
    [
        ("stage", ["--truth", "stage"]),
        ("stage, final", ["--truth", "stage, final"]),
        ("stage", ["--truth", "samples.csv", "--column", "stage"]),
    ],
)
def test_the_truth_never_shapes_the_neighbour_graph(cli, heading, truth):
    write_noise(heading)
    if "--column" in truth:  # A file of communities needs a column of names.
        lines = Path("samples.csv").read_text().splitlines()
        Path("samples.csv").write_text("".join(f"{f's{row}' if row else 'id'},{x}\n" for row, x in enumerate(lines)))
    options = ["samples.csv", "--neighbours", 5, "-a", "leiden", "--seed", 1, "--json"]
    blind = cli("run", *options, "--set-aside", 4 if "--column" in truth else 3).json["best"]
    best = cli("run", *options, *truth).json["best"]
    assert best["communities"] == blind["communities"]
    assert cli("compare", *options, *truth, "--runs", 1).json["rows"][0]["nmi"] == best["truth"]["nmi"] < 0.2


def test_scored_communities_do_not_shape_the_neighbour_graph(cli):
    write_noise("stage")
    assert abs(cli("score", "samples.csv", "stage", "--knn", 5, "--json").json["modularity"]) < 0.15


def test_compare_keeps_the_best_as_run_does(cli):
    options = ["karate", "--generations", 30, "--seed", 1, "--json"]
    rows = cli("compare", *options, "-a", "meas-sn", "-a", "meas-sn:keep_best=true", "--runs", 1).json["rows"]
    alone = [
        cli("run", *options, "-a", "meas-sn", "--set", f"keep_best={keep}").json["best"]["modularity"]
        for keep in (False, True)
    ]
    assert [row["best"] for row in rows] == alone
    assert alone[0] < alone[1]


def test_the_store_never_serves_the_runs_of_another_search(cli):
    def best(*options):
        return cli("compare", "karate", "-a", "leiden", "--runs", 2, "--json", *options).json["rows"][0]["best"]

    Path("fixed.csv").write_text("node,community\n0,a\n33,a\n")
    together = best("--set", "fixed=fixed.csv")
    Path("fixed.csv").write_text("node,community\n0,a\n1,b\n")
    assert len({together, best("--set", "fixed=fixed.csv"), best()}) == 3


@pytest.mark.parametrize("change", [{"seed": 2}, {"resolution": 3}, {"max_size": 10}, {"fixed": {"0": "a", "33": "a"}}])
def test_a_checkpoint_is_kept_if_any_setting_differs(change, tmp_path):
    keywords = {"seed": 1, "generations": 1, "checkpoint": tmp_path / "run.ckpt"}
    detect("karate", **keywords)
    before = (tmp_path / "run.ckpt").read_bytes()
    with pytest.warns(Notice, match="another search"):
        detect("karate", **keywords | change)
    assert (tmp_path / "run.1.ckpt").read_bytes() == before


@pytest.mark.parametrize("convert", [np.asarray, csr_array])
@pytest.mark.parametrize("algorithm", ["leiden", "multiscale"])
def test_neighbours_on_samples_means_knn_for_every_algorithm(algorithm, convert):
    samples = convert(np.random.default_rng(0).integers(2, size=(60, 20)))
    result, codes = codes_of(lambda: detect(samples, algorithm, neighbours=8, seed=1, generations=0))
    assert result.network.fingerprint() == load_network(samples, knn=8).fingerprint()
    assert ("ambiguous-neighbours" in codes) == (algorithm == "multiscale")


def test_neighbours_is_the_parameter_of_moead_where_the_user_has_said_what_the_data_is():
    samples = np.random.default_rng(0).integers(2, size=(60, 20))
    for keywords, nodes in (({"bipartite": True}, 80), ({"knn": 4}, 60)):
        result, codes = codes_of(lambda k=keywords: detect(samples, "multiscale", neighbours=8, generations=0, **k))
        assert (len(result.network), result.parameters["neighbours"]) == (nodes, 8)
        assert "ambiguous-neighbours" not in codes


def test_two_names_of_one_setting_are_refused_together():
    with pytest.raises(InputError, match="knn and neighbors are names of the same setting"):
        load_network(np.eye(9), knn=3, neighbors=4)


def test_none_leaves_the_default():
    assert detect(TRIANGLES, "multiscale", generations=None).parameters["generations"] == 15
    assert detect(TRIANGLES, resolution=None, population=None).parameters["resolution"] == 1
    assert detect(TRIANGLES, "multiscale", choose=None, generations=0).parameters["choose"] is None


def test_a_request_survives_its_json_form():
    request = Request.parse("karate", {"algorithm": "cacd", "seed": 4, "weight": None, "population": 9, "target": 0.3})
    copy = Request.from_json(json.loads(json.dumps(request.to_json())))
    assert (copy.to_json(), copy.reading) == (request.to_json(), request.reading)
    assert copy.digest(copy.load()) == request.digest(request.load())


def test_picking_a_solution_leaves_the_result_as_it_was():
    earlier = ["left"] * 17 + ["right"] * 17
    result = detect("karate", "cacd", seed=1, generations=3, population=12, numbered_as=earlier)
    before = json.dumps(result.to_dict())
    index = next(index for index, solution in enumerate(result.front) if solution is not result.best)
    picked = result.pick(index)
    assert json.dumps(result.to_dict()) == before
    assert len(picked.best.names) == len(picked.best.communities)
    assert picked.front[index] is picked.best


def test_a_picture_of_another_solution_says_that_it_lacks_profiles(cli):
    result = cli("run", "karate", "-a", "cacd", "--generations", 2, "--seed", 1, "--json", "-o", "r.json").json
    index = next(index for index, solution in enumerate(result["front"]) if solution != result["best"])
    assert f"--seed 1 --pick {index}" in cli("report", "r.json", "--pick", index, "-o", "r.html").err


@pytest.mark.parametrize("algorithm", ["memetic", "leiden", "louvain", "sga"])
def test_noise_gets_the_same_notice_from_every_optimiser_of_modularity(algorithm):
    noise = nx.gnm_random_graph(100, 400, 1)
    assert "weak-evidence" in codes_of(lambda: detect(noise, algorithm, seed=1, generations=1))[1]


@pytest.mark.parametrize(
    ("problem", "is_summed"), [("modularity", False), ("map-equation", True), ("description-length", True)]
)
def test_a_problem_that_sums_the_layers_says_so(problem, is_summed):
    layers = [nx.path_graph(6), nx.cycle_graph(6)]
    assert ("layers-summed" in codes_of(lambda: detect(layers, "leiden", problem))[1]) == is_summed


def test_output_options_without_effect_are_named(cli):
    run = ["run", "lesmis", "-a", "multiscale", "--generations", 1, "--seed", 1]
    assert "overlapping communities do not nest" in cli(*run, "--overlap", "--levels", "-o", "o.csv").err
    said = cli(*run, "--levels", "--figure", "front", "--checkpoint-every", 5).err
    assert all(f"{name} is not used" in said for name in ("--levels", "--figure", "checkpoint_every"))


def test_each_option_is_declared_once_and_each_selector_can_be_chosen():
    names = [name for group in ALL_OPTIONS for name in declared(group)]
    assert len(names) == len(set(names))
    assert list(SELECTORS) == list(declared(Selection)["choose"].choices)


def test_score_refuses_an_unknown_keyword_with_the_nearest_name():
    with pytest.raises(InputError, match="Did you mean 'resolution'"):
        score("karate", "club", resolutoin=2)


def test_only_a_search_for_evidence_may_say_that_there_are_no_communities(cli):
    multiscale = ["run", "karate", "-a", "multiscale", "--seed", 1, "--generations", 2]
    front = cli(*multiscale, "--json").json["front"]
    without_evidence = next(index for index, solution in enumerate(front) if solution["bits_saved"] < 0)
    for arguments in ([*multiscale, "--pick", without_evidence], ["run", "karate", "--communities", 1]):
        assert "for any split" not in cli(*arguments).out


def test_resume_blames_a_moved_network_only_if_the_network_is_missing(cli):
    cli("run", "karate", "--generations", 1, "--checkpoint", "run.ckpt")
    status, _, said = cli("resume", "run.ckpt", "--truth", "absent.csv")
    assert (status, "absent.csv" in said, "--network" in said) == (2, True, False)


def test_unweighted_drops_the_notice_about_repeats_and_no_other(tmp_path):
    (path := tmp_path / "edges.csv").write_text("source,target\nRepeat,a\nrepeat,a\nb,a\nb,a\n")
    assert codes_of(lambda: load_network(path))[1] == ["similar-names", "repeated-pairs"]
    assert codes_of(lambda: load_network(path, unweighted=True))[1] == ["similar-names"]
