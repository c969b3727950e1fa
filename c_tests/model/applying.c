/* Steps that apply substitutions. */
#include "model.h"

static struct {
    termzip_renumbering *object;
    numbering model;
} renumberings[2];

void step_apply(void) {
    substitution *chosen = any_substitution();
    entry first = any_expr(), second = any_term();
    termzip_expr both[] = {first.handle, second.handle};
    uint32_t banks[] = {random_bank(), random_bank()};
    size_t count = first.tree->has_hole || one_in(2) ? 1 : 2;
    tree instances[] = {first.tree, second.tree};
    termzip_status ending = TERMZIP_OK;
    for (size_t i = 0; i < count; i++) {
        instances[i] = instance(&chosen->model, in_bank(instances[i], banks[i]));
        if (has_clash(&chosen->model, instances[i]))
            ending = TERMZIP_NAME_CLASH;
    }
    if (first.tree->has_hole)
        EXPECT(ending, termzip_apply_context(g, chosen->object, first.handle, *banks, out.handles));
    else if (count == 1)
        EXPECT(ending, termzip_apply(g, chosen->object, first.handle, *banks, out.handles));
    else
        EXPECT(ending, termzip_apply_all(g, chosen->object, both, banks, 2, out.handles));
    while (ending == TERMZIP_OK && count-- > 0)
        adopt(out.handles[count], in_bank(instances[count], 0));
    check_substitutions();
}

void step_renumber(void) {
    size_t i = below(COUNT(renumberings));
    if (!renumberings[i].object || one_in(20)) {
        MUST(termzip_renumbering_new(g, &out.renumbering));
        termzip_renumbering_free(renumberings[i].object);
        renumberings[i].object = out.renumbering;
        renumberings[i].model = (numbering){0};
    }
    termzip_renumbering *object = renumberings[i].object;
    if (one_in(3)) {
        uint32_t first = one_in(2) ? 0 : (uint32_t)below(one_in(2) ? 50 : INT32_MAX);
        MUST(termzip_renumbering_restart(g, object, first));
        renumberings[i].model = (numbering){.first = first};
    }
    substitution *chosen = any_substitution();
    entry term = any_term();
    uint32_t bank = random_bank();
    numbering after = renumberings[i].model;
    tree expected = renumber(&after, instance(&chosen->model, in_bank(term.tree, bank)));
    MUST(termzip_apply_renumbered(g, chosen->object, term.handle, bank, object, &out.handle));
    renumberings[i].model = after;
    check_renumberings();
    adopt(out.handle, expected);
}

void check_renumberings(void) {
    for (size_t i = 0; i < COUNT(renumberings); i++) {
        uint32_t next;
        if (renumberings[i].object) {
            OK(termzip_renumbering_next_number(g, renumberings[i].object, &next));
            CHECK(next == renumberings[i].model.first + renumberings[i].model.met.count);
        }
    }
}

void free_renumberings(void) {
    for (size_t i = 0; i < COUNT(renumberings); i++) {
        termzip_renumbering_free(renumberings[i].object);
        renumberings[i].object = NULL;
    }
}
