"""The verdicts on the papers' claims, from made-up records whose laws are known."""

import json
import sys

import pytest
from conftest import PROJECT
from made_up_papers import LARGE, MILLION, SMALL, World

sys.path.insert(0, str(PROJECT / "plots"))
from bwtlab_plots import cases, papers  # noqa: E402
from bwtlab_plots.formats import markdown  # noqa: E402
from bwtlab_plots.manual import Manual  # noqa: E402
from bwtlab_plots.papers.estimates import Estimate  # noqa: E402
from bwtlab_plots.papers.verdict_tables import claim_tables, rows_of  # noqa: E402
from bwtlab_plots.quantities import memory_of  # noqa: E402


def claims_in(runs):
    return {claim.key: claim for claim in papers.claims_of(cases.workloads_by_task(runs))}


def verdicts_in(runs):
    return {key: claim.verdict for key, claim in claims_in(runs).items()}


CLAIMS = claims_in([])
REPORTED = [key for key in CLAIMS if key.startswith("throughput-")]
ON_TIME = [
    "slower-with-n", "same-on-all-data", "alone-is-faster", "egap-lcp",
    *(f"{table}-{at}" for table in ("egap", "builder") for at in range(4))]
ALL_TRUE = {
    key: "no verdict" if key in REPORTED else "consistent" if claim.is_bound else "held"
    for key, claim in CLAIMS.items()}


def test_every_claim_holds_where_its_law_is_true():
    assert verdicts_in(World().runs) == ALL_TRUE


@pytest.mark.parametrize("key", [key for key in CLAIMS if key not in REPORTED])
def test_every_claim_fails_where_the_results_contradict_it(key):
    assert verdicts_in(World(wrong=key).runs)[key] == f"not {ALL_TRUE[key]}"


def test_what_was_not_measured_is_inconclusive():
    assert {CLAIMS[key].verdict for key in CLAIMS if key not in REPORTED} == {"inconclusive"}


@pytest.mark.parametrize("key", ON_TIME)
def test_a_small_input_tests_no_claim_about_time(key):
    small = [
        dict(run, n=SMALL) if run["dataset"].startswith("mutated") else run
        for run in World(wrong=key).runs if run["n"] < LARGE or "mutated" in run["dataset"]]
    assert verdicts_in(small)[key] == "not testable at this size"
    large = [run for run in World().runs if run["n"] == LARGE]
    assert verdicts_in(small + large)[key] == "held"


def test_bounds_rest_on_counts_and_not_on_times():
    runs = [
        dict(run, wall_seconds=float(run["n"])**3, phases={"query": run["input"]["sigma"]**3})
        for run in World().runs]
    counted = [key for key, claim in CLAIMS.items() if claim.is_bound and claim.paper != "Bowe"]
    assert {verdicts_in(runs)[key] for key in counted} == {"consistent"}


@pytest.mark.parametrize("key, program, entry", [
    ("misses-lcp", "bwt2lcp", "belazzougui"), ("memory-lcp", "bwt2lcp", "belazzougui"),
    ("egap-0", "merge_bwt", "prezza-rosone"), ("alone-is-faster", "merge_bwt", "prezza-rosone")])
def test_only_the_authors_program_decides(key, program, entry):
    def ours(world):
        return [dict(run, algorithm=entry) for run in world.runs if run["algorithm"] == program]

    beside = claims_in(World().runs + ours(World(wrong=key)))[key]
    assert beside.verdict == "held"
    if key != "egap-0":
        assert "(not held)" in [row[-1] for row in rows_of(beside)]
    others = [run for run in World().runs if run["algorithm"] != program]
    alone = claims_in(others + ours(World()))[key]
    assert alone.verdict == "inconclusive"
    first, *rest = rows_of(alone)
    assert first[3:] == [program, "", "", "inconclusive: not measured"]
    assert "(held)" in [row[-1] for row in rest]


def test_a_verdict_uses_every_size():
    runs = World().runs
    runs += [dict(run, n=2 * LARGE, input=run["input"] | {"digest": "twice"}, wall_seconds=(
        run["wall_seconds"] * (1 if run["params"]["lcp"] else 2))) for run in runs
        if (run["algorithm"], run["dataset"], run["n"]) == ("merge_bwt", "reads+rc", LARGE)]
    claims = claims_in(runs)
    assert [row[4::2] for row in rows_of(claims["alone-is-faster"]) if "reads+rc" in row[3]] == [
        ["20M", "not testable at this size"], ["260M", "held"], ["520M", "not held"]]
    assert claims["memory-merge"].findings[0].sizes == [SMALL, LARGE, 2 * LARGE]


def test_the_cost_of_n_is_not_taken_from_other_reads():
    runs = [dict(run, dataset=run["dataset"].replace("reads-n", "other")) for run in World().runs]
    assert claims_in(runs)["slower-with-n"].findings == []


@pytest.mark.parametrize("memory", [0, 10 * LARGE])
def test_egap_must_have_about_the_memory_of_their_program(memory):
    runs = World().runs
    for run in (run for run in runs if "memory" in run["params"]):
        run["params"]["memory"] = memory
    cells = [row[-1] for row in rows_of(claims_in(runs)["egap-0"])]
    assert cells[-1] == "inconclusive: eGap's memory is not matched"


def test_the_docs_join_papers_with_one_read_set_of_papers_large(tmp_path):
    for name, wanted in (
        ("papers", lambda run: run["n"] < LARGE),
        ("papers-large", lambda run: (run["n"], run["dataset"]) == (LARGE, "pacbio+rc")),
    ):
        (tmp_path / name).mkdir()
        (tmp_path / name / "results.json").write_text(json.dumps({
            "schema_version": 1, "experiment": {"name": name},
            "runs": [dict(run, machine=name) for run in World().runs if wanted(run)]}))
    verdicts = markdown(claim_tables(Manual(tmp_path).all_claims(), []))
    assert "| merge\\_bwt, pacbio+rc | 260M | 0.630 | held |" in verdicts
    assert "| merge\\_bwt, reads+rc | 20M | 3.13 | not testable at this size |" in verdicts


def test_papers_large_holds_the_races_of_its_parts():
    whole = json.loads((PROJECT / "experiments/papers-large.json").read_bytes())
    parts = [json.loads(path.read_bytes())
             for path in PROJECT.glob("experiments/papers-large-*.json")]
    assert len(parts) == 4
    for part in parts:
        assert part | {"description": "", "races": []} == whole | {"description": "", "races": []}
        name = part["races"][0]["datasets"].removesuffix("+rc")
        assert part["races"] == [
            race for race in whole["races"] if race["datasets"] in (name, f"{name}+rc")]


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
    assert claim.verdict == "not testable at this size"


def test_one_large_input_tells_bytes_a_base():
    for wrong, verdict in (("", "held"), ("memory-lcp", "not held")):
        runs = [run for run in World(wrong).runs if run["n"] == LARGE]
        assert verdicts_in(runs)["memory-lcp"] == verdict


def test_plot_writes_their_tables_and_the_verdicts(bwtlab):
    runs = World().runs
    runs.append(dict(runs[0], algorithm="belazzougui", status="wrong"))
    bwtlab.write("results.json", json.dumps({"schema_version": 1, "runs": runs, "experiment": {
        "name": "papers", "figures": {"task": "cst", "kind": "memory"}}}))
    bwtlab.run("plot", ".")
    page = bwtlab.read("figures/claims.md").decode()
    assert "| NA12891.8 | quoted | 1:15:57 | 2.84 GiB | 10:15:07 | 18.09 GiB | 3:16:40 |" in page
    assert "| bwt2lcp | bcr | 145 s | 8.58 MiB | 89.0 s | 381 MiB | 1.63\u00d7 |" in page
    assert "| bwt2lcp, reads+rc | 20M to 260M | 0.500 (0.499 to 0.501) | held |" in page
    assert "Left out, as wrong: belazzougui" in page
    assert b"n up to 260M" in bwtlab.read("figures/claims.svg")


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
    assert b"| 21K to 63K | " in bwtlab.read("out/figures/claims.md")
    assert b"| (not testable at this size) |" in bwtlab.read("out/figures/claims.md")


def test_the_docs_give_the_estimate_of_papers_full(bwtlab):
    # The estimate counts the rivals that are installed.
    bwtlab.environment["PATH"] = str(bwtlab.tools)
    plan = bwtlab.run("bench", "papers-full", "--dry-run").stdout.decode()
    gibibytes = float(plan.partition("Memory: up to about ")[2].partition(" GiB")[0])
    assert f"up to {gibibytes:.0f} GiB of memory" in (PROJECT / "docs/papers.md").read_text("utf-8")


def metrics_of(bwtlab, task, algorithm, data, *flags):
    bwtlab.run("bench", "--task", task, "--algo", algorithm, "--data", data, "--repetitions", "1",
               "--cache-misses", "off", "--no-figures", "--fresh", "-o", "counted", *flags)
    return json.loads(bwtlab.read("counted/results.json"))["runs"][0]["metrics"]


def test_counts_are_those_worked_out_by_hand(bwtlab):
    # Round j of A...A compares with j - 1 symbols, and the new suffix is the last of j + 1.
    built = metrics_of(bwtlab, "bwt", "crochemore", "one-symbol:n=101")
    assert (built["reads"], built["moves"]) == (sum(range(100)), sum(range(3, 103)))
    assert metrics_of(bwtlab, "lcp", "belazzougui", "one-symbol:n=101")["mean_lcp"] == (
        pytest.approx(sum(range(100)) / 101))
    for length in (5, 9):
        assert metrics_of(bwtlab, "count", "full-table", "random:n=1K", "--param",
                          f"queries=50,length={length}")["ranks"] == 2 * length


def test_counts_follow_the_input_and_not_only_its_size(bwtlab):
    rich, poor = (
        metrics_of(bwtlab, "lcp", "beller", data) for data in ("random:n=1M", "one-symbol:n=1M"))
    assert rich["ranks"] > 1.5 * poor["ranks"]
    # The levels of one symbol stay lists, so only the random text needs bit vectors for them.
    assert poor["working_bits"] == pytest.approx(3e6, rel=0.05)
    assert rich["working_bits"] == pytest.approx(5e6, rel=0.05)


def test_figures_leave_out_a_start_that_would_hide_the_rest():
    def shown(start, **more):
        world = World()
        world.runs.clear()
        world.add("bwt", "a", MILLION, peak=MILLION, more={"baseline_rss_bytes": start})
        world.add("bwt", "b", MILLION, peak=MILLION, more=more or {"baseline_rss_bytes": start})
        return memory_of(cases.all_cases(cases.workloads_by_task(world.runs)["bwt"])).name

    assert shown(9 * MILLION) == "net_bytes_per_symbol"
    assert shown(MILLION // 2) == shown(9 * MILLION, baseline_rss_bytes=None) == "bytes_per_symbol"
