"""Files, labels and settings are called what the user called them, or refused."""

import json

import pytest
from test_chosen_figures import RACE
from test_report import drawn, record, write_results

ONCE = ("--algo", "beller", "--repetitions", 1)
LABEL = "Gau\xdf \xb11 \xb5s \u03a6"
IN_LATEX = "Gau\xdf $\\pm$1 $\\mu$s $\\Phi$".encode()


def write_files(bwtlab, *names):
    for at, name in enumerate(names):
        (bwtlab.folder / name).parent.mkdir(parents=True, exist_ok=True)
        bwtlab.write(name, ">r\n" + "GATTACA" * (at + 1) + "\n")


def test_a_label_beyond_ascii_reaches_latex(bwtlab):
    write_results(bwtlab, RACE)
    bwtlab.environment.update(LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    bwtlab.run("plot", ".", "--kind", "memory", "--label", f"fast={LABEL}\N{THIN SPACE}x")
    assert IN_LATEX + b" x" in bwtlab.read("figures/tables.tex")
    assert IN_LATEX + b" U+6F22 &" in bwtlab.run(
        "datasets", "describe", "random:n=99", "--format", "tex", "--label",
        f"random:n=99={LABEL} \u6f22").stdout


@pytest.mark.parametrize("flag", ["--label=nonsense=X", "--colour=nonsense=red", "--marker=chrx=o"])
def test_an_unknown_name_is_refused_with_the_known(bwtlab, flag):
    write_results(bwtlab, RACE)
    bwtlab.refuses("plot", ".", flag, saying="There are: slow, fast, old")


def test_describe_refuses_an_unknown_name(bwtlab):
    bwtlab.refuses("datasets", "describe", "random:n=99", "--label", "nonsense=X", status=2,
                   saying="Choose from: random:n=99")


def test_a_case_and_a_column_can_be_labelled(bwtlab):
    write_results(bwtlab, RACE)
    bwtlab.run("plot", ".", "--kind", "throughput", "--label", "fast=Ours", "--label",
               "Ours, 2 threads=Twice", "--label", "throughput=Speed")
    assert all(text in bwtlab.read("figures/lcp-throughput.svg") for text in (b"Twice", b"Speed"))


@pytest.mark.parametrize("fields", [{"kind": "scaling"}, {"x": "n", "y": "seconds"}])
def test_a_datasets_label_is_used_against_n(fields):
    runs = [
        record("a", n / 1e6, n, dataset=f"{name}:n=9M") for name in ("random", "fibonacci")
        for n in (1000, 2000, 4000)]
    [figure] = drawn(runs, labels={"random:n=9M": "DNA", "n": "Bases"}, **fields).values()
    assert [panel.get_title() for panel in figure.axes] == ["DNA", "fibonacci"]
    assert figure.axes[0].get_xlabel() == "Bases"


def test_a_file_with_a_comma_is_raced_and_chosen(bwtlab):
    write_files(bwtlab, "E.coli, K12.fa", "b.fa")
    runs = bwtlab.bench("--data", "b.fa,E.coli, K12.fa,E.coli, K12.fa+rc", *ONCE).runs
    assert [run["dataset"] for run in runs] == ["b.fa", "E.coli, K12.fa", "E.coli, K12.fa+rc"]
    bwtlab.run("plot", "out", "--kind", "memory", "--data", "E.coli, K12.fa,b.fa")
    assert bwtlab.read("out/figures/tables.md").count(b"### ") == 2


def test_files_of_one_name_keep_the_folders_that_tell_them_apart(bwtlab):
    names = ["x/a/g.fa", "x/b/g.fa", "g.fa", "y/h.fa"]
    write_files(bwtlab, *names)
    labels = ["a/g.fa", "b/g.fa", "g.fa", "h.fa"]
    assert [run["dataset"] for run in bwtlab.bench("--data", ",".join(names), *ONCE).runs] == labels
    bwtlab.run("bench", "out/experiment.json", "-o", "again", "--no-figures")
    assert [run["dataset"] for run in bwtlab.runs("again")] == labels
    described = json.loads(bwtlab.run("datasets", "describe", *names, "--format", "json").stdout)
    assert [row["name"] for row in described] == labels
    bwtlab.run("plot", "out", "--kind", "memory", "--data", "a/g.fa")
    assert bwtlab.read("out/figures/tables.md").count(b"### ") == 1

    for name in names[:3]:
        (bwtlab.folder / name).replace(bwtlab.folder / "out/g.fa")
    bwtlab.refuses("bench", "out/experiment.json", saying="cannot stand for both")


def test_files_of_one_name_that_were_raced_apart_make_no_curve(bwtlab):
    names = ["a/g.fa", "b/g.fa", "c/g.fa"]
    write_files(bwtlab, *names)
    for name in names:
        bwtlab.bench("--data", name, *ONCE)
    bwtlab.refuses("plot", "out", "--data", "g.fa", "--kind", "scaling", saying="unknown kind")
    bwtlab.run("plot", "out", "--kind", "memory")
    assert bwtlab.read("out/figures/tables.md").count(b"of g.fa:file=") == 3


@pytest.mark.parametrize("command, status, saying", [
    ("plot . --label fast=A --label fast=B", 2, "fast is given twice, as 'A' and as 'B'"),
    ("plot . --colour fast=red --color fast=blue", 2, "given twice"),
    ("plot . --marker fast=o --marker fast=s", 2, "given twice"),
    ("plot . --width single --width double", 2, "--width"),
    ("plot . --kind memory --y seconds", 2, "give only one"),
    ("plot . --spec twice.json", 1, "twice.json: an object has the key 'schema_version' twice"),
    ("bench twice.json", 1, "the key 'schema_version' twice"),
    ("bench --program twice.json", 1, "the key 'schema_version' twice"),
    ("bench --data random:n=1K --repetitions 1 --repetitions 2", 2, "--repetitions"),
    ("bench --data random:n=1K:n=2K", 2, "n is given twice"),
    ("datasets get haplotypes:seed=1:seed=2", 2, "seed is given twice"),
    ("datasets describe fibonacci --label fibonacci=A --label fibonacci=B", 2, "given twice"),
])
def test_a_setting_that_is_given_twice_is_refused(bwtlab, command, status, saying):
    write_results(bwtlab, RACE)
    bwtlab.write("twice.json", '{"schema_version": 2, "schema_version": 1}')
    bwtlab.refuses(*command.split(), status=status, saying=saying)
