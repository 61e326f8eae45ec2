import csv
import io
import math

from bench.families import Net
from support.cli import CliTest, example

MACHINES = example("three-machines")


class Sweep(CliTest):
    def rows(self, *words):
        return list(csv.DictReader(io.StringIO(self.cli("sweep", *words).stdout)))

    def test_cycle_times_are_the_reciprocals(self):
        throughput = self.rows(MACHINES, "--vary", "N=1..3")
        cycle_time = self.rows(MACHINES, "--vary", "N=1..3", "--cycle-time")
        self.assertEqual([round(float(row["exact"]), 2) for row in cycle_time], [31.06, 21.05, 17.71])
        self.assertAlmostEqual(float(throughput[2]["lower"]) * float(cycle_time[2]["upper"]), 1)

    def test_a_formula_as_the_measure(self):
        cycle = self.write(Net(a=1).timed("t", "a", "b", 1, 1).timed("u", "b", "a", 1, 1))
        rows = self.rows(cycle, "--vary", "a=1,3", "--measure", "P{#b > 0}", "--methods", "exact")
        self.assertEqual([round(float(row["exact"]), 6) for row in rows], [0.5, 0.75])

    def test_a_gap_has_a_reason_code(self):
        case = self.json("sweep", MACHINES, "--vary", "N=5", "--methods", "lp,exact", "--max-states", 3)["cases"][0]
        self.assertEqual(list(case["missing_codes"]), ["exact"])
        self.assertRegex(case["missing_codes"]["exact"], "^[a-z-]+$")

    def test_json_and_the_plot(self):
        plot = self.folder / "curves.pdf"
        result = self.json("sweep", MACHINES, "--vary", "N=2,3", "--methods", "lp,approx", "--transition", "t7", "--plot", plot)
        self.assertEqual(result["transition"], "t7")
        self.assertEqual([case["slowest_changes"] for case in result["cases"]], [False, True])
        self.assertIn("p1", result["cases"][0]["slowest_nodes"])
        self.assertIsNone(result["cases"][0]["approx"])
        self.assertIn("approx", result["cases"][0]["missing"])
        self.assertTrue(plot.read_bytes().startswith(b"%PDF"))

    def test_any_name_stays_text(self):
        name = '=SUM(1,"x")'
        rows = self.rows(self.write(Net(**{name: 1}).timed("t", name, name)), "--vary", f"{name}=1..2", "--methods", "exact")
        self.assertEqual(rows[1], {f"'{name}": "2", "exact": "2", "slowest": f"'{name}"})

    def test_a_measure(self):
        """With exponential service the example is M/M/1, with room for K + 1."""
        queue = self.write(example("finite-queue").read_text().replace("deterministic", "exponential"), "queue.pnml")
        for row in self.rows(queue, "--vary", "K=1..3", "--measure", "lost"):
            room = int(row["K"]) + 1
            lost = 0.1 * 0.9 ** room / (1 - 0.9 ** (room + 1))
            self.assertEqual(list(row), ["K", "exact", "simulation", "simulation_low", "simulation_high", "slowest"])
            self.assertAlmostEqual(float(row["exact"]), lost)
            self.assertAlmostEqual(float(row["simulation"]), lost, delta=float(row["simulation_high"]) - float(row["simulation_low"]))

    def test_a_measure_with_a_fixed_delay(self):
        queue = example("finite-queue")
        result = self.json("sweep", queue, "--vary", "K=1", "--measure", "lost")
        self.assertEqual((result["quantity"], result["measure"]), ("measure", "lost"))
        self.assertAlmostEqual(result["cases"][0]["exact"], 1 - 1 / (math.exp(-0.9) + 0.9))
        self.assertAlmostEqual(result["cases"][0]["simulation"], 1 - 1 / (math.exp(-0.9) + 0.9), delta=0.005)
        panel = self.cli("render", queue, "--lens", "sweep", "--option", "measure=lost", "--option", "values.K=1", "--option", "case=1",
                         "--cycle-time", "--panel", "-o", self.folder / "a.svg").stdout
        self.assertRegex(panel, r"Exact \| 0\.2346 \| exact")
        for words in (["nothing"], ["lost", "--cycle-time"], ["lost", "--methods", "lp"]):
            self.cli("sweep", queue, "--vary", "K=1", "--measure", *words, status=2)

    def test_wrong_usage(self):
        for words in ([], ["--vary", "N"], ["--vary", "M=1..3"], ["--vary", "N=1..x"], ["--vary", "N=1", "--methods", "magic"],
                      ["--vary", "N=1", "--transition", "p1"], ["--vary", "N=1", "--plot", self.folder / "a.doc"]):
            with self.subTest(words):
                self.assertEqual(self.cli("sweep", MACHINES, *words, status=2).stdout, "")

    def test_the_lens_shows_a_case(self):
        panel = self.cli("render", MACHINES, "--lens", "sweep", "--option", "values.N=2..4", "--option", "case=3",
                         "--cycle-time", "--panel", "-o", self.folder / "a.svg").stdout
        self.assertIn("Exact | 17.71 | exact", panel)
        self.assertIn("Component bound | 16.66 | bound", panel)
