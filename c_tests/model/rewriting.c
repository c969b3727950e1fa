/* Steps on rewrite systems, against a rewriter that takes one leftmost innermost step at a time. */
#include "model.h"

enum { MOST_RULES = 8, WORDS = 12, MOST_REWRITES = 500, MOST_WORK = 400000 };

typedef struct {
    tree left, right;
    bool is_equation;
    uint64_t word;
} rule;

typedef struct {
    termzip_system *object;
    /* NULL if it has none. */
    const term_order *order;
    size_t count;
    rule rules[MOST_RULES];
} rewrite_system;

static rewrite_system systems[2];

void free_systems(void) {
    for (size_t i = 0; i < COUNT(systems); i++) {
        termzip_system_free(systems[i].object);
        systems[i].object = NULL;
    }
}

/* ---- The naive rewriter ---- */

typedef struct {
    /* NULL if there is no redex. */
    tree result;
    size_t index;
    uint64_t word;
} redex;

/* The visits to symbols in this step, roughly. */
static size_t work;

static bool has_variables_of(tree whole, tree part) {
    for (size_t i = 0; i < part->head->arity; i++)
        if (!has_variables_of(whole, part->arguments[i]))
            return false;
    return !is_variable(part->head) || occurrences(part->head, whole) > 0;
}

static bool is_rule(tree left, tree right) {
    return !is_variable(left->head) && has_variables_of(left, right);
}

static tree rewrite_root(const rewrite_system *system, rule used, tree term) {
    bindings values;
    values.is_match = true, values.count = 0;
    if (!match(&values, used.left, term) || !is_rule(used.left, used.right))
        return NULL;
    tree result = instance(&values, used.right);
    work += used.is_equation ? term->size * result->size : 0;
    return !used.is_equation || is_greater(system->order, term, result) ? result : NULL;
}

static redex find_redex(const rewrite_system *system, tree term, size_t index) {
    size_t below_index = index + 1;
    if (++work > MOST_WORK)
        abandon();
    for (size_t i = 0; i < term->head->arity; below_index += term->arguments[i++]->size) {
        redex found = find_redex(system, term->arguments[i], below_index);
        if (found.result)
            return found;
    }
    for (const rule *each = system->rules; each < system->rules + system->count; each++) {
        tree result = rewrite_root(system, *each, term);
        if (!result && each->is_equation)
            result = rewrite_root(system, (rule){each->right, each->left, true, 0}, term);
        if (result)
            return (redex){result, index, each->word};
    }
    return (redex){NULL, 0, 0};
}

typedef struct {
    /* NULL if none was reached. */
    tree normal_form;
    bool loops, is_used[WORDS];
} derivation;

/* It finds a loop by Brent's method. */
static derivation derive(const rewrite_system *system, tree term) {
    derivation found = {0};
    tree earlier = term;
    for (size_t steps = 1; steps < MOST_REWRITES && !found.loops; steps++) {
        redex next = find_redex(system, term, 0);
        if (!next.result) {
            found.normal_form = term;
            break;
        }
        found.is_used[next.word] = true;
        term = replace(term, next.index, next.result);
        found.loops = same(term, earlier);
        earlier = steps & (steps - 1) ? earlier : term;
    }
    return found;
}

/* ---- The steps ---- */

static tree parsed(const char *text) {
    termzip_term term;
    OK(termzip_parse_term(g, text, AUTO, &term));
    return expand(term);
}

/* Loops that can be leapt over, rules that spoil them, and equations that no order orients. */
static rule random_rule(void) {
    static const char *const sides[][2] = {
        {"f(s(X),Y)", "s(f(X,Y))"}, {"f(s(X),Y)", "f(X,s(Y))"}, {"f(X,s(Y))", "s(f(X,Y))"},
        {"f(a,Y)", "Y"}, {"f(s(X))", "s(s(f(X)))"}, {"f(s(X))", "s(f(X))"}, {"f(a)", "a"},
        {"s^3(X)", "X"}, {"f(f(X))", "f(X)"}, {"g(X,X)", "X"}, {"g(s(X),s(Y))", "g(X,Y)"},
        {"f(g(X,Y),Z)", "g(X,f(Y,Z))"}, {"f(g(X,Y),Z)", "f(Y,g(X,Z))"}, {"f(s^2(a),Y)", "b"},
        {"h(s(X),Y,Z)", "h(X,Z,Y)"}, {"f(s^2(X),Y)", "f(X,g(a,Y))"}, {"s^40(a)", "b"},
        {"f(X,Y)", "f(Y,X)"}, {"g(X,g(Y,Z))", "g(Y,g(X,Z))"}, {"f(X,X)", "a"}, {"b", "a"}};
    rule made = {.is_equation = one_in(4), .word = below(WORDS)};
    if (one_in(4)) {
        made.left = random_tree(1 + below(6), FIRST_ORDER);
        made.right = one_in(2) ? rearrange(made.left) : subtree(made.left, below(made.left->size));
    } else {
        size_t i = below(COUNT(sides));
        made.left = parsed(sides[i][0]), made.right = parsed(sides[i][1]);
    }
    return made;
}

static void add_rule(rewrite_system *system) {
    rule added = random_rule();
    termzip_term left = build(added.left), right = build(added.right);
    if (added.is_equation)
        EXPECT(system->order ? TERMZIP_OK : TERMZIP_INVALID_ARGUMENT,
               termzip_system_add_equation(g, system->object, left, right, added.word));
    else
        EXPECT(is_rule(added.left, added.right) ? TERMZIP_OK : TERMZIP_INVALID_ARGUMENT,
               termzip_system_add_rule(g, system->object, left, right, added.word));
    /* Of an equation such as X = X, both directions are left out. */
    bool is_kept = is_rule(added.left, added.right) || is_rule(added.right, added.left);
    if (status == TERMZIP_OK && is_kept)
        system->rules[system->count++] = added;
}

static void remove_rules(rewrite_system *system, uint64_t word) {
    size_t kept = 0;
    MUST(termzip_system_remove(g, system->object, word, &out.answer));
    for (size_t i = 0; i < system->count; i++)
        if (system->rules[i].word != word)
            system->rules[kept++] = system->rules[i];
    CHECK(out.answer == (kept < system->count));
    system->count = kept;
}

static rewrite_system *any_system(void) {
    rewrite_system *chosen = &ANY_OF(systems);
    if (!chosen->object || one_in(20)) {
        order *ordering = one_in(4) ? NULL : any_order();
        MUST(termzip_system_new(g, ordering ? ordering->object : NULL, &out.system));
        termzip_system_free(chosen->object);
        *chosen = (rewrite_system){.object = out.system};
        chosen->order = ordering ? &ordering->model : NULL;
        for (size_t rules = below(5); rules > 0; rules--)
            add_rule(chosen);
    }
    return chosen;
}

void step_change_system(void) {
    rewrite_system *system = any_system();
    if (below(MOST_RULES) < system->count)
        remove_rules(system, one_in(4) ? below(WORDS) : system->rules[below(system->count)].word);
    else
        add_rule(system);
}

/* Often a left side whose variables have become long runs. */
static entry random_subject(const rewrite_system *system) {
    static const char *const periods[] = {"s([.])", "s([.])", "g(a,[.])", "f([.])", "f(s([.]))"};
    static const char *const names[] = {"X", "Y", "Z"};
    if (system->count == 0 || one_in(3))
        return any_first_order_term();
    bindings values = {.is_match = true};
    for (size_t i = 0; i < COUNT(names); i++) {
        termzip_context period;
        OK(termzip_parse_context(g, ANY_OF(periods), AUTO, &period));
        tree run = power(expand(period), below(one_in(3) ? 90 : 6));
        add_binding(&values, head_named(TERMZIP_KIND_VARIABLE, names[i], 0), 0,
                    plug(run, random_tree(1 + below(2), FIRST_ORDER)));
    }
    tree term = instance(&values, system->rules[below(system->count)].left);
    return fresh(plug(power(random_context(1 + below(2), GROUND), below(4)), term));
}

static void note_problem(const rewrite_system *system, tree term) {
    note_terms(term, NULL);
    for (const rule *each = system->rules; each < system->rules + system->count; each++)
        note(format("rewrite %s %s %s.", spell(each->left), each->is_equation ? "=" : "->",
                    spell(each->right)));
    work = 0;
}

static void check_step(const rewrite_system *system) {
    entry term = random_subject(system);
    note_problem(system, term.tree);
    redex expected = find_redex(system, term.tree, 0);
    tree whole = expected.result ? replace(term.tree, expected.index, expected.result) : NULL;
    if (one_in(2)) {
        MUST(termzip_is_normal(g, system->object, term.handle, &out.answer));
        CHECK(out.answer == !whole);
    }
    MUST(termzip_rewrite_step(g, system->object, term.handle, &out.handle, &out.number, &out.text,
                              &out.length));
    check_decimal(expected.index);
    CHECK(out.number == expected.word && (out.handle == TERMZIP_NONE) == !whole);
    if (whole)
        adopt(out.handle, whole);
}

void step_rewrite(void) { check_step(any_system()); }

void check_system_of_one(termzip_system *object, const term_order *kbo, tree left, tree right,
                         bool is_equation) {
    check_step(&(rewrite_system){object, kbo, 1, {{left, right, is_equation, 0}}});
}

/* The model gave up, so the system may well not terminate. */
static void normalize_within_a_limit(const rewrite_system *system, termzip_term term) {
    uint64_t rules = statistic(TERMZIP_STATISTIC_RULES);
    OK(termzip_set_step_limit(g, below(30000)));
    status = termzip_normalize(g, system->object, term, &term);
    OK(termzip_set_step_limit(g, TERMZIP_NO_LIMIT));
    CHECK(status == TERMZIP_OK || status == TERMZIP_LOOP || status == TERMZIP_STEP_LIMIT);
    CHECK(status == TERMZIP_OK || statistic(TERMZIP_STATISTIC_RULES) == rules);
}

void step_normalize(void) {
    rewrite_system *system = any_system();
    entry term = random_subject(system);
    note_problem(system, term.tree);
    derivation expected = derive(system, term.tree);
    if (!expected.normal_form && !expected.loops) {
        normalize_within_a_limit(system, term.handle);
        return;
    }
    termzip_status ending = expected.loops ? TERMZIP_LOOP : TERMZIP_OK;
    if (one_in(2)) {
        EXPECT(ending, termzip_normalize(g, system->object, term.handle, &out.handle));
    } else {
        EXPECT(ending, termzip_normalize_traced(g, system->object, term.handle, &out.handle,
                                                out.handles, WORDS, &out.count));
        size_t listed = 0;
        for (uint64_t word = 0; word < WORDS && !expected.loops; word++)
            CHECK(!expected.is_used[word] || (listed < out.count && out.handles[listed++] == word));
        CHECK(expected.loops || listed == out.count);
    }
    if (expected.loops)
        return;
    CHECK((out.handle == term.handle) == (expected.normal_form == term.tree));
    adopt(out.handle, expected.normal_form);
}
