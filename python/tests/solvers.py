"""Four solvers of integer programs, each as a function from a file to its optimum.

All keep their default tolerances, as a user would. Only the gap is set to 0.
"""

import os
import re
import shutil
import subprocess

import highspy
import pyscipopt
import pytest


def highs(path):
    solver = highspy.Highs()
    solver.silent()
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.setOptionValue("mip_rel_gap", 0)
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue()


def scip(path):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    assert model.getStatus() == "optimal"
    return model.getObjVal()


def report_of(path, program, *arguments):
    """Runs a program whose last argument is the file for its report."""
    if shutil.which(program) is None:
        stop = pytest.fail if os.environ.get("STACKELSACK_REQUIRE_SOLVERS") else pytest.skip
        stop(f"{program} is not installed; Debian has it in coinor-cbc or glpk-utils")
    report = path.with_suffix(".report")
    report.unlink(missing_ok=True)
    subprocess.run([program, *arguments, report], capture_output=True, check=True)
    return report.read_text()


def cbc(path):
    report = report_of(path, "cbc", path, "solve", "solution")
    return float(re.match(r"Optimal - objective value (\S+)", report)[1])


def glpk(path):
    report = report_of(path, "glpsol", "--lp" if path.suffix == ".lp" else "--freemps", path, "-o")
    return float(re.search(r"Status: +(?:INTEGER )?OPTIMAL\nObjective: .* = (\S+)", report)[1])


ALL = [highs, scip, cbc, glpk]
