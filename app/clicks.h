/* Keeps GTK from losing a quick click or the end of a drag.
 *
 * After a layout GTK makes up a motion event, with the buttons that the X server holds at that moment. If a
 * release is still on its way, a gesture sees a motion with no button, and gives up before the release comes.
 */
#pragma once

/* Drops those events in every window that is made from now on, GTK's own dialogs included. */
void pl_guard_clicks(void);
