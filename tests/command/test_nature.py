"""A BWT or an index keeps what its strings are: DNA or not, its strands, its case, its names."""
import json
import subprocess

import pytest

from conftest import PROJECT, needs

S = "GATTACAGGCATCGTACCGATAGC"
DATA = PROJECT / "examples/data"


def complement(bases):
    return bases[::-1].translate(str.maketrans("ACGT", "TGCA"))


def printed(bwtlab, command, given=""):
    return bwtlab.run(*command.split(), input=given.encode()).stdout.decode()


@pytest.fixture
def indexed(bwtlab):
    bwtlab.write("a.fa", f">a\n{S}\n")
    bwtlab.run("index", "a.fa", "-o", "a.idx")
    bwtlab.run("bwt", "a.fa", "-o", "a.bwt")
    return bwtlab


@pytest.mark.parametrize("stray", "X-.*U")
@pytest.mark.parametrize("steps", [
    "index a.fa b.fa -o x", "index a.fa b.fa -o x --runs", "index a.fa b.fa -o x --strands both",
    "index a.fa -o x --strands both; index x b.fa -o x",
    "index a.idx b.fa -o x", "index b.fa a.idx -o x", "bwt b.fa -o b.bwt; index a.idx b.bwt -o x",
    "bwt b.fa -o b.bwt; merge b.bwt a.bwt -o m --runs; index m -o x"])
def test_a_stray_symbol_leaves_the_reverse_strand(indexed, stray, steps):
    indexed.write("b.fa", f">b\nAC{stray}GT\n")
    for step in steps.split(";"):
        indexed.run(*step.split())
    assert printed(indexed, "mem x -", f">q\n{complement(S)}\n") == "q\t0\t24\t1\n"


def test_proteins_stay_proteins_and_the_user_has_the_last_word(indexed):
    indexed.write("p.fa", ">p\n" + "MKVLEPQFIS" * 9 + "\n")
    query = f">q\n{complement(S)}\n"
    indexed.run("index", "p.fa", "-o", "p.idx")
    for command, found in [
        ("p.idx a.fa", ""), ("a.fa --alphabet other", ""), ("a.bwt --alphabet other", ""),
        ("p.fa a.fa --alphabet dna", "q\t0\t24\t1\n"),
    ]:
        indexed.run("index", *command.split(), "-o", "x")
        assert printed(indexed, "mem x -", query) == found
    indexed.refuses("index", "p.idx", "a.fa", "-o", "y", "--alphabet", "dna", status=2,
                    saying="keeps its strands and its alphabet")
    indexed.run("index", "a.fa", "-o", "both", "--strands", "both")
    indexed.refuses("index", "both", "p.fa", "-o", "y", saying="p.fa: only DNA has two strands")


@pytest.mark.parametrize("steps", [
    "index g.bwt -o x", "index g.bwt -o x --runs", "index g.bwt -o x --strands both",
    "convert g.bwt --to runs -o r; index r -o x",
    "convert g.bwt --to runs -o r; convert r -o p; index p -o x --tree",
    "bwt c.fa -o c --strands both; merge c g.bwt -o m; index m -o x",
    "bwt c.fa -o c --strands both --runs; merge g.bwt c -o m --runs; index m -o x",
    "index c.fa -o c --strands both; index c g.bwt -o x"])
def test_both_strands_are_counted_once(bwtlab, steps):
    bwtlab.write("c.fa", ">c\nNNN\n")
    bwtlab.run("index", DATA / "genome.fa", "-o", "fresh")
    bwtlab.run("bwt", DATA / "genome.fa", "--strands", "both", "-o", "g.bwt")
    for step in steps.split(";"):
        bwtlab.run(*step.split())
    right = bwtlab.run("mem", "fresh", DATA / "reads.fq").stdout
    assert right.startswith(b"read1\t0\t60\t1\n")
    assert bwtlab.run("mem", "x", DATA / "reads.fq").stdout == right


def test_the_sidecar_and_stats_say_it(indexed):
    indexed.run("bwt", "a.fa", "-o", "b.bwt", "--strands", "both", "--algo", "divsufsort")
    indexed.run("bwt", "-", "-o", "t.bwt", input=b"Some prose.\n")
    for name, said in (("a", "dna forward folded"), ("b", "dna both folded"),
                       ("t", "other forward kept")):
        for text in indexed.read(f"{name}.bwt.json"), printed(indexed, f"stats {name}.bwt --json"):
            assert "{alphabet} {strands} {case}".format(**json.loads(text)) == said


def test_strands_do_not_mix(indexed):
    indexed.run("bwt", "a.fa", "-o", "b.bwt", "--strands", "both")
    indexed.refuses("merge", "a.bwt", "b.bwt", "-o", "x", saying="both strands of some strings")
    indexed.refuses("index", "a.idx", "b.bwt", "-o", "x", status=2, saying="both strands of some")
    indexed.refuses("index", "b.bwt", "-o", "x", "--strands", "forward", saying="keeps them")
    indexed.write("a.bwt.json", indexed.read("a.bwt.json").replace(b"forward", b"both"))
    indexed.refuses("index", "a.bwt", "-o", "x", saying="its strings are not both strands")


def foreign(bwtlab, name, *strings):
    bwtlab.run("bwt", "-", "-o", "own", "--as", "lines", input="\n".join(strings).encode())
    bwtlab.run("convert", "own", "--to", "fmd", "-o", "x.fmd")
    bwtlab.run("convert", "x.fmd", "--from", "fmd", "-o", name)


def test_a_claim_is_checked_against_the_strings(indexed):
    strands = ["AAAACCG", "CGGTTTT", "ACAGTTC", "GAACTGT"]
    foreign(indexed, "paired.bwt", *strands)
    foreign(indexed, "sorted.bwt", *sorted(strands))
    # Its bases are as frequent as their complements, and that is all.
    foreign(indexed, "even.bwt", "AAC", "TTG")
    both = ["--strands", "both"]
    indexed.run("index", "a.fa", "-o", "both.idx", *both)
    for name, saying in (("sorted", "but both strands in another order"), ("even", "not pairs")):
        for before in (["index"], ["index", "--runs"], ["convert"], ["index", "both.idx"]):
            indexed.refuses(*before, f"{name}.bwt", "-o", "x", *both, saying=saying)
    for name in ("paired.bwt", "sorted.bwt"):
        for before in (["index"], ["index", "a.idx"], ["merge", "a.bwt"]):
            indexed.refuses(*before, name, "-o", "x", saying=f"{name}: it holds the reverse")
    indexed.run("index", "paired.bwt", "-o", "x", *both)
    assert printed(indexed, "locate x AAAACCG AACTG") == "AAAACCG\t0\t0\t+\nAACTG\t1\t1\t-\n"
    indexed.run("index", "sorted.bwt", "-o", "x", "--strands", "forward")
    assert printed(indexed, "locate x GAACTGT") == "GAACTGT\t3\t0\n"
    indexed.run("index", "even.bwt", "-o", "x")
    assert printed(indexed, "locate x ttg") == "ttg\t1\t0\n"


@pytest.mark.parametrize("flags", ["", "--as lines", "--as text", "--runs", "--tree"])
def test_lower_case_finds_itself(bwtlab, flags):
    bwtlab.write("lines", S.lower() + "\n")
    bwtlab.run("index", "lines", "-o", "x", *flags.split())
    query = f">q\n{S.lower()}\n"
    assert printed(bwtlab, "mem x -", query) == "q\t0\t24\t1\n"
    assert printed(bwtlab, "count x --queries -", query) == "q\t1\n"
    keeps_case = "--as" in flags
    assert printed(bwtlab, "count x gattaca GATTACA") == f"gattaca\t1\nGATTACA\t{1 - keeps_case}\n"
    assert printed(bwtlab, "extract x #0") == (S.lower() if keeps_case else S) + "\n"


@pytest.mark.parametrize("lines", ["TTTTGGGG\n", "ttttGGgg\n"])
@pytest.mark.parametrize("added", ["lines", "lines --as lines", "b.bwt", "b.idx", "bare.bwt"])
def test_growing_keeps_the_folding_of_case(indexed, lines, added):
    indexed.write("lines", lines)
    indexed.run("bwt", "lines", "-o", "b.bwt")
    indexed.run("index", "lines", "--as", "lines", "-o", "b.idx")
    indexed.write("bare.bwt", indexed.read("b.bwt"))
    indexed.run("index", "a.idx", *added.split(), "-o", "a.idx")
    assert printed(indexed, "count a.idx gattaca tTgG") == "gattaca\t1\ntTgG\t1\n"


def test_prose_is_not_folded_away(indexed):
    indexed.write("prose", "Some prose.\n")
    indexed.refuses("index", "a.idx", "prose", "-o", "x", saying="prose: it holds no sequences")
    indexed.refuses("index", "a.idx", "prose", "-o", "x", "--as", "text", saying="would lose")
    indexed.run("index", "prose", "-o", "p.idx")
    indexed.run("index", "p.idx", "a.fa", "-o", "x", "--as", "text")
    assert printed(indexed, "locate x prose >a") == "prose\t0\t5\n>a\ta.fa\t0\n"


def test_each_printed_name_leads_to_its_record(bwtlab):
    names = ["chr1", "chr1", "chr1#0", "x#3", "record#1"]
    records = [f"GATTACA{'C' * at}" for at in range(len(names))]
    bwtlab.write("g.fa", "".join(f">{name}\n{bases}\n" for name, bases in zip(names, records)))
    for flags in ([], ["--strands", "both"]):
        bwtlab.run("index", "g.fa", "-o", "x", *flags)
        labels = [line.split()[1] for line in printed(bwtlab, "locate x GATT").splitlines()]
        assert labels == ["chr1#0", "chr1#1", "#2", "x#3", "#4"]
        in_bed = [line.split()[0] for line in printed(bwtlab, "locate x GATT --bed").splitlines()]
        for given in labels, in_bed:
            assert printed(bwtlab, f"extract x {' '.join(given)}").split() == records
        assert printed(bwtlab, "extract x chr1#1:6-8") == "AC\n"
        assert "\tchr1#0:+:0\tchr1#1:+:0" in printed(
            bwtlab, "mem x - --min-length 7 --positions 9", ">q\nGATTACA\n")


@needs("bedtools")
@pytest.mark.parametrize("command", ["sort", "merge"])
def test_every_match_survives_in_bed(bwtlab, command):
    names = ["track", "", "#x", "Track1", "browser", "!x", "chrom", "visibility", "7", "z"]
    for count in range(1, len(names) + 1):
        records = "".join(f">{name}\nGATTACA\n" for name in names[count - 1:])
        bwtlab.run("index", "-", "-o", "x", input=records.encode())
        bed = bwtlab.run("locate", "x", "TTA", "--bed").stdout
        kept = subprocess.run(["bedtools", command, "-i", "-"], input=bed, capture_output=True)
        assert kept.stdout.count(b"\t2\t5") == len(names) - count + 1, bed


def test_a_tab_or_a_line_end_in_a_pattern_moves_no_column(bwtlab):
    bwtlab.run("index", "-", "-o", "x", input=b"one\ttwo\r\nthree")
    assert bwtlab.run("locate", "x", "e\tt", "o\r\n", "--bed").stdout == (
        b"0\t2\t5\te\\tt\t0\t+\n0\t6\t9\to\\r\\n\t0\t+\n")
    assert bwtlab.run("count", "x", "e\tt").stdout == b"e\\tt\t1\n"


def test_several_texts_go_by_their_files(bwtlab):
    (bwtlab.folder / "d").mkdir()
    names = ["one.txt", "two 2.txt", "d/one.txt", "a\tb", "more.txt"]
    for name in names:
        bwtlab.write(name, f"This is {name}.\n")
    bwtlab.run("index", *names[:4], "-o", "x")
    bwtlab.run("index", "x", names[4], "-o", "x")
    labels = [line.split("\t")[1] for line in printed(bwtlab, "locate x This").splitlines()]
    assert labels == ["one.txt#0", "two 2.txt", "one.txt#2", "#3", "more.txt"]
    assert bwtlab.run("extract", "x", *labels).stdout.decode() == "".join(
        f"This is {name}.\n\n" for name in names)
