"""advise, compare, optimise and a sweep of two variables."""
import csv
import io
import json

from bench.families import Net
from support.cli import CliTest


def cycle(tokens, rate):
    """The throughput of two single servers in a ring, at rates 1 and `rate`."""
    weights = [rate ** -n for n in range(tokens + 1)]
    return 1 - weights[-1] / sum(weights)


class Studies(CliTest):
    def setUp(self):
        super().setUp()
        self.ring = self.write(Net(a=2).timed("t", "a", "b", 1, 1).timed("u", "b", "a", 1, 1))

    def run_json(self, *words):
        return json.loads(self.cli(*words, "--json").stdout)

    def test_advise_lists_real_gains(self):
        result = self.run_json("advise", self.ring, "--how-far", "1")
        gains = {(change["change"], change["node"]): change["gain"]["value"] for change in result["changes"]}
        self.assertAlmostEqual(gains["token", "a"], cycle(3, 1) / cycle(2, 1) - 1)
        self.assertAlmostEqual(gains["faster", "u"], cycle(2, 2) / cycle(2, 1) - 1)
        self.assertEqual(len(result["changes"][0]["how_far"]), 6)
        least = self.run_json("advise", self.ring, "--minimise", "E{#b}")["changes"]
        self.assertIn((least[0]["change"], least[0]["node"]), [("faster", "u"), ("slower", "t")])

    def test_simulated_advice_aims_at_a_percentile_and_a_deadline(self):
        for direction, measure in ("--minimise", "Q{0.9: b}"), ("--maximise", "W{1: b}"):
            exact, simulated = ({(change["change"], change["node"]): change["gain"] for change in
                                 self.run_json("advise", self.ring, direction, measure, "--method", method)["changes"]}
                                for method in ("exact", "simulate"))
            self.assertEqual(next(iter(simulated)), ("faster", "u"))
            self.assertEqual(simulated["faster", "u"]["quality"], "estimate")
            self.assertAlmostEqual(simulated["faster", "u"]["value"], exact["faster", "u"]["value"], delta=0.03)
        self.assertIn("percentile", self.cli("sensitivity", self.ring, "--measure", "Q{0.9: b}", status=3).stderr)

    def test_scenarios_are_saved_and_compared(self):
        saved, again = self.folder / "saved.pnml", self.folder / "again.pnml"
        self.cli("compare", self.ring, "--scenario", "<big> & fast: a=3; u=2", "--scenario", "a=-1", "--save", saved)
        self.cli("convert", saved, again)
        self.assertEqual(saved.read_text(), again.read_text())
        drawn, big, wrong = self.run_json("compare", again)["scenarios"]
        self.assertEqual((drawn["name"], big["name"], wrong["reason_code"]), (None, "<big> & fast", "invalid"))
        self.assertAlmostEqual(big["difference"]["value"], cycle(3, 2) - cycle(2, 1))
        simulated = self.run_json("compare", again, "--method", "simulate", "--base", "<big> & fast")["scenarios"][0]
        self.assertAlmostEqual(simulated["change"]["value"], cycle(2, 1) / cycle(3, 2) - 1, delta=0.01)
        self.assertIn("scenarios are left out", self.cli("convert", saved, self.folder / "a.pnpro").stderr)

    def test_optimise(self):
        result = self.run_json("optimise", self.ring, "--vary", "a=1..9", "--vary", "u=1..3",
                               "--subject-to", "X{t} >= 0.9", "--minimise", "a + 3*u")
        self.assertEqual((result["best"], result["figure"]["value"], result["search"]), ({"a": 3, "u": 2}, 9, "exhaustive"))

    def test_a_family_of_curves(self):
        words = ("sweep", self.ring, "--vary", "a=1..3", "--vary", "u=1,2", "--methods", "exact")
        rows = list(csv.DictReader(io.StringIO(self.cli(*words, "--plot", self.folder / "a.svg").stdout)))
        self.assertEqual(len(rows), 6)
        for row in rows:
            self.assertAlmostEqual(float(row["exact"]), cycle(int(row["a"]), float(row["u"])))
        self.assertEqual([curve["value"] for curve in self.run_json(*words)["curves"]], [1, 2])
