"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import seriwidget as sw
from seriwidget.cli import main
from seriwidget.cli.flags import build_parser

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "notebooks/README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.fixture
def _with_the_files_that_examples_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    iris = sw.datasets.iris()
    sw.SeriationWidget(sw.datasets.eurodist().dissimilarity).to_csv("distances.csv", "matrix")
    iris.features.assign(species=iris.classes).to_csv("flowers.csv", index=False)
    Path("tree.phy").write_text("3\na 0 1 2\nb 1 0 3\nc 2 3 0\n")
    Path("ani.tsv").write_text("".join(f"g{i}\tg{i + 1}\t9{i}.1\t9\t10\n" for i in range(8)))
    shutil.copy(ROOT / "tests/data/files/plink.genome", ".")
    Path("cells.csv").write_text("name,x,y,cluster\na,0,0,1\nb,9,8,2\nc,1,0,1\nd,8,8,2\n")
    Path("clusters.csv").write_text("name,label\nd,far\nc,near\nb,far\na,near\n")
    iris.features.to_excel("samples.xlsx", sheet_name="2024")


@pytest.mark.usefixtures("_with_the_files_that_examples_name")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page)], ids=lambda page: page.name
)
def test_examples_run(page):
    namespace = {"__name__": "example"}
    for example in examples(page):
        exec(compile(example, page.name, "exec"), namespace)
    assert namespace.keys() > {"__name__", "__builtins__"}


@pytest.mark.usefixtures("_with_the_files_that_examples_name")
def test_commands_run(capfd):
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    lines = re.findall(r"^seriwidget ((?:order|plot|app)\b.*)", manual, re.MULTILINE)
    assert lines
    for line in lines:
        command, _, printed_to = line.partition(" > ")
        arguments = shlex.split(command, comments=True)
        if arguments[0] == "app":  # It never returns. The browser's tests start it.
            build_parser().parse_args(arguments)
            continue
        assert main(arguments) == 0, line
        printed = capfd.readouterr().out
        if printed_to:
            Path(printed_to).write_text(printed)
        assert Path(printed_to or arguments[-1]).stat().st_size


def test_the_calls_that_replace_those_of_r_and_seaborn_run():
    X = sw.datasets.iris().features[::10]
    d = sw.Dissimilarity.from_features(X)
    names = {"sw": sw, "X": X, "df": X, "d": d, "D": d.to_numpy(), "k": 3}
    names |= {"labels": sw.cluster(d, 3), "result": sw.seriate(d), "Z": sw.seriate(d, "HC").linkage}
    calls = re.findall(r"`(sw\.[^`]*\([^`]*)`", (ROOT / "docs/coming-from.md").read_text("utf-8"))
    assert calls
    for call in calls:
        assert eval(call, names) is not None, call


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files_and_headings(page):
    for path, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]


def test_every_public_name_and_every_page_is_listed():
    api, readme = ((ROOT / name).read_text("utf-8") for name in ("docs/api.md", "README.md"))
    assert [name for name in sw.__all__ if f"`{name}`" not in api] == []
    assert [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme] == []
