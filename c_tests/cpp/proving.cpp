// Orders, generalisation, the index, subsumption and rewriting.
#include "check.hpp"

static_assert(!std::is_copy_constructible_v<Order>);

namespace {

struct Tests : Fixture {
    // So that expanding a term fails, and soon.
    Tests() { grammar.set_step_limit(1000000); }

    void orders() {
        Order kbo = grammar.order(TERMZIP_ORDER_KBO), lpo = grammar.order(TERMZIP_ORDER_LPO);
        CHECK(kbo.compare(tower, f(a, b)) == TERMZIP_GREATER && lpo.is_greater(f(a, b), tower));
        lpo.set_precedence(s, 1);
        CHECK(lpo.compare(f(a, b), tower) == TERMZIP_LESS);
        CHECK(kbo.is_greater(s(x), x) && kbo.compare(s(x), 0, x, 1) == TERMZIP_INCOMPARABLE);
        Substitution sub = grammar.substitution(), empty;
        CHECK(sub.unify(x, 1, tower, 0) && kbo.is_greater(x, 1, s(a), 0, &sub));
        CHECK(kbo.compare(x, 1, tower, 0, &sub) == TERMZIP_EQUAL);
        FAILS(TERMZIP_NULL_ARGUMENT, kbo.compare(x, 0, x, 0, &empty));

        kbo.set_weight(f, Natural(huge + "0"));
        CHECK(kbo.weight(f(hole, x)) == Natural(huge + "1") && kbo.weight_u64(s(x)) == 2);
        CHECK(kbo.compare_weights(tower, f(a, b)) == TERMZIP_LESS);
        CHECK(tower.compare_size(f(a, b)) == TERMZIP_GREATER);
        FAILS(TERMZIP_INVALID_ARGUMENT, kbo.set_weight(s, 0));
    }

    void generalizing() {
        CHECK(f(x, y).is_variant_of(f(y, x)) && !f(x, y).is_variant_of(f(x, x)));
        CHECK(shown(f(a, s(a)).generalize(f(b, s(b)))) == "f(_0,s(_0))");
        Generalization found = grammar.generalize(f(a, tower), f(b, s(b)));
        grammar.collect();
        CHECK(shown(found.term) == "f(_0,s(_1))" && found.to_left.apply(found.term) == f(a, tower));
        CHECK(found.to_right.apply(found.term) == f(b, s(b)));
    }

    void indexing() {
        Index index = grammar.index();
        CHECK(index.insert(s(x), 1) && index.insert(tower, 2) && index.insert(f(x, y), 4));
        CHECK(!index.insert(s(hole)(x), 1) && index.size() == 3);
        grammar.collect();
        std::uint64_t words = 0;
        for (const Entry &entry : index.retrieve(TERMZIP_RELATION_UNIFIABLE, s(s(x))))
            words += entry.word();
        CHECK(words == 3 && index.remove(tower, 2) && !index.remove(tower, 2));

        Retrieval retrieval = index.retrieve(TERMZIP_RELATION_VARIANT, f(x, x));
        index = Index();
        CHECK(!retrieval.next());
        retrieval.start(TERMZIP_RELATION_GENERALIZATION, f(a, tower));
        Substitution match = grammar.substitution();
        Entry *found = retrieval.next(match);
        CHECK(found && found->term() == f(x, y) && match.apply(y, 1) == tower);
        CHECK(f(a, x).follow_path({1, 0}) == std::pair(TERMZIP_PATH_BELOW_VARIABLE, Head(x)));
    }

    void subsuming() {
        std::vector<Literal> general{{f(x, a)}, {s(x), true}}, special{{s(b), true}, {f(a, b)}};
        Substitution match = grammar.substitution();
        CHECK(!grammar.subsumes(general, special) && grammar.subsumes({}, {}));
        CHECK(grammar.subsumes(general, special, f, &match) && match.apply(x) == b);
        CHECK(!grammar.subsumes({{s(x)}}, special));
    }

    void rewriting() {
        RewriteSystem system = grammar.rewrite_system();
        system.add_rule(f(s(x), y), s(f(x, y)), 2), system.add_rule(f(a, y), y, 1);
        CHECK(system.normalize(f(tower, a)) == tower && system.is_normal(tower));
        Trace trace = system.trace(f(tower, a));
        CHECK(trace.normal_form == tower && trace.words == std::vector<std::uint64_t>{1, 2});
        RewriteStep step = system.step(s(f(a, b))).value();
        CHECK(step.result == s(b) && step.word == 1 && step.index == 1 && !system.step(a));
        CHECK(system.remove(1) && !system.remove(1) && system.is_normal(f(a, b)));
        system.add_rule(f(x, y), f(y, x));
        FAILS(TERMZIP_LOOP, system.normalize(f(a, b)));
        FAILS(TERMZIP_INVALID_ARGUMENT, system.add_equation(a, b));

        system = grammar.rewrite_system(grammar.order(TERMZIP_ORDER_KBO));
        system.add_equation(f(x, y), f(y, x));
        CHECK(system.normalize(f(b, a)) == f(a, b));
    }

    void templates() {
        Template swap = grammar.parameterize({x, y}, f(y, s(x)));
        grammar.collect();
        Context swapped = swap(hole, b);
        CHECK(swap.arity() == 2 && swap(y, tower) == f(tower, s(y)) && swapped == f(b, s(hole)));
        CHECK(swap.call(std::vector<Expr>{a, b}) == f(b, s(a)));
        FAILS(TERMZIP_WRONG_ARITY, swap(a));
    }

    void settings() {
        Document document = grammar.parse("precedence s > f. @r(X) := f(X, _). rewrite s(X) = X.");
        CHECK(document.order(TERMZIP_ORDER_LPO).is_greater(s(a), f(a, a)));
        CHECK(document.template_names() == std::vector<std::string>{"r"});
        CHECK(!document.find_template("q") && (*document.find_template("@r"))(a).size() == 3);
        Rewrite rule = document.rewrites().at(0);
        CHECK(rule.left == s(x) && rule.right == x && rule.is_equation);
        CHECK(grammar.parse("").rewrites().empty());
        CHECK(document.rewrite_system().normalize(f(s(s(b)), s(x))) == f(b, x));

        std::uint64_t symbols = grammar.statistic(TERMZIP_STATISTIC_SYMBOLS);
        Term first = term("_");
        grammar.reuse_anonymous(symbols);
        CHECK(term("_") == first && grammar.find_variable("X") == x && !grammar.find_variable("F"));
        CHECK(grammar.find_context_variable("F") == context);
    }
};

}  // namespace

int main() {
    for (auto test : {&Tests::orders, &Tests::generalizing, &Tests::indexing, &Tests::subsuming,
                      &Tests::rewriting, &Tests::templates, &Tests::settings})
        (Tests().*test)();
}
