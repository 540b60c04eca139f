"""The page, in headless Chromium."""

import csv
import io
import os
import shutil
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import Error as BrowserError
from playwright.sync_api import expect, sync_playwright
from support import INPUTS, ROOT, TRIANGLES

from evocom.algorithms import detect
from evocom.algorithms.pipeline.result_files import read_result
from evocom.algorithms.report import save_picture
from evocom.problems import generate

COMMUNITIES = "#communities tbody tr"
MEMBERS = "#members tbody tr"
MARKUP = ["<img src=x onerror=alert(1)>", "=1+1</script>"]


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
    """Open a result's page. The test fails if the page reports an error, opens a dialog or fetches anything."""
    page, trouble = browser.new_page(viewport={"width": 1400, "height": 1000}), []
    page.set_default_timeout(10_000)
    for event in ("pageerror", "dialog", "console"):
        page.on(event, lambda what: trouble.append(str(what)))
    page.on("request", lambda request: request.url.endswith("page.html") or trouble.append(request.url))

    def open_page(result):
        save_picture(result if isinstance(result, dict) else result.to_dict(), tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_page
    page.close()
    assert trouble == []


def column(page, rows, number):
    return page.locator(f"{rows} td:nth-child({number})").all_inner_texts()


def saved(page, button):
    with page.expect_download() as download:
        page.click(button)
    return Path(download.value.path()).read_bytes()


def saved_rows(page):
    return list(csv.DictReader(io.StringIO(saved(page, "#save-csv").decode("utf-8-sig"))))


def test_communities_sort_and_open_with_their_members(opened):
    result = detect("karate", seed=1)
    page, sizes = opened(result), [str(len(each)) for each in result.best.communities]
    assert (page.inner_text("h1"), column(page, COMMUNITIES, 3)) == ("4 communities", sizes)
    page.click("#communities th >> text=Size", click_count=2)
    assert column(page, COMMUNITIES, 3) == sizes[::-1]
    page.click(COMMUNITIES)
    assert set(column(page, MEMBERS, 1)) == set(map(str, result.best.communities[-1]))
    assert page.locator("#hubs button").all_inner_texts() == list(map(str, result.profiles[-1]["hubs"]))
    assert page.locator(".node:not(.faint)").count() == int(sizes[-1])
    assert {row["node"] for row in saved_rows(page)} == set(column(page, MEMBERS, 1))
    page.click("#nearest button")
    assert page.inner_text("#profile h2") == result.profiles[result.profiles[-1]["nearest"][0]["community"]]["title"]


def test_an_update_from_the_saved_table_keeps_its_names_and_reuses_none(opened, tmp_path):
    edges = [*combinations("abcd", 2), *combinations("efg", 2)]
    earlier = dict.fromkeys("abcd", "@team") | dict.fromkeys("efg", 3) | {"gone": 8}
    (tmp_path / "saved.csv").write_bytes(saved(opened(detect(edges, "leiden", update=earlier, seed=1)), "#save-csv"))
    assert detect([*edges, ("x", "y")], "leiden", update=tmp_path / "saved.csv", seed=1).best.names == ["@team", 3, 9]


def test_the_picture_zooms_and_pans(opened):
    page = opened(detect("karate", seed=1))
    node = page.locator("circle.node").first
    before = node.bounding_box()
    page.mouse.move(before["x"], before["y"])
    page.mouse.down()
    page.mouse.move(before["x"] + 100, before["y"] + 40, steps=3)
    page.mouse.up()
    assert (node.bounding_box()["x"], node.bounding_box()["y"]) == pytest.approx(
        (before["x"] + 100, before["y"] + 40), abs=1
    )
    marks = page.locator("#network > g").first
    transform = marks.get_attribute("transform")
    page.mouse.wheel(0, -400)
    expect(marks).not_to_have_attribute("transform", transform)
    assert node.bounding_box()["width"] == pytest.approx(2 * before["width"], rel=0.01)
    page.click("#zoom-all")
    assert node.bounding_box() == pytest.approx(before)


def test_it_works_by_keyboard(opened):
    result = detect("lesmis", seed=1)
    page = opened(result)
    page.keyboard.press("/")
    page.keyboard.type("javert")
    page.keyboard.press("Enter")
    assert page.inner_text("#profile h2") == result.profiles[result.best.membership["Javert"]]["title"]
    assert page.inner_text(f"{MEMBERS}.chosen td") == "Javert"
    for key in ("Escape", "Tab", "Enter"):
        page.keyboard.press(key)
    assert page.inner_text("#profile h2") == result.profiles[1]["title"]
    width = page.locator(".node").first.bounding_box()["width"]
    page.press("#network", "+")
    assert page.locator(".node").first.bounding_box()["width"] == pytest.approx(1.5 * width, rel=0.01)


def test_names_stay_text_and_can_be_searched(opened):
    page = opened(detect(INPUTS / "markup-names.csv", seed=1))
    page.fill("#search", "SCRIPT")
    assert column(page, MEMBERS, 1) == ["<script>alert(1)</script>"]
    assert (page.locator(".node").count(), page.locator(".node.faint").count()) == (6, 5)


def test_the_page_refuses_scripts_and_markup_that_are_not_its_own(browser, tmp_path):
    path = tmp_path / "page.html"
    detect("karate", seed=1).save(path)
    foreign = '<script>window.ran = true</script><script src="data:text/javascript,window.ran = true"></script>'
    path.write_text(path.read_text("utf-8").replace("</body>", f"{foreign}</body>"), "utf-8")
    with browser.new_page() as page:
        page.goto(path.as_uri())
        assert page.inner_text("h1") == "4 communities"
        assert page.evaluate("window.ran") is None
        with pytest.raises(BrowserError, match="TrustedHTML"):
            page.evaluate("document.body.innerHTML = '<b>markup</b>'")


def test_a_long_table_shows_more_rows_on_request(opened):
    page = opened(detect(nx.disjoint_union_all([nx.path_graph(2)] * 160), "leiden", seed=1))
    page.click("text=Show more (10 remaining)")
    assert column(page, COMMUNITIES, 1) == [str(community) for community in range(160)]


def test_attributes_colour_the_nodes_and_stay_text(opened):
    nodes = pd.DataFrame({"id": range(24), "<b>kind": [MARKUP[at // 12] for at in range(24)], "odd": ["x", "y"] * 12})
    page = opened(detect(nx.ring_of_cliques(2, 12), nodes=nodes, seed=1))
    assert sorted(page.locator(f"{COMMUNITIES} button").all_inner_texts()) == sorted(MARKUP)
    page.select_option("#colour", label="odd")
    fills = page.eval_on_selector_all(".node", "nodes => nodes.map(node => node.getAttribute('fill'))")
    assert fills == fills[:2] * 12
    assert (len(set(fills)), page.inner_text("#key")) == (2, "xy")
    assert {row["<b>kind"] for row in saved_rows(page)} == {MARKUP[0], f"'{MARKUP[1]}"}
    assert set(MARKUP) <= set(ElementTree.fromstring(saved(page, "#save-svg")).itertext())
    assert saved(page, "#save-png")[:4] == b"\x89PNG"


def test_clicks_move_between_levels_and_along_the_front(opened):
    page = opened(detect(generate("h13-4", seed=1).network, "multiscale", seed=1, generations=2))
    page.click("text=Level: 4 communities")
    page.click(COMMUNITIES)
    assert (page.inner_text("#found"), page.locator("#parts button").count()) == ("64 of 256", 4)
    page.click("#parts button")
    assert (page.inner_text("h1"), page.inner_text("#found")) == ("16 communities", "16 of 256")
    page.click("#parent button")
    assert page.inner_text("#found") == "64 of 256"
    page.click("text=Details of the search")
    page.click(".point[data-solution='0']")
    assert page.inner_text("h1") == "1 community"


def test_clicks_lead_down_a_tree_to_a_leaf_and_back(opened):
    result = detect("lesmis", "leiden", seed=1, tree=4)
    page = opened(result)
    page.click(COMMUNITIES)
    path = [0]
    while page.locator("#parts button").count():
        page.locator("#parts button").last.click()
        path.append(int(page.inner_text("#profile dd")))
        community = next(community for community in result.tree if community["id"] == path[-1])
        assert (community["parent"], set(community["members"])) == (path[-2], set(column(page, MEMBERS, 1)))
    assert len(column(page, MEMBERS, 1)) <= 4
    page.locator("#levels button").last.click()
    page.fill("#search", community["members"][0])
    page.press("#search", "Enter")
    page.click("#parent button")
    assert int(page.inner_text("#profile dd")) == path[-2]


def test_a_bipartite_result_shows_both_node_sets(opened):
    result = detect("southern-women", seed=1)
    page, second = opened(result), {node for node, side in zip(result.network.nodes, result.network.side) if side}
    assert page.locator("rect.node").count() == 14
    page.click(COMMUNITIES)
    assert page.locator("rect.node:not(.faint)").count() == len(second & result.best.communities[0]) > 0


def test_signs_and_overlap_are_marked(opened):
    result = detect(generate("srn", seed=1, n=200, on=20, p_plus=0).network, "leiden", overlap=True, seed=1)
    page = opened(result)
    assert page.locator(".node.shared").count() == (result.best.cover.membership_counts > 1).sum() > 0
    page.click(".title")
    assert page.eval_on_selector("path.negative", "path => getComputedStyle(path).strokeDasharray") != "none"
    number = int(page.inner_text("#profile dd"))
    assert set(column(page, MEMBERS, 1)) == set(map(str, result.best.communities[number]))


def test_a_large_network_is_drawn_as_communities_that_open(opened):
    result = detect(nx.ring_of_cliques(600, 5), "leiden", seed=1)
    page, largest = opened(result), result.best.communities[0]
    assert page.locator(".node").count() == len(result.best.communities)
    page.locator(".node").first.dispatch_event("click")
    assert page.locator("circle.node").count() == len(largest)
    edges = sum(path.get_attribute("d").count("L") for path in page.locator("#network path").all())
    assert edges == nx.ring_of_cliques(600, 5).subgraph(largest).number_of_edges()
    page.fill("#search", "2999")
    page.click(MEMBERS)
    assert "2999" in page.locator(".name").all_text_contents()
    assert page.inner_text("#profile dd") == str(result.best.membership[2999])


def test_clicking_a_block_of_the_flows_opens_its_time_slice(opened):
    result = detect(generate("drifting", seed=1, nodes=120, communities=3, slices=4).network, "leiden", seed=1)
    page, slices = opened(result), [each["membership"] for each in result.best.slices]
    assert page.locator(".block").count() == sum(len(set(each.values())) for each in slices)
    page.locator(".block").last.click()
    number = int(page.inner_text("#profile dd"))
    assert page.input_value("#slice") == "3"
    assert set(column(page, MEMBERS, 1)) == {str(node) for node, home in slices[3].items() if home == number}


@pytest.mark.parametrize("name", ["memetic", "multiscale"])
def test_a_result_of_format_1_opens(opened, name):
    result = read_result(ROOT / "tests/fixtures/format-1" / f"{name}.json")
    page = opened(result)
    page.click(COMMUNITIES)
    assert set(column(page, MEMBERS, 1)) == set(result["best"]["communities"][0])
    assert page.locator(".node").count() == len({end for edge in TRIANGLES for end in edge[:2]})


@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.empty_graph(3), nx.Graph([(0, 0), (0, 1)])])
def test_degenerate_networks_can_be_drawn(opened, graph, tmp_path):
    result = detect(graph, "multiscale", time_limit=0)
    assert opened(result).locator(".node").count() == len(graph)
    result.save(tmp_path / "odd.png")


@pytest.mark.filterwarnings("ignore::evocom.framework.Notice")
def test_weak_evidence_and_fragile_communities_are_marked(opened):
    graph = nx.gnm_random_graph(100, 600, 1)
    result = detect(graph, "multiscale", seed=1, generations=1, population=8)
    split = max(result.front, key=lambda solution: solution.modularity)
    page = opened(result)
    assert (page.inner_text("h1"), page.inner_text("body").count("is weak")) == ("1 community", 1)
    page.click("#verdict button")
    assert column(page, COMMUNITIES, 3) == [str(len(members)) for members in split.communities]
    assert f"--seed 1 --pick {result.front.index(split)}" in page.inner_text("#verdict")

    result = detect(graph, "leiden", seed=1, stability=True)
    assert column(opened(result), COMMUNITIES, 5) == [f"{value:.2f} fragile" for value in result.stability]
    assert not opened(detect("lesmis", "leiden", seed=1)).is_visible("#verdict")
