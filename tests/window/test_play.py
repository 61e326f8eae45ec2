"""The token game and the reachability graph, in the real window."""
import re

from bench.families import Net
from window.driver import output
from window.lenses import LensTest


class Play(LensTest):
    def test_firing_by_hand_leaves_the_net_alone(self):
        editor = self.open("three-machines", "slowest")
        self.button("Increase value of N")
        t1 = self.centre_on("t1")
        editor.key("F5")
        self.expect("^t1, t2 and t3 can fire", r"^3 \+ 0 \+ 0 \+ 0 \+ 0 \+ 0 \+ 0 = 3$")
        editor.click(*t1)
        self.expect(r"^2 \+ 1 \+ 0 \+ 0 \+ 0 \+ 0 \+ 0 = 3$", r"^1\tt1\tchosen$")
        editor.click(*t1)
        self.expect(r"^1 \+ 2 \+ 0 .* = 3$")
        self.button("Back")
        self.expect(r"^2 \+ 1 \+ 0 .* = 3$")
        editor.key("period", "period")
        self.expect("· 3 firings$")
        editor.key("comma")
        self.expect("· 2 firings$")
        editor.key("Home")
        self.expect("· 0 firings$")
        editor.key("space")
        self.expect("^Pause$")
        editor.key("ctrl+z", "F5", "2")
        self.expect(r"\+ p7 = 3\nThis sum")

    def test_the_observed_throughput_settles_inside_the_bounds(self):
        editor = self.open("three-machines", "slowest")
        editor.key("F5")
        editor.press("Speed", "slider")
        editor.key("End")
        self.button("Run")
        self.expect(r"^Time .* · \d+,\d{3}(,\d{3})* firings$")
        self.expect(r"^Number line; .*observed 0\.04[678]")
        self.button("Pause")
        text = editor.text()
        product, mean = (float(re.search(pattern, text)[1])
                         for pattern in (r"mean stay [\d.]+ = ([\d.]+)", r"Mean tokens: ([\d.]+)"))
        self.assertAlmostEqual(product, mean, delta=0.05)

    def test_a_deadlock_is_replayed_and_found_in_the_graph(self):
        net = Net(a=1, b=1, x=1, y=1).timed("t1", "a x", "a1").timed("t2", "a1 y", "a x y")
        editor = self.open(net.timed("t3", "b y", "b1").timed("t4", "b1 x", "b x y"), "states")
        self.expect("· can deadlock ·", r"^Tangible markings\n4$")
        self.button("Replay")
        self.expect(r"^Deadlock: no transition can fire\.$", "· 2 firings$")
        editor.key("F5")
        self.button("Graph")
        x, y, width, height = editor.box(".*[Gg]raph.*", "image")
        editor.click(x + width / 2, y + height - 25)
        self.expect("^Legend: .*M3")
        editor.activate("Export Graph…")
        path = self.folder / "graph.pdf"
        editor.choose_file("(?!.*PetriLens).+", path)
        editor.wait(path.exists, "the graph")
        self.assertRegex(output("pdftotext", path, "-"), r"a1 ?\+ ?b1")

    def test_a_disabled_transition_says_why(self):
        editor = self.open("three-machines", "slowest")
        x, y = self.centre_on("t7")
        editor.key("F5")
        editor.move(x, y)
        self.expect(r"^t7 needs 1 token from p5, which is empty\.$")
