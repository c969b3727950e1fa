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

bool has_iterators(void) { return solutions || forms; }

void free_iterators(void) {
    termzip_solutions_free(solutions);
    termzip_solved_forms_free(forms);
    solutions = NULL;
    forms = NULL;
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
        if (target->size > 60)
            abandon();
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
        if (!same(each->subterm ? plug(value, each->subterm) : value, each->value))
            return false;
    }
    return true;
}

/* Takes the solutions that a form allows out of `set`, and counts them. */
static size_t strike_out(solution_set *set, const choice *choices, size_t count) {
    size_t before = set->count;
    for (size_t i = set->count; i-- > 0;)
        if (allows(choices, count, set->items[i]))
            set->items[i] = set->items[--set->count];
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
    if (!out.answer)
        check_unchanged();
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
