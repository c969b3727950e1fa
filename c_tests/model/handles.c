/* Between the model and the library: from heads and trees to handles, and back. */
#include "model.h"

termzip_head handle_of(head *wanted) {
    if (wanted->handle != TERMZIP_NONE)
        return wanted->handle;
    if (wanted->kind == TERMZIP_KIND_SYMBOL)
        OK(termzip_make_symbol(g, wanted->name, AUTO, wanted->arity, &wanted->handle));
    else if (wanted->kind == TERMZIP_KIND_VARIABLE)
        OK(termzip_make_named_variable(g, wanted->name, AUTO, &wanted->handle));
    else
        OK(termzip_make_named_context_variable(g, wanted->name, AUTO, &wanted->handle));
    return wanted->handle;
}

head *head_of(termzip_head handle) {
    termzip_kind kind;
    size_t arity;
    char *name;
    OK(termzip_kind_of(g, handle, &kind));
    OK(termzip_arity(g, handle, &arity));
    OK(termzip_name(g, handle, &name, NULL));
    head *found = head_named(kind, name, arity);
    termzip_string_free(name);
    CHECK(handle_of(found) == handle);
    return found;
}

static termzip_expr cut(tree whole, size_t rarity);

static termzip_expr join(termzip_context outer, tree inner, size_t rarity) {
    termzip_expr joined = cut(inner, rarity);
    OK((inner->has_hole ? termzip_compose : termzip_plug)(g, outer, joined, &joined));
    return joined;
}

/* A context that starts with a short one several times, as a power; else TERMZIP_NONE. */
static termzip_context cut_as_power(tree context, size_t rarity) {
    size_t period = 1 + below(3), exponent = 0;
    tree base = replace(context, spine_index(context, period), hole()), rest = context;
    for (; rest->size > 1; exponent++) {
        size_t index = spine_index(rest, period);
        if (!same(replace(rest, index, hole()), base))
            break;
        rest = subtree(rest, index);
    }
    termzip_context repeated;
    if (exponent < 2)
        return TERMZIP_NONE;
    OK(termzip_power_u64(g, cut(base, rarity), exponent, &repeated));
    return join(repeated, rest, rarity);
}

/* Cuts at one in `rarity` nodes, or nowhere if that is 0. */
static termzip_expr cut(tree whole, size_t rarity) {
    termzip_expr arguments[MOST_ARGUMENTS], made;
    head *root = whole->head;
    if (root->kind == TERMZIP_KIND_CONTEXT) {
        OK(termzip_make_hole(g, &made));
        return made;
    }
    if (root->kind == TERMZIP_KIND_VARIABLE)
        return handle_of(root);
    if (rarity > 0 && whole->has_hole && (made = cut_as_power(whole, rarity)))
        return made;
    if (rarity > 0 && one_in(rarity)) {
        size_t index = whole->has_hole ? spine_index(whole, below(hole_depth(whole) + 1))
                                       : below(whole->size);
        return join(cut(replace(whole, index, hole()), rarity), subtree(whole, index), rarity);
    }
    if (root->kind == TERMZIP_KIND_CONTEXT_VARIABLE)
        return join(handle_of(root), whole->arguments[0], rarity);
    for (size_t i = 0; i < root->arity; i++)
        arguments[i] = cut(whole->arguments[i], rarity);
    OK((whole->has_hole ? termzip_make_context : termzip_make_term)(g, handle_of(root), arguments,
                                                                    root->arity, &made));
    return made;
}

termzip_expr build(tree whole) {
    static const size_t rarities[] = {0, 2, 3, 10};
    return cut(whole, ANY_OF(rarities));
}

static tree read_rules(termzip_expr expr) {
    termzip_expr children[MOST_ARGUMENTS];
    tree parts[MOST_ARGUMENTS];
    termzip_form form;
    termzip_head root;
    uint64_t exponent;
    size_t count;
    OK(termzip_rule(g, expr, &form, &root, children, MOST_ARGUMENTS, &count));
    for (size_t i = 0; i < count; i++)
        parts[i] = read_rules(children[i]);
    switch (form) {
    case TERMZIP_FORM_HOLE:
        return hole();
    case TERMZIP_FORM_CONTEXT_VARIABLE:
        return node(head_of(root), 0, (tree[]){hole()});
    case TERMZIP_FORM_PLUG:
    case TERMZIP_FORM_COMPOSE:
        CHECK(count == 2 && parts[0]->has_hole);
        return plug(parts[0], parts[1]);
    case TERMZIP_FORM_POWER:
        OK(termzip_exponent_u64(g, expr, &exponent));
        CHECK(count == 1 && exponent >= 2);
        return power(parts[0], (size_t)exponent);
    default:
        CHECK(head_of(root)->arity == count);
        return node(head_of(root), 0, parts);
    }
}

tree expand(termzip_expr expr) {
    uint64_t size;
    OK(termzip_size_u64(g, expr, &size));
    CHECK(size <= MOST_SYMBOLS);
    tree whole = read_rules(expr);
    CHECK(whole->size == size);
    return whole;
}
