"""Decomposition: nets of over 10^8 states against a long simulation, and small ones against the exact solution."""
import random
import statistics

import families
from harness import ROOT, cli, report, save


def workshop(seed, steps, pallets):
    """Four sequential machines of `steps` operations, every fifth of which can fail and be redone."""
    net, chance = families.Net(pallets=pallets), random.Random(seed)
    routes = [("2*pallets", ["2*turning", "2*milling"]), ("3*turning", ["3*pallets"]),
              ("milling", ["painting"]), ("2*painting", ["2*pallets"])]
    for machine, (takes, gives) in enumerate(routes):
        def rate():
            return chance.randint(50, 200) * steps / 100

        state = [f"m{machine}_{i}" for i in range(steps + 2)]
        net.tokens[state[0]] = 1
        net.timed(f"load{machine}", f"{state[0]} {takes}", state[1], rate())
        for i in range(1, steps + 1):
            net.timed(f"do{machine}_{i}", state[i], state[i + 1], rate())
            if i % 5 == 0:
                net.timed(f"redo{machine}_{i}", state[i], state[i - 2], rate() / 5)
        for way, product in enumerate(gives):
            net.immediate(f"route{machine}_{way}", state[-1], f"ready{machine}_{way}", 2 - way)
            net.timed(f"unload{machine}_{way}", f"ready{machine}_{way}", f"{state[0]} {product}", rate())
    return net


def against_simulation(name, net):
    path = save(net)
    run = cli("approx", path, repeats=1)
    result = run.json
    simulated = next(iter(cli("simulate", path, "--precision", 0.002, repeats=1).json["throughput"].values()))["mean"]
    estimate = next(iter(result["throughput"].values()))
    report(f"{name}: expected states", result["expected_states"], "states", at_least=1e8)
    report(f"{name}: approx", run.wall, "s", at_most=60,
           note=f"{run.cpu:.2f} s CPU, {run.megabytes:.0f} MB, {len(result['iterations'])} rounds, "
                f"subsystems of {result['subsystem_states']} states")
    report(f"{name}: off a simulation to 0.2%", 100 * abs(estimate / simulated - 1), "%", at_most=3)


def against_exact(name, nets):
    errors = [100 * abs(cli("approx", save(net), "--exact", repeats=1).json["error"]) for net in nets]
    report(f"{len(errors)} {name}: worst error", max(errors), "%", at_most=3,
           note=f"median {statistics.median(errors):.2f}%")


def main():
    against_simulation("marked graph of 22 transitions", families.marked_graph(1, 22))
    against_simulation("marked graph of 26 transitions", families.marked_graph(1, 26))
    against_simulation("four machines of 50 steps", workshop(1, 50, 14))
    against_exact("marked graphs", (families.marked_graph(seed, 11) for seed in range(40)))
    against_exact("workshops", (workshop(seed, 5, 6 + seed % 4) for seed in range(20)))
    for name in ("assembly-line", "factory"):
        run = cli("approx", ROOT / "data" / "examples" / f"{name}.pnml", "--propose")
        report(f"{name}: propose a cut and estimate", 1000 * run.cpu, "ms")
    run = cli("approx", save(families.marked_graph(1, 1000)), "--plan")
    report("marked graph of 1,000 transitions: propose a cut", run.cpu, "s")


if __name__ == "__main__":
    main()
