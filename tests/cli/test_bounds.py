"""The commands bounds and advise."""
import json
import os
import pty
import select
import signal
import subprocess

from bench import families
from support.cli import CLI, CliTest, example


class BoundsTest(CliTest):
    def test_each_effort_goes_further(self):
        cycles = [1 / self.json("bounds", example("three-machines"), "--set", "N=3", "--effort", effort)
                  ["throughput"]["t1"]["upper"] for effort in ("lp", "components", "grow")]
        for cycle, published in zip(cycles, (11, 16.67, 17.71)):
            self.assertAlmostEqual(cycle, published, delta=0.005)

    def test_steps_show_their_subnets(self):
        result = self.json("bounds", example("hidden-circuit"), "--effort", "components")
        self.assertEqual([step["method"] for step in result["steps"]], ["lp", "implicit", "component"])
        self.assertEqual([step["method"] for step in result["lower_steps"]], ["sequential", "liveness"])
        self.assertEqual(result["slowest"], {
            "places": ["p1", "p2", "p3"], "transitions": ["t1", "t2", "t3", "t4", "t5"], "instant": [],
            "servers": {"t3": 2, "t4": 2},
            "implicit_places": {"i1": {"tokens": 1, "to": {"t5": 1}, "from": {"t3": 1, "t4": 1}}}})

    def test_the_budget_holds_for_each_step(self):
        result = self.json("bounds", self.write(families.marked_graph(1, 30)), "--max-states", 200, "--transition", "t3")
        self.assertEqual(result["reference"], "t3")
        self.assertEqual(result["steps"][-1]["method"], "growth")
        self.assertLessEqual(max(step["states"] for step in result["steps"]), 200)
        self.assertEqual(result["steps"][-1]["upper"], result["throughput"]["t3"]["upper"])

    def test_stopping_early_keeps_what_is_proven(self):
        done = self.cli("bounds", self.write(families.kanban(30)), "--max-states", 10**9, "--seconds", 0.1)
        self.assertIn("stopped early", done.stderr)
        self.assertIn("(proven)", done.stdout)

    def interrupt(self, *words):
        """Sends Ctrl+C once progress shows, or after 3 s. Returns the exit status and the output."""
        terminal, other_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([CLI, *map(str, words)], stdout=subprocess.PIPE, stderr=other_end,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            os.close(other_end)
            try:
                select.select([terminal], [], [], 3)
                process.send_signal(signal.SIGINT)
                output, _ = process.communicate(timeout=20)
            finally:
                process.kill()
        return process.returncode, output

    def test_ctrl_c_prints_the_bounds_so_far_and_ends_any_other_command(self):
        path = self.write(families.kanban(30))
        status, output = self.interrupt("bounds", path, "--max-states", 10**9, "--json")
        self.assertEqual(status, 0)
        for ends in json.loads(output)["throughput"].values():
            self.assertLessEqual(ends["lower"], ends["upper"])
        self.assertEqual(self.interrupt("states", path), (-signal.SIGINT, b""))

    def test_tables(self):
        text = self.cli("bounds", example("three-machines"), "--set", "N=2", "--effort", "lp").stdout
        self.assertIn("(10 + 10 + 10) / 2 = 15", text)
        self.assertIn("Mean tokens", text)

    def test_dead_and_unlimited_nets_are_answers(self):
        dead = self.json("bounds", self.write(families.Net().timed("t", "a", "b").timed("u", "b", "a")))
        self.assertEqual(dead["throughput"]["u"], {"lower": 0, "upper": 0})
        self.assertEqual(dead["bottleneck"]["places"], ["a", "b"])
        endless = self.json("bounds", self.write(families.Net(a=1).timed("t", "a", "2*a")))
        self.assertIsNone(endless["throughput"]["t"]["upper"])
        self.assertIn("pile up in a", endless["bottleneck"]["reason"])

    def test_misuse(self):
        self.cli("bounds", example("race"), "--effort", "hard", status=2)
        self.assertIn("no transition", self.cli("bounds", self.write(families.Net(a=1)), status=3).stderr)


class AdviseTest(CliTest):
    def test_three_machines(self):
        result = self.json("advise", example("three-machines"), "--set", "N=1")
        self.assertEqual([round(1 / limit["upper"]) for limit in result["runners_up"]], [11, 11, 11])
        best = result["advice"][0]
        self.assertEqual((best["change"], best["node"], best["takeover"]["at"]), ("token", "p1", 2))
        self.assertAlmostEqual(best["gain"], 1)
        self.assertIn("Add a token to p1", self.cli("advise", example("three-machines")).stdout)
