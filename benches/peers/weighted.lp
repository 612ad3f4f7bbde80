% `workload weighted`, given kind/2 and knows/2. A default costs its weight at each individual that breaks it.
trait(0..2).
{ has(X, T) } :- kind(X, _), trait(T).
:~ kind(X, K), not has(X, K \ 3). [2 + K, X, own]
:~ kind(X, K), knows(X, Y), has(Y, (K + 1) \ 3). [7 - K, X, known]
#show has/2.
