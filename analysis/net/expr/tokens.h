/* Text as tokens, for the attributes of a coloured net (see net/colours.h). Whether a word is a colour or a
 * number depends on the net, but what kind of thing it names shows in the text alone. */
#pragma once

#include "analysis/net/expr/expr.h"

typedef enum {
    PL_TOKEN_END,
    PL_TOKEN_NUMBER,
    PL_TOKEN_SIGN,       /* an operator or a bracket */
    PL_TOKEN_FUNCTION,   /* a word before an opening bracket */
    PL_TOKEN_NAME,       /* a symbol, a colour, a subclass or a keyword */
    PL_TOKEN_PLACE,      /* after #, in cap(), or after the colon of Q{} or W{} */
    PL_TOKEN_TRANSITION, /* in X{} */
} PlTokenKind;

typedef struct {
    PlTokenKind kind;
    char *text;       /* without quotes; "" at the end */
    gsize start, end; /* where it stands, with its quotes */
    gboolean is_quoted;
} PlToken;

/* An array of PlToken, the last of which is PL_TOKEN_END. Any text has tokens. */
GArray *pl_tokenize(const char *text);

/* Whether the token is this sign, or this unquoted word in any case. */
gboolean pl_token_is(const PlToken *token, const char *spelling);

/* Whether the token may be the name of something of this kind. */
gboolean pl_token_names(const PlToken *token, PlNameKind kind);
