"""bwtlab replaces only what the user named or what it wrote, and no update loses another."""
import os

import pytest

from conftest import wait_until


@pytest.fixture
def parts(bwtlab):
    bwtlab.run("datasets", "get", "random:n=300K:length=1000", "-o", "base")
    bwtlab.run("index", "base", "-o", "all.idx")
    bwtlab.run("bwt", "base", "-o", "all.bwt")
    for base in "ACGT":
        bwtlab.write(f"{base}.fa", f">{base}\n{base * 30}\n")
        bwtlab.run("bwt", f"{base}.fa", "-o", f"{base}.bwt")
    return bwtlab


@pytest.mark.parametrize("command", [
    "index all.idx {}.fa -o all.idx", "index {}.bwt ./all.idx -o all.idx",
    "merge all.bwt {}.bwt -o all.bwt", "merge all.bwt {}.bwt -o all.bwt --runs"])
def test_updates_at_once_are_all_in(parts, command):
    started = [parts.start(*command.format(base).split()) for base in "ACGT" * 2]
    assert [(one.communicate(timeout=100), one.returncode)[1] for one in started] == [0] * 8
    if "merge" in command:
        parts.run("index", "all.bwt", "-o", "all.idx")
    counts = parts.run("count", "all.idx", *[base * 30 for base in "ACGT"]).stdout.split()[1::2]
    assert counts == [b"2"] * 4


@pytest.mark.parametrize("command, name, added", [
    ("index", "all.idx", "A.fa"), ("merge", "all.bwt", "A.bwt")])
def test_an_update_of_a_file_that_was_replaced_fails(parts, command, name, added):
    update = parts.start(command, name, "-", "-o", name, stdin=-1)
    wait_until(lambda: open(f"/proc/{update.pid}/syscall").read().split()[:1] == [
        {"x86_64": "0", "aarch64": "63"}[os.uname().machine]] and any(
            os.readlink(f"/proc/{update.pid}/fd/{number}").endswith(name)
            for number in os.listdir(f"/proc/{update.pid}/fd")))
    parts.run("index" if command == "index" else "bwt", "C.fa", "-o", name)
    newer = parts.files()
    errors = update.communicate(parts.read(added), timeout=100)[1]
    assert update.returncode == 1 and f"{name}: another command replaced it".encode() in errors
    assert parts.files() == newer


@pytest.mark.parametrize("notes", ['{"my":1}', "notes", '{"made by": "bwtlab-bwt"}'])
@pytest.mark.parametrize("command", [
    "bwt A.fa", "bwt A.fa --lcp l", "merge A.bwt C.bwt", "convert A.bwt"])
def test_a_sidecar_replaces_no_file_of_the_users(parts, command, notes):
    parts.write("sample.json", notes)
    parts.refuses(*command.split(), "-o", "sample", saying="sample.json: the BWT's sidecar would")
    parts.run("bwt", "A.fa", "-o", "sample", "--runs")
    assert parts.read("sample.json") == notes.encode()


def test_our_own_sidecar_is_replaced_even_if_it_is_cut(parts):
    for size in (0, 40, 999):
        parts.write("C.bwt.json", parts.read("C.bwt.json")[:size])
        parts.run("bwt", "A.fa", "-o", "C.bwt")
        assert parts.read("C.bwt.json") == parts.read("A.bwt.json")


def test_a_prefix_replaces_only_an_earlier_set_of_its_kind(parts):
    for command, own in (
            ("index A.fa --for bwa", "x.sa"), ("index A.fa --for bwa", "x.ann"),
            ("convert A.bwt --to heads", "x.len")):
        parts.write(own, "mine")
        parts.refuses(*command.split(), "-o", "x", saying=f"{own}: this would be replaced")
        (parts.folder / own).unlink()
        for _ in range(2):
            parts.run(*command.split(), "-o", "again")
    parts.refuses("index", "A.fa", "--for", "bwa", "-o", "all", saying="all.bwt: this would be")


@pytest.mark.parametrize("flags", [
    "--param memory=1G --param memory=1M", "--memory 1G --param memory=1M",
    "--param memory=1G,memory=1M", "--param bytes=1 --bytes 2", "--inverse --param inverse=0"])
def test_no_setting_is_dropped_for_another(parts, flags):
    parts.refuses("sa", "A.bwt", "-o", "x", *flags.split(), status=2, saying="is given twice")
    parts.run("sa", "A.bwt", "-o", "x", "--memory", "1G", "--param", "memory=1024M")
