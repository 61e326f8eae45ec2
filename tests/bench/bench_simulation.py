"""Simulated firings a second of CPU on one thread, as nets grow; and the time of a sweep."""
import families
from harness import ROOT, cli, report, save

EVENTS = 30_000_000


def deterministic_ring(stations):
    net = families.Net(**{f"p{i}": 1 for i in range(stations)})
    for i in range(stations):
        net.deterministic(f"t{i}", f"p{i}", f"p{(i + 1) % stations}", delay=1 + i * 7 % 13 / 13)
    return net


NETS = [("kanban 5", families.kanban(5), 10)]
NETS += [(f"{size:,} philosophers", families.philosophers(size), None) for size in (10, 1000, 10000)]
NETS += [(f"marked graph of {size:,}", families.marked_graph(1, size), None) for size in (100, 10000)]
NETS += [(f"deterministic ring of {size:,}", deterministic_ring(size), None) for size in (10, 10000)]

for name, net, target in NETS:
    path = save(net)
    run = cli("simulate", path, "--precision", 1e-6, "--max-events", EVENTS, "--threads", 1, repeats=1)
    reading = cli("info", path, repeats=1)
    report(f"simulate {name}", run.json["events"] / (run.cpu - reading.cpu) / 1e6, "M/s", at_least=target)

run = cli("sweep", ROOT / "data" / "examples" / "three-machines.pnml", "--vary", "N=1..15", "--methods",
          "lower,lp,components,grow,exact")
report("sweep three-machines, N = 1 to 15, bounds and exact", run.wall, "s")
