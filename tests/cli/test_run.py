"""The script `run` on systems that are too old or have no apt, played by mock programs."""
import shutil
import subprocess

from support.cli import ROOT, CliTest


class Setup(CliTest):
    def run_setup(self, mocks):
        for name in ("dirname", "sort", "head", "sed", "env"):
            (self.folder / name).symlink_to(shutil.which(name))
        for name, body in mocks.items():
            self.write(f"#!/bin/sh\n{body}\n", name).chmod(0o755)
        return subprocess.run([ROOT / "run", "setup", "editor"], env={"PATH": str(self.folder)}, capture_output=True,
                              encoding="utf-8", check=False)

    def with_apt(self, gtk):
        done = self.run_setup({"apt-get": f'echo "$1" >>{self.folder}/calls', "dpkg-query": "exit 1", "sudo": '"$@"',
                               "apt-cache": f'echo "  Candidate: {gtk}"'})
        return done, (self.folder / "calls").read_text().split()

    def without_apt(self, gtk="4.18.6", glpk=True):
        return self.run_setup({"cc": f"exit {int(not glpk)}", "meson": "", "ninja": "", "msgfmt": "",
                               "pkg-config": f'[ "$1" = --exists ] || echo {gtk}'})

    def test_an_old_gtk_is_refused_before_anything_is_installed(self):
        done, calls = self.with_apt("4.6.9+ds-0ubuntu0.22.04.2")
        self.assertEqual((done.returncode, calls), (1, ["update"]))
        self.assertIn("GTK 4.8 or later, and this system has 4.6.9", done.stderr)

    def test_versions_are_compared_as_numbers(self):
        done, calls = self.with_apt("4.14.2+ds-1")
        self.assertEqual((done.returncode, calls), (0, ["update", "install"]))

    def test_a_complete_system_needs_no_apt(self):
        self.assertEqual(self.without_apt().returncode, 0)

    def test_an_old_gtk_is_refused_without_apt(self):
        self.assertIn("GTK 4.8 or later", self.without_apt(gtk="4.6.0").stderr)

    def test_missing_glpk_is_named_with_the_packages_of_fedora_and_arch(self):
        done = self.without_apt(glpk=False)
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, r"lacks: GLPK\nFedora: .*glpk-devel.*\nArch: .* glpk ")
