"""Sequence files as people save and pack them give the result of the clean one."""

import bz2
import gzip
import lzma
import random
import struct
import subprocess
import zlib

import pytest

RECORDS = ["NNNN", "GATTACARYK", "", "ACG"]
CLEAN = {
    "fasta": ">n\nNNNN\n>a b\nGATTACARYK\n>\n>c\nACG\n",
    "fastq": "@n\nNNNN\n+\n@III\n@a b\nGATTACARYK\n+a b\nIIIIIIIIII\n@\n\n+\n\n@c\nACG\n+\n+II\n",
    "lines": "NNNN\nGATTACARYK\n\nACG\n"}


def bgzip_block(data):
    packer = zlib.compressobj(wbits=-15)
    body = packer.compress(data) + packer.flush()
    header = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(body) + 25)
    return header + body + struct.pack("<II", zlib.crc32(data), len(data))


def bgzip(data):
    starts = range(0, len(data), 60_000)
    return b"".join(bgzip_block(data[at:at + 60_000]) for at in starts) + bgzip_block(b"")


def through(*command):
    return lambda data: subprocess.run(command, input=data, capture_output=True, check=True).stdout


PACKERS = {
    "gzip": gzip.compress, "bgzip": bgzip, "bzip2": bz2.compress, "xz": lzma.compress,
    "zstd": through("zstd"), "pzstd": through("pzstd", "-c"),
    "zstd after a note": lambda data: b"\x5E\x2A\x4D\x18\1\0\0\0x" + through("zstd")(data),
    "long zstd": through("zstd", "--long=31")}


def saved_forms(kind):
    clean = CLEAN[kind]
    texts = [
        clean, clean.replace("\n", "\r\n"), clean.replace("\n", "\r"), clean[:-1],
        clean.replace("\n", " \t\n"), "\ufeff" + clean]
    if kind != "lines":
        texts += [
            clean.replace("GATTA", "gatta"), clean.replace("GATTA", "GA\nTTA\n"),
            ";note\n\n" + clean + "\n\n"]
    return [text.encode() for text in texts] + [
        ("\ufeff" + clean).encode(encoding) for encoding in ("utf-16-le", "utf-16-be")]


def strings_of(bwtlab, contents):
    bwt = bwtlab.run("bwt", "-", "-o", "-", "--threads", 1, input=contents).stdout
    return bwtlab.run("unbwt", "-", "-o", "-", input=bwt).stdout.decode().splitlines()


@pytest.mark.parametrize("kind", CLEAN)
@pytest.mark.parametrize("packer", [None, *PACKERS])
def test_every_form_gives_the_clean_strings(bwtlab, kind, packer):
    for saved in saved_forms(kind):
        assert strings_of(bwtlab, PACKERS.get(packer, bytes)(saved)) == RECORDS, saved


@pytest.mark.parametrize("packer", PACKERS)
def test_joined_and_large_files(bwtlab, packer):
    pack = PACKERS[packer]
    # It spans several buffers, packed and unpacked.
    long = "".join(random.Random(1).choices("ACGT", k=1_000_000))
    joined = pack(b"") + pack(b">a\nAC") + pack(f"GT\n>b\n{long}\n".encode()) + bytes(8)
    assert strings_of(bwtlab, joined) == ["ACGT", long]


@pytest.mark.parametrize("packer", PACKERS)
def test_damage_is_an_error_and_loses_nothing(bwtlab, packer):
    lines = "".join(random.Random(2).choices("ACGT\n", k=3000)).encode()
    whole = PACKERS[packer](lines)
    middle = len(whole) // 2
    bwtlab.write("out", "older")
    for damaged in (
        *(whole[:size] for size in (20, middle, len(whole) - 5, len(whole) - 1)), whole + whole[:2],
        whole + b"?" + whole[1:], whole + whole[:-9],
        whole[:middle] + bytes([whole[middle] ^ 4]) + whole[middle + 1:],
    ):
        bwtlab.write("in", damaged)
        bwtlab.refuses("bwt", "in", "-o", "out", saying="in: damaged ")


def test_only_fastq_may_lack_the_last_block_of_bgzf(bwtlab):
    blocks = bgzip_block(b"@a\nACGT\n+\nIIII\n@b\nGG") + bgzip_block(b"A\n+\nIII\n")
    assert strings_of(bwtlab, blocks) == ["ACGT", "GGA"]
    for damaged, saying in [
        (blocks[:-3], "cut short"), (blocks + bytes(99), "lacks BGZF's empty last block"),
        (blocks + b"junk", "is not compressed"),
        (bgzip_block(b"@a\nACGT\n+\nIIII\n@b\nGG"), "ends before the record's '+'"),
        (bgzip_block(b"@a\nACGT\n+\nII"), "4 bases but 2 quality values"),
        (bgzip_block(b">a\nACGT\n"), "lacks BGZF's empty last block"),
        (bgzip_block(b"ACGT\n"), "lacks BGZF's empty last block"),
    ]:
        bwtlab.refuses("bwt", "-", "-o", "out", "-q", input=damaged, saying=saying)


@pytest.mark.parametrize("packer", PACKERS)
def test_only_another_member_or_zeros_may_follow_a_member(bwtlab, packer):
    packed = PACKERS[packer](b">a\nACGT\n")
    for rest in (b">b\nTT\n", b"\n", bytes(200_000) + b"x"):
        bwtlab.refuses("bwt", "-", "-o", "out", "-q", input=packed + rest, saying="not compressed")
    assert strings_of(bwtlab, packed + bytes(9) + lzma.compress(b">b\nTT\n")) == ["ACGT", "TT"]


def test_the_index_of_razf_is_passed_and_nothing_more(bwtlab):
    plain = gzip.compress(b">a\nACGT\n")
    razf = plain[:3] + b"\4" + plain[4:10] + b"\7\0RAZF\1\x80\0" + plain[10:]
    index = struct.pack(">IqIqq", 1, 0, 19, 8, len(razf))
    assert strings_of(bwtlab, (razf + index) * 2 + plain) == ["ACGT"] * 3
    for damaged in (plain + index, razf + index + b">b\nTT\n", razf + index[:-1]):
        bwtlab.refuses("bwt", "-", "-o", "out", input=damaged, saying="damaged gzip file")


@pytest.mark.parametrize("packer", ["gzip", "bzip2", "xz", "zstd"])
def test_text_stays_packed_and_a_packed_bwt_is_named(bwtlab, packer):
    packed = PACKERS[packer](b"ANNB#AA")
    bwtlab.write("in", packed)
    bwtlab.refuses("lcp", "in", "-o", "out", saying=f"in: it is compressed with {packer}")
    bwtlab.run("bwt", "in", "--as", "text", "-o", "x.bwt")
    assert bwtlab.run("unbwt", "x.bwt", "-o", "-").stdout == packed
