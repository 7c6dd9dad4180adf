"""The README's table and the lists of losses."""

import json
import sys

from conftest import PROJECT
from test_report import record
from test_summary import rows_in

sys.path.insert(0, str(PROJECT / "plots"))
from bwtlab_plots.cases import workloads_by_task  # noqa: E402
from bwtlab_plots.headlines import SAME_SIZE, cases_of, headline_table, peak  # noqa: E402
from bwtlab_plots.manual import Manual  # noqa: E402
from bwtlab_plots.results import read_results  # noqa: E402

MIB = 2**20


def case(name, seconds, mebibytes, **params):
    origin = {"automatic": "tuned", "paper": "faithful"}.get(name, "baseline")
    return [
        record(name, seconds, **params) | {
            "origin": origin, "peak_rss_bytes": (mebibytes - 6 * (origin != "baseline")) * MIB,
            "harness_rss_bytes": 6 * MIB}] * 3


def row_of(*cases):
    return headline_table(workloads_by_task(sum(cases, []))).rows[1][1:]


def test_a_row_takes_the_loosest_cap_that_fits_the_smallest_rival():
    assert row_of(
        case("automatic", 1, 100), case("automatic", 2, 51, memory=52 * MIB),
        case("automatic", 4, 50, memory=50 * MIB), case("automatic", 8, 20, memory=20 * MIB),
        case("libsais", 3, 500), case("sdsl", 10, 50), case("slow", 99, 49)) == [
        "1.00 s, 100 MiB", "libsais†: 3.00 s, 500 MiB", "3.00× ±0% (3)", "sdsl: 10.0 s, 50 MiB",
        "4.00 s, 50 MiB", "2.50× ±0% (3)"]


def test_a_row_says_when_no_cap_is_needed_or_none_fits():
    assert row_of(case("automatic", 2, 10), case("sdsl", 1, 50))[2:] == [
        "0.500× ±0% (3)", "The same", "Needs no cap", "0.500× ±0% (3)"]
    assert row_of(
        case("automatic", 1, 90), case("automatic", 2, 60, memory=64 * MIB), case("sdsl", 9, 50)
    )[4:] == ["Does not fit: 2.00 s, 60 MiB", ""]


def test_no_published_rival_is_smaller_than_the_tables_smallest():
    least = {}
    for path in PROJECT.glob("results/*/results.json"):
        for workload in sum(workloads_by_task(read_results(path)["runs"]).values(), []):
            if rivals := cases_of(workload, "baseline"):
                job = workload.key._replace(machine="")
                least.setdefault(job, {})[path.parent.name] = min(map(peak, rivals))
    shared = {job: own for job, own in least.items() if "headlines" in own and len(own) > 1}
    assert len(shared) >= 8
    for job, own in shared.items():
        assert own["headlines"] <= min(own.values()) * SAME_SIZE, (job, own)


def test_every_loss_is_listed(tmp_path):
    (tmp_path / "any").mkdir()
    (tmp_path / "any/results.json").write_text(json.dumps({
        "schema_version": 1, "experiment": {"name": "any"}, "runs": sum([
            case("automatic", 1, 100, batched=1), case("automatic", 4, 100, batched=0),
            case("automatic", 3, 60, batched=1, memory=64 * MIB), case("fast", 2, 500),
            case("small", 9, 50), case("automatic", 1, 10, dataset="won"),
            case("fast", 2, 20, dataset="won"), case("fast", 1, 20, dataset="untuned"),
            case("paper", 5, 10, dataset="untuned")], [])}))

    def listed(measure):
        return [row[:3] + row[4:] for row in rows_in("\n".join(Manual(tmp_path).losses(measure)))]

    assert listed("time")[1:] == [
        ["`lcp`, by paper", "fast", "5.00× (5.00 to 5.00)", "1"],
        ["`lcp`, one query at a time", "fast", "2.00× (2.00 to 2.00)", "1"],
        ["`lcp`, under a cap", "fast", "1.50× (1.50 to 1.50)", "1"]]
    assert listed("memory")[1:] == [
        ["`lcp`", "small", "2.00×", "1"], ["`lcp`, under a cap", "small", "1.20×", "1"]]


def test_the_experiment_prints_its_table_with_the_rivals_that_are_there(bwtlab):
    done = bwtlab.bench(
        "headlines", "--task", "unbwt", "--data", "random:n=20K", "--repetitions", 2)
    table = done.stdout.decode().partition("the fastest and the smallest rival\n")[2]
    assert "unbwt of random:n=20K, n = 20,000" in table and "(2)" in table
    bwtlab.run("plot", "out")
    assert b"the fastest and the smallest rival" in bwtlab.read("out/figures/report.html")
