from bench import families, systems
from support.cli import CliTest, example


class Estimate(CliTest):
    def test_a_small_net_is_solved(self):
        result = self.json("estimate", example("race"))
        exact = next(iter(self.json("solve", example("race"))["throughput"].values()))
        self.assertEqual(result["figure"], {"value": exact, "low": exact, "high": exact, "quality": "exact"})
        self.assertEqual((result["method"], result["events"]), ("exact", 0))

    def test_a_large_net_is_simulated_within_its_proven_range(self):
        result = self.json("estimate", self.write(systems.ring()), "--max-states", 1000, "--precision", 0.02)
        figure = result["figure"]
        self.assertEqual((result["method"], figure["quality"], result["precise"]), ("simulate", "estimate", True))
        self.assertLessEqual(figure["high"] - figure["low"], 0.04 * figure["value"])
        self.assertLess(result["lower"], figure["value"])
        self.assertLess(figure["low"], result["upper"])

    def test_a_formula_by_either_method(self):
        words = ("estimate", self.write(systems.queue(50)), "--measure", "E{#queue} / X{serve}", "--method")
        self.assertAlmostEqual(self.json(*words, "exact")["figure"]["value"], 2)
        self.assertAlmostEqual(self.json(*words, "simulate", "--precision", 0.03)["figure"]["value"], 2, delta=0.12)

    def test_a_chosen_method_that_does_not_apply_is_an_error(self):
        for command in ("estimate", "sensitivity"):
            done = self.cli(command, self.write(systems.ring()), "--method", "exact", "--max-states", 100, status=3)
            self.assertIn("more than 100", done.stderr)

    def test_the_shares_of_a_throughput_add_up(self):
        path = self.write(families.tandem(3, 4))
        shares = [figure["value"] for figure in self.json("sensitivity", path)["elasticity"].values()]
        self.assertAlmostEqual(sum(shares), 1)
        self.assertRegex(self.cli("sensitivity", path).stdout, r"Elasticity\nt0 +speed")
