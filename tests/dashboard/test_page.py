"""The page in a browser, checked against the command line."""

import re
import shlex
from pathlib import Path

import pytest

import abm

pytestmark = pytest.mark.xdist_group("browser")  # one server and one browser for them all


@pytest.fixture
def expect(chromium):
    from playwright.sync_api import expect

    return expect


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def press(page, name):
    page.get_by_role("button", name=name).click()


def move(page, key, value):
    control = page.locator(f'[name="{key}"]')
    is_list = control.evaluate("control => control.tagName") == "SELECT"
    (control.select_option if is_list else control.fill)(str(value))


def download(page, name):
    with page.expect_download() as started:
        page.locator(".downloads").get_by_role("button", name=name).click()
    started.value.save_as(started.value.suggested_filename)
    return Path(started.value.suggested_filename)


def figure(text):
    return float(re.sub("[,%]", "", text.replace("−", "-")))


def test_watching_gives_the_command_lines_run_after_reset_and_for_each_visitor(visit, expect, cli):
    page, other = visit(), visit()
    bottom = page.locator(".legend").bounding_box()
    assert bottom["y"] + bottom["height"] <= page.viewport_size["height"]

    move(page, "policy", "closed-season")
    move(page, "closed_season.start", "1 Sep")
    move(page, "patrols.count", 3)
    expect(page.locator(".rules")).to_contain_text("Closed from 1 Sep to 15 Mar; 3 patrols")
    press(page, "▶")
    expect(page.locator("#date")).not_to_contain_text("January")
    press(page, "Reset")
    expect(page.locator(".status")).to_contain_text("Press ▶ to start")
    move(page, "pace", "one year")
    press(page, "Step")
    expect(page.locator("#date")).to_have_text("December, year 1")

    scenario = abm.Scenario.load(download(page, "Scenario"))
    assert (scenario.closed_season.start, scenario.patrols.count) == ("1 Sep", 3)
    command = page.get_by_text("The same run:").inner_text().split("piracema ")[1]
    first, second = cli(*command.split(), "--json").json()["annual"][:2]
    assert first["seized"] > 0
    shown = [figure(page.inner_text(f"#{name}")) for name in ("stock", "catch", "seized")]
    assert shown == pytest.approx([second["biomass"], first["catch"], first["seized"]], abs=0.5)
    expect(page.locator(".badge")).to_have_text("Fishing is closed")
    expect(page.locator("#map .patrol")).to_have_count(3)
    expect(page.locator("#map :is(.home, .illegal, .caught)")).to_have_count(first["fishers"])

    expect(other.locator(".rules")).to_contain_text("Closed from 15 Nov")
    press(other, "Step")
    expect(other.locator(".badge")).to_be_visible()
    expect(other.locator("#date")).to_have_text("January, year 1")
    expect(page.locator("#date")).to_have_text("December, year 1")


def test_the_comparison_equals_the_commands_that_it_shows(visit, expect, cli):
    page = visit()
    move(page, "closed_season.end", "15 Nov")  # refused, so the control must go back
    expect(page.get_by_role("alert")).to_contain_text("shorter than a step")
    expect(page.locator('[name="closed_season.end"]')).to_have_value("15 Mar")

    press(page, "Compare")
    move(page, "closed_season.end", "1 Feb")
    move(page, "subsidy.money", 340)
    expect(page.get_by_text("a subsidy of R$ 340").first).to_be_visible()
    expect(page.locator(".outcome:not(.stale)")).to_be_visible()
    press(page, "Pin these settings")
    move(page, "policy", "total-quota")
    move(page, "economy.price", 15)
    move(page, "patrols.fine_money", 3400)
    move(page, "total_quota.share", 0.6)
    expect(page.get_by_text("once 6,750 kg are landed").first).to_be_visible()
    expect(page.locator(".outcome:not(.stale)")).to_contain_text(
        "15 a kg, against the baseline's 12"
    )
    assert page.locator(".outcome img").evaluate("image => image.naturalWidth") > 0

    assert abm.Scenario.load(download(page, "Scenario")).patrols.fine_money == 3400
    assert abm.Scenario.load(download(page, "Baseline")).closed_season.end == "1 Feb"
    report = download(page, "Report").read_text(encoding="utf-8")
    rows = page.locator(".scores tr").all()[:0:-1]
    for row, command in zip(rows, page.locator(".repeat pre").all_text_contents(), strict=True):
        result = cli(*shlex.split(command)[1:], "--json").json()
        (scores,) = result["policies"].values()
        _, ratio, *amounts, illegal, cost = row.locator("td").all_text_contents()
        assert ratio == f"{scores['biomass_ratio']['mean']:.2f}"
        assert illegal == f"{scores['illegal_share']['mean']:.1%}"
        for cell, name in zip(
            [*amounts, cost], ("catch", "profit", "fishers", "public_cost"), strict=True
        ):
            assert figure(cell) == float(f"{scores[name]['mean']:.3g}")
            assert f">{cell}<" in report


def test_a_logbook_becomes_a_fishery_and_a_bad_one_a_message(visit, expect, cli, araguari_csv):
    page = visit()

    def upload(name, content):
        file = {"name": name, "mimeType": "text/csv", "buffer": content}
        page.set_input_files("[type=file]", file)
        press(page, "Calibrate")

    press(page, "Your logbook")
    for name, value in (("price", "12,5"), ("cost", "140"), ("days-per-effort", "7")):
        page.fill(f"[name={name}]", value)
    page.fill("[name=currency]", "<u>$</u>")
    upload("<u>bad.csv", b"year,catch,effort\n2001,5,1\n2002,lots,2\n2003,6,3\n2004,6,4\n")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("^<u>bad.csv.*lots"))
    upload("big.csv", b"1" * 5_000_001)
    expect(page.get_by_role("alert")).to_contain_text("big.csv is over the page's limit of 5 MB")

    upload("<u>rio {{1+1}}.csv", araguari_csv.read_bytes())
    expect(page.locator(".calibrated")).to_contain_text("<u>rio {{1+1}} is now the fishery")
    expect(page.locator("[name=fishery]")).to_have_value("<u>rio {{1+1}} (yours)")
    flags = ("--price", 12.5, "--cost", 140, "--days-per-effort", 7, "--draws", 40)
    assert cli("calibrate", araguari_csv, *flags, "-o", "own.toml").code == 0
    theirs, ours = abm.Scenario.load(download(page, "Scenario")), abm.Scenario.load("own.toml")
    assert (theirs.stock, theirs.economy) == (ours.stock, ours.economy)
    press(page, "Compare")
    expect(page.locator(".scores")).to_contain_text("Profit, <u>$</u>")
    expect(page.locator("u")).to_have_count(0)
    expect(visit().locator("[name=fishery]")).not_to_contain_text("yours")


def test_an_upload_shows_its_reading_and_its_columns_can_be_chosen(visit, expect):
    page = visit()
    press(page, "Your logbook")
    rows = [f"{stock},{2000 + n},{90 * n},{n + 4},{n * n}" for stock in "NS" for n in (1, 2, 3)]
    content = "\n".join(["Stock,Year,Catch,Effort,<u>Canoes", *rows]).encode()
    page.set_input_files("[type=file]", {"name": "a.csv", "mimeType": "", "buffer": content})
    expect(page.locator(".reading")).to_contain_text("--only Stock=N")
    page.fill("[name=only]", "Stock=N")
    page.locator("[name=only]").blur()
    expect(page.locator(".reading")).to_contain_text("Rows read: 3, each a year")
    move(page, "effort", "<u>Canoes")
    expect(page.locator(".reading")).to_contain_text("effort = '<u>Canoes'")
    expect(page.locator(".reading tr").last).to_have_text("420032709")
    expect(page.locator("u")).to_have_count(0)


def test_each_visitor_has_their_own_language(visit, expect):
    page, other = visit(), visit()
    press(page, "Step")
    move(page, "language", "pt")
    expect(page.locator("#date")).to_contain_text(re.compile("janeiro", re.I))
    press(page, "Comparar")
    expect(page.locator(".outcome")).to_contain_text("Variação em relação à referência")
    assert '<html lang="pt">' in download(page, "Relatório").read_text(encoding="utf-8")
    press(other, "Step")
    expect(other.locator(".status")).to_contain_text("River at")
