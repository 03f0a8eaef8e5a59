package smtlib

// Limits on what the interpreter itself holds. With those of the reader and the
// solver, they have a huge command refused before memory runs out.
const (
	maxDigits        = 100_000 // converting a numeral takes quadratic time
	maxSortDepth     = 1000    // sorts are read by recursion
	maxNames         = 1 << 23
	maxNameBytes     = 1 << 28 // also keeps offsets within 32 bits
	maxOpenArguments = 1 << 23
	maxKeptTokens    = 1 << 24
	maxOpenOverReals = 2000 // applications of one function, each of which is compared with all others
)

// Limits on the expansion of macros within one command.
const (
	maxExpandedTokens    = 1 << 25
	maxExpandedArguments = 1 << 21 // each is remembered, at about 100 bytes
)

func (in *Interpreter) tooMany(limit int, what string) error {
	return in.beyond(in.fault("formula too large: there are more than the limit of %d %s", limit, what))
}

func (in *Interpreter) tooManyNames() error {
	if len(in.symbols.list) > maxNames {
		return in.tooMany(maxNames, "names")
	}
	return in.tooMany(maxNameBytes, "bytes of names")
}
