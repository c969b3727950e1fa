% SWI-Prolog's side of the benchmarks. It times unification on terms that are already built, and
% prints the answers and the processor time as JSON.
%
%   swipl -O swi.pl pairs FILE unify|match ROUNDS [fixed|random]
%   swipl -O swi.pl dag N [double|spaced|nested]
%   swipl -O swi.pl fibonacci N

:- initialization(main, main).
:- op(1150, fx, [unify, match]).

main(Arguments) :-
    set_prolog_flag(stack_limit, 8_000_000_000),
    measure(Arguments, Answers, Seconds),
    atomic_list_concat(Answers, '", "', Listed),
    format('{"answers": ["~w"], "seconds": [~e]}~n', [Listed, Seconds]).

measure([pairs, File, Kind, Rounds], Answers, Seconds) :-
    measure([pairs, File, Kind, Rounds, fixed], Answers, Seconds).
measure([pairs, File, Kind, RoundsText, How], Answers, Seconds) :-
    atom_number(RoundsText, Rounds),
    read_file_to_terms(File, Queries, [module(user), encoding(utf8)]),
    convlist(pair(Kind), Queries, Pairs),
    maplist(answer(Kind), Pairs, Answers),
    atom_concat(Kind, '_each', Loop),
    length(Pairs, Count),
    Calls is Rounds * Count,
    draw(How, Calls, Pairs, Order),
    findall(Full-Empty,
            ( between(1, 5, _),
              seconds(call(Loop, Order), Full),
              seconds(skip_each(Order), Empty) ),
            Times),
    pairs_keys_values(Times, Fulls, Empties),
    min_list(Fulls, Best),
    min_list(Empties, Overhead),
    Seconds is (Best - Overhead) / Calls.
measure([dag, Text], Answers, Seconds) :- measure([dag, Text, double], Answers, Seconds).
measure([dag, Text, Shape], [Answer], Seconds) :-
    atom_number(Text, N),
    dag(Shape, N, Pair),
    timed_answer(linear, Pair, Answer, Seconds).
measure([fibonacci, Text], [Answer], Seconds) :-
    atom_number(Text, N),
    fibonacci(N, f(X)-g(d), S, _),
    fibonacci(N, f(c)-g(_), T, h(X)),
    timed_answer(linear, S-T, Answer, Linear),
    timed_answer(unify, S-T, Answer, Checked),
    Seconds is min(Linear, Checked).

% Timing

solve(unify, S-T) :- unify_with_occurs_check(S, T).
solve(match, S-T) :- subsumes_term(S, T).
solve(linear, S-T) :- S = T, acyclic_term(S).

answer(Route, Pair, Answer) :- ( \+ solve(Route, Pair) -> Answer = no ; Answer = yes ).

% The faster of two runs, since the first may have to grow the stacks.
timed_answer(Route, Pair, Answer, Seconds) :-
    seconds(answer(Route, Pair, Answer), First),
    seconds(answer(Route, Pair, Answer), Second),
    Seconds is min(First, Second).

seconds(Goal, Seconds) :-
    garbage_collect,
    statistics(cputime, Start),
    once(Goal),
    statistics(cputime, End),
    Seconds is End - Start.

% Pairs again and again, or random choices of them, which no branch predictor learns.
draw(fixed, Calls, Pairs, Order) :-
    length(Pairs, Count),
    Rounds is Calls // Count,
    length(Copies, Rounds),
    maplist(=(Pairs), Copies),
    append(Copies, Order).
draw(random, Calls, Pairs, Order) :-
    set_random(seed(1)),
    compound_name_arguments(Table, pairs, Pairs),
    length(Order, Calls),
    maplist(random_argument(Table), Order).

random_argument(Table, Pair) :-
    functor(Table, _, Count),
    random_between(1, Count, Index),
    arg(Index, Table, Pair).

% The three loops differ in one goal, so that the last measures the overhead of the others.
unify_each([]).
unify_each([S-T|Pairs]) :-
    ( \+ \+ unify_with_occurs_check(S, T) -> true ; true ),
    unify_each(Pairs).

match_each([]).
match_each([S-T|Pairs]) :-
    ( \+ \+ subsumes_term(S, T) -> true ; true ),
    match_each(Pairs).

skip_each([]).
skip_each([_-_|Pairs]) :-
    ( \+ \+ true -> true ; true ),
    skip_each(Pairs).

% Terms

pair(unify, unify(Equations), S-T) :- sides(Equations, S, T).
% A copy, because subsumes_term/2 would not bind a variable that both sides have.
pair(match, match(Equations), S-Copy) :- sides(Equations, S, T), copy_term(T, Copy).

sides(S = T, S, T).
sides((S = T, Equations), S-Ss, T-Ts) :- sides(Equations, Ss, Ts).

% The first query of the family `dag`.
dag(Shape, N, S-T) :-
    doubling(N, Shape, _, Xs, XPairs, X),
    doubling(N, Shape, _, Ys, YPairs, Y),
    append([Xs, YPairs, [Y]], Left),
    append([XPairs, Ys, [X]], Right),
    S =.. [h|Left],
    T =.. [h|Right].

doubling(0, _, Last, [], [], Last) :- !.
doubling(N, Shape, V, [Next|Variables], [Pair|Pairs], Last) :-
    twice(Shape, V, Pair),
    M is N - 1,
    doubling(M, Shape, Next, Variables, Pairs, Last).

twice(double, V, f(V, V)).
twice(spaced, V, f(V, a, V)).
twice(nested, V, f(V, g(V))).

% A side of the first query of the family `fibonacci`, expanded: words N down to 0, around Hole.
fibonacci(-1, _, Hole, Hole) :- !.
fibonacci(N, Letters, Term, Hole) :-
    word(N, Letters, Term, Rest),
    M is N - 1,
    fibonacci(M, Letters, Rest, Hole).

word(-1, _-g(Side), g(Hole, Side), Hole) :- !.
word(0, f(Side)-_, f(Side, Hole), Hole) :- !.
word(N, Letters, Term, Hole) :-
    Longer is N - 1,
    Shorter is N - 2,
    word(Longer, Letters, Term, Rest),
    word(Shorter, Letters, Rest, Hole).
