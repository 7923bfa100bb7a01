"""The manual's commands and code run, in the order that a reader meets them."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from abm.report.reference import reference_page

ROOT = Path(__file__).resolve().parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


def test_the_reference_is_that_of_the_declarations():
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert page == reference_page(), "run `make docs`"
