"""What rivals are told by their parameters, and that they then answer rightly."""
import json

import pytest

from conftest import PROJECT, validate

READS = "mutated:n=60K:copies=3:rate=0.01:length=100"


def words_given(bwtlab, program, *arguments):
    """Runs bwtlab with a mock in the rival's place, which notes its words and fails."""
    bwtlab.write("reads.txt", "ACGTTGCA" * 200 + "\n")
    bwtlab.fake_tool(program, f'echo " $* " >"{bwtlab.folder}/words"; exit 1')
    bwtlab.run(*arguments, "-o", "out", status=1)
    return bwtlab.read("words").decode()


@pytest.mark.parametrize("path", sorted(PROJECT.glob("baselines/programs/*.json")), ids=str)
def test_the_descriptors_fit_the_schema(path):
    validate(json.loads(path.read_text()), "program")


@pytest.mark.parametrize("command", [
    ["bwt", "reads.txt"], ["bwt", "reads.txt", "--lcp", "lcp"], ["merge", "a.bwt", "a.bwt"]])
@pytest.mark.parametrize("flags, words", [
    ([], " -m 10000 "), (["--param", "memory=1.5G"], " -m 1536 "),
    # Our own process would not fit in this.
    (["--memory", "1M"], " -m 1 ")])
def test_egap_is_always_told_its_memory(bwtlab, command, flags, words):
    bwtlab.run("bwt", "-", "--as", "lines", "-o", "a.bwt", input=b"ACG\nAC\n")
    assert words in words_given(bwtlab, "eGap", *command, "--algo", "egap", *flags)


def test_a_program_gets_its_memory_in_bytes_or_mebibytes(bwtlab):
    program = bwtlab.describe(
        "sized", f'echo "$2 $3" >>"{bwtlab.folder}/words"',
        command=["sized", "{input}", "{memory}", "{memory_mib}"],
        parameters={"memory": {"default": "2G"}})
    done = bwtlab.bench(
        *program, "--task", "lcp", "--algo", "sized", "--data", "random:n=1K", "--param",
        "memory=2G,1536K")
    assert {run["status"] for run in done.runs} == {"ok"}
    assert set(bwtlab.read("words").decode().splitlines()) == {"2147483648 2048", "1572864 1"}


@pytest.mark.parametrize("fields, saying", [
    ({"parameters": {"memory": {"default": 0}}}, "parameters.memory.default: memory must be"),
    ({"parameters": {"memory": {"default": "much"}}}, "'much' is not a size"),
    ({"command": ["sized", "{memory_mib}"]}, "placeholder 'memory_mib'")])
def test_a_bad_memory_in_a_descriptor(bwtlab, fields, saying):
    program = bwtlab.describe("sized", "", **fields)
    bwtlab.refuses("bench", *program, "--task", "lcp", "--data", "random:n=1K", saying=saying)


@pytest.mark.parametrize("entry, program, setting, words, by_default", [
    ("ropebwt", "ropebwt", "on_disk=1", " -f columns ", " -O -o "),
    ("ropebwt3", "ropebwt3", "batch_size=5M", " -m 5000000 ", " -m 7000000000 "),
    ("grlbwt", "grlbwt-cli", "length_bytes=2", " -b 2 ", " -b 1 "),
    ("bigbwt", "bigbwt", "modulus=30", " -w 10 -p 30 ", " -w 10 -p 100 "),
    ("bigbwt", "bigbwt", "window=6", " -w 6 -p 100 ", " -w 10 -p 100 "),
    ("bwa", "bwa", "algorithm=is", " pac2bwt input", " pac2bwtgen input"),
    ("bwa", "bwa", "algorithm=rb2", " pac2bwt -d input", " pac2bwtgen input")])
def test_a_parameter_becomes_the_rivals_option(bwtlab, entry, program, setting, words, by_default):
    command = ["bwt", "reads.txt", "--as", "lines", "--algo", entry, "--threads", 1]
    assert words in words_given(bwtlab, program, *command, "--param", setting)
    assert by_default in words_given(bwtlab, program, *command)


def race(bwtlab, task, entry, data, *settings):
    listed = json.loads(bwtlab.run("list", "--task", task, "--json").stdout)
    if not next(one for one in listed if one["name"] == entry)["available"]:
        pytest.skip(f"{entry} is not installed")
    flags = [word for setting in settings for word in ("--param", setting)]
    return bwtlab.bench(
        "--task", task, "--algo", entry, "--data", data, "--repetitions", 1, *flags).runs


@pytest.mark.parametrize("task, entry, data, settings, cases", [
    *((task, "egap", READS.replace("60K", "600K"), ["memory=1M,10000M"], 2)
      for task in ("bwt", "bwt-lcp", "merge")),
    ("bwt", "ropebwt3", READS, ["batch_size=5K", "ropebwt2=0,1"], 2),
    ("count", "movi", READS, ["queries=3K", "length=1,4,30", "at_once=1,16", "ftab=0,4"], 12),
    ("count", "move-r", READS, ["queries=3K"], 1),
    ("locate", "move-r", READS, ["queries=3K", "rlzsa=0,1"], 2)])
def test_a_rival_passes_the_check_with_each_setting(bwtlab, task, entry, data, settings, cases):
    assert [run["status"] for run in race(bwtlab, task, entry, data, *settings)] == ["ok"] * cases


@pytest.mark.parametrize("entry, settings", [("move-r", []), ("movi", ["at_once=1,3"])])
@pytest.mark.parametrize("letters", ["ACGT", "ACGNT"])
def test_patterns_that_do_not_occur_count_nothing(bwtlab, entry, settings, letters):
    bwtlab.write("own.fa", f">a\n{letters * 9}\n>b\nACCA\n>c\nAGGT\n")
    # Suffixes of these occur, or they hold a rival's separator or a byte above ASCII.
    bwtlab.write("patterns", b"TTCCA\nXCCA\nCCX\nT%A\nA%A\nT#A\nA#A\n%\nA\xe9\nCCA\nG\n")
    runs = race(bwtlab, "count", entry, "own.fa", "patterns=patterns", *settings)
    assert {run["status"] for run in runs} == {"ok"}


def test_a_run_says_which_sdsl_it_had(bwtlab):
    [run] = race(bwtlab, "lcp", "sdsl-beller2", "random:n=5K")
    build = run["build"]["libraries"]["sdsl-lite"]
    assert build in ("with popcount", "without popcount")
    assert ("no popcount" in run["caveat"]) == (build == "without popcount")
