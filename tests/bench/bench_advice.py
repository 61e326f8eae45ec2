"""The time of advise and optimise on nets that must be simulated. On two idle cores the clock shows about half the CPU time."""
import systems
from harness import cli, report, save

for name, net, target in (("web", systems.web(), 40), ("line", systems.line(), None)):
    run = cli("advise", save(net), "--threads", 2, repeats=1)
    report(f"advise {name}, CPU", run.cpu, "s", at_most=target,
           note=f"{run.wall:.1f} s by the clock; {run.json['tried']} changes, {run.json['events'] / 1e6:.0f} M firings")
