/* Steps that look inside terms and contexts, and cut them. */
#include "model.h"

typedef struct {
    size_t index, depth, *path;
    const char *digits;
} position;

static position position_at(tree term, size_t index) {
    position at = {index, 0, allocate(term->size, sizeof(size_t)), format("%zu", index)};
    at.depth = path_to(term, index, at.path);
    return at;
}

/* Calls one of the three functions whose names start with `stem`. */
#define AT(expected, stem, term, at, ...)                                                  \
    do {                                                                                   \
        if (one_in(3))                                                                     \
            EXPECT(expected, stem##_at_path(g, term, at.path, at.depth, __VA_ARGS__));     \
        else if (one_in(2))                                                                \
            EXPECT(expected, stem##_at_index(g, term, at.digits, AUTO, __VA_ARGS__));      \
        else                                                                               \
            EXPECT(expected, stem##_at_index_u64(g, term, at.index, __VA_ARGS__));         \
    } while (0)

static void convert(termzip_term term, position at) {
    size_t *path = allocate(at.depth, sizeof *path);
    MUST(termzip_path_to_index(g, term, at.path, at.depth, &out.text, &out.length));
    check_decimal(at.index);
    MUST(termzip_depth_at_index_u64(g, term, at.index, &out.number));
    CHECK(out.number == at.depth);
    if (at.depth > 0)
        EXPECT(TERMZIP_BUFFER_TOO_SMALL,
               termzip_index_to_path_u64(g, term, at.index, path, at.depth - 1, &out.count));
    MUST(termzip_index_to_path(g, term, at.digits, AUTO, path, at.depth, &out.count));
    CHECK(out.count == at.depth && memcmp(path, at.path, at.depth * sizeof *path) == 0);
}

void step_position(void) {
    entry term = any_term(), part = any_term();
    position at = position_at(term.tree, below(term.tree->size));
    tree there = subtree(term.tree, at.index);
    convert(term.handle, at);
    AT(TERMZIP_OK, termzip_head, term.handle, at, &out.handle);
    CHECK(head_of(out.handle) == there->head);
    check_unchanged();
    entry guess = one_in(2) ? part : fresh(there);
    if (one_in(2))
        MUST(termzip_occurs_at_path(g, guess.handle, term.handle, at.path, at.depth, &out.answer));
    else
        MUST(termzip_occurs_at_index(g, guess.handle, term.handle, at.digits, AUTO, &out.answer));
    CHECK(out.answer == same(guess.tree, there));
    check_unchanged();
    AT(TERMZIP_OK, termzip_subterm, term.handle, at, &out.handle);
    adopt(out.handle, there);
    AT(TERMZIP_OK, termzip_context, term.handle, at, &out.handle);
    adopt(out.handle, replace(term.tree, at.index, hole()));
    AT(TERMZIP_OK, termzip_replace, term.handle, at, part.handle, &out.handle);
    adopt(out.handle, replace(term.tree, at.index, part.tree));
}

void step_outside(void) {
    entry term = any_term();
    position at = position_at(term.tree, below(term.tree->size));
    at.path[at.depth++] = one_in(4) ? SIZE_MAX : subtree(term.tree, at.index)->head->arity;
    at.index = one_in(4) ? SIZE_MAX : term.tree->size;
    at.digits = format("%zu", at.index);
    AT(TERMZIP_OUT_OF_RANGE, termzip_head, term.handle, at, &out.handle);
    AT(TERMZIP_OUT_OF_RANGE, termzip_subterm, term.handle, at, &out.handle);
    AT(TERMZIP_OUT_OF_RANGE, termzip_context, term.handle, at, &out.handle);
    AT(TERMZIP_OUT_OF_RANGE, termzip_replace, term.handle, at, term.handle, &out.handle);
    EXPECT(TERMZIP_OUT_OF_RANGE,
           termzip_path_to_index_u64(g, term.handle, at.path, at.depth, &out.number));
    EXPECT(TERMZIP_OUT_OF_RANGE,
           termzip_depth_at_index(g, term.handle, at.digits, AUTO, &out.text, &out.length));
}

void step_cut(void) {
    entry context = any_context();
    position end = position_at(context.tree, hole_index(context.tree));
    size_t depth = below(end.depth + 1), index = spine_index(context.tree, depth);
    const char *digits = format("%zu", depth), *past = format("%zu", end.depth + 1);
    MUST(termzip_prefix(g, context.handle, digits, AUTO, &out.handle));
    adopt(out.handle, replace(context.tree, index, hole()));
    MUST(termzip_suffix_u64(g, context.handle, depth, &out.handle));
    adopt(out.handle, subtree(context.tree, index));
    EXPECT(TERMZIP_OUT_OF_RANGE, termzip_prefix_u64(g, context.handle, end.depth + 1, &out.handle));
    EXPECT(TERMZIP_OUT_OF_RANGE, termzip_suffix(g, context.handle, past, AUTO, &out.handle));

    tree path = hole();
    while (end.depth > 0)
        path = node(symbol_named(format("%zu", end.path[--end.depth]), 1), 0, &path);
    MUST(termzip_hole_path(g, context.handle, &out.handle));
    adopt(out.handle, path);
}
