import gzip
import subprocess

from conftest import needs


def test_list_names_and_credits_all(bwtlab):
    text = bwtlab.run("datasets", "list").stdout.decode()
    for name in "illumina proteins english bacteria chrx-n chrx reads pacbio pacbio-1000".split():
        assert text.count(f"\n{name} ") == 2
    assert "SRR059298" in text and "fibonacci:n=1M" in text


def test_get_writes_a_collection_one_string_a_line(bwtlab):
    bwtlab.run("datasets", "get", "fibonacci:n=10:length=4", "-o", "words")
    assert bwtlab.read("words") == b"ACAA\nCACA\n"


def test_a_failed_download_says_why(bwtlab):
    bwtlab.refuses("datasets", "get", "reads", "-o", "reads", saying="smalt-examples")
    bwtlab.refuses("datasets", "get", "english", saying="E: Failed to fetch")


@needs("dpkg-deb")
def test_a_package_with_other_contents_is_not_cached(bwtlab, tmp_path):
    root = tmp_path / "package"
    (root / "DEBIAN").mkdir(parents=True, mode=0o755)
    (root / "DEBIAN/control").write_text("Package: dict-gcide\nVersion: 1\nArchitecture: all\n")
    (root / "usr/share/dictd").mkdir(parents=True)
    (root / "usr/share/dictd/gcide.dict.dz").write_bytes(gzip.compress(b"abc"))
    subprocess.run(["dpkg-deb", "--build", root, tmp_path / "fake.deb"], check=True)
    bwtlab.fake_tool("apt-get", f"cp '{tmp_path}/fake.deb' .")
    bwtlab.refuses("datasets", "get", "english", "-o", "copy", saying="gives SHA-256 ba7816bf")
    assert not list((bwtlab.cache / "datasets").iterdir())


def test_a_damaged_cached_copy_is_not_served(bwtlab):
    (bwtlab.cache / "datasets").mkdir(parents=True)
    (bwtlab.cache / "datasets/illumina").write_text("ACGT\n")
    bwtlab.refuses("datasets", "get", "illumina", "-o", "copy", saying="cached copy is damaged")
