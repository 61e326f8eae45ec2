"""The time to read, unfold and compile coloured nets, and to refuse one that is too large."""
from harness import CLI, cli, measure, report, save


def ring(size, guard):
    """Philosophers: four places and three transitions each. The guard picks the neighbour y."""
    places = "".join(f'<place name="{name}" domain="P" marking="{marking}" x="{4 * i}" y="0"/>' for i, (name, marking) in
                     enumerate((("thinking", "&lt;All&gt;"), ("hungry", ""), ("eating", ""), ("fork", "&lt;All&gt;"))))
    transitions = "".join(f'<transition name="{name}" type="EXP" guard="{test}" x="{4 * i}" y="4"/>' for i, (name, test) in
                          enumerate((("think", "True"), ("take", guard), ("eat", guard))))
    arcs = ""
    for tail, head in (("thinking", "think"), ("think", "hungry"), ("hungry", "take"), ("fork", "take"), ("take", "eating"),
                       ("eating", "eat"), ("eat", "fork"), ("eat", "thinking")):
        kind = "OUTPUT" if tail in ("think", "take", "eat") else "INPUT"
        function = "&lt;x&gt;+&lt;y&gt;" if "fork" in (tail, head) else "&lt;x&gt;"
        arcs += f'<arc tail="{tail}" head="{head}" kind="{kind}" mult="{function}"/>'
    return (f'<project name="ring" version="121"><gspn name="ring"><nodes>{places}{transitions}'
            f'<color-class name="P" definition="circular p{{1..{size}}}" x="0" y="8"/>'
            '<color-var name="x" domain="P" x="4" y="8"/><color-var name="y" domain="P" x="8" y="8"/>'
            f'</nodes><edges>{arcs}</edges></gspn></project>')


for size, target in ((200, None), (14286, 1), (71000, None)):
    run = cli("info", save(ring(size, "y == x++")))
    assert run.json["unfolded"] == {"places": 4 * size, "transitions": 3 * size}
    report(f"unfolding to {7 * size:,} nodes, CPU", run.cpu, "s", at_most=target)
run = measure("sh", "-c", '! "$0" solve "$1" 2>/dev/null && echo {}', CLI, save(ring(14286, "y != x")))
report("refusing 200 million bindings, CPU", run.cpu, "s", at_most=0.5)
