#include "client.h"

#include <stdio.h>

enum { LETTERS = 100, SPARE_RULES = 10000 };

uint64_t below(uint64_t bound) {
    static uint64_t state = 0x9e3779b97f4a7c15u;
    state ^= state << 13, state ^= state >> 7, state ^= state << 17;
    return state % bound;
}

uint64_t statistic(termzip_statistic_key key) {
    uint64_t value;
    OK(termzip_statistic(g, key, &value));
    return value;
}

void collect_if_grown(handle live) {
    static uint64_t most_rules;
    if (statistic(TERMZIP_STATISTIC_RULES) >= most_rules) {
        OK(termzip_retain(g, live));
        OK(termzip_collect(g, NULL));
        OK(termzip_release(g, live));
        most_rules = 2 * statistic(TERMZIP_STATISTIC_RULES) + SPARE_RULES;
    }
}

handle parse(const char *text) {
    handle made;
    OK(termzip_parse_expr(g, text, TERMZIP_AUTO_LENGTH, &made));
    return made;
}

handle variable(long number) {
    handle made;
    OK(termzip_make_variable(g, (uint32_t)number, &made));
    return made;
}

handle any_letter(void) {
    static handle letters[LETTERS];
    for (int i = 0; !letters[LETTERS - 1]; i++) {
        char name[16];
        snprintf(name, sizeof name, "c%d", i);
        letters[i] = parse(name);
    }
    return letters[below(LETTERS)];
}

handle cons(handle item, handle rest) {
    static handle f;
    size_t arity = shape.middle ? 3 : 2;
    handle arguments[] = {item, rest, b}, made;
    if (!f)
        OK(termzip_make_symbol(g, "f", 1, arity, &f));
    if (shape.mirrored)
        arguments[0] = rest, arguments[1] = item;
    OK((rest == hole ? termzip_make_context : termzip_make_term)(g, f, arguments, arity, &made));
    return made;
}

handle compose(handle outer, handle inner) {
    OK(termzip_compose(g, outer, inner, &outer));
    return outer;
}

handle plug(handle context, handle filler) {
    OK(termzip_plug(g, context, filler, &filler));
    return filler;
}

handle random_context(long n) {
    if (n == 1)
        return cons(any_letter(), hole);
    handle outer = random_context(n / 2);
    return compose(outer, random_context(n - n / 2));
}

bool equal(handle left, handle right) {
    bool answer;
    OK(termzip_equal(g, left, right, &answer));
    return answer;
}

bool unify(handle left, handle right) {
    bool answer;
    OK(termzip_unify(g, bindings, left, 0, right, 0, &answer));
    return answer;
}

bool solve_anew(handle pattern, handle target) {
    bool answer;
    OK(termzip_undo(g, bindings, 0));
    if (shape.unifying)
        return shape.backwards ? unify(target, pattern) : unify(pattern, target);
    OK(termzip_match(g, bindings, pattern, 0, target, 0, &answer));
    return answer;
}

handle apply(handle term) {
    OK(termzip_apply(g, bindings, term, 0, &term));
    return term;
}

handle substitute(handle term, handle value) {
    OK(termzip_undo(g, bindings, 0));
    OK(termzip_assign(g, bindings, X, 0, value, 0));
    return apply(term);
}
