"""Semiflows against 4ti2 and at scale, and the other structural analyses on large nets."""
import shutil

import families
from harness import FOLDER, cli, measure, program, report, save


def save_matrix(net):
    """The transposed incidence matrix in 4ti2's format: its rays are the minimal P-semiflows."""
    column = {place: index for index, place in enumerate(net.tokens)}
    lines = [f"{len(net.transitions)} {len(column)}"]
    for _, _, arcs in net.transitions:
        row = [0] * len(column)
        for kind, place, weight in arcs:
            row[column[place]] += {"INPUT": -1, "OUTPUT": 1, "INHIBITOR": 0}[kind] * int(weight)
        lines.append(" ".join(map(str, row)))
    save("\n".join(lines) + "\n", "peer.mat")


def p_semiflows(net, expected=None):
    run = cli("structure", save(net), "--only", "p-semiflows")
    found = run.json
    assert found["complete"] and expected in (None, len(found["p_semiflows"]))
    return run, len(found["p_semiflows"])


def against_4ti2(title, net, at_least=None):
    run, count = p_semiflows(net)
    report(f"{title}: {count:,} P-semiflows", run.wall, "s", note=f"{run.megabytes:.0f} MB")
    if not shutil.which("4ti2-rays"):
        print("4ti2-rays is not installed, so there is nothing to compare with")
        return
    save_matrix(net)
    peer = measure("4ti2-rays", "-q", "peer", repeats=1)
    assert int((FOLDER / "peer.ray").read_text().split(maxsplit=1)[0]) == count
    report(f"{title}: speed over 4ti2-rays", peer.wall / run.wall, "times", at_least=at_least,
           note=f"4ti2-rays took {peer.wall:.2f} s")


def philosophers():
    small, _ = p_semiflows(families.philosophers(1000), 2000)
    large, _ = p_semiflows(families.philosophers(10000), 20000)
    report("10,000 philosophers: 20,000 P-semiflows", large.wall, "s", at_most=0.47, note=f"{large.megabytes:.0f} MB")
    report("10,000 philosophers over 1,000", large.wall / small.wall, "times", at_most=15)


def analyses(title, net, *names):
    """Each analysis from cold, without reading the file."""
    for name in names:
        report(f"{title}: {name}", float(measure(program("structure"), save(net), name, repeats=1).output), "ms")


against_4ti2("16 diamonds", families.diamonds(16), at_least=5)
against_4ti2("Free choice, 60 activities", families.free_choice(1, 60))
philosophers()
for nodes in (200, 2000, 30000):
    analyses(f"Marked graph, {nodes:,} nodes", families.marked_graph(1, nodes // 3), "visit-ratios", "bounds", "health")
    analyses(f"Free choice, {nodes:,} nodes", families.free_choice(1, nodes * 2 // 11), "visit-ratios", "health",
             *(["bounds", "classes"] if nodes <= 2000 else []))
    analyses(f"Philosophers, {nodes:,} nodes", families.philosophers(nodes // 7), "bounds", "classes", "health")
