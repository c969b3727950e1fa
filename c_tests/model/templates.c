/* A step that makes rules with parameters and calls them, also long after. */
#include "model.h"

enum { MOST_PARAMETERS = 4 };

typedef struct {
    termzip_template *object;
    tree body;
    size_t arity;
    head *parameters[MOST_PARAMETERS];
} parameterised;

static parameterised templates[2];

void free_templates(void) {
    for (size_t i = 0; i < COUNT(templates); i++) {
        termzip_template_free(templates[i].object);
        templates[i].object = NULL;
    }
}

/* The rule as text, with calls inside it and in the expression after it, must mean the same. */
static void check_text_of(const parameterised *rule, const bindings *arguments, tree expected) {
    const char *parameters = "", *values = "";
    for (size_t i = 0; i < rule->arity; i++) {
        parameters = format("%s,%s", parameters, rule->parameters[i]->name);
        values = format("%s,%s", values, spell(arguments->items[i].value));
    }
    const char *text = format("@outer(%s) := @inner(%s). @inner(%s) := %s. @outer(%s)",
                              parameters + 1, parameters + 1, parameters + 1, spell(rule->body),
                              values + 1);
    MUST(termzip_parse_expr(g, text, AUTO, &out.handle));
    adopt(out.handle, expected);
}

static void make_template(parameterised *slot) {
    entry body = writable(any_term());
    parameterised made = {NULL, body.tree, below(MOST_PARAMETERS + 1), {0}};
    termzip_term handles[MOST_PARAMETERS];
    bool is_repeated = false;
    for (size_t i = 0; i < made.arity; i++) {
        handles[i] = handle_of(made.parameters[i] = random_variable(TERMZIP_KIND_VARIABLE));
        for (size_t j = 0; j < i; j++)
            is_repeated |= handles[i] == handles[j];
    }
    EXPECT(is_repeated ? TERMZIP_INVALID_ARGUMENT : TERMZIP_OK,
           termzip_template_new(g, body.handle, handles, made.arity, &out.rule));
    if (is_repeated)
        return;
    termzip_template_free(slot->object);
    made.object = out.rule;
    *slot = made;
}

void step_template(void) {
    parameterised *rule = &ANY_OF(templates);
    if (!rule->object || one_in(2))
        make_template(rule);
    if (!rule->object)
        return;
    bindings arguments = {.is_match = true};
    termzip_expr handles[MOST_PARAMETERS];
    size_t contexts = 0, holes = 0;
    for (size_t i = 0; i < rule->arity; i++) {
        entry argument = one_in(5) ? any_context() : fresh(random_tree(1 + below(5), FIRST_ORDER));
        handles[i] = argument.handle;
        add_binding(&arguments, rule->parameters[i], 0, argument.tree);
        contexts += argument.tree->has_hole;
        holes += argument.tree->has_hole * occurrences(rule->parameters[i], rule->body);
    }
    tree expected = instance(&arguments, rule->body);
    note_terms(rule->body, expected);
    MUST(termzip_template_arity(g, rule->object, &out.count));
    CHECK(out.count == rule->arity);
    if (rule->arity > 0 && one_in(4))
        EXPECT(TERMZIP_WRONG_ARITY,
               termzip_template_call(g, rule->object, handles, rule->arity - 1, &out.handle));
    EXPECT(contexts <= 1 && holes == contexts ? TERMZIP_OK : TERMZIP_INVALID_ARGUMENT,
           termzip_template_call(g, rule->object, handles, rule->arity, &out.handle));
    if (status != TERMZIP_OK)
        return;
    adopt(out.handle, expected);
    if (rule->arity > 0 && contexts == 0 && !rule->body->has_context_variable)
        check_text_of(rule, &arguments, expected);
}
