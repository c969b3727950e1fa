/*
 * termzip 0.3.0: unify, match, order, index and rewrite grammar-compressed terms.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * This header is the reference manual. It is generated from src/ffi by `make bindings`.
 *
 * A grammar holds terms and contexts (terms with one hole) as shared rules, so a term of 2^200
 * symbols can take a few kilobytes. Every call works on the rules, never expands them, and is
 * exact. "The paper" is Gascon, Godoy and Schmidt-Schauss, "Unification and Matching on
 * Compressed Terms".
 *
 * Start here
 *   Set up       termzip_grammar_new, termzip_substitution_new, termzip_error_message
 *   Build        termzip_parse_term; or termzip_make_symbol, termzip_make_named_variable and
 *                termzip_make_term, and for compressed terms termzip_make_hole,
 *                termzip_make_context, termzip_power and termzip_plug
 *   Unify        termzip_unify, then termzip_apply and termzip_undo
 *   Match        termzip_match
 *   k-CMD        termzip_match_contexts and termzip_count_matches, for patterns with context
 *                variables such as F(a); termzip_solutions_new lists all solutions
 *   Read back    termzip_root, termzip_size, termzip_equal, termzip_write
 *   Clean up     termzip_string_free, termzip_substitution_free, termzip_grammar_free
 *
 * Calls
 *   A call that can fail takes the grammar first and returns a termzip_status. Its results go
 *   through the pointers at the end. "No solution" is a result, never a status, and a limit that
 *   was hit never reads as "no". A call that fails changes nothing but the grammar's error
 *   message: it makes no rule, binds no variable and writes no result.
 *
 *   Each function lists the errors of its own. Besides, any call may report a NULL pointer, a
 *   handle that is not live or of the wrong kind, bad UTF-8, an input past a TERMZIP_MAX_ limit,
 *   one of the grammar's limits, or a lack of memory.
 *
 * Pointers
 *   No pointer may be NULL unless it is marked optional, or its count or capacity is 0. The
 *   library keeps no pointer that it is given. A result may be written over an argument.
 *
 * Handles and objects
 *   Symbols, terms and contexts are 64-bit handles, which need no freeing; see "Reclaiming".
 *   Objects are opaque pointers, and yours: each type has a _free, which accepts NULL. Free
 *   them in any order, before or after their grammar.
 *
 * Text
 *   Text comes in as a pointer and a length in bytes, or TERMZIP_AUTO_LENGTH if it ends in NUL.
 *   It is UTF-8. A `char *` result is yours: it ends in NUL, the optional `length` beside it
 *   gets its bytes without that NUL (a name may hold others), and termzip_string_free() frees
 *   it. A `const char *` result is borrowed.
 *
 * Numbers
 *   Sizes, indices, exponents and counts have no upper bound, and cross as decimal text. Each
 *   such function has a twin that ends in _u64, and fails with TERMZIP_OVERFLOW if a result
 *   does not fit. Indices, argument positions and path steps count from 0.
 *
 * Arrays
 *   A result of variable length goes into your array, which has room for `capacity` items.
 *   `*count` gets the number of items, also with TERMZIP_BUFFER_TOO_SMALL, which leaves the array
 *   as it was. So NULL and 0 ask for the count.
 *
 * Threads
 *   One thread uses a grammar and its objects at a time, and it may be any thread. Grammars are
 *   independent. An object that is not in use may be freed on any thread while its grammar is
 *   busy, and an interrupt token may be tripped from anywhere. The library starts no thread,
 *   keeps no thread-local state, and does not recurse on its input.
 *
 * Cost
 *   "The rules of" a term are those that it reaches, and their depth is the longest chain of
 *   rules among them. Neither depends on the term's expanded size. Arithmetic on numbers past
 *   64 bits adds a factor of their length.
 *
 *   Sizes, heights, hashes, weights and proved equalities are remembered per rule, so a call pays
 *   for them only on "new rules": those that no call has asked about yet. What is remembered
 *   counts as memory, and is dropped before a call fails for the memory limit. Big numbers are
 *   kept only up to 32 MiB in all, or an eighth of the memory limit.
 *
 * Compatibility
 *   Later versions add functions and enumerators, and change none. Treat a status that you do
 *   not know as a failure. An enumerator comes in as an `int`, and is checked.
 *
 * Contents
 *  1. Version
 *  2. Statuses and strings
 *  3. Grammars and their errors
 *  4. Handles
 *  5. Symbols and variables
 *  6. Building terms and contexts
 *  7. Substitutions
 *  8. Unifying and matching
 *  9. Applying substitutions
 * 10. Context matching
 * 11. Solved forms
 * 12. Constraints and places
 * 13. Reading terms and rules
 * 14. Measuring
 * 15. Positions in terms
 * 16. Comparing
 * 17. Cutting contexts
 * 18. Term orders
 * 19. Variants and generalisation
 * 20. Indexing terms
 * 21. Subsumption
 * 22. Rewriting
 * 23. Rules with parameters
 * 24. Dags in and out
 * 25. Compressing
 * 26. Parsing
 * 27. Writing
 * 28. Reclaiming, and your words on handles
 * 29. Limits and interrupts
 */

#ifndef TERMZIP_H
#define TERMZIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** The version of this header. termzip_version() has that of the library. */
#define TERMZIP_VERSION "0.3.0"
#define TERMZIP_VERSION_MAJOR 0
#define TERMZIP_VERSION_MINOR 3
#define TERMZIP_VERSION_PATCH 0

/** The version of this header as one number that grows with each release. */
#define TERMZIP_VERSION_NUMBER \
    (TERMZIP_VERSION_MAJOR * 1000000 + TERMZIP_VERSION_MINOR * 1000 + TERMZIP_VERSION_PATCH)

/** As the length of text: it ends at the first NUL. */
#define TERMZIP_AUTO_LENGTH SIZE_MAX

#ifdef __cplusplus
extern "C" {
#endif

/* ================================================================================================
 *  1. Version
 * ============================================================================================= */

/** The version of the library that is running, such as "1.2.3". The text is static. */
const char *termzip_version(void);

/**
 * The version of the library that is running, as major * 1000000 + minor * 1000 + patch. It has
 * every function of this header if that is at least TERMZIP_VERSION_NUMBER.
 */
uint32_t termzip_version_number(void);

/* ================================================================================================
 *  2. Statuses and strings
 * ============================================================================================= */

/** How a call ended. termzip_error_message() names the cause of a failure. */
typedef enum {
    /** The call succeeded. */
    TERMZIP_OK = 0,
    /** The call used up its steps. */
    TERMZIP_STEP_LIMIT = 1,
    /** The call used up its time. */
    TERMZIP_TIME_LIMIT = 2,
    /** The call would take the grammar past its memory limit. */
    TERMZIP_MEMORY_LIMIT = 3,
    /** The system refused an allocation. */
    TERMZIP_OUT_OF_MEMORY = 4,
    /** The grammar's interrupt token is tripped. */
    TERMZIP_INTERRUPTED = 5,
    /** A pointer that is not optional is NULL. */
    TERMZIP_NULL_ARGUMENT = 6,
    /** A handle was reclaimed or never made, or a handle or object is another grammar's. */
    TERMZIP_BAD_HANDLE = 7,
    /** A handle stands for another kind of thing than the call takes. */
    TERMZIP_WRONG_KIND = 8,
    /** A symbol got the wrong number of arguments. */
    TERMZIP_WRONG_ARITY = 9,
    /** An index, path, depth or mark lies outside what it refers to. */
    TERMZIP_OUT_OF_RANGE = 10,
    /** An input is past a TERMZIP_MAX_ limit, or a result past the call's own limit. */
    TERMZIP_TOO_LARGE = 11,
    /** First-order solving would have to bind a context variable: use context matching. */
    TERMZIP_NOT_FIRST_ORDER = 12,
    /** Unification and matching met in one substitution. */
    TERMZIP_MIXED_SUBSTITUTION = 13,
    /** An argument makes no sense for another reason, such as an unknown enumerator. */
    TERMZIP_INVALID_ARGUMENT = 14,
    /** Text is not in the problem syntax. See termzip_error_line(). */
    TERMZIP_SYNTAX_ERROR = 15,
    /** Text is not UTF-8. */
    TERMZIP_BAD_UTF8 = 16,
    /** The result of a _u64 function does not fit. */
    TERMZIP_OVERFLOW = 17,
    /** An array is too short for the result. Its count says how long it must be. */
    TERMZIP_BUFFER_TOO_SMALL = 18,
    /** A fault in the library. Alone among failures, it may leave the grammar unsound: free it. */
    TERMZIP_INTERNAL_ERROR = 19,
    /** Rewriting came back to a term, so there is no normal form to reach. */
    TERMZIP_LOOP = 20,
    /** An instance would hold two variables of one name, from different banks. */
    TERMZIP_NAME_CLASH = 21,
} termzip_status;

/** The name of a termzip_status, such as "TERMZIP_OK", or "unknown status". The text is static. */
const char *termzip_status_name(int status);

/**
 * Whether a termzip_status says that steps, time or memory ran out, or that the call was
 * interrupted. Then the answer is unknown, and the same call may succeed later.
 */
bool termzip_status_is_limit(int status);

/** Frees a `char *` result of any function here, or does nothing for NULL. It needs no grammar. */
void termzip_string_free(char *string);

/* ================================================================================================
 *  3. Grammars and their errors
 * ============================================================================================= */

/**
 * A store of symbols, terms and contexts, and the home of every operation on them.
 * One thread uses it at a time, and it may be any thread.
 */
typedef struct termzip_grammar termzip_grammar;

/**
 * Makes an empty grammar. Its only limit is on memory: half of what the machine has, or the
 * container if that is less. Free it with termzip_grammar_free().
 */
termzip_status termzip_grammar_new(termzip_grammar **grammar);

/**
 * Frees a grammar with all its rules, or does nothing for NULL. Its objects must still be freed,
 * and are good for nothing else. Strings that it returned stay valid.
 */
void termzip_grammar_free(termzip_grammar *grammar);

/**
 * Why the latest failed call on this grammar failed, in UTF-8; empty if none has. A call that
 * succeeds leaves it as it is. The text is valid until the next failure or until the grammar is
 * freed. Never NULL, even for a NULL grammar.
 */
const char *termzip_error_message(const termzip_grammar *grammar);

/**
 * The line of the latest failure, from 1, if that was TERMZIP_SYNTAX_ERROR; else 0.
 * The message of a syntax error starts with "LINE:COLUMN: ".
 */
size_t termzip_error_line(const termzip_grammar *grammar);

/** The column that goes with termzip_error_line(), in code points from 1; else 0. */
size_t termzip_error_column(const termzip_grammar *grammar);

/* ================================================================================================
 *  4. Handles
 *
 * A handle is never 0 and is below 2^62. Every call checks its handles: one that was reclaimed
 * or is another grammar's gives TERMZIP_BAD_HANDLE, and one of another kind TERMZIP_WRONG_KIND.
 * Equal handles are equal terms. The converse holds for plain terms, which are built without
 * contexts; for the rest there is termzip_equal().
 * ============================================================================================= */

/** No handle: the result of a search that found nothing. */
#define TERMZIP_NONE 0

/** What a handle stands for. */
typedef enum {
    /** A function symbol. */
    TERMZIP_KIND_SYMBOL = 0,
    /** A first-order variable: a term and a head. */
    TERMZIP_KIND_VARIABLE = 1,
    /** Any other term. */
    TERMZIP_KIND_TERM = 2,
    /** A context variable: a context and a head. */
    TERMZIP_KIND_CONTEXT_VARIABLE = 3,
    /** Any other context. */
    TERMZIP_KIND_CONTEXT = 4,
} termzip_kind;

/** A function symbol: a name and an arity. */
typedef uint64_t termzip_symbol;

/** A term. A first-order variable is a term. */
typedef uint64_t termzip_term;

/** A term with exactly one hole. A context variable F is the context `F([.])`. */
typedef uint64_t termzip_context;

/** A termzip_term or a termzip_context. */
typedef uint64_t termzip_expr;

/** What stands at a position: a termzip_symbol, a variable or a context variable. */
typedef uint64_t termzip_head;

/** Tells what any handle stands for. Cost: constant. */
termzip_status termzip_kind_of(termzip_grammar *grammar, uint64_t handle, termzip_kind *kind);

/* ================================================================================================
 *  5. Symbols and variables
 *
 * They last as long as their grammar, and making one again gives the same handle. A variable is
 * known by its name; variable number n has the name `_n`. Each call here takes time linear in
 * the length of the name.
 * ============================================================================================= */

/** How a symbol is written, which is part of what it is: `1`, `'1'` and `"1"` differ. */
typedef enum {
    /** Bare if the name is a plain word, a `$word` or a number, and in single quotes otherwise. */
    TERMZIP_SPELLING_NATURAL = 0,
    /** In single quotes. Only for a `$word` or a number is this another symbol than the natural. */
    TERMZIP_SPELLING_QUOTED = 1,
    /** In double quotes: a distinct object. */
    TERMZIP_SPELLING_DISTINCT = 2,
} termzip_spelling;

/**
 * The function symbol with this name and arity: `f/1` and `f/2` differ.
 *
 * @param name Any text, without quotes. It is quoted in print where it has to be.
 */
termzip_status termzip_make_symbol(termzip_grammar *grammar,
                                   const char *name,
                                   size_t name_length,
                                   size_t arity,
                                   termzip_symbol *symbol);

/**
 * termzip_make_symbol() for the symbols that only their quotes tell apart.
 *
 * @param spelling A termzip_spelling.
 * @retval TERMZIP_INVALID_ARGUMENT `spelling` is unknown.
 */
termzip_status termzip_make_spelled_symbol(termzip_grammar *grammar,
                                           const char *name,
                                           size_t name_length,
                                           size_t arity,
                                           int spelling,
                                           termzip_symbol *symbol);

/** The term that is the symbol `name` of arity 0. */
termzip_status termzip_make_constant(termzip_grammar *grammar,
                                     const char *name,
                                     size_t name_length,
                                     termzip_term *term);

/** Variable number `number`. */
termzip_status termzip_make_variable(termzip_grammar *grammar,
                                     uint32_t number,
                                     termzip_term *variable);

/**
 * The variable with this name.
 *
 * @param name A word that starts with a capital of Unicode 17 or `_`, but not `_` alone.
 * @retval TERMZIP_INVALID_ARGUMENT `name` is no such word.
 */
termzip_status termzip_make_named_variable(termzip_grammar *grammar,
                                           const char *name,
                                           size_t name_length,
                                           termzip_term *variable);

/** Context variable number `number`. termzip_plug() gives it its argument. */
termzip_status termzip_make_context_variable(termzip_grammar *grammar,
                                             uint32_t number,
                                             termzip_context *variable);

/** The context variable with this name, which is as for termzip_make_named_variable(). */
termzip_status termzip_make_named_context_variable(termzip_grammar *grammar,
                                                   const char *name,
                                                   size_t name_length,
                                                   termzip_context *variable);

/**
 * The variable and the context variable with this name, each TERMZIP_NONE if the grammar does not
 * have it. This makes nothing, so it may be asked for any text.
 */
termzip_status termzip_find_variable(termzip_grammar *grammar,
                                     const char *name,
                                     size_t name_length,
                                     termzip_term *variable,
                                     termzip_context *context_variable);

/** The name of a symbol or variable, without quotes. Free it with termzip_string_free(). */
termzip_status termzip_name(termzip_grammar *grammar,
                            termzip_head head,
                            char **name,
                            size_t *length);

/** How many arguments a head takes: 0 for a variable, 1 for a context variable. */
termzip_status termzip_arity(termzip_grammar *grammar, termzip_head head, size_t *arity);

/** How a symbol is spelled. */
termzip_status termzip_spelling_of(termzip_grammar *grammar,
                                   termzip_symbol symbol,
                                   termzip_spelling *spelling);

/**
 * Whether a head is a numbered variable of either kind, and which.
 *
 * @param number Optional. Gets the number, or 0 if there is none.
 */
termzip_status termzip_variable_number(termzip_grammar *grammar,
                                       termzip_head head,
                                       bool *is_numbered,
                                       uint32_t *number);

/* ================================================================================================
 *  6. Building terms and contexts
 *
 * These are the rule forms of the paper's Def. 2.2, and powers. Rules are immutable and shared:
 * the same call gives the same handle. Unless it says otherwise, a call here adds at most one
 * rule, in time linear in its arguments.
 * ============================================================================================= */

/**
 * The term `symbol(arguments)`.
 *
 * @retval TERMZIP_WRONG_ARITY `count` is not the symbol's arity.
 */
termzip_status termzip_make_term(termzip_grammar *grammar,
                                 termzip_symbol symbol,
                                 const termzip_term *arguments,
                                 size_t count,
                                 termzip_term *term);

/** The empty context `[.]`. It lasts as long as its grammar. */
termzip_status termzip_make_hole(termzip_grammar *grammar, termzip_context *hole);

/**
 * The context `symbol(arguments)`, in at most two rules.
 *
 * @param arguments Exactly one context, which may be the hole, and else terms.
 * @retval TERMZIP_WRONG_ARITY `count` is not the symbol's arity.
 * @retval TERMZIP_WRONG_KIND No argument is a context, or more than one.
 */
termzip_status termzip_make_context(termzip_grammar *grammar,
                                    termzip_symbol symbol,
                                    const termzip_expr *arguments,
                                    size_t count,
                                    termzip_context *context);

/** The term `context[filler]`: `context` with the term `filler` in its hole. */
termzip_status termzip_plug(termzip_grammar *grammar,
                            termzip_context context,
                            termzip_term filler,
                            termzip_term *term);

/** The context `outer[inner]`. */
termzip_status termzip_compose(termzip_grammar *grammar,
                               termzip_context outer,
                               termzip_context inner,
                               termzip_context *context);

/**
 * `base` composed with itself `exponent` times. The power 0 is the hole.
 *
 * @param exponent At most TERMZIP_MAX_POWER_DIGITS decimal digits, leading zeros aside.
 * @retval TERMZIP_INVALID_ARGUMENT `exponent` is empty, or holds anything but digits.
 */
termzip_status termzip_power(termzip_grammar *grammar,
                             termzip_context base,
                             const char *exponent,
                             size_t exponent_length,
                             termzip_context *context);

/** termzip_power() with a 64-bit exponent. */
termzip_status termzip_power_u64(termzip_grammar *grammar,
                                 termzip_context base,
                                 uint64_t exponent,
                                 termzip_context *context);

/* ================================================================================================
 *  7. Substitutions
 *
 * Terms never change: bindings live in a substitution, which each solving call extends. An answer
 * of "no" leaves it as it was, like a failure. Make one and reuse it, with marks and undo.
 *
 * A variable is read in a bank, a number up to TERMZIP_MAX_BANK. One variable in two banks is
 * two variables, so banks rename clauses apart without copying them. Use 0 if you need none.
 *
 * A substitution holds a unifier or a match, and may change sides once it is empty. A call that
 * would mix the two gives TERMZIP_MIXED_SUBSTITUTION. A unifier's values may hold variables that
 * it binds too. A match's values are final: their variables are constants.
 * ============================================================================================= */

/**
 * Bindings of variables, in the order in which they were made. It belongs to one grammar, and
 * keeps its values through termzip_collect().
 */
typedef struct termzip_substitution termzip_substitution;

/** Makes an empty substitution. Free it with termzip_substitution_free(). */
termzip_status termzip_substitution_new(termzip_grammar *grammar,
                                        termzip_substitution **substitution);

/** Frees a substitution, or does nothing for NULL. */
void termzip_substitution_free(termzip_substitution *substitution);

/** The number of bindings, which termzip_undo() can go back to. Cost: constant. */
termzip_status termzip_mark(termzip_grammar *grammar,
                            const termzip_substitution *substitution,
                            size_t *mark);

/**
 * Drops all bindings but the first `mark`, so 0 empties the substitution. Cost: linear in the
 * bindings dropped.
 *
 * @retval TERMZIP_OUT_OF_RANGE There are fewer than `mark` bindings.
 */
termzip_status termzip_undo(termzip_grammar *grammar,
                            termzip_substitution *substitution,
                            size_t mark);

/**
 * Binding number `index`, counted from the oldest. Cost: constant.
 *
 * @param variable Gets a variable or a context variable.
 * @param bank Optional. Gets the variable's bank.
 * @param value Gets a term or a context, as it was bound: termzip_apply() resolves it.
 * @param value_bank Optional. Gets the bank of the value's variables; any bank if it is ground.
 * @retval TERMZIP_OUT_OF_RANGE `index` is not below termzip_mark().
 */
termzip_status termzip_binding(termzip_grammar *grammar,
                               const termzip_substitution *substitution,
                               size_t index,
                               termzip_head *variable,
                               uint32_t *bank,
                               termzip_expr *value,
                               uint32_t *value_bank);

/**
 * termzip_binding() for all bindings made since `mark`, oldest first, so all of them for 0. Each
 * array has room for `capacity` items. Cost: linear in those bindings, without allocation.
 *
 * @param banks Optional.
 * @param value_banks Optional.
 * @retval TERMZIP_OUT_OF_RANGE There are fewer than `mark` bindings.
 */
termzip_status termzip_bindings_since(termzip_grammar *grammar,
                                      const termzip_substitution *substitution,
                                      size_t mark,
                                      termzip_head *variables,
                                      uint32_t *banks,
                                      termzip_expr *values,
                                      uint32_t *value_banks,
                                      size_t capacity,
                                      size_t *count);

/**
 * The value of a variable in `bank`, as it was bound. Cost: constant.
 *
 * @param value Gets TERMZIP_NONE if the variable is not bound.
 * @param value_bank Optional. Gets the bank of the value's variables, or 0.
 */
termzip_status termzip_lookup(termzip_grammar *grammar,
                              const termzip_substitution *substitution,
                              termzip_term variable,
                              uint32_t bank,
                              termzip_term *value,
                              uint32_t *value_bank);

/**
 * termzip_lookup() for a context variable.
 *
 * @param value_bank Optional.
 */
termzip_status termzip_lookup_context(termzip_grammar *grammar,
                                      const termzip_substitution *substitution,
                                      termzip_context variable,
                                      uint32_t bank,
                                      termzip_context *value,
                                      uint32_t *value_bank);

/**
 * Adds a binding to a unifier, for an index of your own. Binding a variable to itself succeeds
 * and adds nothing. Cost: that of the occurs check, at most one pass over the rules of `value`
 * and of the bindings that it reaches.
 *
 * @param bound Gets false, and nothing is bound, if the variable occurs in the value.
 * @retval TERMZIP_INVALID_ARGUMENT The variable is bound already.
 */
termzip_status termzip_bind(termzip_grammar *grammar,
                            termzip_substitution *substitution,
                            termzip_term variable,
                            uint32_t bank,
                            termzip_term value,
                            uint32_t value_bank,
                            bool *bound);

/**
 * Adds a binding to a match. It needs no occurs check. Cost: constant.
 *
 * @retval TERMZIP_INVALID_ARGUMENT The variable is bound already.
 */
termzip_status termzip_assign(termzip_grammar *grammar,
                              termzip_substitution *substitution,
                              termzip_term variable,
                              uint32_t bank,
                              termzip_term value,
                              uint32_t value_bank);

/** termzip_assign() for a context variable. */
termzip_status termzip_assign_context(termzip_grammar *grammar,
                                      termzip_substitution *substitution,
                                      termzip_context variable,
                                      uint32_t bank,
                                      termzip_context value,
                                      uint32_t value_bank);

/* ================================================================================================
 *  8. Unifying and matching
 *
 * Cost: on small terms, that of a plain recursive algorithm, without allocation. On dags, almost
 * linear in the rules. A small term that faces a context opens only the layers that it looks at,
 * each at the depth of the context's rules, and a value that is cut from a context adds as many
 * rules. Where large contexts are cut differently, polynomial in the rules.
 *
 * The rules of the bindings that the terms reach count too. Over many calls, a chain of aliases
 * costs its logarithm, and an occurs check the lesser of what the value reaches through the
 * bindings and what reaches the variable.
 * ============================================================================================= */

/**
 * Extends a unifier to a most general one that makes `left` and `right` equal, if there is one.
 * The occurs check is included.
 *
 * @retval TERMZIP_NOT_FIRST_ORDER A term holds a context variable.
 * @retval TERMZIP_MIXED_SUBSTITUTION The substitution holds a match.
 */
termzip_status termzip_unify(termzip_grammar *grammar,
                             termzip_substitution *substitution,
                             termzip_term left,
                             uint32_t left_bank,
                             termzip_term right,
                             uint32_t right_bank,
                             bool *unified);

/**
 * termzip_unify() for the `count` equations `lefts[i] = rights[i]` together: all or none.
 *
 * @param left_banks Optional. The bank of each left side; NULL puts all in bank 0.
 * @param right_banks Optional. The same for the right sides.
 */
termzip_status termzip_unify_all(termzip_grammar *grammar,
                                 termzip_substitution *substitution,
                                 const termzip_term *lefts,
                                 const uint32_t *left_banks,
                                 const termzip_term *rights,
                                 const uint32_t *right_banks,
                                 size_t count,
                                 bool *unified);

/**
 * Extends a match so that, applied once, it turns `pattern` into `target`, if it can. The target's
 * variables are constants, in this call and in later ones, even if the pattern has the same ones
 * in the same bank: `X` matches `f(X)`.
 *
 * @retval TERMZIP_NOT_FIRST_ORDER The pattern holds a context variable.
 * @retval TERMZIP_MIXED_SUBSTITUTION The substitution holds a unifier.
 */
termzip_status termzip_match(termzip_grammar *grammar,
                             termzip_substitution *substitution,
                             termzip_term pattern,
                             uint32_t pattern_bank,
                             termzip_term target,
                             uint32_t target_bank,
                             bool *matched);

/**
 * termzip_match() for `count` patterns and their targets together: all or none.
 *
 * @param pattern_banks Optional. The bank of each pattern; NULL puts all in bank 0.
 * @param target_banks Optional. The same for the targets.
 */
termzip_status termzip_match_all(termzip_grammar *grammar,
                                 termzip_substitution *substitution,
                                 const termzip_term *patterns,
                                 const uint32_t *pattern_banks,
                                 const termzip_term *targets,
                                 const uint32_t *target_banks,
                                 size_t count,
                                 bool *matched);

/* ================================================================================================
 *  9. Applying substitutions
 *
 * A result stays compressed: long chains in it become contexts, which are kept in balance. Cost:
 * linear in the rules of the term and of the values that it reaches, and the depth of their rules
 * for each two contexts that meet. Over many calls, a chain of aliases costs its logarithm.
 * ============================================================================================= */

/**
 * Gives unbound variables new numbers in the order in which it meets them, and remembers them
 * from call to call, as the literals of one clause need it. It belongs to one grammar.
 */
typedef struct termzip_renumbering termzip_renumbering;

/**
 * `term`, read in `bank`, with each bound variable of either kind replaced by its value. Unbound
 * variables keep their names. So do those in a match's values, which are constants of any bank.
 *
 * @retval TERMZIP_NAME_CLASH A unifier brings together two unbound variables that differ only in
 *     their banks. termzip_apply_renumbered() keeps them apart.
 */
termzip_status termzip_apply(termzip_grammar *grammar,
                             const termzip_substitution *substitution,
                             termzip_term term,
                             uint32_t bank,
                             termzip_term *applied);

/**
 * termzip_apply() for `count` terms, in one pass over the rules that they share. Each result
 * stands alone: two of them may have one name for variables of different banks.
 *
 * @param banks Optional. The bank of each term; NULL puts all in bank 0.
 * @param applied Gets `count` terms.
 */
termzip_status termzip_apply_all(termzip_grammar *grammar,
                                 const termzip_substitution *substitution,
                                 const termzip_term *terms,
                                 const uint32_t *banks,
                                 size_t count,
                                 termzip_term *applied);

/** termzip_apply() for a context. */
termzip_status termzip_apply_context(termzip_grammar *grammar,
                                     const termzip_substitution *substitution,
                                     termzip_context context,
                                     uint32_t bank,
                                     termzip_context *applied);

/** Makes a renumbering that starts at 0. Free it with termzip_renumbering_free(). */
termzip_status termzip_renumbering_new(termzip_grammar *grammar, termzip_renumbering **renumbering);

/** Frees a renumbering, or does nothing for NULL. */
void termzip_renumbering_free(termzip_renumbering *renumbering);

/**
 * termzip_apply(), but each unbound variable, in each bank, becomes the numbered variable that
 * `renumbering` has for it, or else the next one.
 *
 * New variables are numbered as they first occur in the written-out result, from left to right.
 * So the numbers do not depend on how the term and the values are cut into rules: after a
 * restart at the same number, two results are equal exactly if the instances are variants.
 */
termzip_status termzip_apply_renumbered(termzip_grammar *grammar,
                                        const termzip_substitution *substitution,
                                        termzip_term term,
                                        uint32_t bank,
                                        termzip_renumbering *renumbering,
                                        termzip_term *applied);

/**
 * Has a renumbering forget its variables, and go on with the number `first`. Cost: linear in the
 * variables forgotten.
 */
termzip_status termzip_renumbering_restart(termzip_grammar *grammar,
                                           termzip_renumbering *renumbering,
                                           uint32_t first);

/**
 * The number that the next new variable gets. After a start at 0, it is the number of variables
 * met. Cost: constant.
 */
termzip_status termzip_renumbering_next_number(termzip_grammar *grammar,
                                               const termzip_renumbering *renumbering,
                                               uint32_t *number);

/* ================================================================================================
 * 10. Context matching
 *
 * A problem is `count` equations `patterns[i] = targets[i]`, whose patterns may hold context
 * variables. A solution is a match that binds every variable of the patterns, in bank 0. The
 * targets' variables, of either kind, are constants, even where a pattern has the same ones.
 *
 * Cost: that of backtracking for small targets and early solutions, and near-linear for joins on
 * one key in trees. It is polynomial in the rules if the targets are plain and the number of
 * context variables is fixed (Theorem 3.19), and for searches, squares and joins on any target, as
 * docs/context-matching.md lists them. The general problem is NP-complete, so set a limit where
 * input is not trusted.
 * ============================================================================================= */

/**
 * The solutions of a problem that are yet to be given. It belongs to one grammar, and keeps what
 * it needs through termzip_collect().
 */
typedef struct termzip_solutions termzip_solutions;

/**
 * Whether a problem has a solution. If so, one replaces all bindings of `substitution`; if not,
 * those stay.
 */
termzip_status termzip_match_contexts(termzip_grammar *grammar,
                                      termzip_substitution *substitution,
                                      const termzip_term *patterns,
                                      const termzip_term *targets,
                                      size_t count,
                                      bool *matched);

/** The exact number of solutions of a problem. It does not list them, and adds no rule. */
termzip_status termzip_count_matches(termzip_grammar *grammar,
                                     const termzip_term *patterns,
                                     const termzip_term *targets,
                                     size_t count,
                                     char **number,
                                     size_t *length);

/** termzip_count_matches() in 64 bits. */
termzip_status termzip_count_matches_u64(termzip_grammar *grammar,
                                         const termzip_term *patterns,
                                         const termzip_term *targets,
                                         size_t count,
                                         uint64_t *number);

/**
 * Prepares to list the solutions of a problem. The search is left to termzip_solutions_next().
 * Free the result with termzip_solutions_free().
 */
termzip_status termzip_solutions_new(termzip_grammar *grammar,
                                     const termzip_term *patterns,
                                     const termzip_term *targets,
                                     size_t count,
                                     termzip_solutions **solutions);

/** Frees a list of solutions, finished or not, or does nothing for NULL. */
void termzip_solutions_free(termzip_solutions *solutions);

/**
 * Replaces all bindings of `substitution` by a solution that has not been given yet. A failure
 * loses none: repeat the call with higher limits.
 *
 * @param found Gets false, and the bindings stay, once there are no more.
 */
termzip_status termzip_solutions_next(termzip_grammar *grammar,
                                      termzip_solutions *solutions,
                                      termzip_substitution *substitution,
                                      bool *found);

/**
 * Whether `substitution`, applied to the patterns as by termzip_apply(), gives the targets.
 * It adds no rule. Cost: always polynomial in the rules (Theorem 5.10).
 */
termzip_status termzip_verify(termzip_grammar *grammar,
                              const termzip_substitution *substitution,
                              const termzip_term *patterns,
                              const termzip_term *targets,
                              size_t count,
                              bool *holds);

/**
 * The context with its hole at `depth` that two different terms have in common (JointCon,
 * Def. 3.1). Variables are compared as symbols. Cost: always polynomial in the rules.
 *
 * @param context Gets TERMZIP_NONE if there is none. Equal terms have none.
 */
termzip_status termzip_joint_context(termzip_grammar *grammar,
                                     termzip_term left,
                                     termzip_term right,
                                     const char *depth,
                                     size_t depth_length,
                                     termzip_context *context);

/** termzip_joint_context() with a 64-bit depth. */
termzip_status termzip_joint_context_u64(termzip_grammar *grammar,
                                         termzip_term left,
                                         termzip_term right,
                                         uint64_t depth,
                                         termzip_context *context);

/* ================================================================================================
 * 11. Solved forms
 *
 * A solved form gives each variable of the patterns a set of values, and stands for every way to
 * choose among them. Each solution of a context matching problem is in exactly one. With plain
 * targets and k context variables there are at most rules^k, however many solutions there are.
 *
 * The termzip_solved_form_ functions read the current form, in constant time. Before the first
 * form and after the last they give TERMZIP_OUT_OF_RANGE.
 * ============================================================================================= */

/** What a solved form allows for one variable. */
typedef enum {
    /** A first-order variable is the term `value`. */
    TERMZIP_SOLVED_TERM = 0,
    /** A context variable is the context `value`. */
    TERMZIP_SOLVED_CONTEXT = 1,
    /** A context variable is any C with `C[subterm] = value`: the paper's Contexts(B, B'). */
    TERMZIP_SOLVED_CONTEXTS = 2,
} termzip_solved_kind;

/**
 * The solved forms of a problem, one of them current. It belongs to one grammar, and keeps what
 * later forms need through termzip_collect(). The values of the current form are yours to retain.
 */
typedef struct termzip_solved_forms termzip_solved_forms;

/**
 * Prepares to list the solved forms of a problem, which is as for termzip_match_contexts().
 * Free the result with termzip_solved_forms_free().
 */
termzip_status termzip_solved_forms_new(termzip_grammar *grammar,
                                        const termzip_term *patterns,
                                        const termzip_term *targets,
                                        size_t count,
                                        termzip_solved_forms **solved_forms);

/** Frees a list of solved forms, finished or not, or does nothing for NULL. */
void termzip_solved_forms_free(termzip_solved_forms *solved_forms);

/**
 * Makes a form current that has not been yet. A failure loses none: repeat the call with higher
 * limits.
 *
 * @param found Gets false once there are no more.
 */
termzip_status termzip_solved_forms_next(termzip_grammar *grammar,
                                         termzip_solved_forms *solved_forms,
                                         bool *found);

/** The number of entries of the current form: one for each variable of the patterns. */
termzip_status termzip_solved_form_entry_count(termzip_grammar *grammar,
                                               const termzip_solved_forms *solved_forms,
                                               size_t *count);

/**
 * Entry number `index` of the current form, in the order in which the variables first occur.
 *
 * @param subterm Optional. Gets a proper subterm of `value` with TERMZIP_SOLVED_CONTEXTS, and
 *     else TERMZIP_NONE.
 * @retval TERMZIP_OUT_OF_RANGE There is no such entry.
 */
termzip_status termzip_solved_form_entry(termzip_grammar *grammar,
                                         const termzip_solved_forms *solved_forms,
                                         size_t index,
                                         termzip_head *variable,
                                         termzip_solved_kind *kind,
                                         termzip_expr *value,
                                         termzip_term *subterm);

/** The number of solutions in the current form, which is at least 1. */
termzip_status termzip_solved_form_solution_count(termzip_grammar *grammar,
                                                  const termzip_solved_forms *solved_forms,
                                                  char **number,
                                                  size_t *length);

/** termzip_solved_form_solution_count() in 64 bits. */
termzip_status termzip_solved_form_solution_count_u64(termzip_grammar *grammar,
                                                      const termzip_solved_forms *solved_forms,
                                                      uint64_t *number);

/* ================================================================================================
 * 12. Constraints and places
 *
 * A search is a context matching problem to which constraints can be added; all of them must hold.
 * A step leads from a symbol to one of its arguments, and a context's hole path is a word of steps.
 * A search can also mark one subterm of a pattern. Its places are the positions of that equation's
 * target at which the marked term stands in some solution, each once.
 *
 * A constraint on a variable that occurs in no pattern gives TERMZIP_INVALID_ARGUMENT.
 *
 * Cost: polynomial on every target for a fixed pattern that repeats no variable, and near-linear
 * on trees and lists for joins on one key. docs/searching.md has the borders.
 * ============================================================================================= */

/**
 * The places of a search that are yet to be given. It belongs to one grammar, and keeps what it
 * needs through termzip_collect().
 */
typedef struct termzip_places termzip_places;

/**
 * A context matching problem with constraints. It belongs to one grammar, and keeps its terms
 * through termzip_collect().
 */
typedef struct termzip_search termzip_search;

/**
 * Makes a search without constraints, for a problem as termzip_match_contexts() takes it. Free it
 * with termzip_search_free().
 */
termzip_status termzip_search_new(termzip_grammar *grammar,
                                  const termzip_term *patterns,
                                  const termzip_term *targets,
                                  size_t count,
                                  termzip_search **search);

/** Frees a search, or does nothing for NULL. */
void termzip_search_free(termzip_search *search);

/**
 * Keeps the solutions in which each step of a context variable's hole path is one of `count` given
 * steps, if `is_along`, and else those in which none is.
 *
 * @param symbols Optional. The symbol of each step, or TERMZIP_NONE for any. NULL is any for all.
 * @param arguments Optional. The argument of each step, or SIZE_MAX for any. NULL is any for all.
 */
termzip_status termzip_search_steps(termzip_grammar *grammar,
                                    termzip_search *search,
                                    termzip_context variable,
                                    bool is_along,
                                    const termzip_symbol *symbols,
                                    const size_t *arguments,
                                    size_t count);

/**
 * Keeps the solutions in which a context variable's hole path has exactly `depth` steps.
 *
 * @retval TERMZIP_TOO_LARGE `depth` is past 64.
 */
termzip_status termzip_search_depth(termzip_grammar *grammar,
                                    termzip_search *search,
                                    termzip_context variable,
                                    size_t depth);

/**
 * Keeps the solutions in which a variable of either kind differs from `other`. Each such constraint
 * can double the time of a count.
 *
 * @param other A variable of the same kind, or a term or context without variables.
 */
termzip_status termzip_search_differ(termzip_grammar *grammar,
                                     termzip_search *search,
                                     termzip_expr variable,
                                     termzip_expr other);

/**
 * Marks the subterm at `path` in the pattern of equation number `equation`, in place of any earlier
 * mark. A context variable counts as a symbol with one argument.
 *
 * @retval TERMZIP_OUT_OF_RANGE There is no such equation or position.
 */
termzip_status termzip_search_mark(termzip_grammar *grammar,
                                   termzip_search *search,
                                   size_t equation,
                                   const size_t *path,
                                   size_t path_length);

/** termzip_count_matches() under the constraints. */
termzip_status termzip_search_count(termzip_grammar *grammar,
                                    const termzip_search *search,
                                    char **number,
                                    size_t *length);

/** termzip_search_count() in 64 bits. */
termzip_status termzip_search_count_u64(termzip_grammar *grammar,
                                        const termzip_search *search,
                                        uint64_t *number);

/**
 * termzip_solutions_new() under the constraints that the search has now. The first
 * termzip_solutions_next() says whether there is a solution.
 */
termzip_status termzip_search_solutions(termzip_grammar *grammar,
                                        const termzip_search *search,
                                        termzip_solutions **solutions);

/** termzip_verify(), and whether `substitution` satisfies the constraints. */
termzip_status termzip_search_verify(termzip_grammar *grammar,
                                     const termzip_substitution *substitution,
                                     const termzip_search *search,
                                     bool *holds);

/**
 * The exact number of places. It adds no rule.
 *
 * @retval TERMZIP_INVALID_ARGUMENT The search has no mark.
 */
termzip_status termzip_count_places(termzip_grammar *grammar,
                                    const termzip_search *search,
                                    char **number,
                                    size_t *length);

/** termzip_count_places() in 64 bits. */
termzip_status termzip_count_places_u64(termzip_grammar *grammar,
                                        const termzip_search *search,
                                        uint64_t *number);

/**
 * Prepares to list the places of the search as it is now. The work is left to termzip_places_next().
 * Free the result with termzip_places_free().
 *
 * @retval TERMZIP_INVALID_ARGUMENT The search has no mark.
 */
termzip_status termzip_places_new(termzip_grammar *grammar,
                                  const termzip_search *search,
                                  termzip_places **places);

/** Frees a list of places, finished or not, or does nothing for NULL. */
void termzip_places_free(termzip_places *places);

/**
 * The preorder index of the next place, in ascending order. A failure loses none: repeat the call
 * with higher limits.
 *
 * @param subterm Optional. Gets the subterm at the place.
 * @param found Gets false, and the other results stay, once there are no more.
 */
termzip_status termzip_places_next(termzip_grammar *grammar,
                                   termzip_places *places,
                                   char **index,
                                   size_t *length,
                                   termzip_term *subterm,
                                   bool *found);

/**
 * termzip_places_next() with a 64-bit index.
 *
 * @param subterm Optional.
 */
termzip_status termzip_places_next_u64(termzip_grammar *grammar,
                                       termzip_places *places,
                                       uint64_t *index,
                                       termzip_term *subterm,
                                       bool *found);

/* ================================================================================================
 * 13. Reading terms and rules
 *
 * termzip_root() shows a term as a tree, however it is stored. termzip_rule() shows how.
 * ============================================================================================= */

/** The form of a rule, with the children that termzip_rule() reports for it. */
typedef enum {
    /** A variable. No children. */
    TERMZIP_FORM_VARIABLE = 0,
    /** A term `f(A, ..)` or a constant. The children are its arguments. */
    TERMZIP_FORM_APPLICATION = 1,
    /** A term `C[A]`. The children are C and A. */
    TERMZIP_FORM_PLUG = 2,
    /** The context `[.]`. No children. */
    TERMZIP_FORM_HOLE = 3,
    /** A context variable. No children. */
    TERMZIP_FORM_CONTEXT_VARIABLE = 4,
    /** A context `f(A, .., [.], ..)`. The children are its arguments, the hole among them. */
    TERMZIP_FORM_LAYER = 5,
    /** A context `C[D]`. The children are C and D. */
    TERMZIP_FORM_COMPOSE = 6,
    /** A context `C^n`, n at least 2. The child is C, and termzip_exponent() gives n. */
    TERMZIP_FORM_POWER = 7,
} termzip_form;

/**
 * The root of a term and its arguments, whatever its rule.
 *
 * Cost: linear in the arity, without allocation. If the root lies inside a context, the call
 * also adds at most one rule per level of the term's rules.
 *
 * @param head Gets the symbol or context variable at the root. It equals `term` exactly if
 *     that is a variable.
 */
termzip_status termzip_root(termzip_grammar *grammar,
                            termzip_term term,
                            termzip_head *head,
                            termzip_term *arguments,
                            size_t capacity,
                            size_t *count);

/**
 * The rule that defines a term or context. `f(A, C)` reads back as `f(A, [.])` composed with C.
 * Cost: linear in the children.
 *
 * @param head Gets the rule's symbol or variable, or TERMZIP_NONE if its form has none.
 */
termzip_status termzip_rule(termzip_grammar *grammar,
                            termzip_expr expr,
                            termzip_form *form,
                            termzip_head *head,
                            termzip_expr *children,
                            size_t capacity,
                            size_t *count);

/**
 * The exponent of a context whose form is TERMZIP_FORM_POWER.
 *
 * @retval TERMZIP_WRONG_KIND The context has another form.
 */
termzip_status termzip_exponent(termzip_grammar *grammar,
                                termzip_context power,
                                char **exponent,
                                size_t *length);

/** termzip_exponent() in 64 bits. */
termzip_status termzip_exponent_u64(termzip_grammar *grammar,
                                    termzip_context power,
                                    uint64_t *exponent);

/** Whether a term or context has no variable of either kind. Cost: constant. */
termzip_status termzip_is_ground(termzip_grammar *grammar, termzip_expr expr, bool *is_ground);

/**
 * Whether a term's rules are free of contexts. Two plain terms are equal exactly if their
 * handles are. Cost: constant.
 */
termzip_status termzip_is_plain(termzip_grammar *grammar, termzip_term term, bool *is_plain);

/* ================================================================================================
 * 14. Measuring
 *
 * Each call here takes at most one pass over the rules of its term or context, and adds none.
 * Sizes and heights are remembered, so they take a pass over new rules only.
 * ============================================================================================= */

/**
 * Gives the weight of one occurrence of `head`, whose kind and termzip_symbol_word() come with
 * it. It may be asked any number of times, and must give the same answer each time. It must
 * return normally, and must not use the grammar.
 */
typedef uint64_t (*termzip_weight_function)(void *data,
                                            termzip_head head,
                                            termzip_kind kind,
                                            uint64_t word);

/**
 * The number of symbols and variables (Lemma 2.10). A context's hole counts as one.
 * Constant time for a size below 2^32 - 1.
 */
termzip_status termzip_size(termzip_grammar *grammar,
                            termzip_expr expr,
                            char **size,
                            size_t *length);

/** termzip_size() in 64 bits. */
termzip_status termzip_size_u64(termzip_grammar *grammar, termzip_expr expr, uint64_t *size);

/** The length of the longest path down from the root: 0 for a constant. */
termzip_status termzip_height(termzip_grammar *grammar,
                              termzip_expr expr,
                              char **height,
                              size_t *length);

/** termzip_height() in 64 bits. */
termzip_status termzip_height_u64(termzip_grammar *grammar, termzip_expr expr, uint64_t *height);

/** Whether a symbol or variable occurs in `expr` (Lemma 2.11). */
termzip_status termzip_occurs(termzip_grammar *grammar,
                              termzip_head head,
                              termzip_expr expr,
                              bool *occurs);

/** How often a symbol or variable occurs in `expr`. */
termzip_status termzip_occurrences(termzip_grammar *grammar,
                                   termzip_head head,
                                   termzip_expr expr,
                                   char **count,
                                   size_t *length);

/** termzip_occurrences() in 64 bits. */
termzip_status termzip_occurrences_u64(termzip_grammar *grammar,
                                       termzip_head head,
                                       termzip_expr expr,
                                       uint64_t *count);

/**
 * The distinct variables of either kind in `expr`, in the order in which they first occur when
 * it is written out.
 */
termzip_status termzip_variables(termzip_grammar *grammar,
                                 termzip_expr expr,
                                 termzip_head *variables,
                                 size_t capacity,
                                 size_t *count);

/**
 * The sum of `weight` over all occurrences of symbols and variables, as term orders need it.
 * A hole weighs nothing.
 *
 * @param data Optional. Passed on to `weight`.
 */
termzip_status termzip_weighted_size(termzip_grammar *grammar,
                                     termzip_expr expr,
                                     termzip_weight_function weight,
                                     void *data,
                                     char **size,
                                     size_t *length);

/**
 * termzip_weighted_size() in 64 bits.
 *
 * @param data Optional.
 */
termzip_status termzip_weighted_size_u64(termzip_grammar *grammar,
                                         termzip_expr expr,
                                         termzip_weight_function weight,
                                         void *data,
                                         uint64_t *size);

/**
 * The decimal logarithm of the size of each of `count` terms or contexts, up to rounding. It is
 * one pass for all of them, and needs no big numbers.
 *
 * @param logarithms Gets `count` numbers.
 */
termzip_status termzip_log_sizes(termzip_grammar *grammar,
                                 const termzip_expr *exprs,
                                 size_t count,
                                 double *logarithms);

/**
 * How large a term or context is as it is stored.
 *
 * @param rules Gets the number of its rules. Each constant and variable is one.
 * @param depth Gets the longest chain of rules in which each uses the next: 1 for a constant.
 */
termzip_status termzip_rules_and_depth(termzip_grammar *grammar,
                                       termzip_expr expr,
                                       size_t *rules,
                                       size_t *depth);

/* ================================================================================================
 * 15. Positions in terms
 *
 * A position is a path, which lists the arguments to take from the root, or a preorder index,
 * which is the number of symbols that come earlier. The root has the empty path and the index 0.
 * A position outside the term gives TERMZIP_OUT_OF_RANGE. Cost: one pass over the term's new
 * rules, and one descent through its rules. A call that makes rules makes a few per level, and
 * keeps the contexts of its result balanced, so a term stays shallow over any number of edits.
 * ============================================================================================= */

/** The subterm at a path (the paper's kExt, Lemma 4.5). */
termzip_status termzip_subterm_at_path(termzip_grammar *grammar,
                                       termzip_term term,
                                       const size_t *path,
                                       size_t path_length,
                                       termzip_term *subterm);

/** termzip_subterm_at_path() for a preorder index. */
termzip_status termzip_subterm_at_index(termzip_grammar *grammar,
                                        termzip_term term,
                                        const char *index,
                                        size_t index_length,
                                        termzip_term *subterm);

/** termzip_subterm_at_index() with a 64-bit index. */
termzip_status termzip_subterm_at_index_u64(termzip_grammar *grammar,
                                            termzip_term term,
                                            uint64_t index,
                                            termzip_term *subterm);

/**
 * `term` with `replacement` in the place of its subterm at a path. If both are plain, so is the
 * result.
 */
termzip_status termzip_replace_at_path(termzip_grammar *grammar,
                                       termzip_term term,
                                       const size_t *path,
                                       size_t path_length,
                                       termzip_term replacement,
                                       termzip_term *replaced);

/** termzip_replace_at_path() for a preorder index. */
termzip_status termzip_replace_at_index(termzip_grammar *grammar,
                                        termzip_term term,
                                        const char *index,
                                        size_t index_length,
                                        termzip_term replacement,
                                        termzip_term *replaced);

/** termzip_replace_at_index() with a 64-bit index. */
termzip_status termzip_replace_at_index_u64(termzip_grammar *grammar,
                                            termzip_term term,
                                            uint64_t index,
                                            termzip_term replacement,
                                            termzip_term *replaced);

/** `term` with a hole in the place of its subterm at a path (pCon, Lemma 5.8). */
termzip_status termzip_context_at_path(termzip_grammar *grammar,
                                       termzip_term term,
                                       const size_t *path,
                                       size_t path_length,
                                       termzip_context *context);

/** termzip_context_at_path() for a preorder index. */
termzip_status termzip_context_at_index(termzip_grammar *grammar,
                                        termzip_term term,
                                        const char *index,
                                        size_t index_length,
                                        termzip_context *context);

/** termzip_context_at_index() with a 64-bit index. */
termzip_status termzip_context_at_index_u64(termzip_grammar *grammar,
                                            termzip_term term,
                                            uint64_t index,
                                            termzip_context *context);

/** The symbol or variable at a path. It adds no rule. */
termzip_status termzip_head_at_path(termzip_grammar *grammar,
                                    termzip_term term,
                                    const size_t *path,
                                    size_t path_length,
                                    termzip_head *head);

/** termzip_head_at_path() for a preorder index. */
termzip_status termzip_head_at_index(termzip_grammar *grammar,
                                     termzip_term term,
                                     const char *index,
                                     size_t index_length,
                                     termzip_head *head);

/** termzip_head_at_index() with a 64-bit index. */
termzip_status termzip_head_at_index_u64(termzip_grammar *grammar,
                                         termzip_term term,
                                         uint64_t index,
                                         termzip_head *head);

/** The preorder index of the position with this path. */
termzip_status termzip_path_to_index(termzip_grammar *grammar,
                                     termzip_term term,
                                     const size_t *path,
                                     size_t path_length,
                                     char **index,
                                     size_t *length);

/** termzip_path_to_index() in 64 bits. */
termzip_status termzip_path_to_index_u64(termzip_grammar *grammar,
                                         termzip_term term,
                                         const size_t *path,
                                         size_t path_length,
                                         uint64_t *index);

/**
 * The path of the position with this preorder index (iPos). A path can be exponentially long:
 * termzip_hole_path() of termzip_context_at_index() is the same path, compressed.
 *
 * @retval TERMZIP_TOO_LARGE The path's length does not fit in a `size_t`.
 */
termzip_status termzip_index_to_path(termzip_grammar *grammar,
                                     termzip_term term,
                                     const char *index,
                                     size_t index_length,
                                     size_t *path,
                                     size_t capacity,
                                     size_t *count);

/** termzip_index_to_path() with a 64-bit index. */
termzip_status termzip_index_to_path_u64(termzip_grammar *grammar,
                                         termzip_term term,
                                         uint64_t index,
                                         size_t *path,
                                         size_t capacity,
                                         size_t *count);

/** The length of the path of the position with this preorder index. */
termzip_status termzip_depth_at_index(termzip_grammar *grammar,
                                      termzip_term term,
                                      const char *index,
                                      size_t index_length,
                                      char **depth,
                                      size_t *length);

/** termzip_depth_at_index() in 64 bits. */
termzip_status termzip_depth_at_index_u64(termzip_grammar *grammar,
                                          termzip_term term,
                                          uint64_t index,
                                          uint64_t *depth);

/* ================================================================================================
 * 16. Comparing
 *
 * Variables are compared as symbols. Every answer is exact, and none adds a rule. Cost:
 * polynomial in the rules, unless a function says otherwise.
 * ============================================================================================= */

/**
 * Whether two terms, or two contexts, are equal, however they are cut (Theorem 2.9).
 * Constant time for two plain terms. Unequal ones cost, as a rule, a pass over new rules, and
 * a proved equality is remembered.
 *
 * @retval TERMZIP_WRONG_KIND One is a term and the other a context.
 */
termzip_status termzip_equal(termzip_grammar *grammar,
                             termzip_expr left,
                             termzip_expr right,
                             bool *equal);

/**
 * A hash that equal terms or contexts of one grammar share, however they are cut. Unequal ones
 * may share it too, and it may change between releases. Cost: one pass over new rules.
 */
termzip_status termzip_hash(termzip_grammar *grammar, termzip_expr expr, uint64_t *hash);

/**
 * The first preorder index at which two terms have different symbols (Lemma 4.3).
 *
 * @param differ Gets false if the terms are equal. The index is then 0, and a string all the same.
 */
termzip_status termzip_first_difference(termzip_grammar *grammar,
                                        termzip_term left,
                                        termzip_term right,
                                        bool *differ,
                                        char **index,
                                        size_t *length);

/** termzip_first_difference() in 64 bits. */
termzip_status termzip_first_difference_u64(termzip_grammar *grammar,
                                            termzip_term left,
                                            termzip_term right,
                                            bool *differ,
                                            uint64_t *index);

/**
 * Whether the subterm of `term` at a path equals `part` (Lemma 4.2).
 *
 * @retval TERMZIP_OUT_OF_RANGE The position lies outside `term`.
 */
termzip_status termzip_occurs_at_path(termzip_grammar *grammar,
                                      termzip_term part,
                                      termzip_term term,
                                      const size_t *path,
                                      size_t path_length,
                                      bool *occurs);

/** termzip_occurs_at_path() for a preorder index. */
termzip_status termzip_occurs_at_index(termzip_grammar *grammar,
                                       termzip_term part,
                                       termzip_term term,
                                       const char *index,
                                       size_t index_length,
                                       bool *occurs);

/** termzip_occurs_at_index() with a 64-bit index. */
termzip_status termzip_occurs_at_index_u64(termzip_grammar *grammar,
                                           termzip_term part,
                                           termzip_term term,
                                           uint64_t index,
                                           bool *occurs);

/* ================================================================================================
 * 17. Cutting contexts
 *
 * Cost: one pass over the context's new rules, and one descent through its rules. A result is
 * balanced: the depth of its compositions is logarithmic in the depth of its hole.
 * ============================================================================================= */

/** The length of the path to a context's hole. */
termzip_status termzip_hole_depth(termzip_grammar *grammar,
                                  termzip_context context,
                                  char **depth,
                                  size_t *length);

/** termzip_hole_depth() in 64 bits. */
termzip_status termzip_hole_depth_u64(termzip_grammar *grammar,
                                      termzip_context context,
                                      uint64_t *depth);

/**
 * The path to a context's hole, compressed (Lemma 5.2): a context over the unary symbols `0`, `1`,
 * `2` and so on, with at most as many rules. That of `f(a, g([.], b))` is `1(0([.]))`.
 * Cost: one pass over the rules.
 */
termzip_status termzip_hole_path(termzip_grammar *grammar,
                                 termzip_context context,
                                 termzip_context *path);

/**
 * `context` with its hole moved up to `depth` (Pref, Lemma 5.4).
 *
 * @retval TERMZIP_OUT_OF_RANGE `depth` is more than the hole depth.
 */
termzip_status termzip_prefix(termzip_grammar *grammar,
                              termzip_context context,
                              const char *depth,
                              size_t depth_length,
                              termzip_context *prefix);

/** termzip_prefix() with a 64-bit depth. */
termzip_status termzip_prefix_u64(termzip_grammar *grammar,
                                  termzip_context context,
                                  uint64_t depth,
                                  termzip_context *prefix);

/**
 * What termzip_prefix() leaves out at the same `depth` (Suff, Lemma 5.6). The two compose to
 * `context`.
 *
 * @retval TERMZIP_OUT_OF_RANGE `depth` is more than the hole depth.
 */
termzip_status termzip_suffix(termzip_grammar *grammar,
                              termzip_context context,
                              const char *depth,
                              size_t depth_length,
                              termzip_context *suffix);

/** termzip_suffix() with a 64-bit depth. */
termzip_status termzip_suffix_u64(termzip_grammar *grammar,
                                  termzip_context context,
                                  uint64_t depth,
                                  termzip_context *suffix);

/* ================================================================================================
 * 18. Term orders
 *
 * An order has a precedence and weights, and every symbol starts with rank 0 and weight 1. So it
 * is complete from the start, and you may set symbols as you make them. Variables weigh 1.
 * Arguments compare from left to right.
 *
 * Cost: on small terms one pass, without allocation and without building an instance. KBO is
 * polynomial in the rules for ground terms, dags, unequal weights, unary words and right-nested
 * lists; LPO for dags and unary words; both if one term is written out. The rest is hard in
 * general: the answer is exact, or a limit is reported, so set one. A comparison leaves no rule
 * behind.
 * ============================================================================================= */

/** How the left one of two stands to the right one. */
typedef enum {
    /** The left one is smaller. */
    TERMZIP_LESS = 0,
    /** They are the same. */
    TERMZIP_EQUAL = 1,
    /** The left one is greater. */
    TERMZIP_GREATER = 2,
    /** None of these, which takes terms with variables. */
    TERMZIP_INCOMPARABLE = 3,
} termzip_comparison;

/** Which order a precedence and weights give. */
typedef enum {
    /** The Knuth-Bendix order. */
    TERMZIP_ORDER_KBO = 0,
    /** The lexicographic path order, which does not look at weights. */
    TERMZIP_ORDER_LPO = 1,
} termzip_order_kind;

/** An order on the terms of one grammar. It remembers weights, and keeps no term alive. */
typedef struct termzip_order termzip_order;

/**
 * Makes an order. Free it with termzip_order_free().
 *
 * @param kind A termzip_order_kind.
 * @retval TERMZIP_INVALID_ARGUMENT `kind` is unknown.
 */
termzip_status termzip_order_new(termzip_grammar *grammar, int kind, termzip_order **order);

/** Frees an order, or does nothing for NULL. */
void termzip_order_free(termzip_order *order);

/**
 * Places a symbol in the precedence. The higher rank is above; among equal ranks the greater
 * arity, and then the later name by code point. So a negative rank is below the symbols that you
 * never mention. Cost: constant, but a pass over the symbols for a unary one of weight 0.
 *
 * @retval TERMZIP_INVALID_ARGUMENT In a KBO, a symbol would come above a unary one of weight 0.
 *   The message names both.
 */
termzip_status termzip_set_precedence(termzip_grammar *grammar,
                                      termzip_order *order,
                                      termzip_symbol symbol,
                                      int64_t rank);

/**
 * Sets the weight of a symbol. Remembered weights are kept if the symbol is newer than all that
 * they count, and are otherwise computed again as they are needed.
 *
 * In a KBO, a unary symbol of weight 0 must be the greatest of the grammar, so set the precedence
 * first. It then stays above the symbols that are made later.
 *
 * @retval TERMZIP_INVALID_ARGUMENT In a KBO, the weight is 0 for a constant, or for a unary symbol
 *   that is not the greatest. The message names the symbol.
 */
termzip_status termzip_set_weight(termzip_grammar *grammar,
                                  termzip_order *order,
                                  termzip_symbol symbol,
                                  const char *weight,
                                  size_t weight_length);

/** termzip_set_weight() in 64 bits. */
termzip_status termzip_set_weight_u64(termzip_grammar *grammar,
                                      termzip_order *order,
                                      termzip_symbol symbol,
                                      uint64_t weight);

/**
 * Compares two terms in an order. One variable in two banks is two variables, and the variables
 * of a match's values are those of the target's bank.
 *
 * @param substitution Optional. A unifier or a match: the instances under it are compared.
 * @retval TERMZIP_NOT_FIRST_ORDER A term holds a context variable, or the answer depends on a
 *   value that holds one.
 */
termzip_status termzip_compare(termzip_grammar *grammar,
                               const termzip_order *order,
                               const termzip_substitution *substitution,
                               termzip_term left,
                               uint32_t left_bank,
                               termzip_term right,
                               uint32_t right_bank,
                               termzip_comparison *comparison);

/**
 * Whether termzip_compare() says TERMZIP_GREATER, which is often known sooner.
 *
 * @param substitution Optional.
 * @retval TERMZIP_NOT_FIRST_ORDER As for termzip_compare().
 */
termzip_status termzip_is_greater(termzip_grammar *grammar,
                                  const termzip_order *order,
                                  const termzip_substitution *substitution,
                                  termzip_term left,
                                  uint32_t left_bank,
                                  termzip_term right,
                                  uint32_t right_bank,
                                  bool *is_greater);

/**
 * The sum of the weights of all symbols and variables in `expr`. A hole weighs nothing.
 * Cost: one pass over the rules whose weight the order does not remember yet.
 */
termzip_status termzip_weight(termzip_grammar *grammar,
                              const termzip_order *order,
                              termzip_expr expr,
                              char **weight,
                              size_t *length);

/** termzip_weight() in 64 bits. */
termzip_status termzip_weight_u64(termzip_grammar *grammar,
                                  const termzip_order *order,
                                  termzip_expr expr,
                                  uint64_t *weight);

/**
 * Compares the termzip_weight() of `left` with that of `right`, however large they are.
 *
 * @param comparison Never gets TERMZIP_INCOMPARABLE.
 */
termzip_status termzip_compare_weights(termzip_grammar *grammar,
                                       const termzip_order *order,
                                       termzip_expr left,
                                       termzip_expr right,
                                       termzip_comparison *comparison);

/**
 * Compares the termzip_size() of `left` with that of `right`, however large they are.
 *
 * @param comparison Never gets TERMZIP_INCOMPARABLE.
 */
termzip_status termzip_compare_sizes(termzip_grammar *grammar,
                                     termzip_expr left,
                                     termzip_expr right,
                                     termzip_comparison *comparison);

/* ================================================================================================
 * 19. Variants and generalisation
 * ============================================================================================= */

/**
 * Whether two terms differ only by a one-to-one renaming of their variables. Banks would make no
 * difference. Cost: one pass on small terms and dags, and else that of termzip_equal().
 *
 * @retval TERMZIP_NOT_FIRST_ORDER A term holds a context variable.
 */
termzip_status termzip_is_variant(termzip_grammar *grammar,
                                  termzip_term left,
                                  termzip_term right,
                                  bool *is_variant);

/**
 * The least general generalisation of two terms. Where they agree it has their symbols and
 * variables. Each distinct pair of subterms at which they differ becomes a numbered variable, the
 * lowest that neither term has, in order of first occurrence. So the result does not depend on how
 * the terms are cut.
 *
 * Cost: at most quadratic on dags, and polynomial on unary words. Elsewhere the result itself can
 * need exponentially many rules, so set a limit.
 *
 * @param to_left Optional. An empty substitution, which gets the match, in bank 0, that turns the
 *   result into `left`.
 * @param to_right Optional. Another, for `right`.
 * @retval TERMZIP_NOT_FIRST_ORDER A term holds a context variable.
 * @retval TERMZIP_INVALID_ARGUMENT A substitution is not empty, or both are the same one.
 */
termzip_status termzip_generalize(termzip_grammar *grammar,
                                  termzip_term left,
                                  termzip_term right,
                                  termzip_substitution *to_left,
                                  termzip_substitution *to_right,
                                  termzip_term *generalization);

/* ================================================================================================
 * 20. Indexing terms
 *
 * An index is a set of entries, each a first-order term and a word of yours, such as a pointer. A
 * retrieval gives, one at a time and exactly, those that stand in a relation to a query.
 *
 * Cost: an index is a discrimination tree over the topmost 64 or so symbols of each term. Terms
 * that agree there are kept in order of the sizes and hashes of what lies below, for which a term
 * that is not small takes a few passes over its rules. Each entry that this does not rule out
 * costs one termzip_unify() or termzip_match().
 * ============================================================================================= */

/** Where a path ends: the four cases of fingerprint indexing. */
typedef enum {
    /** At a function symbol. */
    TERMZIP_PATH_AT_SYMBOL = 0,
    /** At a variable of either kind. */
    TERMZIP_PATH_AT_VARIABLE = 1,
    /** Below a variable of either kind, so an instance of the term may have anything there. */
    TERMZIP_PATH_BELOW_VARIABLE = 2,
    /** Below a constant, or past a symbol's last argument: no instance has that position. */
    TERMZIP_PATH_NOWHERE = 3,
} termzip_path_end;

/** What an entry must be to a query. */
typedef enum {
    /** The two unify. */
    TERMZIP_RELATION_UNIFIABLE = 0,
    /** The entry, as a pattern, matches the query. */
    TERMZIP_RELATION_GENERALIZATION = 1,
    /** The query, as a pattern, matches the entry. */
    TERMZIP_RELATION_INSTANCE = 2,
    /** The two differ only by a one-to-one renaming. The entry is matched onto the query. */
    TERMZIP_RELATION_VARIANT = 3,
} termzip_relation;

/** A set of entries. It belongs to one grammar, and keeps its terms through termzip_collect(). */
typedef struct termzip_index termzip_index;

/**
 * The place of a query among its answers in one index. It keeps that index alive, and its query
 * through termzip_collect(). An index can have any number of them at once.
 */
typedef struct termzip_retrieval termzip_retrieval;

/** Makes an empty index. Free it with termzip_index_free(). */
termzip_status termzip_index_new(termzip_grammar *grammar, termzip_index **index);

/** Frees an index, or does nothing for NULL. Its entries last until its retrievals are freed too. */
void termzip_index_free(termzip_index *index);

/**
 * Adds an entry, unless the index has one with this word and an equal term.
 *
 * @param inserted Optional. Gets whether the entry is new.
 * @retval TERMZIP_NOT_FIRST_ORDER The term holds a context variable.
 */
termzip_status termzip_index_insert(termzip_grammar *grammar,
                                    termzip_index *index,
                                    termzip_term term,
                                    uint64_t word,
                                    bool *inserted);

/**
 * Removes the entry with this word and an equal term, however that is cut, if there is one.
 *
 * @param removed Optional. Gets whether there was.
 * @retval TERMZIP_NOT_FIRST_ORDER The term holds a context variable.
 */
termzip_status termzip_index_remove(termzip_grammar *grammar,
                                    termzip_index *index,
                                    termzip_term term,
                                    uint64_t word,
                                    bool *removed);

/** The number of entries. Cost: constant. */
termzip_status termzip_index_count(termzip_grammar *grammar,
                                   const termzip_index *index,
                                   size_t *count);

/**
 * Makes a retrieval for an index, without a query and so without answers. One can serve any
 * number of queries in turn. Free it with termzip_retrieval_free().
 */
termzip_status termzip_retrieval_new(termzip_grammar *grammar,
                                     const termzip_index *index,
                                     termzip_retrieval **retrieval);

/** Frees a retrieval, finished or not, or does nothing for NULL. */
void termzip_retrieval_free(termzip_retrieval *retrieval);

/**
 * Turns a retrieval, finished or not, to a new query. The search is left to
 * termzip_retrieval_next(). Cost: constant.
 *
 * @param relation A termzip_relation.
 * @param entry_bank The bank of the entries' variables. If it is the query's, a unifier takes
 *     their common variables to be the same.
 * @retval TERMZIP_INVALID_ARGUMENT `relation` is unknown.
 * @retval TERMZIP_NOT_FIRST_ORDER The query holds a context variable.
 */
termzip_status termzip_retrieval_start(termzip_grammar *grammar,
                                       termzip_retrieval *retrieval,
                                       int relation,
                                       termzip_term query,
                                       uint32_t query_bank,
                                       uint32_t entry_bank);

/**
 * An answer that has not been given yet. They come in no promised order. A failure loses none:
 * repeat the call with higher limits.
 *
 * The index may change between calls. An entry that was inserted since termzip_retrieval_start()
 * or has been removed is not given, and every other answer is given once. The first call after
 * the first change walks the tree for all the rest.
 *
 * @param substitution Optional. With it, an answer is an entry for which termzip_unify() or
 *     termzip_match() would extend it, and it is so extended. Undo that before the next call.
 * @param term Optional. Gets the term as it was inserted, or TERMZIP_NONE after the last answer.
 * @param word Optional. Gets the word, or 0 after the last answer.
 * @param found Gets false, and the bindings stay, once there are no more.
 * @retval TERMZIP_INVALID_ARGUMENT The bindings of the last answer have not been undone.
 * @retval TERMZIP_MIXED_SUBSTITUTION The substitution holds a match and the relation needs a
 *     unifier, or the other way round.
 */
termzip_status termzip_retrieval_next(termzip_grammar *grammar,
                                      termzip_retrieval *retrieval,
                                      termzip_substitution *substitution,
                                      termzip_term *term,
                                      uint64_t *word,
                                      bool *found);

/**
 * Where a path ends, for an index of your own. Unlike with termzip_head_at_path(), one that leaves
 * the term is no error. It makes no rule. Cost: the path's length, and one descent through the
 * term's rules.
 *
 * @param head Gets the symbol or variable at which the path ends, or below which.
 */
termzip_status termzip_follow_path(termzip_grammar *grammar,
                                   termzip_term term,
                                   const size_t *path,
                                   size_t path_length,
                                   termzip_head *head,
                                   termzip_path_end *end);

/* ================================================================================================
 * 21. Subsumption
 *
 * Cost: signs, sizes and root symbols are compared first, and rule out most pairs of lists without
 * a match. The problem is NP-complete, so set a limit where input is not trusted. It is polynomial
 * in the rules if the general list has a bounded length, or its literals share no unbound variable.
 * ============================================================================================= */

/**
 * Whether one match turns the atoms of `general` into as many distinct atoms of `special`, each of
 * the same sign. So the lists are multisets: `p(X), p(Y)` does not subsume `p(a)`. The variables
 * of `special` are constants, as in termzip_match().
 *
 * @param substitution Optional. It is extended by the match, with both lists in bank 0, and stays
 *     as it was on "no".
 * @param general_negated Optional. Whether each atom is negated; NULL makes all positive.
 * @param special_negated Optional. The same for `special`.
 * @param equality Optional. A symbol of arity 2, or TERMZIP_NONE. An atom with it as its root may
 *     be matched either way round.
 * @retval TERMZIP_INVALID_ARGUMENT `equality` has another arity.
 * @retval TERMZIP_NOT_FIRST_ORDER An atom holds a context variable.
 * @retval TERMZIP_MIXED_SUBSTITUTION The substitution holds a unifier.
 */
termzip_status termzip_subsumes(termzip_grammar *grammar,
                                termzip_substitution *substitution,
                                const termzip_term *general,
                                const bool *general_negated,
                                size_t general_count,
                                const termzip_term *special,
                                const bool *special_negated,
                                size_t special_count,
                                termzip_symbol equality,
                                bool *subsumes);

/* ================================================================================================
 * 22. Rewriting
 *
 * A system holds rules and ordered equations, which may come and go between calls. Each has a word
 * of yours, such as a clause's number, by which it is removed and reported.
 *
 * Rewriting is innermost: arguments first, then the oldest rule that matches at the root. The
 * variables of the term are never bound, and stay variables for the order. All terms must be
 * first-order: a context variable gives TERMZIP_NOT_FIRST_ORDER. Results are always those of that
 * strategy, but many loops over compressed terms are made in one leap: see docs/rewriting.md.
 * ============================================================================================= */

/**
 * A rewrite system, with the normal forms that it has found. It belongs to one grammar, and keeps
 * the sides of its rules through termzip_collect(), but not the normal forms.
 */
typedef struct termzip_system termzip_system;

/**
 * Makes a system without rules. Free it with termzip_system_free().
 *
 * @param order Optional, but equations need it. The system follows its later changes, at the cost
 *     of one comparison per equation, and keeps it even if you free it.
 */
termzip_status termzip_system_new(termzip_grammar *grammar,
                                  const termzip_order *order,
                                  termzip_system **system);

/** Frees a system, or does nothing for NULL. */
void termzip_system_free(termzip_system *system);

/**
 * Adds the rule `left -> right` after all others. The left side may repeat variables, and either
 * side may be compressed. Cost: the rules of both sides and the topmost symbols of the left one,
 * however many rules the system has.
 *
 * @param word Any number. Several rules may have the same.
 * @retval TERMZIP_INVALID_ARGUMENT `left` is a variable, or lacks a variable of `right`.
 */
termzip_status termzip_system_add_rule(termzip_grammar *grammar,
                                       termzip_system *system,
                                       termzip_term left,
                                       termzip_term right,
                                       uint64_t word);

/**
 * Adds both directions of `left = right`, left to right first. Each is used only where it makes the
 * instance smaller in the order, and is left out if it would be no rule. If one side is greater as
 * it is, the equation is as fast as a rule. Cost: two rules and two comparisons.
 *
 * @retval TERMZIP_INVALID_ARGUMENT The system has no order.
 */
termzip_status termzip_system_add_equation(termzip_grammar *grammar,
                                           termzip_system *system,
                                           termzip_term left,
                                           termzip_term right,
                                           uint64_t word);

/**
 * Removes the rules and equations that have `word`. Cost: the topmost symbols of their left sides.
 *
 * @param removed Optional. Gets whether there were any.
 */
termzip_status termzip_system_remove(termzip_grammar *grammar,
                                     termzip_system *system,
                                     uint64_t word,
                                     bool *removed);

/**
 * The normal form of a term. It is the same handle exactly if the term is normal.
 *
 * Cost: time and memory for each distinct step that is not accelerated. Normal forms are
 * remembered until the rules or the order change. Rules need not terminate, so set a limit unless
 * you know that they do.
 *
 * @retval TERMZIP_LOOP Rewriting comes back to a term, and so would never end.
 */
termzip_status termzip_normalize(termzip_grammar *grammar,
                                 const termzip_system *system,
                                 termzip_term term,
                                 termzip_term *normal_form);

/**
 * termzip_normalize() that says which rules it used, as a proof needs. Of what earlier calls have
 * found it can use only which terms are normal.
 *
 * @param words Gets the words of those rules and equations, each once and in ascending order.
 * @retval TERMZIP_LOOP Rewriting comes back to a term, and so would never end.
 */
termzip_status termzip_normalize_traced(termzip_grammar *grammar,
                                        const termzip_system *system,
                                        termzip_term term,
                                        termzip_term *normal_form,
                                        uint64_t *words,
                                        size_t capacity,
                                        size_t *count);

/**
 * Whether no rule applies anywhere in a term. Cost: polynomial in the term's rules, if the left
 * sides hold no context and the order orients each equation as it is. Otherwise it may be that of
 * the expanded term. What is found normal is remembered.
 */
termzip_status termzip_is_normal(termzip_grammar *grammar,
                                 const termzip_system *system,
                                 termzip_term term,
                                 bool *is_normal);

/**
 * Rewrites the leftmost innermost redex once. Cost: as for termzip_is_normal().
 *
 * @param result Gets the whole term after the step, or TERMZIP_NONE if the term is normal.
 * @param word Gets the word of the rule, or 0.
 * @param index Gets the preorder index of the redex, or "0".
 * @param index_length Optional.
 */
termzip_status termzip_rewrite_step(termzip_grammar *grammar,
                                    const termzip_system *system,
                                    termzip_term term,
                                    termzip_term *result,
                                    uint64_t *word,
                                    char **index,
                                    size_t *index_length);

/** termzip_rewrite_step() for an index that fits in 64 bits. */
termzip_status termzip_rewrite_step_u64(termzip_grammar *grammar,
                                        const termzip_system *system,
                                        termzip_term term,
                                        termzip_term *result,
                                        uint64_t *word,
                                        uint64_t *index);

/* ================================================================================================
 * 23. Rules with parameters
 *
 * A template is a rule such as `@swap(A,B) := pair(B,A)`, as tree compressors and libraries of
 * proofs have them. A call gives an ordinary term or context. If no parameter is repeated, n rules
 * that call each other stay as small as their text, where termzip_apply() could need 2^n rules.
 * With repeated parameters a call can need that many too, and then ends at a limit.
 * ============================================================================================= */

/**
 * A rule with parameters. It belongs to one grammar, and keeps what it needs through
 * termzip_collect().
 */
typedef struct termzip_template termzip_template;

/**
 * Makes the rule whose calls give `body` with their arguments for `parameters`. Free it with
 * termzip_template_free(). Cost: linear in the rules of `body` that hold variables.
 *
 * @param parameters `count` different first-order variables. `body` may hold each any number of
 *     times. Its other variables stay as they are.
 * @retval TERMZIP_INVALID_ARGUMENT A variable comes twice in `parameters`.
 */
termzip_status termzip_template_new(termzip_grammar *grammar,
                                    termzip_term body,
                                    const termzip_term *parameters,
                                    size_t count,
                                    termzip_template **rule);

/** Frees a template, or does nothing for NULL. */
void termzip_template_free(termzip_template *rule);

/** The number of parameters. Cost: constant. */
termzip_status termzip_template_arity(termzip_grammar *grammar,
                                      const termzip_template *rule,
                                      size_t *arity);

/**
 * The body of `rule` with `arguments` for its parameters, all at once. Cost, in time and in new
 * rules: linear in `count` if no parameter is repeated, and else at most linear in the rules of the
 * body that hold a parameter.
 *
 * @param arguments `count` terms. One may be a context if its parameter occurs exactly once.
 * @param result Gets a context if an argument is one, and else a term.
 * @retval TERMZIP_WRONG_ARITY `count` is not the number of parameters.
 * @retval TERMZIP_INVALID_ARGUMENT Two arguments are contexts, or the rule drops or repeats one.
 */
termzip_status termzip_template_call(termzip_grammar *grammar,
                                     const termzip_template *rule,
                                     const termzip_expr *arguments,
                                     size_t count,
                                     termzip_expr *result);

/* ================================================================================================
 * 24. Dags in and out
 *
 * A dag is two flat arrays. Its nodes are numbered from 0, children before parents. `heads` has
 * the head of each node. `arguments` has the children of all nodes, one node after another, each
 * with as many as its head's arity. So `f(a, g(a))` has the heads {a, g, f} and the arguments
 * {0, 0, 1}.
 * ============================================================================================= */

/**
 * Makes the term of every node of a dag, which need not be minimal. Cost: linear in the dag.
 *
 * @param terms Gets `head_count` terms.
 * @retval TERMZIP_INVALID_ARGUMENT An argument is not the number of an earlier node, or
 *     `argument_count` is not the sum of the arities.
 */
termzip_status termzip_import_dag(termzip_grammar *grammar,
                                  const termzip_head *heads,
                                  size_t head_count,
                                  const size_t *arguments,
                                  size_t argument_count,
                                  termzip_term *terms);

/**
 * The joint minimal dag of some terms. Cost: as for termzip_minimal_dag().
 *
 * @param limit The most nodes to make, or TERMZIP_NO_LIMIT.
 * @param roots Gets the node of each of the `count` terms.
 * @retval TERMZIP_TOO_LARGE The terms have more than `limit` distinct subterms.
 * @retval TERMZIP_BUFFER_TOO_SMALL Either array is too short. Both counts are set.
 */
termzip_status termzip_export_dag(termzip_grammar *grammar,
                                  const termzip_term *terms,
                                  size_t count,
                                  uint64_t limit,
                                  size_t *roots,
                                  termzip_head *heads,
                                  size_t head_capacity,
                                  size_t *head_count,
                                  size_t *arguments,
                                  size_t argument_capacity,
                                  size_t *argument_count);

/**
 * An equal term that is free of contexts, context variables aside. Cost: linear in the term's
 * rules and in the result, which can be exponentially larger.
 *
 * @param limit The most nodes to make, or TERMZIP_NO_LIMIT.
 * @retval TERMZIP_TOO_LARGE The term has more than `limit` distinct subterms.
 */
termzip_status termzip_minimal_dag(termzip_grammar *grammar,
                                   termzip_term term,
                                   uint64_t limit,
                                   termzip_term *dag);

/* ================================================================================================
 * 25. Compressing
 * ============================================================================================= */

/**
 * Is told now and then how much of the work is done, from 0 to 1. It must return normally, and
 * must not use the grammar. To stop the work, it trips the grammar's interrupt token.
 */
typedef void (*termzip_progress_function)(void *data, double done);

/**
 * An equal term in which repeated contexts are shared, found by digram replacement. It has fewer
 * termzip_edges(), or is `term` itself. The old rules stay until termzip_collect().
 * A context that many cuts have made larger comes back to about its first size.
 * Cost: about linear in the term's rules. A dag is not unfolded.
 */
termzip_status termzip_compress(termzip_grammar *grammar,
                                termzip_term term,
                                termzip_term *compressed);

/**
 * termzip_compress() for terms and contexts that are to share their rules.
 *
 * @param progress Optional.
 * @param data Optional. Passed on to `progress`.
 * @param compressed Gets `count` handles.
 */
termzip_status termzip_compress_all(termzip_grammar *grammar,
                                    const termzip_expr *exprs,
                                    size_t count,
                                    termzip_progress_function progress,
                                    void *data,
                                    termzip_expr *compressed);

/**
 * The size of the rules of `exprs` together: their arguments as they are printed, holes included
 * and the constant `nil` not. `f(a, g(b))` has three, and `s^9(a)` one.
 * Cost: one pass over the rules.
 */
termzip_status termzip_edges(termzip_grammar *grammar,
                             const termzip_expr *exprs,
                             size_t count,
                             uint64_t *edges);

/* ================================================================================================
 * 26. Parsing
 *
 * The syntax is that of the `termzip` command:
 *
 * ```text
 * @step := f(a, [.]).
 * @t := @step^1000000000000000000000000(end).
 * @swap(A, B) := pair(B, A).
 * precedence f > pair.
 * rewrite f(X, end) -> X.
 * unify f(X, Y) = @t.
 * normalize @swap(f(a, end), b).
 * ```
 *
 * Symbols and variables are the grammar's own of the same name, while `@` names are local to the
 * text. Each lone `_` becomes a variable with a name that no other grammar of this process or of
 * its forks makes, and which lasts as long as the grammar: see termzip_reuse_anonymous(). Any
 * fault in the text, bad UTF-8 included, gives TERMZIP_SYNTAX_ERROR with its line and column.
 *
 * Cost: linear in the text to parse it, and constant per item to read a document. But rules that
 * repeat a parameter can take exponential time and memory, so set limits for text that you do not
 * trust. Checking a `rewrite` rule is linear in the rules of its sides.
 * ============================================================================================= */

/** What a query asks. */
typedef enum {
    /** The most general unifier of the equations. */
    TERMZIP_QUERY_UNIFY = 0,
    /** A substitution that turns the left sides into the right sides. */
    TERMZIP_QUERY_MATCH = 1,
    /** The number of such substitutions. */
    TERMZIP_QUERY_COUNT = 2,
    /** Whether the sides are equal as they stand. */
    TERMZIP_QUERY_EQUAL = 3,
    /** How the left side stands to the right one in the text's Knuth-Bendix order. */
    TERMZIP_QUERY_KBO = 4,
    /** The same in its lexicographic path order. */
    TERMZIP_QUERY_LPO = 5,
    /** Whether the sides differ only by a renaming of variables. */
    TERMZIP_QUERY_VARIANT = 6,
    /** The least general generalisation of the sides. */
    TERMZIP_QUERY_GENERALIZE = 7,
    /** The normal form of one term, which is given as both sides. */
    TERMZIP_QUERY_NORMALIZE = 8,
    /** Whether the sides have the same normal form. */
    TERMZIP_QUERY_JOIN = 9,
    /** The places of a marked term: see termzip_document_search(). */
    TERMZIP_QUERY_FIND = 10,
} termzip_query_kind;

/**
 * The rules, settings and queries of a text. It belongs to one grammar, and keeps its terms and
 * contexts through termzip_collect().
 */
typedef struct termzip_document termzip_document;

/**
 * Reads one term, such as `f(X, s^8(a))`. Rules for it may come before it.
 *
 * @retval TERMZIP_WRONG_KIND The text is a context.
 */
termzip_status termzip_parse_term(termzip_grammar *grammar,
                                  const char *text,
                                  size_t text_length,
                                  termzip_term *term);

/**
 * Reads one context, such as `f(a, [.])`. Rules for it may come before it.
 *
 * @retval TERMZIP_WRONG_KIND The text is a term.
 */
termzip_status termzip_parse_context(termzip_grammar *grammar,
                                     const char *text,
                                     size_t text_length,
                                     termzip_context *context);

/** Reads one term or context; termzip_kind_of() tells which. */
termzip_status termzip_parse_expr(termzip_grammar *grammar,
                                  const char *text,
                                  size_t text_length,
                                  termzip_expr *expr);

/**
 * Reads and checks a whole text of rules, settings and queries. Free the result with
 * termzip_document_free().
 */
termzip_status termzip_parse(termzip_grammar *grammar,
                             const char *text,
                             size_t text_length,
                             termzip_document **document);

/** Frees a document, or does nothing for NULL. Its handles stay live until the next collection. */
void termzip_document_free(termzip_document *document);

/**
 * The term or context that a document calls `name`, which may be given with or without its `@`.
 *
 * @param expr Gets TERMZIP_NONE if no rule without parameters has that name.
 */
termzip_status termzip_document_find(termzip_grammar *grammar,
                                     const termzip_document *document,
                                     const char *name,
                                     size_t name_length,
                                     termzip_expr *expr);

/** The number of rules without parameters in the text. */
termzip_status termzip_document_rule_count(termzip_grammar *grammar,
                                           const termzip_document *document,
                                           size_t *count);

/**
 * The term or context of rule number `index`, in the order of the text.
 *
 * @retval TERMZIP_OUT_OF_RANGE There is no such rule.
 */
termzip_status termzip_document_rule(termzip_grammar *grammar,
                                     const termzip_document *document,
                                     size_t index,
                                     termzip_expr *expr);

/**
 * The name of rule number `index`, without its `@`.
 *
 * @retval TERMZIP_OUT_OF_RANGE There is no such rule.
 */
termzip_status termzip_document_rule_name(termzip_grammar *grammar,
                                          const termzip_document *document,
                                          size_t index,
                                          char **name,
                                          size_t *length);

/**
 * The rule with parameters that a document calls `name`, with or without its `@`.
 *
 * @param rule Gets NULL if no rule with parameters has that name. Free it with
 *     termzip_template_free(); it may outlive the document.
 */
termzip_status termzip_document_find_template(termzip_grammar *grammar,
                                              const termzip_document *document,
                                              const char *name,
                                              size_t name_length,
                                              termzip_template **rule);

/** The number of rules with parameters in the text. */
termzip_status termzip_document_template_count(termzip_grammar *grammar,
                                               const termzip_document *document,
                                               size_t *count);

/**
 * The name of rule number `index` among those with parameters, without its `@`.
 *
 * @retval TERMZIP_OUT_OF_RANGE There is no such rule.
 */
termzip_status termzip_document_template_name(termzip_grammar *grammar,
                                              const termzip_document *document,
                                              size_t index,
                                              char **name,
                                              size_t *length);

/**
 * Makes an order with the text's `precedence` and `weight` settings. They hold for all symbols of
 * those names that the grammar has now; one that is not in the text keeps weight 1 if 0 is not
 * admissible for it. Free the order with termzip_order_free(). Cost: linear in the grammar's symbols.
 *
 * @param kind A termzip_order_kind.
 * @retval TERMZIP_INVALID_ARGUMENT `kind` is unknown.
 */
termzip_status termzip_document_order(termzip_grammar *grammar,
                                      const termzip_document *document,
                                      int kind,
                                      termzip_order **order);

/**
 * Makes a system with the text's `rewrite` settings, and its Knuth-Bendix order for the equations.
 * The word of each is its index in termzip_document_rewrites(). Free the system with
 * termzip_system_free(). Cost: that of termzip_document_order() and of adding each.
 */
termzip_status termzip_document_system(termzip_grammar *grammar,
                                       const termzip_document *document,
                                       termzip_system **system);

/**
 * The `rewrite` settings in the order of the text: `lefts[i] -> rights[i]`, or `lefts[i] = rights[i]`
 * where `are_equations[i]`. Each array has room for `capacity` items.
 */
termzip_status termzip_document_rewrites(termzip_grammar *grammar,
                                         const termzip_document *document,
                                         termzip_term *lefts,
                                         termzip_term *rights,
                                         bool *are_equations,
                                         size_t capacity,
                                         size_t *count);

/** The number of queries in the text. */
termzip_status termzip_document_query_count(termzip_grammar *grammar,
                                            const termzip_document *document,
                                            size_t *count);

/**
 * What query number `index` asks, in the order of the text.
 *
 * @param line Optional. Gets the line on which the query starts, from 1.
 * @retval TERMZIP_OUT_OF_RANGE There is no such query.
 */
termzip_status termzip_document_query(termzip_grammar *grammar,
                                      const termzip_document *document,
                                      size_t index,
                                      termzip_query_kind *kind,
                                      size_t *line);

/**
 * The equations `lefts[i] = rights[i]` of query number `index`. The sides are terms, but an
 * `equal` query may also have pairs of contexts. Each array has room for `capacity` handles.
 *
 * @retval TERMZIP_OUT_OF_RANGE There is no such query.
 * @retval TERMZIP_INVALID_ARGUMENT It has constraints or a mark: use termzip_document_search().
 */
termzip_status termzip_document_equations(termzip_grammar *grammar,
                                          const termzip_document *document,
                                          size_t index,
                                          termzip_expr *lefts,
                                          termzip_expr *rights,
                                          size_t capacity,
                                          size_t *count);

/**
 * Makes the search of query number `index`, with its constraints and its mark. Free it with
 * termzip_search_free().
 *
 * @retval TERMZIP_OUT_OF_RANGE There is no such query.
 * @retval TERMZIP_INVALID_ARGUMENT It is no `match`, `count` or `find`.
 */
termzip_status termzip_document_search(termzip_grammar *grammar,
                                       const termzip_document *document,
                                       size_t index,
                                       termzip_search **search);

/** Whether `head` is a variable that the text writes as a lone `_`. Cost: logarithmic. */
termzip_status termzip_document_is_anonymous(termzip_grammar *grammar,
                                             const termzip_document *document,
                                             termzip_head head,
                                             bool *is_anonymous);

/**
 * Lets later texts use again, for a lone `_`, the variables that were made for one since
 * TERMZIP_STATISTIC_SYMBOLS was `symbols`. Cost: logarithmic.
 *
 * Symbols and variables are never reclaimed. So that a server stays flat, read the statistic once
 * its own terms are loaded, and call this after each request. Each `_` then still differs from all
 * in those terms and in its own request, but two requests may share one as they share an `X`. No
 * handle changes its meaning. Each new name in a request costs a symbol too: if those have no
 * bound, move to a new grammar when the statistic passes one of yours.
 */
termzip_status termzip_reuse_anonymous(termzip_grammar *grammar, uint64_t symbols);

/* ================================================================================================
 * 27. Writing
 *
 * Shared parts become numbered rules, so text and time grow with the rules and not with the
 * terms. Only termzip_write_expanded() differs.
 * ============================================================================================= */

/**
 * A term or context as text that termzip_parse_expr() reads back as an equal one: any rules that
 * it needs, a line each, and then the expression.
 */
termzip_status termzip_write(termzip_grammar *grammar,
                             termzip_expr expr,
                             char **text,
                             size_t *length);

/**
 * A term or context written out in full, without rules. Cost: linear in the text and in the depth
 * of the rules.
 *
 * @param max_bytes Longer text is cut there and gets "...", with which no complete text ends.
 *     With TERMZIP_NO_LIMIT, a huge term ends at the memory limit.
 */
termzip_status termzip_write_expanded(termzip_grammar *grammar,
                                      termzip_expr expr,
                                      uint64_t max_bytes,
                                      char **text,
                                      size_t *length);

/**
 * Several terms or contexts as expressions over one set of rules, such as the values of a unifier.
 * The one string holds the rules, and then a NUL and an expression for each of `exprs`. So `text`
 * prints as the rules, and `text + starts[i]` as the expression for `exprs[i]`.
 *
 * @param starts Gets `count` offsets into `text`.
 */
termzip_status termzip_write_values(termzip_grammar *grammar,
                                    const termzip_expr *exprs,
                                    size_t count,
                                    size_t *starts,
                                    char **text,
                                    size_t *length);

/**
 * Saves terms and contexts as rules, from which termzip_parse() gives back equal ones under these
 * names.
 *
 * @param names `count` different names of letters, digits and `_`, with or without an `@`.
 * @param name_lengths Optional. The length of each name; NULL if all end in NUL.
 * @retval TERMZIP_INVALID_ARGUMENT A name is not of that form, or comes twice.
 */
termzip_status termzip_write_rules(termzip_grammar *grammar,
                                   const char *const *names,
                                   const size_t *name_lengths,
                                   const termzip_expr *exprs,
                                   size_t count,
                                   char **text,
                                   size_t *length);

/**
 * termzip_write_rules() and termzip_write_values() at once: the `count` named `exprs` are among the
 * rules, which the `value_count` values share.
 *
 * @param name_lengths Optional.
 * @param starts Gets `value_count` offsets into `text`.
 */
termzip_status termzip_write_listing(termzip_grammar *grammar,
                                     const char *const *names,
                                     const size_t *name_lengths,
                                     const termzip_expr *exprs,
                                     size_t count,
                                     const termzip_expr *values,
                                     size_t value_count,
                                     size_t *starts,
                                     char **text,
                                     size_t *length);

/**
 * Draws the rules of terms and contexts in Graphviz's DOT.
 *
 * @param names `count` captions, each any text.
 * @param name_lengths Optional. The length of each name; NULL if all end in NUL.
 */
termzip_status termzip_write_dot(termzip_grammar *grammar,
                                 const char *const *names,
                                 const size_t *name_lengths,
                                 const termzip_expr *exprs,
                                 size_t count,
                                 char **text,
                                 size_t *length);

/* ================================================================================================
 * 28. Reclaiming, and your words on handles
 *
 * Nothing is reclaimed until termzip_collect(). What survives it: retained terms and contexts,
 * whatever an object that is not yet freed holds, the rules of all these, and every symbol,
 * constant and variable. A survivor keeps its handle. Any other handle gives TERMZIP_BAD_HANDLE
 * from then on, even if the same term is built again. All calls here but termzip_collect() take
 * constant time.
 * ============================================================================================= */

/** What termzip_statistic() can report. */
typedef enum {
    /** The rules, live or not yet collected. Each constant and variable is one. */
    TERMZIP_STATISTIC_RULES = 0,
    /** The function symbols and variables. */
    TERMZIP_STATISTIC_SYMBOLS = 1,
    /** The bytes that the grammar and its objects hold, as the memory limit counts them. */
    TERMZIP_STATISTIC_BYTES = 2,
} termzip_statistic_key;

/**
 * Keeps a term or context through every collection, until it is released as often as it was
 * retained. No limit stops retaining it again.
 */
termzip_status termzip_retain(termzip_grammar *grammar, termzip_expr expr);

/**
 * Takes back one termzip_retain(). The handle stays live at least until the next collection.
 *
 * @retval TERMZIP_INVALID_ARGUMENT The handle is not retained.
 */
termzip_status termzip_release(termzip_grammar *grammar, termzip_expr expr);

/**
 * Reclaims every rule that does not survive. The memory limit does not stop it, but the others
 * do: lift a step or time limit that is meant for single inferences.
 * Cost: linear in the rules that the grammar holds now, not in the most that it ever held.
 *
 * @param reclaimed Optional. Gets the number of rules that were reclaimed.
 */
termzip_status termzip_collect(termzip_grammar *grammar, size_t *reclaimed);

/**
 * How much the grammar holds now.
 *
 * @param key A termzip_statistic_key.
 * @retval TERMZIP_INVALID_ARGUMENT `key` is unknown.
 */
termzip_status termzip_statistic(termzip_grammar *grammar, int key, uint64_t *value);

/**
 * Attaches a word of yours, such as a pointer, to the handle of a term or context. It does not
 * retain the handle, and is forgotten with it.
 */
termzip_status termzip_set_user_word(termzip_grammar *grammar, termzip_expr expr, uint64_t word);

/** Your word on a term or context: 0 until it is set. */
termzip_status termzip_user_word(termzip_grammar *grammar, termzip_expr expr, uint64_t *word);

/**
 * Attaches a word of yours to a symbol or variable. A variable has this word as a head, and
 * another as a term.
 */
termzip_status termzip_set_symbol_word(termzip_grammar *grammar, termzip_head head, uint64_t word);

/** Your word on a symbol or variable: 0 until it is set. */
termzip_status termzip_symbol_word(termzip_grammar *grammar, termzip_head head, uint64_t *word);

/* ================================================================================================
 * 29. Limits and interrupts
 *
 * A call that hits a limit fails like any other: the grammar and its objects stay as they were.
 * Each call here takes constant time.
 * ============================================================================================= */

/** The most arguments that a symbol may take. */
#define TERMZIP_MAX_ARITY 67108864

/** The most bytes in the name of a symbol or variable. */
#define TERMZIP_MAX_NAME_BYTES 16777216

/** The most decimal digits in the exponent of a power. */
#define TERMZIP_MAX_POWER_DIGITS 100000

/** The most rules that a grammar holds at one time, and the most symbols. */
#define TERMZIP_MAX_RULES 1073741823

/** The highest bank number. */
#define TERMZIP_MAX_BANK 2147483646

/** As a limit: there is none. */
#define TERMZIP_NO_LIMIT UINT64_MAX

/**
 * A flag that stops running calls from outside. It belongs to no grammar and may serve many.
 * Any number of threads may use it at once.
 */
typedef struct termzip_interrupt termzip_interrupt;

/** Says whether the running call must stop. It must return normally, and not use the grammar. */
typedef bool (*termzip_poll_function)(void *data);

/**
 * Limits each later call to `steps`, or lifts the limit with TERMZIP_NO_LIMIT. A step is about
 * one visit to a rule.
 */
termzip_status termzip_set_step_limit(termzip_grammar *grammar, uint64_t steps);

/**
 * Limits each later call to this much elapsed time, or lifts the limit with TERMZIP_NO_LIMIT.
 * The clock is read once in about a thousand steps, so a short call never reads it.
 */
termzip_status termzip_set_time_limit(termzip_grammar *grammar, uint64_t nanoseconds);

/**
 * Limits the bytes that the grammar, its objects and a running call hold together, or lifts the
 * limit with TERMZIP_NO_LIMIT. Strings that you own, and copies of your arrays, do not count.
 * A new grammar may take half the machine's memory, so give each of several its share.
 */
termzip_status termzip_set_memory_limit(termzip_grammar *grammar, uint64_t bytes);

/** Makes a token that is not tripped. Free it with termzip_interrupt_free(). */
termzip_status termzip_interrupt_new(termzip_interrupt **interrupt);

/** Frees a token, or does nothing for NULL. A grammar that watches it keeps its last state. */
void termzip_interrupt_free(termzip_interrupt *interrupt);

/**
 * Has the grammar watch a token in place of any earlier one. While the token is tripped, calls
 * that may take long fail with TERMZIP_INTERRUPTED, running ones within about a thousand steps.
 *
 * @param interrupt Optional: with NULL the grammar watches none.
 */
termzip_status termzip_set_interrupt(termzip_grammar *grammar, const termzip_interrupt *interrupt);

/**
 * Trips a token, or does nothing for NULL. This is one atomic store, safe in a signal handler.
 * The token stays tripped until you clear it: the library never does.
 */
void termzip_interrupt_trip(termzip_interrupt *interrupt);

/** Lets calls run again, or does nothing for NULL. Safe in a signal handler. */
void termzip_interrupt_clear(termzip_interrupt *interrupt);

/** Whether a token is tripped; false for NULL. Safe in a signal handler. */
bool termzip_interrupt_is_tripped(const termzip_interrupt *interrupt);

/**
 * Has each later call ask `poll` once in about a thousand steps, on the caller's thread, and fail
 * with TERMZIP_INTERRUPTED if it returns true. That lets a host with one thread, such as an
 * interpreter, attend to its signals during a long call, which then goes on where it was.
 *
 * @param poll Optional: with NULL nothing is asked.
 * @param data Optional. Unlike other pointers it is kept, to be passed on to `poll`.
 */
termzip_status termzip_set_poll(termzip_grammar *grammar, termzip_poll_function poll, void *data);

/* The library writes enumerators as wide as an int, so options such as -fshort-enums fail here. */
typedef char termzip_enums_must_be_as_large_as_int[sizeof(termzip_status) == sizeof(int) ? 1 : -1];

#ifdef __cplusplus
}
#endif

#endif /* TERMZIP_H */
