"""Draws nets with real mouse and key events, and reads them back from the saved file."""
import xml.etree.ElementTree as ElementTree

from window.driver import WindowTest, output

EMPTY = """<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
<net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><toolspecific tool="petrilens" version="1"/>
<page id="p"/></net></pnml>"""


class Saved:
    """A saved net, by the names of its nodes."""

    def __init__(self, path):
        root = ElementTree.parse(path).getroot()
        nodes = root.findall(".//{*}page/{*}place") + root.findall(".//{*}page/{*}transition")
        names = {node.get("id"): node.findtext("{*}name/{*}text") for node in nodes}
        self.aliases = {}
        for alias in root.findall(".//{*}page/{*}referencePlace"):
            names[alias.get("id")] = names[alias.get("ref")] + "'"
            self.aliases[names[alias.get("id")]] = self._points(alias)[0]
        self.at = {names[node.get("id")]: self._points(node)[0] for node in nodes}
        self.tokens = {names[node.get("id")]: int(count) for node in nodes
                       if (count := node.findtext("{*}initialMarking/{*}text"))}
        self.bends = {f"{names[arc.get('source')]}>{names[arc.get('target')]}": self._points(arc)
                      for arc in root.findall(".//{*}page/{*}arc")}
        self.arcs = set(self.bends)
        self.notes = [note.text for note in root.findall(".//{*}note")]
        self.text = path.read_text()

    @staticmethod
    def _points(element):
        return [(float(at.get("x")), float(at.get("y"))) for at in element.findall("{*}graphics/{*}position")]


class Drawing(WindowTest):
    """Points are in the net's coordinates, which on an empty canvas are its pixels."""

    def begin(self, *arguments):
        self.editor = self.start(*arguments)
        if not arguments:
            self.editor.key("ctrl+n")
        self.corner = self.editor.box("Canvas")[:2]
        return self.editor

    def begin_file(self):
        self.path = self.folder / "net.pnml"
        self.path.write_text(EMPTY)
        return self.begin(self.path)

    def pixel(self, x, y):
        return self.corner[0] + x, self.corner[1] + y

    def click(self, x, y, **options):
        self.editor.click(*self.pixel(x, y), **options)

    def drag(self, *points):
        self.editor.drag(*(self.pixel(*point) for point in points))

    def keys(self, names):
        self.editor.xdo("key", *names.split())

    def enter(self, text):
        self.editor.type(text)
        self.editor.key("Return")

    def edit(self, point, text):
        self.click(*point, times=2)
        self.enter(text)

    def save(self):
        self.editor.key("ctrl+s")
        self.editor.wait_title(r"^net\.pnml")
        return Saved(self.path)

    def test_draw_a_net_and_move_its_slowest_subnet(self):
        editor = self.begin()
        editor.lens("slowest")
        t1, p1, t2, p2 = (320, 200), (200, 120), (80, 200), (200, 280)
        p3, t3, p4 = (440, 120), (560, 200), (440, 280)
        editor.key("t")
        for circuit in (t1, p1, t2, p2, t1), (t1, p3, t3, p4, t1):
            for start, end in zip(circuit, circuit[1:]):
                self.drag(start, end)
        for point, text in (p2, "1"), (p4, "1"), (t2, "0,25"), (t3, "1/2"):
            self.edit(point, text)
        editor.wait_text(r"^p1 and p2 hold 1 token(?s:.*)X\(t1\) ≤ 1 / 5 = 0\.2$")

        self.edit(t3, "1/7")
        editor.wait_text(r"^p3 and p4 hold 1 token(?s:.*)X\(t1\) ≤ 1 / 8 = 0\.125$")
        editor.key("ctrl+z")
        editor.wait_text(r"^p1 and p2 hold 1 token(?s:.*)X\(t1\) ≤ 1 / 5 = 0\.2$")

        self.path = self.folder / "net.pnml"
        editor.key("ctrl+s")
        editor.choose_file("Save", self.path)
        first = self.save()
        self.assertEqual(first.at, dict(t1=t1, t2=t2, t3=t3, p1=p1, p2=p2, p3=p3, p4=p4))
        editor.kill()

        editor = self.begin(self.path)
        editor.wait_text(r"X\(t1\) ≤ 1 / 5 = 0\.2$")
        self.path.unlink()
        editor.key("ctrl+s")
        editor.wait(self.path.exists, "the second save")
        self.assertEqual(self.path.read_text(), first.text)

    def test_share_a_resource_through_an_alias(self):
        editor = self.begin_file()
        editor.key("t")
        for y in 120, 240, 360:
            self.click(480, y)
        editor.key("p")
        self.click(80, 240)
        editor.key("ctrl+f")
        editor.type("t")
        self.keys("alt+Return a")
        self.drag((480, 240), (80, 240))
        self.assertEqual(self.save().arcs, {"t1>p1", "t2>p1", "t3>p1"})

        editor.key("v")
        self.click(280, 300)
        editor.key("shift+a")
        self.keys("plus F2")
        self.enter("free")
        self.assertEqual(editor.find("Canvas").description, "Alias of place free, tokens 1")
        editor.wait_value("tokens", "1")
        net = self.save()
        self.assertEqual(net.arcs, {"t1>free", "t2>free", "t3>free'"})
        self.assertEqual((net.aliases, net.tokens), ({"free'": (400, 360)}, {"free": 1}))

        self.click(80, 240)
        editor.key("Delete")
        moved = self.save()
        self.assertEqual((moved.arcs, moved.aliases, moved.at["free"]), ({"t3>free"}, {}, (400, 360)))
        editor.key("ctrl+z")
        self.assertEqual(self.save().text, net.text)

    def test_pointer(self):
        editor = self.begin_file()
        editor.key("p")
        self.click(83, 78)
        self.click(323, 84)
        self.drag((80, 80), (320, 80))
        editor.key("a")
        for point in (320, 80), (320, 240), (200, 80):
            self.click(*point)
        editor.key("n")
        self.click(480, 80)
        self.enter("a <b>note")
        net = self.save()
        self.assertEqual(net.at, {"p1": (80, 80), "t1": (200, 80), "p2": (320, 80)})
        self.assertEqual(net.bends, {"p1>t1": [], "t1>p2": [], "p2>t1": [(320, 240)]})
        self.assertEqual(net.notes, ["a <b>note"])

        editor.key("Escape")
        self.click(80, 80)
        self.click(80, 80, button=4, times=3)
        self.drag((140, 80), (144, 32))
        self.drag((80, 111), (80, 200))
        self.click(320, 240, times=2)
        net = self.save()
        self.assertEqual(net.tokens, {"p1": 3})
        self.assertEqual(net.bends, {"p1>t1": [(144, 32)], "t1>p2": [], "p2>t1": [], "p1>t2": []})

        self.edit((80, 80), "-1")
        editor.wait_text("-1 is not a whole number")
        editor.key("Escape")
        self.drag((16, 8), (240, 136))
        editor.move(*self.pixel(80, 80))
        editor.xdo("mousedown", 1, "mousemove_relative", 40, 40)
        editor.xdo("key", "Escape", "mousemove_relative", 8, 8, "mouseup", 1)
        self.assertEqual(self.save().text, net.text)

        self.drag((200, 80), (208, 200), (240, 280))
        moved = self.save()
        self.assertEqual((moved.at["p1"], moved.at["p2"], moved.bends["p1>t1"]), ((120, 280), (320, 80), [(184, 232)]))
        self.assert_cache_is_true()
        editor.key("ctrl+z")
        self.assertEqual(self.save().text, net.text)

    def test_no_quick_click_is_lost(self):
        """As from a touchpad, while the window is laid out anew."""
        count = 60
        editor = self.begin_file()
        editor.move(*self.pixel(80, 80))
        self.keys("p Return v" + " alt+Right" * (count + 1))
        editor.move(*editor.centre("Undo", "push button"))
        for i in range(count):
            output("xdotool", "mousedown", 1, "sleep", i % 10 / 500, "mouseup", 1)
        self.assertEqual(set(self.save().at), {"p1", "t1"})

    def test_context_menus(self):
        editor = self.begin_file()

        def choose(point, *names):
            self.click(*point, button=3)
            editor.pick(*names)
            editor.wait(lambda: not any(role == "menu item" and name == names[-1] for _, role, name in editor.widgets()),
                        "the menu to close")

        choose((80, 80), "Add Place")
        choose((240, 80), "Add Transition")
        choose((80, 80), "Add a Token")
        choose((240, 80), "Make Immediate")
        editor.key("a")
        self.drag((80, 80), (240, 80))
        editor.key("v")
        choose((160, 80), "Reverse Arc")
        net = self.save()
        self.assertEqual((net.at, net.tokens, net.arcs), ({"p1": (80, 80), "t1": (240, 80)}, {"p1": 1}, {"t1>p1"}))
        self.assertIn('timing="immediate"', net.text)
        choose((240, 80), "Delete")
        self.assertEqual(set(self.save().at), {"p1"})

    def assert_cache_is_true(self):
        """The picture, repainted piecemeal, is the one that a whole repaint gives."""
        shots = [self.folder / "cached.png", self.folder / "fresh.png"]
        crop = "[560x360+{}+{}]".format(*self.pixel(4, 4))
        self.editor.screenshot(shots[0])
        self.editor.key("g", "g")
        self.editor.screenshot(shots[1])
        worst = output("convert", *(f"{shot}{crop}" for shot in shots), "-metric", "PAE", "-compare",
                       "-format", "%[distortion]", "info:")
        self.assertLess(float(worst), 0.1)

    def test_keyboard(self):
        editor = self.begin_file()
        editor.move(*self.pixel(80, 80))
        self.keys("p Return v alt+Right alt+Right i alt+Down v j Left Left Return")
        self.keys("plus plus F2")
        self.enter("idle")
        self.keys("ctrl+Right e")
        self.enter("#idle")
        self.assertEqual(editor.find("Canvas").description, "Exponential transition t1, rate #idle")
        net = self.save()
        self.assertEqual(net.arcs, {"idle>t1", "t1>p2", "p2>t2", "t2>idle"})
        self.assertEqual(net.tokens, {"idle": 2})

        self.keys("Down Down shift+Right")
        self.assertEqual(self.save().at["t1"], (161, 96))
        editor.key("ctrl+z")
        self.assertEqual(self.save().text, net.text)

        self.keys("ctrl+a ctrl+c")
        editor.move(*self.pixel(400, 280))
        editor.key("ctrl+v")
        editor.wait_title(r"^(?!net\.pnml)")
        editor.key("ctrl+f")
        editor.type("T4")
        self.keys("Escape Delete")
        pasted = self.save()
        self.assertEqual(pasted.arcs - net.arcs, {"idle2>t3", "t3>p3"})
        self.assertIn('"#idle2"', pasted.text)

        editor.key("ctrl+l")
        editor.wait_title(r"^(?!net\.pnml)")
        self.assertNotEqual(self.save().at, pasted.at)
        editor.key("ctrl+z")
        self.assertEqual(self.save().text, pasted.text)
