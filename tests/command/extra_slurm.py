"""`bench --slurm` and the example workflow on a real Slurm of one node, on loopback.

`./run test-extra` runs these.
"""

import getpass
import os
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest
from conftest import PROJECT, cases_of, wait_until

CONFIGURATION = """
ClusterName=bwtlab
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
ReturnToService=2
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=all Nodes=ALL Default=YES State=UP
"""
PLAN = [
    "--data", "random:n=30K,my reads; $(x).fa", "--prefix", "2K,0", "--task", "lcp",
    "--algo", "wavefront,beller,stalls", "--threads", "1,2", "--repetitions", 2,
    "--timeout", 100, "--memory-limit", "200M", "--cache-misses", "off", "--no-figures"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture
def slurm(bwtlab):
    """Gives a function that runs one of Slurm's commands."""
    def ask(*arguments):
        return subprocess.run(
            arguments, env=bwtlab.environment, capture_output=True, text=True).stdout.strip()

    # The path of a socket must be short.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "spool").mkdir()
        (folder / "key").write_bytes(os.urandom(64))
        (folder / "key").chmod(0o600)
        (folder / "slurm.conf").write_text(CONFIGURATION.format(
            host=socket.gethostname().split(".")[0], ports=[free_port(), free_port()],
            user=getpass.getuser(), folder=folder))
        bwtlab.environment["SLURM_CONF"] = str(folder / "slurm.conf")
        munge = [
            "/usr/sbin/munged", "--foreground", "--force", f"--key-file={folder}/key",
            *(f"--{kind}={folder}/munge.{kind}" for kind in ("socket", "pid-file", "seed-file"))]
        daemons = [subprocess.Popen(munge)]
        try:
            wait_until((folder / "munge.socket").exists)
            for daemon in ("slurmctld", "slurmd"):
                daemons.append(
                    subprocess.Popen([f"/usr/sbin/{daemon}", "-D"], env=bwtlab.environment))
            wait_until(lambda: ask("sinfo", "--noheader", "--format=%T") == "idle")
            yield ask
        finally:
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait()


def stalling_plan(bwtlab):
    """Its program stalls in the second shard, while the file `stall` is there."""
    bwtlab.write("my reads; $(x).fa", ">a\n" + "GATTACA" * 500 + "\n>b\nGATTAGA\n")
    bwtlab.write("stall", "")
    return PLAN + bwtlab.describe("stalls", (
        f'if [ "$SLURM_ARRAY_TASK_ID" = 2 ] && [ -e "{bwtlab.folder}/stall" ]; then\n'
        f'  touch "{bwtlab.folder}/stalled"; sleep 99\nfi'))


def test_a_killed_task_is_named_and_the_resumed_run_equals_the_local_one(bwtlab, slurm):
    plan = stalling_plan(bwtlab)
    bwtlab.environment["SBATCH_EXPORT"] = "NONE"
    bench = bwtlab.start("bench", *plan, "--slurm", "-o", "on %a cluster")
    wait_until((bwtlab.folder / "stalled").exists)
    job = slurm("squeue", "--noheader", "--format=%F").split()[0]
    asked = slurm("scontrol", "show", "job", f"{job}_2")
    for request in ("OverSubscribe=NO", "TimeLimit=00:24:00", "MinMemoryNode=456M", "CPUs/Task=2"):
        assert request in asked
    slurm("scancel", "--signal=KILL", "--full", f"{job}_2")
    assert "missing or unfinished: shard 2/4" in bench.communicate(timeout=120)[1].decode()
    assert bench.returncode == 1
    partial = bwtlab.runs("on %a cluster")

    (bwtlab.folder / "stall").unlink()
    bwtlab.run("bench", *plan, "--slurm", "-o", "on %a cluster")
    bwtlab.run("bench", *plan, "-o", "local")
    whole = bwtlab.runs("on %a cluster")
    assert len(partial) < len(whole) == 32 and all(run in whole for run in partial)
    assert cases_of(whole) == cases_of(bwtlab.runs("local"))
    assert {run["status"] for run in whole} == {"ok"}


def test_an_interrupt_cancels_the_job(bwtlab, slurm):
    bench = bwtlab.start("bench", *stalling_plan(bwtlab), "--slurm", "--shards", 3)
    wait_until((bwtlab.folder / "stalled").exists)
    bench.send_signal(signal.SIGINT)
    assert b"was cancelled" in bench.communicate(timeout=30)[1]
    wait_until(lambda: not slurm("squeue", "--noheader"), 30)
    assert "sbatch ended with" in bwtlab.run(
        "bench", "--data", "random:n=99", "--slurm", "--slurm-option=--partition=absent",
        status=1).errors


def test_nodes_may_be_shared_and_a_job_that_fits_none_is_cancelled(bwtlab, slurm):
    race = ("--data", "random:n=99", "--algo", "beller", "--slurm")
    assert len(bwtlab.bench(*race, "--slurm-option=--oversubscribe").runs) == 3
    said = bwtlab.run("bench", *race, "--slurm-option=--cpus-per-task=64", status=1).errors
    assert "PartitionConfig" in said and "was cancelled" in said
    wait_until(lambda: not slurm("squeue", "--noheader"), 30)


def start_workflow(bwtlab, *flags):
    """On five files, whose BWT by one command is left in `right`."""
    for file in range(5):
        bwtlab.run("datasets", "get", f"random:n=200K:length=99:seed={file}",
                   "-o", f"in {file}.txt")
    bwtlab.run("bwt", *sorted(path.name for path in bwtlab.folder.glob("in *")), "-o", "right")
    return subprocess.Popen(
        ["snakemake", "-s", PROJECT / "examples/workflow/Snakefile", *flags,
         "--config", "inputs=in *.txt", "threads=2"],
        cwd=bwtlab.folder, env=bwtlab.environment, stderr=subprocess.PIPE, text=True)


def test_the_workflow_gives_the_bwt_of_one_command(bwtlab):
    bwtlab.fake_tool("bwtlab", f'echo "$@" >>called; exec "{bwtlab.program}" "$@"')
    workflow = start_workflow(bwtlab, "--cores", "2")
    said = workflow.communicate(timeout=200)[1]
    assert workflow.returncode == 0, said
    assert bwtlab.read("all.bwt") == bwtlab.read("right")
    assert bwtlab.read("all.bwt.json") == bwtlab.read("right.json")
    # What a job asks for beyond bwtlab's cap is left to Snakemake.
    assert "mem_mb=162" in said and b"--memory 34M" in bwtlab.read("called")


def test_the_workflow_outlives_a_killed_job(bwtlab, slurm):
    stalled = bwtlab.folder / "stalled"
    bwtlab.fake_tool("bwtlab", (
        f'if [ "$1" = merge ] && [ ! -e "{stalled}" ]; then\n'
        f'  echo "$SLURM_JOB_ID" > "{stalled}.new"; mv "{stalled}.new" "{stalled}"; sleep 99\nfi\n'
        f'exec "{bwtlab.program}" "$@"'))
    workflow = start_workflow(
        bwtlab, "--jobs", "4", "--retries", "1", "--cluster-sync",
        "sbatch --wait --cpus-per-task {threads} --mem {resources.mem_mb}")
    wait_until(stalled.exists, 200)
    job = stalled.read_text().strip()
    asked = slurm("scontrol", "show", "job", job)
    assert "CPUs/Task=2" in asked and "MinMemoryNode=226M" in asked
    slurm("scancel", "--signal=KILL", "--full", job)
    said = workflow.communicate(timeout=300)[1]
    assert workflow.returncode == 0 and "Trying to restart job" in said, said
    assert bwtlab.read("all.bwt") == bwtlab.read("right")
