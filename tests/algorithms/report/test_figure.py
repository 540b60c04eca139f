import os
import shutil
from io import BytesIO
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from support import INPUTS, ROOT

from evocom.algorithms import detect
from evocom.algorithms.report import FIGURE_KINDS
from evocom.algorithms.report.comparison import comparison_figure
from evocom.algorithms.report.scene_builder import scene_of
from evocom.framework import InputError
from evocom.problems import generate


def test_the_default_figure_is_the_network_with_the_layout_of_the_page():
    result = detect("lesmis", seed=1)
    (ax,) = result.plot().axes
    (discs,) = (each for each in ax.collections if isinstance(each, EllipseCollection))
    circles = scene_of(result.to_dict())["node_layout"]["circles"]
    assert np.array_equal(discs.get_offsets(), np.column_stack([circles["x"], circles["y"]]))
    assert (ax.xaxis_inverted(), ax.yaxis_inverted()) == (False, True)  # A page's y runs down.


@pytest.mark.parametrize("cliques", [24, 600])
def test_titles_do_not_overlap_and_are_not_read_as_formulas(cliques):
    graph = nx.relabel_nodes(nx.ring_of_cliques(cliques, 5), lambda node: f"$\\long name {node}$")
    figure = detect(graph, "leiden", resolution=3, seed=1).plot()
    figure.draw_without_rendering()
    boxes = [each.get_window_extent() for each in figure.axes[0].texts if each.get_visible() and "$" in each.get_text()]
    assert len(boxes) >= 8
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_the_charts_go_on_given_axes():
    result, (left, right) = detect("karate", "multiscale", seed=1), Figure().subplots(1, 2)
    result.plot(left, "front")
    result.plot(right, "convergence")
    assert left.collections[0].get_offsets().tolist() == [list(each.objectives.values()) for each in result.front]
    assert list(right.lines[1].get_ydata()) == [row["best"] for row in result.history]
    with pytest.raises(InputError, match="--time"):
        result.plot(kind="flows")


@pytest.mark.parametrize("kind", FIGURE_KINDS)
def test_every_declared_kind_can_be_drawn(kind):
    if kind == "flows":
        result = detect(generate("drifting", seed=1, nodes=120, communities=3, slices=4).network, "leiden", seed=1)
    else:
        result = detect("karate", "multiscale", seed=1, generations=1)
    (ax,) = result.plot(kind=kind).axes
    assert ax.has_data()


def test_a_further_measure_of_a_single_objective_is_not_a_front():
    result = detect(nx.ring_of_cliques(3, 4), "leiden", problem="correlation-clustering", seed=1).to_dict()
    assert list(result["best"]["objectives"]) == ["weight_inside", "disagreements"]
    scene = scene_of(result | {"problem": "a problem of the user"})
    assert scene["front_axes"] is None
    assert scene["convergence"]["score_name"] == "weight inside"


def test_the_flows_hold_every_node_of_every_slice():
    result = detect(generate("drifting", seed=1, nodes=120, communities=3, slices=4).network, "leiden", seed=1)
    (ax,) = result.plot(kind="flows").axes
    assert sum(bar.get_height() for bar in ax.patches) == sum(len(each["membership"]) for each in result.best.slices)


def test_figures_are_drawn_from_the_result_alone(cli):
    shutil.copy(INPUTS / "markup-names.csv", "network.csv")
    cli("run", "network.csv", "-a", "cacd", "--generations", 1, "-o", "r.json")
    os.remove("network.csv")
    for result in ("r.json", ROOT / "tests/fixtures/format-1/multiscale.json"):
        outputs = [f"--output=r.{suffix}" for suffix in ("png", "svg", "pdf")]
        assert cli("report", result, "--pick", 0, "--figure", "network", "--figure", "front", *outputs).status == 0
        assert [Path(each[9:]).read_bytes()[:4] for each in outputs] == [b"\x89PNG", b"<?xm", b"%PDF"]


def test_any_name_stays_text_in_the_figure_of_a_comparison():
    name = "\x1b$\\x$\uffff<b>\u00a0&"
    with rc_context({"svg.fonttype": "none"}):
        figure = comparison_figure({(name, f"a{name}"): [{"modularity": 0.5, "curve": [(1, 0.5), (9, 0.5)]}]}, [])
        image = BytesIO()
        figure.savefig(image, format="svg")
    assert {"$\\x$<b> &", "a$\\x$<b> &"} <= set(ElementTree.fromstring(image.getvalue()).itertext())
