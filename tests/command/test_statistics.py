"""The intervals hold as often as they say, also when --precision decides when to stop."""

import math
import random
import sys

import pytest
from conftest import PROJECT
from test_report import record

sys.path.insert(0, str(PROJECT / "plots"))
from bwtlab_plots.cases import workloads_by_task  # noqa: E402
from bwtlab_plots.ratios import paired_ratio, ratio_of  # noqa: E402
from bwtlab_plots.standings import rounds_wanted, runs_wanted, standings  # noqa: E402
from bwtlab_plots.tables import terminal_table  # noqa: E402


def workload_of(**times):
    runs = [record(name, time) for name, own in times.items() for time in own]
    return workloads_by_task(runs)["lcp"][0]


def noisy_times():
    """Of a machine whose speed wanders, and on which a run is now and then held up."""
    draw, slowness = random.Random(1), 0
    while True:
        slowness += draw.gauss(0, 0.03)
        yield math.exp(slowness + draw.gauss(0, 0.04) + 0.3 * (draw.random() < 0.05))


@pytest.mark.parametrize("precision", [None, 0.05])
def test_the_interval_of_equal_entries_holds_1_about_95_times_in_100(precision):
    times, held = noisy_times(), 0
    for _ in range(1000):
        a, b, rounds = [], [], 3
        while rounds:
            for _ in range(rounds):
                for own in (b, a) if len(a) % 2 else (a, b):
                    own.append(next(times))
            rounds = precision and rounds_wanted(*workload_of(a=a, b=b).cases, precision)
        ratio = paired_ratio(a, b)
        held += ratio.low <= 1 <= ratio.high
    # Chance alone moves it by some 7.
    assert 915 <= held <= 980


def test_pairing_cancels_the_drift_that_both_had():
    slow, fast = [2, 3.03, 4.95], [1, 1.5, 2.5]
    assert paired_ratio(slow, fast).interval() == "1.95-2.05"
    assert ratio_of(slow, fast).low < 1


@pytest.mark.parametrize("times, wanted", [
    ({"a": [1] * 2, "b": [2] * 2}, 8), ({"a": [1] * 10, "b": [2] * 10}, 0),
    ({"a": [1, 2] * 5, "b": [2, 4] * 5}, 0), ({"a": [1, 2] * 5}, 1),
    ({"a": [1] * 40, "b": [2, 4] * 20}, 4)])
def test_precision_takes_ten_rounds_and_then_as_many_as_it_needs(times, wanted):
    assert runs_wanted(workload_of(**times), [99] * len(times), 0.05) == [wanted] * len(times)


@pytest.mark.parametrize("affordable, wanted", [
    ([99, 99, 99, 99], [3, 1, 0, 3]), ([99, 99, 99, 0], [1, 1, 0, 0]),
    ([99, 0, 99, 2], [2, 0, 0, 2]), ([0, 99, 99, 99], [0, 0, 0, 0])])
def test_rounds_go_to_the_comparisons_that_need_and_can_afford_them(affordable, wanted):
    workload = workload_of(best=[1] * 10, loose=[2, 4] * 5, tight=[5] * 10, slow=[90] * 7)
    assert runs_wanted(workload, affordable, 0.05) == wanted


def test_a_rival_is_also_compared_with_the_default_where_that_is_not_the_fastest():
    up, down = [1.04, 0.96] * 5, [0.96, 1.04] * 5
    workload = workload_of(best=[0.5] * 10, automatic=up, rival=[2 * time for time in down])
    assert runs_wanted(workload, [9] * 3, 0.05) == [0, 0, 0]
    workload.cases[2].runs[0]["origin"] = "baseline"
    assert runs_wanted(workload, [9] * 3, 0.05) == [0, 1, 1]


def test_the_bar_of_a_time_is_its_interval_and_not_its_range():
    [case] = workload_of(a=[1, 4] * 50).cases
    assert case.seconds() == pytest.approx((2, 1.742, 2.296), abs=0.001)
    assert case.is_noisy and not workload_of(a=[1, 1.1]).cases[0].is_noisy


@pytest.mark.parametrize("user, shown", [(1.5, 1.5), (1.7, None), (2, 2)])
def test_the_ratio_in_user_time_is_given_where_it_differs(user, shown):
    workload = workload_of(a=[1] * 3, b=[1.75] * 3)
    for case, seconds in zip(workload.cases, (1, user)):
        for run in case.runs:
            run["user_seconds"] = seconds
    assert standings(workload)[1].user_ratio == pytest.approx(shown)
    note = f"b: {user:.2f}x the fastest in user time, and 1.75x by the clock"
    assert terminal_table(workload, "").notes == [note] * bool(shown)
