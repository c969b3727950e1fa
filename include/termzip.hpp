// termzip for C++17: a header-only layer over termzip.h, which documents each call and its cost.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
//     termzip::Grammar grammar;
//     termzip::Symbol s = grammar.symbol("s", 1);
//     termzip::Variable x = grammar.variable("X");
//     termzip::Substitution unifier = grammar.substitution();
//     if (unifier.unify(s(x), grammar.parse_term("s^1000(zero)")))
//         std::cout << unifier.apply(x).size();  // 1000
//
// Lifetime
//   A Term or Context retains its rules while it lives, and Grammar::collect() reclaims the rest.
//   Everything keeps its grammar alive, so any order of destruction is safe. An object that was
//   default-constructed or moved from is empty: using it throws.
//
// Errors
//   A call that fails throws termzip::Error and changes nothing. "No solution" is a result.
//
// Threads
//   One thread at a time uses a grammar and all that came from it. Copying and destroying count
//   as use. Grammars are independent, and an Interrupt may be tripped from anywhere.
//
// Mixing with C
//   get() gives the pointer of a grammar or an object, and handle() that of a symbol, term or
//   context. Grammar::wrap() goes the other way.
//
// Include this file, not its parts. Namespace termzip::detail is private.

#ifndef TERMZIP_HPP
#define TERMZIP_HPP

#include "termzip/base.hpp"          // errors, big numbers, lists of arguments
#include "termzip/terms.hpp"         // symbols, terms, contexts
#include "termzip/substitution.hpp"  // unifying, matching, applying
#include "termzip/matching.hpp"      // solutions and solved forms of context matching
#include "termzip/search.hpp"        // constraints and places
#include "termzip/order.hpp"         // KBO and LPO
#include "termzip/index.hpp"         // retrieving terms
#include "termzip/rewriting.hpp"     // normal forms
#include "termzip/template.hpp"      // rules with parameters
#include "termzip/document.hpp"      // parsed rules and queries
#include "termzip/grammar.hpp"       // where all of these come from

#endif
