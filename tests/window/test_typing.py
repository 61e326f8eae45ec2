"""Text that is still being typed reaches a save, an export, a close and the draft."""
import signal

from window import shop
from window.shop import contents


class Typing(shop.ShopTest):
    def type_on_canvas(self, element, key, text):
        self.editor.select(element)
        self.editor.keys(f"{key} ctrl+a")
        self.editor.type(text)

    def test_save_export_and_close(self):
        editor = self.begin()
        self.type_on_canvas("work", "e", "7")
        editor.wait_title(r"^• shop\.pnml")
        self.save({"work": dict(value="7")})

        self.type_on_canvas("halt", "F2", "stopped")
        editor.action("export-figure")
        editor.choose_file("Export Figure", self.folder / "f.tex")
        editor.wait((self.folder / "f.tex").exists, "the figure")
        self.assertIn("stopped", (self.folder / "f.tex").read_text())
        editor.wait_title(r"^• shop\.pnml")
        self.save({"stopped": {}})

        editor.keys("n Return")
        editor.type("half a thou")
        editor.key("ctrl+w")
        editor.answer("Save Changes?", "Save")
        self.wait_end()
        self.assertIn("half a thou", contents(self.path))

    def test_invalid_text_is_not_lost(self):
        editor = self.begin()
        self.type_on_canvas("work", "e", "3 * (")
        refusal = r"“3 \* \(” was not applied to the field “Rate of work”: "
        editor.see_toast(lambda: editor.key("ctrl+s"), refusal)
        editor.wait_title(r"^• shop\.pnml")
        editor.key("ctrl+q")
        editor.answer("Save Changes?", "Save", refusal)
        self.wait_end()
        self.assertEqual(contents(self.path)["work"]["value"], "0.5")
        self.assertRegex(self.path.read_text(), refusal)

    def test_a_signal_in_the_inspector(self):
        editor = self.begin()
        editor.select("idle")
        editor.see("^tokens$", "text")
        editor.keys("ctrl+i Tab ctrl+a")
        editor.type("41")
        editor.wait_value("tokens", "41")
        editor.process.send_signal(signal.SIGTERM)
        self.wait_end()

        editor = self.editor = self.start(self.path)
        editor.answer("Recover Unsaved Work?", "Recover")
        editor.wait_title(r"^• shop\.pnml")
        self.save({"idle": dict(tokens="41")})

        self.type_on_canvas("Memo", "e", "taken back")
        editor.wait(self.drafts, "a draft")
        editor.key("Escape")
        editor.wait_title(r"^shop\.pnml")
        editor.wait(lambda: not self.drafts(), "the draft to go")

    def test_the_table_of_parameters(self):
        editor = self.begin()
        self.set_value("idle", "K = 2")
        editor.key("Escape")
        editor.see("^value of K$", "text")
        editor.keys("ctrl+i Tab ctrl+a")
        editor.type("6")
        self.save({"K": dict(value="6")})

        def leave_invalid_text():
            editor.key("Escape")
            editor.see("^value of K$", "text")
            editor.keys("ctrl+i Tab ctrl+a")
            editor.type("6 +")
            editor.select("work")
        editor.see_toast(leave_invalid_text, r"^“6 \+” was not applied to the field “value of K”: ")
        editor.wait_title(r"^shop\.pnml")
