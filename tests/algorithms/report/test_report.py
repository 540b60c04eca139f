"""The page, in headless Chromium, and the figures."""

import os
import shutil
from pathlib import Path

import networkx as nx
import pytest
from playwright.sync_api import sync_playwright
from support import INPUTS

from evocom.algorithms import detect
from evocom.problems import generate


@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("EVOCOM_CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")
    if program is None:
        pytest.skip("no chromium on the PATH or in EVOCOM_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=program, args=["--disable-background-networking", "--disable-quic"]
        )


@pytest.fixture
def opened(browser, tmp_path):
    """Open a result's page. It may neither fail, nor open a dialog, nor fetch anything."""
    page, trouble = browser.new_page(viewport={"width": 1400, "height": 1000}), []
    for event in ("pageerror", "dialog", "console"):
        page.on(event, lambda what: trouble.append(str(what)))
    page.on("request", lambda request: request.url.endswith("page.html") or trouble.append(request.url))

    def open_page(result):
        result.save(tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_page
    assert trouble == []


def test_names_stay_text_and_can_be_searched(opened):
    page = opened(detect(INPUTS / "markup-names.csv", seed=1))
    assert (page.inner_text("h1"), page.locator(".node").count(), page.locator("tbody tr").count()) == (
        "2 communities",
        6,
        6,
    )
    page.fill("#search", "SCRIPT")
    assert page.locator("tbody td:first-child").all_inner_texts() == ["<script>alert(1)</script>"]
    assert page.locator(".node.faint").count() == 5
    assert not page.is_visible("#front")


def test_a_click_on_the_front_shows_that_solution(opened):
    result = detect(generate("h13-4", seed=1).network, "multiscale", seed=1, generations=2)
    page = opened(result)
    assert page.locator("th").all_inner_texts() == ["Node", "Community", "Confidence"]
    page.click("text=Level: 4 communities")
    assert (page.inner_text("h1"), page.locator(".bar").count()) == ("4 communities", 4)
    page.click(".point[data-solution='0']")
    assert page.inner_text("h1") == "1 community"


def test_signs_sides_and_overlap_are_marked(opened):
    assert opened(detect("southern-women", seed=1)).locator("rect.node").count() == 14
    result = detect(generate("srn", seed=1, n=200, on=20, p_plus=0).network, "leiden", overlap=True, seed=1)
    page = opened(result)
    assert page.locator(".node.shared").count() == (result.best.cover.memberships > 1).sum() > 0
    assert page.eval_on_selector("path.negative", "path => getComputedStyle(path).strokeDasharray") != "none"


def test_a_large_network_is_drawn_as_its_communities(opened):
    result = detect(nx.ring_of_cliques(600, 5), "leiden", seed=1)
    assert opened(result).locator(".node").count() == len(result.best.communities)
    assert result.plot().axes


@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.empty_graph(3), nx.Graph([(0, 0), (0, 1)])])
def test_odd_networks_can_be_drawn(opened, graph, tmp_path):
    result = detect(graph, "multiscale", time_limit=0)
    assert opened(result).locator(".node").count() == len(graph)
    result.save(tmp_path / "odd.png")


def test_figures_are_drawn_from_the_result_alone(cli):
    shutil.copy(INPUTS / "markup-names.csv", "network.csv")
    cli("run", "network.csv", "-a", "cacd", "--generations", 1, "-o", "r.json")
    os.remove("network.csv")
    assert cli("report", "r.json", "--pick", 0, "-o", "r.png", "-o", "r.svg", "-o", "r.pdf").status == 0
    assert [Path(f"r.{suffix}").read_bytes()[:4] for suffix in ("png", "svg", "pdf")] == [
        b"\x89PNG",
        b"<?xm",
        b"%PDF",
    ]
