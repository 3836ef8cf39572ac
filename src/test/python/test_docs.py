import re
from pathlib import Path

import matplotlib
import patchworksim as pw
import pytest

DOCS = Path(__file__).parents[3] / "docs"


def run_page(name):
    matplotlib.use("agg")
    names = {}
    for block in re.findall(r"(?s)```python\n(.*?)```", (DOCS / name).read_text()):
        exec(block, names)
    return names


@pytest.mark.filterwarnings("ignore::patchworksim.PatchworkWarning")
def test_the_python_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = run_page("python.md")
    assert names["times"]["mean"].is_monotonic_increasing
    assert (tmp_path / "extinction.png").stat().st_size > 5000
    assert round(names["fit"].x, 1) == 1.2
    assert list(names["result"].patch_names["name"]) == ["marsh", "wood"]


def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"(?s)```hocon\n(.*?)```", (DOCS / "tutorial.md").read_text())
    Path("meadows.conf").write_text(blocks[-1])
    summary = pw.run("meadows.conf", out="runs/meadows").summary
    incidence = run_page("tutorial.md")["incidence"]
    assert len(incidence) == 40
    assert incidence.mean() == pytest.approx(summary["occupied_mean"].iloc[-1])
