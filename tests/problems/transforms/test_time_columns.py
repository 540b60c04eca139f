"""Times that are made from two columns."""

from datetime import datetime, time, timedelta

import pandas as pd
import pytest

from evocom.framework import InputError
from evocom.problems import load_network

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")


def load(window=None, names=None, **columns):
    log = pd.DataFrame(columns).assign(source="a", target="b")
    return load_network(log, time=names or ",".join(columns), window=window)


def starts_of(network):
    return [start for start, _ in network.strata.names]


@pytest.mark.parametrize(
    "columns",
    [
        {"date": ["2024-03-28", "2024-03-29"], "time": ["00:30:00", "21:30:00"]},
        {"time": ["12:30 AM", "9:30 PM"], "day": ["28.03.24", "29.03.24"]},
        {"date": [20240328, 20240329], "time": [time(0, 30), time(21, 30)]},
        {"date": [datetime(2024, 3, 28), datetime(2024, 3, 29)], "time": ["0:30", "21:30"]},
    ],
)
def test_a_date_and_a_time_of_day_are_joined(columns):
    assert starts_of(load("1h", **columns)) == ["2024-03-28", "2024-03-29T21:00:00"]


def test_times_of_day_alone_get_a_notice_whose_hint_works(tmp_path):
    (path := tmp_path / "log.csv").write_text("from,to,time,date\na,b,09:30,2024-03-28\nb,c,09:40,2024-03-29\n")
    notices = load_network(path, time="time", window="1h").notices
    (notice,) = (notice for notice in notices if notice.code == "times-without-date")
    network = load_network(path, time=str(notice).rpartition("--time ")[2].rstrip("."), window="1h")
    assert starts_of(network) == ["2024-03-28T09:00:00", "2024-03-29T09:00:00"]
    assert not network.notices


@pytest.mark.parametrize(
    ("columns", "window", "starts", "n_notices"),
    [
        ({"onset": [10], "duration": [15]}, 5, [10, 15, 20], 0),
        ({"onset": [0.1, 0.3], "duration": [0.2, 0]}, None, [0.1, 0.3], 0),
        ({"year": [2020], "Length": [2]}, 1, [2020, 2021], 0),
        ({"onset_s": [1], "dur_ms": [2000]}, 1, [1, 2], 0),
        ({"start": [1704151800], "minutes": [45]}, "1d", ["2024-01-01", "2024-01-02"], 0),
        ({"start": ["2024-01-01 23:30"], "CallLength": ["0:45:00"]}, "1d", ["2024-01-01", "2024-01-02"], 0),
        ({"start": ["2024-01-01"], "duration": [timedelta(2)]}, "1d", ["2024-01-01", "2024-01-02"], 0),
        ({"onset": [1], "minutes": [2]}, 1, [1, 2], 1),
        ({"start": [20240131], "duration": [2]}, "1d", ["2024-01-31", "2024-02-01"], 1),
    ],
)
def test_an_edge_lasts_for_its_duration(columns, window, starts, n_notices):
    network = load(window, **columns)
    assert starts_of(network) == starts
    assert [notice.code for notice in network.notices].count("guessed-time-unit") == n_notices


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"onset": [1], "duration": [-1]}, "from 0 up"),
        ({"start": ["2024-01-01"], "months": [1]}, "column of ends"),
        ({"start": ["2024-01-01 09:00"], "end": ["10:00"]}, "written alike"),
        ({"date": ["2024-01-01", None], "time": ["10:00", "11:00"]}, "no value in date"),
    ],
)
def test_columns_that_do_not_fit_together_are_refused(columns, words):
    with pytest.raises(InputError, match=words):
        load(**columns)
