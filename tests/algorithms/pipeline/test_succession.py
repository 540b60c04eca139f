from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

from evocom.algorithms import detect
from evocom.problems.cover import Cover
from evocom.problems.evaluation.succession import EarlierCover, succession


def cliques(*groups):
    return [pair for group in groups for pair in combinations(group, 2)]


def test_communities_keep_their_names_and_what_became_of_the_others_is_told():
    earlier = {"kept": "abcd", "left": "efg", "right": "hijk", "whole": "lmnopqr", "gone": "xyz"}
    result = detect(
        cliques("abcds", "efghijk", "lmno", "pqr", "tuv"),
        numbered_as={node: name for name, nodes in earlier.items() for node in nodes},
        seed=1,
    )
    assert dict(zip(result.best.names, map(min, result.best.communities))) == {
        "right": "e",
        "kept": "a",
        "whole": "l",
        0: "p",
        1: "t",
    }
    assert result.changes == {
        "born": [1],
        "ended": ["gone"],
        "merged": [{"from": ["left", "right"], "into": "right"}],
        "split": [{"from": "whole", "into": ["whole", 0]}],
        "moved": list("efgpqr"),
        "changed": ["right", "kept", "whole", 0, 1],
    }
    assert result.to_frame().community["s"] == "kept"


def test_names_last_through_files_as_a_network_grows(cli):
    months = [cliques("abcde", "fgh"), cliques("abcde", "fghijkl"), cliques("abcde", "fghijkl", "mnopqrstu")]
    for month, edges in enumerate(months):
        Path("edges.txt").write_text("".join(f"{u} {v}\n" for u, v in edges))
        earlier = ["--numbered-as", "r.json", "--initial", "r.json"] if month else []
        out = cli("run", "edges.txt", "--no-header", *earlier, "-o", "r.json", "-o", "r.csv").out
    assert pd.read_csv("r.csv").groupby("community").node.min().to_dict() == {0: "a", 1: "f", 2: "m"}
    assert "Born: 2" in out


def test_overlapping_communities_that_stay_the_same_neither_split_nor_merge():
    nodes = np.array([0, 1, 2, 3, 4, 2, 3, 4, 5, 6, 7])
    cover = Cover.from_pairs(nodes, np.array([0] * 5 + [1] * 4 + [2] * 2), 8)
    names, changes = succession(EarlierCover(cover.nodes, cover.groups, ["a", "b", "c"]), cover)
    assert names == ["a", "b", "c"]
    assert not any(changes.values())
