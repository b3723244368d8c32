"""The objective model against the greedy follower, with prices in steps, as an integer program for CP-SAT.

Each leader item takes at most one slot, at its lowest allowed price that is ahead of the slot's rival. Ties go
as they do by default. Weights and profits must be whole and above 0, and steps and bands whole cents.
"""

from __future__ import annotations

import json
import math
import time
from fractions import Fraction
from pathlib import Path

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import LinearExpr

from cpsat_profits import Item, Result, read

CENTS = 100


def lowest_price(
    item: Item, rule: dict[str, Fraction], rival: Item | None, step: Fraction
) -> Fraction | None:
    limit = item.weight * rival.efficiency if rival else Fraction(0)
    wins_tie = rival is None or item.weight >= rival.weight
    steps = math.ceil(limit / step) if wins_tie else math.floor(limit / step) + 1
    price = max(steps, math.ceil(rule.get("min_price", 0) / step)) * step
    return price if price <= rule.get("max_price", price) else None


def solve(game: Path, step: Fraction, time_limit: float) -> Result:
    capacity, leader, follower = read(game)
    entries = json.loads(game.read_text(), parse_float=Fraction)["leader"]
    rules = [entry if isinstance(entry, dict) else {} for entry in entries]
    start = time.perf_counter()
    follower.sort(key=lambda item: (item.efficiency, item.weight), reverse=True)
    program = cp_model.CpModel()
    packed = [program.new_bool_var("") for _ in follower]
    weights = [rival.weight for rival in follower]
    takes: list[list[cp_model.IntVar]] = [[] for _ in leader]
    ahead = payoff = LinearExpr.constant(0)
    for met, rival in enumerate([*follower, None]):
        for item, rule, choices in zip(leader, rules, takes, strict=True):
            if (price := lowest_price(item, rule, rival, step)) is not None:
                choices.append(program.new_bool_var(""))
                ahead = ahead + item.weight * choices[-1]
                payoff = payoff + int((item.profit - price) * CENTS) * choices[-1]
        if rival:
            left = capacity - LinearExpr.weighted_sum(packed[:met], weights[:met])
            later = LinearExpr.weighted_sum(packed[met + 1 :], weights[met + 1 :])
            program.add(ahead > left - rival.weight).only_enforce_if(~packed[met])
            program.add(later < rival.weight).only_enforce_if(~packed[met])
    for choices in takes:
        program.add_at_most_one(choices)
    program.add(ahead + LinearExpr.weighted_sum(packed, weights) <= capacity)
    program.maximize(payoff)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = 2
    status = solver.solve(program)
    best = solver.value(payoff) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else 0
    return Result(status == cp_model.OPTIMAL, Fraction(best, CENTS), Fraction(0), time.perf_counter() - start)
