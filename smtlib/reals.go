package smtlib

import (
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

// A comparison of a sum of reals is fine if equalities make a difference of it. Those may come
// later. So unless the user waits for a reply, its assertion is held until the next command that has one.

// realSum is such a comparison, with the error that it would be.
type realSum struct {
	atom  idlsmt.Term
	fault error
}

// noteRealSum takes a formula that has an error, and yet can be used.
func (in *Interpreter) noteRealSum(f *frame, args []idlsmt.Term, value idlsmt.Term) {
	if opEq <= f.head && f.head <= opGt && isNumber(args[0]) {
		fault := faultAt(f.pos, "%s: %v", in.application(f, args, value.Err()), value.Err())
		in.current.sums = append(in.current.sums, realSum{value, in.inExpansion(fault)})
	}
}

// fault places an error of the solver: at the comparison that it is about, or else at the command.
func (r *running) fault(err error) error {
	var about interface {
		error
		Term() idlsmt.Term
	}
	if !errors.As(err, &about) || len(r.sums) == 0 {
		return faultAt(r.pos, "%v", err)
	}
	i := slices.IndexFunc(r.sums, func(s realSum) bool { return s.atom == about.Term() })
	return r.sums[max(i, 0)].fault
}

// hold takes an assertion that the solver has refused, unless it returns an error.
// The last result stays, since the equality that lets the assertion in will end that.
func (in *Interpreter) hold(a assertion, refusal error) error {
	if in.errorsAreSeen() || !errors.Is(refusal, idlsmt.ErrNotDifference) {
		return in.refusal(refusal)
	}
	a.command, a.names = in.current, slices.Clone(in.binding.ids)
	in.held = append(in.held, a)
	return nil
}

// isHeldName reports whether a held assertion has bound a name, which is free again if that fails.
func (in *Interpreter) isHeldName(id symbolID) bool {
	return slices.ContainsFunc(in.held, func(a assertion) bool { return slices.Contains(a.names, id) })
}

// settleHeld gives the held assertions their last chance.
func (in *Interpreter) settleHeld() {
	if len(in.held) == 0 {
		return
	}
	// One may define what an earlier one needs, but seldom through many steps.
	const rounds = 3
	for range rounds - 1 {
		in.held = slices.DeleteFunc(in.held, func(a assertion) bool { return in.state(&a) == nil })
	}
	for _, a := range in.held {
		if fault, failed := errors.AsType[*sexpr.Error](in.retry(&a)); failed {
			for _, id := range a.names {
				in.symbols.list[id].meaning = meaning{role: refused}
			}
			in.dropAssertion()
			in.replyError(fault)
		}
	}
	in.held = nil
}

func (in *Interpreter) retry(a *assertion) error {
	if err := in.state(a); err != nil {
		return a.command.fault(err)
	}
	return nil
}
