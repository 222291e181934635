"""Run wedgt beside its peers on the sweep. A run that is stopped goes on where it left off."""

import argparse
import os
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from functools import partial
from pathlib import Path

from benchmarks import report, results, sweep, sweep_tables
from benchmarks.covers import Problem, as_sample
from benchmarks.isolated import Run, draw_picture, peer_versions
from benchmarks.results import Results
from benchmarks.solvers import PEERS, takes_part
from benchmarks.standings import best_peer, time_cell
from benchmarks.sweep_tables import ALONE, REGRET_SECONDS
from benchmarks.warm import WarmSolver

# For each set, its families and how many numbers it takes by default.
DRAWN = {"sweep": (sweep.FAMILIES, 200), "more": (sweep.MORE_FAMILIES, 42), "held-out": (sweep.HELD_OUT, 64)}
FIXED = {"cliffs": sweep.CLIFFS | sweep.NEAR_CLIFFS}

# The rows of the schedule that can settle a part alone.
METHODS = {
    "solve": [
        "priced search",
        "relaxation",
        "search",
        "quotient",
        "wide algebra",
        "wide tree",
        "walk",
        "learning",
        "orbits",
    ],
    "count": ["walk", "orbits", "wide tree", "wide algebra", "learning", "quotient"],
}
PUBLISHED_RESULTS = report.ROOT / "docs" / "benchmarks" / "sweep.jsonl"
PUBLISHED_PLOT = report.ROOT / "docs" / "images" / "sweep.png"

Maker = Callable[[], tuple[str, str, Problem]]


class Tournament:
    """Each thread has its own solvers, and takes one instance through all of them."""

    def __init__(self, path: Path, solvers: list[str], limit: float, patience: float) -> None:
        self.path, self.solvers, self.limit, self.patience = path, solvers, limit, patience
        path.parent.mkdir(parents=True, exist_ok=True)
        setting = report.measured_on(*[peer_versions()] if set(solvers) & set(PEERS) else [])
        self.results = Results.read([path] if path.exists() else [])
        if self.results.settings and self.results.limit != limit:
            raise SystemExit(f"{path} has a limit of {self.results.limit:g} s: give that, or another --results")
        if setting not in self.results.settings:
            results.append(path, setting=setting, limit=limit, patience=patience)
        self.lock = threading.Lock()
        self.warm: dict[tuple[int, str], WarmSolver] = {}

    def play_all(self, makers: list[tuple[str, Maker]], jobs: int) -> None:
        pool = ThreadPoolExecutor(jobs)
        try:
            list(pool.map(lambda entry: self.play(*entry), makers))
        finally:
            pool.shutdown(cancel_futures=True)
            for solver in self.warm.values():
                solver.close()

    def play(self, set_name: str, make: Maker) -> None:
        name, task, problem = make()
        sample = as_sample(problem)
        with self.lock:
            runs = self.results.runs.setdefault(name, {})
        for solver, limit in self.entrants(name, task, problem, runs):
            if solver not in runs:
                program, _, change = solver.partition(": ")
                run = self.solver(program).run(problem, task, limit, change)
                check_agreement(name, runs | {solver: run})
                with self.lock:
                    runs[solver] = run
                    about = {"set": set_name, "instance": name, "n": sample.n, "m": len(sample.edges)}
                    results.append(self.path, **about, solver=solver, run=asdict(run))
        peer = best_peer(runs)
        print(
            f"{name:50} wedgt {time_cell(runs.get('wedgt')):>8}  {peer:>7} {time_cell(runs.get(peer)):>8}", flush=True
        )

    def entrants(self, name: str, task: str, problem: Problem, runs: dict[str, Run]) -> Iterator[tuple[str, float]]:
        """Each solver with its limit. Only the best peer counts, so past `patience` the others need only lose to it."""
        yield from ((solver, self.limit) for solver in self.solvers if solver.startswith("wedgt"))
        if "alone" in self.solvers and "wedgt" in runs and runs["wedgt"].seconds > REGRET_SECONDS:
            # Where wedgt gave no answer, this much tells whether its regret is above 5.
            most = runs["wedgt"].seconds if runs["wedgt"].decided else self.limit / 5
            for method in self.likeliest_first(name, methods := [ALONE + each for each in METHODS[task]]):
                yield method, min([most, *(runs[each].seconds for each in methods if each in runs)])
        for peer in self.likeliest_first(name, [peer for peer in PEERS if peer in self.solvers]):
            if takes_part(peer, problem, task == "count"):
                best = min((runs[each].seconds for each in PEERS if each in runs), default=self.limit)
                yield peer, min(max(best, self.patience), self.limit)

    def likeliest_first(self, name: str, rivals: list[str]) -> list[str]:
        """By their wins in this family so far, which makes the race cheaper and changes no winner."""
        wins: Counter[str] = Counter()
        with self.lock:
            for other, runs in self.results.runs.items():
                finishers = [rival for rival in rivals if rival in runs and runs[rival].decided]
                if finishers and family_of(other) == family_of(name):
                    wins[min(finishers, key=lambda rival: runs[rival].seconds)] += 1
        return sorted(rivals, key=lambda rival: -wins[rival])

    def solver(self, program: str) -> WarmSolver:
        if (key := (threading.get_ident(), program)) not in self.warm:
            self.warm[key] = WarmSolver(program)
        return self.warm[key]


def family_of(name: str) -> str:
    return name.partition(": ")[2].partition(",")[0] or name.split()[0]


def check_agreement(name: str, runs: dict[str, Run]) -> None:
    answers = {solver: (run.status, run.weight) for solver, run in runs.items() if run.decided}
    if len(set(answers.values())) > 1:
        raise AssertionError(f"the solvers disagree on {name}: {answers}")


def chosen_makers(options: argparse.Namespace) -> Iterator[tuple[str, Maker]]:
    for set_name in options.sets:
        if set_name in FIXED:
            for name, make in FIXED[set_name].items():
                yield set_name, lambda name=name, make=make: (name, "solve", make())
            continue
        kinds, count = DRAWN[set_name]
        tasks = [task for task, _ in kinds.values()]
        for number in range(options.first, options.first + (options.numbers or count)):
            if tasks[number % len(tasks)] != "closest":
                yield set_name, partial(sweep.draw, number, kinds)


def render(source: Path, publish: bool) -> None:
    print(f"\n{(text := sweep_tables.markdown(Results.read([source])))}\n")
    picture = PUBLISHED_PLOT if publish else source.with_suffix(".png")
    if publish:
        PUBLISHED_RESULTS.write_bytes(source.read_bytes())
        caption = "How many instances each solver finishes within a time"
        report.replace_section(report.PAGE, "sweep", f"![{caption}](images/{picture.name})\n\n{text}")
    draw_picture("sweep_plot", picture, source)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.tournament", description=__doc__)
    add = parser.add_argument
    add("--sets", nargs="+", choices=[*DRAWN, *FIXED], default=[*DRAWN, *FIXED])
    add("--first", type=int, default=8000, help="the first number to draw (default: 8000)")
    add("--numbers", type=int, help="how many to draw for each set")
    solvers = ["wedgt", "alone", *PEERS]
    add("--solvers", nargs="*", choices=solvers, default=solvers, help="alone: wedgt's methods, for the regret")
    add("--without", nargs="+", default=[], metavar="NAME", help="also run without each of these rows or shapes")
    add("--limit", type=float, default=5.0, help="CPU seconds for each solver and instance (default: 5)")
    add("--patience", type=float, default=0.25, help="seconds that a peer gets even if another was faster")
    add("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="instances at a time (default: all cores)")
    add("--results", type=Path, default=report.OUTPUT / "sweep.jsonl", help="delete this file to start afresh")
    add("--publish", action="store_true", help="write the tables, plot and raw results into docs/")
    options = parser.parse_args()
    if solvers := options.solvers + [f"wedgt: without {row}" for row in options.without]:
        tournament = Tournament(options.results, solvers, options.limit, options.patience)
        tournament.play_all(list(chosen_makers(options)), options.jobs)
    render(options.results.resolve(), options.publish)


if __name__ == "__main__":
    main()
