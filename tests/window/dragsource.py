"""Stands in for a file manager: a small window from which one file can be dragged, once. It prints a line when another
window would take the file."""
import sys
from pathlib import Path

import gi

gi.require_versions({"Gdk": "4.0", "Gtk": "4.0"})
from gi.repository import Gdk, GLib, Gtk


def report(drag, _):
    if drag.get_selected_action():
        print("wanted", flush=True)


loop = GLib.MainLoop()
uris = GLib.Bytes(f"{Path(sys.argv[1]).as_uri()}\r\n".encode())
source = Gtk.DragSource(content=Gdk.ContentProvider.new_for_bytes("text/uri-list", uris))
source.connect("drag-begin", lambda _, drag: drag.connect("notify::selected-action", report))
source.connect("drag-end", lambda *_: loop.quit())
window = Gtk.Window(title="File to drag", default_width=200, default_height=200)
window.add_controller(source)
window.present()
loop.run()
