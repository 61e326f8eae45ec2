"""Follows lessons in the real window."""
import shutil

from window.driver import WindowTest, example, output

OWN = """[Lesson]
Title=Monday's race
Net=course net.pnml

[Guess]
Lens=classes
Options=page=visits
Text=Who wins <more> & why?
Try=Make a guess.
Answer=The faster one.

[Turn the tables]
Lens=steady
Select=slow
Transition=slow
Text=Rates are odds.
Try=Give slow the rate 6.
Solution=slow=6
Answer=Now slow wins.
"""


class Lessons(WindowTest):
    def write(self, text):
        shutil.copy(example("race"), self.folder / "course net.pnml")
        path = self.folder / "monday.lesson"
        path.write_text(text)
        return path

    def text_with(self, editor, pattern):
        """All of the window's text, once the pattern is in it."""
        return editor.wait_text(pattern).string

    def test_follow_a_lesson_from_the_start_page(self):
        editor = self.start()
        editor.press("The slowest subnet", "push button")
        self.assertNotIn("bound halves", self.text_with(editor, r"step 1 of 4$(?s:.*)^Try it: Click \+(?s:.*)Γ\(t1\) ≥ 30$"))
        show, back, onward = (editor.centre(name, "push button") for name in ("Show Me", "Back", "Next"))

        editor.press("Increase.*", "push button")
        self.assertNotRegex(self.text_with(editor, r"^✓ Click \+(?s:.*)bound halves to 15(?s:.*)Γ\(t1\) ≥ 15$"), "Try it|Show Me")

        editor.click(*onward)
        editor.click(*back)
        editor.wait_text(r"step 1 of 4$(?s:.*)^Try it(?s:.*)Γ\(t1\) ≥ 30$")

        for _ in range(3):
            editor.click(*onward)
        editor.click(*show)
        editor.wait_text(r"step 4 of 4$(?s:.*)^Finish$(?s:.*)seldom idle(?s:.*)^Γ = 12\.34")
        editor.click(*onward)

        # A solved lesson leaves nothing to save, so the next one takes over the window.
        editor.press("Implicit places", "push button")
        editor.wait_title("^The hidden circuit")
        self.assertEqual(len(output("xdotool", "search", "--onlyvisible", "--pid", editor.process.pid).split()), 1)

    def test_a_lecturers_own_lesson_broken_and_mended(self):
        editor = self.start(self.write(OWN.replace("slow=6", "sloe=6")))
        editor.wait_text(r"^“monday\.lesson”: in \[Turn the tables\], the net has no parameter or node named “sloe”\.$")
        editor.key("Escape")

        editor.action("open-file", f"'{self.write(OWN).as_uri()}'")
        editor.wait_text(r"^Monday's race · step 1 of 2$(?s:.*)^Who wins <more> & why\?$(?s:.*)^1/3$")
        editor.press("Show Answer", "push button")
        editor.wait_text("^The faster one")

        editor.press("Next", "push button")
        editor.press("rate", "text")
        editor.key("ctrl+a")
        editor.type("2*3")
        editor.key("Return")
        editor.wait_text(r"^Now slow wins(?s:.*)^Throughput of slow\n3\.15789$")

        def change_and_start_again():
            editor.fill("rate", "7")
            editor.press("Start this step again", "push button")
        editor.see_toast(change_and_start_again, "Undo brings back your changes")
        editor.wait_text(r"^Try it: Give slow(?s:.*)^Throughput of slow\n0\.714286$")
        editor.key("ctrl+z")
        editor.wait_value("rate", "7")
        editor.press("Leave the lesson", "push button")
        self.assertNotIn("Monday", self.text_with(editor, "^Throughput of slow$"))
