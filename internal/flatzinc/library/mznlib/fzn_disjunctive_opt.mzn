include "idlsmt_globals.mzn";

predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  idlsmt_cumulative([deopt(s) | s in start], duration, [1 | s in start], 1, [occurs(s) | s in start]);
