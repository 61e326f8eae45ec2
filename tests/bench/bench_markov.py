"""Exact solution, as a whole process, beside the best of GreatSPN and PRISM."""
from families import kanban, philosophers, tandem
from harness import cli, report, save

# The net, a transition and its throughput, the best peer with its CPU seconds, and the most megabytes.
CASES = [
    ("kanban 4", kanban(4), "in", 0.2758897531, "GreatSPN", 4.6, None),
    ("kanban 5", kanban(5), "in", 0.3071247593, "GreatSPN", 26, 300),
    ("tandem 8 20", tandem(8, 20), "t0", 0.9094925326, "GreatSPN", 6, None),
    ("kanban 6", kanban(6), "in", None, "PRISM", 179, 1500),
]

for name, net, transition, exact, peer, seconds, megabytes in CASES:
    alone, run = (cli("solve", save(net), "--chain", *options, repeats=3 if exact else 1) for options in (["--threads", 1], []))
    got = run.json
    throughput = got["throughput"][transition]
    report(f"solve {name}, {got['tangible']:,} markings, one thread", alone.cpu, "CPU s", at_most=seconds / 4,
           note=f"{peer}: {seconds} s")
    report("  on the clock, with all cores", run.wall, "s", at_most=seconds / 4, note=f"{run.cpu:.2f} CPU s")
    report("  peak memory", run.megabytes, "MB", at_most=megabytes, note=f"{got['iterations']} sweeps, throughput {throughput:.10f}")
    if exact:
        report("  relative error", abs(throughput / exact - 1), "", at_most=1e-8, note=f"estimate {got['error_estimate']:.1e}")

stiff = kanban(3).timed("jam", "free1", "jammed", 1e-6, 1).timed("clear", "jammed", "free1", 1e-6, 1)
for what, words in [
    ("solve kanban 3 with a rare jam (stiff)", ("solve", save(stiff, "stiff.pnpro"))),
    ("solve tandem 3 600 (slow to mix)", ("solve", save(tandem(3, 600), "long.pnpro"), "--chain")),
    ("solve philosophers 14 (immediates)", ("solve", save(philosophers(14), "seats.pnpro"))),
    ("states kanban 4", ("states", save(kanban(4), "four.pnpro"))),
    ("transient kanban 3", ("transient", save(kanban(3), "three.pnpro"))),
]:
    run = cli(*words, repeats=1)
    report(what, run.cpu, "CPU s", note=f"{run.json['tangible']:,} markings, {run.megabytes:.0f} MB")
