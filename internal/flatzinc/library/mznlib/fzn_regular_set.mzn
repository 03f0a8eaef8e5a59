include "idlsmt_globals.mzn";

% The solver's symbols start at 1.
predicate fzn_regular_set(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F) =
  idlsmt_regular([x - min(S) + 1 | x in xs], Q, card(S), array1d(d), q0, F);
