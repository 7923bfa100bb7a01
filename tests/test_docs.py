"""The manual's commands and code run, in the order that a reader meets them."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from abm.report.reference import reference_page

ROOT = Path(__file__).resolve().parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
pytestmark = pytest.mark.usefixtures("quick_fits", "few_futures")
FEWER_RUNS = {
    "calibrate": ["--draws", "10"],
    "compare": ["--replicates", "3"],
    "advise": ["--years", "3", "--instruments", "licences"],
}


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def save(text):
    """A block that starts with a file's name, as a comment, is that file."""
    if name := re.match(r"# (\S+\.\w+)\n", text):
        Path(name[1]).write_text(text, encoding="utf-8")


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name
)
def test_a_pages_examples_run(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for tutorial in ROOT.glob("docs/tutorial*.md"):
        save(dict(blocks(tutorial))["csv"])
    shutil.copytree(ROOT / "params" / "data", "params/data")
    names = {}
    for language, text in blocks(page):
        if language == "python":
            exec(compile(text, page.name, "exec"), names)
        elif language == "sh":
            for line in text.replace("\\\n", " ").splitlines():
                program, *arguments = shlex.split(line, comments=True)
                if program == "make":
                    assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
                elif program == "piracema" and arguments[0] != "dashboard":  # it has its own tests
                    outcome = cli(*arguments, *FEWER_RUNS.get(arguments[0], []))
                    assert outcome.code == 0, f"{line}\n{outcome.stderr}"
        else:
            save(text)


def test_the_class_notebook_runs_and_shows_what_its_text_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for cell in json.loads((ROOT / "docs" / "commons.ipynb").read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["rent"].max() > 2 * names["rent"][40]
    assert names["fleets"]["final_biomass_ratio"].is_monotonic_decreasing
    nobody, alone, everyone = names["earnings"]
    assert alone < nobody < everyone
    gains = names["outcomes"][["biomass_ratio", "profit"]]
    assert (gains[1:] > gains.loc["open-access"]).all(axis=None)
    (held, income), (held_if_roaming, income_if_roaming) = names["agreements"].T.to_numpy()
    assert held_if_roaming < 0.5 < held
    assert income_if_roaming < 1 < income
    gained = names["by_patrols"].loc[4] - names["by_patrols"].loc[0]
    assert (gained < 0).all()  # both cheating and net rent
    paying = names["by_patrols"]["net_rent"].diff() > 0
    assert paying.to_numpy().sum() == paying.loc[1, 0.5] == 1
    assert not list(tmp_path.iterdir())


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for file, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", text):
        assert (target := page.parent / file if file else page).exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_each_function_that_the_model_page_names_is_a_rule():
    rules = {
        (path.stem, name)
        for path in (ROOT / "abm" / "rules").rglob("*.py")
        for name in re.findall(r"^def (\w+)", path.read_text(encoding="utf-8"), re.M)
    }
    page = (ROOT / "docs" / "model.md").read_text(encoding="utf-8")
    named = set(re.findall(r"(\w+)\.(\w+)\(\)", page))
    assert named
    assert named <= rules


def test_the_reference_is_that_of_the_declarations():
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert page == reference_page(), "run `make docs`"
