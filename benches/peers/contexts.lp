% The encoding of Bozzato, Eiter and Kiesel, "Reasoning on Multi-Relational Contextual Hierarchies via Answer Set
% Programming with Algebraic Measures", Appendix B, for the axioms that `workload contexts` has.
relation(time; covers).
weight(time, 2). weight(covers, 1).
year(2019..2021).
context(c(P, Y)) :- P = (world; branch; local), year(Y).
prec(c(P, Y), c(P, Z), time) :- context(c(P, Y)), year(Z), Z < Y.
prec(c(local, Y), c(branch, Y), covers; c(local, Y), c(world, Y), covers; c(branch, Y), c(world, Y), covers) :- year(Y).
disjoint(electronics, robotics, c(world, 2019); day, night, c(world, 2019); onsite, remote, c(branch, 2019)).
default(supervisor, electronics, c(world, 2019), covers; supervisor, day, c(world, 2019), covers).
default(guard, night, c(world, 2019), covers; supervisor, onsite, c(branch, 2019), time).
default(supervisor, robotics, c(branch, 2020), covers; supervisor, remote, c(branch, 2020), time).
individual(0..size - 1).
asserted(X, supervisor, c(local, 2019)) :- individual(X).
asserted(X, guard, c(local, 2019)) :- individual(X), X \ 10 = 9.

preceq(C, D, R) :- prec(C, D, R).
preceq(C, C, R) :- context(C), relation(R).
beside(C, D, R) :- preceq(C, D, S), relation(R), R != S.
below(C, D, R) :- prec(C, E, R), beside(E, D, R).
sees(C, C) :- context(C).
sees(C, D) :- below(C, D, _).

% Each test is a copy of a context with one conclusion added.
holds(X, A, C, main) :- asserted(X, A, D), sees(C, D).
unsat(T) :- disjoint(A, B, D), sees(C, D), holds(X, A, C, T), holds(X, B, C, T).
:- unsat(main).
holds(X, B, C, T) :- default(A, B, D, R), beside(C, D, R), holds(X, A, C, T).
holds(X, B, C, T) :- default(A, B, D, R), below(C, D, R), holds(X, A, C, T), not ovr(sub(X, A, B), D, C, R).
test(t(X, B, C)) :- default(A, B, D, R), below(C, D, R), holds(X, A, C, main).
holds(X, B, C, t(X, B, C)) :- test(t(X, B, C)).
holds(X, A, C, T) :- holds(X, A, C, main), test(T).
fails(T) :- test(T), not unsat(T).
ovr(sub(X, A, B), D, C, R) :- default(A, B, D, R), below(C, D, R), holds(X, A, C, main), not fails(t(X, B, C)).
:- fails(t(X, B, C)), ovr(sub(X, _, B), _, C, _).
may(sub(X, A, B), D, R) :- default(A, B, D, R), individual(X).

#preference(local(C, R), poset) {
    not ovr(A, D, C, R) >> ovr(A, D, C, R) : may(A, D, R);
    not ovr(A, D, C, R) >> not ovr(B, E, C, R) :
        beside(F, D, R), beside(G, E, R), prec(C, F, R), prec(F, G, R), may(A, D, R), may(B, E, R)
} : context(C), relation(R).
#preference(along(R), pareto) { **local(C, R) : context(C) } : relation(R).
#preference(all, lexico) { W :: **along(R) : weight(R, W) }.
#optimize(all).
#show ovr/4.
