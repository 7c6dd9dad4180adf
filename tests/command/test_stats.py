import json

import pytest


def test_stats_as_json_and_as_a_table(bwtlab):
    bwtlab.write("x.bwt", "ANNB#AA")
    for flags in ([], ["--algo", "beller"]):
        assert json.loads(bwtlab.run("stats", "x.bwt", "--json", *flags).stdout) == {
            "kind": "text", "n": 7, "strings": 1, "sigma": 4, "terminator": 35, "runs": 5,
            "mean_lcp": pytest.approx(6 / 7), "max_lcp": 3, "longest_repeat": "ANA",
            "alphabet": "dna", "strands": "forward", "case": "kept"}
    lines = [line.split() for line in bwtlab.run("stats", "x.bwt").stdout.decode().splitlines()]
    assert ["longest", "repeat", '"ANA"'] in lines and ["mean", "LCP", "0.857"] in lines


def test_stats_takes_the_method_of_lcp_on_any_alphabet(bwtlab):
    for data, method in [("random:n=50K:sigma=60", "wavefront"), ("random:n=50K", "wavefront"),
                         ("mutated:n=2M:copies=500", "runs")]:
        bwtlab.run("datasets", "get", data, "-o", "text")
        bwtlab.run("bwt", "text", "--as", "text", "-o", "x.bwt")
        assert f"lcp by {method}" in bwtlab.run("lcp", "x.bwt", "-o", "x.lcp").errors
        done = bwtlab.run("stats", "x.bwt", "--json")
        assert f"stats by {method}" in done.errors
        found, values = json.loads(done.stdout), memoryview(bwtlab.read("x.lcp")).cast("I")
        assert found["max_lcp"] == max(values)
        assert found["mean_lcp"] == pytest.approx(sum(values) / len(values), rel=1e-12)


def test_stats_shows_any_bytes_safely(bwtlab):
    repeat = b"\x00\x1b\xff\xa9" + bytes(range(100, 180))
    bwtlab.run("bwt", "-", "--as", "text", "-o", "x.bwt", input=repeat + b"1" + repeat)
    found = json.loads(bwtlab.run("stats", "x.bwt", "--json").stdout)
    assert found["longest_repeat"].encode("latin-1") == repeat
    shown = bwtlab.run("stats", "x.bwt").stdout.decode("ascii")
    assert r'"\x00\x1B\xFF\xA9def' in shown and '"...' in shown


def test_stats_refuses_what_is_no_bwt(bwtlab):
    bwtlab.write("cycle", "A#CG")
    bwtlab.refuses("stats", "cycle", saying="cycle: not a BWT")
    bwtlab.refuses("stats", "cycle", "--algo", "bellar", status=2, saying="did you mean 'beller'")
