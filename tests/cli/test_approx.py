"""petrilens-cli approx."""
from bench.families import Net, tandem
from support.cli import CliTest, example


class Approx(CliTest):
    def test_saved_cut_against_exact(self):
        result = self.json("approx", example("factory"), "--exact")
        self.assertEqual(result["cut"], ["pallets", "partA", "partB", "partC"])
        self.assertEqual((result["method"], result["quality"], result["proposed"]), ("dssp", "estimate", False))
        self.assertEqual(len(result["subsystem_states"]), 4)
        self.assertLessEqual(10 * max(result["subsystem_states"]), result["tangible"])
        self.assertLess(result["skeleton_states"], min(result["subsystem_states"]))
        for name, exact in result["exact_throughput"].items():
            self.assertAlmostEqual(result["throughput"][name] / exact - 1, result["error"], places=4)
        self.assertLess(abs(result["error"]), 0.01)
        self.assertFalse(result["outside_bounds"])

    def test_rounds_are_in_firings_of_the_reference(self):
        result = self.json("approx", example("factory"), "--transition", "paint", "--set", "N=6")
        for throughput in result["iterations"][-1]["throughput"]:
            self.assertAlmostEqual(throughput / result["throughput"]["paint"], 1, delta=1e-3)

    def test_given_cut(self):
        result = self.json("approx", example("factory"), "--cut", "partC, partB", "--cut", "pallets,partA")
        self.assertEqual(len(result["sides"]), 4)
        result = self.json("approx", example("assembly-line"), "--cut", "f3,jigs1,m3,jigs2")
        self.assertEqual([side["interface"] for side in result["sides"]],
                         [["release", "drill", "solder"], ["weld", "balance"]])

    def test_name_with_a_comma(self):
        net = Net(c=2).timed("t", "c", "a,b").timed("u", "a,b", "d").timed("v", "d", "c")
        self.assertEqual(self.json("approx", self.write(net), "--cut", "a,b,c")["cut"], ["c", "a,b"])

    def test_plan_solves_nothing(self):
        result = self.json("approx", self.write(tandem(12, 200)), "--plan")
        self.assertTrue(result["proposed"])
        self.assertGreater(result["expected_states"], 1e17)
        self.assertNotIn("throughput", result)

    def test_estimate_above_a_bound_is_flagged(self):
        path = self.write(tandem(10, 8))
        result = self.json("approx", path)
        self.assertTrue(result["outside_bounds"])
        self.assertGreater(result["throughput"]["t0"], result["bounds"]["upper"])
        self.assertIn("above the proven upper bound", self.cli("approx", path).stderr)

    def test_tables(self):
        output = self.cli("approx", example("assembly-line"), "--propose").stdout
        for phrase in ("marked graph", "(proposed)", "subsystem 2", "skeleton", "Scale", "Throughput (estimate)"):
            self.assertIn(phrase, output)

    def test_saved_parts_solve_to_the_estimate(self):
        result = self.json("approx", example("assembly-line"), "--save-parts", self.folder / "line")
        states = result["subsystem_states"] + [result["skeleton_states"]]
        for name, count in zip(("subsystem-1", "subsystem-2", "skeleton"), states):
            part = self.json("solve", self.folder / f"line-{name}.pnml")
            self.assertEqual(part["tangible"], count)
            self.assertAlmostEqual(part["throughput"]["weld"] / result["throughput"]["weld"], 1, delta=2e-3)

    def test_a_cut_proves_a_range(self):
        result = self.json("approx", example("assembly-line"), "--set", "N=2", "--exact")
        exact = next(iter(result["exact_throughput"].values()))
        self.assertTrue(0.9 * exact < result["bounds"]["lower"] <= exact <= result["bounds"]["upper"] < 1.1 * exact)

    def test_a_range_without_an_estimate(self):
        words = "approx", example("philosophers"), "--cut", "fork0,fork2"
        self.assertIn("--seconds", self.cli(*words, status=3).stderr)
        result = self.json(*words, "--seconds", 30)
        exact = next(iter(self.json("solve", example("philosophers"))["throughput"].values()))
        self.assertEqual((result["quality"], len(result["sides"])), ("bound", 2))
        self.assertTrue(0.9 * exact < result["bounds"]["lower"] <= exact <= result["bounds"]["upper"] < 1.1 * exact)

    def test_refusals(self):
        line = example("assembly-line")
        for status, phrase, words in (
                (2, '"nowhere" is no place', (line, "--cut", "frames,nowhere")),
                (2, "is no place", (line, "--cut", "")),
                (2, "exclude each other", (line, "--cut", "frames", "--propose")),
                (2, "nothing to compare", (line, "--plan", "--exact")),
                (3, "still joined through slots1", (line, "--cut", "frames")),
                (3, "does not fit", (line, "--max-states", 500)),
                (3, "the bounds or the simulation", (example("philosophers"),))):
            with self.subTest(phrase):
                done = self.cli("approx", *words, status=status)
                self.assertIn(phrase, done.stderr)
                self.assertEqual(done.stdout, "")
