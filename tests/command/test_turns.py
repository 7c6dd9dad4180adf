"""Only runs that took turns are paired, in the terminal and in the report alike."""

import csv
import io
import json
import re

import pytest
from test_summary import rows_in

JITTER = (1, 1.01, 0.99)


def workload(prefix, slowness, named, **seconds):
    """Three rounds, on a machine that is `slowness` times as slow as usual."""
    return [{
        "task": "lcp", "algorithm": name, "params": {}, "threads": 1, "dataset": "d", "n": 9,
        "prefix": prefix, "repetition": at, "status": "ok", "machine": "m", "phases": {},
        "wall_seconds": time * slowness * jitter, "peak_rss_bytes": 1, "input": {"digest": "x"},
        "build": {"commit": None, "instruction_set": "avx2"},
        **({"round": f"{prefix}.{at}"} if named else {})}
        for at, jitter in enumerate(JITTER) for name, time in seconds.items()]


def stored(runs):
    return json.dumps({
        "schema_version": 1, "experiment": {}, "machines": [{"id": "m"}], "runs": runs})


def table_in(bwtlab, folder):
    text = bwtlab.read(f"{folder}/tables.csv").decode()
    return {row["algorithm"]: row for row in csv.DictReader(io.StringIO(text))}


def summary_and_table(bwtlab, runs):
    bwtlab.write("runs.json", stored(runs))
    printed = bwtlab.run("collect", "runs.json", "-o", "out").stdout.decode()
    row = re.split(r"  +", printed.splitlines()[-1])
    assert row == rows_in(bwtlab.read("out/figures/summary.md").decode())[1]
    return row, table_in(bwtlab, "out/figures")


@pytest.mark.parametrize("named", [True, False], ids=["rounds", "older results"])
def test_two_races_on_one_input_are_not_paired(bwtlab, named):
    # b and c are as fast as each other, but c ran in a slow spell, as the runs of a show.
    runs = workload(9, 1, named, a=20, b=1) + workload(0, 3.9, named, a=20, c=1)
    summary, table = summary_and_table(bwtlab, runs)
    assert (summary[2], *summary[5:7]) == ("b", "c", "3.90x, unpaired, within noise")
    assert table["c"]["paired"] == "0" and float(table["c"]["ratio_low"]) < 1
    assert table["a"]["paired"] == "1"
    assert [float(table["a"][key]) for key in ("ratio_low", "ratio_high")] == pytest.approx(
        [20, 20])
    assert "3.90\u00d7 (unpaired)" in bwtlab.read("out/figures/tables.md").decode()


@pytest.mark.parametrize("named", [True, False], ids=["rounds", "older results"])
def test_the_winner_is_that_of_the_rounds_that_both_ran(bwtlab, named):
    runs = workload(9, 1, named, a=1, b=1.5) + workload(0, 9, named, a=1)
    summary, table = summary_and_table(bwtlab, runs)
    assert (summary[2], *summary[5:7]) == ("a", "b", "1.50x")
    assert float(table["b"]["ratio"]) == pytest.approx(1.5)


def test_a_run_that_two_folders_hold_counts_once(bwtlab):
    bwtlab.write("part.json", stored(workload(0, 1, True, a=1, b=2)))
    bwtlab.write("whole.json", stored(workload(0, 1, True, a=1, b=2)))
    bwtlab.run("plot", "part.json", "whole.json", "-o", "both", "--kind", "memory")
    assert table_in(bwtlab, "both")["a"]["repetitions"] == "3"


def test_bench_records_which_runs_took_turns(bwtlab):
    race = {"task": "lcp", "datasets": "random:n=999"}
    bwtlab.write("e.json", json.dumps({"schema_version": 1, "races": [
        race | {"algorithms": ["wavefront", "beller"], "prefixes": 999},
        race | {"algorithms": "belazzougui"}]}))
    rounds = {}
    for run in bwtlab.bench("e.json", "--repetitions", 3).runs:
        rounds.setdefault(run["round"], set()).add(run["algorithm"])
    assert list(rounds.values()) == [{"wavefront", "beller"}] * 3 + [{"belazzougui"}] * 3


def test_an_entry_that_joins_later_is_unpaired_until_all_run_again(bwtlab):
    data = ("--data", "random:n=999", "--algo")
    bwtlab.bench(*data, "beller")
    table, _, summary = bwtlab.bench(*data, "beller,wavefront").stdout.decode().partition("Summary")
    assert re.search(r"\d-[\d.]+ unpaired", table) and ", unpaired" in summary
    assert b"unpaired" not in bwtlab.bench(*data, "beller,wavefront", "--fresh").stdout
