import html
import os
import pickle
import subprocess

import pandas as pd
import patchworksim as pw
import pytest


def test_a_64_bit_seed_gives_the_command_lines_numbers(tmp_path):
    seed = 2**63 - 1
    subprocess.run(
        [os.path.join(os.environ["JAVA_HOME"], "bin", "java"), "-jar"]
        + [os.environ["PATCHWORK_JAR"], "run", "islands", "--no-report"]
        + ["--set=parameters.emigration=0", f"--seed={seed}", f"--out={tmp_path}"],
        check=True,
    )
    result = pw.run("islands", {"parameters.emigration": 0}, seed=seed)
    assert result.seed == pw.open(tmp_path).seed == seed
    assert len(result.tables) == 6
    for name in result.tables:
        written = pd.read_csv(tmp_path / f"{name}.csv", float_precision="round_trip")
        pd.testing.assert_frame_equal(
            getattr(result, name), written, check_dtype=False, check_exact=True
        )


def types(frame):
    return dict(frame.dtypes.astype(str))


def test_types_follow_the_column_and_not_its_values(decay):
    settings = {"sweep.k": [1, 2], "observables.twice": "2 * N", "run.replicates": 2}
    result = pw.run(decay, settings)
    numbers = dict.fromkeys(["k", "time", "twice"], "float64")
    assert types(result.totals) == {**numbers, "replicate": "int64", "N": "int64"}
    assert result.replicates["outcome"].isna().all()
    assert pw.run(decay, {"run.method": "ode"}).totals["N"].dtype == float


def test_the_tables_of_an_invasion_and_a_lottery():
    invasion = pw.run("two-consumers", {"run.replicates": 3}).invasion
    assert list(invasion["resident"]) == ["B", "A"]
    assert list(invasion["runs"]) == [3, 3]
    lottery = pw.run("lottery-coexistence", {"run.until": 2, "run.replicates": 1})
    assert len(lottery.traits) == len(lottery.totals)
    assert lottery.events(0)["amount"].sum() > 0


def test_events(decay):
    settings = {"space.size": [3, 3], "movement": 1, "sweep.k": [0, 1]}
    result = pw.run(decay, settings)
    events = result.events((1, 2), point={"k": 1})
    end = result.patches.query("k == 1 and patch == 5")["N"].iloc[-1]
    assert events["N"].iloc[-1] == end
    assert events["neighbour"].isna().equals(events["kind"] == "reaction")
    assert result.events(5, point=0, kind="reaction").shape == (0, 6)
    assert result.events(5, point=1, start=0.5)["time"].min() > 0.5
    assert result.events(5, point=1, summary=True)["count"].sum() == len(events)


def test_resume_extends_a_run(decay):
    short = pw.run(decay)
    longer = pw.resume(short, until=2)
    assert longer.totals.equals(pw.run(decay, {"run.until": 2}).totals)
    with pytest.raises(pw.InputError, match="open it again"):
        short.totals


def test_a_folder_is_overwritten_only_on_request(decay, tmp_path):
    first = pw.run(decay, out=tmp_path)
    with pytest.raises(pw.InputError, match="not empty"):
        pw.run(decay, out=tmp_path)
    pw.run(decay, seed=2, out=tmp_path, overwrite=True)
    with pytest.raises(pw.InputError, match="overwritten"):
        first.totals


def test_a_temporary_run_goes_with_its_result_unless_kept(decay, tmp_path):
    result = pw.run(decay)
    folder, pickled = result.folder, pickle.dumps(result)
    result.save(tmp_path / "kept")
    del result
    assert not folder.exists()
    assert pickle.loads(pickled).totals.equals(pw.open(tmp_path / "kept").totals)


def test_warnings_are_given_once_and_again_on_opening(decay):
    settings = {"outcomes": {"when": "N == 0"}, "run.replicates": 20}
    settings["initial.N"] = 1
    with pytest.warns(pw.PatchworkWarning, match="undecided") as given:
        result = pw.run(decay, settings)
    assert [str(warning.message) for warning in given] == result.warnings
    assert given[0].filename == __file__
    with pytest.warns(pw.PatchworkWarning, match="undecided"):
        pw.open(result.folder)


def test_print_and_report(decay):
    result = pw.run(decay, {"description": '"><script>'})
    assert "seed 1" in repr(result) and "totals" in dir(result)
    with pytest.raises(AttributeError, match="its tables are patches, totals"):
        result.outcomes
    report = result.report()
    inner = report._repr_html_().split('srcdoc="')[1].split('"')[0]
    assert html.unescape(inner) == report.path.read_text(encoding="utf-8")


def test_a_number_is_a_patchs_number_and_text_its_name(decay):
    result = pw.run(decay, {"space.edges": [[1, 2], [2, 3]]})
    assert [result.events(p)["patch"][0] for p in (0, 1, 2, "1")] == [0, 1, 2, 0]
    with pytest.raises(pw.InputError, match="no patch 3"):
        result.events(3)
