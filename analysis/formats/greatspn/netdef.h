/* The codes of GreatSPN's .net files. */
#pragma once

#define PL_NETDEF_NO_VALUE (-7134)      /* a parameter's value: it is a template */
#define PL_NETDEF_IN_DEF (-510)         /* a rate: its expression is in the .def file */
#define PL_NETDEF_COLOURED (-10000)     /* a marking below this is coloured */
#define PL_NETDEF_FIRST_PARAMETER 20000 /* a multiplicity: the first marking parameter */
#define PL_NETDEF_DETERMINISTIC 127     /* a transition's kind */
#define PL_NETDEF_MEASURES 256          /* the section of the .def file that holds them */

/* The angle of a transition, in steps of 45 degrees, by its orientation. */
#define PL_NETDEF_TURNS                                                                                      \
    {                                                                                                        \
        2, 0, 3, 1                                                                                           \
    }

/* The name of the .def file beside a .net file, in the same case. */
char *pl_netdef_companion(const char *path);
