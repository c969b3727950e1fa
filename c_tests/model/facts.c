/* The library remembers sizes, heights, hashes, weights and equalities by slot, and both a rollback
 * and a collection give a slot to another rule. So the tester asks for facts, has their slots
 * freed, makes other rules there, and asks again.
 *
 * Small terms cache their size in the rule, so many of these terms are vast. */
#include "model.h"

enum { MOST_HASHES = 64 };

/* The number `many * 10^zeros + few`. */
typedef struct {
    uint64_t many, few;
} amount;

/* A term or context over s/1, g/2 and a leaf, with what is to be true of it. */
typedef struct {
    termzip_expr handle;
    amount unary, binary, height;
    head *leaf;
} vast;

/* Of the vast terms in hand. It is at least 10, so that they have over 2^32 symbols. */
static int zeros;

/* Recent hashes, each with a text that only equal terms share. */
static struct {
    const char *description;
    uint64_t hash;
} hashes[MOST_HASHES];

void forget_hashes(void) { memset(hashes, 0, sizeof hashes); }

/* Two terms that share one stale hash would agree with each other, so a hash must also differ from
 * that of every other term. By chance it would not, once in about 2^50 runs. */
static void check_hash(termzip_expr handle, const char *description) {
    uint64_t hash;
    OK(termzip_hash(g, handle, &hash));
    for (size_t i = 0; i < MOST_HASHES; i++)
        if (hashes[i].description && hashes[i].hash == hash)
            CHECK(strcmp(hashes[i].description, description) == 0);
        else if (hashes[i].description && *description != '#')
            CHECK(strcmp(hashes[i].description, description) != 0);
    size_t replaced = below(MOST_HASHES);
    hashes[replaced].description = description;
    hashes[replaced].hash = hash;
}

void check_facts(termzip_expr handle, tree whole) {
    uint64_t found;
    OK(termzip_height_u64(g, handle, &found));
    CHECK(found == height(whole));
    if (whole->has_hole) {
        OK(termzip_hole_depth_u64(g, handle, &found));
        CHECK(found == hole_depth(whole));
    }
    const order *chosen = ANY_OF(orders);
    if (chosen) {
        OK(termzip_weight_u64(g, chosen->object, handle, &found));
        CHECK(found == weight_of(&chosen->model, whole));
    }
    /* `_0` may be a variable of either kind, but its arity tells which. */
    check_hash(handle, spell(whole));
}

static amount sum(amount left, uint64_t times, amount right, uint64_t more) {
    return (amount){left.many + times * right.many, left.few + times * right.few + more};
}

static const char *decimal(amount number) {
    uint64_t unit = 1;
    for (int i = 0; i < zeros && zeros < 20; i++)
        unit *= 10;
    if (unit > 1)
        number = (amount){number.many + number.few / unit, number.few % unit};
    if (number.many == 0)
        return format("%" PRIu64, number.few);
    return format("%" PRIu64 "%0*" PRIu64, number.many, zeros, number.few);
}

static void check_amount(termzip_status (*ask)(termzip_grammar *, termzip_expr, char **, size_t *),
                         termzip_expr handle, amount expected) {
    char *text;
    OK(ask(g, handle, &text, NULL));
    const char *found = format("%s", text);
    termzip_string_free(text);
    if (strcmp(found, decimal(expected)) != 0)
        fail(format("got %s\nexpected %s", found, decimal(expected)), __FILE__, __LINE__);
}

static const order *scales;

static termzip_status weigh(termzip_grammar *grammar, termzip_expr expr, char **text,
                            size_t *length) {
    return termzip_weight(grammar, scales->object, expr, text, length);
}

static amount weight(vast made) {
    uint64_t of_leaf = setting_of(&scales->model, made.leaf).weight;
    uint64_t of_s = setting_of(&scales->model, symbol_named("s", 1)).weight;
    uint64_t of_g = setting_of(&scales->model, symbol_named("g", 2)).weight;
    return sum(sum((amount){0, 0}, of_s, made.unary, of_leaf), of_g + of_leaf, made.binary, 0);
}

/* Asks for some of the facts, since one that is computed anew may overwrite a stale other. */
static vast checked(vast made) {
    amount size = sum(made.unary, 2, made.binary, 1);
    if (!one_in(4))
        check_amount(termzip_size, made.handle, size);
    if (!one_in(4))
        check_amount(termzip_height, made.handle, made.height);
    if ((scales = ANY_OF(orders)) != NULL)
        check_amount(weigh, made.handle, weight(made));
    /* Terms of one size may differ in more than this text says, which the `#` marks. */
    if (!one_in(4))
        check_hash(made.handle, format("#%s %s", decimal(size), made.leaf->name));
    return made;
}

/* s^n([.]), for a vast n. */
static vast vast_context(uint64_t many, uint64_t few) {
    termzip_context made;
    amount levels = {many, few};
    OK(termzip_make_hole(g, &made));
    OK(termzip_make_context(g, handle_of(symbol_named("s", 1)), &made, 1, &made));
    OK(termzip_power(g, made, decimal(levels), AUTO, &made));
    return (vast){made, levels, {0, 0}, levels, hole()->head};
}

static vast leaf(const char *name) {
    vast made = {.leaf = symbol_named(name, 0)};
    OK(termzip_make_term(g, handle_of(made.leaf), NULL, 0, &made.handle));
    return made;
}

static vast nested(vast outer, vast inner) {
    bool is_context = inner.leaf == hole()->head;
    OK((is_context ? termzip_compose : termzip_plug)(g, outer.handle, inner.handle, &inner.handle));
    inner.unary = sum(inner.unary, 1, outer.unary, 0);
    inner.height = sum(inner.height, 1, outer.height, 0);
    return inner;
}

/* s(term) or g(term, term). */
static vast applied(vast term, size_t arity) {
    termzip_term twice[] = {term.handle, term.handle};
    OK(termzip_make_term(g, handle_of(symbol_named(arity == 1 ? "s" : "g", arity)), twice, arity,
                         &term.handle));
    term.unary = sum((amount){0, 0}, arity, term.unary, arity == 1);
    term.binary = sum((amount){0, 0}, arity, term.binary, arity == 2);
    term.height.few++;
    return term;
}

static void choose_zeros(void) { zeros = one_in(2) ? 10 + (int)below(5) : 20 + (int)below(30); }

void fill_freed_slots(void) {
    int zeros_of_step = zeros;
    choose_zeros();
    vast context = checked(vast_context(1 + below(9), below(1000)));
    vast term = leaf(format("c%zu", below(1000)));
    for (size_t rules = 1 + below(8); rules > 0; rules--) {
        if (one_in(4))
            context = checked(nested(context, vast_context(1 + below(9), below(1000))));
        else
            term = checked(one_in(2) ? nested(context, term) : applied(term, 1 + below(2)));
    }
    zeros = zeros_of_step;
}

/* Makes two terms of one size that are cut differently, and asks whether they are equal. Whatever
 * the leaves, they take as many slots in the same order. */
static void compare_towers(const char *left_leaf, const char *right_leaf) {
    uint64_t many = 2 + below(8), few = 2 + below(1000);
    bool is_equal = strcmp(left_leaf, right_leaf) == 0;
    vast left = nested(vast_context(many, few), leaf(left_leaf));
    vast lower = nested(vast_context(many - 1, few - 1), leaf(right_leaf));
    vast right = nested(vast_context(1, 1), lower);
    for (int i = 0; i < 2; i++) {
        /* Unequal fingerprints would answer before a remembered equality is looked at. */
        bool answer;
        OK(termzip_equal(g, left.handle, right.handle, &answer));
        CHECK(answer == is_equal);
        checked(left), checked(lower), checked(right);
    }
}

/* Whatever takes the slots of a lost rule that was equal to `kept` is not. */
static void check_successors_differ(vast kept) {
    /* All are made before any question, whose own passing rules would clear the slots. */
    vast successors[8];
    for (size_t i = 0; i < COUNT(successors); i++)
        successors[i] = applied(i == 0 ? kept : successors[i - 1], 1);
    for (const vast *next = successors; next < successors + COUNT(successors); next++) {
        bool answer;
        char *index;
        OK(termzip_equal(g, next->handle, kept.handle, &answer));
        CHECK(!answer);
        OK(termzip_first_difference(g, next->handle, kept.handle, &answer, &index, NULL));
        CHECK(answer && strcmp(index, decimal(kept.height)) == 0);
        termzip_string_free(index);
    }
}

/* A tower on `end` whose upper part is a rule of its own. */
static vast tower_in_two(uint64_t few, vast end) {
    return nested(vast_context(1, few), nested(vast_context(2, 1000 - few), end));
}

/* Of two terms that are proved equal, the older or the younger is collected. */
static void collect_a_twin(bool keeps_first) {
    bool answer;
    step_collect();
    vast first = tower_in_two(1, leaf("a")), second = tower_in_two(2, leaf("a"));
    vast kept = keeps_first ? first : second;
    OK(termzip_equal(g, first.handle, second.handle, &answer));
    CHECK(answer);
    OK(termzip_retain(g, kept.handle));
    OK(termzip_collect(g, NULL));
    OK(termzip_release(g, kept.handle));
    check_successors_differ(kept);
}

/* This question cuts out a subterm, proves it equal to the given one, and takes it back. */
static void roll_back_a_twin(void) {
    bool answer;
    vast kept = tower_in_two(3, leaf("a"));
    vast taller = nested(vast_context(1, 5), nested(vast_context(2, 996), leaf("a")));
    OK(termzip_occurs_at_index_u64(g, kept.handle, taller.handle, 1, &answer));
    CHECK(answer);
    check_successors_differ(kept);
}

void step_facts(void) {
    choose_zeros();
    spares_allocations = zeros > 15;
    leaf("a"), leaf("b");
    for (int round = 0; round < 3; round++) {
        step_collect();
        compare_towers(one_in(2) ? "a" : "b", one_in(2) ? "a" : "b");
    }
    collect_a_twin(true);
    collect_a_twin(false);
    roll_back_a_twin();
    /* Such a call makes rules, learns about them, and drops them, even when it succeeds. */
    termzip_term pattern, target = applied(nested(vast_context(2, 6), leaf("a")), 2).handle;
    OK(termzip_parse_term(g, "g(F(F(a)), G(s(X)))", AUTO, &pattern));
    MUST(termzip_count_matches(g, &pattern, &target, 1, &out.text, &out.length));
    check_text(decimal((amount){2, 6}));
    fill_freed_slots();
}
