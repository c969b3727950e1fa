/* Loops of unifying and matching. */
#include <stdlib.h>

#include "client.h"

/* One variable is unified with n others, a call each, and all are read back. */
void aliases(long n) {
    for (long i = 1; i <= n; i++)
        EXPECT(shape.backwards ? unify(variable(i), variable(0)) : unify(variable(0), variable(i)));
    EXPECT(unify(variable(n), a));
    for (long i = 0; i <= n; i++)
        EXPECT(apply(variable(i)) == a);
}

/* Each variable is bound to a term around the one before, as in a type checker. */
void stack(long n) {
    for (long step = 1; step <= n; step++) {
        long i = shape.backwards ? n + 1 - step : step;
        EXPECT(unify(variable(i), cons(a, variable(i - 1))));
    }
    EXPECT(!unify(variable(0), variable(n)));
}

/* n/10 substitutions of one binding each, among n variables. */
void substitutions(long n) {
    for (long i = 0; i < n; i++)
        variable(i);
    for (long i = 0; i < n / 10; i++) {
        OK(termzip_substitution_new(g, &bindings));
        EXPECT(solve_anew(variable((long)below((uint64_t)n)), a));
    }
}

static void peel(handle list, long n) {
    handle pattern = cons(Y, X);
    start_clock();
    for (; solve_anew(pattern, list); n--)
        list = apply(X);
    EXPECT(n == 0 && equal(list, nil));
}

/* A compressed left comb is taken apart by solving. */
void peel_left(long n) {
    shape.mirrored = !shape.mirrored && !shape.middle;
    peel(plug(random_context(n), nil), n);
}

/* So is a list that applying has grown. */
void peel_grown(long n) {
    handle list = X;
    for (long i = 0; i < n; i++)
        list = substitute(list, cons(any_letter(), X));
    peel(substitute(list, nil), n);
}

static void solve_for_nil(handle pattern, handle target) {
    EXPECT(solve_anew(pattern, target) && equal(apply(X), nil));
}

static void solve_often(handle pattern, handle target, long n) {
    for (start_clock(); n > 0; n--)
        solve_for_nil(pattern, target);
}

/* The context that a numeral repeats. */
static handle unit(handle first, handle second) {
    if (shape.shifted)
        return compose(cons(first, hole), cons(second, hole));
    return shape.middle || shape.mirrored ? cons(a, hole) : parse("s([.])");
}

static handle repeated(handle context, uint64_t times) {
    OK(termzip_power_u64(g, context, times, &context));
    return context;
}

/* Two numerals of 2^64 - 1 units that are written as powers are solved n times. */
void powers(long n) {
    handle pattern = repeated(unit(a, b), UINT64_MAX), target = plug(pattern, nil);
    if (shape.shifted)
        target = cons(a, plug(repeated(unit(b, a), UINT64_MAX - 1), cons(b, nil)));
    solve_often(plug(pattern, X), target, n);
}

/* The same, but applying has built them: one from the top down, one from the bottom up. */
void numerals(long n) {
    handle pattern = X, target = shape.shifted ? cons(b, nil) : nil;
    handle power = plug(unit(a, b), X), other_power = plug(unit(b, a), X);
    for (int bit = 0; bit < 64; bit++) {
        pattern = substitute(pattern, power);
        if (bit > 0 || !shape.shifted)
            target = substitute(other_power, target);
        power = substitute(power, power);
        other_power = substitute(other_power, other_power);
    }
    solve_often(pattern, shape.shifted ? cons(a, target) : target, n);
}

/* Solves lists of n letters, each once: 10^6 letters in all. */
static void solve_lists(long n, bool is_grown) {
    long count = 1000000 / n;
    handle(*pairs)[2] = calloc((size_t)count, sizeof *pairs);
    EXPECT(pairs);
    for (long i = 0; i < count; i++) {
        handle pattern = is_grown ? X : cons(a, X), target = cons(a, nil);
        for (long j = 0; j < n; j++) {
            handle letter = any_letter();
            pattern = cons(letter, pattern), target = cons(letter, target);
        }
        pairs[i][0] = is_grown ? substitute(pattern, cons(a, X)) : pattern, pairs[i][1] = target;
    }
    start_clock();
    for (long i = 0; i < count; i++)
        solve_for_nil(pairs[i][0], pairs[i][1]);
    free(pairs);
}

void plain_lists(long n) { solve_lists(n, false); }

/* Applying has compressed the patterns. */
void grown_lists(long n) { solve_lists(n, true); }

static handle any_tail(void) { return plug(parse("F([.])"), cons(X, Y)); }

/* All n solutions of F(f(X,Y)) on a plain list. */
void solutions(long n) {
    handle pattern = any_tail(), list = nil;
    termzip_solutions *all;
    for (long i = 0; i < n; i++)
        list = cons(any_letter(), list);
    OK(termzip_solutions_new(g, &pattern, &list, 1, &all));
    for (bool found = true; found; n -= found)
        OK(termzip_solutions_next(g, all, bindings, &found));
    EXPECT(n == 0);
    termzip_solutions_free(all);
}

/* All n solved forms of the same on a compressed list. */
void solved_forms(long n) {
    handle pattern = any_tail(), list = plug(random_context(n), nil);
    termzip_solved_forms *all;
    OK(termzip_solved_forms_new(g, &pattern, &list, 1, &all));
    for (bool found = true; found; n -= found)
        OK(termzip_solved_forms_next(g, all, &found));
    EXPECT(n == 0);
    termzip_solved_forms_free(all);
}
