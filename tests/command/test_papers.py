"""The verdicts on the papers' claims, from made-up records whose laws are known."""

import json
import sys

import pytest
from conftest import PROJECT

sys.path.insert(0, str(PROJECT / "plots"))
from bwtlab_plots import papers, results  # noqa: E402


def record(task, algorithm, n, seconds=1, peak=10**7, dataset="reads", sigma=5, **params):
    return {
        "task": task, "algorithm": algorithm, "params": params, "threads": 1, "n": n,
        "dataset": dataset, "status": "ok", "wall_seconds": seconds, "machine": "m",
        "phases": {"query": seconds}, "peak_rss_bytes": peak,
        "input": {"digest": f"{dataset}{n}", "sigma": sigma, "strings": n / 9000},
        "build": {"commit": None, "instruction_set": "avx2"}}


def claim_on(words, runs):
    [claim] = [
        claim for claim in papers.claims_of(results.heats_by_task(runs))
        if words in claim.statement]
    return claim


def test_bytes_per_base_leave_out_the_output_and_the_fixed_part():
    runs = [
        record("lcp", name, n, peak=9 * 10**6 + (2 + each) * n, bytes=2)
        for name, each in (("belazzougui", 0.52), ("bwt2lcp", 0.7)) for n in (10**6, 4 * 10**6)]
    claim = claim_on("for the LCP array, without N", runs)
    assert [finding.value for finding in claim.findings] == pytest.approx([0.52, 0.7])
    assert claim.verdict == "not for bwt2lcp"
    assert claim_on("for the LCP array, with N", runs).verdict == "not measured"


@pytest.mark.parametrize("power, verdict", [(2, "yes"), (1.5, "no"), (2.5, "no")])
def test_quadratic_time(power, verdict):
    runs = [record("bwt", "crochemore", n, n**power) for n in (100, 200, 400)]
    assert claim_on("its inverse take quadratic", runs).verdict == verdict


@pytest.mark.parametrize("power, verdict", [(1, "yes"), (1.05, "yes"), (2, "no"), (0, "no")])
def test_time_against_epsilon(power, verdict):
    runs = [
        record("plcp", "prezza-rosone", 99, 0.1 + epsilon**-power, epsilon=epsilon)
        for epsilon in (0.125, 0.25, 0.5, 1)]
    assert claim_on("the PLCP takes time", runs).verdict == verdict


def test_egap_is_compared_on_the_same_input():
    runs = [
        record("merge", name, n, seconds, dataset="pacbio", lcp=1, bytes=2)
        for name, n, seconds in (("egap", 9, 6), ("merge_bwt", 9, 2), ("merge_bwt", 99, 50))]
    claim = claim_on("whole PacBio", runs)
    assert (claim.findings[0].value, claim.verdict) == (3, "no")


def test_plot_marks_the_quoted_figures(bwtlab):
    runs = [record("lcp", "bwt2lcp", n, peak=1.5 * n, bytes=1) for n in (10**6, 10**7)]
    runs.append(dict(runs[0], algorithm="belazzougui", status="wrong"))
    bwtlab.write("results.json", json.dumps(
        {"schema_version": 1, "experiment": {"name": "papers"}, "runs": runs}))
    bwtlab.run("plot", ".")
    assert b"| bwt2lcp: 0.500 | yes |" in bwtlab.read("figures/claims.md")
    assert b"Left out, as wrong: belazzougui" in bwtlab.read("figures/claims.md")
    assert b"0.5, quoted" in bwtlab.read("figures/claims.svg")
