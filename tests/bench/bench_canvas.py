"""Frames of the real canvas with GTK's Cairo renderer: on the clock after an edit, and in CPU time at 10,000 nodes."""
import os

import families
from harness import measure, program, report, save

FIGURES = [("pan", "pan, all in view"), ("drag", "drag a node, all in view"), ("drag_all", "drag every node"),
           ("band", "rubber band, all in view"), ("zoom", "zoom"), ("pan_half", "pan at 50%"),
           ("pan_actual", "pan at 100%"), ("drag_actual", "drag a node at 100%"), ("link_actual", "draw an arc at 100%")]

os.environ.update(GDK_BACKEND="x11", GSK_RENDERER="cairo", GDK_DEBUG="gl-disable", GTK_A11Y="none",
                  GSETTINGS_BACKEND="memory")


def on_canvas(net, *options, size="1600x1000"):
    return measure("xvfb-run", "-a", "-s", f"-screen 0 {size}x24", program("canvas"), save(net), *options, repeats=1).json


for nodes, target in ((200, 16), (2000, 100)):
    for name, net in (("marked graph", families.marked_graph(1, nodes // 3 + 1)),
                      ("free choice", families.free_choice(1, round(nodes / 5.5))),
                      ("philosophers", families.philosophers(nodes // 7 + 1))):
        for size in ("1280x720", "1600x1000"):
            times = on_canvas(net, "--quick-edits", size=size)
            report(f"{name}: edit to painted overlay, {size}", times["edit"]["median"], "ms", at_most=target,
                   note=f"{times['nodes']:,} nodes; 95% within {times['edit']['p95']:.1f}")

for name, net in (("ring", families.tandem(5000, 3)), ("marked graph", families.marked_graph(1, 3334))):
    times = on_canvas(net)
    report(f"{name}: open and show", times["open"], "ms", at_most=1000, note=f"{times['nodes']:,} nodes")
    for key, what in FIGURES:
        report(f"{name}: {what}", times[key]["median"], "ms", at_most=16, note=f"95% within {times[key]['p95']:.1f}")
