// Terms, text, solving, limits and lifetimes.
#include <cmath>
#include <set>
#include <unordered_set>

#include "check.hpp"

static_assert(!std::is_convertible_v<Term, Context> && !std::is_convertible_v<Context, Term>);
static_assert(!std::is_convertible_v<Expr, Term> && !std::is_convertible_v<Term, Variable>);
static_assert(!std::is_convertible_v<std::vector<Context>, List<Term>>);
static_assert(std::is_nothrow_move_constructible_v<Term> && sizeof(Term) <= 16);
static_assert(!std::is_copy_constructible_v<Substitution>);

namespace {

struct Tests : Fixture {
    void numbers() {
        CHECK(Natural("007") == 7 && Natural("00").str() == "0" && Natural(9) < 10);
        CHECK(Natural(UINT64_MAX).to_u64() == UINT64_MAX);
        CHECK(!Natural("18446744073709551616").to_u64());
        FAILS(TERMZIP_INVALID_ARGUMENT, Natural(-1));
        FAILS(TERMZIP_INVALID_ARGUMENT, Natural(""));
    }

    void building() {
        CHECK(shown(f(a, s(x))) == "f(a,s(X))" && shown(f(a, hole)(s(hole))) == "f(a,s([.]))");
        CHECK(f.term({a, x}) == f(a, x) && f.context({hole, x}) == f(hole, x));
        CHECK(grammar.symbol("a", 0)() == a && shown(context(a)) == "F(a)");
        std::vector<Term> wide(20, a);
        wide.back() = b;
        CHECK(grammar.symbol("w", 20).term(wide).arguments() == wide);
        CHECK(f(a, b).head() == f && f.name() == "f" && f.arity() == 2 && x.head() == x);
        CHECK(grammar.variable(0).number() == 0u && !x.number() && context.name() == "F");
        CHECK(grammar.context_variable(3).number() == 3u);
        Symbol quoted = grammar.symbol("1", 0, TERMZIP_SPELLING_QUOTED);
        CHECK(quoted.spelling() == TERMZIP_SPELLING_QUOTED);
        CHECK(grammar.constant(std::string("a\0b", 3)).head().name().size() == 3);
        CHECK(grammar.constant(std::string_view()).head().name().empty());
        CHECK(term("X").is<Variable>() && !a.is<Head>() && x.head().as<Term>() == x);
        FAILS(TERMZIP_WRONG_KIND, hole.as<Term>());
        FAILS(TERMZIP_WRONG_ARITY, f(a));
        FAILS(TERMZIP_BAD_HANDLE, s(Grammar().constant("a")));
    }

    void values() {
        Term cut = s(hole).power(2)(a);
        CHECK(cut.handle() != s(s(a)).handle() && cut == s(s(a)) && cut != s(a));
        CHECK(std::unordered_set<Term>{cut, s(s(a)), a, Term()}.size() == 3);
        CHECK(Expr(a) != Expr(hole) && a != Grammar().constant("a") && Term() == Term());
        CHECK(tower.height() == Natural(huge) && tower.size() > tower.height());
        CHECK(cut.size_u64() == 3 && cut.is_ground() && !cut.is_plain() && s(x).contains(x));
        CHECK(tower.occurrences(s) == Natural(huge) && f(x, x).occurrences_u64(x) == 2);
        CHECK(f(s(x), x).variables() == std::vector<Head>{x} && cut.variables().empty());
        FAILS(TERMZIP_OVERFLOW, tower.size_u64());
        CHECK(std::abs(grammar.log_sizes({a, tower}).at(1) - 30) < 1e-6);
        Rule power = tower.rule().children.at(0).rule();
        CHECK(power.form == TERMZIP_FORM_POWER && power.exponent == Natural(huge) && !power.head);
        CHECK(f(a, s(a)).rule().head == f && f(a, a).rule_count() == 2 && s(a).rule_depth() == 2);
        s.set_symbol_word(10), cut.set_user_word(4);
        CHECK(s.symbol_word() == 10 && cut.user_word() == 4);
        auto weight = [&](const Head &head, termzip_kind, std::uint64_t word) {
            return head == x ? 1 : word;
        };
        CHECK(s(s(x)).weighted_size_u64(weight) == 21);
        CHECK(tower.weighted_size(weight) == Natural(huge + "0"));
        auto throwing = [](auto &&...) -> int { throw Error(TERMZIP_OVERFLOW, "on purpose"); };
        FAILS(TERMZIP_OVERFLOW, a.weighted_size(throwing));
        Term chain = term("s^8(a)").minimal_dag(9);
        FAILS(TERMZIP_OVERFLOW, grammar.compress_all({chain}, throwing));
    }

    void positions() {
        Term t = f(a, s(b));
        CHECK(t.subterm_at_path({1, 0}) == b && t.subterm_at_index(2) == s(b));
        CHECK(t.head_at_path({1}) == s && tower.head_at_index(Natural(huge)) == a.head());
        CHECK(t.replace_at_path({0}, x) == f(x, s(b)) && t.replace_at_index(3, x) == f(a, s(x)));
        CHECK(t.context_at_path({0}) == f(hole, s(b)) && t.context_at_index(2) == f(a, hole));
        CHECK(t.has_at_path({1}, s(b)) && !t.has_at_index(1, b) && t.depth_at_index(3) == 2);
        CHECK(t.path_to_index({1, 0}) == 3 && tower.index_to_path(50) == Path(50, 0));
        FAILS(TERMZIP_TOO_LARGE, tower.index_to_path(50, 49));
        CHECK(t.first_difference(f(a, s(a))) == Natural(3) && !t.first_difference(t));
        CHECK(t.joint_context(f(a, a), 1) == f(a, hole) && !t.joint_context(t, 1));
        Context c = f(a, s(hole));
        CHECK(c.hole_depth() == 2 && shown(c.hole_path()) == "1(0([.]))");
        CHECK(c.prefix(1) == f(a, hole) && c.suffix(1) == s(hole));
        FAILS(TERMZIP_OUT_OF_RANGE, t.subterm_at_index(4));
    }

    void compressing() {
        Term chain = s(hole).power(64)(a).minimal_dag(no_limit);
        CHECK(chain.is_plain() && chain.compress() == chain && grammar.edges({chain}) == 64);
        CHECK(grammar.edges(grammar.compress_all({chain})) < 20);
        FAILS(TERMZIP_TOO_LARGE, tower.minimal_dag(100));
        Dag dag = grammar.export_dag({f(a, s(a))}, 10);
        CHECK(dag.heads.size() == 3 && dag.arguments == Path{0, 0, 1});
        CHECK(grammar.import_dag(dag.heads, dag.arguments).at(dag.roots.at(0)) == f(a, s(a)));
    }

    void text() {
        CHECK(term(shown(tower)) == tower && grammar.parse_expr(tower.str()) == tower);
        CHECK(tower.expanded(4) == "s(s(..." && grammar.parse_context("s([.])") == s(hole));
        Document saved = grammar.parse(grammar.write_rules({{"t", tower}, {"c", s(hole)}}));
        CHECK(saved.find("@t") == tower && saved.find("c") == s(hole) && !saved.find("u"));
        Listing listing = grammar.write_values({f(tower, tower), tower});
        CHECK(listing.values.size() == 2 && term(listing.rules + listing.values[1]) == tower);
        CHECK(grammar.parse(grammar.write_values({a}, {{"t", tower}}).rules).find("t") == tower);
        CHECK(grammar.write_dot({{"caption", tower}}).find("caption") != std::string::npos);
        Document document = grammar.parse("@t := s(a).\nunify s(X) = @t, _ = b.");
        CHECK(document.rules().at(0).name == "t" && document.rules().at(0).expr == s(a));
        Query query = document.queries().at(0);
        CHECK(query.kind == TERMZIP_QUERY_UNIFY && query.line == 2 && query.sides.size() == 2);
        CHECK(document.is_anonymous(query.sides[1].first.as<Head>()) && !document.is_anonymous(x));
        CHECK(grammar.substitution().unify_all(query.equations()));
        try {
            term("f(a,\n  )");
            CHECK(false);
        } catch (const SyntaxError &error) {
            CHECK(error.line() == 2 && error.column() == 3);
        }
    }

    void solving() {
        Substitution sub = grammar.substitution();
        CHECK(!sub.unify(x, s(x)) && sub.unify(x, 0, s(x), 1) && sub.mark() == 1);
        CHECK(sub.lookup(x)->expr == s(x) && sub.lookup(x)->bank == 1 && !sub.lookup(x, 1));
        Binding binding = sub.bindings().at(0);
        CHECK(binding.variable == x && binding.bank == 0 && binding.value_bank == 1);
        CHECK(sub.bindings(1).empty() && sub.binding(0).value == binding.value);
        FAILS(TERMZIP_OUT_OF_RANGE, sub.bindings(2));
        Renumbering numbers = grammar.renumbering();
        numbers.restart(5);
        CHECK(shown(sub.apply(f(y, x), 0, numbers)) == "f(_5,s(_6))" && numbers.next_number() == 7);
        CHECK(sub.apply_all({x, x}, {0, 1}) == std::vector<Term>{s(x), x});
        FAILS(TERMZIP_MIXED_SUBSTITUTION, sub.match(y, a));
        sub.undo();
        CHECK(sub.unify_all({{x, s(y)}, {s(x), tower}}) && s(s(sub.apply(y))) == tower);
        sub.undo();
        CHECK(!sub.bind(x, s(x)) && sub.bind(x, a) && sub.apply(f(x, hole)) == f(a, hole));
        sub.undo();
        CHECK(sub.match(x, s(x)) && !sub.match_all({{y, a}, {x, a}}) && sub.mark() == 1);
        sub.assign(y, b), sub.assign(context, s(hole));
        CHECK(sub.verify({{context(y), s(b)}}) && sub.lookup(context)->expr == s(hole));
    }

    void context_matching() {
        std::vector<Equation> problem{{context(a), f(a, s(a))}};
        Substitution sub = grammar.substitution();
        CHECK(sub.match_contexts(problem) && sub.verify(problem));
        CHECK(grammar.count_matches({{context(s(x)), tower}}) == Natural(huge));
        std::vector<Substitution> kept;
        for (auto &solution : grammar.solutions(problem)) kept.push_back(std::move(solution));
        grammar.collect();
        std::set<std::string> found;
        for (const auto &solution : kept) found.insert(shown(solution.apply(context)));
        CHECK(kept.size() == 2 && found == std::set<std::string>{"f([.],s(a))", "f(a,s([.]))"});

        Solutions solutions = grammar.solutions(problem);
        grammar.set_step_limit(0);
        FAILS(TERMZIP_STEP_LIMIT, solutions.begin());
        grammar.set_step_limit();
        CHECK(std::distance(solutions.begin(), solutions.end()) == 2 && !solutions.next());

        SolvedForms forms = grammar.solved_forms(problem);
        std::vector<SolvedForm> all(forms.begin(), forms.end());
        CHECK(all.size() == 1 && all[0].count == 2 && all[0].entries.at(0).variable == context);
        CHECK(all[0].entries[0].value == f(a, s(a)) && all[0].entries[0].subterm == a);
        FAILS(TERMZIP_INVALID_ARGUMENT, grammar.solutions({{x, a, 1, 0}}));

        solutions = grammar.solutions(problem);
        auto cursor = solutions.begin();
        Substitution passed = *cursor++;
        CHECK(passed.apply(context(x)) != cursor->apply(context(x)));
        CHECK(++cursor == solutions.end());
        no_form_is_lost_to_a_limit();
    }

    static void no_form_is_lost_to_a_limit() {
        std::string pattern = "w(F(Y)", target = "w(s(s(a))";
        for (int i = 0; i < 500; i++) {
            pattern += ",X" + std::to_string(i);
            target += ",c" + std::to_string(i);
        }
        Grammar own;
        Term left = own.parse_term(pattern + ")"), right = own.parse_term(target + ")");
        SolvedForms forms = own.solved_forms({{left, right}});
        int found = 0;
        for (std::uint64_t limit = 0;; limit += 2000) {
            own.set_memory_limit(limit);
            try {
                while (forms.next()) found++;
                break;
            } catch (const LimitError &) {
            }
        }
        CHECK(found == 3);
    }

    void searching() {
        Term target = f(s(a), f(b, s(b)));
        Search search = grammar.search({{context(s(x)), target}});
        CHECK(search.count() == 2);
        FAILS(TERMZIP_INVALID_ARGUMENT, search.count_places());
        std::vector<std::string> found;
        for (const Place &place : search.mark(0, {0}).places())
            found.push_back(place.index.str() + shown(place.subterm));
        CHECK(found == std::vector<std::string>{"1s(a)", "5s(b)"});
        CHECK(search.along(context, {{f, 1}}).avoids(context, {s}).depth(context, 2).count() == 1);
        for (const Substitution &solution : search.solutions()) CHECK(search.verify(solution));
        CHECK(search.differ(x, b).count_places() == 0);
        CHECK(grammar.parse("find F({X}) = f(a,b), F depth 1.").search(0).count_places() == 2);
    }

    void limits() {
        std::string wide = "w(a";
        for (int i = 0; i < 5000; i++) wide += ",c" + std::to_string(i);
        wide += ")";
        Interrupt token;
        grammar.set_interrupt(token);
        token.trip();
        FAILS(TERMZIP_INTERRUPTED, term(wide));
        token.clear(), grammar.set_interrupt(), grammar.set_time_limit(std::chrono::seconds(0));
        FAILS(TERMZIP_TIME_LIMIT, term(wide));
        grammar.set_time_limit(), grammar.set_memory_limit(1);
        FAILS(TERMZIP_MEMORY_LIMIT, term(wide));
        grammar.set_memory_limit(), grammar.set_poll([] { return true; });
        FAILS(TERMZIP_INTERRUPTED, term(wide));
        grammar.set_poll([]() -> bool { throw Error(TERMZIP_OVERFLOW, "on purpose"); });
        FAILS(TERMZIP_OVERFLOW, term(wide));
        grammar.set_poll();
        CHECK(!token.is_tripped() && term(wide).size() == 5002);
    }

    void reclaiming() {
        grammar.collect();
        std::uint64_t before = grammar.statistic(TERMZIP_STATISTIC_RULES), handle;
        {
            Term original = f(b, f(b, b)), copy = original, moved = std::move(original);
            handle = copy.handle();
            CHECK(original.handle() == TERMZIP_NONE);
            FAILS(TERMZIP_NULL_ARGUMENT, original.size());
            moved = a;
            CHECK(grammar.collect() == 0 && grammar.wrap<Term>(handle).size() == 5);
        }
        CHECK(grammar.collect() == 2 && grammar.statistic(TERMZIP_STATISTIC_RULES) == before);
        FAILS(TERMZIP_BAD_HANDLE, grammar.wrap<Term>(handle));
    }
};

void everything_may_outlive_its_grammar_object() {
    Term term;
    Substitution sub;
    Solutions solutions;
    {
        Grammar grammar;
        term = grammar.parse_term("s(X)");
        sub = grammar.substitution();
        solutions = grammar.solutions({{term, term}});
    }
    CHECK(sub.unify(term, term) && term.size() == 2 && solutions.next());
    FAILS(TERMZIP_NULL_ARGUMENT, Solutions().next());
}

} // namespace

int main() {
    for (auto test : {&Tests::numbers, &Tests::building, &Tests::values, &Tests::positions,
                      &Tests::compressing, &Tests::text, &Tests::solving, &Tests::context_matching,
                      &Tests::searching, &Tests::limits, &Tests::reclaiming})
        (Tests().*test)();
    everything_may_outlive_its_grammar_object();
}
