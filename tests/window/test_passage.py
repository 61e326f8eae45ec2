"""Response times, time to failure and nets that end, in the real window."""
from bench.families import Net
from bench.systems import queue
from window.lenses import LensTest


class Passage(LensTest):
    def test_a_response_time_becomes_the_aim(self):
        editor = self.open(queue(50, 40), "passage")
        self.expect("^Select the places")
        editor.select("queue")
        self.expect(r"^Mean response time\n2$", r"^5\.991$")
        editor.fill("Deadline", "2")
        self.expect(r"^63\.2%$")
        editor.activate("Aim at the Percentile")
        self.expect(r"^R95 = 5\.991$")
        self.button("Until…")
        editor.fill("Condition", "#queue >= 2")
        self.expect(r"^Mean time until it holds\n8$")

    def test_a_workflow_ends_and_is_closed(self):
        net = Net(start=1).timed("file", "start", "a b").timed("check", "a", "c").timed("price", "b", "d", 3)
        self.open(net.timed("decide", "c d", "end"), "slowest")
        self.expect("ends properly", r"^Mean completion time = 3\.083$", "Legend: Slowest path")
        self.editor.activate("Close the Loop")
        self.expect("· live · bounded$", r"^X = 0\.3243$")
