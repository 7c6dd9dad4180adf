"""The verdicts on the papers' claims, from made-up records whose laws are known."""

import json
import sys

import pytest
from conftest import PROJECT
from made_up_papers import MILLION, World

sys.path.insert(0, str(PROJECT / "plots"))
from bwtlab_plots import cases, papers  # noqa: E402
from bwtlab_plots.papers.estimates import Estimate  # noqa: E402
from bwtlab_plots.papers.verdict_tables import rows_of  # noqa: E402


def claims_in(runs):
    return {claim.key: claim for claim in papers.claims_of(cases.workloads_by_task(runs))}


def test_every_claim_holds_where_its_law_is_true():
    verdicts = {key: claim.verdict for key, claim in claims_in(World().runs).items()}
    assert verdicts == dict.fromkeys(claims_in([]), "held")


@pytest.mark.parametrize("key", claims_in([]))
def test_every_claim_fails_where_the_results_contradict_it(key):
    verdict = claims_in(World(wrong=key).runs)[key].verdict
    is_a_root = key in ("lemma-6-time", "lemma-7-time")
    assert verdict == ("direction only" if is_a_root else "not held")


def test_what_was_not_measured_is_inconclusive():
    assert {claim.verdict for claim in claims_in([]).values()} == {"inconclusive"}


@pytest.mark.parametrize("task, program, entry", [
    ("lcp", "bwt2lcp", "belazzougui"), ("merge", "merge_bwt", "prezza-rosone")])
def test_an_entry_whose_misses_were_not_counted_is_not_passed_over(task, program, entry):
    runs = World().runs
    for run in [run for run in runs if (run["task"], run["algorithm"]) == (task, program)]:
        runs.append(dict(run, algorithm=entry))
        run["cache_misses"] = {"value": None, "reason": "cachegrind left no profile"}
    claim = claims_in(runs)[f"misses-{task}"]
    assert {claim.verdict_on(finding.found) for finding in claim.findings} == {"held"}
    assert claim.verdict == "inconclusive"
    assert list(rows_of(claim))[-1][3:] == [program, "", "inconclusive: not measured"]


@pytest.mark.parametrize("found, verdict", [
    ((3.1, 2.9, 3.3), "held"), ((2.23, 2.1, 2.3), "direction only"),
    ((19.6, 18, 21), "direction only"), ((3.1, 1.5, 6), "direction only"),
    ((3.1, 0.9, 10), "inconclusive"), ((0.9, 0.7, 1.1), "not held"),
    ((3.1, 3.1, 3.1, "one run"), "inconclusive")])
def test_the_whole_interval_decides(found, verdict):
    assert claims_in([])["egap-0"].verdict_on(Estimate(*found)) == verdict


def test_small_inputs_cannot_tell_bytes_a_base():
    world = World()
    world.runs.clear()
    for n, peak in ((MILLION, 0), (3 * MILLION, -MILLION // 4)):
        world.add("lcp", "bwt2lcp", n, peak=peak, bytes=1)
    claim = claims_in(world.runs)["memory-lcp"]
    assert claim.verdict == "inconclusive" and claim.findings[0].found.doubt == "too small to tell"


def test_plot_writes_their_tables_and_the_verdicts(bwtlab):
    runs = World().runs
    runs.append(dict(runs[0], algorithm="belazzougui", status="wrong"))
    bwtlab.write("results.json", json.dumps({"schema_version": 1, "runs": runs, "experiment": {
        "name": "papers", "figures": {"task": "cst", "kind": "memory"}}}))
    bwtlab.run("plot", ".")
    page = bwtlab.read("figures/claims.md").decode()
    assert "| NA12891.8 | quoted | 1:15:57 | 2.84 GiB | 10:15:07 | 18.09 GiB | 3:16:40 |" in page
    assert "| bwt2lcp | bcr | 33.5 s | 8.58 MiB | 20.5 s | 94.4 MiB | 1.63\u00d7 |" in page
    assert "| bwt2lcp, reads+rc | 0.500 (0.493 to 0.507) | held |" in page
    assert "Left out, as wrong: belazzougui" in page
    assert b"0.5, quoted" in bwtlab.read("figures/claims.svg")


def test_bench_prints_their_tables_and_judges_no_small_input(bwtlab):
    bwtlab.write("reads.fa", ">r\nGATTACAGATTACACATTAG\n" * 2000)
    bwtlab.write("papers.json", json.dumps({
        "schema_version": 1, "repetitions": 1, "cache_misses": "off", "figures": {"kind": "memory"},
        "races": {"task": "lcp", "algorithms": "belazzougui", "datasets": "reads.fa+rc",
                  "prefixes": ["21K", "63K"], "params": {"bytes": 1}}}))
    printed = bwtlab.run("bench", "papers.json", "-o", "out").stdout.decode()
    assert all(f"Table {number}: " in printed for number in (1, 2, 3))
    assert ["reads.fa", "ours", "0.0286", "MiB", "5", "1,500", "20", "1"] in map(
        str.split, printed.splitlines())
    assert b"| inconclusive: too small to tell |" in bwtlab.read("out/figures/claims.md")


def test_the_docs_give_the_estimate_of_papers_full(bwtlab):
    # The estimate counts the rivals that are installed.
    bwtlab.environment["PATH"] = str(bwtlab.tools)
    plan = bwtlab.run("bench", "papers-full", "--dry-run").stdout.decode()
    gibibytes = float(plan.partition("Memory: up to about ")[2].partition(" GiB")[0])
    assert f"up to {gibibytes:.0f} GiB of memory" in (PROJECT / "docs/papers.md").read_text("utf-8")
