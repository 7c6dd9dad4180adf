import json
import os
import pty
import shlex
import struct
import subprocess

import pytest

COMMANDS = [
    "bwt", "unbwt", "lcp", "merge", "sa", "stats", "list", "datasets", "datasets list",
    "datasets get", "bench", "plot", "plcp", "topology", "index", "count", "locate", "extract",
    "collect", "compare", "convert"]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_that_parses(bwtlab, command):
    text = bwtlab.run(*command.split(), "--help").stdout.decode()
    examples = text.split("Example:\n")[1].strip().splitlines()
    assert examples
    for example in examples:
        assert example.strip().startswith(f"bwtlab {command}")
        for flag in (word for word in shlex.split(example) if word.startswith("--")):
            assert flag in text.split("Example:")[0]


def test_text_to_bwt_to_lcp(bwtlab):
    bwtlab.write("in put", "BANANA")
    closing = bwtlab.run("bwt", "in put", "-o", "x.bwt").errors
    assert "7 symbols (read as text)" in closing and "peak memory" in closing
    assert bwtlab.read("x.bwt") == b"ANNB#AA"
    assert bwtlab.run("lcp", "x.bwt", "-o", "x.lcp", "--quiet").errors == ""
    assert struct.unpack("<7I", bwtlab.read("x.lcp")) == (0, 0, 1, 3, 0, 0, 2)


def test_collection_through_pipes(bwtlab):
    fasta = b">a\nACG\n>b\nAC\n>c\nacg\n"
    bwt = bwtlab.run("bwt", "-", "-o", "-", "--terminator", "0x24", input=fasta).stdout
    assert bwt == b"GCG$$$AAACC"
    lcp = bwtlab.run("lcp", "-", "-o", "-", "--bytes", 1, input=bwt).stdout
    assert list(lcp) == [0, 0, 0, 0, 2, 3, 0, 1, 2, 0, 1]
    bwtlab.run("bwt", "-", "-o", "x.bwt", "--lcp", "x.lcp", "--bytes", 1, input=fasta)
    assert bwtlab.read("x.lcp") == lcp


def test_a_blank_line_is_an_empty_string_and_the_user_is_told(bwtlab):
    done = bwtlab.run("bwt", "-", "-o", "-", input=b"AC\n\nA\n \n")
    assert done.stdout == b"C#A###A"
    assert "in 4 strings, 2 of them empty (read as lines)" in done.errors


def test_a_terminal_sees_the_phases(bwtlab):
    bwtlab.write("x.bwt", "ANNB#AA")
    screen, terminal = pty.openpty()
    command = [bwtlab.program, "lcp", bwtlab.folder / "x.bwt", "-o", os.devnull]
    subprocess.run(command, stderr=terminal, check=True)
    assert b"\rtraverse" in os.read(screen, 4096)


@pytest.mark.parametrize("contents, flags, saying", [
    (None, [], "x.bwt: cannot open: No such file"),
    ("", [], "x.bwt: it is empty"),
    ("ACGT", [], "x.bwt: no terminator"),
    ("ACGT#", ["--terminator", "$"], "x.bwt: not a BWT: the terminator '$' does not occur"),
    ("#AACC", [], "x.bwt: not a BWT"),
    ("#AACC", ["--algo", "belazzougui"], "x.bwt: not a BWT"),
    ("A" * 300 + "#", ["--bytes", 1], "x.bwt: the largest LCP value, 299, does not fit"),
])
def test_bad_input_leaves_an_older_output_alone(bwtlab, contents, flags, saying):
    if contents is not None:
        bwtlab.write("x.bwt", contents)
    bwtlab.write("x.lcp", "old")
    bwtlab.refuses("lcp", "x.bwt", "-o", "x.lcp", *flags, saying=saying)


@pytest.mark.parametrize("arguments, saying", [
    ("", "name a command"),
    ("lpc", "unknown command 'lpc'"),
    ("lcp x", "--output is required"),
    ("lcp x y -o z", "not expected: y"),
    ("lcp x -o y --thread 2", "did you mean '--threads'?"),
    ("lcp x -o y --algo wavefrnt", "did you mean 'wavefront'?"),
    ("lcp x -o y --bytes 3", "bytes must be one of 1, 2, 4, 8"),
    ("lcp x -o y --threads 0", "--threads: it must be from 1"),
    ("lcp x -o y --terminator ab", "--terminator: 'ab' is neither"),
    ("lcp x -o y --param bach=1", "did you mean 'batch'?"),
    ("lcp x -o x", "an output would replace this input"),
    ("lcp x -o x.json", "an output would replace this input"),
    ("bwt x -o y --lcp ./y", "two outputs"),
    ("bwt x -o y --as fastx", "unknown format 'fastx'"),
    ("bwt x -o y --bytes 1", "--bytes needs --lcp"),
    ("list --task lpc", "unknown task"),
    ("datasets get chrX", "did you mean 'chrx'?"),
    ("bench quik", "did you mean 'quick'?"),
    ("bench --data illumnia", "did you mean 'illumina'?"),
    ("bench --data random --algo wavfront", "did you mean 'wavefront'?"),
    ("bench --data random --bytes 3", "bytes must be one of"),
])
def test_wrong_usage(bwtlab, arguments, saying):
    bwtlab.write("x", "ANNB#AA")
    bwtlab.refuses(*arguments.split(), status=2, saying=saying)


def test_the_instruction_set_can_be_chosen(bwtlab):
    bwtlab.environment["BWTLAB_ISA"] = "portable"
    run = bwtlab.bench("--data", "random:n=500", "--algo", "wavefront").runs[0]
    assert run["build"]["instruction_set"] == "portable"
    bwtlab.environment["BWTLAB_ISA"] = "mmx"
    bwtlab.refuses("list", status=2, saying="BWTLAB_ISA asks for 'mmx'")


def test_list_says_why_an_entry_is_unavailable(bwtlab):
    def entries():
        listed = json.loads(bwtlab.run("list", "--json").stdout)
        return {(entry["task"], entry["name"]): entry for entry in listed}

    bwtlab.environment["PATH"] = str(bwtlab.tools)
    assert entries()["lcp", "automatic"]["default"]
    assert entries()["lcp", "bwt2lcp"]["reason"] == "there is no bwt2lcp on PATH"
    bwtlab.fake_tool("bwt2lcp", "echo 'Error: no luck'")
    assert entries()["lcp", "bwt2lcp"]["available"]
    bwtlab.write("x.bwt", "C#A")
    bwtlab.refuses("lcp", "x.bwt", "-o", "x.lcp", "--algo", "bwt2lcp", saying="Error: no luck")
