"""Unifies two terms of more than 2^200 symbols each, and then matches with a context variable."""

import termzip

grammar = termzip.Grammar()
f, g = grammar.symbol("f", 2), grammar.symbol("g", 1)
a, x, hole = grammar.constant("a"), grammar.variable("X"), grammar.hole

# The two sides repeat in different places.
left = (f(a, g(hole)) ** 2**200)(x)
right = f(a, (g(f(a, hole)) ** 2**200)(grammar.constant("end")))
print(f"left has {left.size} symbols")

unifier = grammar.unify(left, right)
assert unifier is not None
assert unifier.apply(left) == right
print(f"X = {unifier[x]}")

context = grammar.context_variable("F")
print(f"a occurs {grammar.count_matches([(context(a), right)])} times in right")
for solution in grammar.solutions([(context(a), grammar.term("f(a, g(a))"))]):
    print(f"F = {solution[context]}")
