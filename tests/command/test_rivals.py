"""What rivals are told by their parameters, and that they then answer rightly."""
import json

import pytest

from conftest import PROJECT, needs, validate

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


@needs("eGap")
@pytest.mark.parametrize("task", ["bwt", "bwt-lcp", "merge"])
def test_egap_is_right_in_little_memory(bwtlab, task):
    done = bwtlab.bench(
        "--task", task, "--algo", "egap", "--data", READS.replace("60K", "600K"), "--param",
        "memory=1M,10000M", "--repetitions", 1)
    assert [run["status"] for run in done.runs] == ["ok", "ok"]
