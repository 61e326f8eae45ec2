"""Advice, scenarios and the best design, in the real window."""
from bench.families import Net
from window.lenses import LensTest


class Studies(LensTest):
    def test_a_change_is_made_and_compared(self):
        net = Net(a=1, c=3).timed("t", "a c", "b d").timed("u", "b", "a").timed("v", "d", "c")
        editor = self.open(net, "compare")
        self.button("Keep as a Scenario")
        self.expect("Change a value of the net")
        editor.lens("optimise")
        editor.fill("Budget", "6")
        self.button("Find the Best Design")
        self.expect("^Exhaustive search")
        self.button("Apply This Design")
        editor.lens("compare")
        self.expect("a: 1 → 3", r"from “Before” to “As drawn”\n\+\d+")
        self.button("Restore “Before”")
        self.expect("Change a value of the net")
        editor.key("ctrl+z")
        self.expect("a: 1 → 3")
        editor.lens("slowest")
        self.expect("after each change, solved exactly")
