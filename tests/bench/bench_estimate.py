"""The firings and the time that estimate needs for 1%, the cost of exact sensitivities, and the coverage of intervals."""
import statistics

import families
import systems
from harness import cli, measure, program, report, save

SEEDS = 400
LARGE = {"web": systems.web(), "line": systems.line(), "ring": systems.ring(),
         "three machines 200": families.three_machines(200), "kanban 10": families.kanban(10),
         "30 philosophers": families.philosophers(30), "free choice of 40": families.free_choice(1, 40)}
TIMED = ("web", "line", "ring", "three machines 200")


def firings():
    ratios = []
    for name, net in LARGE.items():
        path = save(net)
        ours, plain = cli("estimate", path), cli("simulate", path, repeats=1)
        ratios.append(ours.json["events"] / plain.json["events"])
        report(f"estimate {name}", ours.wall, "s", at_most=1 if name in TIMED else None,
               note=f"{ours.cpu:.2f} s CPU, {ours.json['events']:,} firings, {ratios[-1]:.2f} of simulate's")
    report("firings over those of simulate, median", statistics.median(ratios), "", at_most=1 / 3)


def exact_sensitivities():
    for name, net in (("kanban 4", families.kanban(4)), ("three machines 100", families.three_machines(100)),
                      ("ring of 6 with 10", systems.ring(6, 10)), ("tandem of 6 with 25", families.tandem(6, 25))):
        path = save(net)
        solve, both = cli("solve", path, "--chain"), cli("sensitivity", path, "--method", "exact")
        report(f"exact sensitivities of {name}", both.cpu / solve.cpu - 1, "solutions", at_most=2,
               note=f"{solve.json['tangible']:,} markings, solved in {solve.cpu:.2f} s CPU")


def coverage(name, net, precision, *formula):
    output = measure(program("coverage"), save(net), SEEDS, precision, *formula, repeats=1).output.split()
    kinds = ("elasticities",) if precision < 0 else ("target", "throughputs", "mean markings")
    for kind, held in zip(kinds, output):
        report(f"coverage, {name}: {kind}", float(held), "%", at_least=93, at_most=97)


firings()
exact_sensitivities()
coverage("queue at 90%", systems.queue(90), 0.01)
coverage("queue at 95%", systems.queue(95), 0.01)
coverage("length of the queue at 90%", systems.queue(90), 0.05, "E{#queue}")
coverage("kanban 2", families.kanban(2), 0.01)
coverage("line of 3", systems.line(3, 3, 0), 0.01)
coverage("ring of 5", systems.ring(5, 6), 0.01)
coverage("kanban 2", families.kanban(2), -0.03)
coverage("line of 3", systems.line(3, 3, 0), -0.05)
