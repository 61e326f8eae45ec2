"""The inspector and the table of parameters, from the keyboard alone."""
import subprocess

from window import shop
from window.shop import contents


class Inspector(shop.ShopTest):
    def go_in(self, field, tabs=0):
        """Tab follows the layout, so it waits for a field that has just come."""
        self.editor.see(f"^{field}$", "text")
        self.editor.keys("ctrl+i" + " Tab" * tabs)

    def inspect(self, name, field, tabs=0):
        self.editor.select(name)
        self.go_in(field, tabs)

    def fill(self, text):
        """Fills the field that has the focus, and goes on to the next."""
        self.editor.enter(text, "Tab")

    def refuse(self, text, reason):
        self.editor.enter(text)
        self.editor.see(reason)

    def choose(self, index):
        """In the drop-down that has the focus."""
        self.editor.key("space")
        self.editor.see("^(Immediate|Mean time|Inhibitor)$", "label")
        self.editor.keys("Home" + " Down" * index + " Return")

    def assert_controls_are_named(self):
        """A button that only wraps another never has the focus."""
        controls = [(widget, role, name) for widget, role, name in self.editor.widgets()
                    if role in ("push button", "text", "combo box")]
        self.assertGreater(len(controls), 20)
        self.assertEqual([role for widget, role, name in controls
                          if not name and not (widget.childCount and widget[0].getRoleName() == role)], [])

    def test_every_field_and_its_undo(self):
        inhibitor = shop.OURS.format('<inhibitor source="idle" target="work" weight="9"/>')
        editor = self.begin(shop.shop().replace("</page>", inhibitor + "</page>"))
        original = contents(self.path)

        editor.select("idle")
        editor.key("bracketright")
        self.go_in("weight", tabs=1)
        self.choose(1)
        editor.see("already")
        editor.see("^Input$", "label")

        self.inspect("idle", "tokens")
        self.refuse("done", "“done” is taken")
        self.fill("<b>free & easy")
        editor.see("^Place <b>free & easy$")
        self.refuse("1.5", "1.5 is not a whole number")
        self.fill("3")
        self.refuse("2", "3 is more than its capacity of 2")
        editor.enter("5", "shift+Tab", "Up")
        self.save({"<b>free & easy": dict(tokens="4", capacity="5")})

        self.inspect("work", "rate", tabs=3)
        self.refuse("-1", "-1 is negative")
        editor.enter("0", "shift+Tab")
        self.choose(1)
        editor.see("A rate of 0 has no mean time")
        editor.key("Tab")
        self.fill("0.25")
        self.refuse("0", "0 is not a whole number from 1")
        self.fill("2")
        self.refuse("#nowhere > 0", "no place named “nowhere”")
        editor.enter("#halt > 0", "ctrl+i", "Tab", "Tab")
        self.choose(1)
        editor.wait_value("mean time", "4")
        self.assert_controls_are_named()
        editor.key("shift+Tab")
        self.choose(2)
        editor.wait_value("delay", "4")
        editor.key("Tab")
        self.refuse("0", "a time must be above 0")
        editor.key("Escape")
        self.save({"work": dict(timing="deterministic", value="4", servers="2", guard="#halt > 0")})

        self.inspect("good", "priority", tabs=2)
        editor.see("^Routing: good.75% · poor.25%$")
        self.fill("9")
        editor.see("^Routing: good.90% · poor.10%$")
        self.refuse("high", "A priority is a whole number")
        editor.enter("2")
        self.inspect("Memo", "text")
        editor.enter("<i>Read me")
        editor.select("done")
        editor.keys("bracketright bracketright")
        editor.see("^Arc done → good$")
        self.go_in("weight")
        self.refuse("1/2", "The weight of “done → ")
        self.fill("2")
        self.choose(1)
        self.save({"good": dict(value="9", priority="2"), "<i>Read me": {}, "done>good": None, "done!good": dict(weight="2")})

        editor.keys("Escape ctrl+a")
        editor.see("^3 transitions$")
        self.go_in("guard")
        self.choose(1)
        editor.see("^priority$", "text")
        editor.key("Tab")
        editor.enter("7")
        self.save({name: dict(timing="immediate", value="7") for name in ("work", "good", "poor")})

        editor.keys("ctrl+z " * 25)
        self.save(original)
        self.assertEqual(contents(self.path), original)

    def test_parameters_and_measures_under_a_german_locale(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.folder / "de_DE.UTF-8"], check=True)
        german = {"LOCPATH": str(self.folder), "LC_ALL": "de_DE.UTF-8"}
        editor = self.begin(env=german)
        self.wait_throughput("0.5")
        editor.keys("ctrl+i space")
        editor.see("^value of N$", "text")
        self.fill("mu")
        editor.enter("1,25")
        self.inspect("work", "rate", tabs=3)
        editor.enter("1.5 * mu")
        self.wait_throughput("1.875")

        editor.keys("Escape Escape")
        self.go_in("name of mu")
        self.fill("speed")
        self.refuse("-1", "The rate of “work”: -1.5 is negative")
        editor.keys("Escape Up")
        editor.wait_value("value of speed", "1.35")
        editor.keys("Tab space")
        editor.see("“speed” is still in use")
        editor.keys("Tab Tab space")
        editor.see("^formula of M1$", "text")
        self.fill("busy")
        self.refuse("P{#idle >}", "The formula of “busy”")
        editor.enter("P{#idle > 0.5}")
        editor.see(r"^1 in the long run \(exact\)$")
        self.assert_controls_are_named()
        self.save({"speed": dict(value="1.35"), "work": dict(value="1.5 * speed"), "busy": dict(value="P{#idle > 0.5}")})
        self.assertIn('<position x="160" y="-96"/>', self.path.read_text())
        editor.kill()

        editor = self.editor = self.start(self.path, env=german)
        self.wait_throughput("2.025")
        self.go_in("formula of busy", tabs=5)
        editor.key("space")
        self.save({"speed": {}, "busy": None})
        editor.keys("Return ctrl+z ctrl+z")
        self.save({"busy": {}, "N": None})
