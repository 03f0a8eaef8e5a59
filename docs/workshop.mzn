% Five jobs share two workers and one oven. Each is prepared, and then baked.
include "globals.mzn";

set of int: JOB = 1..5;
array[JOB] of int: preparing = [3, 2, 4, 5, 2];
array[JOB] of int: baking = [2, 3, 1, 4, 2];
array[JOB] of var 0..30: prepare;
array[JOB] of var 0..30: bake;
var 0..30: makespan;

constraint forall(j in JOB)(prepare[j] + preparing[j] <= bake[j] /\ bake[j] + baking[j] <= makespan);
constraint cumulative(prepare, preparing, [1 | j in JOB], 2);
constraint disjunctive(bake, baking);

solve minimize makespan;
output ["prepare = \(prepare)\nbake = \(bake)\nmakespan = \(makespan)\n"];
