"""Fixtures that the whole suite shares."""

import copy
import gc
import json
import os
import pickle
import shutil
import sys
from collections.abc import Callable
from importlib import import_module, metadata, util
from pathlib import Path
from typing import Any, NamedTuple

import pytest

import abm
from abm.cli.main import main

ROOT = Path(__file__).resolve().parents[1]
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
os.environ.pop("PIRACEMA_LANG", None)  # the tests read English
gc.set_threshold(200_000)  # the default spends a tenth of the time among the libraries' objects


class Outcome(NamedTuple):
    code: int
    stdout: str
    stderr: str

    def json(self) -> Any:
        """Standard output as strict JSON, from a command that succeeded."""
        assert self.code == 0, self.stderr
        return json.loads(self.stdout, parse_constant=lambda name: pytest.fail(f"{name} in JSON"))


@pytest.fixture
def cli(
    monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> Callable[..., Outcome]:
    """Run `piracema` in this process: `cli("assess", "production", path)`."""

    def run(*arguments: object) -> Outcome:
        monkeypatch.setattr(sys, "argv", ["piracema", *map(str, arguments)])
        capsys.readouterr()
        code = 0
        try:
            main()
        except SystemExit as stop:
            code = int(stop.code or 0)
        return Outcome(code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def shared_data() -> Path:
    """Public data with published answers, which their licences keep out of this repository."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public reference data are not in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def araguari_csv() -> Path:
    return ROOT / "params" / "data" / "araguari.csv"


def _lacking(what):
    if os.environ.get("CI") == "true":
        pytest.fail(f"CI needs {what}")
    pytest.skip(f"needs {what}")


@pytest.fixture(scope="session")
def dashboard_extra():
    if not any(metadata.distributions(name="solara-assets")):
        _lacking('the dashboard: pip install ".[dev,dashboard]"')


@pytest.fixture(scope="module")
def chromium(dashboard_extra):
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not (path and util.find_spec("playwright")):
        _lacking("Playwright, and Chromium or Chrome on the PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=300_000)  # a page may be waiting on a first compile
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session", autouse=True)
def _share_the_compiling():
    """One worker compiles the model for a plain stock while the other does for species."""
    if fishery := {"gw0": "araguari", "gw1": "manaus"}.get(os.environ.get("PYTEST_XDIST_WORKER")):
        abm.run(fishery, years=1)


def _without_hindcasts():
    """They take half of a state-space fit's time, and change no estimate."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(import_module("abm.assessment.state_space.hindsight"), "peels", lambda *_: [])
        yield


no_hindcasts = pytest.fixture(_without_hindcasts, name="no_hindcasts")
_POSTERIORS = {}


@pytest.fixture(scope="module")
def quick_fits():
    """With no hindcasts; and a stock that an earlier test has sampled is not sampled again."""
    posterior = import_module("abm.assessment.state_space.posterior").Posterior

    def remembered(*given, sample=posterior.of, **named):
        if (key := pickle.dumps((given, named))) not in _POSTERIORS:
            _POSTERIORS[key] = sample(*given, **named)
        return copy.deepcopy(_POSTERIORS[key])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(posterior, "of", remembered)
        yield from _without_hindcasts()


@pytest.fixture
def few_futures(monkeypatch):
    """For a test of how advice is found or shown, and not of how good it is."""
    monkeypatch.setattr("abm.batch.advising.advice._FEWEST_TURNS", 8)
