/* Context matching as a search: F(item(X)) finds every `item` in a term. F is the context around
 * it, and X is what it holds. The matches are counted, listed, and summed up as solved forms. */
#include <stdio.h>
#include <stdlib.h>
#include <termzip.h>

static termzip_grammar *grammar;

static void check(termzip_status status) {
    if (status != TERMZIP_OK) {
        fprintf(stderr, "contexts: %s\n", termzip_error_message(grammar));
        exit(1);
    }
}

/* Prints a small term or context in full, after a label. */
static void print(const char *label, termzip_expr expr) {
    char *text;
    check(termzip_write_expanded(grammar, expr, 200, &text, NULL));
    printf("%s%s", label, text);
    termzip_string_free(text);
}

/* Counting lists nothing, so the number may be huge. Returns the target. */
static termzip_term count(termzip_term pattern, const char *text) {
    termzip_term target;
    char *number;
    check(termzip_parse_term(grammar, text, TERMZIP_AUTO_LENGTH, &target));
    check(termzip_count_matches(grammar, &pattern, &target, 1, &number, NULL));
    printf("%s: %s solutions\n", text, number);
    termzip_string_free(number);
    return target;
}

static void list_solutions(termzip_term pattern, termzip_term target) {
    termzip_solutions *solutions;
    termzip_substitution *solution;
    termzip_expr variable, value;
    size_t bindings;
    bool found;
    check(termzip_substitution_new(grammar, &solution));
    check(termzip_solutions_new(grammar, &pattern, &target, 1, &solutions));
    while (check(termzip_solutions_next(grammar, solutions, solution, &found)), found) {
        printf("  solution:");
        check(termzip_mark(grammar, solution, &bindings));
        for (size_t i = 0; i < bindings; i++) {
            check(termzip_binding(grammar, solution, i, &variable, NULL, &value, NULL));
            print("  ", variable);
            print(" = ", value);
        }
        printf("\n");
    }
    termzip_solutions_free(solutions);
    termzip_substitution_free(solution);
}

/* All places of one subterm make a single solved form. */
static void list_solved_forms(termzip_term pattern, termzip_term target) {
    termzip_solved_forms *forms;
    termzip_solved_kind kind;
    termzip_expr variable, value, subterm;
    size_t entries;
    uint64_t number;
    bool found;
    check(termzip_solved_forms_new(grammar, &pattern, &target, 1, &forms));
    while (check(termzip_solved_forms_next(grammar, forms, &found)), found) {
        check(termzip_solved_form_solution_count_u64(grammar, forms, &number));
        printf("  solved form with %llu:", (unsigned long long)number);
        check(termzip_solved_form_entry_count(grammar, forms, &entries));
        for (size_t i = 0; i < entries; i++) {
            check(termzip_solved_form_entry(grammar, forms, i, &variable, &kind, &value, &subterm));
            print("  ", variable);
            if (kind == TERMZIP_SOLVED_CONTEXTS)
                print(" around any ", subterm);
            print(kind == TERMZIP_SOLVED_CONTEXTS ? " in " : " = ", value);
        }
        printf("\n");
    }
    termzip_solved_forms_free(forms);
}

int main(void) {
    termzip_term pattern;
    check(termzip_grammar_new(&grammar));
    check(termzip_parse_term(grammar, "F(item(X))", TERMZIP_AUTO_LENGTH, &pattern));

    termzip_term target = count(pattern, "box(item(a), box(item(b), item(a)))");
    list_solutions(pattern, target);
    list_solved_forms(pattern, target);
    count(pattern, "@row := box(item(a), [.]). @row^1000000000000000000000000(end)");

    termzip_grammar_free(grammar);
    return 0;
}
