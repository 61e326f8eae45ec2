"""A student's first queue, the manual, and presenting, in the real window."""
from window.lenses import LensTest


class Classroom(LensTest):
    def test_a_first_queue(self):
        editor = self.editor = self.start()
        editor.key("ctrl+n")
        editor.press("Insert a Building Block", "push button")
        editor.pick("Queue (M/M/1/K)")
        self.expect(r"^X = 1\.904$")
        editor.key("7")
        self.expect(r"^0\.63459$")
        self.button("Places")
        self.expect(r"^0\.74[67]\d*$")

        editor.select("serve")
        editor.key("Return")
        self.button("∞")
        editor.key("Escape")
        self.expect(r"^X = 1\.999$")
        editor.key("Return")
        editor.type("4")
        self.button("1")
        editor.key("Return")
        self.expect(r"^X = 1\.968$")

        editor.key("F1")
        self.expect("^Getting the numbers$", "^The Results lens$")

    def test_presenting_a_lesson_with_a_clicker(self):
        editor = self.editor = self.start()
        self.button("The slowest subnet")
        self.expect("step 1 of 4$", "^Tools$")
        width = editor.box("Canvas")[2]
        editor.key("F11")
        editor.wait(lambda: editor.box("Canvas")[2] > width + 350, "the whole screen")
        self.expect("^Cycle time of t1$", "^Γ = ")
        self.assertNotRegex(editor.text(), "(?m)^(Tools|Lens|Main Menu)$")
        editor.key("Next")
        self.expect("step 1 of 4$", "bound halves")
        editor.key("Next")
        self.expect("step 2 of 4$")
        editor.key("Prior", "F9")
        self.expect("step 1 of 4$", "^Lens$")
        editor.key("Escape")
        self.expect("^Tools$")
        editor.wait(lambda: editor.box("Canvas")[2] == width, "the window as it was")
