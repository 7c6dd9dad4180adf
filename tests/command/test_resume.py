"""Interrupted, repeated, concurrent and sharded runs."""

import json
import os
import shutil
import signal
from pathlib import Path

import pytest
from conftest import cases_of, wait_until

DATA = ["--data", "random:n=9K", "--task", "lcp", "--repetitions", 2]
OUT = ["-o", "out", "--no-figures", "--cache-misses", "off"]
PLAN = [*DATA, "--algo", "wavefront,beller", "--prefix", "1K,2K,3K,4K,5K"]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def stalling(bwtlab):
    """Flags for a program that starts a daemon, and then stalls while the file `stall` is there."""
    bwtlab.write("stall", "")
    return bwtlab.describe("stalls", (
        f'setsid sleep 999 & echo $! $$ >"{bwtlab.folder}/pids.new"; head -c 9999 /dev/zero >big\n'
        f'mv "{bwtlab.folder}/pids.new" "{bwtlab.folder}/pids"\n'
        f'if [ -e "{bwtlab.folder}/stall" ]; then sleep 999; fi'))


def expect_nothing_left(bwtlab):
    pids = bwtlab.read("pids").decode().split()
    wait_until(lambda: not any(map(is_running, pids)), 10)
    wait_until(lambda: not list((bwtlab.cache / "scratch").iterdir()), 10)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL, signal.SIGTERM])
def test_a_killed_run_tidies_up_and_resumes_to_the_same_cases(bwtlab, how):
    arguments = [*DATA, *stalling(bwtlab), "--algo", "wavefront,stalls", "--prefix", "1K,0"]
    bench = bwtlab.start("bench", *arguments, *OUT)
    wait_until((bwtlab.folder / "pids").exists)
    bwtlab.run("bench", *arguments, *OUT, status=1).errors.index("another bwtlab is writing")
    os.killpg(bench.pid, how)
    assert bench.wait() == -how
    expect_nothing_left(bwtlab)
    [first] = bwtlab.runs()
    bwtlab.run("collect", "out", "-o", "all", "--no-figures", status=1).errors.index("unfinished")

    (bwtlab.folder / "stall").unlink()
    resumed = bwtlab.bench(*arguments).runs
    expect_nothing_left(bwtlab)
    assert len(resumed) == 8 and resumed[0] == first
    anew = bwtlab.bench(*arguments, "--fresh").runs
    assert cases_of(anew) == cases_of(resumed) and anew[0] != first


def test_a_time_out_ends_all_that_a_program_started(bwtlab):
    arguments = [*DATA, *stalling(bwtlab), "--algo", "stalls,beller"]
    before = bwtlab.bench(*arguments, "--timeout", 1)
    assert before.by_name["stalls"]["status"] == "timeout"
    expect_nothing_left(bwtlab)
    (bwtlab.folder / "stall").unlink()
    assert bwtlab.bench(*arguments, "--timeout", 1).runs == before.runs
    longer = bwtlab.bench(*arguments, "--timeout", 50)
    assert [run["status"] for run in longer.runs] == ["ok"] * 4
    assert longer.by_name["beller"] == before.by_name["beller"]


def test_a_run_goes_on_when_the_command_is_rebuilt(bwtlab):
    copy = shutil.copy(bwtlab.program, bwtlab.tools)
    program = bwtlab.describe("rebuilds", f'rm -f "{copy}"')
    bwtlab.program = copy
    runs = bwtlab.bench(*DATA, *program, "--algo", "rebuilds,beller").runs
    assert [run["status"] for run in runs] == ["ok"] * 4


def test_only_what_is_missing_or_changed_runs_again(bwtlab):
    def new_runs(*more, data=b"GATTACA" * 99):
        bwtlab.write("mine", data)
        before = bwtlab.runs() if (bwtlab.folder / "out").exists() else []
        after = bwtlab.bench("--data", "mine", "--task", "lcp", *program, *more).runs
        return [run["algorithm"] for run in after if run not in before], len(after)

    program = bwtlab.describe("own", "")
    both = ["--algo", "wavefront,own", "--repetitions", 1]
    assert new_runs(*both) == (["wavefront", "own"], 2)
    assert new_runs(*both) == ([], 2)
    bwtlab.describe("own", "true")
    assert new_runs(*both) == (["own"], 2)
    assert new_runs(*both, data=b"GATTACA" * 98) == (["wavefront", "own"], 2)
    assert new_runs(*both) == (["wavefront", "own"], 2)
    assert new_runs(*both, "--param", "batch=5") == (["wavefront"], 3)
    assert new_runs("--algo", "own", "--repetitions", 2) == (["own"], 4)
    bwtlab.program = bwtlab.program.with_name("bwtlab-with-faults")
    # Other C++ entries are nothing to an outside program.
    assert new_runs(*both) == (["wavefront"], 4)


def test_results_of_the_first_release_are_kept_and_read(bwtlab):
    old = json.loads((Path(__file__).parents[1] / "files/results-v1.json").read_text())
    (bwtlab.folder / "out").mkdir()
    bwtlab.write("out/results.json", json.dumps(old))
    bwtlab.run("compare", "out", "out")
    bwtlab.run("collect", "out", "-o", "joined")
    assert bwtlab.runs("joined") == old["runs"]
    assert bwtlab.bench(*DATA, "--algo", "beller").runs[:-2] == old["runs"]


@pytest.mark.parametrize("contents, saying", [
    ("{", "not valid JSON"), ('{"schema_version": 2}', "format version 2 is newer"),
    ('{"schema_version": 1, "experiment": {}, "machines": [{"id": "m"}], "runs": [{}]}',
     "runs[0]: 'task' is missing")])
def test_results_that_cannot_be_read_are_not_replaced(bwtlab, contents, saying):
    bwtlab.write("results.json", contents)
    bwtlab.refuses("bench", *DATA, "-o", ".", saying=saying)
    bwtlab.refuses("compare", ".", ".", saying=saying)


def test_shards_make_the_whole_and_the_missing_are_named(bwtlab):
    for index in (1, 2, 3):
        bwtlab.run("bench", *PLAN, *OUT[2:], "--shard", f"{index}/3", "-o", f"part{index}")
    assert [len(bwtlab.runs(f"part{index}")) for index in (1, 2, 3)] == [8, 8, 4]
    plan = bwtlab.run("bench", *PLAN, "--shard", "3/3", "--dry-run").stdout
    assert b"first 3,000 symbols" in plan and b"2 cases" in plan
    joining = ["-o", "whole", "--no-figures"]
    errors = bwtlab.run("collect", "part2", "absent", *joining, status=1).errors
    assert "missing or unfinished: shards 1/3, 3/3" in errors and "absent" in errors
    bwtlab.run("collect", "whole", "part1", "part2", "part3", "part3", *joining)
    assert cases_of(bwtlab.runs("whole")) == cases_of(bwtlab.bench(*PLAN).runs)

    bwtlab.run("bench", *PLAN[:-1], "1K", *OUT[2:], "--shard", "2/3", "-o", "empty")
    bwtlab.refuses("collect", "part1", "empty", *joining, saying="of another experiment")
    for wrong in ("0/3", "4/3", "3", "a/b"):
        bwtlab.refuses("bench", *PLAN, "--shard", wrong, status=2, saying="--shard")


def test_times_from_different_machines_are_never_pooled(bwtlab):
    bwtlab.bench(*DATA, "--algo", "beller")
    text = bwtlab.read("out/results.json").decode()
    [machine] = json.loads(text)["machines"]
    bwtlab.write("there.json",
                 text.replace(machine["id"], "elsewhere").replace(machine["cpu"], "Another"))
    assert "2 kinds of machine" in bwtlab.run("collect", "out", "there.json", "-o", "all").errors
    assert bwtlab.read("all/figures/tables.md").count(b"| beller ") == 2


def test_versions_of_a_program_are_kept_apart_and_a_fault_is_never_dropped(bwtlab):
    for folder, script in (("old", ""), ("new", "true")):
        bwtlab.run("bench", *DATA, *bwtlab.describe("own", script), "--algo", "own", *OUT[2:],
                   "-o", folder)
    bwtlab.run("collect", "old", "new", "-o", "both")
    assert bwtlab.read("both/figures/tables.md").count(b"| own, version ") == 2
    flaky = json.loads(bwtlab.read("new/results.json"))
    flaky["runs"] = [flaky["runs"][0] | {"status": "wrong", "reason": "once", "wall_seconds": None}]
    bwtlab.write("flaky.json", json.dumps(flaky))
    bwtlab.run("collect", "new", "flaky.json", "-o", "all", "--no-figures", status=1)


def test_two_files_of_one_name_both_stay(bwtlab):
    for folder, text in (("a", "BANANA"), ("b", "ANANAS")):
        (bwtlab.folder / folder).mkdir()
        bwtlab.write(f"{folder}/text", text)
        runs = bwtlab.bench("--data", f"{folder}/text", "--algo", "beller", "--repetitions", 1).runs
    assert len({run["input"]["digest"] for run in runs}) == 2


def test_slurm_is_asked_on_the_right_cluster_and_without_the_users_filters(bwtlab):
    bwtlab.environment["SQUEUE_STATES"] = "R"
    bwtlab.fake_tool("sbatch", f'echo "$@" >"{bwtlab.folder}/submitted"; echo "7;far"')
    bwtlab.fake_tool("squeue", (
        'echo "CLUSTER: far"; [ -e asked ] || echo "7_1 QOSGrpCpuLimit|all"\n'
        'echo "$SQUEUE_STATES|$*" >asked'))
    done = bwtlab.run(
        "bench", "--data", "random:n=99", "--slurm", "--slurm-option=--mem-per-cpu=1G", status=1)
    assert "Waiting in Slurm's queue: 7_1 QOSGrpCpuLimit\n" in done.errors
    assert bwtlab.read("asked").startswith(b"|") and b"--clusters=far" in bwtlab.read("asked")
    assert b"--export=ALL" in bwtlab.read("submitted") and b"--mem=" not in bwtlab.read("submitted")


@pytest.mark.parametrize("reason", ["PartitionConfig", "PartitionTimeLimit", "QOSMaxMemoryPerJob"])
def test_a_job_that_can_never_start_is_cancelled(bwtlab, reason):
    bwtlab.fake_tool("sbatch", "echo 7")
    bwtlab.fake_tool("squeue", f'echo "7_[2-3] {reason}|all"; echo "7_1 None|all"')
    bwtlab.fake_tool("scancel", 'echo "$@" >cancelled')
    done = bwtlab.run("bench", "--data", "random:n=99", "--slurm", "-q", status=1)
    assert f"{reason}, so job 7 can never start" in done.errors
    assert bwtlab.read("cancelled") == b"7\n"


@pytest.mark.parametrize("option, is_exclusive", [
    ("--oversubscribe", False), ("-s", False), ("--signal=INT", True)])
def test_a_user_may_share_the_nodes(bwtlab, option, is_exclusive):
    bwtlab.fake_tool("sbatch", f'echo "$@" >"{bwtlab.folder}/submitted"; exit 1')
    bwtlab.run("bench", "--data", "random:n=99", "--slurm", f"--slurm-option={option}", status=1)
    assert (b"--exclusive" in bwtlab.read("submitted")) == is_exclusive


@pytest.mark.parametrize("lost_bytes, machines", [(3 << 20, 1), (1 << 30, 2)])
def test_a_drift_of_memory_makes_no_other_machine(bwtlab, lost_bytes, machines):
    race = ("--algo", "beller", "--data", "random:n=2K", "--repetitions", 2)
    bwtlab.bench(*race)
    now = bwtlab.read("out/results.json").decode()
    [machine] = json.loads(now)["machines"]
    earlier = now.replace(machine["id"], "0123456789ab").replace(
        str(machine["memory_bytes"]), str(machine["memory_bytes"] - lost_bytes))
    # A fingerprint covers the machine's id.
    earlier = earlier.replace(bwtlab.runs()[0]["fingerprint"], "0" * 64)
    for name, contents in [("now", now), ("earlier", earlier), ("out/results.json", earlier)]:
        bwtlab.write(name, contents)
    assert len({run["machine"] for run in bwtlab.bench(*race).runs}) == machines
    report = bwtlab.run("compare", "earlier", "now").stdout
    assert (b"The machines differ" in report) == (machines == 2)
    bwtlab.run("collect", "earlier", "now", "-o", "both", "--no-figures")
    assert len({run["machine"] for run in bwtlab.runs("both")}) == machines
    bwtlab.run("plot", "earlier", "now", "-o", "figures")
    assert (machine["id"].encode() in bwtlab.read("figures/report.html")) == (machines == 2)
