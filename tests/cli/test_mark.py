"""`mark` gives each submission a row, whatever the others hold."""
import csv
import io

from support.cli import ROOT, CliTest
from support.submissions import submission

QUEUE = (ROOT / "data/lessons/small-queue.pnml").read_text()
EXERCISE = """[Exercise]
Title=Own
Net=queue.pnml
Vary=k=2..1000

[Read]
Text=Nothing to answer.

[Type]
Text=T
Value=${k}
Tolerance=0

[Reach]
Text=T
Goal=serve >= 0.9
Points=2.5
"""


def queue(tokens):
    return QUEUE.replace("<text>1</text>", f"<text>{tokens}</text>")


class Mark(CliTest):
    def setUp(self):
        super().setUp()
        self.write(QUEUE, "queue.pnml")
        self.exercise = self.write(EXERCISE, "own.lesson")

    def rows(self, *words):
        return list(csv.DictReader(io.StringIO(self.cli("mark", self.exercise, *words).stdout)))

    def test_each_file_costs_only_its_own_row(self):
        texts = [submission("Own", "=1+1", {"Type": 1}, {"Reach": queue(1)}),
                 "\0\1 no key file",
                 submission("Another", "s1"),
                 submission("Own", "s2", nets={"Reach": QUEUE[:400]}),
                 submission("Own", "s3", nets={"Reach": queue(900000000)}),
                 submission("Own", "s4", nets={"Reach": queue(2)})]
        files = [self.write(text, f"{i}.answers") for i, text in enumerate(texts)]
        rows = self.rows(self.folder / "gone.answers", self.folder, *files, "--time-limit", 2)
        self.assertEqual(list(rows[0]), ["file", "student", "status", "points", "out_of", "Type", "Reach", "reasons"])
        self.assertEqual([(row["status"], row["points"], row["Reach"]) for row in rows],
                         [("failed", "0", "")] * 2 + [("marked", "0", "0")] + [("failed", "0", "")] * 2 +
                         [("marked", "0", "0"), ("undecided", "0", ""), ("marked", "2.5", "2.5")])
        self.assertEqual(rows[2]["student"], "'=1+1")
        self.assertRegex(rows[2]["reasons"], r"^Type: the answer is 1, and the value is \d+ \| Reach: the goal is serve ≥ 0.9, and the net gives 0.5$")
        self.assertIn("another exercise", rows[4]["reasons"])
        self.assertEqual({row["out_of"] for row in rows}, {"3.5"})

    def test_a_students_numbers_never_change_and_fit_nobody_else(self):
        files = [self.write(submission("Own", name, {"Type": 6}), f"{i}.answers") for i, name in enumerate(["s1", "S1", "s2"])]
        result = self.json("mark", self.exercise, *files)["submissions"]
        self.assertEqual([[step["outcome"] for step in one["steps"]] for one in result],
                         [["right", "missing"]] * 2 + [["wrong", "missing"]])

    def test_it_needs_an_exercise_and_a_submission(self):
        self.cli("mark", self.exercise, status=2)
        self.assertIn("is a lesson", self.cli("mark", ROOT / "data/lessons/01-semiflows.lesson", "x", status=1).stderr)
