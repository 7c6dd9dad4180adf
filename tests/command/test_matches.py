"""Strands, queries, matches and repeats, beside the tools that biologists use with them."""

import gzip
import random
import re
import subprocess

import pytest
from conftest import measures_memory, needs

KINDS = {
    "forward": [], "both": ["--strands", "both"], "runs": ["--runs"],
    "both on runs": ["--strands", "both", "--runs"]}


def complement(bases):
    return bases[::-1].translate(str.maketrans("ACGTRY", "TGCAYR"))


def tool(bwtlab, *arguments):
    return subprocess.run(arguments, cwd=bwtlab.folder, capture_output=True, check=True).stdout


def lines(done):
    return [line.split("\t") for line in done.stdout.decode().splitlines()]


@pytest.fixture
def genome(bwtlab):
    """Two records with a shared piece, and reads of both strands with an error each."""
    draw = random.Random(1)
    first, second = ("".join(draw.choices("ACGT", k=size)) for size in (3000, 500))
    bwtlab.records = {"one": first, "two": second + complement(first[100:160]) + "NNACGT"}
    bwtlab.write("g.fa", "".join(f">{name} x\n{bases}\n" for name, bases in bwtlab.records.items()))
    reads = [first[at:at + 70] + "N" + first[at + 71:at + 100] for at in range(0, 2900, 97)]
    bwtlab.write("r.fq.gz", gzip.compress("".join(
        f"@r{at} x\n{complement(read) if at % 2 else read}\n+\n{'I' * 100}\n"
        for at, read in enumerate(reads)).encode()))
    return bwtlab


def test_both_strands_follow_each_other_in_the_bwt(bwtlab):
    bwtlab.write("a.fa", ">a\nAAcR\n>b\n\n>c\nGNT\n")
    for flags in ([], ["--runs"], ["--algo", "divsufsort"], ["--lcp", "lcp"]):
        bwtlab.run("bwt", "a.fa", "-o", "x.bwt", "--strands", "both", *flags)
        assert bwtlab.run("unbwt", "x.bwt", "-o", "-").stdout == b"AACR\nYGTT\n\n\nGNT\nANC\n"
    bwtlab.write("text", "AAC")
    bwtlab.run("bwt", "text", "-o", "x.bwt", "--strands", "both")
    bwtlab.run("index", "x.bwt", "-o", "x.idx", "--strands", "both")
    assert bwtlab.run("locate", "x.idx", "GT").stdout == b"GT\t0\t1\t-\n"


def test_only_dna_has_two_strands(bwtlab):
    bwtlab.write("p.fa", ">p\nMKVLE\n")
    bwtlab.run("index", "p.fa", "-o", "p.idx")
    bwtlab.run("bwt", "p.fa", "-o", "p.bwt")
    both = ["--strands", "both"]
    for command in ("bwt", "index"):
        bwtlab.refuses(command, "p.fa", "-o", "x", *both, saying="p.fa: only DNA has two strands")
    bwtlab.refuses("count", "p.idx", "MK", *both, saying="p.idx: only DNA has two strands")
    bwtlab.refuses("index", "p.bwt", "-o", "x", *both, saying="p.bwt: these strings are not pairs")
    bwtlab.refuses("bwt", "p.fa", "-o", "x", "--strands", "boht", status=2, saying="'both'")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("strands", ["forward", "both"])
def test_every_index_searches_the_strands_asked_for(genome, kind, strands):
    queries = {"pair": genome.records["one"][110:140], "own": "ACGT", "none": "", "odd": "A.C"}
    genome.write("q.fa", "".join(f">{name}\n{bases.lower()}\n" for name, bases in queries.items()))
    right = [
        [record, str(at), str(at + len(bases)), name, "0", strand]
        for name, bases in queries.items() for record, text in genome.records.items()
        for at in range(len(text)) for strand, sought in (("+", bases), ("-", complement(bases)))
        if bases and text.startswith(sought, at) and (strand == "+" or strands == "both")]
    genome.run("index", "g.fa", "-o", "g.idx", *KINDS[kind])
    for algo in ("interleaved", "backward-search"):
        asked = ["g.idx", "--queries", "q.fa", "--strands", strands, "--algo", algo]
        assert lines(genome.run("locate", *asked, "--bed")) == right
        assert lines(genome.run("locate", *asked)) == [
            [name, record, start, strand][:4 if strands == "both" else 3]
            for record, start, _, name, _, strand in right]
        assert lines(genome.run("count", *asked)) == [
            [name, str(sum(line[3] == name for line in right))] for name in queries]
    assert genome.run("extract", "g.idx", "#1:0-9").stdout.decode() == (
        genome.records["two"][:9] + "\n")


@needs("bedtools")
def test_bedtools_gets_the_queries_back(genome):
    bases = genome.records["one"][110:140]
    genome.run("index", "g.fa", "-o", "g.idx", "--strands", "both")
    found = genome.run("locate", "g.idx", "--queries", "-", "--bed", input=f">q\n{bases}".encode())
    genome.write("q.bed", found.stdout)
    assert tool(genome, "bedtools", "getfasta", "-fi", "g.fa", "-bed", "q.bed", "-s").split()[
        1::2] == [bases.encode()] * 2


def test_reads_in_the_wrong_place_are_pointed_to_the_right_one(genome):
    genome.run("index", "g.fa", "-o", "g.idx")
    genome.write("kmers", "ACGT\n")
    genome.write("empty", "")
    genome.refuses("count", "g.idx", "r.fq.gz", status=2, saying="`--queries r.fq.gz`")
    genome.refuses("count", "g.idx", "--patterns", "r.fq.gz", saying="--queries")
    genome.refuses("count", "g.idx", "--queries", "kmers", saying="kmers: queries must be FASTA")
    genome.refuses("mem", "g.idx", "g.idx", saying="this is an index")
    genome.refuses("mem", "-", "-", status=2, saying="cannot both be standard input")
    assert "empty: it holds no query" in genome.run("mem", "g.idx", "empty").errors


@measures_memory
def test_queries_take_no_more_memory_as_they_grow_in_number(genome):
    def peak(count):
        done = genome.run(
            "count", "g.idx", "--queries", "-", input=b">a_rather_long_name\nGATTACA\n" * count)
        assert done.stdout.count(b"\n") == count
        return float(re.search(r"peak memory ([\d.]+) MiB", done.errors)[1])

    genome.run("index", "g.fa", "-o", "g.idx")
    assert peak(2_000_000) < peak(200_000) + 3


@needs("samtools")
@pytest.mark.parametrize("kind", KINDS)
def test_faidx_prints_what_samtools_does(bwtlab, kind):
    bwtlab.write("f.fa", ">a x\n" + "ACGTacgtNR" * 13 + "\n>b:1\nGGGTC\n>3\nTTA\n")
    bwtlab.run("index", "f.fa", "-o", "f.idx", *KINDS[kind])
    regions = [
        "a", "a:3", "a:3-", "a:-3", "a:1-60", "a:1-61", "a:1,0-1,2", "a:125-999", "a:200-300",
        "a:1-1k", "b:1", "b:1:2-3", "{b:1}:2", "a:", "3:3-3"]
    theirs = tool(bwtlab, "samtools", "faidx", "f.fa", *regions).splitlines()
    ours = bwtlab.run("extract", "f.idx", "--faidx", *regions)
    assert ours.stdout.splitlines() == [
        line if line.startswith(b">") else line.upper() for line in theirs]
    assert "a:125-999 was cut" in ours.errors
    bwtlab.refuses("extract", "f.idx", "--faidx", "a:0-3", status=2, saying="counts from 1")
    bwtlab.refuses("extract", "f.idx", "--faidx", "a:5-3", status=2, saying="FROM at most TO")
    bwtlab.refuses("extract", "f.idx", "--faidx", "c:1-2", saying="no record 'c'")
    assert b"Counting starts at 0" in b" ".join(bwtlab.run("extract", "--help").stdout.split())


@pytest.mark.parametrize("kind", KINDS)
def test_mem_gives_the_pieces_between_errors_and_their_places(genome, kind):
    genome.run("index", "g.fa", "-o", "g.idx", *KINDS[kind])
    assert lines(genome.run("mem", "g.idx", "r.fq.gz", "--positions", 5))[:4] == [
        ["r0", "0", "70", "1", "1", "one:+:0"], ["r0", "71", "100", "1", "1", "one:+:71"],
        ["r1", "0", "29", "1", "1", "one:-:168"], ["r1", "30", "100", "1", "1", "one:-:97"]]
    assert len(lines(genome.run("mem", "g.idx", "r.fq.gz", "--min-length", 30))) == 30
    piece = f">\n{genome.records['one'][110:140]}\n".encode()
    assert lines(genome.run("mem", "g.idx", "-", "--positions", 2, input=piece)) == [
        ["0", "0", "30", "2", "2", "one:+:110", "two:-:520"]]


@needs("ropebwt3")
def test_ropebwt3_takes_our_bwt_and_finds_the_same_matches(genome):
    genome.run("bwt", "g.fa", "-o", "g.bwt", "--strands", "both")
    genome.run("convert", "g.bwt", "--to", "fmd", "-o", "g.fmd")
    assert genome.read("g.fmd") == tool(genome, "ropebwt3", "build", "-d", "g.fa")
    genome.run("index", "g.bwt", "-o", "g.idx", "--strands", "both")
    assert genome.run("mem", "g.idx", "r.fq.gz", "--min-length", 7).stdout == tool(
        genome, "ropebwt3", "mem", "-l7", "g.fmd", "r.fq.gz")


def test_repeats_come_longest_first_with_their_places(bwtlab):
    bwtlab.write("a.fa", ">a\nTGATTACAC\n>b\nCGATTACAGATTT\n>c\nTTGTAATCC\n")
    bwtlab.run("index", "a.fa", "-o", "a.idx", "--tree")
    assert lines(bwtlab.run("repeats", "a.idx", "--min-length", 4)) == [
        ["7", "2", "2", "a:+:1", "b:+:1"], ["4", "3", "3", "a:+:1", "b:+:1", "b:+:8"]]
    bwtlab.run("index", "a.fa", "-o", "a.idx", "--strands", "both")
    assert lines(bwtlab.run("repeats", "a.idx", "--min-length", 7)) == [
        ["7", "3", "3", "a:+:1", "b:+:1", "c:-:1"]]
    assert bwtlab.run("repeats", "a.idx", "--min-length", 7, "--positions", 0).stdout == b"7\t3\n"


def test_mem_is_raced_and_checked(bwtlab):
    done = bwtlab.bench(
        "--task", "mem", "--algo", "interleaved,one-strand,runs", "--repetitions", 1,
        "--data", "mutated:n=50K:rate=0.02", "--param", "queries=300")
    assert [run["status"] for run in done.runs] == ["ok"] * 3
    bwtlab.write("m.json", """{
      "schema_version": 1, "name": "silent", "task": "mem", "command": ["true", "{patterns}"],
      "input": {"format": "lines"}, "patterns": "fasta", "outputs": {"matches": {"file": "-"}}}""")
    done = bwtlab.bench(
        "--program", "m.json", "--algo", "silent", "--data", "random:n=9K", "--fresh",
        "--param", "queries=9", status=1)
    assert done.by_name["silent"]["status"] == "wrong"
