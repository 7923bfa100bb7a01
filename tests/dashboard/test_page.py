"""The page in a browser, checked against the command line."""

import html
import re
import shlex
from pathlib import Path

import pytest

import abm
from abm.dashboard.wording import translated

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
    control.blur()
    page.wait_for_selector(".waiting, .reading.stale", state="detached", timeout=300_000)


def upload(page, name, content):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.set_input_files(".logbook [type=file]", file)
    page.wait_for_selector(".reading.stale", state="detached")


def reopen(page, path):
    page.set_input_files(".opener input", path)
    page.wait_for_selector(".waiting", state="detached")


def outcome(page):
    return page.wait_for_selector(".outcome:not(.stale)", timeout=300_000).inner_text()


def settings(page):
    """All that the side of the page shows."""
    shown = "all => Object.fromEntries(all.map(each => [each.name, each.value]))"
    values = page.locator(".settings .control [name]").evaluate_all(shown)
    return values | {"rules": page.inner_text(".rules")}


def download(page, name, among=".downloads"):
    with page.expect_download(timeout=300_000) as started:
        page.locator(among).get_by_role("button", name=name).click()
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
    expect(page.locator(".outcome:not(.stale)")).to_contain_text("15, against the baseline's 12")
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

    def calibrate(name, content):
        upload(page, name, content)
        press(page, "Calibrate")

    press(page, "Your logbook")
    for name, value in (("price", "12,5"), ("cost", "140"), ("days-per-effort", "7")):
        page.fill(f"[name={name}]", value)
    page.fill("[name=currency]", "<u>$</u>")
    calibrate("<u>bad.csv", b"year,catch,effort\n2001,5,1\n2002,lots,2\n2003,6,3\n2004,6,4\n")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("^<u>bad.csv.*lots"))
    calibrate("big.csv", b"1" * 5_000_001)
    expect(page.get_by_role("alert")).to_contain_text("big.csv is over the page's limit of 5 MB")

    calibrate("<u>rio {{1+1}}.csv", araguari_csv.read_bytes())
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
    upload(page, "a.csv", content)
    expect(page.locator(".reading")).to_contain_text("“Only these rows” Stock=N")
    move(page, "only", "Stock=N")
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


@pytest.fixture(scope="module")
def page(stay):
    """Each test that shares it works on a fishery or a tab of its own."""
    return stay()


def test_answers_go_with_their_file_and_the_fisherys_figures_stay(page, expect):
    press(page, "Your logbook")
    for name, value in (("under", "defeso"), ("price", "8")):
        move(page, name, value)
    years = "".join(f"{2001 + n}\t{n + 1},239\t{n + 4}\n" for n in range(5))
    content, row = f"year\tcatch (t)\teffort\n{years}", page.locator(".reading tr").nth(1)
    upload(page, "a.csv", content.encode())
    expect(page.get_by_role("alert")).to_contain_text("“Decimal mark: a comma”")
    for name, value in (("decimal", "comma"), ("catch-unit", "t"), ("effort", "effort")):
        move(page, name, value)
    expect(row).to_have_text(re.compile(r"20011,?2394$"))
    upload(page, "b.csv", content.replace(",", ".").encode())
    expect(page.get_by_role("alert")).to_contain_text("'1.239' could mean 1239 or 1.239")
    names = ("under", "price", "decimal", "catch-unit", "effort")
    assert [page.input_value(f"[name={name}]") for name in names] == ["defeso", "8", "", "", ""]


def test_an_error_shows_once_in_the_pages_terms_and_goes_with_its_file(page, expect, araguari_csv):
    press(page, "Your logbook")
    move(page, "price", "")
    alert = page.get_by_role("alert")
    for content, english, portuguese in (
        (b"year,effort\n2001,1\n2002,2\n2003,3\n", "name it with “Catch”", "“Captura”"),
        (araguari_csv.read_bytes(), "Give “Price of a kg”", "“Preço de um kg”"),
    ):
        upload(page, "bad.csv", content)
        expect(alert).to_have_count(int(b"catch" not in content.lower()))
        press(page, "Calibrate")
        expect(alert).to_contain_text(english)
        assert page.inner_text("main").count(english) == 1
        move(page, "language", "pt")
        expect(alert).to_contain_text(portuguese)
        move(page, "language", "en")
    upload(page, "next.csv", araguari_csv.read_bytes())
    expect(alert).to_have_count(0)


def test_every_moved_control_outlasts_a_change_of_policy_or_fishery(page, expect):
    move(page, "fishery", "araguari")
    first = settings(page)
    moves = {"closed_season.start": "1 Sep", "landing_checks.share": 0.3, "subsidy.money": 340}
    for key, value in (moves | {"patrols.count": 1, "economy.price": 12.5}).items():
        move(page, key, value)
    moved = settings(page)
    assert moved.items() >= {key: str(value) for key, value in moves.items()}.items()
    captions = page.locator(".controls .caption-line span").all_inner_texts()
    assert {"1", "R$ 12.50 per kg", "R$ 340 a year"} <= {each.strip() for each in captions}
    for key, away in (("policy", "total-quota"), ("policy", "open-access"), ("fishery", "gordon")):
        move(page, key, away)
        assert "1 Sep" not in page.inner_text(".rules")
        move(page, key, first[key])
        assert settings(page) == moved
    press(page, "Put the controls back")
    expect(page.locator(".rules")).to_have_text(first["rules"])
    assert settings(page) == first


def test_old_numbers_are_dimmed_from_the_moment_of_a_change(page, expect):
    press(page, "Watch")
    # The server cannot answer before this function returns.
    dimmed = page.locator("[name=fishery]").evaluate(
        """async list => {
            list.value = "manaus"
            list.dispatchEvent(new Event("change"))
            await Promise.resolve()
            const scene = document.querySelector(".scene")
            scene.getAnimations().forEach(fading => fading.finish())
            return getComputedStyle(scene).opacity
        }"""
    )
    assert float(dimmed) < 0.5
    expect(page.locator(".by-species")).to_contain_text("jaraqui")
    expect(page.locator(".scene")).to_have_css("opacity", "1")
    patrols = page.locator('[name="patrols.count"]')
    assert (patrols.input_value(), patrols.get_attribute("max")) == ("20", "40")


@pytest.fixture(scope="module")
def fitted(stay, araguari_csv):
    """A page with two species and a pool, fitted under the closed season."""
    page = stay()
    press(page, "Your logbook")
    figures = {"under": "defeso", "price": "R$ 8,50", "by-species": 2}
    for name, value in figures.items():
        move(page, name, value)
    upload(page, "lago.csv", araguari_csv.with_name("species_synthetic.csv").read_bytes())
    press(page, "Calibrate")
    page.wait_for_selector(".calibrated", timeout=300_000)
    return page


def test_a_fit_has_the_rules_and_price_that_were_set_and_meets_a_real_alternative(fitted, expect):
    press(fitted, "Compare")
    shown, today = outcome(fitted), abm.Scenario.load(download(fitted, "Baseline"))
    assert (today.current.closed_season.start, today.currency) == ("15 Nov", "R$")
    assert today.economy.price == pytest.approx(8.5, rel=0.25)  # each species has its own
    rows = fitted.locator(".scores:not(.species) td:first-child")
    expect(rows).to_have_text(["today's rules (baseline)", "total quota"])
    assert re.search(r"\d\.\d\d \(\d+%\)\s+In brackets, the risk", shown)
    assert fitted.locator(".outcome .warnings .caveat").count() <= 3
    expect(fitted.locator(".outcome .folded .caveat").first).to_be_hidden()
    assert not re.search(r"--[a-z]", fitted.text_content(".fitted"))


def test_a_phone_can_read_the_chart_and_every_number(fitted, expect):
    press(fitted, "Compare")
    laptop = fitted.viewport_size
    fitted.set_viewport_size({"width": 390, "height": 800})
    fitted.wait_for_function("document.querySelector('.outcome img')?.height > 400")
    outcome(fitted)
    edges = "all => all.map(each => each.getBoundingClientRect().right)"
    assert max(fitted.locator(".outcome :is(img, th, td)").evaluate_all(edges)) <= 390
    fitted.set_viewport_size(laptop)


def test_a_change_of_language_leaves_no_english_and_moves_no_number(fitted, expect):
    def lines():
        parts = fitted.locator(".piracema :is(p, th, td, b, option, summary, .by-species span)")
        return {line for line in parts.all_text_contents() if re.search("[a-z]{4}", line)}

    def digits():
        return re.sub(r"\D", "", "".join(fitted.locator(".species td").all_text_contents()))

    press(fitted, "Compare")
    outcome(fitted)
    english, numbers = lines(), digits()
    move(fitted, "language", "pt")
    expect(fitted.locator(".outcome:not(.stale)")).to_contain_text("outras")
    own = "English|Português|Español|jaraqui|curimatã|pacu|tambaqui|date|boat|days|value"
    own = "|".join([own, *abm.shipped()["fisheries"]])
    assert [line for line in english & lines() if not re.match(own, line)] == []
    assert "others" not in fitted.text_content(".piracema")
    assert digits() == numbers
    with abm.language("pt"):  # as the downloaded report has them
        doubts = translated(abm.Scenario.load(download(fitted, "Cenário"))).origin.warnings
    assert set(re.findall("others|outras", " ".join(doubts))) == {"outras"}
    expect(fitted).to_have_title("Piracema: pescarias fluviais")
    expect(fitted.locator("html")).to_have_attribute("lang", "pt")
    move(fitted, "language", "en")


def test_a_report_names_its_rows_apart_with_commands_that_repeat_them(fitted, expect, cli):
    press(fitted, "Compare")
    move(fitted, "policy", "current")
    shown = fitted.locator(".outcome:not(.stale)")
    expect(shown).to_contain_text("These settings are the baseline's")
    move(fitted, "patrols.count", 9)
    for name in ("Scenario", "Baseline"):
        download(fitted, name)
    report = html.unescape(download(fitted, "Report").read_text(encoding="utf-8"))
    rows = re.findall(r"<tr><td>([^<]*)</td>.*<code[^>]*>piracema (compare [^<]*)", report)
    assert [name for name, _ in rows] == ["today's rules (baseline)", "today's rules, adjusted"]
    costs = []
    for _, command in rows:
        result = cli(*command.split(), "--years", 1, "--workers", 1, "--json").json()
        costs.append(result["policies"]["own-rules"]["public_cost"]["mean"])
    assert costs[0] < costs[1]


def test_a_downloaded_scenario_opens_as_it_was_saved(fitted, page, expect):
    for key, value in (("policy", "total-quota"), ("patrols.count", 9), ("total_quota.share", 0.6)):
        move(fitted, key, value)
    press(fitted, "Compare")
    reopen(page, download(fitted, "Scenario"))
    press(page, "Compare")
    assert settings(page) == settings(fitted)
    assert page.inner_text(".baseline") == fitted.inner_text(".baseline")
    assert "9 patrols" not in page.inner_text(".baseline")
    assert outcome(page) == outcome(fitted)
    Path("cut.toml").write_text("[stock", encoding="utf-8")
    reopen(page, "cut.toml")
    expect(page.get_by_role("alert")).to_contain_text("cut.toml, line 1")


def test_advice_is_shown_played_downloaded_and_opened_again(visit, expect):
    page = visit()
    press(page, "Advice")
    move(page, "budget", "lots")
    press(page, "Advise")
    expect(page.get_by_role("alert")).to_contain_text("Write the budget as a plain amount")
    move(page, "budget", "R$ 2.000")
    move(page, "keep", 95)
    press(page, "Advise")
    page.wait_for_selector(".counsel:not(.dimmed) .sentences", timeout=300_000)
    expect(page.locator("[name=policy]")).to_have_value("the advised rules")
    best_of, terms = (table.locator("tr") for table in page.locator(".counsel table").all())
    name, *_, kept, _ = best_of.nth(2).locator("td").all_inner_texts()
    assert (name, best_of.count()) == ("The advice", 11)
    assert figure(kept) >= 94
    assert 0 < figure(terms.nth(1).locator("td").last.inner_text()) <= 2000

    rules, played = download(page, "Advised rules", ".files"), download(page, "Scenario")
    assert abm.Scenario.load(played) == abm.Scenario.load("araguari", rules)
    move(page, "language", "pt")
    expect(page.locator(".sentences")).to_contain_text("Recomendação:")
    report = html.unescape(download(page, "Relatório", ".files").read_text(encoding="utf-8"))
    assert page.locator(".sentences p").nth(1).inner_text() in report
    page.set_viewport_size({"width": 390, "height": 800})
    edges = "all => all.map(each => each.getBoundingClientRect().right)"
    assert max(page.locator(".counsel :is(p, td), .limits input").evaluate_all(edges)) <= 390
    move(page, "language", "en")
    move(page, "risk", 10)
    expect(page.locator(".counsel.dimmed .sentences")).to_be_visible()
    press(page, "Compare")
    assert "the advised rules" in outcome(page)

    other = visit()
    reopen(other, rules)
    assert settings(other).items() >= {"fishery": "araguari", "policy": "advised.toml"}.items()
    assert other.inner_text(".rules") == page.inner_text(".rules")
    Path("bad.toml").write_text("[licences]\ncount = -1\n", encoding="utf-8")
    reopen(other, "bad.toml")
    expect(other.get_by_role("alert")).to_contain_text("bad.toml, line 2")


def test_a_search_ends_at_stop_or_with_its_fishery(visit, expect):
    page = visit()
    press(page, "Advice")
    for end in (lambda: press(page, "Stop"), lambda: move(page, "fishery", "gordon")):
        press(page, "Advise")
        page.wait_for_function("document.querySelector('progress')?.value > 0")
        end()
        expect(page.get_by_role("button", name="Advise")).to_be_enabled()
    move(page, "fishery", "araguari")
    expect(page.locator("progress, .counsel p")).to_have_count(0)
    expect(page.locator("[name=policy]")).to_have_value("defeso")


def test_lakes_leave_the_river_as_it_falls_and_join_it_as_it_rises(visit, expect):
    page = visit()
    move(page, "fishery", "floodplain")
    move(page, "policy", "lake-agreement")
    move(page, "pace", "one month")
    cut_off = {}
    for month in ("January", "February", "March", "April", "May", "June", "July", "August",
                  "September", "October", "November"):  # fmt: skip
        press(page, "Step")
        expect(page.locator("#date")).to_contain_text(month)
        cut_off[month] = page.locator("#map .cut-off").count()
    assert cut_off["June"] == 0
    assert cut_off["October"] >= 10
