"""Weeks, months and quarters that are written as a year and a number, and counts of time from other years than 1970."""

import pytest

from evocom.problems import load_network

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")


@pytest.fixture
def read(tmp_path):
    """Return the start of the slice of each time in a file, and the notices about times."""

    def read(heading, times, window=None):
        rows = [f"hub,n{row},{time}\n" for row, time in enumerate(times.split())]
        (path := tmp_path / "log.csv").write_text(f"source,target,{heading}\n" + "".join(rows))
        network = load_network(path, time=heading, window=window)
        strata = network.strata
        starts = [strata.names[stratum][0] for node, stratum in sorted(zip(strata.node, strata.stratum)) if node]
        return " ".join(map(str, starts)), [str(notice) for notice in network.notices if "time" in notice.code]

    return read


@pytest.mark.parametrize(
    ("heading", "times", "window", "starts"),
    [
        ("Monat", "12.2023 01.2024", None, "2023-12-01 2024-01-01"),
        ("when", "12.2019 10.2020", "1mo", "2019-12-01 2020-10-01"),
        ("month", "12.23 01.24", None, "2023-12-01 2024-01-01"),
        ("month", "2023.09 2023.10 2024.01", "1mo", "2023-09-01 2023-10-01 2024-01-01"),
        ("when", "2023.09 2023.1", None, "2023-09-01 2023-10-01"),
        ("when", "2023.1 2023.2 2023.10", None, "2023-01-01 2023-02-01 2023-10-01"),
        ("month", "2023.1 2023.2", "1mo", "2023-01-01 2023-02-01"),
        ("week", "202401 202404 202405", "4w", "2024-01-01 2024-01-01 2024-01-29"),
        ("year_week", "202352 202401", None, "2023-12-25 2024-01-01"),
        ("week", "2024-01 2024-02", None, "2024-01-01 2024-01-08"),
        ("KW", "52/2023 1/2024", None, "2023-12-25 2024-01-01"),
        ("quarter", "20234 20242", "1q", "2023-10-01 2024-04-01"),
        ("ticks", "638473860000000000 638474724000000000", "1d", "2024-03-30 2024-03-31"),
        ("time_ns", "638473860000000000", "1d", "1990-03-26"),
        ("when", "1.2 2.2 3.2", None, "1.2 2.2 3.2"),
        ("when", "1.201 1.202", None, "1.201 1.202"),
        ("when", "2023.25 2023.50", None, "2023.25 2023.5"),
        ("semester", "2023.1 2023.2", None, "2023.1 2023.2"),
        ("week", "1 2 53", "1w", "1 2 53"),
    ],
)
def test_times_are_read_without_a_notice(read, heading, times, window, starts):
    assert read(heading, times, window) == (starts, [])


@pytest.mark.parametrize(
    ("heading", "times", "window", "starts", "words"),
    [
        ("month", "2023.1 2023.11", None, "2023-10-01 2023-11-01", "2023.1 and 2023.10"),
        ("month", "2023.12 2024.1", None, "2023-12-01 2024-01-01", "2024.1 and 2024.10"),
        ("when", "202352 202401", "1w", "2023-12-25 2024-01-01", "a year and a week"),
        ("when", "202401 202402", "1w", "2024-01-01 2024-01-29", "the heading week"),
        ("week", "202353 202401", None, "202353 202401", "no week 53"),
        ("time", "638473860000000000", None, "2024-03-30T09:00:00", "time_ns"),
        ("time", "133485408000000000", "1d", "2024-01-01", "Windows"),
        ("time", "13348540800000000", "1d", "2024-01-01", "since 1601"),
    ],
)
def test_a_guess_gets_a_notice(read, heading, times, window, starts, words):
    found, (notice,) = read(heading, times, window)
    assert found == starts
    assert words in notice


def test_a_window_without_a_unit_still_cuts_weeks_as_numbers(read):
    starts, notices = read("week", "202401 202402 202403 202405", "2")
    assert starts == "202401 202401 202403 202405"
    assert ["add a unit" in notice for notice in notices] == [True]
