"""petrilens-cli structure."""
from bench.families import Net, diamonds, philosophers
from support.cli import CliTest, example


class Structure(CliTest):
    def test_three_machines(self):
        found = self.json("structure", example("three-machines"), "--set", "N=3")
        self.assertEqual(len(found["p_semiflows"]), 4)
        self.assertIn({"t1": 1, "t4": 1, "t7": 1, "t10": 1}, found["t_semiflows"])
        self.assertIn(["p5", "p8", "p11"], found["p_components"])
        self.assertEqual([found["enabling_bounds"][t] for t in ("t1", "t7")], [3, 1])
        self.assertEqual(found["place_bounds"]["p2"], 3)
        self.assertEqual(set(found["visit_ratios"].values()), {1})
        self.assertEqual(found["equal_conflicts"], [["t1", "t2", "t3"]])
        self.assertLessEqual({"free-choice", "frt", "conservative"}, set(found["classes"]))
        self.assertEqual(found["liveness"]["verdict"], "live")
        self.assertTrue(found["complete"])

    def test_visit_ratios_follow_the_reference(self):
        path = self.write(Net(p=1).immediate("a", "p", "q", 3).immediate("b", "p", "q").timed("c", "q", "p"))
        self.assertEqual(self.json("structure", path, "--transition", "c")["visit_ratios"], {"a": 0.75, "b": 0.25, "c": 1})
        self.assertRegex(self.cli("structure", path).stdout, r"c +4/3")

    def test_open_net(self):
        found = self.json("structure", self.write(Net().timed("in", "", "p").timed("out", "p", "")), "--all")
        self.assertEqual(found["enabling_bounds"], {"in": None, "out": None})
        self.assertIsNone(found["visit_ratios"])
        self.assertEqual(found["other_classes"]["structurally-bounded"]["places"], ["p"])
        self.assertEqual((found["siphons"], found["traps"], found["implicit_places"]), ([], [], []))

    def test_empty_net(self):
        path = self.write(Net())
        found = self.json("structure", path, "--all")
        self.assertEqual((found["p_semiflows"], found["classes"], found["visit_ratios"]), ([], [], None))
        self.assertIn("not decided by structure", self.cli("structure", path, "--all").stdout)

    def test_only(self):
        found = self.json("structure", self.write(philosophers(50)), "--only", "p-semiflows")
        self.assertEqual(list(found), ["p_semiflows", "complete"])
        self.assertEqual(len(found["p_semiflows"]), 100)
        self.cli("structure", example("race"), "--only", "everything", status=2)

    def test_limit(self):
        path = self.write(diamonds(40))
        found = self.json("structure", path, "--max-semiflows", 10)
        self.assertEqual(len(found["p_semiflows"]), 10)
        self.assertFalse(found["complete"])
        self.assertEqual(set(found["enabling_bounds"].values()), {2})
        self.assertIn("incomplete", self.cli("structure", path, "--max-semiflows", 10).stderr)

    def test_says_which_limit(self):
        path = self.write(diamonds(30))
        for option, other in (("max-memory", "max-semiflows"), ("max-semiflows", "max-memory")):
            arguments = ("structure", path, "--only", "p-semiflows", f"--{option}", 2)
            self.assertEqual(self.json(*arguments)["limits_met"], [option])
            warning = self.cli(*arguments).stderr
            self.assertIn(option, warning)
            self.assertNotIn(other, warning)

    def test_weights_beyond_64_bits(self):
        net = Net()
        for i in range(4):
            net.timed(f"t{i}", f"p{i}", f"1000000*p{i + 1}")
        self.assertEqual(self.json("structure", self.write(net))["p_semiflows"][0]["p0"], 10**24)
