"""The rules that decide whether a column holds times."""

from rule_cases import check_rule, for_each_rule

from evocom.problems.io.tables import time_rules as rules
from evocom.problems.io.tables.profiles import Column

CASES = {
    rules.written_dates: [("2021-03-01 31.01.2024", True), ("1.5 2.5", None)],
    rules.time_heading: [("1 2", True, {"heading": "sent_at"}), ("1 2", None, {"heading": "travel_time"})],
    rules.no_numbers: [("a b", False), ("1 2", None)],
    rules.amounts: [("$2001 $2002", False), ("2001 2002", False, {"heading": "price"}), ("2001 2002", None)],
    rules.unix_times: [("1600000017", True), ("1600000017000", True), ("1386000000", False), ("17", None)],
    rules.fractions_or_constant: [("2000.5 2001", False), ("2000 2000", False), ("2000 2001", None)],
    rules.compact_dates: [("20240131 20240201", True), ("20241301 20240201", False), ("2024 2025", None)],
    rules.spreadsheet_days: [("45321 45322 45323 45324 45325", True), ("45321 45322", None)],
    rules.years: [("1999 2024", True), ("1999 3000", None)],
}


@for_each_rule(rules.TIME_RULES)
def test_time_rule(rule):
    check_rule(rule, CASES, lambda cells, heading="": Column(0, heading, cells.split()))
