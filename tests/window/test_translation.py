"""Under a pseudo-locale, no English is left in the window."""
from support import pseudolocale
from window.driver import WindowTest, example

# Names that are the same in every language, and the keys' names, which GTK translates.
NAMES = "PetriLens DSSP FRT Ctrl Shift Alt Esc Escape Enter Close Minimize Maximize"


class PseudoLocale(WindowTest):
    def test_the_editor_the_inspector_and_the_token_game(self):
        net = example("finite-queue")
        editor = self.start(net, env=pseudolocale.install(self.folder))
        def english():
            return pseudolocale.untranslated(editor.text(), net.read_text(), str(net), NAMES)
        editor.box(pseudolocale.accent("Slowest subnet"))
        self.assertEqual(english(), [])
        editor.select("serve")
        editor.see(pseudolocale.accent("Servers"))
        self.assertEqual(english(), [])
        editor.key("F5")
        editor.see(pseudolocale.accent("Step"))
        self.assertEqual(english(), [])
