"""The commands that draw: render and report."""
import re
import struct
import subprocess
import xml.etree.ElementTree as ET
import zlib

from bench.families import Net
from support.cli import CliTest, example

NO_POSITIONS = """<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">
<place id="a"/><place id="b"/><transition id="t"/><transition id="u"/>
<arc id="1" source="a" target="t"/><arc id="2" source="t" target="b"/><arc id="3" source="b" target="u"/>
</page></net></pnml>"""


def height(png):
    return struct.unpack(">I", png[20:24])[0]


class RenderTest(CliTest):
    def render(self, net, name, *options):
        self.cli("render", net, "-o", self.folder / name, *options)
        return (self.folder / name).read_bytes()

    def test_the_extension_gives_the_format(self):
        self.assertTrue(ET.fromstring(self.render(example("race"), "a.svg")).tag.endswith("svg"))
        self.assertTrue(self.render(example("race"), "a.PDF").startswith(b"%PDF"))

    def test_a_lens_adds_its_band_and_legend(self):
        net = example("race")
        self.assertGreater(height(self.render(net, "a.png", "--lens", "slowest")), height(self.render(net, "b.png")))
        self.assertIn(b"\\draw[band", self.render(net, "a.tex", "--lens", "slowest"))

    def test_tikz_compiles_as_it_is(self):
        odd = Net(**{"a_b%#{é}\\": 2}).timed("λ$^~", "a_b%#{é}\\", "漢").timed("back&", "漢", "a_b%#{é}\\")
        cases = [(example("three-machines"), lens) for lens in ("slowest", "components", "throughput", "steady")]
        for net, lens in [*cases, (example("assembly-line"), "decomposition"), (self.write(odd), "semiflows")]:
            self.render(net, "a.tex", "--lens", lens)
            done = subprocess.run(["pdflatex", "-halt-on-error", "-no-shell-escape", "a.tex"], cwd=self.folder, check=False,
                                  stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
            self.assertEqual(done.returncode, 0, done.stdout[-1000:])
            self.assertIn("(1 page", done.stdout.replace("\n", ""))

    def test_the_panel_follows_a_parameter(self):
        words = "render", example("three-machines"), "-o", self.folder / "a.svg", "--lens", "slowest", "--cycle-time"
        self.assertRegex(self.json(*words, "--set", "N=1")["panel"], r"≥ 30\b")
        self.assertRegex(self.cli(*words, "--set", "N=2", "--panel").stdout, r"≥ 15\b")

    def test_long_work_goes_on_to_the_limit_without_a_click(self):
        done = self.cli("render", example("kanban"), "-o", self.folder / "a.tex", "--lens", "steady", "--max-states", 99)
        self.assertRegex(done.stderr, r"warning: .*\b99\b")

    def test_dark_and_no_notes(self):
        source = self.render(example("race"), "a.tex", "--dark", "--no-notes")
        self.assertNotIn(b"{paper}{HTML}{FFFFFF}", source)
        self.assertNotIn(b"node[note", source)

    def test_a_net_with_no_positions_is_laid_out(self):
        source = self.render(self.write(NO_POSITIONS, "net.pnml"), "a.tex").decode()
        spots = {line.split(" at ")[1] for line in source.splitlines() if line.startswith("\\node[")}
        self.assertEqual(len(spots), 4)

    def test_a_half_drawn_net_has_a_picture_but_no_lens(self):
        net = self.write(Net(p1="missing").timed("t", "p1", "p1"))
        self.assertIn(b"\\node[place] (p1)", self.render(net, "a.tex"))
        self.cli("render", net, "-o", self.folder / "b.svg", "--lens", "slowest", status=1)

    def test_mistakes_say_what_to_do_and_write_nothing(self):
        out = self.folder / "a.svg"
        for words, advice in [((), "-o net.svg"), (("-o", self.folder / "a.gif"), ".svg, .pdf"),
                              (("-o", out, "--lens", "slow"), "slowest"), (("-o", out, "--panel"), "--lens"),
                              (("-o", out, "--lens", "slowest", "--option", "x"), "KEY=VALUE"),
                              (("-o", out, "--lens", "slowest", "--select", "nobody"), "nobody")]:
            self.assertIn(advice, self.cli("render", example("race"), *words, status=2).stderr)
        self.cli("render", example("race"), "-o", self.folder / "missing" / "a.svg", status=1)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_examples_are_as_the_editor_saves_them(self):
        for path in sorted(example("race").parent.glob("*.pnml")):
            self.cli("convert", path, self.folder / path.name)
            self.assertEqual((self.folder / path.name).read_bytes(), path.read_bytes(), path.name)


class ReportTest(CliTest):
    def pages(self, net, *options):
        self.cli("report", net, "-o", self.folder / "a.pdf", *options)
        pdf = (self.folder / "a.pdf").read_bytes()
        packed = re.findall(rb"/ObjStm.*?stream\r?\n(.*?)endstream", pdf, re.DOTALL)
        objects = pdf + b"".join(zlib.decompressobj().decompress(stream) for stream in packed)
        return len(re.findall(rb"/Type\s*/Page\b", objects))

    def test_each_lens_adds_a_section(self):
        net = example("race")
        self.assertGreater(self.pages(net), self.pages(net, "--lens", "slowest"))

    def test_lenses_that_do_not_apply_are_no_error(self):
        self.assertGreaterEqual(self.pages(self.write(Net().timed("source", "", "pile", servers=1))), 1)

    def test_it_is_only_a_pdf(self):
        self.assertIn(".pdf", self.cli("report", example("race"), "-o", self.folder / "a.png", status=2).stderr)


class ReportTextTest(CliTest):
    def text(self, net, *options):
        self.cli("report", net, "-o", self.folder / "a.pdf", *options)
        return subprocess.run(["pdftotext", "-layout", self.folder / "a.pdf", "-"], capture_output=True, text=True, check=True).stdout

    def test_a_wide_net_keeps_its_labels_and_whole_semiflows(self):
        text = self.text(example("factory"), "--lens", "semiflows")
        self.assertIn("λ", text.split("\f")[0])
        self.assertNotIn("more)", text)

    def test_short_rows_stand_in_columns(self):
        text = self.text(example("factory"), "--lens", "liveness")
        self.assertRegex(text, r"(?m)^ *load1 += ?1( +\w+ += ?1){3}$")
        self.assertRegex(text, r"pallets +≤ ?8")

    def test_nothing_is_repeated_or_meant_for_the_window(self):
        text = self.text(example("three-machines"))
        self.assertEqual(text.count("How the range narrows"), 1)
        self.assertIn("Mean tokens, proven", text)
        self.assertNotRegex(text, r"Click|Select|Combine them|Measures|Simulation")

    def test_a_simulation_stands_in_for_the_steady_state(self):
        overlap = Net(a=2).deterministic("t", "a", "b").deterministic("u", "b", "c").timed("v", "c", "a")
        self.assertRegex(self.text(self.write(overlap)), r"(?s)Results.*\(estimate\)")

    def test_a_sketch_has_no_legend_for_badges(self):
        ring = Net(p0=1)
        for i in range(250):
            ring.timed(f"t{i}", f"p{i}", f"p{(i + 1) % 250}")
        text = self.text(self.write(ring), "--lens", "slowest")
        self.assertEqual("Work for each firing" in text, "λ" in text)
