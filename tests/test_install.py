"""The package works outside the checkout, however it is installed, with no Node in reach."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check", "--quiet"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]
USE = """
import json, seriwidget as sw
w = sw.SeriationWidget(sw.datasets.eurodist().dissimilarity, method="Spectral")
state = w.get_state()
ends = sorted(w.to_frame().index[[0, -1]])
print(json.dumps([sw.__file__, state["_esm"], state["_css"], state["_scene"]["version"], ends]))
"""
COMPILE = """
import seriwidget as sw
print(sw.__file__, *sw.seriate([1, 2, 1], "VAT").order)
"""


def run(*command, cwd, **env):
    done = subprocess.run(
        command, cwd=cwd, env={**os.environ, **env}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_in(folder):
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in paths if "__pycache__" not in path.parts}


@pytest.fixture
def repository(tmp_path):
    """A repository that holds the package as it is now, committed or not."""
    folder = tmp_path / "repository"
    shutil.copytree(ROOT / "src", folder / "src", ignore=shutil.ignore_patterns("__pycache__"))
    for name in (".gitignore", "LICENSE", "README.md", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], ["commit", "--message=Snapshot"]):
        run(*git, *arguments, cwd=folder, GIT_CONFIG_GLOBAL=os.devnull)
    return folder


@pytest.fixture
def only_git(tmp_path):
    """A PATH with nothing on it but git."""
    folder = tmp_path / "bin"
    folder.mkdir()
    (folder / "git").symlink_to(shutil.which("git"))
    return str(folder)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_gives_a_working_widget(source, repository, only_git, tmp_path):
    target = tmp_path / "site"
    if source == "wheel":
        run(*PIP, "wheel", *OFFLINE, repository, cwd=tmp_path, PATH=only_git)
        [requirement] = tmp_path.glob("seriwidget-*-py3-none-any.whl")
    else:
        requirement = f"git+{repository.as_uri()}"
    run(*PIP, "install", *OFFLINE, "--target", target, requirement, cwd=tmp_path, PATH=only_git)

    package, original = target / "seriwidget", repository / "src/seriwidget"
    assert files_in(package) == files_in(original)
    printed = run(sys.executable, "-c", USE, cwd=tmp_path, PATH=only_git, PYTHONPATH=str(target))
    module, script, style, version, ends = json.loads(printed)
    assert Path(module).parent == package
    assert script == (original / "static/widget.js").read_text("utf-8")
    assert style == (original / "static/widget.css").read_text("utf-8")
    assert version == 1
    assert "Athens" in ends


@pytest.mark.parametrize("has_home", [True, False])
def test_a_read_only_install_caches_kernels_at_home_or_does_without(has_home, repository, tmp_path):
    package, home = repository / "src/seriwidget", tmp_path / "home"
    # Permissions do not bind root, but nobody can make a folder where a file stands.
    for folder in {path.parent for path in package.rglob("*.py")}:
        (folder / "__pycache__").touch()
    home.mkdir() if has_home else home.touch()
    before = files_in(package)

    places = {"HOME": str(home), "XDG_CACHE_HOME": str(home / ".cache"), "NUMBA_CACHE_DIR": ""}
    printed = run(
        sys.executable, "-Werror", "-c", COMPILE, cwd=tmp_path, PYTHONPATH=package.parent, **places
    )
    module, *order = printed.split()
    assert Path(module).parent == package
    assert order[1] == "1"
    assert files_in(package) == before
    assert any(home.rglob("*.nbi")) == has_home
