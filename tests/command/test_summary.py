"""Who won, as the terminal and the report say it."""

import csv
import io
import json
import re

import pytest
from test_report import HOSTILE, Page, record, write_results


def rows_in(markdown):
    return [
        [cell.strip().replace("\\", "") for cell in line.strip("|").split("|")]
        for line in markdown.splitlines() if line.startswith("| ")]


def test_threads_are_compared_like_with_like_and_one_statistic_orders_and_divides(bwtlab):
    # By its median, b would be the faster.
    times = {("a", 1): (2, 2, 2), ("b", 1): (1, 1, 27), ("a", 2): (1, 1, 1), ("b", 2): (4, 4, 4)}
    write_results(bwtlab, [
        record(name, time, threads=threads) for (name, threads), own in times.items()
        for time in own])
    bwtlab.run("plot", ".", "--kind", "memory")
    assert [row[1:3] + row[5:7] for row in rows_in(bwtlab.read("figures/summary.md").decode())] == [
        ["threads", "fastest", "next", "lead"], ["1", "a", "b", "1.50x, within noise"],
        ["2", "a", "b", "4.00x"]]
    assert [(row[0], row[4][:4]) for row in rows_in(bwtlab.read("figures/tables.md").decode())][
        1:] == [
        ("a", "1.00"), ("b (noisy)", "1.50"), ("a, 2 threads", "1.00"), ("b, 2 threads", "4.00")]


def test_the_terminal_ends_with_the_summary_that_opens_the_report(bwtlab):
    absent = bwtlab.describe("absent", "", command=["no-such-program"], homepage="example.org/x")
    broken = bwtlab.describe("broken", "exit 3")
    done = bwtlab.run(
        "bench", *absent, *broken, "--algo", "wavefront,beller,absent,broken", "--threads", "1,2",
        "--data", "random:n=20K,random:n=30K:sigma=9", "--cache-misses", "off", "-o", "out",
        status=1)
    printed = done.stdout.decode()
    rows = rows_in(bwtlab.read("out/figures/summary.md").decode())
    notes = [
        "Failed: lcp by broken: crashed on random:n=20K, random:n=30K:sigma=9",
        "absent: not installed (from example.org/x)"]
    assert [re.split(r"  +", line.strip()) for line in printed.splitlines()[-4:]] == [
        *rows, *([note] for note in notes)]
    page = Page(bwtlab.read("out/figures/report.html").decode())
    assert printed.count("absent") == page.text.count("absent") == 1
    first_screen = page.text.partition("Contents")[0]
    assert all(text in first_screen for text in (*notes, *rows[1]))


def test_algorithms_alone_choose_the_task_that_has_them_all(bwtlab):
    plan = bwtlab.run(
        "bench", "--algo", "blockwise,divsufsort", "--data", "chrx", "--prefix", "1M",
        "--dry-run").stdout.decode()
    assert re.findall(r"^(\S+) of chrx", plan, re.M) == ["bwt"]
    assert re.search(r"Download: about \d+.*\nDisk: about .*\nMemory: up to about ", plan)
    assert not bwtlab.cache.exists() and not bwtlab.files()


def test_datasets_are_described_as_a_plain_sort_describes_them(bwtlab):
    strings = ["GATTACA", "TACAGATTACA", "AAAA"]
    bwtlab.write("my_reads.fa", "".join(f">r\n{string}\n" for string in strings))
    suffixes = sorted(
        (string[at:], number, ("$" + string)[at]) for number, string in enumerate(strings)
        for at in range(len(string) + 1))
    shared = [0] + [
        max(length for length in range(len(one) + 1) if one[:length] == other[:length])
        for (one, *_), (other, *_) in zip(suffixes, suffixes[1:])]
    runs = 1 + sum(one[2] != other[2] for one, other in zip(suffixes, suffixes[1:]))
    describe = ("datasets", "describe", "my_reads.fa")
    whole, part = json.loads(bwtlab.run(*describe, "--format", "json", "--prefix", "0,8").stdout)
    assert whole == {
        "name": "my_reads.fa", "n": 25, "strings": 3, "sigma": 5, "runs": runs,
        "mean_lcp": sum(shared) / 25, "max_lcp": 7}
    assert (part["n"], part["strings"], part["max_lcp"]) == (8, 1, 1)
    assert f"| 25 | 3 | 5 | {runs} | {25 / runs:.2f} |" in bwtlab.run(*describe).stdout.decode()
    assert rb"my\_reads.fa & 25 & 3 &" in bwtlab.run(*describe, "--format", "tex").stdout
    assert f"my_reads.fa,25,3,5,{runs}," in bwtlab.run(*describe, "--format", "csv").stdout.decode()
    bwtlab.refuses("datasets", "describe", "my_reads.fa", "nowhere.fa", saying="nowhere")


def test_a_run_records_its_methods(bwtlab):
    done = bwtlab.bench("--task", "bwt", "--algo", "automatic,divsufsort", "--data", "random:n=9K")
    assert done.by_name["divsufsort"]["methods"] == ["divsufsort"]
    methods = done.by_name["automatic"]["methods"]
    assert methods and "automatic" not in methods
    table, _, summary = done.stdout.decode().partition("Summary")
    assert all(f"bwtlab ({', '.join(methods)})" in text for text in (table, summary))


def test_every_table_names_the_methods_of_automatic(bwtlab):
    write_results(bwtlab, [
        record(name, time, dataset=dataset) | {"methods": methods}
        for dataset, chosen in (("reads", ["first", "second"]), ("prose", ["third"]))
        for name, time, methods in (("automatic", 1, chosen), ("other", 2, ["other"]))])
    bwtlab.run("plot", ".", "--kind", "memory", "--label", "automatic=Ours")
    for name in ("tables.md", "summary.md", "report.html"):
        text = bwtlab.read(f"figures/{name}")
        assert b"Ours (first, second)" in text and b"(other)" not in text
    assert b"Ours ran first, second on reads. Ours ran third on prose." in bwtlab.read(
        "figures/tables.tex")
    rows = csv.DictReader(io.StringIO(bwtlab.read("figures/tables.csv").decode()))
    assert [row["methods"] for row in rows] == ["first second", "other", "third", "other"]


def test_older_results_say_only_in_their_reason_what_was_not_installed(bwtlab):
    write_results(bwtlab, [record("a", 1)] + [
        record(name, 1, status="unsupported") | {"reason": reason} for name, reason in (
            ("b", "b is not available: there is no b on PATH"), ("c", "c takes only DNA"))])
    bwtlab.run("plot", ".", "--kind", "memory")
    assert bwtlab.read("figures/summary.md").endswith(
        b"|\n\n- b: not installed (there is no b on PATH)\n\n")
    assert [row[0] for row in rows_in(bwtlab.read("figures/tables.md").decode())][1:] == ["a", "c"]


@pytest.mark.parametrize("format, shown", [
    ("md", r"| =\<script\>x\</script\> \\input{/x} \$a\_b^{ \& 9% \#\|\*\[l\](u)"),
    ("tex", r"\textbackslash{}input\{/x\} \$a\_b\textasciicircum{}\{ \& 9\% \#"),
    ("csv", f"\n'{HOSTILE[:-1]}?,99,")], ids=["md", "tex", "csv"])
def test_a_datasets_label_stays_text(bwtlab, format, shown):
    bwtlab.write("x", "A" * 98)
    done = bwtlab.run("datasets", "describe", "x", "--format", format, "--label", f"x={HOSTILE}")
    assert shown in done.stdout.decode()
