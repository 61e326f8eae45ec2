"""Drives the real editor under Xvfb with mouse and key events, and reads it through AT-SPI.

For a look:  /usr/bin/python3 tests/window/driver.py -o shot.png [--dark] [--size 1280x720] [FILE or EXAMPLE] [STEP...]
where each STEP is a line of Python on the Editor `e`, such as "e.lens('steady')" "e.click(400, 300)" "print(e.text())".

One file of tests runs with:  PYTHONPATH=tests /usr/bin/python3 tests/support/tap.py tests/window/test_NAME.py
"""
import argparse
import atexit
import contextlib
import os
import re
import select
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

from gi.repository import Gio, GLib

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PETRILENS_BUILD", ROOT / "build"))
APP_ID = "org.petrilens.PetriLens"
PATIENCE = int(os.environ.get("PETRILENS_PATIENCE", 40))  # seconds
FRAME = 5  # pixels that GTK draws round a window when there is no compositor
# Very rarely, while a file chooser is open, GTK leaves a button out of one frame. The cause is not known.
TOLERATED = re.compile(r"Gtk-WARNING .* Trying to snapshot GtkButton \w+ without a current allocation")
pyatspi = bus = None


def example(name):
    return ROOT / "data" / "examples" / f"{name}.pnml"


def wait(condition, what, seconds=PATIENCE):
    """The first true value of condition(). `what` may be a function, called for the message."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            # On one line, since Meson shows only the end of a log.
            raise AssertionError(f"waited in vain for {what() if callable(what) else what}".replace("\n", " | "))
        time.sleep(0.05)
    return value


def output(*command):
    return subprocess.run([*map(str, command)], capture_output=True, text=True, check=False, timeout=PATIENCE).stdout


def _serve(*command, **options):
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **{"stdout": subprocess.DEVNULL} | options)
    atexit.register(lambda: (process.terminate(), process.wait()))
    return process


def start_desktop():
    """A display, a session bus and a window manager of this process's own, started once."""
    global pyatspi, bus
    if pyatspi:
        return
    home = tempfile.TemporaryDirectory(prefix="petrilens-desktop-", ignore_cleanup_errors=True)
    atexit.register(home.cleanup)
    for name in [name for name in os.environ if re.match("XDG_|WAYLAND_|AT_SPI_|DBUS_|GTK_", name)]:
        del os.environ[name]
    os.environ.update(HOME=home.name, XDG_RUNTIME_DIR=home.name, GDK_BACKEND="x11", GSK_RENDERER="cairo",
                      GDK_DEBUG="gl-disable", GSETTINGS_BACKEND="memory", GIO_USE_VFS="local", LC_ALL="C.UTF-8")
    display = _serve("Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset",
                     stdout=subprocess.PIPE)
    os.environ["DISPLAY"] = ":" + display.stdout.readline().decode().strip()
    daemon = _serve("dbus-daemon", "--session", "--nofork", "--print-address", stdout=subprocess.PIPE)
    os.environ["DBUS_SESSION_BUS_ADDRESS"] = daemon.stdout.readline().decode().strip()
    # With a mouse binding it holds each click back for a moment, and a later key can overtake the click.
    settings = Path(home.name) / "openbox.xml"
    settings.write_text('<openbox_config xmlns="http://openbox.org/3.4/rc"><mouse/><keyboard/></openbox_config>')
    _serve("openbox", "--config-file", settings)
    wait(lambda: "window id" in output("xprop", "-root", "_NET_SUPPORTING_WM_CHECK"), "the window manager")
    import pyatspi as module
    pyatspi = module
    flags = Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION
    bus = Gio.DBusConnection.new_for_address_sync(os.environ["DBUS_SESSION_BUS_ADDRESS"], flags, None, None)
    GLib.log_set_handler("dbind", GLib.LogLevelFlags.LEVEL_WARNING, lambda *_: None)  # GTK 4.8 offers no cache
    pyatspi.setTimeout(PATIENCE * 1000, PATIENCE * 1000)


class Editor:
    """One running editor. Coordinates are pixels in its active window."""

    def __init__(self, home, *arguments, dark=False, size=(1280, 720), env=None):
        start_desktop()
        self.home = Path(home)
        preferences = self.home / ".config" / "petrilens" / "preferences.ini"
        if not preferences.exists():
            preferences.parent.mkdir(parents=True)
            preferences.write_text(f"[Window]\nwidth={size[0]}\nheight={size[1]}\nstyle={'dark' if dark else 'light'}\n")
            (self.home / ".config" / "gtk-4.0").mkdir()
            (self.home / ".config" / "gtk-4.0" / "settings.ini").write_text(
                "[Settings]\ngtk-enable-animations=false\ngtk-cursor-blink=false\ngtk-font-name=Cantarell 11\n")
        self.log = self.home / "editor.log"
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [BUILD / "app" / "petrilens", *map(str, arguments)], cwd=self.home, stdout=log, stderr=log,
                env=os.environ | {"HOME": str(self.home), "XDG_CACHE_HOME": os.environ["HOME"] + "/.cache",
                                  "G_DEBUG": "fatal-criticals",
                                  "ASAN_OPTIONS": "detect_leaks=0"} | (env or {}))
        self.wait(lambda: "PetriLens" in self.title() or self._windows(), "the window")
        self.wait(self.title, "the focus")
        self.wait(self._frames, "the accessible tree")
        self.settle()

    def _windows(self):
        return output("xdotool", "search", "--onlyvisible", "--pid", self.process.pid).split()

    def wait(self, condition, what, seconds=PATIENCE):
        def checked():
            assert self.process.poll() is None, f"the editor has ended:\n{self.log.read_text()}"
            return condition()
        return wait(checked, what, seconds)

    def settle(self):
        """Waits until the editor has taken the events so far and has had a frame to show them."""
        for _ in range(2):
            time.sleep(0.04)
            with contextlib.suppress(GLib.Error):  # it may have been told to quit
                bus.call_sync(APP_ID, "/org/petrilens/PetriLens", "org.gtk.Actions", "Describe",
                              GLib.Variant("(s)", ("quit",)), None, 0, PATIENCE * 1000, None)

    def action(self, name, parameter=None, window=1):
        """Activates an action of a window. The parameter is in GVariant's text form."""
        output("gdbus", "call", "--session", "--dest", APP_ID, "--object-path", f"/org/petrilens/PetriLens/window/{window}",
               "--method", "org.gtk.Actions.Activate", name, f"[<{parameter}>]" if parameter else "[]", "{}")
        self.settle()

    def lens(self, name):
        self.action("lens", f"'{name}'")

    def title(self):
        """Of the active window."""
        return output("xdotool", "getactivewindow", "getwindowname").strip()

    def wait_title(self, pattern):
        self.wait(lambda: re.search(pattern, self.title()), lambda: f"the title {pattern!r}; it is {self.title()!r}")
        self.settle()

    # The mouse and the keys

    def xdo(self, *words):
        output("xdotool", *words)
        self.settle()

    def _to(self, x, y):
        return ["getactivewindow", "mousemove", "--window", "%1", round(x), round(y)]

    def move(self, x, y):
        self.xdo(*self._to(x, y))

    def click(self, x, y, button=1, times=1):
        self.xdo(*self._to(x, y), "sleep", 0.03, "click", "--repeat", times, "--delay", 20, button)

    def drag(self, *points, button=1):
        """Through points (x, y), with a few steps between each two."""
        words = [*self._to(*points[0]), "sleep", 0.03, "mousedown", button]
        for (x0, y0), (x1, y1) in zip(points, points[1:]):
            for step in (1, 2, 3, 4):
                words += ["sleep", 0.02, *self._to(x0 + (x1 - x0) * step / 4, y0 + (y1 - y0) * step / 4)]
        self.xdo(*words, "sleep", 0.03, "mouseup", button)

    def drop(self, path):
        """Drags a file from another program's window into the active one."""
        target = output("xdotool", "getactivewindow").strip()
        source = _serve(sys.executable, Path(__file__).with_name("dragsource.py"), path, stdout=subprocess.PIPE)
        def is_wanted():
            for x in 600, 620:
                self.xdo("mousemove", "--window", target, x, 400)
            return select.select([source.stdout], [], [], 0)[0]
        self.wait_title("^File to drag$")
        self.xdo("getactivewindow", "windowmove", "%1", 0, 0)
        self.xdo(*self._to(50, 100), "sleep", 0.2, "mousedown", 1, "sleep", 0.2, *self._to(150, 150))
        self.wait(is_wanted, "the editor to want the file")
        self.xdo("mouseup", 1)
        self.wait(lambda: source.poll() is not None, "the drop to end")

    def key(self, *keys):
        for key in keys:
            self.xdo("key", key)

    def type(self, text):
        self.xdo("type", "--delay", 4, "--", text)

    def keys(self, names):
        """Several keys, between blanks, in one go."""
        self.xdo("key", "--delay", 4, *names.split())

    def enter(self, text, *then):
        """Replaces the text of the entry that has the focus, and presses Enter and any other keys."""
        self.xdo("key", "ctrl+a", "BackSpace", "type", "--delay", 4, "--args", 1, "--", text, "key", "Return", *then)

    def select(self, name):
        """Selects the node or note that a search finds first, and leaves the focus on the canvas."""
        self.xdo("key", "ctrl+f", "type", "--delay", 4, "--args", 1, "--", name, "key", "Escape")

    # The widgets

    def _frames(self):
        for application in pyatspi.Registry.getDesktop(0):
            try:
                if application and application.get_process_id() == self.process.pid:
                    application.setCacheMask(0)
                    return list(application)
            except Exception:  # an editor that has just ended is still listed
                continue
        return []

    @staticmethod
    def _extents(widget):
        return widget.queryComponent().getExtents(pyatspi.WINDOW_COORDS)

    def _walk(self):
        """(widget, name) in reading order, the newest window first, but for the pages of a stack that were never shown.
        Every question is a round trip on the bus, so it asks few."""
        stack = [(frame, False) for frame in self._frames()]
        while stack:
            widget, is_page = stack.pop()
            try:
                name = widget.name
                if name == "GtkScrollbar" or (is_page and self._extents(widget).width == 0):
                    continue
                children = filter(None, map(widget.getChildAtIndex, reversed(range(widget.childCount))))
                stack += [(child, name == "GtkStackPage") for child in children]
            except Exception:  # it went while we looked
                continue
            yield widget, "" if re.fullmatch(r"(Gtk|Adw|Pl)[A-Z]\w+", name or "") else name or ""

    def widgets(self):
        """(widget, role, name) of all that are laid out."""
        for widget, name in self._walk():
            try:
                role = widget.getRoleName()
            except Exception:  # it went while we looked
                continue
            if self._is_shown_as(widget, None):
                yield widget, role, name

    def _is_shown_as(self, widget, role):
        with contextlib.suppress(Exception):  # it went while we looked
            return (not role or role == widget.getRoleName()) and self._extents(widget).width > 0
        return False

    def text(self):
        """The names of the widgets, and so every label, a line each."""
        return "\n".join(name for _, name in self._walk() if name)

    def wait_text(self, pattern, seconds=PATIENCE):
        """The match of a regular expression in text()."""
        return self.wait(lambda: re.search(pattern, self.text(), re.M), lambda: f"{pattern!r} in:\n{self.text()}", seconds)

    def find(self, name, role=None):
        """The first widget whose whole name matches a regular expression. Roles are such as "push button" and "text"."""
        def look():
            return next(([widget] for widget, its_name in self._walk()
                         if re.fullmatch(name, its_name, re.S) and self._is_shown_as(widget, role)), None)
        return self.wait(look, lambda: f"a widget {name!r} ({role}) in:\n{self.text()}")[0]

    def see(self, pattern, role=None, seconds=PATIENCE):
        """The last widget of the active window in whose name a regular expression is found. For the inspector, the
        strip and a dialog's buttons it is many times quicker than find() and wait_text()."""
        def look():
            title = self.title()
            with contextlib.suppress(Exception):  # a widget went while we looked
                stack = [frame for frame in self._frames() if frame.name == title][-1:]
                while stack:
                    widget = stack.pop()
                    if re.search(pattern, widget.name) and self._is_shown_as(widget, role):
                        return [widget]
                    stack += filter(None, map(widget.getChildAtIndex, range(widget.childCount)))
            return None
        return self.wait(look, lambda: f"{pattern!r} ({role}) in:\n{self.text()}", seconds)[0]

    def see_toast(self, cause, pattern):
        """A toast may go before a slow machine has found it, so cause() is called until it is seen."""
        def seen():
            cause()
            with contextlib.suppress(AssertionError):
                return self.see(pattern, seconds=3)
            return None
        self.wait(lambda: seen() is not None, f"the toast {pattern!r}")

    @staticmethod
    def _is_busy(widget):
        while widget and widget.getRoleName() != "frame":
            widget.clearCache()
            if widget.getState().contains(pyatspi.STATE_BUSY):
                return True
            widget = widget.parent
        return False

    def box(self, name, role=None):
        """(x, y, width, height) in its window, once the results round it have all come and it has stopped moving."""
        def at_rest():
            widget = self.find(name, role)
            with contextlib.suppress(GLib.Error):  # it went while we looked
                if self._is_busy(widget):
                    return None
                box = tuple(self._extents(widget))
                self.settle()
                if box[2] > 0 and box == tuple(self._extents(widget)) and re.fullmatch(name, widget.name, re.S):
                    return box
            return None
        x, y, width, height = self.wait(at_rest, f"{name!r} to come to rest")
        return x + FRAME, y + FRAME, width, height

    def centre(self, name, role=None):
        x, y, width, height = self.box(name, role)
        return x + width / 2, y + height / 2

    def press(self, name, role=None):
        """Clicks a widget of the active window with the mouse."""
        self.click(*self.centre(name, role))

    def activate(self, name, role="push button"):
        """Presses a button without the mouse, so also one that is scrolled out of sight."""
        self.find(name, role).queryAction().doAction(0)
        self.settle()

    def value(self, name):
        """The text in an entry."""
        text = self.find(name, "text").queryText()
        return text.getText(0, text.characterCount)

    def fill(self, name, text):
        """Types into an entry, and presses Enter."""
        self.press(name, "text")
        self.key("ctrl+a")
        self.type(text) if text else self.key("BackSpace")
        self.key("Return")

    def choose_file(self, title, path, typed=True):
        """Answers a file chooser. A path that is not `typed` must be the one that it suggests."""
        self.wait_title(f"^{title}$")
        if typed:
            self.key("ctrl+l" if title == "Open" else "ctrl+a")
            self.type(str(path))
        self.wait(lambda: str(path) in self._entries(), "the path in the file chooser")
        button = self.see("Open|Save", "push button").queryAction()
        def accept():  # the chooser ignores the button while it reads a folder
            with contextlib.suppress(Exception):
                button.doAction(0)
            with contextlib.suppress(AssertionError):
                return wait(lambda: self.title() != title, "", 2)
        self.wait(accept, "the file chooser to close")

    def _entries(self):
        for widget, role, _ in self.widgets():
            if role == "text":
                text = widget.queryText()
                yield text.getText(0, text.characterCount)

    def answer(self, title, button, says=""):
        """Waits for a dialog with a label in which `says` is found, presses a button of it, and waits for it to go."""
        self.wait_title(f"^{re.escape(title)}$")
        self.see(says)
        self.see(f"{button}$", "push button").queryAction().doAction(0)
        self.wait(lambda: self.title() != title, f"{title!r} to close")

    def pick(self, *names):
        """Presses items of an open menu: submenus, and then a command."""
        for name in names:
            self.see(f"^{re.escape(name)}$", "menu item").queryAction().doAction(0)
        self.settle()

    def wait_value(self, name, text):
        entry = self.see(f"^{name}$", "text").queryText()
        self.wait(lambda: entry.getText(0, entry.characterCount) == text, f"{text!r} in {name}")

    def screenshot(self, path, whole_screen=False):
        """Of the active window, or of the screen with its popovers and dialogs."""
        time.sleep(0.3)
        self.wait(self.title, "a window")
        output("import", "-window", "root" if whole_screen else output("xdotool", "getactivewindow").strip(), path)

    def kill(self):
        """Ends it as a crash would."""
        self.process.kill()
        self.process.wait()


class WindowTest(unittest.TestCase):
    """Each test has an empty home folder, self.folder. It fails if an editor crashed or warned."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="petrilens-", ignore_cleanup_errors=True)
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def start(self, *arguments, **options):
        editor = Editor(self.folder, *arguments, **options)
        self.addCleanup(self._end, editor)
        return editor

    def _end(self, editor):
        editor.kill()
        self.assertNotRegex(TOLERATED.sub("", editor.log.read_text()), "Sanitizer|runtime error|CRITICAL|WARNING")
        self.assertIn(editor.process.returncode, (0, -9), editor.log.read_text())


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("-o", "--output", type=Path)
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--screen", action="store_true", help="the whole screen, with popovers and dialogs")
    parser.add_argument("--size", default="1280x720")
    parser.add_argument("words", nargs="*")
    options = parser.parse_args()
    steps = [word for word in options.words if "(" in word]
    arguments = [Path(word).resolve() if Path(word).exists() else f"--example={word}" for word in options.words if word not in steps]
    with tempfile.TemporaryDirectory(prefix="petrilens-", ignore_cleanup_errors=True) as home:
        editor = Editor(home, *arguments, dark=options.dark, size=options.size.split("x"))
        try:
            scope = {"e": editor, "time": time}
            for step in steps:
                exec(step, scope)
            if options.output:
                time.sleep(0.7)
                editor.screenshot(options.output, options.screen)
        finally:
            editor.kill()
            print(editor.log.read_text(), end="", file=sys.stderr)


if __name__ == "__main__":
    main()
