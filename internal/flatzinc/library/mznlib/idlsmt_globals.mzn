% The global constraints that the solver takes whole.

predicate idlsmt_all_different(array[int] of var int: xs);

% The tuples come one after another.
predicate idlsmt_table(array[int] of var int: xs, array[int] of int: tuples);

predicate idlsmt_regular(array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F);

% The nodes are numbered from `first` on.
predicate idlsmt_circuit(array[int] of var int: xs, int: first);
predicate idlsmt_subcircuit(array[int] of var int: xs, int: first);

% A task counts only if it is present.
predicate idlsmt_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity,
  array[int] of var bool: present
);
