// Package benchmarks writes SMT-LIB problems: [Generate] makes them from
// parameters, [Convert] from scheduling instances, and [Scramble] from other
// SMT-LIB files. Each of the three checks all of its input before it writes a byte.
package benchmarks

//go:generate go test -run=^TestSetMatchesGenerators$ -update
