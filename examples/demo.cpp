// Unifies two terms of more than 10^60 symbols each, and then matches with a context variable.
#include <iostream>
#include <termzip.hpp>

int main() try {
    termzip::Grammar grammar;
    auto f = grammar.symbol("f", 2), g = grammar.symbol("g", 1);
    auto a = grammar.constant("a");
    auto x = grammar.variable("X");
    auto hole = grammar.hole();

    // The two sides repeat in different places.
    termzip::Natural n("1" + std::string(60, '0'));
    termzip::Term left = f(a, g(hole)).power(n)(x);
    termzip::Term right = f(a, g(f(a, hole)).power(n)(grammar.constant("end")));
    std::cout << "left has " << left.size() << " symbols\n";

    termzip::Substitution unifier = grammar.substitution();
    if (!unifier.unify(left, right)) return 1;
    std::cout << "X = " << unifier.apply(x) << "\n";

    auto context = grammar.context_variable("F");
    std::cout << "a occurs " << grammar.count_matches({{context(a), right}}) << " times in right\n";
    for (const auto &solution : grammar.solutions({{context(a), f(a, g(a))}}))
        std::cout << "F = " << solution.apply(context) << "\n";
} catch (const termzip::Error &error) {
    std::cerr << error.what() << "\n";
    return 1;
}
