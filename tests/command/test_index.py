"""plcp, topology, index, count, locate, extract, and the example programs."""

import gzip
import json
import random

import pytest

from conftest import BIN

FASTA = ">chr1 first\nGATTacagat\ntaca\n>2\nTTACAG\n>\nACAG\n>a:b:1-2 read\nNNGAT\n"


@pytest.fixture
def indexed(bwtlab):
    bwtlab.write("in.fa.gz", gzip.compress(FASTA.encode()))
    assert "read as fasta" in bwtlab.run("index", "in.fa.gz", "-o", "x.idx", "--tree").errors
    return bwtlab


def bits(text):
    return int(text[::-1], 2).to_bytes((len(text) + 7) // 8, "little")


@pytest.mark.parametrize("algo", ["wavefront", "prezza-rosone"])
def test_the_bits_of_banana(bwtlab, algo):
    bwtlab.write("x.bwt", "ANNB#AA")
    options = ("x.bwt", "-o", "-", "--algo", algo, "--epsilon", "0.3")
    assert bwtlab.run("plcp", *options).stdout == bits("10000111101010")
    tree = "(()(()(()()))()(()()))"
    assert bwtlab.run("topology", *options).stdout == bits(tree.translate({40: "1", 41: "0"}))
    bwtlab.write("x.bwt", "A#B")
    for command in ("plcp", "topology"):
        bwtlab.refuses(command, "x.bwt", "-o", "out", "--algo", algo, saying="x.bwt: not a BWT")
        bwtlab.refuses(command, "x.bwt", "-o", "out", "--epsilon", "1e-9", status=2, saying="0.001")


@pytest.mark.parametrize("algo", ["interleaved", "backward-search"])
def test_count_and_locate(indexed, algo):
    done = indexed.run("count", "x.idx", "gat", "ACAT", "AGA", "A#T", "#", "X", "--algo", algo)
    assert done.stdout == b"gat\t3\nACAT\t0\nAGA\t1\nA#T\t0\n#\t0\nX\t0\n"
    assert "6 patterns, 4 matches" in done.errors
    assert indexed.run("locate", "x.idx", "ACAG", "X", "nn", "--algo", algo).stdout == (
        b"ACAG\tchr1\t4\nACAG\t2\t2\nACAG\t#2\t0\nnn\ta:b:1-2\t0\n")


@pytest.mark.parametrize("contents", [
    b"GAT\nac\n", b"GAT\r\nac", b"GAT\rac\r", b"\xef\xbb\xbfGAT \n\n \nac\t\n",
    "GAT\nac\n".encode("utf-16"), gzip.compress(b"GAT\nac\n")])
def test_pattern_files_as_people_save_them(indexed, contents):
    indexed.write("p", contents)
    expected = b"N\t2\nGAT\t3\nac\t4\n"
    assert indexed.run("count", "x.idx", "N", "--patterns", "p").stdout == expected
    assert indexed.run("count", "x.idx", "--patterns", "-", "N", input=contents).stdout == expected


def test_patterns_are_taken_as_typed(bwtlab):
    bwtlab.write("[t]", "a-b --x [a,b] ++ %% list A \x01")
    bwtlab.run("index", "[t]", "-o", "x.idx")
    patterns = ["[a,b]", "++", "%%", "list", "A", "\x01", "--", "-b", "--x", "--"]
    counts = bwtlab.run("count", "x.idx", *patterns).stdout.decode().splitlines()
    assert counts == [f"{pattern}\t1" for pattern in patterns[:6] + patterns[7:]]
    assert bwtlab.run("count", "x.idx", "--patterns", "-", input=b"b \n").stdout == b"b \t1\n"
    bwtlab.refuses("count", "x.idx", "", status=2, saying="the value is empty")
    bwtlab.refuses("count", "x.idx", status=2, saying="give a pattern")
    bwtlab.refuses("count", "x.idx", "--patterns", "absent", saying="absent: cannot open")


def test_fasta_is_no_pattern_file(indexed):
    indexed.refuses("count", "x.idx", "--patterns", "in.fa.gz", saying="line 1: this looks like")


def test_extract(indexed):
    regions = ["chr1", "chr1:4-9", "2", "#2", "#1:1-1", "a:b:1-2", "a:b:1-2:1-3"]
    assert indexed.run("extract", "x.idx", *regions).stdout == (
        b"GATTACAGATTACA\nACAGA\nTTACAG\nACAG\n\nNNGAT\nNG\n")
    indexed.refuses("extract", "x.idx", "chr9:1-2", saying="x.idx: it has no record 'chr9'")
    indexed.refuses("extract", "x.idx", "#4", saying="from #0 to #3")
    indexed.refuses("extract", "x.idx", "chr1:3-15", saying="which has 14 symbols")
    for wrong in ("chr1:3", "chr1:5-4", "chr1:-1-2", "chr1:a-b"):
        indexed.refuses("extract", "x.idx", wrong, status=2, saying="is not FROM-TO")
    indexed.run("index", "in.fa.gz", "in.fa.gz", "-o", "twice.idx")
    indexed.refuses("extract", "twice.idx", "chr1", saying="choose one as #0 or #4")
    indexed.run("index", "-", "-o", "hashes.idx", input=b">#1\nAA\n>#7\nCC\n")
    assert indexed.run("extract", "hashes.idx", "#1", "#0", "#7").stdout == b"CC\nAA\nCC\n"


def test_a_number_is_never_mistaken_for_a_name(bwtlab):
    bwtlab.run("index", "-", "-o", "x.idx", input=b">1\nAAAA\n>2\nCCCC\n>X\nGGGG\n>Y\nTTTT\n")
    for region in ("3", "0", "3:1-2"):
        bwtlab.refuses("extract", "x.idx", region, saying=f"it has no record '{region[0]}'")
    assert bwtlab.run("extract", "x.idx", "1", "#1", "#3:1-2").stdout == b"AAAA\nCCCC\nT\n"
    for headers, labels in [
        (["a", "", "b"], "a 1 b"), (["1", "", "b"], "1 #1 b"), (["#1", "x", "#9"], "#0 x #9"),
    ]:
        records = "".join(f">{name}\nA{base}\n" for name, base in zip(headers, "CGT"))
        bwtlab.run("index", "-", "-o", "x.idx", input=records.encode())
        assert bwtlab.run("locate", "x.idx", "A").stdout.decode().split()[1::3] == labels.split()
        assert bwtlab.run("extract", "x.idx", *labels.split()).stdout == b"AC\nAG\nAT\n"


def test_pizza_chili_patterns(bwtlab):
    bwtlab.run("index", "-", "--as", "text", "-o", "x.idx", input=b"ACGTTGCACGT\n A")
    header = b"# number=2 length=4 file=x forbidden=\n"

    def counted(contents):
        return bwtlab.run("count", "x.idx", "--patterns", "-", input=contents).stdout

    for saved in (header + b"ACGTTGCA", gzip.compress(header + b"ACGTTGCA\r\n")):
        assert counted(saved) == b"ACGT\t2\nTGCA\t1\n"
    assert counted(header + b"GT\n T\n A") == b"GT\\n \t1\nT\\n A\t1\n"
    many = 200_000
    assert counted(b"# number=%d length=3\n" % many + b"CGT" * many) == b"CGT\t2\n" * many
    for contents, saying in [
        (header + b"ACGTTG", "cut short, after 1 of the 2"),
        (header + b"ACGT\nTGCA\n", "more than"),
        (b"# number=2\nACGT", "needs number=N, and length=L"),
    ]:
        bwtlab.refuses("count", "x.idx", "--patterns", "-", input=contents, saying=saying)


@pytest.mark.parametrize("command", ["count", "locate"])
def test_patterns_that_were_not_meant(indexed, command):
    indexed.refuses(command, "x.idx", "in.fa.gz", "-q", status=2, saying="`--patterns in.fa.gz`")
    indexed.write("CCCC", "a file whose name might have occurred")
    assert "warning: CCCC is a file" in indexed.run(command, "x.idx", "CCCC").errors
    indexed.write("GAT", "a file whose name is a pattern that occurs")
    assert "warning" not in indexed.run(command, "x.idx", "GAT", "TTTT").errors
    for empty in (b"", b"\n \n", gzip.compress(b""), b"# number=0 length=4\n"):
        indexed.write("p", empty)
        assert "p: it holds no pattern" in indexed.run(command, "x.idx", "--patterns", "p").errors


def test_an_index_is_the_same_however_it_is_built(bwtlab):
    text = bytes(range(256)) + random.Random(1).randbytes(3000) * 2
    bwtlab.write("t", text)
    bwtlab.write("t.json", "{}")
    first = bwtlab.run("index", "t", "-o", "-", "--tree", "--sample", "5").stdout
    bwtlab.run("bwt", "t", "-o", "transformed")
    assert first == bwtlab.run(
        "index", "transformed", "-o", "-", "--tree", "--sample", "5", "--algo", "prezza-rosone",
        "--epsilon", "0.5").stdout
    assert bwtlab.run("extract", "-", "0", input=first).stdout == text
    assert len(bwtlab.run("index", "t", "-o", "-", "--tree").stdout) < len(first)


def test_which_inputs_are_bwts(bwtlab):
    def extracted(name, *options):
        bwtlab.write(name, "ANNB#AA")
        bwtlab.run("index", name, "-o", "x.idx", *options)
        return bwtlab.run("extract", "x.idx", "0").stdout

    assert extracted("x.bwt") == extracted("x", "--as", "bwt") == b"BANANA"
    assert extracted("x.bwt", "--as", "text") == b"ANNB#AA"
    bwtlab.refuses("index", "x", "-o", "y", saying="x: this may be a BWT")
    bwtlab.write("x.bwt.gz", gzip.compress(b"ANNB#AA"))
    for command in ("index", "lcp"):
        bwtlab.refuses(command, "x.bwt.gz", "-o", "y", saying="x.bwt.gz: it is compressed")
    bwtlab.refuses("index", "x.bwt", "x", "-o", "y", status=2, saying="the only input")
    bwtlab.refuses("index", "x", "-o", "x", status=2, saying="would replace this input")
    bwtlab.refuses("index", "x", "-o", "y", "--epsilon", "1", status=2, saying="needs --tree")
    bwtlab.write("x.bwt", "A#B")
    bwtlab.refuses("index", "x.bwt", "-o", "x.idx", "--tree", saying="x.bwt: not a BWT")


def test_a_broken_index_is_named(indexed):
    whole = indexed.read("x.idx")
    flipped = whole[:99] + bytes([whole[99] ^ 1]) + whole[100:]
    for contents, saying in ((whole[:-9], "truncated"), (flipped, "damaged")):
        indexed.write("bad.idx", contents)
        for command in ("count", "locate", "extract"):
            indexed.refuses(command, "bad.idx", "0", saying=f"bad.idx: the index is {saying}")
    indexed.refuses("count", "in.fa.gz", "A", saying="in.fa.gz: this is FASTA, not an index")
    indexed.refuses("count", "-", "A", input=b"prose", saying="not a bwtlab index")


def test_the_examples(indexed):
    indexed.program = BIN / "find_in_context"
    assert indexed.run("in.fa.gz", "agat").stdout == b"chr1\t6\tATTACAGATTACA\n"
    indexed.program = BIN / "maximal_repeats"
    assert indexed.run("x.idx", 4).stdout == (
        b"4\t3\tACAG\n7\t2\tGATTACA\n5\t3\tTTACA\n6\t2\tTTACAG\n")


def test_every_index_task_is_raced_checked_and_drawn(bwtlab):
    data = "mutated:n=30K:copies=5:rate=0.01"
    races = [
        {"task": "plcp", "params": {"epsilon": [1, 0.5, 0.25]}}, {"task": "topology"},
        {"task": "cst"}, {"task": "bwt-cst"}, {"task": "navigate", "params": {"queries": 500}},
        {"task": "count", "params": {"queries": 500, "length": [4, 8, 16]}},
        {"task": "locate", "params": {"queries": 500, "sample": [8, 32, 128]}},
        {"task": "rank", "algorithms": "dna", "prefixes": ["10K", "20K", "30K"],
         "params": {"queries": 999}},
        {"task": "random-read", "prefixes": ["10K", "20K", "30K"], "params": {"queries": 999}}]
    bwtlab.write("e.json", json.dumps({
        "schema_version": 1, "repetitions": 1,
        "races": [{"datasets": data, **race} for race in races]}))
    done = bwtlab.bench("e.json")
    # The first refuses some tasks, and the others may not be installed.
    assert {run["algorithm"] for run in done.runs if run["status"] != "ok"} <= {
        "sdsl", "r-index", "move-r", "movi"}
    assert b"lowest common ancestor" in done.stdout
    sizes = [
        run["index_bytes"] for run in done.runs
        if (run["task"], run["algorithm"]) == ("locate", "interleaved")]
    assert sizes[0] > sizes[1] > sizes[2]
    bwtlab.run("plot", "out")
    drawn = {path.stem for path in (bwtlab.folder / "out" / "figures").glob("*.svg")}
    assert {"plcp-epsilon", "navigate-operations", "count-length", "locate-sample"} <= drawn
    assert b"limit" in bwtlab.read("out/figures/rank-scaling.svg")
