"""The working, and its formats."""
import csv
import re
import shutil
import subprocess
import unittest

from bench.families import Net, tandem
from support.cli import CliTest, example

PAGES = "matrices flows visits slowest general enabling chain network".split()


def queue(room):
    return Net(free=room).timed("arrive", "free", "queue", 2, 1).timed("serve", "queue", "free", 3, 1)


class Working(CliTest):
    def rows(self, path, page, table):
        return self.json("working", path, "--show", page)["tables"][table]["rows"]

    def odd_names(self):
        net = Net(**{"=a_%": 2}).timed("[t}", "=a_%", "\\b$", 2, 1).timed("[t#", "\\b$", "=a_%", 3, 1)
        return self.write(net)

    def test_a_queue_as_by_hand(self):
        path = self.write(queue(2))
        self.assertEqual(self.rows(path, "matrices", "incidence"), [["free", -1, 1], ["queue", 1, -1]])
        self.assertEqual(self.rows(path, "flows", "p-flows"), [["y1: free + queue", 2]])
        self.assertEqual(self.rows(path, "visits", "balance")[0], ["free: v[serve] = v[arrive]", 1])
        self.assertEqual(self.rows(path, "chain", "generator"), [["M0", -2, 2, 0], ["M1", 3, -5, 2], ["M2", 0, 3, -3]])
        self.assertRegex(self.cli("working", path, "--show", "chain").stdout, r"M0: 2·free +9/19")
        self.assertAlmostEqual(self.rows(path, "network", "populations")[-1][2], 30 / 19)
        lines = self.cli("working", path, "--show", "chain", "--format", "mtx").stdout.splitlines()
        self.assertEqual([lines[0], *lines[4:6]], ["%%MatrixMarket matrix coordinate real general", "3 3 7", "1 1 -2"])

    def test_a_loop_of_immediates_is_eliminated(self):
        net = Net(a=1).timed("go", "a", "v", 6).immediate("on", "v", "w").immediate("out", "v", "b")
        net.immediate("back", "w", "v").immediate("off", "w", "c").timed("x", "b", "a").timed("y", "c", "a")
        for rate, wanted in zip(self.rows(self.write(net), "chain", "generator")[0][1:], [-6, 4, 2], strict=True):
            self.assertAlmostEqual(rate, wanted)

    def test_a_flow_may_have_negative_weights(self):
        path = self.write(Net(a=3).timed("t", "", "2*a 3*b"))
        self.assertEqual(self.rows(path, "flows", "p-flows"), [["y1: −3·a + 2·b", -9]])

    @unittest.skipUnless(shutil.which("glpsol"), "needs glpsol")
    def test_glpsol_finds_the_same_optimum(self):
        for path in (example("kanban"), example("web-service"), self.odd_names()):
            for page in ("slowest", "general", "enabling")[path.stem == "web-service":]:
                program = self.write(self.cli("working", path, "--show", page, "--format", "lp").stdout, "a.lp")
                subprocess.run(["glpsol", "--lp", program, "-o", self.folder / "out"], check=True, capture_output=True)
                found = re.search(r"objective = (\S+)", (self.folder / "out").read_text())[1]
                self.assertAlmostEqual(float(found) / self.rows(path, page, "primal")[0][1], 1)

    def test_names_stay_text_in_csv(self):
        text = self.cli("working", self.odd_names(), "--format", "csv", "--table", "incidence").stdout
        self.assertEqual(list(csv.reader(text.splitlines()))[:2], [["Place", "[t}", "[t#"], ["'=a_%", "-1", "1"]])

    @unittest.skipUnless(shutil.which("pdflatex"), "needs LaTeX")
    def test_latex_compiles_without_packages(self):
        body = "".join(self.cli("working", self.odd_names(), "--show", page, "--format", "latex").stdout for page in PAGES)
        self.assertNotIn("[U+", body)
        self.write("\\documentclass{article}\\begin{document}\n" + body + "\\end{document}\n", "a.tex")
        subprocess.run(["pdflatex", "-interaction=batchmode", "a.tex"], cwd=self.folder, check=True, capture_output=True)

    def test_refusals_name_their_cause(self):
        for net, page, cause in ((queue(3000), "chain", "2,000 tangible"), (queue(201), "network", "200 customers"),
                                 (tandem(400, 1), "matrices", "600 places")):
            self.assertIn(cause, self.cli("working", self.write(net), "--show", page, status=3).stderr)
        self.assertIn("--show chain", self.cli("working", example("kanban"), "--format", "mtx", status=2).stderr)
