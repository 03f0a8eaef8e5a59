include "idlsmt_globals.mzn";

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  forall(d in duration)(d >= 0) /\ idlsmt_cumulative(start, duration, [1 | s in start], 1, [true | s in start]);
