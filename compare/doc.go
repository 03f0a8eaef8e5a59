// Package compare runs idlsmt configurations and other SMT solvers on
// benchmark files, checks their answers, and reports on the results. It is the
// engine of the idlbench command, and works on Linux and macOS.
package compare
