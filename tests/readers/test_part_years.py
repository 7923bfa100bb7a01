import pandas as pd

from abm.readers import read_logbook


def test_a_logbook_that_ends_within_a_year_gets_a_warning(tmp_path):
    def warnings(last_day):
        trips = pd.DataFrame({"date": pd.date_range("2019-01-05", last_day, freq="W"), "catch": 40})
        trips.to_csv(tmp_path / "trips.csv", index=False)
        return " ".join(read_logbook(tmp_path / "trips.csv").warnings)

    assert "2023 ends in month 2" in warnings("2023-02-20")
    assert "whole year" not in warnings("2023-12-20")
