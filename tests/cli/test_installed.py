"""The files that are installed beside the programs keep up with them."""
import configparser
import re
from xml.etree import ElementTree

from support.cli import ROOT, CliTest

DESKTOP = ROOT / "data" / "desktop" / "org.petrilens.PetriLens"


class Installed(CliTest):
    def test_the_man_page_has_every_command_and_common_option(self):
        page = (ROOT / "data" / "man" / "petrilens-cli.1").read_text().replace("\\-", "-")
        commands = re.findall(r"^  (\w+)  ", self.cli("--help").stdout, re.MULTILINE)
        options = re.findall(r"--[\w-]+", self.cli("info", "--help").stdout)
        self.assertTrue(commands and options)
        for word in commands + options:
            self.assertRegex(page, rf"\.TP\n.*{word}\b")

    def test_the_release_is_this_version(self):
        release = ElementTree.parse(f"{DESKTOP}.metainfo.xml").find("releases/release")
        self.assertEqual(release.get("version"), self.cli("--version").stdout.split()[-1])

    def test_all_name_the_same_media_types(self):
        entry = configparser.ConfigParser(interpolation=None)
        entry.read(f"{DESKTOP}.desktop")
        opened = entry["Desktop Entry"]["MimeType"].rstrip(";").split(";")
        self.assertEqual(opened, [each.get("type") for each in ElementTree.parse(f"{DESKTOP}.xml").getroot()])
        self.assertEqual(opened, [each.text for each in ElementTree.parse(f"{DESKTOP}.metainfo.xml").iter("mediatype")])
