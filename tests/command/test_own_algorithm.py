"""Outside programs by descriptor, and entries in C++."""

import json
import re
import subprocess

import pytest
from conftest import BIN, PROJECT, links_the_build, validate

TEXT = ["--data", "random:n=3K", "--repetitions", 1]
READS = ["--data", "mutated:n=3K:length=40", "--repetitions", 1]
EXAMPLE = PROJECT / "examples/own-program/python-sort.json"


@pytest.mark.parametrize("path", [*(PROJECT / "baselines/programs").iterdir(), EXAMPLE], ids=str)
def test_descriptors_fit_the_schema(path):
    validate(json.loads(path.read_text()), "program")


def test_the_example_of_the_manual(bwtlab):
    manual = (PROJECT / "docs/own-algorithm.md").read_text()
    assert re.search(r"```json\n(.*?)```", manual, re.S)[1] == EXAMPLE.read_text()
    done = bwtlab.bench(
        "--program", EXAMPLE, "--algo", "python-sort", "--data", "random:n=3K," + READS[1],
        "--repetitions", 1)
    assert [run["status"] for run in done.runs] == ["ok", "unsupported"]
    bwtlab.environment["BWTLAB_PROGRAMS"] = str(EXAMPLE)
    built = bwtlab.run("bwt", "-", "-o", "-", "--algo", "python-sort", input=b"BANANA")
    assert built.stdout == b"ANNB#AA"


def describe(bwtlab, script, **fields):
    """A descriptor whose program is a script that may call bwtlab as $B."""
    bwtlab.fake_tool("own", f'B="{bwtlab.program}"\n{script}')
    descriptor = {"schema_version": 1, "name": "own", "command": ["own", "{input}"], **fields}
    bwtlab.write("own.json", json.dumps(descriptor))
    return ["--program", "own.json", "--algo", "own"]


@pytest.mark.parametrize("form", ["lines", "fasta", "fastq"])
def test_each_convention_is_converted(bwtlab, form):
    program = describe(
        bwtlab, f'$B bwt - --as {form} -o b --lcp l --bytes "$1" --terminator 0x01 -q\n'
        '{ printf "?"; cat b; echo; }; { head -c "$1" l; cat l; } >"skipped.$1"',
        task="bwt-lcp", command=["own", "{bytes}"], input={"format": form, "standard_input": True},
        outputs={"bwt": {"file": "-", "terminator": ["0x00", "0x01"], "skip": 1},
                 "lcp": {"file": "skipped.{bytes}", "bytes": [2, 8], "skip": 1}})
    runs = bwtlab.bench(*READS, *program, "--bytes", "1,4").runs
    assert [run["status"] for run in runs] == ["ok", "ok"]


def test_parameters_threads_and_decimal_arrays(bwtlab):
    program = describe(
        bwtlab, f'echo "$@" >>"{bwtlab.folder}/calls"; $B sa "$1" -o - -q | od -An -tu4 -v',
        task="sa", parameters={"depth": {"default": 2}, "fast": {"default": 0, "choices": [0, 1]}},
        command=["own", "{input}", "{{{depth}}}", "-t{threads}", {"if": "fast", "then": "-f"}],
        input={"format": "bwt", "terminator": "$"},
        outputs={"sa": {"file": "-", "format": "decimal"}})
    runs = bwtlab.bench(
        *TEXT, *program, "--threads", 2,
        "--param", "fast=0,fast=1,depth=0.5,inverse=0,inverse=1").runs
    assert [run["status"] for run in runs] == ["ok", "ok", "unsupported", "unsupported"]
    assert bwtlab.read("calls") == b"input-1.bwt {0.5} -t2\ninput-1.bwt {0.5} -t2 -f\n"


def test_merging_by_a_program_that_gives_no_lcp(bwtlab):
    program = describe(
        bwtlab, '$B merge "$@" -o b --da - -q | tr 01 "\\000\\001" >d', task="merge",
        command=["own", "{inputs}"], input={"format": "bwt", "direct": True},
        outputs={"bwt": {"file": "b", "terminator": "#"}, "da": {"file": "d", "format": "binary"}})
    runs = bwtlab.bench(*READS, *program, "--param", "da=1,lcp=0,lcp=1").runs
    assert [(run["status"], run.get("reason")) for run in runs] == [
        ("ok", None), ("unsupported", "own gives no lcp")]


@pytest.mark.parametrize("script, fields, status, reason", [
    ("head -c 12000 /dev/zero >out; exit", {}, "wrong", "SHA-256"),
    ("echo 1 >out; exit", {}, "wrong", "has 2 bytes, not 12000"),
    ("echo no space; exit 0", {}, "crashed", "left no out: no space"),
    ("echo bad flag >&2; exit 3", {}, "crashed", "exit status 3: bad flag"),
    ("", {"accepts": {"symbols": "ACG"}}, "unsupported", "takes only ACG, not 'T'"),
    ("", {"accepts": {"least_symbols": 5000}}, "unsupported", "so few symbols"),
    ("", {"input": {"format": "bwt", "terminator": "A"}}, "unsupported", "takes 'A' for the end"),
    ("", {"command": ["absent-program"]}, "unsupported", "no absent-program on PATH"),
])
def test_a_program_that_fails_is_a_result(bwtlab, script, fields, status, reason):
    program = bwtlab.describe("own", script, **fields)
    [run] = bwtlab.bench(
        *TEXT, *program, "--algo", "own", status=int(status != "unsupported")).runs
    assert run["status"] == status and reason in run["reason"]


def test_a_command_never_vouches_for_what_is_no_bwt(bwtlab):
    describe(
        bwtlab, "printf 'A$B'", task="bwt", input={"format": "text"},
        outputs={"bwt": {"file": "-", "terminator": "$"}})
    bwtlab.environment["BWTLAB_PROGRAMS"] = "own.json"
    bwtlab.refuses("bwt", "-", "-o", "x", "--algo", "own", input=b"AB", saying="not a BWT")


@pytest.mark.parametrize("fields, saying", [
    ({"schema_version": 2}, "format version 2 is newer"),
    ({"comand": 1}, "unknown key 'comand'; did you mean 'command'?"),
    ({"command": "own {input}"}, "command: expected a list of words"),
    ({"command": ["own", "{imput}"]}, "command[1]: unknown placeholder 'imput'; did you mean"),
    ({"input": {"format": "fasta"}}, "input.format: unknown value 'fasta'"),
    ({"outputs": {"lcp": {"file": "x", "bytes": 3}}}, "outputs.lcp.bytes: expected 1, 2, 4 or 8"),
    ({"parameters": {"n": {"default": 1}}}, "parameters.n: this name has a meaning already"),
    ({"parameters": {"k": {"default": 1, "choices": [2]}}}, "parameters.k.default: it is none"),
    ({"outputs": {}}, "outputs: 'lcp' is missing"),
    ({"name": "wavefront"}, "name: the task lcp has an entry 'wavefront' already"),
])
def test_a_mistake_in_a_descriptor_is_found_before_anything_runs(bwtlab, fields, saying):
    bwtlab.describe("own", "")
    bwtlab.write("own.json", json.dumps(json.loads(bwtlab.read("own.json")) | fields))
    bwtlab.refuses("bench", *TEXT, "--program", "own.json", saying="own.json: " + saying)


def test_an_entry_in_the_tree(with_faults):
    [run] = with_faults.bench(*TEXT, "--algo", "comparison-sort").runs
    assert run["status"] == "ok" and {"sort", "gather"} < set(run["phases"])


@links_the_build
def test_a_project_that_links_the_installed_harness(bwtlab):
    prefix, build = bwtlab.folder / "prefix", bwtlab.folder / "build"
    for arguments in (
        ["--install", BIN.parent, "--prefix", prefix],
        ["-S", PROJECT / "examples/own-entry", "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}"],
        ["--build", build],
    ):
        subprocess.run(["cmake", *arguments], check=True)
    bwtlab.program = build / "my-bench"
    bwtlab.run(
        "bench", *TEXT, "--algo", "comparison-sort,blockwise", "--cache-misses", "off", "-o", "out")
    assert [run["status"] for run in bwtlab.runs()] == ["ok", "ok"]
    assert b"comparison-sort" in bwtlab.read("out/figures/report.html")
