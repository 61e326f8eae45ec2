import json
import shutil
from xml.etree import ElementTree

from support.cli import ROOT, CliTest, example

SAMPLES = ROOT / "tests" / "formats" / "samples"
PNML = "{http://www.pnml.org/version-2009/grammar/pnml}"


def positions(path):
    return [(each.get("x"), each.get("y")) for each in ElementTree.parse(path).iter(PNML + "position")]


class Convert(CliTest):
    def test_every_format_gives_the_same_solution(self):
        source = example("three-machines")
        wanted = self.json("solve", source)["throughput"]
        for name in ("a.PNPRO", "b.net", "c.pnpro", "d.NET", "e.pnml"):
            self.cli("convert", source, self.folder / name)
            source = self.folder / name
            for transition, value in self.json("solve", source)["throughput"].items():
                self.assertAlmostEqual(value, wanted[transition])
        self.assertTrue((self.folder / "b.def").exists() and (self.folder / "d.DEF").exists())

    def test_unfold(self):
        source = SAMPLES / "cranes.PNPRO"
        wanted = sum(self.json("solve", source)["throughput"].values())
        for name, options, places in (("a.PNPRO", [], 3), ("b.pnml", ["--unfold"], 15), ("c.net", [], 15)):
            warnings = self.json("convert", source, self.folder / name, *options)["warnings"]
            self.assertEqual(any("unfolded net is written" in each for each in warnings), name == "c.net")
            self.assertEqual(self.json("info", self.folder / name)["places"], places)
            self.assertAlmostEqual(sum(self.json("solve", self.folder / name)["throughput"].values()), wanted)

    def test_other_tools_see_a_plain_net(self):
        self.cli("convert", SAMPLES / "project.PNPRO", self.folder / "out.pnml", "--set", "ships=7")
        tree = ElementTree.parse(self.folder / "out.pnml")
        self.assertEqual([each.findtext(PNML + "text") for each in tree.iter(PNML + "initialMarking")], ["7"])
        ids = [each.get("id") for each in tree.iter() if each.get("id")]
        self.assertEqual(len(ids), len(set(ids)))
        for arc in tree.iter(PNML + "arc"):
            self.assertLessEqual({arc.get("source"), arc.get("target")}, set(ids))

    def test_says_what_the_format_cannot_hold(self):
        done = self.cli("convert", SAMPLES / "version-1.pnml", self.folder / "out.net", "--json")
        self.assertIn("capacities become inhibitor arcs: at the bar", done.stderr)
        self.assertIn("mean times become rates", json.loads(done.stdout)["warnings"])

    def test_layout(self):
        out = self.folder / "out.pnml"
        self.assertTrue(self.json("convert", SAMPLES / "stochastic.pnml", out)["laid_out"])
        self.assertEqual(len(set(positions(out))), 3)
        self.cli("convert", SAMPLES / "version-1.pnml", out)
        self.assertEqual(out.read_bytes(), (SAMPLES / "version-2.pnml").read_bytes())
        self.cli("convert", out, out, "--layout")
        self.assertNotEqual(positions(out), positions(SAMPLES / "version-1.pnml"))

    def test_an_imported_file_is_not_overwritten(self):
        path = shutil.copy(SAMPLES / "pipe4.xml", self.folder)
        self.assertIn("overwrite", self.cli("convert", path, f"{self.folder}/./pipe4.xml", status=2).stderr)
        self.assertEqual((self.folder / "pipe4.xml").read_bytes(), (SAMPLES / "pipe4.xml").read_bytes())

    def test_bad_output(self):
        self.assertIn(".PNPRO", self.cli("convert", example("race"), self.folder / "out.txt", status=2).stderr)
        done = self.cli("convert", example("race"), self.folder / "absent" / "out.pnml", status=1)
        self.assertIn("cannot write out.pnml", done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])
