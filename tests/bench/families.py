"""Nets of any size, as GreatSPN projects: families.py NAME [NUMBER...] > net.pnpro"""
import math
import random
import sys
from xml.sax.saxutils import quoteattr


class Net:
    """Arcs are strings of place names, such as "idle 2*parts"; "!alarm" among the inputs inhibits."""

    def __init__(self, **tokens):
        self.tokens = tokens
        self.transitions = []

    def timed(self, name, inputs, outputs, rate=1, servers="Infinite"):
        return self._add(name, inputs, outputs, f'type="EXP" delay="{rate}" nservers="{servers}"')

    def immediate(self, name, inputs, outputs, weight=1, priority=1):
        return self._add(name, inputs, outputs, f'type="IMM" weight="{weight}" priority="{priority}"')

    def deterministic(self, name, inputs, outputs, delay=1, servers=1):
        return self._add(name, inputs, outputs, f'type="GEN" delay="I[{delay}]" nservers="{servers}"')

    def _add(self, name, inputs, outputs, timing):
        arcs = []
        for kind, words in (("INPUT", inputs), ("OUTPUT", outputs)):
            for word in words.split():
                weight, _, place = word.lstrip("!").rpartition("*")
                self.tokens.setdefault(place, 0)
                arcs.append(("INHIBITOR" if word[0] == "!" else kind, place, weight or 1))
        self.transitions.append((name, timing, arcs))
        return self

    def __str__(self):
        """Nodes fill a square row by row, each transition after its places."""
        order = [node for name, _, arcs in self.transitions for node in (*(arc[1] for arc in arcs), name)]
        order = list(dict.fromkeys(order + list(self.tokens)))
        side = math.isqrt(len(order)) + 1
        at = {name: f'name={quoteattr(name)} x="{5 * (i % side)}" y="{5 * (i // side)}"' for i, name in enumerate(order)}
        lines = ['<project name="generated" version="121"><gspn name="generated"><nodes>']
        lines += [f'<place {at[name]} marking="{count}"/>' for name, count in self.tokens.items()]
        lines += [f"<transition {at[name]} {timing}/>" for name, timing, _ in self.transitions]
        lines.append("</nodes><edges>")
        for name, _, arcs in self.transitions:
            for kind, place, weight in arcs:
                ends = (name, place) if kind == "OUTPUT" else (place, name)
                lines.append('<arc tail={} head={} kind="{}" mult="{}"/>'.format(*map(quoteattr, ends), kind, weight))
        return "\n".join(lines + ["</edges></gspn></project>\n"])


def kanban(cards):
    """Four cells (Ciardo & Tilgner 1996), with the rates of the PRISM case study."""
    net = Net(**{f"free{cell}": cards for cell in range(1, 5)})
    net.timed("in", "free1", "work1", 1, 1)
    net.timed("split", "done1 free2 free3", "free1 work2 work3", 0.4, 1)
    net.timed("join", "done2 done3 free4", "free2 free3 work4", 0.5, 1)
    net.timed("out", "done4", "free4", 0.9, 1)
    for cell, (bad, good) in enumerate([(0.36, 0.84), (0.42, 0.98), (0.39, 0.91), (0.33, 0.77)], 1):
        net.timed(f"redo{cell}", f"work{cell}", f"rework{cell}", bad, 1)
        net.timed(f"back{cell}", f"rework{cell}", f"work{cell}", 0.3, 1)
        net.timed(f"ok{cell}", f"work{cell}", f"done{cell}", good, 1)
    return net


def tandem(stations, jobs):
    """A ring of single servers, each a little faster than the last."""
    net = Net(p0=jobs)
    for i in range(stations):
        net.timed(f"t{i}", f"p{i}", f"p{(i + 1) % stations}", (10 + i) / 10, 1)
    return net


def three_machines(jobs):
    """Figure 4 of Campos & Silva (1991)."""
    net = Net(p1=jobs, p11=1, p12=1, p13=1)
    for m in range(3):
        net.immediate(f"t{1 + m}", "p1", f"p{2 + m}")
        net.immediate(f"t{4 + m}", f"p{2 + m} p{11 + m}", f"p{5 + m}")
        net.timed(f"t{7 + m}", f"p{5 + m}", f"p1 p{8 + m}", 0.1)
        net.timed(f"t{10 + m}", f"p{8 + m}", f"p{11 + m}")
    return net


def philosophers(seats):
    """Has two minimal P-semiflows a seat."""
    net = Net(**{f"{place}{i}": 1 for i in range(seats) for place in ("think", "fork")})
    for i in range(seats):
        left_and_right = f"fork{i} fork{(i + 1) % seats}"
        net.timed(f"hungry{i}", f"think{i}", f"wait{i}")
        net.immediate(f"take{i}", f"wait{i} {left_and_right}", f"eat{i}")
        net.timed(f"release{i}", f"eat{i}", f"think{i} {left_and_right}", 2)
    return net


def diamonds(count):
    """A ring of forks and joins, with 2**count minimal P-semiflows."""
    net = Net(left0=2, right0=2)
    rates = (1 + 7 * i % 5 / 4 for i in range(3 * count))
    for i in range(count):
        before = (i - 1) % count
        net.timed(f"fork{i}", f"left_done{before} right_done{before}", f"left{i} right{i}", next(rates))
        for side in ("left", "right"):
            net.timed(f"do_{side}{i}", f"{side}{i}", f"{side}_done{i}", next(rates))
    return net


def _activities(net, chance, size):
    """The inputs and outputs of a live, strongly connected marked graph, whose tokens go into the net."""
    inputs, outputs = [""] * size, [""] * size
    for i in range(1, size):
        feeder, freed = i - chance.randint(1, min(i, 3)), i - chance.randint(1, min(i, 5))
        outputs[feeder] += f" ahead{i}"
        inputs[i] += f" ahead{i}"
        outputs[i] += f" back{i}"
        inputs[freed] += f" back{i}"
        net.tokens[f"back{i}"] = chance.randint(1, 3)
    return enumerate(zip(inputs, outputs))


def marked_graph(seed, size):
    """`size` transitions and twice as many places."""
    net, chance = Net(), random.Random(seed)
    for i, (inputs, outputs) in _activities(net, chance, size):
        net.timed(f"t{i}", inputs, outputs, chance.randint(50, 300) / 100)
    return net


def free_choice(seed, size):
    """A marked graph in which every other activity is a choice between two: about 5.5 nodes an activity."""
    net, chance = Net(), random.Random(seed)
    for i, (inputs, outputs) in _activities(net, chance, size):
        if i % 2 == 0:
            net.timed(f"t{i}", inputs, outputs, chance.randint(50, 300) / 100)
            continue
        for way in "ab":
            net.immediate(f"pick{i}{way}", inputs, f"busy{i}{way}", chance.randint(1, 4))
            net.timed(f"t{i}{way}", f"busy{i}{way}", outputs, chance.randint(50, 300) / 100)
    return net


if __name__ == "__main__":
    print(globals()[sys.argv[1]](*map(int, sys.argv[2:])), end="")
