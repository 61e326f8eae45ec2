"""The lenses on structure, in the real window."""
from bench.families import Net, diamonds
from window.lenses import LensTest


class Structure(LensTest):
    def test_each_lens_on_figure_4(self):
        editor = self.open("three-machines", "semiflows")
        self.expect("^free choice · live · bounded$", r"^p1 \+ p2 \+ p3 \+ p4 \+ p5 \+ p6 \+ p7 = 2\nThis sum")
        self.button("Increase value of N")
        self.expect(r"\+ p7 = 3\nThis sum")
        editor.select("p8")  # the canvas gets its keys although a button has the focus
        self.expect(r"^p5 \+ p8 \+ p11 = 1\nThis sum", r"^1 of 4 passes through p8\.$")
        editor.key("Escape", "ctrl+z")
        self.button("T-semiflows")
        self.row(r"t2 \+ t5 \+ t8 \+ t11")
        self.expect(r"^t2 \+ t5 \+ t8 \+ t11\nThese firings")

        editor.key("3")  # the row that has the focus goes, and the next key must not land in a field
        self.expect("^P-components$")
        editor.key("4")
        self.expect("^Live$", r"^t1\nE = 2, L = 1; the structure allows 2\n= 1$", r"^t7\nE = 1, L = 1\n= 1$")
        editor.select("t7")
        self.expect(r"p5 \+ p8 \+ p11 = 1")

        editor.key("Escape", "8")
        self.row("Marked graph")
        self.expect("^Legend: Marked graph: why not$", r"^p1 has 3 output transitions\.\nno$")
        self.button("Conflicts")
        self.expect("^1/3 : 1/3 : 1/3$")
        self.button("Visit ratios")
        self.expect("^m − δ − 1 = 12 − 2 − 1 = 9$")

        editor.key("9")
        self.expect(r"^Minimal siphons\n4$")
        self.button("Traps")
        self.expect(r"^Minimal traps\n4$", "^Legend: Trap")

        editor.key("3")
        self.expect("^Legend: C1: 2 tokens, throughput 0.06667; C2.*C4")
        self.row("C1: .*")
        self.expect("^Legend: C2: 1 token, throughput 0.09091; C3.*C4")
        x, y, width, height = editor.box("C2: .*", "list item")
        editor.click(x + width - 30, y + height / 2)
        self.expect("^state machine · live · bounded$", r"^X = 0\.09091$")

    def test_an_implicit_place(self):
        self.open(Net(a=1, spare=2).timed("t", "a spare", "b").timed("u", "b", "a spare"), "siphons")
        self.button("Implicit")
        self.expect(r"^Implicit places\n1$", "^spare$")

    def test_a_dead_net_is_brought_to_life(self):
        self.open(Net(a=1).timed("t1", "a d", "b").timed("t2", "b", "a c").timed("t3", "c", "d"), "liveness")
        self.expect("^marked graph · not live · bounded$", "^The P-semiflow of d, b and c holds no token")
        self.editor.key("1")
        self.row("Add a token to c")
        self.expect("^marked graph · live · bounded$", r"^X = 0\.3333$")
        self.editor.key("ctrl+z")
        self.expect("^t1 stops for good")

    def test_an_unbounded_net(self):
        self.open(Net(a=1).timed("t1", "a", "b c").timed("t2", "b", "a"), "semiflows")
        self.expect("^c is unbounded$", r"^No P-semiflow covers c\.$")

    def test_a_list_of_131072_semiflows_scrolls(self):
        editor = self.open(diamonds(17), "semiflows")
        self.expect(r"^Minimal P-semiflows\n131,072$")
        x, y, width, _ = editor.box("Minimal P-semiflows", "list")
        editor.click(x + width / 2, y + 10)
        editor.key("End", "Return")
        self.expect(r"^(?!.*left).*right.* = 2\nThis sum")
