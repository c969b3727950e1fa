/* Steps that match with context variables. Iterators stay open while other steps go on. */
#include "model.h"

typedef struct {
    size_t count;
    termzip_term patterns[2], targets[2];
    tree pattern_trees[2], target_trees[2];
    solution_set solutions;
} problem;

/* Each comes with the solutions that it has yet to give. */
static termzip_solutions *solutions;
static termzip_solved_forms *forms;
static solution_set solutions_left, forms_left;
static termzip_search *search;
static termzip_places *places;
static tree marked_target;
/* By index, whether it is a place that is yet to be given. */
static bool places_left[MOST_SYMBOLS];

bool has_iterators(void) { return solutions || forms || search || places; }

void free_iterators(void) {
    termzip_solutions_free(solutions);
    termzip_solved_forms_free(forms);
    termzip_search_free(search);
    termzip_places_free(places);
    solutions = NULL;
    forms = NULL;
    search = NULL;
    places = NULL;
}

/* `term` with a context variable in the place of a random context. */
static tree blur(tree term) {
    size_t index = below(term->size);
    tree part = subtree(term, index), inner = subtree(part, below(part->size));
    return replace(term, index, node(random_variable(TERMZIP_KIND_CONTEXT_VARIABLE), 0, &inner));
}

/* Targets are instances of the patterns, mostly, so that repeated variables can agree. */
static problem random_problem(void) {
    problem made = {.count = one_in(20) ? 0 : 1 + one_in(3)};
    bindings planted = {.is_match = true};
    for (int i = 0; i < 6; i++) {
        head *variable =
            random_variable(i % 2 ? TERMZIP_KIND_VARIABLE : TERMZIP_KIND_CONTEXT_VARIABLE);
        tree context = power(random_context(1 + below(3), GROUND), below(one_in(3) ? 8 : 3));
        add_binding(&planted, variable, 0, i % 2 ? random_tree(1 + below(4), ANY_ORDER) : context);
    }
    for (size_t i = 0; i < made.count; i++) {
        tree pattern = blur(random_tree(1 + below(7), ANY_ORDER));
        tree target = instance(&planted, pattern);
        if (target->size > 60) abandon();
        made.pattern_trees[i] = one_in(3) ? mutate(blur(pattern)) : pattern;
        made.target_trees[i] = one_in(8) ? mutate(target) : target;
        made.patterns[i] = fresh(made.pattern_trees[i]).handle;
        made.targets[i] = fresh(made.target_trees[i]).handle;
    }
    made.solutions = all_solutions(made.pattern_trees, made.target_trees, made.count);
    return made;
}

/* What a solved form allows for one variable. A solution is a form without subterms. */
typedef struct {
    head *variable;
    tree value, subterm;
} choice;

static bool allows(const choice *choices, size_t count, const bindings *solution) {
    CHECK(count == solution->count);
    for (const choice *each = choices; each < choices + count; each++) {
        tree value = value_of(solution, each->variable, 0);
        CHECK(value);
        if (!same(each->subterm ? plug(value, each->subterm) : value, each->value)) return false;
    }
    return true;
}

/* Takes the solutions that a form allows out of `set`, and counts them. */
static size_t strike_out(solution_set *set, const choice *choices, size_t count) {
    size_t before = set->count;
    for (size_t i = set->count; i-- > 0;)
        if (allows(choices, count, set->items[i])) set->items[i] = set->items[--set->count];
    return before - set->count;
}

/* Checks the answer of a call that puts one of `set` into a substitution. */
static void receive(substitution *chosen, solution_set *set) {
    choice choices[MOST_BINDINGS];
    CHECK(out.answer == (set->count > 0));
    if (!out.answer) {
        check_substitutions();
        return;
    }
    read_bindings(chosen, true);
    for (size_t i = 0; i < chosen->model.count; i++) {
        binding bound = chosen->model.items[i];
        CHECK(bound.bank == 0);
        choices[i] = (choice){bound.variable, bound.value, NULL};
    }
    CHECK(strike_out(set, choices, chosen->model.count) == 1);
}

static void verify(const substitution *chosen, problem p) {
    bool holds = true;
    for (size_t i = 0; i < p.count; i++) {
        tree made = instance(&chosen->model, p.pattern_trees[i]);
        holds &= !has_clash(&chosen->model, made) && same(in_bank(made, 0), p.target_trees[i]);
    }
    MUST(termzip_verify(g, chosen->object, p.patterns, p.targets, p.count, &out.answer));
    CHECK(out.answer == holds);
    check_unchanged();
}

void step_match_contexts(void) {
    problem p = random_problem();
    substitution *chosen = any_substitution();
    verify(chosen, p);
    MUST(termzip_count_matches(g, p.patterns, p.targets, p.count, &out.text, &out.length));
    check_decimal(p.solutions.count);
    check_unchanged();
    MUST(termzip_match_contexts(g, chosen->object, p.patterns, p.targets, p.count, &out.answer));
    if (!out.answer) check_unchanged();
    receive(chosen, &p.solutions);
    verify(chosen, p);
}

void step_solutions(void) {
    if (!solutions) {
        problem p = random_problem();
        MUST(termzip_solutions_new(g, p.patterns, p.targets, p.count, &out.solutions));
        solutions = out.solutions;
        solutions_left = p.solutions;
    }
    for (size_t calls = below(8); calls > 0; calls--) {
        substitution *chosen = any_substitution();
        MUST(termzip_solutions_next(g, solutions, chosen->object, &out.answer));
        receive(chosen, &solutions_left);
    }
    if (one_in(solutions_left.count > 0 ? 10 : 2)) {
        termzip_solutions_free(solutions);
        solutions = NULL;
    }
}

static void receive_form(void) {
    choice choices[MOST_BINDINGS];
    termzip_solved_kind kind;
    uint64_t variable, value, subterm, promised;
    size_t count;
    OK(termzip_solved_form_entry_count(g, forms, &count));
    for (size_t i = 0; i < count; i++) {
        OK(termzip_solved_form_entry(g, forms, i, &variable, &kind, &value, &subterm));
        bool is_set = kind == TERMZIP_SOLVED_CONTEXTS;
        choices[i] = (choice){head_of(variable), expand(value), is_set ? expand(subterm) : NULL};
    }
    OK(termzip_solved_form_solution_count_u64(g, forms, &promised));
    CHECK(promised > 0 && strike_out(&forms_left, choices, count) == promised);
}

void step_solved_forms(void) {
    if (!forms) {
        problem p = random_problem();
        MUST(termzip_solved_forms_new(g, p.patterns, p.targets, p.count, &out.forms));
        forms = out.forms;
        forms_left = p.solutions;
    }
    for (size_t calls = below(4); calls > 0; calls--) {
        MUST(termzip_solved_forms_next(g, forms, &out.answer));
        CHECK(out.answer == (forms_left.count > 0));
        if (out.answer)
            receive_form();
        else
            EXPECT(TERMZIP_OUT_OF_RANGE, termzip_solved_form_entry_count(g, forms, &out.count));
    }
    if (one_in(forms_left.count > 0 ? 10 : 2)) {
        termzip_solved_forms_free(forms);
        forms = NULL;
    }
}

static bool takes_step(tree context, size_t argument) {
    size_t path[MOST_SYMBOLS], depth = path_to(context, hole_index(context), path);
    while (depth > 0 && path[depth - 1] != argument) depth--;
    return depth > 0;
}

/* Adds a random constraint on a variable of some solution, and drops those that break it. */
static void constrain(solution_set *set) {
    if (set->count == 0 || set->items[0]->count == 0) return;
    const bindings *model = set->items[below(set->count)];
    binding one = model->items[below(model->count)], other = model->items[below(model->count)];
    termzip_expr own = handle_of(one.variable);
    size_t kind = one.value->has_hole ? below(4) : below(2), number = below(2);
    if (kind == 0 ? one.value->has_hole != other.value->has_hole
                  : kind == 1 && one.value->has_variable)
        return;
    termzip_expr unlike =
        kind == 1 ? fresh(in_bank(one.value, 0)).handle : handle_of(other.variable);
    if (kind < 2)
        MUST(termzip_search_differ(g, search, own, unlike));
    else if (kind == 2)
        MUST(termzip_search_depth(g, search, own, hole_depth(one.value)));
    else
        MUST(termzip_search_steps(g, search, own, false, NULL, &number, 1));
    for (size_t i = set->count; i-- > 0;) {
        tree value = value_of(set->items[i], one.variable, 0);
        bool breaks = kind == 0   ? same(value, value_of(set->items[i], other.variable, 0))
                      : kind == 1 ? same(value, one.value)
                      : kind == 2 ? hole_depth(value) != hole_depth(one.value)
                                  : takes_step(value, number);
        if (breaks) set->items[i] = set->items[--set->count];
    }
}

static void mark_and_count(const problem *p) {
    size_t equation = below(p->count), path[MOST_SYMBOLS], count = 0;
    tree pattern = p->pattern_trees[equation];
    size_t index = below(pattern->size), length = path_to(pattern, index, path);
    termzip_places_free(places);
    places = NULL;
    memset(places_left, 0, sizeof places_left);
    for (size_t i = 0; i < p->solutions.count; i++) {
        size_t place = hole_index(instance(p->solutions.items[i], replace(pattern, index, hole())));
        count += !places_left[place];
        places_left[place] = true;
    }
    MUST(termzip_search_mark(g, search, equation, path, length));
    MUST(termzip_count_places(g, search, &out.text, &out.length));
    check_decimal(count);
    MUST(termzip_count_places_u64(g, search, &out.number));
    CHECK(out.number == count);
    check_unchanged();
    MUST(termzip_places_new(g, search, &out.places));
    places = out.places;
    marked_target = p->target_trees[equation];
}

void step_search(void) {
    problem p = random_problem();
    termzip_search_free(search);
    search = NULL;
    MUST(termzip_search_new(g, p.patterns, p.targets, p.count, &out.search));
    search = out.search;
    for (size_t count = below(3); count > 0; count--) constrain(&p.solutions);
    MUST(termzip_search_count(g, search, &out.text, &out.length));
    check_decimal(p.solutions.count);
    check_unchanged();
    if (p.count > 0) mark_and_count(&p);
    termzip_solutions_free(solutions);
    solutions = NULL;
    MUST(termzip_search_solutions(g, search, &out.solutions));
    solutions = out.solutions;
    solutions_left = p.solutions;
    substitution *chosen = any_substitution();
    MUST(termzip_solutions_next(g, solutions, chosen->object, &out.answer));
    receive(chosen, &solutions_left);
    if (out.answer) {
        MUST(termzip_search_verify(g, chosen->object, search, &out.answer));
        CHECK(out.answer);
    }
}

void step_places(void) {
    size_t next = 0;
    if (!places) return;
    while (next < MOST_SYMBOLS && !places_left[next]) next++;
    bool is_decimal = one_in(2);
    if (is_decimal)
        MUST(termzip_places_next(g, places, &out.text, &out.length, &out.handle, &out.answer));
    else
        MUST(termzip_places_next_u64(g, places, &out.number, &out.handle, &out.answer));
    CHECK(out.answer == (next < MOST_SYMBOLS));
    if (!out.answer) {
        free_iterators();
        return;
    }
    places_left[next] = false;
    if (is_decimal)
        check_decimal(next);
    else
        CHECK(out.number == next);
    adopt(out.handle, in_bank(subtree(marked_target, next), 0));
}

void step_joint_context(void) {
    entry left = any_term(), right = fresh(mutate(left.tree));
    size_t depth = below(1 + below(height(left.tree) + 2));
    tree expected = joint_context(left.tree, right.tree, depth);
    MUST(termzip_joint_context_u64(g, left.handle, right.handle, depth, &out.handle));
    CHECK((out.handle != TERMZIP_NONE) == (expected != NULL));
    if (expected)
        adopt(out.handle, expected);
    else
        check_unchanged();
}
