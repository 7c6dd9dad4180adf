"""What ./run asks apt for, given a made-up list of installed packages."""
import subprocess

from conftest import PROJECT, needs

pytestmark = needs("dpkg-query")


def asked_of_apt(bwtlab, command, installed):
    bwtlab.write("status", "".join(
        f"Package: {name}\nStatus: install ok installed\nVersion: 1\nArchitecture: {kind}\n{more}\n"
        for name, kind, more in installed))
    bwtlab.fake_tool("dpkg", 'case $1 in --print-architecture) echo amd64;; *) echo arm64;; esac')
    bwtlab.fake_tool("sudo", '"$@"')
    bwtlab.fake_tool("apt-get", 'echo "$@" >asked; exit 100')
    done = subprocess.run(
        [PROJECT / "run", command], cwd=bwtlab.folder, capture_output=True, text=True,
        env=dict(bwtlab.environment, DPKG_ADMINDIR=str(bwtlab.folder)))
    assert done.returncode == 1 and "could not install them" in done.stderr
    return set(bwtlab.read("asked").decode().split())


def test_only_what_is_missing_is_installed_and_nothing_is_removed(bwtlab):
    asked = asked_of_apt(bwtlab, "build", [
        ("g++", "amd64", ""), ("nlohmann-json3-dev", "all", ""),
        ("pkgconf", "amd64", "Provides: pkg-config (= 1)\n")])
    assert {"--no-remove", "cmake"} <= asked
    assert not {"g++", "nlohmann-json3-dev", "pkg-config"} & asked


def test_a_package_for_another_architecture_counts_only_for_that(bwtlab):
    asked = asked_of_apt(bwtlab, "test-arm", [
        ("libfmt-dev", "arm64", ""), ("libhwy-dev", "amd64", "")])
    assert {"libfmt-dev", "libhwy-dev:arm64", "libisal-dev"} <= asked
    assert not {"libfmt-dev:arm64", "libhwy-dev", "libisal-dev:arm64"} & asked
