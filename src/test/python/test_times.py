import datetime as dt

import numpy as np
import pandas as pd
import patchworksim as pw
import pytest
from patchworksim._values import sendable

RISING = {
    "time-unit": "days",
    "species": ["X"],
    "reactions": [{"equation": "0 -> X", "propensity": "v"}],
    "run": {"method": "ode", "until": dt.timedelta(hours=48)},
}
DAYS = pd.date_range("2020-01-01", periods=3)
SPANS = DAYS - DAYS[0]
V = [0, 1, 2]


def grown(series, **settings):
    return pw.run(RISING, {"series.v": series, **settings}).totals["X"].iloc[-1]


@pytest.mark.parametrize(
    "series",
    [
        pd.DataFrame({"time": SPANS, "v": V}),
        pd.DataFrame({"v": V}, SPANS),
        pd.Series(V, SPANS),
        pd.Series(V, DAYS.tz_localize("Asia/Tokyo")),
        pd.Series(V, pd.period_range("1500-01-01", periods=3, freq="D")),
        pd.DataFrame({"date": DAYS.date, "time": dt.time(6), "v": V}),
    ],
)
def test_a_series_has_its_times(series):
    assert grown(series) == pytest.approx(2)


def test_a_span_follows_the_time_unit():
    assert grown(pd.Series(V, SPANS), **{"time-unit": "hours"}) == pytest.approx(48)
    with pytest.raises(pw.InputError, match="series.v: a time span needs time-unit"):
        grown(pd.Series(V, SPANS), **{"time-unit": None})


def test_a_span_as_a_parameter(decay):
    spans = [dt.timedelta(seconds=8640), np.timedelta64(1, "W"), dt.timedelta(400_000)]
    totals = pw.run(decay, {"time-unit": "days", "sweep.k": spans}).totals
    assert list(totals["k"].unique()) == [0.1, 7, 400_000]


def test_a_transfer_after_a_span(decay):
    moves = pd.DataFrame({"time": SPANS[1:2], "from": 0, "to": 1, "share": 1})
    settings = {"time-unit": "hours", "parameters.k": 0, "space.size": [2]}
    for until, there in ((23, [100, 100]), (25, [0, 200])):
        result = pw.run(decay, {**settings, "transfers": moves, "run.until": until})
        assert list(result.patches["N"].iloc[-2:]) == there


@pytest.mark.parametrize(
    "date, text",
    [
        (dt.date(2020, 3, 15), "2020-03-15"),
        (np.datetime64("1500-03"), "1500-03-01"),
        (np.datetime64("2020-03-15T12:00", "ns"), "2020-03-15T12:00:00"),
        (pd.Timestamp("2020-03-15 12:00", tz="CET"), "2020-03-15T12:00:00+01:00"),
        (pd.Period("2020Q2"), "2020-04-01T00:00:00"),
        (pd.Period("1960-03-15 12:30"), "1960-03-15T12:30:00"),
    ],
)
def test_a_date_is_iso_text(date, text):
    assert sendable([date]) == [text]


@pytest.mark.parametrize("time", [pd.NaT, np.timedelta64(1, "M"), np.timedelta64(5)])
def test_a_time_without_a_meaning_is_refused(decay, time):
    with pytest.raises(pw.InputError, match="NaT|no fixed length"):
        pw.run(decay, {"time-unit": "days", "run.until": time})
