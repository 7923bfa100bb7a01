"""Each command is one Python call, whose result can show itself."""

import json
from itertools import pairwise
from pathlib import Path

import grimp
import pandas as pd
import pytest

import abm

DATA = Path(__file__).resolve().parents[1] / "params" / "data"
GROWTH = {"linf": 35.7, "k": 0.65, "m": 0.65, "winf": 1102, "tc": 1.07}


@pytest.mark.parametrize(
    ("words", "file", "options"),
    [
        (["assess", "production"], "araguari.csv", {"price": 12, "cost": 140}),
        (["assess", "dynamic"], "araguari.csv", {}),
        (["assess", "state-space"], "araguari.csv", {}),
        (["assess", "depletion"], "araguari.csv", {"time": "year"}),
        (["assess", "interviews"], "interviews_synthetic.csv", {"draws": 500}),
        (["assess", "ypr"], None, GROWTH),
        (["inspect"], "araguari.csv", {}),
    ],
)
def test_a_call_gives_what_its_command_prints(cli, words, file, options):
    call, paths = abm, [DATA / file] if file else []
    for word in words:
        call = getattr(call, word.replace("-", "_"))
    flags = [f"--{name}={value}" for name, value in options.items()]
    printed = cli(*words, *paths, *flags, "--json").json()
    assert json.loads(json.dumps(call(*paths, **options).to_dict())) == printed


def test_a_dataframe_is_read_as_its_file_is():
    table = pd.DataFrame(
        {"ano": [1, 2, 3, 4], "captura": [1.5, 2.25, 2.5, 2.125], "dias": [1, 2, 3, 4]}
    )
    table["ano"] += 2000
    found, plain = abm.assess.production(table), table.set_axis(["year", "catch", "effort"], axis=1)
    assert found.result.schaefer.msy == abm.assessment.production(plain).schaefer.msy


def test_results_plot_report_and_show_themselves(tmp_path):
    fishery = abm.Scenario.load("araguari", None, {"name": "<b>mine"})
    for result in (
        abm.run(fishery, 5),
        abm.compare(fishery, years=5, replicates=3, robustness_check=False),
        abm.assess.production(DATA / "araguari.csv"),
    ):
        assert result.plot()._repr_png_().startswith(b"\x89PNG")
        assert "<table>" in result._repr_html_()
        assert "<b>" not in result._repr_html_()
        folder = tmp_path / type(result).__name__
        assert result.report(folder).exists()
        with pytest.raises(abm.InputError, match="already holds"):
            result.report(folder)
        with pytest.raises(abm.InputError, match="Give one of"):
            result.plot("nothing")


def test_no_module_imports_itself_by_way_of_others():
    graph = grimp.build_graph("abm", exclude_type_checking_imports=True, cache_dir=None)
    circles = [
        list(pairwise((module, *way_back)))
        for module in graph.modules
        for other in graph.find_modules_directly_imported_by(module)
        if (way_back := graph.find_shortest_chain(other, module))
    ]
    assert circles == []
