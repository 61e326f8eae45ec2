"""Laying out and painting a net of 10,000 nodes in a view of 1600 by 1000, in milliseconds of CPU.

The canvas keeps its last frame and paints only what a pan uncovers, so a whole frame is what a zoom costs.
"""
import random
import re

import families
from harness import measure, program, report, save

FIGURES = [("open", "read, lay out and paint", 1000), ("whole", "whole frame, all in view", 16),
           ("whole_lit", "whole frame, all in view, under a lens", None), ("actual", "whole frame at 100%", None),
           ("half", "whole frame at 50%", None), ("drag", "drag a node, all in view", 16),
           ("drag_lit", "drag a node, under a lens", 16), ("overlay", "new band and badges", None),
           ("hit", "hit test", None)]


def scattered(net):
    """Every arc is long: the worst that a layout can be."""
    chance = random.Random(1)
    return re.sub(r'x="\d+" y="\d+"', lambda _: f'x="{chance.randrange(800)}" y="{chance.randrange(500)}"', str(net))


graph = families.marked_graph(1, 3334)
for name, net in (("ring", families.tandem(5000, 3)), ("marked graph", graph), ("scattered", scattered(graph))):
    times = measure(program("drawing"), save(net), repeats=1).json
    for key, what, target in FIGURES:
        report(f"{name}: {what}", times[key], "ms", at_most=target, note=f"{times['nodes']:,} nodes")
