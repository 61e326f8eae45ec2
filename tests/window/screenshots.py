"""Retakes the pictures of the README and the tutorial, by doing what the tutorial says.

    ./run setup test && ./run build && PYTHONPATH=tests /usr/bin/python3 tests/window/screenshots.py
"""
import tempfile

from window.driver import FRAME, ROOT, Editor, output

IMAGES = ROOT / "docs" / "images"


def shoot(editor, name):
    x, y, width, height = editor.box("Canvas")
    editor.move(x + width - 20, y + height - 70)
    path = IMAGES / f"{name}.png"
    editor.screenshot(path)
    output("convert", path, "-shave", f"{FRAME}x{FRAME}", "+repage", "+dither", "-colors", 255, "-strip", f"PNG8:{path}")


def draw_a_net(editor):
    editor.key("ctrl+n")
    left, top = editor.box("Canvas")[:2]
    t1, p1, t2, p2, p3, t3, p4 = ((left + x, top + y) for x, y in
                                  ((432, 256), (304, 152), (176, 256), (304, 360), (560, 152), (688, 256), (560, 360)))
    editor.key("t")
    for circuit in (t1, p1, t2, p2, t1), (t1, p3, t3, p4, t1):
        for start, end in zip(circuit, circuit[1:]):
            editor.drag(start, end)
    editor.key("Escape")
    for point, text in (p2, "1"), (p4, "1"), (t2, "1/4"), (t3, "1/2"):
        editor.click(*point, times=2)
        editor.type(text)
        editor.key("Return")
    editor.click(left + 60, top + 460)
    editor.wait_text(r"Best change(?s:.*)exact 0\.1765")
    shoot(editor, "first-net")


def three_machines(editor):
    editor.wait_text(r"What would help(?s:.*)exact 0\.0475")
    shoot(editor, "slowest")
    editor.key("5")
    editor.press(r"3\. P-component.*", "list item")
    editor.wait_text(r"^0\.0303 – 0\.05$")
    shoot(editor, "throughput")
    editor.lens("sweep")
    editor.wait_text("^Click a point")
    x, y, width, height = editor.box("Sweep", "image")
    editor.click(x + 0.38 * width, y + height / 2)
    editor.wait_text("^N = 5$")
    shoot(editor, "sweep")


def assembly_line(editor):
    editor.key("6")
    editor.wait_text(r"too low(?s:.*)exact 0\.8497")
    shoot(editor, "decomposition")


IMAGES.mkdir(exist_ok=True)
for steps, arguments, dark in ((draw_a_net, [], False), (three_machines, ["--example=three-machines"], False),
                               (assembly_line, ["--example=assembly-line"], True)):
    with tempfile.TemporaryDirectory(prefix="petrilens-", ignore_cleanup_errors=True) as home:
        running = Editor(home, *arguments, dark=dark)
        try:
            steps(running)
        finally:
            running.kill()
