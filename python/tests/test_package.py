import doctest
import json
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat

import stackelsack as ss

COMMAND = Path(sys.executable).with_name("stackelsack")


def test_pip_brings_the_command(root):
    done = subprocess.run(
        [COMMAND, "solve", root / "examples/paper.json", "--json"], capture_output=True, check=False
    )
    assert (done.returncode, json.loads(done.stdout)["value_exact"]) == (0, "5")


def test_a_plain_cargo_run_knows_which_program_is_meant(root):
    metadata = json.loads(
        subprocess.check_output(["cargo", "metadata", "--no-deps", "--format-version=1"], cwd=root)
    )
    defaults = [one for one in metadata["packages"] if one["id"] in metadata["workspace_default_members"]]
    assert [one["default_run"] for one in defaults if one["default_run"]] == ["stackelsack"]


def test_the_command_and_python_give_the_same_message(tmp_path):
    (tmp_path / "game.json").write_text('{"capacity": 5, "leader": [-1], "follower": []}')
    done = subprocess.run(
        [COMMAND, "solve", tmp_path / "game.json"], capture_output=True, text=True, check=False
    )
    (failure,) = ss.solve_many([tmp_path / "game.json"])
    assert (done.returncode, done.stdout, done.stderr) == (2, "", f"error: {failure.error}\n")


def test_numpy_and_pandas_are_optional():
    script = "import sys; sys.modules.update(numpy=None, pandas=None); import stackelsack as ss"
    script += "; print(ss.solve_many([ss.Game(2, [2])])[0].value)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "2\n"


def test_the_docstrings_examples_run():
    runner = doctest.DocTestRunner()
    for name in ["__name__", *ss.__all__]:
        documented = ss if name == "__name__" else getattr(ss, name)
        runner.run(doctest.DocTestParser().get_doctest(documented.__doc__, dict(vars(ss)), name, None, None))
    assert runner.failures == 0 and runner.tries > 0


def test_the_manuals_examples_run(root, monkeypatch):
    monkeypatch.chdir(root)
    runner = doctest.DocTestRunner()
    for page in ("README.md", "docs/python.md"):
        examples = "\n".join(re.findall(r"```pycon\n(.*?)```", Path(page).read_text(), re.DOTALL))
        assert runner.run(doctest.DocTestParser().get_doctest(examples, {}, page, page, 0)).attempted > 0
    assert runner.failures == 0


def test_the_notebook_runs_and_shows_a_picture(root, monkeypatch):
    monkeypatch.setenv("PATH", f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}")
    notebook = nbformat.read(root / "examples/pricing.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(root / "examples"), timeout=120)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("<svg" in output.get("data", {}).get("text/html", "") for output in outputs)


def test_pickles_of_format_1_still_load(paper):
    game, solution, response = pickle.loads(Path(__file__).with_name("format-1.pickle").read_bytes())
    assert (game, solution.game, solution.value, response.payoff) == (paper, paper, 5, solution.payoff)
