"""Frames of the real canvas at 10,000 nodes, 1600 by 1000, with GTK's Cairo renderer, in milliseconds of CPU."""
import os

import families
from harness import measure, program, report, save

FIGURES = [("pan", "pan, all in view"), ("drag", "drag a node, all in view"), ("drag_all", "drag every node"),
           ("band", "rubber band, all in view"), ("zoom", "zoom"), ("pan_half", "pan at 50%"),
           ("pan_actual", "pan at 100%"), ("drag_actual", "drag a node at 100%"), ("link_actual", "draw an arc at 100%")]

os.environ.update(GDK_BACKEND="x11", GSK_RENDERER="cairo", GDK_DEBUG="gl-disable", GTK_A11Y="none",
                  GSETTINGS_BACKEND="memory")
for name, net in (("ring", families.tandem(5000, 3)), ("marked graph", families.marked_graph(1, 3334))):
    times = measure("xvfb-run", "-a", "-s", "-screen 0 1600x1000x24", program("canvas"), save(net), repeats=1).json
    report(f"{name}: open and show", times["open"], "ms", at_most=1000, note=f"{times['nodes']:,} nodes")
    for key, what in FIGURES:
        report(f"{name}: {what}", times[key]["median"], "ms", at_most=16, note=f"95% within {times[key]['p95']:.1f}")
