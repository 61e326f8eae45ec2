/* Colours as drawn: a symmetric net (Chiola, Dutheillet, Franceschinis & Haddad 1993), kept as text in a
 * superset of the syntax of GreatSPN's editor. docs/reference/colours.md has the meaning; system/unfolding/
 * compiles it.
 *
 * Classes, variables, multisets and parameters are PlDefinitions that share one name space. A name that is no
 * plain word stands in quotes, as pl_expr_quote() gives it. Below, (a)? is optional and (a)* repeats.
 *
 *   PL_CLASS     expression = (circular | ordered | enum | agent)? part (+ part)*  |  domain
 *   PL_VARIABLE  domain     = the name of a class that is no product, or of a subclass
 *   PL_MULTISET  expression = multiset, over its `domain`
 *   a place      domain (NULL: plain tokens); tokens = multiset, or a number: that many of each colour;
 *                the capacity holds for each colour
 *   an arc       weight = multiset on a coloured place, a number on a plain one
 *   a transition has an instance for each binding of the variables in its arcs and attributes that passes the
 *                guard. Its guard, value, servers and arguments are numbers.
 *
 *   domain   = Class (* Class)*                                      Job * Cpu
 *   part     = ((prefix)? {number .. number} | {name (, name)*}) (is Subclass)?      p{1..N}   {a, b} is Fast
 *   multiset = term ((+ | -) term)*                                  <All> - <c1>
 *   term     = (number (*)?)? ([number])? body                       k-1<x,y>   [x != c1]<x>
 *   body     = <position (, position)*> ([number])?  |  Multiset  |  #place  |  (multiset)
 *   position = item ((+ | -) item)*                                  All-x
 *   item     = colour | All | Class | Subclass | Subclass[colour]
 *   colour   = (variable | a colour's name | @[i]) (++ | --)*
 *
 * A condition before a body keeps or drops it; a filter after a tuple sees each of its colours as @[0],
 * @[1]...
 * ++ and -- wrap around in a circular or ordered class. In another, a binding whose arc leaves it is dropped.
 * A number is an expression of expr/expr.h, with these further operands:
 *
 *   colour (== | != | < | <= | > | >=) colour      colour (in | !in) (Class | Subclass)
 *   CN[colour]                  its position in its class, from 1
 *   Card[Class | Subclass | #place]
 *   #p, X{t}                    the sums over all colours or bindings
 *   #p[position (, position)*]  the tokens of these colours: #p[x], #p[c1, All]
 *   X{t[position (, position)*]}   of these bindings; its variables come in the order of their definitions */
#pragma once

#include "analysis/net/net.h"

/* Whether the net has a class, a variable, a named multiset or a place with a domain. Linear in the places.
 */
gboolean pl_net_is_coloured(const PlNet *net);

/* Whether expressions mention definitions of this kind by their bare names: all but measures. */
static inline gboolean pl_kind_is_symbol(PlKind kind)
{
    return kind == PL_PARAMETER || (kind >= PL_CLASS && kind <= PL_MULTISET);
}

/* The symbols: the parameters, then the classes, the variables and the multisets. */
guint pl_net_n_symbols(const PlNet *net);
const PlDefinition *pl_net_symbol_at(const PlNet *net, guint index);

/* The symbol of that name, or NULL. Linear time. */
const PlDefinition *pl_net_find_symbol(const PlNet *net, const char *name);

/* Adds a class, a variable or a multiset. `domain` is NULL for a class, and `expression` for a variable. */
PlDefinition *pl_net_add_colour_definition(PlNet *net, PlKind kind, const char *name, const char *domain,
                                           const char *expression);
