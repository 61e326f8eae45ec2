"""The manual's links lead somewhere."""
import re
import unittest

from support.cli import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def anchors(page):
    return {re.sub(r"[^\w -]", "", title).strip().lower().replace(" ", "-") for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


def links(page):
    """(file, anchor) of each link within the project."""
    for target in re.findall(r"\]\((?!https?:)([^) ]+)\)", re.sub(r"```.*?```|`[^`\n]*`", "code", page.read_text(), flags=re.S)):
        name, _, anchor = target.partition("#")
        yield (page.parent / name).resolve() if name else page, anchor


class Manual(unittest.TestCase):
    def test_every_link_leads_to_a_file_and_a_heading(self):
        broken = [f"{page.relative_to(ROOT)}: {file.name}#{anchor}" for page in PAGES for file, anchor in links(page)
                  if not file.exists() or (anchor and anchor not in anchors(file))]
        self.assertEqual(broken, [])

    def test_the_readme_lists_every_page(self):
        self.assertEqual(set(PAGES[1:]) - {file for file, _ in links(PAGES[0])}, set())
