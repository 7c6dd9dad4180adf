"""How often each case runs: warm-up, the default, and --precision."""

import json
from collections import Counter

DATA = ("--data", "random:n=99")


def logging(bwtlab, name, script=""):
    """A program that notes each of its starts."""
    return bwtlab.describe(name, f"printf {name} >> {bwtlab.folder}/starts\n{script}")


def counts(runs):
    return Counter(run["algorithm"] for run in runs)


def test_a_case_is_warmed_up_once_and_a_short_one_gets_ten_rounds(bwtlab):
    done = bwtlab.bench(
        *logging(bwtlab, "a"), *logging(bwtlab, "b"), "--algo", "a,b", *DATA, rounds=None)
    assert "".join(run["algorithm"] for run in done.runs) == "abba" * 5
    assert bwtlab.read("starts") == b"aabbba" + b"abba" * 4


def test_a_long_case_keeps_its_three_rounds_beside_a_short_one(bwtlab):
    race = (*logging(bwtlab, "a"), *logging(bwtlab, "b"), "--algo", "a,b", *DATA)
    bwtlab.bench(*race, "--repetitions", 3)
    results = json.loads(bwtlab.read("out/results.json"))
    for run in results["runs"]:
        run["wall_seconds"] += 3 * (run["algorithm"] == "b")
    bwtlab.write("out/results.json", json.dumps(results))
    assert counts(bwtlab.bench(*race, rounds=None).runs) == {"a": 10, "b": 3}


def test_a_race_may_fix_its_own_runs_and_one_run_has_no_warm_up(bwtlab):
    race = {"task": "lcp", "datasets": "random:n=99"}
    bwtlab.write("e.json", json.dumps({"schema_version": 1, "repetitions": 2, "races": [
        race | {"algorithms": ["a", "b"], "repetitions": 1}, race | {"algorithms": "b"}]}))
    done = bwtlab.bench("e.json", *logging(bwtlab, "a"), *logging(bwtlab, "b"))
    assert counts(done.runs) == {"a": 1, "b": 2} and bwtlab.read("starts") == b"abbb"
    assert json.loads(bwtlab.read("out/experiment.json"))["races"][0]["repetitions"] == 1


def test_precision_repeats_until_the_intervals_are_narrow(bwtlab):
    race = (
        *bwtlab.describe("a", "sleep 0.2"), *bwtlab.describe("b", "sleep 0.1"), "--algo", "a,b",
        *DATA)
    done = bwtlab.bench(*race, "--precision", 0.5)
    assert "".join(run["algorithm"] for run in done.runs).startswith("abbaabbaabba")
    assert b"time budget ended" not in done.stdout
    assert bwtlab.bench(*race, "--precision", 0.5).runs == done.runs
    assert json.loads(bwtlab.read("out/experiment.json"))["precision"] == 0.5
    bwtlab.refuses("bench", *race, "--precision", 5, status=2, saying="between 0 and 1")
    bwtlab.refuses("bench", *race, "--time-budget", 5, status=2, saying="needs --precision")


def test_a_slow_rival_spends_only_its_own_budget(bwtlab):
    done = bwtlab.bench(
        *bwtlab.describe("slow", "sleep 0.4"), *bwtlab.describe("a", "sleep 0.05"),
        *bwtlab.describe("b", "sleep 0.05"), "--algo", "slow,a,b", *DATA, "--precision", 1e-6,
        "--time-budget", 1.2)
    ran = counts(done.runs)
    assert ran["slow"] == 3 and ran["a"] == ran["b"] > 3
    assert b"time budget ended" in done.stdout and b"unpaired" not in done.stdout


def test_times_that_differ_make_a_case_noisy(bwtlab):
    slower = f'[ "$(cat {bwtlab.folder}/starts)" = aaa ] && sleep 0.5'
    done = bwtlab.bench(*logging(bwtlab, "a", slower), "--algo", "a", *DATA, "--repetitions", 2)
    assert b"! noisy: its times differ by over 20%" in done.stdout


def test_a_race_may_be_content_with_less_precision(bwtlab):
    for name in "ab":
        bwtlab.describe(name, "sleep 0.02")
    race = {"task": "lcp", "datasets": "random:n=99"}
    experiment = {
        "schema_version": 1, "precision": 1e-6, "time_budget": 9, "programs": ["a.json", "b.json"],
        "races": [race | {"algorithms": "a"}, race | {"algorithms": "b", "precision": 0.99}]}
    bwtlab.write("own.json", json.dumps(experiment))
    done = bwtlab.bench("own.json")
    assert len(done.runs) < 30 and b"time budget ended" not in done.stdout
    assert json.loads(bwtlab.read("out/experiment.json"))["races"][1]["precision"] == 0.99
    del experiment["precision"]
    bwtlab.write("own.json", json.dumps(experiment))
    bwtlab.refuses("bench", "own.json", saying="needs a precision too")
