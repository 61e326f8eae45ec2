from bench.families import Net
from support.cli import CliTest, example


class Simulate(CliTest):
    def test_the_interval_is_as_narrow_as_asked(self):
        result = self.json("simulate", example("race"), "--precision", 0.004, "--confidence", 0.99)
        name, got = next(iter(result["throughput"].items()))
        exact = self.json("solve", example("race"))["throughput"][name]
        self.assertLess(got["low"], exact)
        self.assertGreater(got["high"], exact)
        self.assertLessEqual(got["high"] - got["mean"], 0.004 * got["mean"])

    def test_a_seed_repeats_on_any_number_of_threads(self):
        one, four = (self.cli("simulate", example("race"), "--seed", 5, "--threads", n).stdout for n in (1, 4))
        self.assertEqual(one, four)
        self.assertIn("95% confidence", one)

    def test_a_budget_gives_the_figures_as_they_stand(self):
        result = self.json("simulate", example("race"), "--precision", 1e-5, "--max-events", 200000)
        self.assertFalse(result["precise"])
        self.assertLess(result["events"], 220000)
        self.assertIn("was not reached", result["warnings"][0])

    def test_a_budget_is_used_up(self):
        result = self.json("simulate", example("race"), "--precision", 1e-5, "--max-events", 10_000_000)
        self.assertAlmostEqual(result["events"], 10_000_000, delta=500_000)

    def test_a_result_that_cannot_settle_is_an_error(self):
        stiff = Net(a=1).timed("work", "a", "a", rate=1e6).timed("fail", "a", "", rate=1e-6)
        self.assertIn("fail is too slow", self.cli("simulate", self.write(stiff), status=3).stderr)

    def test_a_timeless_trap_is_named(self):
        trap = self.write(Net(a=1).immediate("there", "a", "b").immediate("back", "b", "a"))
        self.assertIn("there and back", self.cli("simulate", trap, "--max-events", 100000, status=3).stderr)

    def test_wrong_usage(self):
        self.cli("simulate", example("race"), "--confidence", 95, status=2)

    def test_a_figure_of_the_lens_simulates_unasked(self):
        words = "render", example("race"), "--lens", "simulation", "--panel", "-o", self.folder / "a.svg"
        self.assertRegex(self.cli(*words).stdout, r"± [\d.]+ \| estimate")
