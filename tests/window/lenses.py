"""A base for tests that use the lenses."""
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

    def select(self, name):
        self.editor.key("ctrl+f")
        self.editor.type(name)
        self.editor.key("Escape")

    def centre_on(self, name):
        """Brings a node to the middle of the canvas, leaves nothing selected, and returns its pixel."""
        self.select(name)
        self.editor.key("shift+f", "Escape")
        x, y = self.editor.centre("Canvas")
        return x, y - LIFT

    def expect(self, *patterns):
        for pattern in patterns:
            self.editor.wait_text(pattern)

    def button(self, name):
        self.editor.press(name, "push button")

    def row(self, name):
        self.editor.press(name, "list item")
