"""A few of the papers' figures, with their settings. `benchmarks/papers.py` has them all."""

import pytest
from support import DATA, as_sets, needs_data, public

from evocom.algorithms import detect, resume
from evocom.problems import generate


@needs_data
@pytest.mark.parametrize(("algorithm", "reading"), [("caeah-sn", {}), ("meas-sn", {"self_weight": 0.01})])
def test_the_two_real_signed_networks(algorithm, reading):
    """MEAs-SN needs a node's weight to itself for the tribes, and none for the paper's other figures."""
    truth = DATA / "networks/gahuku_gama.truth"
    tribes = detect(public("gahuku_gama"), algorithm, seed=1, truth=truth, **reading).best
    assert (tribes.modularity, tribes.truth["nmi"]) == pytest.approx((0.431034, 1), abs=1e-6)
    parties = detect(public("slovene_parliament", unweighted=True), algorithm, seed=1).best
    assert (parties.modularity, len(parties.communities)) == pytest.approx((0.454733, 2), abs=1e-6)


@pytest.mark.parametrize(("algorithm", "least"), [("caeah-sn", 0.95), ("meas-sn", 0.93)])
def test_a_signed_random_network_without_noise(algorithm, least):
    planted = generate("srn", seed=1, p_plus=0)
    assert detect(planted.network, algorithm, seed=1, truth=planted.communities).best.truth["nmi"] >= least


def test_meas_sn_finds_overlap_itself():
    planted = generate("srn", seed=1, n=300, on=30, p_plus=0)
    result = detect(planted.network, "meas-sn", overlap=True, seed=1, generations=3, truth=planted.communities)
    assert (result.parameters["representation"], result.best.cover.overlapping, set(result.best.truth)) == (
        "permutation",
        True,
        {"gnmi"},
    )


@pytest.mark.parametrize("algorithm", ["cacd", "pcacd"])
def test_karates_front_holds_the_optimum_and_the_two_way_split(algorithm):
    result = detect("karate", algorithm, seed=1)
    assert result.best.modularity == pytest.approx(0.4198, abs=5e-5)
    assert any(len(each.communities) == 2 and each.modularity >= 0.3714 for each in result.front)


def test_maga_on_the_southern_women():
    assert detect("southern-women", "maga", seed=1, target=0.3455).best.modularity == pytest.approx(0.3455, abs=5e-5)


def test_brim_from_its_two_fixed_starts():
    assert detect("southern-women", "brim", initialise="alone").best.modularity == pytest.approx(0.3455, abs=5e-5)
    together = sorted(
        detect("southern-women", "brim", initialise="side_together", seed=seed).best.modularity for seed in range(15)
    )
    assert together[7] == pytest.approx(0.3212, abs=5e-5)


def test_nicheshift_on_a_complete_network_of_four_communities():
    planted = generate("complete-weighted", seed=1)
    assert as_sets(detect(planted.network, "nicheshift", seed=1).best.communities) == as_sets(planted.communities)


@pytest.mark.parametrize(("algorithm", "published"), [("caeah-sn", 0.93), ("meas-sn", 0.62)])
def test_a_noisy_row_of_table_3(algorithm, published):
    planted = generate("srn", seed=1, mu=0.3, p_minus=0.6, p_plus=0.4)
    assert detect(planted.network, algorithm, seed=1, truth=planted.communities).best.truth["nmi"] >= published - 0.15


@pytest.mark.parametrize("islands", [{}, {"islands": 2}], ids=["alone", "islands"])
def test_keep_best_gives_the_best_of_any_generation_across_a_resume(islands, tmp_path):
    settings = {"seed": 1, **islands}
    plain = detect("karate", "meas-sn", generations=30, **settings)
    detect("karate", "meas-sn", generations=25, keep_best=True, checkpoint=tmp_path / "run", **settings)
    kept, course = resume(tmp_path / "run", generations=30), [row["best"] for row in plain.history]
    assert [row["best"] for row in kept.history] == course
    assert kept.best.modularity == pytest.approx(max(course))
    assert max(course[:25]) > max(course[25:]) + 0.001
