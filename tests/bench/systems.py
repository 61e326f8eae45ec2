"""Models of the kind that engineers bring, as GreatSPN projects: systems.py NAME [NUMBER...] > net.pnpro

The first transition of each is the one whose throughput matters.
"""
import sys

if __package__:
    from .families import Net
else:
    from families import Net


def web(users=180, threads=40, workers=18, connections=5):
    """A service of three tiers with nested pools, reads and writes, and a timeout on the wait for a connection."""
    net = Net(thinking=users, threads=threads, workers=workers, connections=connections, front_cores=2, app_cores=4,
              db_cores=2, disks=1)
    net.timed("respond", "answered", "thinking", 800)
    net.timed("ask", "thinking", "asked", 1)
    for kind, share, rates in (("read", 3, (140, 45, 90, 180)), ("write", 1, (110, 18, 36, 45))):
        net.immediate(f"is_{kind}", "asked", f"{kind}_0", share)
        stages = zip(("threads", "workers", "connections", ""), ("front_cores", "app_cores", "db_cores", "disks"), rates)
        for i, (pool, device, rate) in enumerate(stages):
            queue = f"{kind}_{i}_queued" if pool else f"{kind}_{i}"
            if pool:
                net.immediate(f"{kind}_take_{pool}", f"{kind}_{i} {pool}", queue)
            net.immediate(f"{kind}_start_{i}", f"{queue} {device}", f"{kind}_{i}_busy")
            net.timed(f"{kind}_end_{i}", f"{kind}_{i}_busy", f"{device} {kind}_{i + 1}", rate)
        net.timed(f"{kind}_commit", f"{kind}_4", "connections workers threads answered", 400 if kind == "read" else 9)
        net.timed(f"{kind}_time_out", f"{kind}_2", f"workers threads {kind}_refused", 2)
        net.timed(f"{kind}_retry", f"{kind}_refused", f"{kind}_0", 1.5)
    return net


def line(stations=6, slots=5, fixed=1):
    """A production line with blocking after service, whose stations may fail at the end of a job."""
    net = Net(**{f"idle{i}": 1 for i in range(stations)}, **{f"space{i}": slots for i in range(1, stations)})
    for i in reversed(range(stations)):
        last, time = i == stations - 1, 0.9 + 3 * i % 5 / 25
        net.immediate("ship" if last else f"unload{i}", f"made{i}" + f" space{i + 1}" * (not last),
                      f"idle{i}" + f" parts{i + 1}" * (not last))
        net.immediate(f"load{i}", f"idle{i}" + f" parts{i}" * (i > 0), f"busy{i}" + f" space{i}" * (i > 0))
        if fixed:
            net.deterministic(f"work{i}", f"busy{i}", f"ended{i}", round(time, 2))
        else:
            net.timed(f"work{i}", f"busy{i}", f"ended{i}", round(1 / time, 4))
        net.immediate(f"sound{i}", f"ended{i}", f"made{i}", 50 + 30 * (i % 4), 2)
        net.immediate(f"jam{i}", f"ended{i}", f"jammed{i}", 1, 2)
        net.timed(f"clear{i}", f"jammed{i}", f"made{i}", round(1 / (4 + 2 * i % 7), 4))
    return net


def ring(stations=15, pallets=20):
    """A loop of equal stations that break down while they work, with a fixed number of pallets."""
    net = Net(waiting0=pallets, **{f"free{i}": 1 for i in range(stations)})
    for i in range(stations):
        net.timed(f"finish{i}", f"working{i}", f"free{i} waiting{(i + 1) % stations}")
        net.immediate(f"begin{i}", f"waiting{i} free{i}", f"working{i}")
        net.timed(f"break{i}", f"working{i}", f"broken{i}", 0.025)
        net.timed(f"mend{i}", f"broken{i}", f"working{i}", 0.8)
    return net


def queue(load_percent=90, room=200):
    """An M/M/1 queue with a finite room."""
    net = Net(room=room)
    net.timed("serve", "queue", "room", 1, 1)
    return net.timed("arrive", "room", "queue", load_percent / 100, 1)


if __name__ == "__main__":
    print(globals()[sys.argv[1]](*map(int, sys.argv[2:])), end="")
