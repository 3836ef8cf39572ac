import math
import random

import numpy as np
import pandas as pd
import patchworksim as pw
import pytest


def left(scenario, settings):
    return list(pw.run(scenario, {"run.method": "ode", **settings}).totals.iloc[-1])


def test_a_file_a_dict_and_numpy_values_agree(decay, tmp_path):
    file = tmp_path / "größe.conf"
    file.write_text(
        'species = [N], reactions = [{ equation = "N -> 0", rate = 1 }]\n'
        "initial.N = 100, run { until = 1, seed = 1 }"
    )
    same = {"initial.N": np.int64(100), "parameters.k": np.float32(1)}
    pd.testing.assert_frame_equal(pw.run(file).totals, pw.run(decay, same).totals)


def test_a_design_keeps_every_bit(decay):
    rates = [0.1, 1 / 3, 1e-300, 12345678.912345678e-7, 2.0]
    totals = pw.run(decay, {"design": pd.DataFrame({"k": rates})}).totals
    assert list(totals["k"].unique()) == rates


def test_a_sweep_keeps_the_order_of_its_keys(decay):
    decay["parameters"]["a"] = 0
    decay["sweep"] = {"k": np.array([1, 2]), "a": range(2)}
    assert list(pw.run(decay).totals.columns[:2]) == ["k", "a"]


def test_a_series_with_dates(decay):
    days = pd.date_range("2020-01-30", periods=3)
    settings = {
        "time-unit": "days",
        "series.rain": pd.Series([0, 1, 2], index=days),
        "reactions": pd.DataFrame({"equation": ["N -> 0"], "rate": ["rain"]}),
        "run.until": 2,
    }
    assert left(decay, settings)[-1] == pytest.approx(100 * math.exp(-2))


@pytest.mark.parametrize(
    "links",
    [
        {"edges": pd.DataFrame({"from": [0], "to": [1]}), "directed": True},
        {"matrix": np.array([[0, 1], [0, 0]])},
        {"matrix": pd.DataFrame([[0, 1], [0, 0]], ["a", "b"], ["a", "b"])},
    ],
)
def test_links_have_their_direction(decay, links):
    settings = {"space": links, "movement": 1, "parameters.k": 0, "run.method": "ode"}
    end = pw.run(decay, settings).patches["N"].iloc[-2:]
    assert list(end) == pytest.approx([100 / math.e, 200 - 100 / math.e])


def test_values_with_indices():
    scenario = {
        "indices.i": ["oak", "ash"],
        "species": "N[i]",
        "parameters": {"r[i]": pd.Series({"ash": 2, "oak": 1})},
        "reactions": [{"equation": "0 -> N[i]", "rate": "r[i]"}],
        "run.until": 1,
    }
    assert left(scenario, {})[-2:] == pytest.approx([1, 2])


def test_text_stays_text(decay):
    pieces = ["${HOME}", '"', "\\", "}", "#", "//", ",", "=", "é", "😀", "'", "+", "a b"]
    draw = random.Random(1)
    names = ["NA", "007", "=1+1", "null", "include x", "-a"]
    names += [f"{''.join(draw.choices(pieces, k=4))}{i}" for i in range(20)]
    outcomes = [{"name": name, "when": "N == 0"} for name in names]
    edges = pd.DataFrame({"from": names[:-1], "to": names[1:]})
    settings = {"space.edges": edges, "run.until": None}
    result = pw.run({**decay, "outcomes": outcomes}, settings)
    assert list(result.outcomes["outcome"]) == [*names, "undecided"]
    assert list(result.patch_names["name"]) == names


@pytest.mark.parametrize(
    "settings, message",
    [
        ({"parameters.kk": 1}, "did you mean 'k'"),
        ({"a=1\nrun.until": 5}, "unknown key"),
        ({"run.until": "${run.seed}"}, r"not \$\{run.seed\}"),
        ({"parameters.k": math.nan}, "parameters.k"),
        ({"design": pd.DataFrame({"k": [1, None]})}, "table design, row 2"),
        ({"run.until": pd.DataFrame({"k": [1]})}, "takes no data frame"),
        ({"run.seed": 2.0**60}, "lost its last digits"),
        ({"run.seed": 2**64}, "must be a whole number"),
    ],
)
def test_bad_input_is_named(decay, settings, message):
    with pytest.raises(pw.InputError, match=message):
        pw.run(decay, settings)


def test_what_json_cannot_hold_is_a_type_error(decay):
    with pytest.raises(TypeError, match="cannot hold a set"):
        pw.run(decay, {"species": {"N"}})


def test_check_theory_and_examples(decay):
    assert "death" in repr(pw.check(decay))
    assert "islands" in list(pw.examples()["name"])
    neutral = pw.theory("two-consumers").table
    assert list(neutral["mutant"]) == ["A", "B"]
    assert neutral["probability"].between(0, 0.1).all()
    critical = pw.theory("two-consumers", critical="cost").table
    assert critical["critical"].dtype == float
    assert pw.theory("lottery-coexistence").table["value"].dtype == float


INDEXED = {
    "indices": {"i": [1, 2, 3], "j": [1, 2, 3]},
    "species": "X[i]",
    "parameters": {"a[i, j]": 0, "r[i]": 0},
    "initial": {"X[i]": "a[i, 1] + r[i]"},
    "run.until": 0,
}
LABELLED = pd.DataFrame(np.arange(9).reshape(3, 3), [1, 2, 3], [1, 2, 3])


@pytest.mark.parametrize(
    "key, values",
    [
        ("a[i, j]", LABELLED.loc[[3, 1, 2], [2, 3, 1]]),
        ("a[i, j]", pd.DataFrame(LABELLED.to_numpy())),
        ("r[i]", LABELLED[1].sort_values(ascending=False)),
        ("r[i]", pd.DataFrame([0, 3, 6])),
    ],
)
def test_labels_are_matched_in_any_order(key, values):
    assert left(INDEXED, {f"parameters.{key}": values})[-3:] == [0, 3, 6]


@pytest.mark.parametrize(
    "settings",
    [
        {"parameters.a[i, j]": pd.DataFrame(np.ones((2, 3)))},
        {"parameters.r[i]": pd.DataFrame([5, 6])},
        {"parameters.r[i]": pd.Series([5, 6, 7]).sort_values(ascending=False)},
        {"space.matrix": pd.DataFrame(np.ones((2, 3)))},
    ],
)
def test_labels_never_become_values(settings):
    with pytest.raises(pw.InputError):
        pw.check(INDEXED, settings)


def test_sorted_and_filtered_tables(decay):
    table = pd.DataFrame({"k": [3, 1, 2]}).sort_values("k").query("k != 2")
    for settings in ({"design": table}, {"sweep.k": table["k"]}):
        assert list(pw.run(decay, settings).totals["k"].unique()) == [1, 3]
    links = pd.DataFrame([[0, 0], [1, 0]], [7, 5], [7, 5]).loc[[5, 7]]
    settings = {"space.matrix": links, "movement": 50, "parameters.k": 0}
    result = pw.run(decay, settings)
    end = result.patches.merge(result.patch_names).groupby("name")["N"].last()
    assert dict(end) == {"5": 0, "7": 200}
