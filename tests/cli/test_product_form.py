"""A closed queueing network gets its exact figures from every command, at a population that no chain could hold."""
from bench.families import tandem
from support.cli import CliTest


class ProductForm(CliTest):
    def test_it_agrees_with_the_chain(self):
        path = self.write(tandem(6, 22))
        solved, chain = self.json("solve", path), self.json("solve", path, "--chain")
        self.assertEqual((solved["process"], chain["process"]), ("product-form", "markov"))
        self.assertEqual(solved["tangible"], chain["tangible"])
        for key in "throughput", "mean_marking", "utilisation":
            for name, value in chain[key].items():
                self.assertAlmostEqual(solved[key][name] / value, 1, 6)

    def test_every_command_is_exact_at_a_large_population(self):
        path = self.write(tandem(12, 300))
        name, exact = next(iter(self.json("solve", path)["throughput"].items()))
        self.assertEqual(self.json("estimate", path)["figure"]["quality"], "exact")
        proven = self.json("bounds", path)["throughput"][name]
        self.assertTrue(exact * (1 - 1e-8) < proven["lower"] <= exact <= proven["upper"] < exact * (1 + 1e-8))
        self.assertIn("product form", self.cli("render", path, "--lens", "steady", "--panel", "-o", self.folder / "x.svg").stdout)
