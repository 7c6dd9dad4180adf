"""Odd paths, formats that are hard to guess, and pattern and experiment files as they come."""
import gzip
import json
import os
import random
import threading

import pytest

WORD = "".join(random.Random(1).choices("ACGTn", k=300_000))


def saved_ways(text):
    ways = [
        text, text.replace("\n", "\r\n"), text.replace("\n", "\r"), text.rstrip("\n"),
        text.replace("\n", " \t\n"), text.replace("\n", "\n\n"), "\ufeff" + text]
    return [way.encode() for way in ways] + [
        text.encode("utf-16"), ("\ufeff" + text).encode("utf-16-be"), gzip.compress(text.encode())]


@pytest.mark.parametrize("name", [
    "a b", "-x", "é✓", "$(touch ran);`touch ran`", "a'\"b", "a\nb", "{0}%s", "[a,b]", "*",
    os.fsdecode(b"\xff"), "x" * 240], ids=ascii)
def test_odd_paths(bwtlab, name):
    bwtlab.write(name, ">r\nGATTACA\n")
    bwtlab.run("bwt", f"--output={name}.bwt", "--", name, name)
    assert bwtlab.run("unbwt", "-o", "-", "--", f"{name}.bwt").stdout == b"GATTACA\n" * 2
    bwtlab.run("index", f"--output={name}.idx", "--", name)
    assert bwtlab.run("count", "--", f"{name}.idx", "A").stdout == b"A\t3\n"
    assert len(bwtlab.files()) == 4


def test_several_inputs_of_different_kinds(bwtlab):
    bwtlab.write("a", gzip.compress(b">a\nac"))
    bwtlab.write("b", "\ufeffGT".encode("utf-16-le"))
    os.mkfifo(bwtlab.folder / "c")
    threading.Thread(target=bwtlab.write, args=("c", "@q\nTT\n+\n@I"), daemon=True).start()
    done = bwtlab.run("bwt", "a", "b", "c", "-", "-o", "x.bwt", input=b"CA\r\n")
    assert "(read as fasta and fastq and lines)" in done.errors
    assert bwtlab.run("unbwt", "x.bwt", "-o", "-").stdout == b"AC\nGT\nTT\nCA\n"


@pytest.mark.parametrize("length", [4, 131_071, 131_072, 262_143, 300_000])
@pytest.mark.parametrize("end, kind, back", [
    ("", "text", ""), ("\n", "lines", "\n"), (" \r\nAC", "lines", "\nAC\n")])
def test_the_guess_does_not_depend_on_the_length_of_a_line(bwtlab, length, end, kind, back):
    contents = (WORD[:length] + end).encode()
    bwtlab.write("in", contents)
    for source in ("in", "-"):
        assert f"(read as {kind})" in bwtlab.run("bwt", source, "-o", "x", input=contents).errors
        assert bwtlab.run("unbwt", "x", "-o", "-").stdout.decode() == WORD[:length] + back


@pytest.mark.parametrize("contents", [
    b"", gzip.compress(b"BAM\1\0\0\0\0"), b"> quoted\nHello, you.\n", b"@HD\tVN:1\n@SQ\tSN:x\n",
    b"Made today.\n>r\nGATTACA\n", b"nohup: ignoring input\r\n@r\r\nacgt\r\n+\r\nIIII\r\n",
    b"TTACA\n>cut\nGA\n"])
def test_what_cannot_be_told_asks_for_the_format(bwtlab, contents):
    bwtlab.write("in", contents)
    bwtlab.refuses("bwt", "in", "-o", "x", saying="--as")
    bwtlab.run("bwt", "in", "-o", "x", "--as", "text")
    assert bwtlab.run("unbwt", "x", "-o", "-").stdout == contents


def test_markdown_is_a_text(bwtlab):
    done = bwtlab.run("bwt", "-", "-o", "x", input=b"# Title\n> Quoted,\nand more.\n")
    assert "(read as text)" in done.errors


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("form", [">r\n{}\n", "@r\n{0}\n+\n{0}\n", "{}\r\n"])
def test_joined_files_each_with_a_byte_order_mark(bwtlab, form, encoding):
    # The second mark falls at, and across, the end of the reader's buffer.
    for length in (3, *range(131_062, 131_068)):
        words = [WORD[:length].upper(), "CAT", "TAG"]
        joined = "".join("\ufeff" + form.format(word) for word in words).encode(encoding)
        bwtlab.run("bwt", "-", "-o", "x", input=joined)
        assert bwtlab.run("unbwt", "x", "-o", "-").stdout.decode().splitlines() == words


@pytest.mark.parametrize("indexed", [b">r\nGATTACA\n", b"GATTACA\n", b"GATTACA"])
def test_a_second_column_is_not_taken_for_part_of_a_sequence(bwtlab, indexed):
    bwtlab.run("index", "-", "-o", "x.idx", input=indexed)
    for line in ("ACA\tprimer", "p1,GATTACA", "p2 GATTACA", "a GATTACA", "left GATTACA",
                 "GATTACA;", '"GATTACA"', "GATTACA 12", "ACTB GATTACA", "MYC GATTACA"):
        bwtlab.refuses(
            "count", "x.idx", "--patterns", "-", input=f"\tGAT\t\n{line}\n".encode(),
            saying="line 2: it has several columns")
    grouped = b"GAT TAC A\nGA TTA CA\nGAT TACA\nGAR YAC\nA-X#\n"
    assert bwtlab.run("count", "x.idx", "--patterns", "-", input=grouped).stdout == (
        b"GATTACA\t1\n" * 3 + b"GARYAC\t0\nA-X#\t0\n")
    bwtlab.refuses(
        "count", "x.idx", "--patterns", "-", input="GAT\n".encode("utf-16-le"), saying="UTF-16")


@pytest.mark.parametrize("indexed", [b">r\nGATTACA\n", b"GATTACA\n", b"GATTACA"])
def test_pattern_files(bwtlab, indexed):
    bwtlab.run("index", "-", "-o", "x.idx", input=indexed)
    for saved in saved_ways("GAT\nA\nACA\n") + [
            "GAT\u00a0 \nA\nACA\u00a0".encode(), "\ufeffGAT\n\ufeff\ufeffA\nACA\n\ufeff".encode()]:
        done = bwtlab.run("count", "x.idx", "--patterns", "-", input=saved)
        assert done.stdout == b"GAT\t1\nA\t3\nACA\t1\n", saved


@pytest.mark.parametrize("algorithm", ["interleaved", "backward-search"])
def test_patterns_at_the_edges(bwtlab, algorithm):
    bwtlab.run("index", "-", "--as", "lines", "-o", "x.idx", input=b"-a b\0\nb\0-a\n")
    patterns = b"b\0\n\na \n-a\0\n" + b"-a" * 20 + b"\n\0b\n"
    done = bwtlab.run(
        "locate", "x.idx", "--algo", algorithm, "--patterns", "-", "--", "-a", input=patterns)
    assert done.stdout == b"-a\t0\t0\n-a\t1\t2\nb\0\t0\t3\nb\0\t1\t0\na \t0\t1\n"
    bwtlab.refuses("locate", "x.idx", "", status=2, saying="the value is empty")


def test_experiment_files(bwtlab):
    races = [{"task": "lcp", "datasets": ["random:n=1K"], "algorithms": ["beller"]}]
    clean = "// A note.\n" + json.dumps({"schema_version": 1, "races": races}, indent=1) + "\n"
    plans = set()
    for saved in saved_ways(clean):
        bwtlab.write("x.json", saved)
        plans.add(bwtlab.run("bench", "x.json", "--dry-run").stdout)
    assert len(plans) == 1 and b"beller" in plans.pop()
