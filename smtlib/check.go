package smtlib

import (
	"context"
	"errors"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
	"github.com/idlsmt/idlsmt/sexpr"
)

// result is the outcome of the last check, while the assertions are unchanged.
type result struct {
	status      idlsmt.Status
	reason      string // for unknown
	rejected    bool   // that is for a part of the problem that the solver never got
	selected    int    // the objective whose model it is
	assumptions []assumption
}

type assumption struct {
	text    string
	formula idlsmt.Term
	quotes  []quote
}

// checkSat takes assumptions too, as Z3 does.
func (in *Interpreter) checkSat() error {
	assumptions, err := in.assumptions()
	if err != nil {
		return err
	}
	return in.check(assumptions)
}

func (in *Interpreter) checkSatAssuming() error {
	if err := in.expectOpen("a list of assumptions"); err != nil {
		return err
	}
	assumptions, err := in.assumptions()
	if err != nil {
		return err
	}
	if err := in.expectClose(); err != nil {
		return err
	}
	return in.check(assumptions)
}

// checkSatUsing ignores Z3's tactic, which says how to search and not what for.
func (in *Interpreter) checkSatUsing() error {
	t, err := in.next()
	if err == nil && t.kind != sexpr.Open && t.kind != sexpr.Symbol {
		err = in.unexpected(t, "a tactic")
	}
	if err == nil {
		err = in.skipArguments()
	}
	if err != nil {
		return err
	}
	return in.check(nil)
}

// assumptions reads formulas up to a closing parenthesis.
func (in *Interpreter) assumptions() ([]assumption, error) {
	var list []assumption
	for {
		in.startRecording()
		t, err := in.next()
		if err != nil || t.kind == sexpr.Close {
			in.stopRecording()
			return list, err
		}
		formula, err := in.formula(t, "an assumption")
		if err != nil {
			return nil, err
		}
		list = append(list, assumption{in.spell(in.stopRecording()...), formula, in.quotes(nil)})
	}
}

func (in *Interpreter) check(assumptions []assumption) error {
	formulas := make([]idlsmt.Term, len(assumptions))
	for i, a := range assumptions {
		formulas[i] = a.formula
	}
	ctx, cancel := context.WithCancel(in.current.ctx)
	defer cancel()
	in.setCancel(cancel)
	defer in.setCancel(nil)
	if err := in.out.Flush(); err != nil {
		return err
	}

	in.stack.add(in.lasting)
	lacking := in.stack.dropped || in.settings.priorityRefused && len(in.stack.objectives) > 1
	if in.proofs != nil {
		in.proofs.Lacking = lacking || in.stack.refused
	}
	var watch *progress.Watch
	if in.quoter != nil || in.config.Status != nil {
		ctx, watch = progress.Start(ctx)
		in.live = startLiveLine(in.config.Status, watch)
		defer in.live.stop()
	}
	status, err := in.solver.Check(handover.WithNames(ctx, in.constants), formulas...)
	in.last = result{status: status, assumptions: assumptions}
	switch {
	case lacking && (status == idlsmt.Sat || status == idlsmt.Unsat && in.endsFront()):
		in.last.status, in.last.reason, in.last.rejected = idlsmt.Unknown, incomplete, true
	case errors.Is(err, idlsmt.ErrNoCertificate):
		in.last.reason = incomplete
		in.progress(err.Error())
	case errors.Is(err, idlsmt.ErrIncomplete):
		in.last.reason = incomplete
	case errors.Is(err, context.DeadlineExceeded):
		in.last.reason = "timeout"
	case errors.Is(err, context.Canceled):
		in.last.reason = "interrupted"
	case errors.Is(err, idlsmt.ErrMemoryLimit):
		in.last.reason = "memout"
	case errors.Is(err, idlsmt.ErrResourceLimit):
		in.last.reason = "resourceout"
	case err != nil:
		in.current.mark = in.symbols.mark() // the solver may hold terms of this command
		return in.refusal(err)
	}
	in.live.aside(func() {
		in.reply(in.last.status.String())
		if in.config.PrintModel && in.needModel() == nil {
			in.replyModel()
		}
		err = in.out.Flush()
	})
	if err != nil || in.quoter == nil {
		return err
	}
	return in.explain(ctx, watch)
}

// constants yields those that are declared.
func (in *Interpreter) constants(yield func(idlsmt.Term, handover.Name) bool) {
	for id := range in.symbols.inForce {
		sym := in.symbols.list[id]
		if sym.role != constant {
			continue
		}
		name := handover.Name{Text: in.symbolText(id)}
		if !sym.term.IsBool() && !isNumber(sym.term) {
			name.Members = in.symbols.enumerations[sortOf(sym.term)].names
		}
		if !yield(sym.term, name) {
			return
		}
	}
}

// incomplete is the reason for unknown that is no limit.
const incomplete = "incomplete"

// endsFront tells the unsat after the last point of a Pareto front from a refutation, which further constraints could not change.
func (in *Interpreter) endsFront() bool {
	_, err := in.solver.Core()
	return err != nil
}
