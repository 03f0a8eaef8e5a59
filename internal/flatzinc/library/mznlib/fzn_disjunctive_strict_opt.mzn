include "idlsmt_globals.mzn";

% A task of duration 0 takes no capacity, so it needs constraints of its own to stay out of the others.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  forall(d in duration)(d >= 0) /\
  idlsmt_cumulative([deopt(s) | s in start], duration, [1 | s in start], 1, [occurs(s) | s in start]) /\
  forall(i in index_set(start) where lb(duration[i]) <= 0, j in index_set(start) where i != j)(
    absent(start[i]) \/ absent(start[j]) \/
    deopt(start[i]) + duration[i] <= deopt(start[j]) \/ deopt(start[j]) + duration[j] <= deopt(start[i])
  );
