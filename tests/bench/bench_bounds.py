"""The bounds: from an edit to the slowest subnet's overlay, the LP bound beside glpsol, and the subnets."""
import re
import shutil

import families
from harness import cli, measure, program, report, save


def edit_to_overlay():
    for nodes, target in ((200, 16), (2000, 100)):
        for name, net in (("marked graph", families.marked_graph(1, nodes // 3 + 1)),
                          ("free choice", families.free_choice(1, round(nodes / 5.5))),
                          ("philosophers", families.philosophers(nodes // 7 + 1))):
            times = measure(program("slowest"), save(net), repeats=1).json
            note = f"{times['nodes']:,} nodes"
            report(f"{name}: new rate to overlay", times["rate"], "ms", at_most=target, note=note)
            report(f"{name}: new arc to overlay", times["arc"], "ms", at_most=target, note=note)
            report(f"{name}: to runners-up and advice", times["advice"], "ms", note=note)


def lpp1(graph):
    """LPP1 of a marked graph, in the CPLEX format that glpsol reads."""
    demands, balances = [], []
    for _, timing, arcs in graph.transitions:
        mean = 1 / float(re.search(r'delay="([^"]+)"', timing)[1])
        demands += [f"+ {mean!r} {place}" for kind, place, _ in arcs if kind == "INPUT"]
        balances.append(" ".join(f"{'-' if kind == 'INPUT' else '+'} {place}" for kind, place, _ in arcs) + " = 0")
    tokens = [f"+ {count} {place}" for place, count in graph.tokens.items() if count]
    return "\n".join(["Maximize", *demands, "Subject To", *balances, *tokens, "= 1", "End", ""])


def beside_glpsol():
    graph = families.marked_graph(1, 10000)
    ours = cli("bounds", save(graph), "--effort", "lp")
    report("LP bound, marked graph of 10,000 transitions", ours.cpu, "s")
    if shutil.which("glpsol"):
        theirs = measure("glpsol", "--lp", save(lpp1(graph), "lpp1.lp"), repeats=1)
        cycle = float(re.findall(r"obj = +(\S+)", theirs.output)[-1])
        assert abs(ours.json["steps"][0]["upper"] * cycle - 1) < 1e-7, "glpsol finds another optimum"
        report("  over glpsol's time for LPP1 alone", ours.cpu / theirs.cpu, "times", at_most=2,
               note=f"glpsol {theirs.cpu:.3g} s")


def components():
    run = cli("bounds", save(families.diamonds(40)), "--effort", "components")
    report("components, 40 diamonds", run.cpu, "s", at_most=1, note="2^40 components")
    jobs = 10000
    run = cli("bounds", save(families.three_machines(jobs)), "--effort", "components")
    report(f"components, three machines with {jobs:,} jobs", run.cpu, "s", at_most=1)


def growth():
    for name, net in (("marked graph", families.marked_graph(1, 40)), ("free choice", families.free_choice(1, 30)),
                      ("kanban", families.kanban(5)), ("philosophers", families.philosophers(100))):
        run = cli("bounds", save(net), repeats=1)
        steps = run.json["steps"]
        report(f"growth within the default budget, {name}", run.cpu, "s",
               note=f"upper bound {steps[0]['upper']:.4g} to {steps[-1]['upper']:.4g}")


edit_to_overlay()
beside_glpsol()
components()
growth()
