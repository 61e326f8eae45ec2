"""Exact solution with general times, as a whole process."""
from families import Net, kanban, tandem
from harness import cli, report, save


def fixed(net, name, delay):
    """Gives one transition of a net a fixed delay and one server."""
    net.transitions = [(t, f'type="GEN" delay="I[{delay}]" nservers="1"' if t == name else timing, arcs)
                       for t, timing, arcs in net.transitions]
    return net


def queue(load, room):
    return Net(free=room).timed("arrive", "free", "queue", load, 1).deterministic("serve", "queue", "free")


def solve(what, net, at_most=None):
    run = cli("solve", save(net), "--threads", 1, repeats=1)
    got = run.json
    report(f"solve {what}, {got['tangible']:,} markings", run.cpu, "CPU s", at_most=at_most,
           note=f"{run.megabytes:.0f} MB, error estimate {got['error_estimate']:.0e}")
    return got


for load in (0.5, 0.9, 1.2):
    solve(f"M/D/1/1000 at a load of {load}", queue(load, 1000), 1)
idle = solve("M/D/1/1000 at a load of 1", queue(1, 1000), 1)["distribution"]["queue"][0]
report("  relative error of the idle probability", abs(idle * (2000 - 1 / 3) - 1), "", at_most=1e-8)

solve("tandem 6 24 with a fixed delay", fixed(tandem(6, 24), "t0", 1), 30)
solve("tandem 3 450 with a fixed delay (slow to mix)", fixed(tandem(3, 450), "t1", 1), 30)
solve("kanban 3 with a fixed delay", fixed(kanban(3), "join", 2), 30)
