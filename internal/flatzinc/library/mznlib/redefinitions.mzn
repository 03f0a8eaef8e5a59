% Set variables become Booleans.
include "nosets.mzn";

% A half-reified difference reaches the solver's graph as one guarded edge.
predicate int_le_imp(var int: a, var int: b, var bool: r);
predicate int_lt_imp(var int: a, var int: b, var bool: r);
predicate int_lin_le_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
