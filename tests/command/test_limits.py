"""What is past a limit is refused in little time and memory. What is below costs what it needs."""
import gzip
import json
import os

import pytest

from conftest import limited, measures_memory

pytestmark = measures_memory
RACE = {"task": "bwt", "datasets": "random", "algorithms": "blockwise"}


def experiment(**race):
    return json.dumps({"schema_version": 1, "races": [RACE | race]}, separators=",:")


def refuses_quickly(bwtlab, *arguments, saying, status=1):
    done = bwtlab.run(*arguments, status=status, preexec_fn=limited(250, seconds=10))
    assert saying in done.errors and len(done.errors) < 2000
    assert not (bwtlab.folder / "out").exists()


@pytest.mark.parametrize("command", ["bwt", "lcp", "index", "convert --from ropebwt"])
def test_too_many_symbols(bwtlab, command):
    bwtlab.write("huge", "")
    try:
        os.truncate(bwtlab.folder / "huge", 1 << 40)
    except OSError as error:
        pytest.skip(f"no sparse file of 1 TiB here: {error}")
    refuses_quickly(
        bwtlab, *command.split(), "huge", "-o", "out",
        saying="huge: 1099511627776 symbols are more than the limit")
    (bwtlab.folder / "huge").unlink()


def test_an_input_without_an_end_under_a_cap(bwtlab):
    refuses_quickly(
        bwtlab, "bwt", "/dev/zero", "-o", "out", "--memory", "50M",
        saying="/dev/zero: this needs more memory than was allowed")


def test_layers_names_and_sidecars(bwtlab):
    packed = b">a\nACGT\n"
    for _ in range(4):
        packed = gzip.compress(packed)
    assert bwtlab.run("bwt", "-", "-o", "-", input=packed).stdout == b"T#ACG"
    bwtlab.write("in", gzip.compress(packed))
    refuses_quickly(bwtlab, "bwt", "in", "-o", "out", saying="in: compressed more often than")
    bwtlab.write("in", ">" + "x" * 65536 + "\nA\n")
    refuses_quickly(bwtlab, "index", "in", "-o", "out", saying="line 1: the name is longer than")
    bwtlab.write("in", "A#")
    (bwtlab.folder / "in.json").symlink_to("/dev/zero")
    refuses_quickly(bwtlab, "lcp", "in", "-o", "out", saying="in.json: longer than the limit")


@pytest.mark.parametrize("contents, saying", [
    (" " * 2_000_000, "longer than the limit"),
    ("[" * 500_000, "nested deeper than the limit"),
    (json.dumps({key: 0 for key in range(80_000)}), "more keys than the limit"),
    ("[" + "{}," * 300_000 + "{}]", "expected an object"),
    ('"' + "x" * 1_000_000, "not valid JSON"),
    (experiment(**{"x" * 1_000_000: 1}), "unknown key"),
    (experiment(prefixes=[*range(1000)], threads=[*range(1, 1000)], params={"k": [*range(1, 999)]}),
     "more cases than the limit"),
], ids=lambda value: value[:12])
def test_an_experiment_past_a_limit(bwtlab, contents, saying):
    bwtlab.write("x.json", contents)
    refuses_quickly(bwtlab, "bench", "x.json", "--dry-run", saying=saying)


@pytest.mark.parametrize("race", [
    {"prefixes": [*range(1, 100_001)]}, {"params": {"k": [*range(1, 100_001)]}}])
def test_the_largest_plan_is_made_in_linear_time(bwtlab, race):
    bwtlab.write("x.json", experiment(**race))
    plan = bwtlab.run("bench", "x.json", "--dry-run", preexec_fn=limited(500, seconds=20)).stdout
    assert plan.count(b"  blockwise") == 100_000


def test_many_empty_strings_and_long_headers(bwtlab):
    strings = 2_000_000
    bwtlab.write("in", "\n" * strings)
    bwtlab.write("in.fa", ">a " + "x" * 100_000_000 + "\nGATTACA\n")
    for command in (
        "bwt in --as lines -o x.bwt --lcp x.lcp --bytes 1", "unbwt x.bwt -o back",
        "index in.fa -o x.idx",
    ):
        bwtlab.run(*command.split(), "--threads", 1, preexec_fn=limited(140))
    assert (bwtlab.read("x.bwt"), bwtlab.read("x.lcp")) == (b"#" * strings, bytes(strings))
    assert bwtlab.read("back") == bwtlab.read("in")
    assert bwtlab.run("locate", "x.idx", "TTA").stdout == b"TTA\ta\t2\n"
