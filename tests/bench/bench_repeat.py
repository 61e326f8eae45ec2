"""From an edit of 200 repeated philosophers to the painted overlay, on the clock. Each edit unfolds them again,
and cancels the simulation that the edit before had started."""
import os

from harness import measure, program, report, save

os.environ.update(GDK_BACKEND="x11", GSK_RENDERER="cairo", GDK_DEBUG="gl-disable", GTK_A11Y="none",
                  GSETTINGS_BACKEND="memory")

PLACES = {"think": 1, "fork": 1, "left": 0, "eat": 0}
ARCS = [("think", "first", "i"), ("fork", "first", "i"), ("first", "left", "i"), ("left", "second", "i"),
        ("fork", "second", "i++"), ("second", "eat", "i"), ("eat", "put", "i"), ("put", "think", "i"),
        ("put", "fork", "i + i++")]
AT_ONCE = [("think", "take", "i"), ("fork", "take", "i + i++"), ("take", "eat", "i"), *ARCS[-3:]]
TOOL = '<toolspecific tool="petrilens" version="2">{}</toolspecific>'


def philosophers(count, arcs):
    def node(tag, name, x, y, attributes):
        return (f'<{tag} id="{name}"><name><text>{name}</text></name><graphics><position x="{x}" y="{y}"/></graphics>'
                f'{TOOL.format(f"<attributes {attributes}/>")}</{tag}>')
    names = dict.fromkeys(name for arc in arcs for name in arc[:2])
    page = [node("place", name, 120 * i, 0, f'domain="Copy" tokens="{PLACES[name]}"') if name in PLACES
            else node("transition", name, 120 * i, 200, 'timing="exponential"') for i, name in enumerate(names)]
    for i, (tail, head, copy) in enumerate(arcs):
        function = TOOL.format(f'<attributes weight="&lt;{copy}&gt;"/>')
        page.append(f'<arc id="a{i}" source="{tail}" target="{head}">{function}</arc>')
    colours = TOOL.format(f'<class name="Copy" value="circular c{{1..{count}}}"/><variable name="i" domain="Copy"/>')
    return ('<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml"><net id="n" '
            f'type="http://www.pnml.org/version-2009/grammar/ptnet">{colours}<page id="g">{"".join(page)}</page></net></pnml>')


for name, arcs in ("both forks at once", AT_ONCE), ("a fork at a time", ARCS):
    times = measure("xvfb-run", "-a", "-s", "-screen 0 1280x720x24", program("canvas"),
                    save(philosophers(200, arcs), "net.pnml"), "--quick-edits", repeats=1).json
    report(f"200 philosophers, {name}: edit to overlay", times["edit"]["median"], "ms", at_most=100,
           note=f"95% within {times['edit']['p95']:.1f}; {times['edit_cpu']['median']:.1f} of CPU")
