"""Exact answers with fixed delays, and what is said when their clocks overlap."""
from bench.families import Net
from window.lenses import LensTest


class GeneralTimes(LensTest):
    def test_a_second_fixed_delay_leads_to_simulation(self):
        ring = Net(a=2).deterministic("load", "a", "b").timed("cut", "b", "a", 1, 1)
        editor = self.open(ring, "steady")
        self.expect(r"0\.7310\d*\nexact$", "^From 3 tangible markings")
        editor.select("cut")
        editor.key("shift+d")
        self.expect(r"^The averages below are estimates: the clocks of load and cut overlap in the marking a \+ b")
