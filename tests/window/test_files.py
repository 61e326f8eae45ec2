"""Opening, saving, exporting and quitting, and above all that none of them loses work."""
import re
import resource
import subprocess

from window import shop
from window.driver import BUILD, output
from window.shop import contents

PROJECT = """<project name="Two" version="121">
<gspn name="First"><nodes><place name="only" x="1" y="1"/></nodes><edges/></gspn>
<gspn name="&lt;b&gt;Second"><nodes>
<template name="K" type="INTEGER"/><template name="mu" type="REAL"/>
<place name="queue" marking="K"/><place name="rest"/>
<transition name="serve" type="EXP" delay="mu"/><transition name="back" type="IMM"/>
</nodes><edges>
<arc kind="INPUT" tail="queue" head="serve"/><arc kind="OUTPUT" tail="serve" head="rest"/>
<arc kind="INPUT" tail="rest" head="back"/><arc kind="OUTPUT" tail="back" head="queue"/>
</edges></gspn></project>"""
FOREIGN = """<pnml><net id="n" type="ptnet"><page id="g"><place id="p"><name><text>twin</text></name></place>
<transition id="t"><name><text>twin</text></name></transition><arc source="p" target="t"/></page></net></pnml>"""


class Files(shop.ShopTest):
    def command(self, keys, title, path):
        self.editor.wait_title("– PetriLens$")
        self.editor.keys(keys)
        self.editor.choose_file(title, path)

    def export(self, action, title, name):
        self.editor.action(action)
        self.editor.choose_file(title, self.folder / name)

    def test_killed_in_an_edit_then_recovered(self):
        editor = self.begin(shop.shop(blocked=True))
        self.wait_throughput("0")
        editor.select("halt")
        editor.keys("bracketright Delete")
        self.wait_throughput("0.5")
        editor.select("poor")
        editor.key("Delete")
        self.set_value("work", "4")
        self.wait_file(editor.wait(self.drafts, "a draft")[0], {"work": dict(value="4")})
        editor.key("e")
        editor.type("12")
        self.wait_file(self.drafts()[0], {"work": dict(value="12")})
        editor.kill()
        self.assertEqual(self.path.read_text(), shop.shop(blocked=True))

        editor = self.editor = self.start(self.path)
        editor.answer("Recover Unsaved Work?", "Recover", "unsaved changes to “shop.pnml”")
        editor.wait_title(r"^• shop\.pnml")
        editor.key("ctrl+q")
        editor.wait_title("^Save Changes")
        editor.key("Return")
        self.wait_end()
        self.assertEqual(self.drafts(), [])
        self.assertEqual(set(contents(self.path)), {"idle", "done", "halt", "work", "good", "Memo", "idle>work", "work>done",
                                                    "done>good", "good>idle"})

        editor = self.editor = self.start(self.path)
        self.wait_throughput("12")
        editor.key("ctrl+q")
        self.wait_end()

    def test_failures_lose_nothing(self):
        broken = "\n".join(shop.shop().split("\n")[:6] + ["<place id='x'></transition>"])
        editor = self.begin(broken, "<b>roken.pnml")
        editor.answer("Cannot Open the File", "Close", r"^“<b>roken\.pnml”, line 7: .*place")
        editor.wait_title("^PetriLens$")

        broken, self.path = self.path, self.folder / "shop.pnml"
        self.path.write_text(shop.shop())
        editor.key("ctrl+o")
        editor.choose_file("Open", self.path)
        editor.wait_title(r"^shop\.pnml")
        self.set_value("work", "2")
        broken.write_text(shop.shop().replace('target="done"', 'target="gone"'))
        editor.action("open-file", f"'{broken}'")
        editor.answer("Cannot Open the File", "Close", r"^“<b>roken\.pnml”, line 12: .*“gone”, is not a node")
        for keys, title in ("ctrl+q", "Save Changes"), ("ctrl+shift+s", "Save"):
            editor.wait_title(r"^• shop\.pnml")
            editor.key(keys)
            editor.wait_title(f"^{title}")
            editor.key("Escape")
        editor.wait_title(r"^• shop\.pnml")
        self.wait_throughput("2")

        usual = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.prlimit(editor.process.pid, resource.RLIMIT_FSIZE, (1000, usual[1]))
        editor.key("ctrl+w")
        editor.answer("Save Changes?", "Save")
        editor.answer("Cannot Save the Net", "Close", r"shop\.pnml \(File too large\)")
        resource.prlimit(editor.process.pid, resource.RLIMIT_FSIZE, usual)
        editor.wait_title(r"^• shop\.pnml")
        self.assertEqual(self.path.read_text(), shop.shop())
        self.assertEqual(list(self.folder.glob(".petrilens-*")), [])

        self.path.write_text(shop.shop("8"))
        editor.see("Another program has changed the file")
        editor.key("ctrl+s")
        editor.answer("Overwrite the Changed File?", "Cancel")
        editor.wait_title(r"^• shop\.pnml")
        editor.activate("Reload")
        self.wait_throughput("8")
        editor.key("ctrl+z")
        self.wait_throughput("2")
        self.path.write_text(shop.shop("16"))
        editor.key("ctrl+s")
        editor.answer("Overwrite the Changed File?", "Overwrite")
        self.wait_file(self.path, {"work": dict(value="2")})

        editor.wait_title(r"^shop\.pnml")
        editor.keys("ctrl+z ctrl+q")
        editor.wait_title("^Save Changes")
        editor.key("alt+d")
        self.wait_end()
        self.assertEqual(contents(self.path)["work"]["value"], "2")
        self.assertEqual(self.drafts(), [])

    def test_imports_and_several_documents(self):
        editor = self.begin(PROJECT, "two.PNPRO")
        editor.wait_title("^Which Net")
        editor.see("^<b>Second$", "list item")
        editor.keys("Down Return")
        editor.wait_title("^Values for the Parameters")
        editor.enter("1.5")
        editor.see("1.5 is not a whole number")
        editor.enter("3")
        editor.enter("0,25")
        editor.wait_title(r"^• <b>Second in two\.PNPRO")
        self.wait_throughput("0.75")

        self.export("export-net", "Export for GreatSPN", "two")
        editor.answer("Replace the File?", "Replace")
        editor.answer("Cannot Export", "Close", "“two.PNPRO” was imported")
        self.assertEqual(self.path.read_text(), PROJECT)
        self.path = self.folder / "second.pnml"
        self.command("ctrl+s", "Save", self.folder / "second")
        self.wait_file(self.path, {"K": dict(value="3"), "mu": dict(value="0.25"), "queue": dict(tokens="K")})
        editor.wait_title(r"^second\.pnml")
        editor.keys("ctrl+a ctrl+c")

        foreign = self.folder / "foreign.pnml"
        foreign.write_text(FOREIGN)
        editor.action("open-file", f"'{foreign}'")
        editor.wait_title(r"^foreign\.pnml")
        editor.activate("Show Them")
        editor.answer("Assumed or Dropped", "Close", "^Repeated names are numbered: twin_2")
        editor.wait_title(r"^foreign\.pnml")
        editor.key("ctrl+v")
        editor.wait_title(r"^• foreign\.pnml")
        for name, reason in ("foreign", "was imported"), ("second", "is open in a window"):
            self.command("ctrl+s", "Save", self.folder / name)
            editor.answer("Replace the File?", "Replace")
            editor.answer("Cannot Save the Net", "Close", f"“{name}.pnml” {reason}")
        editor.wait_title(r"^• foreign\.pnml")
        editor.key("ctrl+w")
        editor.answer("Save Changes?", "Save")
        editor.choose_file("Save", "foreign-petrilens.pnml", typed=False)
        self.wait_file(self.folder / "foreign-petrilens.pnml", {"twin>twin_2": {}, "queue>serve": {}, "K": dict(value="3")})
        self.assertEqual(foreign.read_text(), FOREIGN)

        editor.wait_title(r"^second\.pnml")
        editor.see("^Recent Files$", "push button")[0].queryAction().doAction(0)
        editor.pick("foreign-petrilens.pnml")
        editor.wait_title(r"^foreign-petrilens\.pnml")
        editor.key("ctrl+q")
        self.wait_end()

    def test_exports_and_other_windows(self):
        editor = self.begin()
        self.wait_throughput("0.5")

        def export_figure():
            (self.folder / name).unlink(missing_ok=True)
            self.export("export-figure", "Export Figure", name)
            editor.wait((self.folder / name).exists, name)
        for name, start in ("<i>.svg", b"<svg"), ("f.pdf", b"%PDF"), ("f.png", b"PNG"), ("f.tex", b"\\documentclass"):
            editor.see_toast(export_figure, f"^Exported “{re.escape(name)}”$")
            self.assertIn(start, (self.folder / name).read_bytes()[:300])
        self.assertIn("work", output("pdftotext", self.folder / "f.pdf", "-"))

        self.export("export-report", "Export Report", "report")
        editor.wait((self.folder / "report.pdf").exists, "the report")
        self.assertRegex(output("pdftotext", self.folder / "report.pdf", "-"), r"(?s)\Ashop\n.*work.*0\.5")
        self.export("export-net", "Export for GreatSPN", "great.net")
        editor.answer("Exported, With Changes", "Close", "[Nn]otes")
        self.assertRegex(output(BUILD / "app" / "petrilens-cli", "info", self.folder / "great.net"), r"Transitions +3 \(1 exp")

        editor.see_toast(lambda: editor.action("copy-image"), "^Copied the figure$")
        paste = ["xclip", "-out", "-selection", "clipboard", "-target", "image/png"]
        editor.wait(lambda: subprocess.run(paste, capture_output=True, check=False).stdout.startswith(b"\x89PNG"), "an image")

        editor.wait_title(r"^shop\.pnml")
        editor.select("poor")
        editor.key("F10")
        editor.pick("Edit", "Duplicate")
        editor.wait_title(r"^• shop\.pnml")
        editor.key("ctrl+z")
        editor.wait_title(r"^shop\.pnml")
        editor.key("ctrl+question")
        editor.wait_title("^Keyboard Shortcuts$")
        editor.find("Exponential transition", "list item")
        editor.key("Escape")
        editor.wait_title(r"^shop\.pnml")
        editor.key("ctrl+comma")
        editor.wait_title("^Preferences$")
        editor.see("^Markings$", "spin button")
        editor.keys("Tab Tab")
        editor.enter("2000")
        editor.key("Escape")
        editor.wait_title(r"^shop\.pnml")
        editor.key("ctrl+q")
        self.wait_end()
        self.assertIn("states=2000\n", (self.folder / ".config/petrilens/preferences.ini").read_text())

    def test_a_dropped_file_opens(self):
        editor = self.begin()
        dropped = self.folder / "ü #1.pnml"
        dropped.write_text(shop.shop("8"))
        editor.drop(dropped)
        editor.wait_title(r"^ü #1\.pnml")
        self.wait_throughput("8")

    def test_a_deleted_file_leaves_the_net_unsaved(self):
        editor = self.begin()
        moved = self.path.rename(self.folder / "moved.pnml")
        editor.wait_title(r"^• shop\.pnml")
        moved.rename(self.path)
        editor.wait_title(r"^shop\.pnml")
        self.path.unlink()
        editor.wait_title(r"^• shop\.pnml")
        editor.see("^The file has been deleted or moved")
        editor.wait(self.drafts, "a draft")
        editor.key("ctrl+q")
        editor.answer("Save Changes?", "Save")
        self.wait_end()
        self.assertEqual(contents(self.path)["work"]["value"], "0.5")

    def test_drafts_that_cannot_be_written_are_reported(self):
        (self.folder / "state").write_text("a file where a folder should be")
        editor = self.start("--example=three-machines", env={"XDG_STATE_HOME": str(self.folder / "state")})
        editor.press("Increase value of N")
        editor.wait_text("^Drafts cannot be written to .*/state/")
