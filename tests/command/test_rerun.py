"""The folder that `bench` leaves, as a reviewer would use it."""

import hashlib
import json
import shutil

from conftest import PROJECT, cases_of, validate

QUICKLY = ("--repetitions", 1, "--no-figures", "--cache-misses", "off")


def test_a_moved_folder_repeats_the_race_without_the_original_program(bwtlab):
    shutil.copytree(PROJECT / "examples/own-program", bwtlab.folder / "mine")
    bwtlab.write("my.txt", "GATTACA" * 9)
    bwtlab.run(
        "bench", "--program", bwtlab.folder / "mine/python-sort.json", "--task", "bwt", "--algo",
        "python-sort,blockwise", "--data", f"{bwtlab.folder}/my.txt,random:n=500", "--param",
        "k=16,32", "-o", bwtlab.folder / "first", *QUICKLY)
    for path, contents in bwtlab.files().items():
        assert str(bwtlab.folder.parent).encode() not in (contents or b""), path
    left = json.loads(bwtlab.read("first/experiment.json"))
    validate(left, "experiment")
    assert left["record"]["command"][:4] == ["bwtlab", "bench", "--program", "python-sort.json"]
    assert left["record"]["inputs"]["my.txt"] == hashlib.sha256(b"GATTACA" * 9).hexdigest()

    shutil.rmtree(bwtlab.folder / "mine")
    (bwtlab.folder / "first").rename(bwtlab.folder / "moved")
    bwtlab.run("bench", "moved/experiment.json", "-o", "second", "--no-figures")
    assert cases_of(bwtlab.runs("second")) == cases_of(bwtlab.runs("moved"))
    assert [run["status"] for run in bwtlab.runs("second")] == ["ok"] * 6

    bwtlab.write("my.txt", "CATS")
    done = bwtlab.run("bench", "moved/experiment.json", "-o", "third", "--no-figures", status=1)
    assert "my.txt" in done.errors and "SHA-256" in done.errors


def test_a_file_of_the_users_is_never_replaced(bwtlab):
    mine = json.dumps({
        "schema_version": 1,
        "races": {"task": "lcp", "algorithms": "beller", "datasets": "random:n=99"}})
    bwtlab.write("experiment.json", mine)
    for _ in range(2):
        bwtlab.run("bench", "experiment.json", "-o", ".", *QUICKLY)
    assert bwtlab.read("experiment.json").decode() == mine
    edited = bwtlab.read("experiment-2.json").replace(b"n=99", b"n=98", 1)
    assert not (bwtlab.folder / "experiment-3.json").exists()

    bwtlab.write("experiment-2.json", edited)
    bwtlab.run("bench", "experiment.json", "-o", ".", *QUICKLY)
    assert bwtlab.read("experiment-2.json") == edited
    assert b"n=99" in bwtlab.read("experiment-3.json")


def test_a_rerun_leaves_out_and_names_an_entry_that_is_not_there(with_faults):
    ordinary = with_faults.program.with_name("bwtlab")
    data = {"datasets": "random:n=99"}
    with_faults.write("e.json", json.dumps({
        "schema_version": 1, "figures": [{"kind": "memory"}, {"y": "depth"}], "races": [
            {"task": "lcp", "algorithms": ["deep", "beller"], "params": {"depth": 7}, **data},
            {"task": "bwt", "algorithms": "comparison-sort", **data},
            {"task": "run-lengths", **data}]}))
    with_faults.run("bench", "e.json", "-o", "first", *QUICKLY)
    with_faults.program = ordinary
    with_faults.refuses("bench", "first/experiment.json", saying="unknown lcp algorithm 'deep'")
    printed = with_faults.run(
        "bench", "first/experiment.json", "--algo", "beller", "-o", "out", "-q").stdout
    assert [(run["algorithm"], run["status"]) for run in with_faults.runs()] == [("beller", "ok")]
    for name in (b"deep for lcp", b"comparison-sort for bwt", b"the task run-lengths"):
        assert name in printed.splitlines()[0]


def test_a_rerun_of_all_entries_names_those_that_are_not_there(with_faults):
    with_faults.run("bench", "--task", "bwt", "--data", "random:n=99", "-o", "first", *QUICKLY)
    with_faults.program = with_faults.program.with_name("bwtlab")
    plan = with_faults.run("bench", "first/experiment.json", "--dry-run").stdout
    assert plan.startswith(b"Left out, as this bwtlab lacks them: comparison-sort for bwt\n")
