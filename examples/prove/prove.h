/* A saturation prover with no terms of its own: ordered resolution and superposition on termzip's
 * handles.
 *
 *   main.c      the command line, the time limit and the ways out
 *   scan.c      the tokens of TPTP
 *   read.c      its clauses and includes
 *   symbols.c   the signature, and the orders made from it
 *   clause.c    making and freeing clauses
 *   eligible.c  literal selection and the ordering constraints
 *   active.c    the active clauses, in their indexes
 *   passive.c   the clauses that wait, in their queues
 *   simplify.c  rewriting and subsumption, forward and backward
 *   infer.c     resolution, factoring and superposition
 *   saturate.c  the given-clause loop, and the strategies that it tries */
#ifndef PROVE_H
#define PROVE_H

#include <termzip.h>

/* ---- main.c ---- */

extern termzip_grammar *grammar;

/* Why a saturated set would show nothing, if something was dropped or not understood. Or NULL. */
extern const char *incompleteness;

/* These print a status or a message, free everything and exit. */
void conclude(const char *status);
void give_up(const char *reason);
void refuse(const char *format, ...);

/* Concludes unless a call has succeeded and there is time left. */
void check(termzip_status status);

/* Zeroed memory. */
void *allocate(size_t bytes);

/* An array that grows. RESERVE makes room for `size` items. */
#define LIST(type) struct { type *items; size_t count, capacity; }
#define RESERVE(list, size) \
    ((list).items = reserve((list).items, &(list).capacity, (size), sizeof *(list).items))
#define PUSH(list, item) \
    (RESERVE(list, (list).count + 1), (list).items[(list).count] = (item), (list).count++)
void *reserve(void *items, size_t *capacity, size_t count, size_t item_size);

/* ---- saturate.c ---- */

/* Which negative literal is selected. */
typedef enum {
    SELECT_LARGEST,         /* A ground one, or else the largest. */
    SELECT_MAXIMAL,         /* The same among the maximal ones, if there are any. */
    SELECT_UNLESS_POSITIVE, /* The same, but none if one positive literal is above all others. */
    SELECT_NONE
} selection;

/* How the KBO is made. Where these leave a tie, the rarer symbol is above. */
typedef enum {
    BY_RARITY,       /* Constants are below all others. */
    BY_ARITY,        /* Unary symbols are on top, and one of them weighs nothing. */
    BY_ARITY_WEIGHED /* The same precedence, and a symbol weighs more with each argument. */
} precedence;

typedef enum { SMALLEST, MOST_GENERAL, NEAREST_GOAL, FROM_GOAL, OLDEST, QUEUES } queue;

typedef struct {
    selection selection;
    precedence precedence;
    /* How many clauses each queue gives in its turn. */
    unsigned turns[QUEUES];
    /* Its part of the work in each round. */
    unsigned share;
} strategy;

/* Searches until it can conclude. `lpo` is a list of names with commas, or NULL for a KBO. */
void saturate(const char *lpo);

/* ---- symbols.c ---- */

typedef enum {
    FUNCTION = 'f', PREDICATE = 'p', OBJECT = 'o', NUMBER = 'n',
    /* With a meaning in TPTP that this prover does not know. */
    BUILT_IN = 'F', BUILT_IN_PREDICATE = 'P'
} symbol_kind;

extern termzip_symbol equality;
extern termzip_order *order;

void start_symbols(void);
/* Makes a symbol and counts one occurrence. TERMZIP_NONE if the library refuses it. */
termzip_symbol use_symbol(symbol_kind kind, const char *name, size_t arity, bool is_in_goal);
/* Whether a term is a constant that differs from all others of which this holds. */
bool is_distinct(termzip_term term);
bool has_distinct(void);
/* Adds the input clauses that say so, where they matter. */
void add_distinctness(void);
/* Warns of the names in a list with commas that no symbol has. */
void check_precedence(const char *lpo);
void choose_order(const char *lpo, precedence precedence);

/* A term's size, and how much of it is function symbols, and a goal's. All stop at 2^32. */
typedef struct {
    uint64_t size, symbols, goal_symbols;
} measures;

uint64_t size_of(termzip_term term);
void add_measures(termzip_term term, measures *sum);
void free_symbols(void);

/* ---- clause.c ---- */

typedef struct clause clause;

/* A subterm of a clause that has been chosen. Its address is the word of its index entries. */
typedef struct {
    clause *clause;
    termzip_term term;
    termzip_head head;
    /* The literal; the place above, unless this is the atom; which argument of that it is. */
    uint32_t literal, parent, argument, depth;
    /* The side of an equation that it lies in. */
    uint8_t side;
    /* Whether inferences may work on it. */
    bool is_eligible;
} place;

/* What is worked out for a literal of a chosen clause. */
typedef struct {
    /* Of an equation; else TERMZIP_NONE. */
    termzip_term sides[2];
    termzip_comparison orientation;
} literal;

struct clause {
    uint64_t age;
    /* The active clauses that it was inferred from. */
    const clause *parents[2];
    /* Whether it descends from a goal, and whether it has been made redundant. */
    bool is_of_goal, is_removed;
    /* The number of queues that still hold it. */
    uint8_t queues;
    size_t length;
    bool *negated;
    /* NULL while the clause waits. */
    struct details {
        literal *literals;
        /* The atoms in their order, and then the subterms below them. */
        LIST(place) places;
        bool has_selection, is_cut_short;
        /* One bit for each symbol, and for each root of a positive and a negative literal. */
        uint64_t symbols, roots[2];
        /* The last search for subsumption that met it. */
        uint64_t round;
    } *details;
    termzip_term atoms[];
};

/* The clause under construction. Its terms are not retained. */
typedef struct {
    LIST(termzip_term) atoms;
    LIST(bool) negated;
    const clause *parents[2];
    bool is_of_goal;
} clause_draft;

extern clause_draft draft;

void start_draft(const clause *first_parent, const clause *second_parent);
void copy_to_draft(const clause *original);
void add_literal(termzip_term atom, bool is_negated);
void drop_literal(size_t index);
/* A clause with the draft's literals, which it retains until it is emptied or freed. */
clause *finish_draft(void);
void empty_clause(clause *emptied);
void free_clause(clause *freed);

termzip_term equation(termzip_term left, termzip_term right);
/* False, and the sides TERMZIP_NONE, if the atom is no equation. */
bool split_equation(termzip_term atom, termzip_term sides[2]);
/* The root of a term. The arguments last until the next call. */
termzip_head root_of(termzip_term term, const termzip_term **arguments, size_t *arity);
uint64_t bit_of(termzip_head head);

/* Lists the places of a clause, of which none is eligible yet. */
void add_details(clause *chosen);
void free_clauses(void);

/* ---- eligible.c ---- */

/* Selects a literal or finds the maximal ones, and marks the places that inferences may use. */
void mark_eligible(clause *chosen, selection selection);
/* Whether a place is still eligible in the instance of its clause, in a bank, under a unifier. */
bool stays_eligible(const place *at, uint32_t bank, const termzip_substitution *unifier);
bool is_equation(const literal *tested);
/* Whether a side of an equation may be the greater one in some instance. */
bool may_lead(const literal *equation, size_t side);

/* ---- active.c ---- */

/* The indexes of places. One that comes in two has the positive literals first. */
typedef enum {
    ELIGIBLE_ATOMS = 0, /* To resolve with. */
    ELIGIBLE_SIDES = 2, /* To superpose from. */
    ELIGIBLE_SUBTERMS,  /* To superpose into. */
    SUBTERMS,           /* For a new equation to rewrite. */
    ATOMS,              /* For a new clause to subsume. */
    KEYS = ATOMS + 2,   /* One atom of each longer clause, to subsume a new one. */
    UNITS = KEYS + 2,   /* The unit clauses. */
    TABLES = UNITS + 2
} table;

/* The unit equations of the active set, and a system for the newest of them alone. */
extern termzip_system *demodulators, *newest;

void start_active(void);
/* Makes the draft a clause with its details, which lasts until free_active() or is discarded. */
clause *keep_draft(void);
void discard_last_kept(void);
bool is_variable(const place *at);
/* Whether a place is an eligible side of a positive equation. */
bool is_source(const place *at);
bool is_demodulator(const clause *tested);
/* The atom with the most symbols, which the fewest others are instances of. */
const place *key_of(const clause *general);
void activate(clause *given);
void deactivate(clause *redundant);
/* Starts a retrieval. The query is in bank 0 and the entries are in bank 1. */
void search(int table, termzip_relation relation, termzip_term query);
/* The next place that it finds, or NULL. `bindings` is optional. */
const place *next_place(int table, termzip_substitution *bindings);
void free_active(void);

/* ---- passive.c ---- */

/* Makes the draft wait. Urgent clauses come before all others. */
void enqueue_draft(bool is_urgent);
/* Moves the next clause into the draft. False if none is left. */
bool dequeue_to_draft(const strategy *chosen);
void free_passive(void);

/* ---- simplify.c ---- */

/* Rewrites the draft and drops literals. False if it is redundant; concludes if it is empty. */
bool simplify_draft(void);
/* The same, and then all subsumption. Gives the clause that is left, kept and with its details. */
clause *simplify_given(void);
/* Takes the clauses that a newly active one simplifies out of the active set. */
void simplify_backward(clause *given);

/* ---- infer.c ---- */

void start_inferences(void);
/* Makes all inferences between a newly active clause and the active set. Gives the number of
 * literals in their conclusions. */
uint64_t infer(const clause *given);
/* Numbers the draft's variables from 0. */
void renumber_draft(void);
void free_inferences(void);

/* ---- read.c ---- */

typedef LIST(clause *) clause_list;

extern clause_list input;
/* Whether an input clause has a positive equation. If not, no clause ever has. */
extern bool has_equations;

void read_problem(const char *path);
/* Makes the draft an input clause. */
void add_input(void);
void free_input(void);

#endif
