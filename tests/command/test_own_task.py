"""Tasks of one's own, in C++ and by descriptor, and programs that search."""

import json
import re

import pytest
from conftest import PROJECT

READS = ["--data", "mutated:n=2K:length=30", "--repetitions", 1]
EBWT = PROJECT / "examples/own-task-program"
SEARCH = PROJECT / "examples/own-search"


def task(bwtlab, **fields):
    bwtlab.write("task.json", json.dumps(
        {"schema_version": 1, "name": "size", "inputs": "strings", "outputs": "size", **fields}))


def program(bwtlab, name, script, **fields):
    bwtlab.fake_tool(name, f'echo {name} >>"{bwtlab.folder}/calls"; B="{bwtlab.program}"\n{script}')
    bwtlab.write(f"{name}.json", json.dumps({
        "schema_version": 1, "name": name, "task": "task.json", "command": [name, "{inputs}"],
        "input": {"format": "lines"}, "outputs": {"size": {"file": "-"}}, **fields}))
    return ["--program", f"{name}.json"]


def statuses(done):
    return {name: run["status"] for name, run in done.by_name.items()}


def test_the_example_in_cpp(with_faults):
    with_faults.write("in", "BANANA")
    done = with_faults.bench(
        "--task", "run-lengths", "--data", "in", "--param", "builder=default,in-place",
        "--repetitions", 1)
    assert [(run["status"], run["params"], run["metrics"]) for run in done.runs] == [
        ("ok", {"builder": builder}, {"runs": 5}) for builder in ("default", "in-place")]
    listed = with_faults.run("list", "--task", "run-lengths").stdout
    assert b"[builder=default]" in listed


def test_a_task_in_cpp_takes_outside_programs_and_checks_them(with_faults):
    own = program(with_faults, "own", "echo 1", task="run-lengths",
                  outputs={"lengths": {"file": "-"}})
    done = with_faults.bench(*READS, *own, "--task", "run-lengths", status=1)
    assert statuses(done) == {"scan": "ok", "own": "wrong"}
    assert done.by_name["own"]["reason"] == "these are not the lengths of the runs"


def test_the_example_by_descriptor(bwtlab):
    shown = re.findall(r"```json\n(.*?)```", (PROJECT / "docs/own-algorithm.md").read_text(), re.S)
    assert shown[1] == (EBWT / "ebwt.json").read_text()
    bwtlab.write("powers", "ABAB\nAB\nBA\nABB\n")
    cheat = program(bwtlab, "cheat", 'tr -d "\\n" <"$1"', task=str(EBWT / "ebwt.json"),
                    outputs={"symbols": {"file": "-"}})
    done = bwtlab.bench(
        *READS, "--data", "powers", "--program", EBWT / "python-ebwt.json", *cheat,
        "--task", "ebwt", "--param", "method=doubling,keys", status=1)
    assert [run["status"] for run in done.runs] == ["wrong", "ok", "ok"] * 2
    assert done.runs[0]["reason"] == "the checker refused it: it does not invert to the input"
    assert done.runs[-2]["metrics"] == {"rounds": 4, "output bytes": 11}


def test_a_reference_runs_once_and_again_when_it_changes(bwtlab):
    task(bwtlab, reference="plain")
    race = [*READS, "--task", "size", *program(bwtlab, "plain", 'wc -c <"$1"'),
            *program(bwtlab, "good", "echo 2000"), *program(bwtlab, "bad", "echo 7")]
    done = bwtlab.bench(*race, "--algo", "good,bad", status=1)
    assert statuses(done) == {"good": "ok", "bad": "wrong"}
    assert (done.by_name["good"]["check"], done.by_name["good"]["reference"]) == (
        "reference", "plain")
    assert b"compared with those of plain" in done.stdout
    bwtlab.bench(*race, "--algo", "good,bad", status=1)
    assert sorted(bwtlab.read("calls").split()) == [b"bad", b"good", b"plain"]
    program(bwtlab, "plain", "echo 7")
    assert statuses(bwtlab.bench(*race, "--algo", "good,bad", status=1)) == {
        "good": "wrong", "bad": "ok"}
    program(bwtlab, "plain", "exit 3")
    [run] = bwtlab.bench(*race, "--algo", "good", "--fresh", status=1).runs
    assert run["status"] != "ok" and "its reference plain gave no answer" in run["reason"]


def test_a_race_without_a_check_must_be_asked_for_and_is_marked_everywhere(bwtlab):
    task(bwtlab)
    race = [*READS, "--task", "size", *program(bwtlab, "own", "echo 7")]
    bwtlab.refuses("bench", *race, status=2, saying="no check and no reference; --unchecked")
    done = bwtlab.bench(*race, "--unchecked")
    assert done.runs[0]["check"] == "none"
    bwtlab.run("plot", "out")
    figures = list(bwtlab.folder.glob("out/figures/*.svg"))
    shown = [done.stdout, done.stderr, bwtlab.run("compare", "out", "out").stdout,
             bwtlab.run("bench", *race, "--unchecked", "--dry-run").stdout,
             *(path.read_bytes() for path in figures),
             *(bwtlab.read(f"out/figures/{name}")
               for name in ("tables.md", "tables.tex", "tables.csv", "report.html"))]
    assert figures and all(b"unchecked" in text for text in shown)


def test_an_unchecked_run_is_never_taken_for_a_checked_one(with_faults):
    race = [*READS, "--algo", "off-by-one"]
    assert statuses(with_faults.bench(*race, "--unchecked")) == {"off-by-one": "ok"}
    assert statuses(with_faults.bench(*race, status=1)) == {"off-by-one": "wrong"}


def test_a_checker_that_changes_is_run_again_and_one_that_breaks_stops_the_race(bwtlab):
    task(bwtlab, checker=["judge", "{size}", "{kind}", "{n}", "{unit}"],
         parameters={"unit": {"default": "bytes"}})
    race = [*READS, "--task", "size", *program(bwtlab, "own", "echo collection 2000 bytes")]
    bwtlab.fake_tool("judge", '[ "$(cat "$1")" = "$2 $3 $4" ]')
    done = bwtlab.bench(*race, "--param", "unit=bytes,bits", status=1)
    assert [run["status"] for run in done.runs] == ["ok", "wrong"]
    bwtlab.run("plot", "out")
    assert b"unit=bits" in bwtlab.read("out/figures/tables.md")
    bwtlab.fake_tool("judge", "echo no memory; exit 2")
    assert "checker of the task size ended with exit status 2: no memory" in bwtlab.bench(
        *race, status=1).errors


@pytest.mark.parametrize("inputs, conventions, sizes", [
    (["bwt", "bwt", "bwt"], {"format": "bwt"}, "651 682 667"),
    (["strings", "bwt"], {"strings": {"format": "lines"}, "bwt": {"format": "bwt"}}, "2000 2000")])
def test_several_inputs(bwtlab, inputs, conventions, sizes):
    task(bwtlab, inputs=inputs, checker=["grep", "-qx", sizes, "{size}"])
    own = program(bwtlab, "own", 'echo $(stat -c %s "$@")', input=conventions)
    assert statuses(bwtlab.bench(*READS, "--task", "size", *own)) == {"own": "ok"}


def test_an_experiment_names_its_task_by_its_programs(bwtlab):
    task(bwtlab)
    program(bwtlab, "own", "echo 7")
    bwtlab.write("e.json", json.dumps({"schema_version": 1, "programs": "own.json", "races": {
        "task": "size", "datasets": "random:n=1K", "unchecked": True}}))
    assert {run["check"] for run in bwtlab.bench("e.json").runs} == {"none"}


@pytest.mark.parametrize("fields, saying", [
    ({"name": "lcp"}, "name: there is a task 'lcp' already"),
    ({"inputs": ["bwt", "strings"]}, "its inputs must be"),
    ({"outputs": "../x"}, "the name of an output may hold only"),
    ({"outputs": "input"}, "outputs: this name has a meaning"),
    ({"checker": ["true", "{sise}"]}, "checker[1]: unknown placeholder 'sise'"),
    ({"schema_version": 2}, "format version 2 is newer")])
def test_a_mistake_in_a_task_is_found_before_anything_runs(bwtlab, fields, saying):
    task(bwtlab, **fields)
    bwtlab.refuses("bench", *READS, *program(bwtlab, "own", ""), saying="task.json: " + saying)


def test_a_missing_reference_or_task_is_an_error(with_faults):
    task(with_faults, reference="absent")
    own = program(with_faults, "own", "")
    with_faults.refuses("bench", *READS, "--task", "size", *own, status=2,
                        saying="reference of the task size is an unknown size algorithm 'absent'")
    with_faults.environment["BWTLAB_TEST_ORPHAN"] = "1"
    for command in (["list"], ["list", "--task", "bwt"], ["bench", "quick", "--dry-run"]):
        with_faults.refuses(*command, saying="the entry 'orphan' has an unknown task 'lpc'")


@pytest.mark.parametrize("name", ["count", "locate"])
def test_the_example_that_searches(bwtlab, name):
    race = [*READS, "--task", name, "--program", SEARCH / f"python-{name}.json",
            "--algo", "python-search,interleaved"]
    done = bwtlab.bench(*race, "--param", "queries=200,length=3,12")
    assert [run["status"] for run in done.runs] == ["ok"] * 4
    own = done.by_name["python-search"]
    assert own["index_bytes"] == 9 * 2000 and {"prepare", "query"} < set(own["phases"])

    bwtlab.write("pizza", "# number=3 length=2 file=x forbidden=\nACGT?A")
    bwtlab.write("lines", "A\nACG\n")
    done = bwtlab.bench(*race, "--param", "patterns=pizza,lines", "--fresh")
    assert [(run["status"], run["params"]["queries"]) for run in done.runs] == [
        ("ok", 3), ("ok", 3), ("ok", 2), ("unsupported", 2)]
    assert re.fullmatch(r"pizza@\w{12}", done.runs[0]["params"]["patterns"])
    bwtlab.refuses("bench", *race, "--param", "patterns=absent", saying="absent: there is no such")


@pytest.mark.parametrize("script, status, reason", [
    ('$B index "$1" -o x -q; $B count x --patterns "$2" -q', "ok", ""),
    ('sed "s/.*/1/" "$2"', "wrong", "SHA-256"), ("echo 1", "wrong", "have 1 lines, not one for"),
    ('cat "$2"', "wrong", "line 1 of the program's answers")])
def test_the_counts_of_a_program_are_checked(bwtlab, script, status, reason):
    own = program(bwtlab, "own", script, task="count", command=["own", "{input}", "{patterns}"],
                  patterns="lines", outputs={"counts": {"file": "-"}})
    [run] = bwtlab.bench(*READS, *own, "--algo", "own", "--param", "queries=50,length=4",
                         status=int(status != "ok")).runs
    assert run["status"] == status and reason in run.get("reason", "")


@pytest.mark.parametrize("name", ["index", "tree-index"])
def test_the_index_files_are_raced_and_checked(with_faults, name):
    done = with_faults.bench(*READS, "--task", name, status=1)
    assert statuses(done).pop("of-another-text") == "wrong"
    assert [run["status"] for run in done.runs].count("ok") == len(done.runs) - 1 > 0
