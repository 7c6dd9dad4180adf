import getpass
import json
import os
import platform
import subprocess
import sys

import pytest
from conftest import PROJECT, SANITIZED, measures_memory, needs, validate

MIB = 1 << 20
SMALL = ["--data", "random:n=20K", "--repetitions", 1]


def test_every_combination_runs_and_rivals_take_turns(bwtlab):
    done = bwtlab.bench(
        "--data", "fibonacci:n=3000,random:n=3000:length=50", "--prefix", "1000,0",
        "--algo", "wavefront,belazzougui", "--task", "lcp", "--threads", "1,2", "--repetitions", 2)
    assert [(run["algorithm"], run["threads"], run["repetition"]) for run in done.runs[:6]] == [
        ("belazzougui", 1, 0), ("wavefront", 1, 0), ("wavefront", 2, 0),
        ("wavefront", 2, 1), ("wavefront", 1, 1), ("belazzougui", 1, 1)]
    assert [run["n"] for run in done.runs[::6]] == [1000, 3000, 1000, 3000]
    for run in done.runs:
        assert run["status"] == "ok"
        # Whether the wavefront sweeps depends on the processor.
        assert [phase for phase in run["phases"] if phase != "sweep"] == [
            "read", "rank", "traverse", "write"]
        assert sum(run["phases"].values()) <= run["wall_seconds"]
        assert run["peak_rss_bytes"] >= run["baseline_rss_bytes"] > 0
    assert b"wavefront, 2 threads" in done.stdout


@pytest.mark.parametrize("task", ["bwt", "bwt-lcp", "lcp", "merge", "unbwt", "sa", "rank"])
def test_each_task_is_checked_on_a_users_file(bwtlab, task):
    bwtlab.write("my reads.fa", ">a\n" + "GATTACA" * 30 + "\n>b\nGATTAGA\n")
    run = bwtlab.bench(
        "--task", task, "--data", bwtlab.folder / "my reads.fa", "--repetitions", 1).runs[0]
    assert (run["status"], run["dataset"], run["n"]) == ("ok", "my reads.fa", 219)
    assert run["outputs"]


def test_an_integer_alphabet_goes_to_the_entries_that_take_one(bwtlab):
    done = bwtlab.bench(
        "--task", "lcp", "--data", "random:n=9K:sigma=300", "--prefix", "8K", "--repetitions", 1)
    assert {name for name, run in done.by_name.items() if run["status"] == "ok"} == {
        "automatic", "belazzougui", "beller", "prezza-rosone"}
    assert "takes bytes, not tokens" in done.by_name["wavefront"]["reason"]
    assert (done.runs[0]["n"], done.runs[0]["input"]["sigma"]) == (8000, 301)


def test_inputs_are_prepared_once_and_again_if_damaged(bwtlab):
    arguments = [*SMALL, "--algo", "belazzougui"]
    assert "preparing" in bwtlab.bench(*arguments).errors
    assert "preparing" not in bwtlab.bench(*arguments).errors
    next(bwtlab.cache.glob("inputs/*/input.bwt")).write_bytes(b"A#")
    again = bwtlab.bench(*arguments)
    assert "preparing" in again.errors and again.runs[0]["status"] == "ok"


def test_a_race_may_limit_the_instruction_set(bwtlab):
    bwtlab.write("say.json", json.dumps({
        "schema_version": 1, "name": "say", "task": "lcp",
        "command": ["sh", "-c", "echo with $BWTLAB_ISA >&2; exit 1", "{input}"],
        "input": {"format": "bwt"}, "outputs": {"lcp": {"file": "out.lcp", "bytes": 4}}}))
    race = {"task": "lcp", "algorithms": ["wavefront", "say"], "datasets": "random:n=20K"}
    bwtlab.write("sets.json", json.dumps({
        "schema_version": 1, "repetitions": 1, "cache_misses": "off", "programs": "say.json",
        "races": [race, {**race, "instruction_set_limit": "portable"}]}))
    done = bwtlab.bench("sets.json", status=1)
    assert [run.get("instruction_set_limit") for run in done.runs] == [None] * 2 + ["portable"] * 2
    assert done.runs[2]["build"]["instruction_set"] == "portable"
    for run in done.runs[1::2]:
        assert f"with {run['build']['instruction_set']}" in run["reason"]
    assert b"wavefront, up to portable" in done.stdout


def test_a_sampled_check_finds_wrong_values_and_never_stands_in_for_a_full_one(with_faults):
    def race(check):
        with_faults.write("sampled.json", json.dumps({
            "schema_version": 1, "check": check, "repetitions": 1, "cache_misses": "off",
            "races": {
                "task": "lcp", "algorithms": ["wavefront", "capped-at-20", "off-by-one"],
                "datasets": "mutated:n=30K:length=100", "params": {"bytes": 1}}}))
        return with_faults.bench("sampled.json", status=1).by_name

    sampled, full = race("sampled"), race("full")
    assert (sampled["wavefront"]["status"], sampled["wavefront"]["check"]) == ("ok", "sampled")
    assert "the lcp has 20 at row" in sampled["capped-at-20"]["reason"]
    assert "at row 29999" in sampled["off-by-one"]["reason"]
    assert "check" not in full["wavefront"] and "SHA-256" in full["capped-at-20"]["reason"]
    assert sampled["wavefront"]["outputs"] == full["wavefront"]["outputs"]


@pytest.mark.parametrize("entry, width, status, reason", [
    ("off-by-one", 4, "wrong", "SHA-256"),
    ("off-by-one", 1, "wrong", "SHA-256"),
    ("high-byte", 8, "wrong", "above n"),
    ("too-short", 4, "wrong", "79996 bytes, not 80000"),
    ("segfault", 4, "crashed", "signal 11"),
    ("quits", 4, "crashed", "exit status 0"),
    ("throws", 4, "crashed", "lost"),
    ("greedy", 4, "out_of_memory", "allocation"),
    ("leaks", 4, "out_of_memory", "the memory limit of 60"),
    ("uses-100-mib", 4, "out_of_memory", "the memory limit of 60"),
    ("sleeper", 4, "timeout", "after 2 s"),
])
@measures_memory
def test_a_failure_is_recorded_and_never_ranked(with_faults, entry, width, status, reason):
    done = with_faults.bench(
        *SMALL, "--algo", f"{entry},belazzougui", "--bytes", width, "--timeout", 2,
        "--memory-limit", "60M", status=int(status in ("wrong", "crashed")))
    assert done.by_name["belazzougui"]["status"] == "ok"
    run = done.by_name[entry]
    assert run["status"] == status and reason in run["reason"]
    assert run["wall_seconds"] is None and "/" not in run["reason"]
    _, _, first, second, *_ = done.stdout.decode().splitlines()
    assert first.startswith("belazzougui") and second.split()[:2] == [entry, status + ":"]
    assert not list((with_faults.cache / "scratch").iterdir())


def test_larger_sizes_are_skipped_after_a_time_out(with_faults):
    runs = with_faults.bench(
        "--data", "random:n=9K,random:n=20K", "--prefix", "0,2K", "--algo", "sleeper,belazzougui",
        "--timeout", 1, "--repetitions", 1).runs
    assert [(run["n"], run.get("skipped")) for run in runs if run["status"] == "timeout"] == [
        (2000, None), (9000, True), (2000, None), (20_000, True)]
    assert "skipped, as it timed out at n = 2,000" in {run.get("reason") for run in runs}
    assert sum(run["status"] == "ok" for run in runs) == 4


def test_an_unsupported_input_is_a_result(bwtlab):
    run = bwtlab.bench(
        "--task", "rank", "--algo", "dna", "--data", "random:n=999:sigma=5,random:n=999").runs[0]
    assert run["status"] == "unsupported" and "4 distinct symbols" in run["reason"]


def test_a_race_in_which_every_entry_is_unsupported_fails(bwtlab):
    def race(*races, status):
        bwtlab.write("e.json", json.dumps({"schema_version": 1, "repetitions": 1, "races": races}))
        return bwtlab.bench("e.json", *program, "--fresh", status=status).errors

    program = bwtlab.describe("absent", "", command=["no-such-program"])
    fine = {"task": "lcp", "algorithms": "beller", "datasets": "random:n=99"}
    absent = {"task": "lcp", "algorithms": "absent", "datasets": "random:n=98"}
    refused = {"task": "rank", "algorithms": "dna", "datasets": "random:n=999:sigma=5"}
    race(fine, absent, status=0)
    assert "rank of random:n=999:sigma=5: nothing was measured" in race(fine, refused, status=1)
    assert "every entry is unsupported" in race(absent, status=1)
    assert "every entry is unsupported" in bwtlab.run(
        "collect", "out", "-o", "all", "--no-figures", status=1).errors


def test_a_quadratic_entry_that_is_left_out_is_named_even_when_quiet(bwtlab):
    done = bwtlab.bench("--task", "bwt-lcp", "--data", "random:n=201K", "--repetitions", 1, "-q")
    assert b"louza-telles was left out, as it is quadratic" in done.stdout


@measures_memory
def test_memory_and_disk_are_measured(with_faults):
    runs = with_faults.bench(*SMALL, "--algo", "belazzougui,uses-100-mib,writes-3-mib").by_name
    extra = runs["uses-100-mib"]["peak_rss_bytes"] - runs["belazzougui"]["peak_rss_bytes"]
    assert 97 * MIB < extra < 103 * MIB
    assert runs["belazzougui"]["peak_disk_bytes"] == 0
    assert runs["writes-3-mib"]["peak_disk_bytes"] == 3 * MIB


@measures_memory
def test_a_small_program_is_not_charged_for_the_harness(bwtlab):
    bwtlab.write("one.txt", "A" * 1000)
    bwtlab.write("right.lcp", b"".join(value.to_bytes(4, "little") for value in [0, *range(1000)]))
    bwtlab.write("small.json", json.dumps({
        "schema_version": 1, "name": "small", "task": "lcp", "input": {"format": "bwt"},
        "command": ["sh", "-c", "sleep 0.5; cp $0 out", "{here}/right.lcp", "{input}"],
        "outputs": {"lcp": {"file": "out", "bytes": 4}}}))
    runs = bwtlab.bench("--program", "small.json", "--algo", "small", "--data", "one.txt").runs
    assert 0 < min(run["peak_rss_bytes"] for run in runs) < runs[0]["baseline_rss_bytes"]


@measures_memory
def test_a_short_program_has_its_own_peak(bwtlab):
    # The harness holds this input while the program runs.
    data = "random:n=8M:length=99"
    bwtlab.run("datasets", "get", data, "-o", "text")
    bwtlab.run("bwt", "text", "-o", "right")
    for block in ("1M", "6M"):
        words = ["dd", f"if={bwtlab.folder}/right", "of=out.bwt", f"bs={block}", "status=none"]
        bwtlab.write("short.json", json.dumps({
            "schema_version": 1, "name": "short", "task": "bwt", "command": words,
            "input": {"format": "fasta"},
            "outputs": {"bwt": {"file": "out.bwt", "terminator": "#"}}}))
        runs = bwtlab.bench("--program", "short.json", "--algo", "short", "--data", data).runs
        told = 1024 * int(subprocess.check_output(
            ["/usr/bin/time", "-f", "%M", *words], cwd=bwtlab.folder, stderr=subprocess.STDOUT))
        for run in runs:
            assert run["peak_rss_bytes"] == pytest.approx(told, abs=MIB)
            assert max((run["rss_over_time"] or {"bytes": [0]})["bytes"]) <= run["peak_rss_bytes"]


@needs("ldd")
@pytest.mark.skipif(SANITIZED, reason="Highway's assertions call its library")
def test_highways_library_is_not_loaded(bwtlab):
    """Valgrind cannot start it on some virtual machines."""
    loaded = subprocess.check_output(["ldd", bwtlab.program], text=True)
    assert "libc." in loaded and "libhwy" not in loaded


def test_a_file_that_is_gone_by_the_end_counts(with_faults):
    [run] = with_faults.bench(*SMALL, "--algo", "writes-and-removes").runs
    assert run["peak_disk_bytes"] == 5 * MIB
    timeline = run["rss_over_time"]
    assert timeline["step_seconds"] * len(timeline["bytes"]) >= 0.4
    assert max(timeline["bytes"]) == pytest.approx(run["peak_rss_bytes"], abs=2 * MIB)


@measures_memory
def test_the_processes_of_a_program_count_together(bwtlab):
    holder = f"{sys.executable} -c 'import time; x = b\"x\" * (80 << 20); time.sleep(1.5)'"
    program = bwtlab.describe("two", f"{holder} & {holder}; wait")
    [run] = bwtlab.bench(*SMALL, *program, "--algo", "two").runs
    assert 160 * MIB < run["peak_rss_bytes"] < 200 * MIB


@measures_memory
def test_peak_memory_is_what_the_system_says_of_the_command(bwtlab):
    data = "random:n=6M"
    [run] = bwtlab.bench(
        "--data", data, "--task", "lcp", "--algo", "wavefront", "--repetitions", 1).runs
    bwtlab.run("datasets", "get", data, "-o", "text")
    bwtlab.run("bwt", "text", "-o", "x.bwt")
    command, bwtlab.program = bwtlab.program, "/usr/bin/time"
    told = bwtlab.run("-f", "%M", command, "lcp", "x.bwt", "-o", "x.lcp", "--threads", 1, "-q")
    peak = 1024 * int(told.errors)
    assert abs(run["peak_rss_bytes"] + run["harness_rss_bytes"] - peak) <= 0.05 * peak + 2 * MIB


def test_other_work_makes_a_run_noisy(with_faults):
    loads = [
        subprocess.Popen([sys.executable, "-c", "while True: pass"])
        for _ in range(os.cpu_count() // 4 + 1)]
    try:
        done = with_faults.bench(*SMALL, "--algo", "writes-and-removes")
    finally:
        for load in loads:
            load.kill()
    assert done.runs[0]["conditions"]["noisy"] and b"! noisy" in done.stdout
    assert done.runs[0]["conditions"]["load_average"] >= 0


@needs("valgrind")
@measures_memory
def test_simulated_misses_follow_the_access_pattern(with_faults):
    # Neither tool may heed the user's settings.
    with_faults.environment.update(VALGRIND_OPTS="--leak-check=full", BENCHMARK_LIST_TESTS="1")
    done = with_faults.bench(*SMALL, "--algo", "belazzougui,uses-100-mib", misses="simulated")
    plain, filling = (run["cache_misses"] for run in done.runs)
    assert (plain["source"], plain["n"]) == ("simulated", 20_000)
    assert filling["value"] - plain["value"] == pytest.approx(100 * MIB / 64, rel=0.02)


@needs("valgrind")
@measures_memory
def test_simulated_misses_include_those_of_an_outside_program(bwtlab):
    filling = bwtlab.describe("fills", "dd if=/dev/zero of=/dev/null bs=32M count=1 conv=swab")
    done = bwtlab.bench(*SMALL, *filling, "--algo", "fills", misses="simulated")
    assert done.runs[0]["cache_misses"]["value"] > 32 * MIB / 64


@pytest.mark.parametrize("names, tasks", [
    ("wavefront,prezza-rosone", ["lcp"]), ("interleaved", ["unbwt", "sa"]),
    ("blockwise,beller", ["bwt", "lcp"]), ("backward-search", ["count", "locate"])])
def test_the_tasks_that_algorithms_imply(bwtlab, names, tasks):
    plan = bwtlab.run("bench", "--data", "random", "--algo", names, "--dry-run").stdout.decode()
    assert [line.split()[0] for line in plan.splitlines() if line.split()[1:2] == ["of"]] == tasks


def test_results_do_not_identify_the_user(bwtlab):
    bwtlab.write("mine.txt", "some text")
    bwtlab.bench("--data", bwtlab.folder / "mine.txt", "--algo", "belazzougui")
    text = bwtlab.read("out/results.json").decode()
    assert str(bwtlab.folder.parent) not in text and '"/' not in text
    assert f'"{platform.node()}"' not in text and f'"{getpass.getuser()}"' not in text


def test_quick_runs_on_generated_data_without_a_network(bwtlab):
    done = bwtlab.bench("quick", "--prefix", "3000", "--repetitions", 1, "--algo", "wavefront")
    assert b"chrx could not be had, so generated data ran" in done.stdout
    assert b"cannot get the Debian package" in done.stdout
    assert {run["dataset"].split(":")[0] for run in done.runs} == {"mutated"}
    assert {run["status"] for run in done.runs} == {"ok"}


@pytest.mark.parametrize("path", sorted((PROJECT / "experiments").glob("*.json")), ids=str)
def test_the_bundled_experiments_fit_the_schema_and_plan(bwtlab, path):
    validate(json.loads(path.read_text()), "experiment")
    assert b"repetitions each" in bwtlab.run("bench", path.stem, "--dry-run").stdout
    assert not bwtlab.files()


def test_a_race_may_do_without_simulated_misses(bwtlab):
    bwtlab.write("x.json", json.dumps({"schema_version": 1, "repetitions": 1, "races": {
        "task": "lcp", "algorithms": "beller", "datasets": "random:n=99", "simulate": False}}))
    bwtlab.fake_tool("valgrind", "exit 1")
    [run] = bwtlab.bench("x.json", misses="simulated").runs
    assert run["cache_misses"]["reason"] == "its race does not simulate them"


def test_algo_selects_from_an_experiment_and_adds_nothing(bwtlab):
    plan = bwtlab.run("bench", "quick", "--algo", "crochemore", "--dry-run").stdout
    assert b"first 100,000 symbols" in plan and b"12,000,000" not in plan
    bwtlab.refuses("bench", "quick", "--algo", "bwa", status=2, saying="does not race bwa")
    bwtlab.refuses("bench", "trade-off", "--param", "epsilon=1", status=2, saying="give only one")


def experiment(**race):
    race = {"task": "lcp", "datasets": "random", **race}
    return json.dumps({"schema_version": 1, "races": [race]})


def test_an_experiment_file_sweeps_parameters_and_finds_its_data(bwtlab):
    (bwtlab.folder / "study").mkdir()
    bwtlab.write("study/words", "to be or not to be")
    bwtlab.write("study/sweep.json", experiment(
        datasets="words", algorithms=["wavefront", "belazzougui"], params={"batch": [1, "2K"]}))
    runs = bwtlab.bench("study/sweep.json", "--repetitions", 1).runs
    assert [run["params"].get("batch") for run in runs] == [1, 2000, None]


@pytest.mark.parametrize("contents, saying", [
    ("{", "e.json: not valid JSON: parse error at line 1"),
    ("[" * 1000, "e.json: nested deeper"),
    ('{"schema_version": 2}', "e.json: format version 2 is newer"),
    ('{"schema_version": 1}', "e.json: 'races' is missing"),
    (experiment(thread=2), "races[0]: unknown key 'thread'; did you mean 'threads'?"),
    (experiment(threads=[1, 0]), "races[0].threads[1]: expected a whole number from 1"),
    (experiment(algorithms="wavefrot"), "races[0].algorithms: unknown lcp algorithm"),
    (experiment(datasets=["chrX"]), "races[0].datasets[0]: unknown dataset 'chrX'"),
    ('{"schema_version": 1, "memory_limit": "lots"}', "e.json: memory_limit: "),
    ('{"schema_version": 1, "programs": "p.json"}', "e.json: programs: p.json: cannot open"),
    (experiment(params={"bach": 1}), "races[0].params: unknown parameter 'bach'"),
])
def test_a_mistake_in_an_experiment_is_found_before_anything_runs(bwtlab, contents, saying):
    bwtlab.write("e.json", contents)
    bwtlab.refuses("bench", "e.json", saying=saying)
