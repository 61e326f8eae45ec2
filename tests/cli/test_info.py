"""info, and the frame that all commands share."""
import json
import os
import re
import subprocess
from xml.sax.saxutils import quoteattr

from bench.families import Net
from support.cli import CLI, ROOT, CliTest, example

QUEUE = example("finite-queue")
RING = Net(p=1).timed("a", "p", "q", 2, 1).timed("b", "q", "p", 2, 1)


def project(*nets):
    return '<project version="121">\n' + "\n".join(nets) + "\n</project>"


def gspn(name, *nodes):
    return f'<gspn name="{name}"><nodes>\n' + "\n".join(nodes) + "\n</nodes></gspn>"


def place(name, marking):
    return f'<place name={quoteattr(name)} marking="{marking}" x="1" y="1"/>'


def template(name):
    return f'<template name="{name}" type="INTEGER"/>'


class Frame(CliTest):
    def commands(self):
        """Each command that the help lists, with the words that it cannot do without."""
        names = re.findall(r"^  (\w+) ", self.cli("--help").stdout, re.M)
        self.assertIn("info", names)
        needs = {"convert": [self.folder / "out.pnml"], "render": ["-o", self.folder / "out.svg"],
                 "report": ["-o", self.folder / "out.pdf"], "sweep": ["--vary", "N=1,2"],
                 "passage": ["--until", "N > 1"], "compare": ["--scenario", "more: N=2"],
                 "optimise": ["--vary", "N=1,2", "--maximise", "E{N}"]}
        return [(name, needs.get(name, [])) for name in names]

    def test_info(self):
        self.assertEqual(self.json("info", QUEUE), {
            "name": "A finite queue", "format": "PetriLens PNML", "places": 3, "transitions": 3, "immediate": 1, "exponential": 1,
            "deterministic": 1, "general": 0, "untimed": 0, "arcs": 7, "tokens": 1, "parameters": {"K": 4}, "nets": ["A finite queue"], "warnings": []})
        self.assertRegex(self.cli("info", QUEUE).stdout, r"Places +3\n(.*\n)*Parameter +K = 4")
        self.assertEqual(self.json("info", self.write(Net(a=10**9, b=10**9, c=10**9)))["tokens"], 3 * 10**9)

    def test_a_bad_file_gives_its_line_and_cause(self):
        for text, message in ((project(gspn("n", place("p", 1), place("q", -1))), ":4: .* of q.*whole number"),
                              (project(gspn("n", place("p", "2 *"))), ":3: .* of p.*expected a number"),
                              ("<pnml>\n<net>\n</pnml>", ":3: "), ("", "(:1)?: ")):
            path = self.write(text)
            for command in ("info", "solve"):
                with self.subTest(text=text, command=command):
                    done = self.cli(command, path, "--json", status=1)
                    self.assertRegex(done.stderr, f"^{re.escape(str(path))}{message}.*\n$")
                    self.assertEqual(done.stdout, "")
        for path in (self.folder / "missing", self.folder):
            self.assertTrue(self.cli("info", path, status=1).stderr.startswith(f"{path}: "))

    def test_wrong_usage(self):
        for words in ([], ["frobnicate"], ["info"], ["info", QUEUE, QUEUE], ["convert", QUEUE], ["info", QUEUE, "--fast"],
                      ["info", QUEUE, "--set"], ["info", QUEUE, "--max-states", "0"], ["info", QUEUE, "--max-states", "1,000"],
                      ["info", QUEUE, "--threads", "x"], ["bounds", QUEUE, "--effort", "most"]):
            with self.subTest(words):
                done = self.cli(*words, status=2)
                self.assertEqual((done.stdout, done.stderr.count("\n")), ("", 1))

    def test_no_result(self):
        clocks = self.write(Net(a=1, b=1).deterministic("t", "a", "a").deterministic("u", "b", "b", 2))
        for words, cause in ((["solve", clocks], "simulate"), (["states", example("kanban"), "--max-states", "1e1"], "10")):
            done = self.cli(*words, "--json", status=3)
            self.assertIn(cause, done.stderr)
            self.assertEqual(done.stdout, "")
            self.assertRegex(json.loads(done.stderr.splitlines()[-1])["reason_code"], "^[a-z-]+$")

    def test_a_result_that_cannot_be_written_is_a_failure(self):
        with open(self.write("", "read-only"), "rb") as output:
            done = subprocess.run([CLI, "info", QUEUE], stdout=output, stderr=subprocess.PIPE, text=True, check=False)
        self.assertEqual(done.returncode, 1)
        self.assertIn("cannot write the result", done.stderr)

    def test_set(self):
        ring = self.write(RING)
        self.assertEqual(self.json("info", QUEUE, "--set", "K=9", "--set", "K=0,5 * 4")["parameters"], {"K": 2})
        self.assertEqual(self.json("info", QUEUE, "--set", "idle=K + 1", "--set", "K=6")["tokens"], 7)
        self.assertAlmostEqual(self.json("solve", ring, "--set", "a=6")["throughput"]["a"], 1.5)
        self.assertAlmostEqual(self.json("solve", ring, "--set", "a=6 * #p")["throughput"]["a"], 1.5)

    def test_a_bad_setting_is_not_blamed_on_the_file(self):
        for setting in ("K", "K=", "K= ", "=1", "M=1", "K=x", "K=K+1", "K=-1", "K=2.5", "idle=0.5", "serve=0", "arrive=(", "K=1/0"):
            with self.subTest(setting):
                self.assertNotRegex(self.cli("info", QUEUE, "--set", setting, status=2).stderr, r"pnml:\d")
        self.cli("convert", QUEUE, self.folder / "out.pnml", "--set", "K=-1", status=2)
        self.assertFalse((self.folder / "out.pnml").exists())

    def test_a_parameter_without_a_value(self):
        path = self.write(project(gspn("n", template("unused"), template("N"), place("p", "N"))))
        self.assertIn("“N” has no value", self.json("info", path)["warnings"][-1])
        self.assertRegex(self.cli("states", path, status=1).stderr, r":5: .*try --set N=VALUE\n$")
        self.assertEqual(self.json("info", path, "--set", "N=3")["tokens"], 3)
        self.cli("info", path, "--set", "N=-3", status=2)
        self.cli("info", path, "--set", "unused=(", status=2)

    def test_a_missing_value_hides_no_other_fault(self):
        path = self.write(project(gspn("n", template("N"), place("p", "N"), place("q", "3 * 0.5"))))
        for command in ("info", "states"):
            self.assertRegex(self.cli(command, path, status=1).stderr, r":5: .*“q”.*whole number[^;]*$")

    def test_net(self):
        path = self.write(project(gspn("one", place("p", 1)), gspn("två", place("p", 2))))
        self.assertEqual(self.json("info", path)["nets"], ["one", "två"])
        self.assertEqual(self.json("info", path)["tokens"], 1)
        self.assertRegex(self.cli("info", path, "--net", "två", env={"LC_ALL": "C"}).stdout, "Tokens +2")
        self.assertIn("två", self.cli("info", path, "--net", "three", status=2).stderr)

    def test_transition(self):
        ring = self.write(RING)
        self.assertEqual(self.json("bounds", ring)["reference"], "a")
        self.assertEqual(self.json("bounds", ring, "--transition", "b")["reference"], "b")
        self.assertIn("no transition named “p”", self.cli("bounds", ring, "--transition", "p", status=2).stderr)

    def test_names_after_two_dashes(self):
        self.write(RING, "in.pnpro")
        subprocess.run([CLI, "convert", "in.pnpro", "--", "-out.pnml"], cwd=self.folder, check=True)
        self.assertTrue((self.folder / "-out.pnml").exists())

    def test_every_command_and_option_has_help_and_is_in_the_manual(self):
        manual = (ROOT / "docs" / "reference" / "cli.md").read_text(encoding="utf-8")
        self.assertRegex(self.cli("--version").stdout, r"^petrilens-cli \d+\.\d+")
        for command, _ in self.commands():
            with self.subTest(command):
                text = self.cli(command, "--help").stdout
                self.assertTrue(text.startswith(f"Usage: petrilens-cli {command} FILE"))
                options = re.findall(r"^  (?:-\w, )?(--[\w-]+)", text, re.M)
                self.assertIn("--json", options)
                self.assertEqual([word for word in (command, *options) if not re.search(f"`{word}[` ]", manual)], [])

    def test_any_name_stays_text(self):
        p, q, a, b = '"quoted"\\', "<b>&amp;</b>", "größe→中文😀", "%s%n'\x9b"
        path = self.write(Net(**{p: 1}).timed(a, p, q).timed(b, q, p))
        for command in ("solve", "bounds", "simulate"):
            result = json.loads(self.cli(command, path, "--json", "--transition", a, env={"LC_ALL": "C"}).stdout)
            self.assertEqual((list(result["mean_marking"]), list(result["throughput"])), ([p, q], [a, b]))
        self.assertEqual(self.json("structure", path)["p_semiflows"], [{p: 1, q: 1}])
        table = self.cli("solve", path).stdout
        self.assertTrue(all(name in table for name in (p, q, a, "%s%n'")))
        self.assertNotIn("\x9b", table)

    def test_json_is_utf8_whatever_the_file_is_called(self):
        output = self.folder / os.fsdecode(b"caf\xe9.svg")
        self.assertTrue(self.json("render", QUEUE, "-o", output)["output"].endswith("caf\ufffd.svg"))
        self.assertTrue(output.exists())

    def test_empty_nets_go_through_every_command(self):
        parameter = '<constant name="N" consttype="INTEGER" value="1"/>'
        for node in ("", place("p", 1), '<transition name="t" type="EXP" delay="1" x="1" y="1"/>'):
            path = self.write(project(gspn("n", parameter, node)))
            for command, needs in self.commands():
                if command == "mark":  # its file is an exercise
                    continue
                with self.subTest(node=node, command=command):
                    done = subprocess.run([CLI, command, path, *needs, "--json"], capture_output=True, encoding="utf-8", check=False)
                    self.assertNotRegex(done.stderr, "Sanitizer|runtime error|CRITICAL")
                    if done.returncode == 0:
                        self.assertIsInstance(json.loads(done.stdout), dict)
                    else:
                        self.assertEqual((done.returncode, done.stdout), (3, ""), done.stderr)
                        self.assertTrue(done.stderr.startswith(f"{path}: "))
