"""The tables of solve and simulate, and the aim of render."""
import csv

from bench.families import Net
from support.cli import CliTest, example


class Results(CliTest):
    def rows(self, *words):
        return {(row["kind"], row["name"]): row for row in csv.DictReader(self.cli(*words, "--csv").stdout.splitlines())}

    def test_csv_has_the_figures_of_json(self):
        words = "solve", example("web-service"), "--measure", "E{#waiting}", "--measure", "Max(X{hit}, X{miss})"
        rows, result = self.rows(*words), self.json(*words)
        for name, value in result["throughput"].items():
            self.assertEqual(float(rows["transition", name]["throughput"]), value)
        for name, value in result["measures"].items():
            self.assertEqual(float(rows["measure", name]["value"]), value)
        self.assertAlmostEqual(result["measures"]["E{#waiting}"], result["mean_marking"]["waiting"])
        self.assertAlmostEqual(result["measures"]["Max(X{hit}, X{miss})"], result["throughput"]["hit"])
        self.assertAlmostEqual(float(rows["place", "querying"]["response_time"]), 0.3, places=6)
        self.assertEqual([name for kind, name in rows if kind == "resource"], ["threads", "connections"])
        self.assertAlmostEqual(float(rows["resource", "connections"]["utilisation"]), result["throughput"]["query"] * 0.3 / 3,
                               places=6)

    def test_simulated_intervals_hold_the_exact_table(self):
        words = example("web-service"), "--measure", "E{#waiting}"
        exact, simulated = self.rows("solve", *words), self.rows("simulate", *words, "--confidence", 0.9999)
        self.assertEqual(set(exact), set(simulated))
        for key, row in simulated.items():
            for column in "throughput", "utilisation", "server_utilisation", "mean_tokens", "response_time", "value":
                if row[column]:
                    value = float(exact[key][column])
                    self.assertTrue(float(row[column + "_low"]) - 1e-9 <= value <= float(row[column + "_high"]) + 1e-9,
                                    (key, column, value, row))

    def test_a_name_is_no_spreadsheet_formula(self):
        net = self.write(Net(a=1).timed("=t,1", "a", "a"))
        self.assertIn(("transition", "'=t,1"), self.rows("solve", net))

    def test_bad_options(self):
        for command in "solve", "simulate":
            self.assertIn("nowhere", self.cli(command, example("race"), "--measure", "E{#nowhere}", status=2).stderr)
            self.cli(command, example("race"), "--csv", "--json", status=2)

    def test_render_follows_the_aim(self):
        def panel(*words):
            return self.cli("render", example("availability"), "--lens", "sensitivity", "--panel", "-o", self.folder / "a.svg",
                            *words).stdout
        self.assertRegex(panel(), r"(?sm)\Adowntime \|.*^crash \| Slower would help")
        self.assertRegex(panel("--maximise", "downtime"), r"(?m)^crash \| Faster would help")
        self.assertRegex(panel("--minimise", "E{#broken}"), r"\AE\{#broken\} \|")
        self.assertRegex(panel("--transition", "repair"), r"\AThroughput of repair \|")
        copy = self.folder / "copy.pnml"
        self.cli("convert", example("availability"), copy)
        self.assertIn('aim="true" better="less"', copy.read_text())
