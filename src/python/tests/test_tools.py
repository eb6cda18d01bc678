"""Files, and the tools on top of the command. The tests of back ends need the whole lcp, on the path or in LCPMILP_COMMAND."""
import os
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import sparse

import lcpmilp

ROOT = Path(__file__).parents[3]
SAMPLES = ROOT / "tests/LcpMilp.Formats.Tests/Samples"
M, Q = [[3, -1], [-1, 3]], [-36, 16]
GAIN = "Maximize\n 3 x + 2 y + 7\nSubject To\n most: x <= 3\n y <= 5\nSOS\n S1:: x:1 y:2\nEnd\n"

needs_lcp = pytest.mark.skipif(not (os.environ.get("LCPMILP_COMMAND") or shutil.which("lcp")), reason="lcp is not installed")


def dense(matrix: object) -> np.ndarray:
    return sparse.csr_matrix(matrix).toarray()


@pytest.fixture
def gain(tmp_path: Path) -> Path:
    (tmp_path / "gain.lp").write_text(GAIN)
    return tmp_path / "gain.lp"


@pytest.mark.parametrize("name", [
    "table-dense.mat", "table-dense-73.mat", "table-sparse.mat", "table-sparse-73.mat", "table-named.npz", "table-plain.xlsx",
    "table.mtx.gz",
])
def test_every_container_gives_the_same_arrays(name: str) -> None:
    problem, table = lcpmilp.read(SAMPLES / name), np.load(SAMPLES / "table-f8.npy")
    assert (problem.kind, problem.name) == ("lcp", name)
    assert np.array_equal(np.column_stack([dense(problem.M), problem.q]), table)


@pytest.mark.parametrize("name, text, kind", [
    ("a.csv", "Größe;b;q\n3,0;-1;-36\n-1;3;16\n", "lcp"),
    ("a.nfg", 'NFG 1 R "" { "a" "b" } { 2 2 }\n2 1 0 0 0 0 1 2\n', "game"),
    ("a.mps", "NAME\nROWS\n N z\n G r\nCOLUMNS\n x z 2 r 1\nRHS\n b r 3\nENDATA\n", "lpcc"),
    ("a.nl", "g3 1 1 0\n1 1 0 0 0\n0 0 1 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n1 0\n0 0\n0 0 0 0 0\n"
     "C0\nn-6\nr\n5 1 1\nb\n2 0\nJ0 1\n0 2\n", "lcp"),
])
def test_text_formats_are_read_and_solved(name: str, text: str, kind: str, tmp_path: Path) -> None:
    (tmp_path / name).write_bytes(text.encode("cp1252"))
    problem = lcpmilp.read(tmp_path / name)
    assert problem.kind == kind
    assert problem.solve().status in ("solved", "optimal")


def test_every_model_of_the_repository_gives_arrays_that_solve() -> None:
    statuses = {path.name: lcpmilp.Problem(**lcpmilp.read(path).arguments).solve().status for path in (ROOT / "models").glob("*.*")}
    assert (statuses["no-solution.json"], statuses["diode.json"], statuses["plants.lp"]) == ("no-solution", "solved", "optimal")
    assert "unknown" not in statuses.values()


def test_a_model_answers_in_its_own_terms(gain: Path) -> None:
    problem = lcpmilp.read(gain)
    result = problem.solve(threads=1)
    assert isinstance(result, lcpmilp.ModelResult)
    assert (result.objective, result.values) == (17, {"x": 0, "y": 5})
    assert (problem.maximise, problem.constant, problem.names, list(problem.objective)) == (True, 7, ["x", "y"], [-3, -2])
    with pytest.raises(ValueError, match="read-only"):
        problem.objective[0] = 1


def test_faults_and_warnings_of_a_file_reach_python(tmp_path: Path, gain: Path) -> None:
    with pytest.raises(FileNotFoundError):
        lcpmilp.read(tmp_path / "absent.json")
    gain.write_text(GAIN + "a remark\n")
    with pytest.warns(UserWarning, match="after End"):
        lcpmilp.read(gain)
    gain.write_text(GAIN.replace("<= 5", "<= 5,5"))
    with pytest.raises(ValueError, match="line 5"):
        lcpmilp.read(gain)


def test_inspect_takes_arrays_and_keeps_the_shape_of_a_sparse_matrix() -> None:
    facts = lcpmilp.inspect(lcpmilp.Problem(M=sparse.csr_matrix(np.diag([2.0, 1, 0])), q=[1, 1, 1], upper=4, name="mine"))
    keys = ("problem", "kind", "rows", "definiteness", "strictly_definite")
    assert [facts[key] for key in keys] == ["mine", "mixed-lcp", 3, "psd", False]


@pytest.mark.filterwarnings("ignore:.*differs from the model")
def test_export_keeps_names_and_the_m(gain: Path, tmp_path: Path) -> None:
    lcpmilp.export(gain, tmp_path / "out.lp", "big-m", big_m=2)
    assert " most:" in (tmp_path / "out.lp").read_text()
    assert lcpmilp.read(tmp_path / "out.lp").solve().objective == -6


def test_compare_needs_no_lcp_for_the_methods_of_the_package(gain: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("LCPMILP_COMMAND", str(gain.with_name("absent")))
    methods = {"auto": {}, "late": {"method": "enqp", "time_limit": 0}}
    runs = lcpmilp.compare([gain, lcpmilp.Problem(M=M, q=Q)], methods, seeds=[4], repeat=1)
    assert [(run["problem"], run["entry"], run["seed"], run["objective"]) for run in runs] == [
        ("gain.lp", "auto", 4, 17), ("gain.lp", "late", 4, None), ("problem", "auto", 4, None), ("problem", "late", 4, None)]
    assert len({frozenset(run) for run in runs}) == 1
    assert [score["settled"] for score in runs.summary] == [2, 0]


def test_without_lcp_a_back_end_says_how_to_get_it(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("LCPMILP_COMMAND", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("HOME", str(tmp_path))
    with pytest.raises(lcpmilp.CommandNotFoundError, match="dotnet tool install"):
        lcpmilp.solve(M, Q, method="rlt:highs")


@needs_lcp
def test_a_solve_reaches_the_back_ends() -> None:
    result = lcpmilp.solve(sparse.csr_matrix(M), Q, upper=[5, None], method="rlt", backend="highs", backend_options={"presolve": "off"})
    assert (result.status, result.method, list(result.z)) == ("solved", "rlt", [5, 0])
    best = lcpmilp.solve_lpcc([-1, -2], [[1, 1]], [(0, 1)], row_upper=2.5, method="big-m:highs", big_m=1)
    assert (best.objective, best.detail) == (-5, "M = 1 cuts off the optimum that auto finds, where x1 is 2.5")
    with pytest.raises(ValueError, match="nonesuch"):
        lcpmilp.solve(M, Q, method="rlt:nonesuch")


@needs_lcp
def test_equivalence_gives_a_row_for_each_problem() -> None:
    rows = lcpmilp.equivalence([ROOT / "models/no-solution.json", lcpmilp.Problem(M=M, q=Q, upper=5)])
    assert [(row["kind"], row["equivalent"], row["rlt_optimum"]) for row in rows] == [("lcp", False, 0), ("mixed-lcp", True, 0)]


@needs_lcp
def test_the_script_of_the_manual_writes_a_table_and_a_profile(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(ROOT / "models", tmp_path / "models")
    monkeypatch.chdir(tmp_path)
    [script] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/comparison.md").read_text(encoding="utf-8"), re.DOTALL)
    names: dict[str, lcpmilp.Comparison] = {}
    exec(script, names)
    runs = names["runs"]
    assert len(runs) == 4 * 3 * 3
    assert {(run["status"], run["contradicted"], bool(run["overruled"])) for run in runs} == {("optimal", False, False)}
    assert min(run["objective"] for run in runs) > 0
    table = [line for line in (tmp_path / "bilevel.tex").read_text().splitlines() if not line.startswith("%")]
    assert [line.count("&") for line in table if ".lp" in line] == [8] * 4
    assert sum(line.count("12 of 12") for line in table) == 3
    assert "big-m:highs" in "".join(ElementTree.parse(tmp_path / "bilevel.svg").getroot().itertext())
