package smtlib

import (
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

// The solver takes start + length = end once length has one value, and a script
// may say that later. So an assertion that it refuses waits until a command that
// depends on the assertions. It does not wait for a user who sees each reply.

// assertion is an assert command that has been read.
type assertion struct {
	formula idlsmt.Term
	label   symbolID // or 0
	text    string   // with :produce-assertions
	pos     sexpr.Pos
	sums    map[idlsmt.Term]error // the fault of each comparison in it that is no difference
}

// maxSumFaults bounds the messages that one command prepares.
const maxSumFaults = 1 << 10

// noteSum keeps the fault of an application, in case the solver cannot take it.
func (in *Interpreter) noteSum(f *frame, args []idlsmt.Term, value idlsmt.Term) {
	if len(in.current.sums) >= maxSumFaults || slices.ContainsFunc(args, func(arg idlsmt.Term) bool { return arg.Err() != nil }) {
		return
	}
	if in.current.sums == nil {
		in.current.sums = map[idlsmt.Term]error{}
	}
	fault := in.inExpansion(faultAt(f.pos, "%s: %v", in.application(f, args, value.Err()), value.Err()))
	in.current.sums[value], in.current.sums[in.solver.Not(value)] = fault, fault
	if in.current.sums[idlsmt.Term{}] == nil && len(args) > 2 {
		in.current.sums[idlsmt.Term{}] = fault // stands for the comparisons of its pairs
	}
}

// refusalAt turns an error of the solver into one of a command.
func (in *Interpreter) refusalAt(pos sexpr.Pos, sums map[idlsmt.Term]error, err error) error {
	var sum interface{ Atom() idlsmt.Term }
	switch {
	case !errors.As(err, &sum):
		return faultAt(pos, "%v", err)
	case sums[sum.Atom()] != nil:
		return sums[sum.Atom()]
	case sums[idlsmt.Term{}] != nil:
		return sums[idlsmt.Term{}]
	}
	return faultAt(pos, "%s: %v", in.format(sum.Atom()), err)
}

// take gives an assertion to the solver.
func (in *Interpreter) take(a assertion) (err error) {
	if a.label != 0 && in.settings.produceUnsatCores {
		err = in.solver.AssertTracked(a.formula)
	} else {
		err = in.solver.Assert(a.formula)
	}
	if err != nil {
		return err
	}
	in.stack.assertions++
	if a.label != 0 {
		in.stack.named = append(in.stack.named, namedAssertion{a.label, a.formula})
	}
	if in.settings.produceAssertions {
		in.stack.texts = append(in.stack.texts, a.text)
	}
	return nil
}

// settle takes the waiting assertions, or gives each its error. One may pin a variable for another.
func (in *Interpreter) settle() {
	const rounds = 8
	for round, before := 0, 0; len(in.waiting) != before && round < rounds; round++ {
		before = len(in.waiting)
		in.waiting = slices.DeleteFunc(in.waiting, func(a assertion) bool { return in.take(a) == nil })
	}
	for _, a := range in.waiting {
		if err := in.take(a); err != nil {
			fault, _ := errors.AsType[*sexpr.Error](in.refusalAt(a.pos, a.sums, err))
			in.replyError(fault)
			in.dropAssertion()
		}
	}
	in.waiting = nil
}
