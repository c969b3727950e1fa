/* The signature. A symbol's name in the grammar starts with the letter of its kind, so a predicate
 * is never a function, and "1", '1' and 1 differ. Its word leads to what is noted here. */
#include "prove.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Past this many distinct constants, the clauses that keep each two apart are too many. */
enum { MOST_DISTINCT = 400 };

/* Sizes stop here, so that sums of them do not overflow. */
#define LARGE (UINT64_C(1) << 32)

typedef struct {
    termzip_symbol symbol;
    symbol_kind kind;
    size_t arity, occurrences;
} symbol_note;

termzip_symbol equality;
termzip_order *order;

/* An order can serve for its weights alone. These count some symbols twice: all, or a goal's. */
static termzip_order *symbol_weights, *goal_weights;
static LIST(symbol_note) notes;
static LIST(termzip_term) distinct;
static LIST(char) full_name;

void start_symbols(void) {
    check(termzip_make_symbol(grammar, "=", 1, 2, &equality));
    check(termzip_order_new(grammar, TERMZIP_ORDER_KBO, &goal_weights));
    check(termzip_order_new(grammar, TERMZIP_ORDER_KBO, &symbol_weights));
}

termzip_symbol use_symbol(symbol_kind kind, const char *name, size_t arity, bool is_in_goal) {
    termzip_symbol symbol;
    uint64_t number;
    RESERVE(full_name, strlen(name) + 2);
    sprintf(full_name.items, "%c%s", (char)kind, name);
    termzip_status status =
        termzip_make_symbol(grammar, full_name.items, TERMZIP_AUTO_LENGTH, arity, &symbol);
    if (status != TERMZIP_OK && !termzip_status_is_limit(status)) return TERMZIP_NONE;
    check(status);
    check(termzip_symbol_word(grammar, symbol, &number));
    if (number == 0) {
        symbol_note note = {symbol, kind, arity, 0};
        PUSH(notes, note);
        check(termzip_set_symbol_word(grammar, symbol, number = notes.count));
        check(termzip_set_weight_u64(grammar, symbol_weights, symbol, 2));
        if (kind == OBJECT || kind == NUMBER) {
            termzip_term constant;
            check(termzip_make_term(grammar, symbol, NULL, 0, &constant));
            check(termzip_set_user_word(grammar, constant, true));
            PUSH(distinct, constant);
        }
    }
    notes.items[number - 1].occurrences++;
    if (is_in_goal) check(termzip_set_weight_u64(grammar, goal_weights, symbol, 2));
    return symbol;
}

bool is_distinct(termzip_term term) {
    uint64_t word;
    check(termzip_user_word(grammar, term, &word));
    return word;
}

bool has_distinct(void) { return distinct.count > 1; }

void add_distinctness(void) {
    /* Without a positive equation there is a model, if any, in which all terms differ. */
    if (!has_equations) return;
    if (distinct.count > MOST_DISTINCT)
        incompleteness = "there are too many numbers and distinct objects to keep all apart";
    for (size_t i = 0; i < distinct.count && i < MOST_DISTINCT; i++)
        for (size_t j = 0; j < i; j++) {
            start_draft(NULL, NULL);
            add_literal(equation(distinct.items[i], distinct.items[j]), true);
            add_input();
        }
}

/* Moves to the next name in a list with commas, and gives its length, or 0 at the end. */
static size_t next_name(const char **list) {
    *list += strspn(*list, ", ");
    size_t length = strcspn(*list, ",");
    while (length > 0 && (*list)[length - 1] == ' ') length--;
    return length;
}

static bool has_name(const symbol_note *note, const char *name, size_t length) {
    char *own;
    size_t own_length;
    check(termzip_name(grammar, note->symbol, &own, &own_length));
    bool is_same = own_length == 1 + length && memcmp(own + 1, name, length) == 0;
    termzip_string_free(own);
    return is_same;
}

void check_precedence(const char *list) {
    for (size_t length; (length = next_name(&list)) > 0; list += length) {
        size_t i = 0;
        while (i < notes.count && !has_name(&notes.items[i], list, length)) i++;
        if (i == notes.count)
            fprintf(stderr, "prove: warning: the problem has no `%.*s`\n", (int)length, list);
    }
}

/* How far from the end of the list a symbol's name first stands, or 0 if it is not there. */
static int64_t rank_in(const char *list, const symbol_note *note) {
    for (size_t length; (length = next_name(&list)) > 0; list += length)
        if (has_name(note, list, length)) return (int64_t)strlen(list);
    return 0;
}

static void choose_lpo(const char *list) {
    check(termzip_order_new(grammar, TERMZIP_ORDER_LPO, &order));
    for (size_t i = 0; i < notes.count; i++) {
        const symbol_note *note = &notes.items[i];
        check(termzip_set_precedence(grammar, order, note->symbol, rank_in(list, note)));
    }
}

/* The greater class is above, and within one the rarer symbol, so that rewriting gets rid of it. */
static int64_t class_of(const symbol_note *note, precedence precedence) {
    if (note->kind == OBJECT || note->kind == NUMBER) return -1;
    if (precedence == BY_RARITY) return note->arity > 0;
    return note->arity == 1 ? INT32_MAX : (int64_t)note->arity;
}

/* So an inverse goes inwards, as in `i(X * Y) -> i(Y) * i(X)`. Such a symbol must be on top. */
static void make_one_weightless(void) {
    const symbol_note *rarest = NULL;
    for (size_t i = 0; i < notes.count; i++) {
        const symbol_note *note = &notes.items[i];
        if (note->kind != FUNCTION || note->arity != 1) continue;
        if (!rarest || note->occurrences < rarest->occurrences) rarest = note;
    }
    if (!rarest) return;
    check(termzip_set_precedence(grammar, order, rarest->symbol, INT64_MAX));
    check(termzip_set_weight_u64(grammar, order, rarest->symbol, 0));
}

static void choose_kbo(precedence precedence) {
    check(termzip_order_new(grammar, TERMZIP_ORDER_KBO, &order));
    for (size_t i = 0; i < notes.count; i++) {
        const symbol_note *note = &notes.items[i];
        int64_t rank = class_of(note, precedence) * (int64_t)LARGE - (int64_t)note->occurrences;
        check(termzip_set_precedence(grammar, order, note->symbol, rank));
        if (precedence == BY_ARITY_WEIGHED)
            check(termzip_set_weight_u64(grammar, order, note->symbol, 1 + note->arity));
    }
    if (precedence == BY_ARITY) make_one_weightless();
}

void choose_order(const char *lpo, precedence precedence) {
    termzip_order_free(order);
    order = NULL;
    if (lpo) choose_lpo(lpo);
    else choose_kbo(precedence);
}

uint64_t size_of(termzip_term term) {
    uint64_t size = LARGE;
    termzip_status status = termzip_size_u64(grammar, term, &size);
    if (status != TERMZIP_OVERFLOW) check(status);
    return size < LARGE ? size : LARGE;
}

void add_measures(termzip_term term, measures *sum) {
    uint64_t size = size_of(term), weight = size, goal_weight = size;
    if (size < LARGE) {
        check(termzip_weight_u64(grammar, symbol_weights, term, &weight));
        check(termzip_weight_u64(grammar, goal_weights, term, &goal_weight));
    }
    sum->size += size;
    sum->symbols += weight - size;
    sum->goal_symbols += goal_weight - size;
}

void free_symbols(void) {
    termzip_order_free(order);
    termzip_order_free(symbol_weights);
    termzip_order_free(goal_weights);
    free(notes.items);
    free(distinct.items);
    free(full_name.items);
}
