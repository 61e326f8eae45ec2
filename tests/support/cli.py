"""A base for tests of petrilens-cli. One file runs with: PYTHONPATH=tests python3 -m unittest tests/cli/test_info.py"""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PETRILENS_BUILD", ROOT / "build"))
CLI = BUILD / "app" / "petrilens-cli"


def example(name):
    return ROOT / "data" / "examples" / f"{name}.pnml"


class CliTest(unittest.TestCase):
    """Each test has an empty folder, self.folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="petrilens-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, net, name="net.pnpro"):
        """Saves a bench.families.Net, or any text, and returns the path."""
        path = self.folder / name
        path.write_text(str(net), encoding="utf-8")
        return path

    def cli(self, *words, status=0, env=None):
        """Runs the command line, checks its exit status, and returns the finished process."""
        done = subprocess.run([CLI, *map(str, words)], capture_output=True, encoding="utf-8", timeout=200,
                              env=os.environ | (env or {}), check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error|CRITICAL")
        return done

    def json(self, *words):
        return json.loads(self.cli(*words, "--json").stdout)
