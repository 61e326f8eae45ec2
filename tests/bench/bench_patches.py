"""The proven range of overlapping patches, beside that of the other methods and a simulation."""
import os
import statistics

import families
import systems
from harness import cli, report, save

SECONDS = float(os.environ.get("PETRILENS_PATCH_SECONDS", 20))
NETS = (("30 philosophers", families.philosophers(30), 1),
        ("marked graph of 30 transitions", families.marked_graph(1, 30), None),
        ("free choice of 20 activities", families.free_choice(1, 20), None),
        ("Kanban with 7 cards", families.kanban(7), None),
        ("three machines with 200 jobs", families.three_machines(200), None),
        ("line of 12 stations that fail", systems.line(12, 3, 0), None),
        ("ring of 15 stations with 20 pallets", systems.ring(), None))


def ends(result):
    figure = result["throughput"][result["reference"]]
    return figure["lower"], figure["upper"]


widths = []
for name, net, target in NETS:
    path = save(net)
    run = cli("bounds", path, "--effort", "patches", "--seconds", SECONDS, repeats=1)
    simulated = cli("simulate", path, "--precision", 0.004, repeats=1).json["throughput"][run.json["reference"]]["mean"]
    low, high = ends(run.json)
    assert low <= 1.01 * simulated and high >= 0.99 * simulated, f"{name}: the range misses the simulation"
    before = ([step["lower"] for step in run.json["lower_steps"] if step["method"] != "patches"] or [0])[-1]
    widths.append(100 * (high - low) / simulated)
    report(f"width, {name}", widths[-1], "%", at_most=target,
           note=f"{low / simulated - 1:+.1%} to {high / simulated - 1:+.1%}, from {before / simulated - 1:+.0%};"
                f" {run.cpu:.0f} s of CPU, {run.megabytes:.0f} MB")
report("median width", statistics.median(widths), "%", at_most=20)
