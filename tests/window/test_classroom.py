"""A student's first queue, the manual, and presenting, in the real window."""
from window.driver import ROOT, output
from window.lenses import LensTest


def is_full_screen():
    return "FULLSCREEN" in output("xprop", "-id", output("xdotool", "getactivewindow").strip(), "_NET_WM_STATE")


class Classroom(LensTest):
    def test_a_first_queue(self):
        editor = self.editor = self.start("--example=race")
        editor.key("ctrl+n")
        editor.wait_title("^Untitled")
        editor.press("Insert a Building Block")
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
        editor = self.editor = self.start(ROOT / "data" / "lessons" / "03-slowest-subnet.lesson")
        self.expect("step 1 of 4$", "^Tools$")
        editor.key("F11")
        editor.wait(is_full_screen, "the whole screen")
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
        editor.wait(lambda: not is_full_screen(), "the window as it was")
