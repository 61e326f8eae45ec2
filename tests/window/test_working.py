"""The working, in the real window."""
import subprocess

from bench.families import Net
from window.lenses import LensTest


class Working(LensTest):
    def test_a_matrix_is_shown_and_copied(self):
        net = Net(free=2).timed("arrive", "free", "queue", 2, 1).timed("serve", "queue", "free", 3, 1)
        editor = self.open(net, "working")
        self.expect("^C = Post − Pre$", "^−1$")
        self.button("Copy CSV")
        paste = ["xclip", "-out", "-selection", "clipboard"]
        editor.wait(lambda: b"incidence\nPlace,arrive,serve\nfree,-1,1\n" in subprocess.run(paste, capture_output=True, check=False).stdout,
                    "the matrix on the clipboard")
