"""A small net of our own for the tests of files and of the inspector, and a way to read it back."""
import xml.etree.ElementTree as ElementTree

from window.driver import WindowTest, wait

OURS = '<toolspecific tool="petrilens" version="1">{}</toolspecific>'


def _node(kind, name, x, y, attributes=""):
    return (f'<{kind} id="{name}"><name><text>{name}</text></name><graphics><position x="{x}" y="{y}"/></graphics>'
            f'{OURS.format(f"<{kind} {attributes}/>")}</{kind}>')


def shop(rate="0.5", blocked=False):
    """Two jobs go round one server, so the throughput of `work` is its rate."""
    arcs = ["idle work", "work done", "done good", "done poor", "good idle", "poor idle"]
    return "\n".join([
        '<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">',
        '<net id="shop" type="http://www.pnml.org/version-2009/grammar/ptnet">',
        OURS.format('<note x="0" y="260">Memo</note>'), '<page id="page">',
        _node("place", "idle", 0, 0, 'tokens="2"'),
        _node("place", "done", 320, 0),
        _node("place", "halt", 160, -96, 'tokens="1"'),
        _node("transition", "work", 160, 0, f'timing="exponential" value="{rate}" servers="1"'),
        _node("transition", "good", 160, 96, 'timing="immediate" value="3"'),
        _node("transition", "poor", 160, 192, 'timing="immediate"'),
        *('<arc id="{0}-{1}" source="{0}" target="{1}"/>'.format(*arc.split()) for arc in arcs),
        OURS.format('<inhibitor source="halt" target="work"/>') if blocked else "",
        "</page></net></pnml>"])


def contents(path):
    """The attributes of each element of a native file. An arc is named "a>b", an inhibitor "a!b", a note by its text."""
    root = ElementTree.parse(path).getroot()
    found, names = {}, {}
    for element in root.findall(".//{*}page/*[@id]"):
        ours = element.find("{*}toolspecific/*")
        counts = {"tokens": element.findtext("{*}initialMarking/{*}text"), "weight": element.findtext("{*}inscription/{*}text")}
        name = element.findtext("{*}name/{*}text") or f"{names[element.get('source')]}>{names[element.get('target')]}"
        names[element.get("id")] = name
        found[name] = {key: count for key, count in counts.items() if count} | ({} if ours is None else ours.attrib)
    for arc in root.findall(".//{*}inhibitor"):
        found[f"{names[arc.attrib.pop('source')]}!{names[arc.attrib.pop('target')]}"] = arc.attrib
    for element in root.findall(".//{*}net/{*}toolspecific/*"):
        found[element.attrib.pop("name", element.text)] = element.attrib
    return found


class ShopTest(WindowTest):
    """Works by keys, which the editor takes in order however slow it is."""

    def begin(self, text=None, name="shop.pnml", **options):
        self.path = self.folder / name
        self.path.write_text(text or shop())
        self.editor = self.start(self.path, **options)
        return self.editor

    def set_value(self, node, text):
        """Edits a node's tokens, rate or weight on the canvas."""
        self.editor.select(node)
        self.editor.key("e")
        self.editor.enter(text)

    def wait_file(self, path, expected):
        """Until the file has these elements with these attributes. None stands for an element or attribute that is absent."""
        def holds():
            found = contents(path)
            return all(name not in found if attributes is None else
                       name in found and all(found[name].get(key) == value for key, value in attributes.items())
                       for name, attributes in expected.items())
        self.editor.wait(lambda: path.exists() and holds(), lambda: f"{expected} in {path.exists() and contents(path)}")

    def save(self, expected):
        self.editor.key("ctrl+s")
        self.wait_file(self.path, expected)
        self.editor.wait_title("^[^•]")

    def drafts(self):
        return list(self.folder.glob(".local/state/petrilens/drafts/[!.]*.pnml"))

    def wait_end(self):
        wait(lambda: self.editor.process.poll() is not None, "the editor to end")
        self.assertEqual(self.editor.process.returncode, 0)

    def wait_throughput(self, number):
        self.editor.see(rf"^Number line.*\bexact {number.replace('.', '[.]')}(;|$)")
