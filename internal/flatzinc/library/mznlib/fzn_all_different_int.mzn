include "idlsmt_globals.mzn";

predicate fzn_all_different_int(array[int] of var int: xs) = idlsmt_all_different(xs);
