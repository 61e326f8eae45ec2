"""A base for tests that use the lenses."""
import re

from window.driver import WindowTest

LIFT = 16  # pixels by which the canvas shows what it fits above its middle


class LensTest(WindowTest):
    def open(self, subject, lens):
        """Starts on an example, by its name, or on a bench.families.Net."""
        if isinstance(subject, str):
            self.editor = self.start(f"--example={subject}")
        else:
            path = self.folder / "net.pnpro"
            path.write_text(str(subject))
            self.editor = self.start(path)
        self.editor.lens(lens)
        return self.editor

    def centre_on(self, name):
        """Brings a node to the middle of the canvas, leaves nothing selected, and returns its pixel."""
        self.editor.select(name)
        self.editor.key("shift+f", "Escape")
        x, y = self.editor.centre("Canvas")
        return x, y - LIFT

    def expect(self, *patterns):
        """Waits until the window's text has them all at once."""
        def missing():
            text = self.editor.text()
            return [pattern for pattern in patterns if not re.search(pattern, text, re.M)]
        self.editor.wait(lambda: not missing(), lambda: f"{missing()} in:\n{self.editor.text()}")

    def button(self, name):
        self.editor.press(name, "push button")

    def row(self, name):
        self.editor.press(name, "list item")
