"""Given communities are matched with the slices of a network by their times."""

import random
import warnings
from itertools import combinations

import pandas as pd
import polars as pl
import pytest

from evocom.algorithms import detect
from evocom.framework import InputError
from evocom.problems import load_network, score
from evocom.problems.inputs import load_partitions
from evocom.problems.io.partitions.options import GivenPartitions

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")

SPELLINGS = {
    "number": int,
    "label": "wave{}".format,
    "date": "2024-03-{:02}".format,
    "zone": "2024-03-{:02} 20:00-08:00".format,
    "clock": "2024-03-{:02} 20:00".format,
    "utc": lambda day: f"2024-03-{day + 1:02} 04:00Z",  # The same moments as "zone".
    "unix": lambda day: 1_709_200_000 + 86_400 * day,
    "spreadsheet": lambda day: 45_351 + day,
}


def groups_on(day):
    nodes = random.Random(day + 1).sample([f"n{index}" for index in range(9)], 9)
    return [nodes[:4], nodes[4:]]


def network_of(days, spelling="number", **options):
    rows = [
        (*pair, SPELLINGS[spelling](day)) for day in days for group in groups_on(day) for pair in combinations(group, 2)
    ]
    return load_network(pd.DataFrame(rows, columns=["source", "target", "day"]), time="day", **options)


def table_of(days, spelling="number", heading="day"):
    rows = [
        (node, SPELLINGS[spelling](day), f"g{label}")
        for day in days
        for label, group in enumerate(groups_on(day))
        for node in group
    ]
    return pd.DataFrame(rows, columns=["node", heading, "community"])


def given(network, source, role="truth", **options):
    """Return the groups of two or more nodes that the source gives each slice, and the codes of the notices."""
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        cover = getattr(load_partitions(network, GivenPartitions(**{role: source}, **options)), role)
    strata = network.strata
    by_slice = [{} for _ in strata.names]
    for copy, label in zip(cover.nodes, cover.groups):
        by_slice[strata.stratum[copy]].setdefault(label, set()).add(network.nodes[strata.node[copy]])
    groups = [{frozenset(group) for group in labels.values() if len(group) > 1} for labels in by_slice]
    return groups, [notice.message.code for notice in notices]


def planted(*days):
    return [set(map(frozenset, groups_on(day))) if day else set() for day in days]


@pytest.mark.parametrize(("spelling", "window"), [("number", None), ("label", None), ("zone", "1d"), ("unix", "1d")])
def test_a_result_in_any_form_applies_to_the_slices_of_the_same_time(spelling, window, tmp_path):
    result = detect(network_of([1, 2, 3], spelling, window=window), "leiden", coupling=0.1, seed=1)
    result.save(tmp_path / "result.json")
    result.save(tmp_path / "result.csv")
    later = network_of([2, 3, 4], spelling, window=window)
    for source in (result, result.best, result.to_frame(), tmp_path / "result.json", tmp_path / "result.csv"):
        for role in ("truth", "initial"):
            assert given(later, source, role) == (planted(2, 3, None), ["incomplete-partition"])


@pytest.mark.parametrize("of_network", ["date", "zone", "unix", "spreadsheet"])
@pytest.mark.parametrize("of_table", ["date", "spreadsheet"])
def test_a_table_may_spell_its_times_in_another_way(of_network, of_table, tmp_path):
    table = table_of([4, 3, 2, 1], of_table, "date")
    table.to_csv(tmp_path / "truth.csv", index=False)
    for source in (table, pl.from_pandas(table), tmp_path / "truth.csv"):
        assert given(network_of([2, 3], of_network, window="1d"), source) == (planted(2, 3), [])


@pytest.mark.parametrize(
    ("of_network", "of_result", "window"),
    [("zone", "clock", "1d"), ("clock", "zone", "1d"), ("zone", "clock", "1h"), ("zone", "utc", "1h")],
)
def test_a_result_without_a_zone_is_on_the_same_clock_unless_it_fits_in_utc(of_network, of_result, window):
    table = detect(network_of([1, 2], of_result, window=window), "leiden", seed=1, coupling=0).to_frame()
    assert given(network_of([1, 2], of_network, window=window), table) == (planted(1, 2), [])


def test_periods_may_be_longer_or_shorter_than_the_slices():
    periods = pd.concat([table_of([1], heading="start").assign(end=2), table_of([3], heading="start").assign(end=None)])
    assert given(network_of([1, 2, 3, 4]), periods) == (planted(1, 1, 3, 3), [])
    daily = pd.concat([table_of([1]), table_of([2]), table_of([2]).assign(day=3)])
    assert given(network_of([1, 2, 3], window=3), daily) == (planted(2), ["several-communities-in-slice"])


def test_a_csv_without_times_is_matched_in_order_with_a_notice(tmp_path):
    table = table_of([5, 6], heading="slice")
    table.assign(slice=table["slice"] - 5).to_csv(tmp_path / "released.csv", index=False)
    assert given(network_of([5, 6]), tmp_path / "released.csv") == (planted(5, 6), ["slices-matched-in-order"])
    assert given(network_of([5, 6]), table) == (planted(5, 6), [])
    with pytest.raises(InputError, match="has 2 time slices"):
        given(network_of([5]), tmp_path / "released.csv")


def test_a_year_that_describes_each_node_is_not_the_time_of_a_slice(tmp_path):
    table_of([1]).assign(day=range(9)).rename(columns={"day": "year"}).to_csv(tmp_path / "nodes.csv", index=False)
    assert given(network_of([1, 2]), tmp_path / "nodes.csv") == (planted(1, 1), [])


def test_the_column_of_the_communities_can_be_chosen():
    table = table_of([1, 2]).rename(columns={"community": "team"}).assign(floor=1)
    with pytest.raises(InputError, match="--column"):
        given(network_of([1, 2]), table)
    assert given(network_of([1, 2]), table, column="team") == (planted(1, 2), [])


@pytest.mark.parametrize(("spelling", "words"), [("number", "shares no time"), ("date", "cannot be compared")])
def test_times_that_do_not_meet_are_refused(spelling, words):
    with pytest.raises(InputError, match=words):
        given(network_of([1, 2]), table_of([8, 9], spelling))


def test_a_period_may_last_until_the_present():
    table = pd.concat([table_of([1], heading="start").assign(end=1), table_of([2], heading="start").assign(end="now")])
    assert given(network_of([1, 2, 3]), table) == (planted(1, 2, 2), [])


def test_score_measures_a_saved_run_as_the_run_did(cli):
    cli(
        "generate",
        "drifting",
        "--set",
        "nodes=40",
        "--set",
        "slices=3",
        "--set",
        "communities=2",
        "--seed=1",
        "-o",
        "log.csv",
        "--truth",
        "truth.csv",
    )
    for coupling in ([], ["--set", "coupling=0.1"]):
        options = ["--time", "time", "--truth", "truth.csv", *coupling]
        best = cli("run", "log.csv", *options, "-a", "leiden", "--seed=1", "-o", "out.csv", "--json").json["best"]
        scored = cli("score", "log.csv", "out.csv", *options, "--json").json
        assert scored["modularity"] == pytest.approx(best["modularity"])
        assert scored["truth"] == pytest.approx(best["truth"])
    assert "coupling between slices is 0.1" in cli("score", "log.csv", "out.csv", *options).out


def test_a_run_with_one_slice_gets_no_advice_on_moves(cli):
    pd.DataFrame({"source": list("abc"), "target": list("bca"), "day": 1}).to_csv("log.csv", index=False)
    shown = cli("run", "log.csv", "--time", "day", "-a", "leiden").out
    assert "Moved" in shown
    assert "fewer moves" not in shown


def test_times_that_cannot_be_used_get_a_notice(tmp_path):
    table = table_of([1, 2])
    table.to_csv(tmp_path / "times.csv", index=False)
    with pytest.warns(UserWarning, match="use --time"):
        score(list(combinations(table.node.unique(), 2)), tmp_path / "times.csv")
    table.to_csv(tmp_path / "no-header.csv", index=False, header=False)
    assert "ignored-times" in given(network_of([1, 2]), tmp_path / "no-header.csv")[1]


def test_score_says_that_it_sums_the_slices_and_its_hint_works():
    network = network_of([1, 2])
    with pytest.warns(UserWarning, match="--problem multislice-modularity"):
        assert score(network, groups_on(1)).slices is None
    # Without coupling, it is the mean of the slices' modularities, because they have equally many edges.
    each = [
        score([pair for group in groups_on(day) for pair in combinations(group, 2)], groups_on(1)) for day in (1, 2)
    ]
    by_slice = score(network, groups_on(1), "multislice-modularity", coupling=0)
    assert by_slice.modularity == pytest.approx(sum(solution.modularity for solution in each) / 2)
    with pytest.raises(InputError, match="does not support time slices"):
        score(network, table_of([1, 2]), "map-equation")


def test_a_missing_label_is_no_community(tmp_path):
    table = table_of([1, 2]).assign(community=[1] * 4 + [None] * 5 + [2] * 4 + [3] * 5)
    table.to_csv(tmp_path / "truth.csv", index=False, na_rep="NA")
    for source in (table, tmp_path / "truth.csv"):
        assert given(network_of([1, 2]), source)[0] == [{frozenset(groups_on(1)[0])}, *planted(2)]
