/* Steps that make heads, terms and contexts, bring dags in and out, and compress. */
#include "model.h"

void step_make_head(void) {
    uint32_t number = (uint32_t)below(one_in(2) ? 100 : UINT32_MAX - 1);
    const char *name = format("V%zu", below(100));
    head *made;
    termzip_symbol quoted;
    switch (below(6)) {
    case 0:
        made = symbol_named(format("%0*d", 1 + (int)below(200), 7), below(5));
        MUST(termzip_make_spelled_symbol(g, made->name, AUTO, made->arity, TERMZIP_SPELLING_QUOTED,
                                         &out.handle));
        quoted = out.handle;
        MUST(termzip_spelling_of(g, quoted, &out.spelling));
        CHECK(out.spelling == TERMZIP_SPELLING_QUOTED);
        MUST(termzip_make_symbol(g, made->name, AUTO, made->arity, &out.handle));
        CHECK(out.handle != quoted);
        break;
    case 1:
        made = symbol_named(format("k%zu", below(100)), 0);
        MUST(termzip_make_constant(g, made->name, strlen(made->name), &out.handle));
        adopt(out.handle, node(made, 0, NULL));
        return;
    case 2:
        made = numbered_variable(TERMZIP_KIND_VARIABLE, number);
        MUST(termzip_make_variable(g, number, &out.handle));
        break;
    case 3:
        made = numbered_variable(TERMZIP_KIND_CONTEXT_VARIABLE, number);
        MUST(termzip_make_context_variable(g, number, &out.handle));
        break;
    case 4:
        made = head_named(TERMZIP_KIND_VARIABLE, name, 0);
        MUST(termzip_make_named_variable(g, name, AUTO, &out.handle));
        break;
    default:
        made = head_named(TERMZIP_KIND_CONTEXT_VARIABLE, name, 1);
        MUST(termzip_make_named_context_variable(g, name, AUTO, &out.handle));
    }
    CHECK(head_of(out.handle) == made);
    MUST(termzip_name(g, made->handle, &out.text, &out.length));
    check_text(made->name);
    MUST(termzip_variable_number(g, made->handle, &out.answer, &out.bank));
    CHECK(out.answer == (made->name[0] == '_') && out.bank == (out.answer ? number : 0));
}

static void make_application(bool is_context) {
    head *root = random_symbol(is_context);
    termzip_symbol symbol = handle_of(root);
    termzip_expr handles[MOST_ARGUMENTS];
    tree arguments[MOST_ARGUMENTS];
    size_t count = root->arity, hole_at = is_context ? below(count) : count;
    for (size_t i = 0; i < count; i++) {
        entry argument = i == hole_at ? any_context() : any_term();
        handles[i] = argument.handle;
        arguments[i] = argument.tree;
    }
    tree expected = node(root, 0, arguments);
    if (is_context)
        MUST(termzip_make_context(g, symbol, handles, count, &out.handle));
    else
        MUST(termzip_make_term(g, symbol, handles, count, &out.handle));
    adopt(out.handle, expected);
    if (!is_context && count > 0)
        EXPECT(TERMZIP_WRONG_ARITY, termzip_make_term(g, symbol, handles, count - 1, &out.handle));
}

void step_make_term(void) { make_application(false); }

void step_make_context(void) { make_application(true); }

void step_combine(void) {
    entry outer = any_context(), inner = any_expr();
    size_t exponent = below(one_in(2) ? 4 : 100);
    const char *digits = format("%03zu", exponent);
    bool is_power = one_in(3);
    tree expected = is_power ? power(outer.tree, exponent) : plug(outer.tree, inner.tree);
    if (is_power && one_in(2))
        MUST(termzip_power(g, outer.handle, digits, AUTO, &out.handle));
    else if (is_power)
        MUST(termzip_power_u64(g, outer.handle, exponent, &out.handle));
    else if (inner.tree->has_hole)
        MUST(termzip_compose(g, outer.handle, inner.handle, &out.handle));
    else
        MUST(termzip_plug(g, outer.handle, inner.handle, &out.handle));
    adopt(out.handle, expected);
}

/* The tree of each node of a dag. */
static tree *unfold(const termzip_head *heads, size_t count, const size_t *arguments) {
    tree *trees = allocate(count, sizeof(tree)), parts[MOST_ARGUMENTS];
    for (size_t i = 0; i < count; i++) {
        head *root = head_of(heads[i]);
        for (size_t j = 0; j < root->arity; j++) {
            CHECK(*arguments < i);
            parts[j] = trees[*arguments++];
        }
        trees[i] = node(root, 0, parts);
    }
    return trees;
}

void step_import_dag(void) {
    termzip_head heads[MOST_ARGUMENTS];
    size_t arguments[MOST_ARGUMENTS * MOST_ARGUMENTS], used = 0, count = 1 + below(COUNT(heads));
    for (size_t i = 0; i < count; i++) {
        head *root = i == 0 ? symbol_named("a", 0) : random_head();
        heads[i] = handle_of(root);
        for (size_t j = 0; j < root->arity; j++)
            arguments[used++] = below(i);
    }
    tree *expected = unfold(heads, count, arguments);
    if (used > 0 && one_in(4)) {
        arguments[below(used)] = count - 1;
        EXPECT(TERMZIP_INVALID_ARGUMENT,
               termzip_import_dag(g, heads, count, arguments, used, out.handles));
        return;
    }
    MUST(termzip_import_dag(g, heads, count, arguments, used, out.handles));
    for (size_t i = 0; i < count; i++)
        CHECK(same(expand(out.handles[i]), expected[i]));
    adopt(out.handles[count - 1], expected[count - 1]);
}

void step_export_dag(void) {
    entry first = any_term(), second = any_term();
    termzip_term terms[] = {first.handle, second.handle};
    EXPECT(TERMZIP_BUFFER_TOO_SMALL, termzip_export_dag(g, terms, 2, TERMZIP_NO_LIMIT, out.sizes,
                                                        NULL, 0, &out.count, NULL, 0, &out.length));
    size_t count = out.count, used = out.length, *arguments = allocate(used, sizeof *arguments);
    termzip_head *heads = allocate(count, sizeof *heads);
    size_t limit = count - one_in(4);
    EXPECT(limit < count ? TERMZIP_TOO_LARGE : TERMZIP_OK,
           termzip_export_dag(g, terms, 2, limit, out.sizes, heads, count, &out.count, arguments,
                              used, &out.length));
    if (status == TERMZIP_OK) {
        tree *trees = unfold(heads, count, arguments);
        CHECK(same(trees[out.sizes[0]], first.tree) && same(trees[out.sizes[1]], second.tree));
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; j < i; j++)
                CHECK(!same(trees[i], trees[j]));
    }
    MUST(termzip_minimal_dag(g, first.handle, count, &out.handle));
    termzip_term dag = adopt(out.handle, first.tree).handle;
    MUST(termzip_is_plain(g, dag, &out.answer));
    CHECK(out.answer == !first.tree->has_context_variable);
}

static void note_progress(void *latest, double done) {
    CHECK(0 <= done && done <= 1);
    *(double *)latest = done;
}

void step_compress(void) {
    entry term = any_term(), other = any_expr();
    termzip_expr both[] = {term.handle, other.handle};
    double progress;
    MUST(termzip_compress(g, term.handle, &out.handle));
    termzip_term small = adopt(out.handle, term.tree).handle;
    MUST(termzip_edges(g, &term.handle, 1, &out.number));
    uint64_t edges = out.number;
    MUST(termzip_edges(g, &small, 1, &out.number));
    CHECK(small == term.handle || out.number < edges);
    MUST(termzip_compress_all(g, both, 2, note_progress, &progress, out.handles));
    adopt(out.handles[0], term.tree);
    adopt(out.handles[1], other.tree);
}
