"""Marks a class: 60 submissions of three steps each, of which one is damaged and one never ends."""
import collections
import pathlib
import sys

from harness import cli, report, save

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests"))
from support.submissions import submission  # noqa: E402

KANBAN = (ROOT / "data/examples/kanban.pnml").read_text()
QUEUE = (ROOT / "data/lessons/small-queue.pnml").read_text()
save(KANBAN, "kanban.pnml")
save(QUEUE, "queue.pnml")
exercise = save("""[Exercise]
Title=Class
Net=queue.pnml
Vary=K=100..104

[Type]
Text=T
Net=kanban.pnml
Set=N=2
Value=tangible

[Reach]
Text=T
Goal=serve >= 2500

[Draw]
Text=T
Like=queue.pnml
LikeSet=room=${K}
""", "class.lesson")


def queue(tokens):
    return QUEUE.replace("<text>1</text>", f"<text>{tokens}</text>")


texts = [submission("Class", f"s{i}", {"Type": 4600}, {"Reach": queue(4000 + 40 * i), "Draw": queue(100 + i % 5)}) for i in range(58)]
texts += [texts[0][:30], submission("Class", "endless", nets={"Reach": queue(900000000)})]
run = cli("mark", exercise, *(save(text, f"{i}.answers") for i, text in enumerate(texts)), repeats=1)
statuses = collections.Counter(one["status"] for one in run.json["submissions"])
report("60 submissions", run.wall, "s", at_most=60, note=f"{run.cpu:.1f} s of CPU; {dict(statuses)}")
