"""The 95th percentile of a response time: simulated on a web service, and exact on a long queue."""
import systems
from harness import cli, report, save

STAGES = ["0", "1", "2", "3", "4", "refused", *(f"{i}_queued" for i in range(3)), *(f"{i}_busy" for i in range(4))]
REQUEST = ["asked", "answered", *(f"{kind}_{stage}" for kind in ("read", "write") for stage in STAGES)]

run = cli("passage", save(systems.web()), "--through", ",".join(REQUEST), "--quantiles", 0.95, "--precision", 0.02,
          "--threads", 1, repeats=1)
figure = run.json["quantiles"]["0.95"]
report("web, 95th percentile of the response time", run.cpu, "s of CPU", at_most=5,
       note=f"{run.json['events']:,} firings")
report("its half-width", 50 * (figure["high"] - figure["low"]) / figure["value"], "%", at_most=2)

run = cli("passage", save(systems.queue()), "--through", "queue", "--method", "exact")
report("queue with room for 200, exact distribution", run.cpu, "s of CPU", note=f"{run.json['states']:,} states")
