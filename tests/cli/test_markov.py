"""The commands states, solve and transient."""
import math

from bench.families import Net, kanban, tandem, three_machines
from support.cli import CliTest


def mortal():
    return Net(up=1).timed("fail", "up", "down").immediate("mend", "down", "up", 3).immediate("scrap", "down", "gone")


class States(CliTest):
    def test_deadlock(self):
        path = self.write(mortal())
        got = self.json("states", path, "--graph")
        self.assertEqual((got["tangible"], got["vanishing"], got["deadlocks"]), (2, 1, 1))
        self.assertEqual(got["deadlock_sequence"], ["fail", "scrap"])
        self.assertEqual(got["deadlock_marking"], {"gone": 1})
        self.assertEqual(got["graph"][1]["firings"][0], {"transition": "mend", "to": 0, "rate": 3})
        self.assertRegex(self.cli("states", path).stdout, r"reached by +fail, scrap")

    def test_no_timed_transition(self):
        path = self.write(Net(a=1).immediate("spin", "a", "a"))
        self.assertTrue(self.json("states", path)["live"])
        self.assertIn("timeless trap: spin", self.cli("solve", path, status=3).stderr)

    def test_unbounded(self):
        self.assertRegex(self.cli("states", self.write(Net().timed("make", "", "heap")), status=3).stderr, "unbounded.*heap")

    def test_limit(self):
        self.assertIn("raise the limit", self.cli("states", self.write(kanban(2)), "--max-states", 4599, status=3).stderr)


class Solve(CliTest):
    def test_a_high_availability_is_not_printed_as_one(self):
        path = self.write(Net(up=1).timed("fail", "up", "down", 5e-9).timed("mend", "down", "up", 1))
        self.assertRegex(self.cli("solve", path).stdout, r"\nup +0\.999999995 ")

    def test_table_2(self):
        """The exact column of Campos & Silva (1991), whose last figure is rounded up."""
        for jobs, cycle_time in {1: 31.06, 2: 21.05, 3: 17.71, 4: 16.03, 5: 15.03, 10: 13.02, 15: 12.35}.items():
            got = self.json("solve", self.write(three_machines(jobs)))
            self.assertAlmostEqual(1 / got["throughput"]["t1"], cycle_time, delta=0.006)

    def test_product_form(self):
        """Buzen's convolution gives the throughput of a ring of queues."""
        stations, jobs = 6, 14
        constants = [1] + [0] * jobs
        for i in range(stations):
            for n in range(1, jobs + 1):
                constants[n] += constants[n - 1] * 10 / (10 + i)
        path = self.write(tandem(stations, jobs))
        for accuracy in (1e-3, 1e-8, 1e-12):
            got = self.json("solve", path, "--accuracy", accuracy)
            self.assertLessEqual(got["error_estimate"], accuracy)
            self.assertLessEqual(abs(got["throughput"]["t0"] * constants[-1] / constants[-2] - 1), got["error_estimate"])

    def test_tables(self):
        text = self.cli("solve", self.write(mortal()), "--distribution").stdout
        self.assertIn("ends dead, after a mean time of 4.", text)
        self.assertRegex(text, r"gone +1 +1\n")

    def test_a_fixed_delay(self):
        queue = Net(free=2).timed("arrive", "free", "queue", 0.9, 1).deterministic("serve", "queue", "free")
        got = self.json("solve", self.write(queue))
        self.assertEqual((got["process"], got["tangible"], got["expanded_states"]), ("regenerative", 3, 3))
        self.assertAlmostEqual(got["throughput"]["serve"], 0.9 / (math.exp(-0.9) + 0.9), places=10)

    def test_refusals(self):
        overlap = Net(a=1, b=1).deterministic("t", "a", "a").deterministic("u", "b", "b")
        self.assertRegex(self.cli("solve", self.write(overlap), status=3).stderr, r"t and u overlap in the marking a \+ b;.* simulate")
        self.assertIn("too extreme", self.cli("solve", self.write(Net(a=1).timed("t", "a", "b", 1e50)), status=3).stderr)
        self.cli("solve", self.write(mortal()), "--accuracy", 0, status=2)


class Transient(CliTest):
    def test_time_to_deadlock(self):
        path = self.write(mortal())
        got = self.json("transient", path, "--time", 6, "--steps", 3)
        self.assertAlmostEqual(got["mean_time_to_deadlock"], 4)
        self.assertEqual([instant["time"] for instant in got["instants"]], [0, 2, 4, 6])
        for instant in got["instants"]:
            alive = math.exp(-instant["time"] / 4)
            self.assertAlmostEqual(instant["deadlock_probability"], 1 - alive, places=11)
            self.assertAlmostEqual(instant["throughput"]["mend"], 0.75 * alive, places=11)
        self.assertIn("Dead by then", self.cli("transient", path).stdout)
