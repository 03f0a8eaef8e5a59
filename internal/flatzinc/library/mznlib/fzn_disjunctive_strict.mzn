include "idlsmt_globals.mzn";

% A task of duration 0 takes no capacity, so it needs constraints of its own to stay out of the others.
predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
  forall(d in duration)(d >= 0) /\
  idlsmt_cumulative(start, duration, [1 | s in start], 1, [true | s in start]) /\
  forall(i in index_set(start) where lb(duration[i]) <= 0, j in index_set(start) where i != j)(
    start[i] + duration[i] <= start[j] \/ start[j] + duration[j] <= start[i]
  );
