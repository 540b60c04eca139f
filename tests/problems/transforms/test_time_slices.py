"""Times in any spelling, and how they are cut into slices."""

import random
import warnings
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

from evocom.framework import InputError
from evocom.problems import load_network
from evocom.problems.transforms.intervals import Slicing, slice_events
from evocom.problems.transforms.time_slices import format_slice_bound

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")


def cut(times, window=None, heading="when", order=None):
    """Return the slice of each time, the bounds of the slices, and the codes of the notices."""
    notices = []
    slices, bounds = slice_events(times, heading, Slicing(window, order), notices)
    return slices.tolist(), bounds, [notice.code for notice in notices]


def slices_of_rows(network):
    """Return the slices of each row of a log in which row i joins a hub to the node i."""
    strata = network.strata
    found = {}
    for node, stratum in zip(strata.node.tolist(), strata.stratum.tolist()):
        if network.nodes[node] != "hub":
            found.setdefault(int(network.nodes[node]), []).append(stratum)
    return [found[row] for row in sorted(found)]


def log_of(**columns):
    n_rows = len(next(iter(columns.values())))
    return {"source": ["hub"] * n_rows, "target": list(map(str, range(n_rows))), **columns}


@pytest.mark.parametrize(
    ("times", "window", "slices", "first"),
    [
        (["9999-12-31"], "1y", [0], ("9999-01-01", "9999-12-31T23:59:59.999999")),
        ([3, 4, 12, 13, 40], "10", [0, 0, 0, 1, 2], (3, 13)),
        ([0.1, 0.2, 0.3], "0.1", [0, 1, 2], (0.1, 0.2)),
        ([2001, 2003, 2001], None, [0, 1, 0], (2001, 2001)),
        (["2007.0", "2008", " 999"], None, [1, 2, 0], (999, 999)),
        (["wave10", "Wave 2", "wave1"], None, [2, 1, 0], (1, 1)),
        (["Day 1", "Day 7", "Day 8"], "1w", [0, 0, 1], (1, 8)),
        (["January", "Mar", "april"], "1q", [0, 0, 1], (1, 4)),
        ([2001, 2002, 2003], "2y", [0, 0, 1], (2001, 2003)),
        ([2001, 2002, 2003], "24mo", [0, 0, 1], (2001, 2003)),
        (
            [1_700_000_000_000, 1_700_002_799_999, 1_700_002_800_000],
            "1h",
            [0, 0, 1],
            ("2023-11-14T22:00:00", "2023-11-14T23:00:00"),
        ),
        (["1704153599999999999", "1704153600000000000"], "1d", [0, 1], ("2024-01-01", "2024-01-02")),
        (["2024-01-31 23:00", "2024-02-01T01:00", "2024-02-01"], "1d", [0, 1, 1], ("2024-01-31", "2024-02-01")),
        (["2024-01-01", "2024-01-30 23:59:59.999"], "30d", [0, 0], ("2024-01-01", "2024-01-31")),
        (["13/01/2024", "02/02/2024", "28/02/2024"], "1mo", [0, 1, 1], ("2024-01-01", "2024-02-01")),
        (["01.02.24", "15.02.24"], None, [0, 1], ("2024-02-01", "2024-02-01")),
        (["1/31/2024 9:05", "2/1/2024"], "1d", [0, 1], ("2024-01-31", "2024-02-01")),
        (["2024Q2", "Q1 2024", "2024-Q3"], None, [1, 0, 2], ("2024-01-01", "2024-01-01")),
        (["Feb 2024", "January 2024", "03/2024"], None, [1, 0, 2], ("2024-01-01", "2024-01-01")),
        (["2024-02-01", "2024-04-01"], "3mo", [0, 1], ("2024-01-01", "2024-04-01")),
        ([20240130, 20240201, 20240206], "7d", [0, 0, 1], ("2024-01-30", "2024-02-06")),
        ([202401, 202403, 202404], "1q", [0, 0, 1], ("2024-01-01", "2024-04-01")),
        (list(pd.period_range("2024-01-01", periods=2, freq="W")), None, [0, 1], ("2024-01-01", "2024-01-01")),
        ([time(9, 30), time(9, 59), time(10)], "1h", [0, 0, 1], ("1900-01-01T09:00:00", "1900-01-01T10:00:00")),
        ([timedelta(0), timedelta(hours=23), timedelta(days=1)], "1d", [0, 0, 1], (0, 86_400)),
        (
            ["2024-03-04T09:00-08:00", "2024-03-04 18:00 PST"],
            "1d",
            [0, 0],
            ("2024-03-04T00:00:00-08:00", "2024-03-05T00:00:00-08:00"),
        ),
        (
            ["2024-03-04 09:00+05:30", "2024-03-04 09:59+05:30"],
            "1h",
            [0, 0],
            ("2024-03-04T09:00:00+05:30", "2024-03-04T10:00:00+05:30"),
        ),
        (["2024-03-04 00:10 IST", "2024-03-04 23:00 IST"], "1d", [0, 0], ("2024-03-04", "2024-03-05")),
        (
            ["2024-10-27 02:30+02:00", "2024-10-27 02:30+01:00"],
            "1h",
            [0, 1],
            ("2024-10-27T02:00:00+02:00", "2024-10-27T03:00:00+02:00"),
        ),
    ],
)
def test_times_are_cut_into_slices_without_a_notice(times, window, slices, first):
    found, bounds, notices = cut(times, window)
    assert (found, bounds[0], notices) == (slices, first, [])


@pytest.mark.parametrize(
    ("heading", "times", "window", "slices"),
    [
        ("date", [45292, 45298, 45299, 45352], "7d", [0, 0, 1, 2]),
        ("SentDate", [45292.29166, 45292.33333, 45292.35], "1h", [0, 1, 1]),
        ("day", [1, 2, 8, 15], "1w", [0, 0, 1, 2]),
        ("day_of_year", [1, 2, 8, 15], "1w", [0, 0, 1, 2]),
        ("month", [1, 3, 4], "1q", [0, 0, 1]),
        ("time_ms", [0, 86_399_999, 400_000_000], "1d", [0, 0, 1]),
        ("seconds", [40_000, 45_000], "1d", [0, 0]),
    ],
)
def test_a_heading_gives_numbers_their_unit(heading, times, window, slices):
    assert cut(times, window, heading)[::2] == (slices, [])


@pytest.mark.parametrize(
    ("times", "window", "slices", "code"),
    [
        ([45292, 45293, 45322, 45352], "7d", [0, 0, 1, 2], "guessed-time-unit"),
        ([40_000, 43_599, 43_600], "1h", [0, 0, 1], "guessed-time-unit"),
        ([1, 2, 8, 15], "1w", [0, 0, 0, 0], "guessed-time-unit"),
        ([0, 1704067200000, 1704074400000], "1d", [0, 1, 1], "guessed-time-unit"),
        (["12/01/2024", "11/05/2024", "10/09/2024"], "1mo", [0, 1, 2], "guessed-date-order"),
        (["24/01/31", "24/02/01"], None, [1, 0], "guessed-date-order"),
        (["Dec-23", "Jan-24"], None, [0, 1], "guessed-date-order"),
        (["2024-01-01T23:30-02:00", "2024-01-02T03:00Z"], "1d", [0, 0], "mixed-time-zones"),
        (["2024-01-01 23:30Z", "2024-01-02 00:40+01:00", "2024-01-01 23:50Z"], "1d", [0, 0, 0], "mixed-time-zones"),
        (["2024-01-01 12:00", "2024-06-01 12:00+01:00"], None, [0, 1], "mixed-time-zones"),
    ],
)
def test_a_guess_gets_a_notice(times, window, slices, code):
    assert cut(times, window)[::2] == (slices, [code])


def test_the_hints_about_guesses_lead_to_the_other_reading():
    assert cut([1, 2, 8, 15], "7")[::2] == ([0, 0, 1, 2], [])
    assert cut(["24/01/31", "24/02/01"], order="ymd")[1][0][0] == "2024-01-31"
    log = pd.DataFrame(log_of(when=["03/04/2024", "01/02/2024"]))
    for order, first in (("dmy", "2024-02-01"), ("mdy", "2024-01-02")):
        assert load_network(log, time="when", date_order=order).strata.names[0][0] == first


@pytest.mark.parametrize(
    ("times", "window", "words"),
    [
        (["03/04/2024", "01/02/2024"], "1d", "either number may be the month"),
        (["13/01/2024", "01/13/2024"], "1d", "not all in one order"),
        (["2024-01-01", "soon"], "1d", "'soon'"),
        (["2020", "2021", "present"], None, "'present'"),
        (["2024-02-30"], None, "'2024-02-30'"),
        (["2024-01-01", "9:30"], None, "'9:30'"),
        (["Jan 30", "Jan 31"], None, "'Jan 30'"),
        (["pre1", "post1"], None, "numbered alike"),
        ([datetime(2024, 1, 1), pd.NaT], None, "'NaT'"),
        (["2024-01-01 9:00 IST", "2024-01-01 9:00 UTC"], None, "offset of IST"),
        (["2024-01-01"], "7", "needs a unit"),
        ([1, 2], "5m", "min, h, d, w, mo, q or y"),
        ([1, 2], "1mo", "plain number"),
        ([1, 2], "1e-320", "proportion"),
        (["2024-01-01"], "1e30d", "years"),
        (list(range(2000)), None, "--window"),
    ],
)
def test_times_that_cannot_be_cut_are_refused(times, window, words):
    with pytest.raises(InputError, match=words):
        cut(times, window)


@pytest.mark.parametrize(
    ("times", "first"),
    [(["Apr  1 09:00:00"], "2024-04-01T09:00:00"), (["3 May"], "2024-05-03"), (["December", "January"], "2024-01-01")],
)
def test_a_time_without_a_year_is_refused_with_a_hint_that_works(times, first):
    with pytest.raises(InputError, match=f"has no year.*'2024 {times[0]}'"):
        cut(times)
    assert cut([f"2024 {time}" for time in times])[1][0][0] == first


def test_a_bound_is_displayed_on_its_own_clock():
    bounds = ["2024-03-04T00:00:00-08:00", "2024-03-04T09:00:00+05:30", "2024-03-04", 1_709_542_800, 7]
    assert list(map(format_slice_bound, bounds)) == [
        "2024-03-04",
        "2024-03-04 09:00",
        "2024-03-04",
        "2024-03-04 09:00",
        "7",
    ]


TEXT_FORMATS = (
    "%Y-%m-%dT%H:%M:%S%z",
    "%Y/%m/%d %H:%M:%S",
    "%d.%m.%y %H:%M:%S",
    "%d/%m/%Y %H:%M:%S",
    "%m/%d/%Y %I:%M:%S %p",
    "%B %d, %Y at %I:%M:%S%p",
    "%a, %d %b %Y %H:%M:%S %z",
    "%a %b %d %H:%M:%S %Z %Y",
    "%d/%b/%Y:%H:%M:%S %z",
    "%Y%m%d%H%M%S",
    "%b %d, %Y @ %H:%M:%S.000",
    "%d-%b-%y %I.%M.%S.%f %p",
    "%Y-%m-%d-%H.%M.%S.%f",
    "%Y %b %d %H:%M:%S",
)
# The spellings of each window, and a value that is the same for two moments if and only if they share a slice.
WINDOWS = (
    (("1d", "24h", timedelta(days=1), np.timedelta64(1, "D")), lambda moment, first: moment.date()),
    (("1w", "7 days", pd.Timedelta("7D")), lambda moment, first: (moment.date() - first.date()).days // 7),
    (("1h", "60min", timedelta(hours=1)), lambda moment, first: moment.timestamp() // 3600),
    (("1mo", "month"), lambda moment, first: (moment.year, moment.month)),
    (("1q", "3mo"), lambda moment, first: (moment.year, (moment.month - 1) // 3)),
)


def spellings_of(moments, folder):
    """Yield logs that have the same moments, each in another spelling."""
    columns = [[moment.strftime(text_format) for moment in moments] for text_format in TEXT_FORMATS]
    naive = [moment.replace(tzinfo=None) for moment in moments]
    columns.append([round((moment - datetime(1899, 12, 30)) / timedelta(days=1), 6) for moment in naive])
    if moments[0].tzinfo is UTC:
        columns += [[int(moment.timestamp()) * ticks for moment in moments] for ticks in (1, 10**3, 10**6, 10**9)]
    for index, column in enumerate(columns):
        pd.DataFrame(log_of(date=column)).to_csv(path := folder / f"{index}.csv", index=False)
        yield path
    for column in (moments, naive):
        yield pd.DataFrame(log_of(date=column))
        yield pl.DataFrame(log_of(date=column))
    for column in (moments, np.array(naive, "datetime64[ns]")):
        yield nx.Graph([("hub", row, {"date": moment}) for row, moment in enumerate(column)])


@pytest.mark.parametrize("seed", range(10))
def test_the_same_moments_give_the_same_slices_in_every_spelling(seed, tmp_path):
    rng = random.Random(seed)
    zone = (UTC, ZoneInfo("America/Los_Angeles"))[seed % 2]
    windows, slice_key = WINDOWS[seed // 2]
    start = datetime(rng.randrange(2021, 2028), 2, 20, tzinfo=UTC)
    days = [rng.randrange(90) for _ in range(10)] + [0]  # They span the start of summer time.
    moments = [start + timedelta(day, 86_000 * rng.random() // 1) for day in days for _ in range(3)]
    moments = [(moment + timedelta(seconds=gap)).astimezone(zone) for moment in moments for gap in (0, 900)]
    keys = [slice_key(moment, min(moments)) for moment in moments]
    expected = [[sorted(set(keys)).index(key)] for key in keys]
    starts = set()
    for log in spellings_of(moments, tmp_path):
        with warnings.catch_warnings(record=True) as notices:
            warnings.simplefilter("always")
            network = load_network(log, time="date", window=rng.choice(windows))
        assert slices_of_rows(network) == expected, log
        assert not [notice for notice in notices if "time" in notice.message.code or "date" in notice.message.code]
        starts.add(format_slice_bound(network.strata.names[0][0]))
    assert len(starts) == 1


def test_days_as_objects_are_dates():
    days = [date(2024, 1, 31), date(2024, 2, 1)]
    for column in (days, list(np.array(days, "datetime64[D]"))):
        assert cut(column, "1mo")[:2] == ([0, 1], [("2024-01-01", "2024-02-01"), ("2024-02-01", "2024-03-01")])


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_the_hour_that_the_clock_repeats_is_two_slices(frame):
    hours = [datetime(2024, 10, 27, hour, tzinfo=UTC).astimezone(ZoneInfo("Europe/Paris")) for hour in (0, 1)]
    assert slices_of_rows(load_network(frame(log_of(when=hours)), time="when", window="1h")) == [[0], [1]]


@pytest.mark.parametrize(
    ("starts", "ends", "window", "expected"),
    [
        ([2020, 2021, 2023], [2023, 2021, None], "1", [[0, 1, 2, 3], [1], [3]]),
        ([2020, 2021, 2023], ["2020", "Present", "ongoing"], "1", [[0], [1, 2, 3], [3]]),
        ([2020, None, 2023], [2020, 2020, 2030], None, [[0], [0], [1, 2]]),
        (["2024-01-15", "2024-02-01"], ["2024-03-01", "2024-02-29"], "1mo", [[0, 1, 2], [1]]),
        (["2024-01-01 09:00", "2024-01-01 10:00"], ["2024-01-01 10:00", "2024-01-01 11:01"], "1h", [[0], [1, 2]]),
    ],
)
def test_an_interval_is_in_every_slice_that_it_meets(starts, ends, window, expected, tmp_path):
    frame = pd.DataFrame(log_of(Hired=starts, Quit=ends))
    frame.to_csv(tmp_path / "log.csv", index=False)
    for log, names in ((frame, "Hired,Quit"), (tmp_path / "log.csv", "hired, 4")):
        network = load_network(log, time=names, window=window)
        assert slices_of_rows(network) == expected
        assert set(network.strata.expanded.weights) == {1}
        assert network.reading.rows.listed == len(starts)


def test_a_pair_counts_once_where_its_next_interval_starts():
    log = pd.DataFrame({"source": "a", "target": "b", "weight": [50, 2], "start": [1, 2], "end": [2, 3]})
    assert load_network(log, time="start,end").strata.expanded.weights.tolist() == [50, 2, 2]


@pytest.mark.parametrize(("start", "end"), [("start", "end"), ("StartDate", "EndDate"), ("onset", "terminus")])
def test_an_unused_end_gets_a_notice_whose_hint_works(start, end):
    log = pd.DataFrame(log_of(**{start: [2020, 2021], end: [2021, 2021]}))
    (notice,) = (notice for notice in load_network(log, time=start).notices if notice.code == "ignored-columns")
    hint = str(notice).rpartition("--time ")[2].rstrip(".")
    assert slices_of_rows(load_network(log, time=hint)) == [[0, 1], [1]]


@pytest.mark.parametrize(("ends", "words"), [([2019], "end before its start"), ([99999], "leave its end empty")])
def test_an_impossible_interval_is_refused(ends, words):
    with pytest.raises(InputError, match=words):
        load_network(pd.DataFrame(log_of(start=[2020], end=ends)), time="start,end", window=1)


def test_an_order_of_dates_without_times_gets_a_notice():
    assert [notice.code for notice in load_network("karate", date_order="dmy").notices] == ["unused-option"]
