"""The subset-sum game against the greedy follower, as an integer program for CP-SAT."""

from __future__ import annotations

import json
import time
from dataclasses import dataclass
from pathlib import Path

from ortools.sat.python import cp_model


@dataclass(frozen=True)
class Attempt:
    value: int
    proved: bool
    seconds: float
    """Building the model and searching, without starting Python or reading the game."""


def solve(path: Path, model: str, time_limit: float) -> Attempt:
    game = json.loads(path.read_text())
    start = time.perf_counter()
    program, payoff = _program(game["capacity"], game["leader"], game["follower"], model)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = 2
    status = solver.solve(program)
    value = max(0, solver.value(payoff)) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else 0
    return Attempt(value, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), time.perf_counter() - start)


def _program(
    capacity: int, leader: list[int], follower: list[int], model: str
) -> tuple[cp_model.CpModel, cp_model.LinearExpr]:
    program = cp_model.CpModel()
    front = [program.new_bool_var(f"front {item}") for item in range(len(leader))]
    late = [program.new_bool_var(f"late {item}") for item in range(len(leader))]
    for places in zip(front, late, strict=True):
        program.add_at_most_one(places)

    # The room before each of the follower's items, and after the last.
    rooms = [program.new_int_var(0, capacity, f"room {step}") for step in range(len(follower) + 1)]
    program.add(rooms[0] + cp_model.LinearExpr.weighted_sum(front, leader) == capacity)
    for step, weight in enumerate(sorted(follower, reverse=True)):
        skipped = program.new_bool_var(f"skipped {step}")
        program.add(rooms[step] < weight).only_enforce_if(skipped)
        program.add(rooms[step + 1] == rooms[step] - weight + weight * skipped)

    late_weight = cp_model.LinearExpr.weighted_sum(late, leader)
    program.add(late_weight <= rooms[-1])
    payoff = late_weight
    if model == "constraint":
        program.add_exactly_one(late)
        payoff = rooms[-1] - late_weight
    program.maximize(payoff)
    return program, payoff
