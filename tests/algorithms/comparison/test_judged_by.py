"""The measure by which a comparison ranks its algorithms."""


def test_a_comparison_judges_by_what_was_optimised(cli):
    common = ["compare", "lesmis", "--runs", 3, "--generations", 1, "--json"]
    rows = cli(*common, "-p", "map-equation", "-a", "leiden", "-a", "tasgin").json["rows"]
    alone = [
        cli("run", "lesmis", "-p", "map-equation", "-a", "tasgin", "--generations", 1, "--seed", seed, "--json").json
        for seed in (1, 2, 3)
    ]
    assert rows[1]["score_best"] == min(result["best"]["objectives"]["code_length"] for result in alone)
    assert [(row["judged_by"], row["score_p"] is None) for row in rows] == [
        ("code_length", True),
        ("code_length", False),
    ]
    ours, theirs = cli(*common, "-a", "multiscale", "-a", "cacd").json["rows"]
    assert (ours["judged_by"], ours["reference"], theirs["reference"]) == ("hypervolume", [0, -1], [0, -1])
    assert 1 > ours["score_median"] > theirs["score_median"] > 0
