"""The lenses on performance and the throughput strip, in the real window."""
import csv

from bench.families import kanban
from window.lenses import LensTest


class Performance(LensTest):
    def test_bounds_close_in_on_figure_4(self):
        editor = self.open("three-machines", "slowest")
        self.expect(r"^\(10 \+ 10 \+ 10\) / 2 = 15$",
                    r"^Number line; LP 0\.06667; component 0\.05; grown .*; lower 0\.0303; exact 0\.0475$")
        editor.fill("value of N", "3")
        editor.key("1")  # a lens, and no further digit of N
        self.expect(r"^p5, p8 and p11 hold 1 token", r"^\(10 \+ 1\) / 1 = 11$")
        editor.key("ctrl+z", "5")
        self.expect(r"^Throughput of t1\n0\.0475\nexact$")
        self.row(r"3\. P-component.*")
        self.expect(r"^0\.0303 – 0\.05\nbound$", "^Legend: .*P-component as a queueing network")
        editor.press("Step", "slider")
        editor.key("Home")
        self.expect(r"^≤ 0\.06667\nbound$", "^Legend: .*Slowest subnet")

        x, y, width, _ = editor.box("Number line.*")
        editor.click(x + width * 0.0475 / (1.1 * 0.06667), y + 50)
        self.expect(r"^0\.0475034\nexact\nProven: .*\nFrom 48 tangible markings")
        editor.press("Throughput, cycle time or measure")
        editor.key("Down", "Return")
        self.expect(r"^Cycle time of t1\n21\.0511$", r"≤ Γ ≤ 33$", "^Number line; .*upper 33")

        editor.lens("transient")
        editor.fill("Until time", "200")
        self.expect(r"^At 200\nLong run\nt1\n0\.0475\n0\.0475$")

    def test_a_sweep(self):
        editor = self.open("three-machines", "sweep")
        self.expect(r"^Click a point to see that case on the net\.$")
        editor.select("t7")
        editor.fill("Values", "1..x")
        editor.keys("End BackSpace 3 Return Escape")  # these mend the text, and do not delete t7
        editor.wait_value("Values", "1..3")
        self.expect("^Export CSV…$")
        x, y, width, height = editor.box("Sweep", "image")
        editor.wait(lambda: editor.click(x + width - 15, y + height / 2) or "N = 3" in editor.text(), "the last case")
        self.expect("^Legend: Slowest subnet")
        self.assertNotIn("•", editor.title())
        editor.activate("Export CSV…")
        path = self.folder / "sweep.csv"
        editor.choose_file("(?!Three).+", path)
        editor.wait(path.exists, "the table")
        rows = list(csv.DictReader(path.read_text().splitlines()))
        self.assertEqual([(row["N"], round(1 / float(row["lp"]))) for row in rows], [("1", 30), ("2", 15), ("3", 11)])

    def test_a_large_net_is_solved_on_request_and_can_be_cancelled(self):
        editor = self.open(kanban(6), "steady")
        self.button("Solve")
        self.button("Cancel")
        editor.wait(lambda: "Cancel" not in editor.text(), lambda: f"the work to stop in:\n{editor.text()}")
        self.expect("^Solve$")
        editor.key("1")
        self.expect(r"^0\.\d+ ± [\d.]+\nestimate\nProven: .*X ≤ 0\.")

    def test_a_line_is_simulated_unasked_and_an_edit_shows_its_effect(self):
        editor = self.open("production-line", "slowest")
        self.expect(r"^Throughput of paint\n0\.8\d+ ± [\d.]+\nestimate\nProven: ", r"^X ≈ 0\.8", "^Shares of the blame$")
        editor.fill("value of B2", "30")
        editor.see(r"^about \+[\d.]+% from 0\.8")
        editor.press("Throughput, cycle time or measure")
        editor.key("Down", "Down", "Return")
        editor.see(r"^stock ≈ ")
        editor.press("Slowest subnet", "push button")
        editor.pick("Results")
        self.expect(r"^stock\n[\d.]+ ± [\d.]+\nestimate$", r"^Transition\nThroughput\nUtilisation\npaint$")
        editor.activate("Save as CSV…")
        path = self.folder / "results.csv"
        editor.choose_file("(?!.*production line).+", path)
        editor.wait(path.exists, "the table")
        self.assertIn("resource", {row["kind"] for row in csv.DictReader(path.read_text().splitlines())})

    def test_a_cut_drawn_with_the_knife(self):
        editor = self.open("assembly-line", "decomposition")
        self.button("Clear the cut")
        self.expect("^Proposed cut through")
        self.centre_on("slots1")
        editor.key(*["ctrl+minus"] * 3, "k")
        x, y = editor.centre("Canvas")
        editor.drag((x, y - 150), (x, y + 40))
        self.expect(r"^Cut through frames and slots1\.$", "still")
        editor.drag((x, y + 40), (x, y + 200))
        self.expect(r"^Cut through frames, slots1, motors and slots2\.$", r"^Throughput of release\n0\.848\nestimate$",
                    r"so this is 0\.2% too low\.$", r"^Number line; .*decomposition 0\.848$")
        self.button("Iterations")
        self.expect(r"^Convergence$", r"^Round\nSide\nThroughput")
        self.button("Subsystems")
        x, y, width, height = editor.box("Subsystem 1", "list item")
        editor.click(x + width - 30, y + height / 2)
        editor.wait_title("(?i)subsystem 1")
