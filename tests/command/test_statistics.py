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
from bwtlab_plots.standings import rounds_wanted  # noqa: E402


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
            rounds = precision and rounds_wanted(workload_of(a=a, b=b), precision)
        ratio = paired_ratio(a, b)
        held += ratio.low <= 1 <= ratio.high
    # Chance alone moves it by some 7.
    assert 915 <= held <= 980


def test_pairing_cancels_the_drift_that_both_had():
    slow, fast = [2, 3.03, 4.95], [1, 1.5, 2.5]
    assert paired_ratio(slow, fast).interval() == "1.95-2.05"
    assert ratio_of(slow, fast).low < 1


@pytest.mark.parametrize("times, wanted", [
    ({"a": [1] * 2, "b": [2] * 2}, 4), ({"a": [1] * 6, "b": [2] * 6}, 0),
    ({"a": [1, 2] * 3, "b": [2, 4] * 3}, 0), ({"a": [1, 2] * 3}, 1),
    ({"a": [1] * 40, "b": [2, 4] * 20}, 4)])
def test_precision_takes_six_rounds_and_then_as_many_as_it_needs(times, wanted):
    assert rounds_wanted(workload_of(**times), 0.05) == wanted
