"""A frame means what it holds: none of the guesses that suit a hand-made file applies to it."""

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import dualgap

pytestmark = pytest.mark.usefixtures("spark")

BOTH_WAYS = pd.DataFrame({"src": ["a", "b"], "dst": ["b", "a"]})
B = np.array([10.0, 20.0, 30.0])


def pairs(frame):
    return {row[0]: row[-1] for row in frame.collect()}


def predictions(model, data):
    return [row.prediction for row in dualgap.predict(model=model, data=data).predictions.collect()]


def solution(matrix, rhs, **options):
    return list(pairs(dualgap.solve(matrix=matrix, rhs=rhs, objective="least-squares", **options).solution).values())


def test_a_row_like_the_headings_is_data_and_one_column_is_a_table():
    x = pd.DataFrame([[1, 0], [0, 1], [1, 1], [0, 0], [0, 1], [2, 2]])
    model = dualgap.fit(data=x.assign(label=1 + 2 * x[0] - 3 * x[1]), loss="squared")

    assert predictions(model, x) == pytest.approx([3, -2, 0, 1, -2, -1], abs=1e-6)
    assert predictions(model, x[[0]]) == pytest.approx([3, 1, 3, 1, 1, 5], abs=1e-6)


@pytest.mark.parametrize("word", [None, "-", "Total", "# a", "kg"])
def test_every_row_is_predicted_whatever_its_word(word):
    data = pd.DataFrame({"brand": [word, "BP", word], "x": [0, 1, 0], "label": [7.0, 2.0, 9.0]})
    model = dualgap.fit(data=data, loss="squared", ignore="x", intercept=False)

    assert predictions(model, data[["brand"]]) == pytest.approx([8, 2, 8])


@pytest.mark.parametrize("decimal", [None, "comma"])
def test_commas_in_text_leave_floats_alone(decimal):
    x = np.array([1.125, 2.375, 3.625])
    data = pd.DataFrame({"tags": ["1,5", "2,5", "9,5"], "x": x, "label": (16 * x).astype(int)})

    model = dualgap.fit(data=data, loss="squared", ignore="tags", intercept=False, decimal=decimal)

    assert pairs(model.coefficients) == pytest.approx({"x": 16})


@pytest.mark.parametrize(
    "rhs",
    [
        pd.DataFrame(B),
        pd.DataFrame({"y": B}).rename_axis("id"),
        pd.Series(B, index=["x", "y", "z"], dtype="Float64"),
        pd.Series([30, 10, 20], index=pd.Index([3, 1, 2], name="index")),
        pd.DataFrame({"index": [3, 1, 2], "value": [30, 10, 20]}),
        scipy.sparse.csr_matrix(B[:, None]).todense(),
        scipy.sparse.coo_array(B),
    ],
)
def test_a_vector_may_come_in_any_shape(rhs):
    identity = pd.DataFrame({"row": [1, 2, 3], "column": [1, 2, 3], "value": 1.0})

    assert solution(identity, rhs) == pytest.approx(B)
    assert solution(np.eye(3), 0, lower=rhs) == pytest.approx(B)


def test_a_matrix_is_the_one_that_scipy_shows():
    repeated = scipy.sparse.coo_array(([True] * 3, ([0, 0, 1], [0, 0, 1])))

    assert solution(repeated, [1, 2]) == pytest.approx([1, 2])
    assert solution(scipy.sparse.csr_matrix(np.diag([1, 2])).todense(), [1, 1]) == pytest.approx([1, 0.5])


@pytest.mark.parametrize(("index", "columns"), [("src", "dst"), ("dst", "src")])
def test_a_pivot_is_read_either_way_round(index, columns):
    matrix = BOTH_WAYS.assign(demand=[1, 100]).pivot(index=index, columns=columns, values="demand")

    for given in matrix, matrix.rename_axis(index=None):
        assert pairs(dualgap.route(links=BOTH_WAYS, matrix=given).loads) == {"a_b": 1, "b_a": 100}


def test_a_series_is_its_index_and_its_values():
    """b and c lead back to a, whose rank is therefore 0.9 / 1.85."""
    edges = pd.DataFrame({"src": list("aabc"), "dst": list("bcaa"), "amount": [99, 1, 1, 1]})
    loads = pd.Series({"a_b": 1, "b_a": 2}, name="load").rename_axis("link")

    ranks = dualgap.rank(edges=edges.groupby(["src", "dst"]).amount.sum()).ranks
    matrix = dualgap.estimate(links=BOTH_WAYS, loads=loads, noise=0).matrix

    assert pairs(ranks)["b"] == pytest.approx(0.05 + 0.85 * 0.99 * 0.9 / 1.85, abs=1e-6)
    assert pairs(matrix) == pytest.approx({"a": 1, "b": 2}, rel=1e-5)


def test_bounds_go_by_name():
    data = pd.DataFrame({"a": [1, 0], "b": [0, 1], "label": [-3, -3]})

    model = dualgap.fit(data=data, loss="squared", intercept=False, lower=pd.Series({"a": -1, "b": -5}))

    assert pairs(model.coefficients) == pytest.approx({"a": -1, "b": -3})
    for unnamed in [-1, -5], np.array([-1, -5]), pd.Series([-1, -5]):
        with pytest.raises(dualgap.InputError, match="by their names"):
            dualgap.fit(data=data, loss="squared", lower=unnamed)


def test_a_spark_frame_is_read_as_a_file_of_it_is(spark):
    edges = spark.createDataFrame([(10**7, 2e7), (2 * 10**7, 1e7)], "src long, dst double")
    links = spark.createDataFrame([("a", "b", "Undirected")], "src string, dst string, Type string")

    routed = dualgap.route(links=links, matrix=BOTH_WAYS.assign(demand=[1, 100]))

    assert pairs(dualgap.rank(edges=edges).ranks) == pytest.approx({"10000000": 0.5, "20000000": 0.5})
    assert pairs(routed.loads) == {"a_b": 1, "b_a": 100}


def test_an_estimate_brings_its_unit_to_route():
    links = BOTH_WAYS.assign(**{"capacity (Gbit/s)": 10})
    matrix = dualgap.estimate(links=links, loads=pd.DataFrame({"link": ["a_b"], "load (Mbit/s)": 4000})).matrix

    worst = dualgap.route(links=links, matrix=matrix.where("src = 'a'"), growth=1).worst

    assert pairs(worst.select("link", "utilisation")) == pytest.approx({"a_b": 0.4, "b_a": 0}, rel=1e-4)


def test_a_series_of_fractions_and_weights_of_single_precision_split_the_traffic(spark):
    ends = [("a", "b", 0.1), ("b", "c", 0.2), ("a", "c", 0.3)]
    links = spark.createDataFrame(ends, "src string, dst string, weight float")
    shares = pd.DataFrame({"src": ["a"], "dst": "c", "a_b": 0.5, "b_c": 0.5, "a_c": 0.5}).set_index(["src", "dst"])
    matrix = pd.DataFrame({"src": ["a"], "dst": "c", "demand": 10})

    for network in {"links": links}, {"routing": shares.rename_axis(columns="link").stack()}:
        assert pairs(dualgap.route(matrix=matrix, **network).loads) == {"a_b": 5, "b_c": 5, "a_c": 5}


def test_durations_in_parquet_keep_their_unit(tmp_path):
    roads = pd.DataFrame({"src": list("aba"), "dst": list("bcc"), "time (min)": [1, 1, 5]})
    turns = pd.DataFrame({"src": ["a"], "via": "b", "dst": "c", "penalty": pd.Timedelta(minutes=2)})
    turns.to_parquet(tmp_path / "turns")
    trips = pd.DataFrame({"src": ["a"], "dst": "c", "demand": 10})

    assert dualgap.assign(links=roads, matrix=trips, turns=tmp_path / "turns").summary["total_cost"] == pytest.approx(
        40
    )
    roads.assign(**{"time (min)": pd.Timedelta(minutes=1)}).to_parquet(tmp_path / "roads")
    assert "as it is stored" in dualgap.assign(links=tmp_path / "roads", matrix=trips).summary["warnings"][0]


def test_what_a_frame_has_already_lost_is_said(spark):
    counters = pd.DataFrame({"time": [0, 300], "a_b": np.float32([1e13, 2e13])})
    matrix = spark.sql("select timestamp '2024-03-13 10:00' as time, 'a' as src, 'b' as dst, 1 as demand")

    with pytest.raises(dualgap.InputError, match="float32"):
        dualgap.estimate(links=BOTH_WAYS, counters=counters)
    with pytest.warns(UserWarning, match="zone does not apply"):
        dualgap.route(links=BOTH_WAYS, matrix=matrix, zone="Pacific/Chatham")
