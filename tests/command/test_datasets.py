import gzip
import hashlib
import io
import shutil
import subprocess
import tarfile

import pytest
from conftest import needs


def test_list_names_and_credits_all(bwtlab):
    text = bwtlab.run("datasets", "list").stdout.decode()
    names = "illumina proteins english bacteria chrx-n chrx reads reads-n pacbio pacbio-1000"
    for name in names.split():
        assert text.count(f"\n{name} ") == 2
    assert "SRR059298" in text and "fibonacci:n=1M" in text


def test_get_writes_a_collection_one_string_a_line(bwtlab):
    bwtlab.run("datasets", "get", "fibonacci:n=10:length=4", "-o", "words")
    assert bwtlab.read("words") == b"ACAA\nCACA\n"


def test_a_failed_download_says_why(bwtlab):
    bwtlab.refuses("datasets", "get", "reads", "-o", "reads", saying="smalt-examples")
    bwtlab.refuses("datasets", "get", "english", saying="E: Failed to fetch")


def dictionary_package(folder, words):
    root = folder / "package"
    (root / "DEBIAN").mkdir(parents=True, mode=0o755)
    (root / "DEBIAN/control").write_text("Package: dict-gcide\nVersion: 1\nArchitecture: all\n")
    (root / "usr/share/dictd").mkdir(parents=True)
    (root / "usr/share/dictd/gcide.dict.dz").write_bytes(gzip.compress(words))
    subprocess.run(["dpkg-deb", "--build", root, folder / "fake.deb"], check=True)
    return folder / "fake.deb"


def assert_gives(bwtlab, words):
    """The digest of a made-up package is wrong, and shows what was made of it."""
    digest = hashlib.sha256(words).hexdigest()
    bwtlab.refuses("datasets", "get", "english", "-o", "copy", saying=f"gives SHA-256 {digest}")
    assert not list((bwtlab.cache / "datasets").iterdir())


@needs("dpkg-deb")
def test_the_dictionarys_build_date_does_not_count(bwtlab, tmp_path):
    words = "info\n   This file was converted from the original database on:\n{:>37}\n\nA\n"
    package = dictionary_package(tmp_path, words.format("Wed Jan 1 06:29:01 2025").encode())
    bwtlab.fake_tool("apt-get", f"cp '{package}' .")
    assert_gives(bwtlab, words.format("Tue Feb 15 10:31:36 2022").encode())


@needs("dpkg-deb")
@needs("curl")
def test_packages_need_neither_apt_nor_dpkg(bwtlab, tmp_path):
    package = dictionary_package(tmp_path, b"abc")
    (bwtlab.tools / "apt-get").unlink()
    for tool in ("curl", "cat"):
        (bwtlab.tools / tool).symlink_to(shutil.which(tool))
    bwtlab.environment.update(PATH=str(bwtlab.tools), BWTLAB_MIRROR=tmp_path.as_uri())
    mirrored = tmp_path / "dict-gcide_0.48.5+nmu2_all.deb"
    bwtlab.refuses("datasets", "get", "english", saying=mirrored.name)
    mirrored.write_bytes(package.read_bytes()[:-99])
    bwtlab.refuses("datasets", "get", "english", saying="is not a whole Debian package")
    shutil.copy(package, mirrored)
    assert_gives(bwtlab, b"abc")
    (bwtlab.tools / "curl").unlink()
    del bwtlab.environment["BWTLAB_MIRROR"]
    bwtlab.refuses("datasets", "get", "english", saying="curl is not installed")
    bwtlab.fake_tool("curl", f"""case "$*" in *//archive.*) cat '{package}';; *) exit 22;; esac""")
    assert_gives(bwtlab, b"abc")


@pytest.mark.parametrize("compression", ["", "gz", "xz"])
def test_a_package_writes_nothing_outside_its_folder(bwtlab, tmp_path, compression):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode=f"w:{compression}") as archive:
        link = tarfile.TarInfo("./usr/share/link")
        link.type, link.linkname = tarfile.SYMTYPE, str(bwtlab.folder)
        archive.addfile(link)
        for name in ("./usr/share/link/x", "usr/share/../../../../../work/x",
                     str(bwtlab.folder / "x"), "./usr/share/dictd/gcide.dict.dz"):
            member = tarfile.TarInfo(name)
            member.size = len(words := gzip.compress(b"abc"))
            archive.addfile(member, io.BytesIO(words))
    header = f"!<arch>\n{'data.tar':16}{0:<12}{0:<6}{0:<6}{644:<8}{data.tell():<10}`\n"
    padding = b"\n" * (data.tell() % 2)
    (tmp_path / "fake.deb").write_bytes(header.encode() + data.getvalue() + padding)
    bwtlab.fake_tool("apt-get", f"cp '{tmp_path}/fake.deb' .")
    assert_gives(bwtlab, b"abc")


def test_a_damaged_cached_copy_is_not_served(bwtlab):
    (bwtlab.cache / "datasets").mkdir(parents=True)
    (bwtlab.cache / "datasets/illumina").write_text("ACGT\n")
    bwtlab.refuses("datasets", "get", "illumina", "-o", "copy", saying="cached copy is damaged")
