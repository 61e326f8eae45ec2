/* The words of the native format, which docs/reference/formats.md describes. */
#pragma once

#define PL_NATIVE_TOOL "petrilens"
#define PL_NATIVE_VERSION "2"

/* The element under <toolspecific> that holds the attributes of a node or an arc. Other tools search a whole
 * file for <place>, <transition> and <arc>, so no element of ours may have those names. */
#define PL_NATIVE_ATTRIBUTES "attributes"
