"""The shape of the source tree: includes point one way, and no folder is crowded."""
import collections
import pathlib
import re
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]

# A layer includes only itself and those before it. A subfolder belongs to its parent's layer.
LAYERS = [
    "analysis/base",
    "analysis/net",
    "analysis/system",
    "analysis/formats",
    "analysis/structure",
    "analysis/states",
    "analysis/markov",
    "analysis/simulation",
    "analysis/passage",
    "analysis/bounds",
    "analysis/decomposition",
    "analysis/study",
    "ui/draw",
    "ui/view",
    "ui/lenses",
    "ui/document",
    "ui/teaching",
    "ui/widgets",
    "app",
]
MAX_SOURCES = 22


def sources():
    """The product's C files and headers, as paths from the root."""
    for top in ("analysis", "ui", "app"):
        for path in sorted((ROOT / top).rglob("*.[ch]")):
            yield path.relative_to(ROOT).as_posix()


def includes(source):
    return re.findall(r'^\s*#\s*include\s*["<]([^">]+)', (ROOT / source).read_text(encoding="utf-8"), re.M)


def layer(path):
    return next((i for i, folder in enumerate(LAYERS) if path.startswith(folder + "/")), None)


def users(header):
    return [source for source in sources() if any(re.match(header, name) for name in includes(source))]


class Layers(unittest.TestCase):
    maxDiff = None

    def test_every_source_has_a_layer(self):
        self.assertEqual({layer(source) for source in sources()}, set(range(len(LAYERS))))

    def test_includes_point_one_way(self):
        wrong = [
            f"{source} includes {name}"
            for source in sources()
            for name in includes(source)
            if name.startswith("tests/") or (layer(name) or 0) > layer(source)
        ]
        self.assertEqual(wrong, [])

    def test_own_headers_are_named_from_the_root(self):
        # A relative name would escape the test above.
        wrong = [
            f"{source} includes {name}"
            for source in sources()
            for name in includes(source)
            if (ROOT / source).parent.joinpath(name).exists()
        ]
        self.assertEqual(wrong, [])

    def test_only_the_lp_wrapper_includes_glpk(self):
        self.assertEqual({source.rpartition("/")[0] for source in users(r"glpk\.h")}, {"analysis/base/lp"})

    def test_gtk_stays_in_the_widgets_and_the_application(self):
        found = users(r"(gtk|gdk|gsk)/|adwaita\.h")
        self.assertTrue(found)
        wrong = [s for s in found if not s.startswith(("ui/widgets/", "app/")) or s.startswith("app/cli/")]
        self.assertEqual(wrong, [])

    def test_no_folder_is_crowded(self):
        counts = collections.Counter(source.rpartition("/")[0] for source in sources() if source.endswith(".c"))
        self.assertEqual({folder: count for folder, count in counts.items() if count > MAX_SOURCES}, {})
