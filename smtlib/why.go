package smtlib

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/explain"
	"github.com/idlsmt/idlsmt/internal/explain/page"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
)

// explain follows the reply to a check, with what is left of its time.
func (in *Interpreter) explain(ctx context.Context, watch *progress.Watch) (err error) {
	report := page.Report{
		File: in.config.Name, Verdict: in.last.status.String(), Cause: in.last.reason,
		Time: watch.Elapsed(), Conflicts: watch.Conflicts(), History: watch.Points(),
	}
	if in.config.Page != nil {
		out := in.config.Page()
		defer func() {
			err = page.Write(out, &report)
			err = errors.Join(err, out.Close())
		}()
	}
	if limit := in.settings.solver.Timeout; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, time.Now().Add(limit-watch.Elapsed()))
		defer cancel()
	}
	in.fillReport(ctx, &report)
	in.live.stop()
	if in.config.Why && in.last.status != idlsmt.Unknown {
		in.writeSections(report.Sections)
	}
	return nil
}

func (in *Interpreter) fillReport(ctx context.Context, report *page.Report) {
	_, coreErr := in.solver.Core()
	hasModel := in.needModel() == nil
	switch {
	case in.last.status == idlsmt.Unsat && coreErr != nil:
		report.Sections = []page.Section{{Title: "unsat: the Pareto front has no further point"}}
		return
	case in.last.status != idlsmt.Unsat && !hasModel:
		return
	case hasModel && in.config.Page == nil && (len(in.stack.objectives) == 0 || in.last.status != idlsmt.Sat):
		return
	}
	quotes := slices.Clip(in.stack.quotes)
	for _, a := range in.last.assumptions {
		quotes = append(quotes, a.quotes...)
	}
	formulas := make([]idlsmt.Term, len(quotes))
	for i, q := range quotes {
		formulas[i] = q.formula
	}
	request, name := explain.Request[idlsmt.Term]{Parts: formulas}, in.namer()
	_, _ = in.solver.Why(context.WithValue(ctx, explain.RequestKey{}, &request), name) // there is a result, so it cannot fail
	// A run that a limit has ended still wants its chart, which takes no search.
	chartCtx, cancel := progress.Overtime(ctx, 3)
	defer cancel()
	subject, err := explain.New(chartCtx, request.Problem)
	section := func(title string, r explain.Reason) page.Section {
		s := page.Section{Title: title, Lines: r.Lines}
		for _, place := range r.Parts {
			s.Quotes = append(s.Quotes, in.listed(quotes[place], place, name))
		}
		return s
	}
	switch {
	case err != nil && chartCtx.Err() != nil:
		report.Sections = []page.Section{{Title: "the limit leaves no time for an explanation"}}
	case err != nil:
		report.Sections = []page.Section{{Title: "there is no explanation: " + err.Error()}}
	case !hasModel:
		conflict := subject.Conflict(ctx)
		report.Sections = []page.Section{section(conflictTitle(conflict), conflict)}
		if in.config.Page != nil {
			report.Graph = new(subject.Graph(conflict))
		}
	default:
		in.reportModel(ctx, chartCtx, subject, report, section)
	}
}

// reportModel ends the chains before the chart, so that they cannot take all of the overtime.
func (in *Interpreter) reportModel(ctx, chartCtx context.Context, subject *explain.Subject, report *page.Report, section func(string, explain.Reason) page.Section) {
	chainCtx, cancel := progress.Overtime(ctx, 1)
	defer cancel()
	optima, _ := in.solver.Optima()
	failed := in.failedWishes()
	var chains []explain.Reason
	for i, o := range in.stack.objectives {
		shown := page.Objective{Name: shorten(o.text), Value: optimumWords(optima[i], o.maximum)}
		chain := subject.Chain(chainCtx, i)
		s := section(chainTitle(shown, chain), chain)
		switch {
		case o.soft && (i == 0 || in.settings.solver.Objectives != idlsmt.OrderBox):
			s = page.Section{Title: objectiveTitle(shown) + ", and these wishes fail", Quotes: failed[o]}
			if s.Quotes == nil {
				s.Title = objectiveTitle(shown) + ", and every wish holds"
			}
		case chainCtx.Err() != nil:
			chain, s = explain.Reason{}, page.Section{Title: objectiveTitle(shown) + ", and the limit leaves no time for its critical chain"}
		}
		chains = append(chains, chain)
		report.Objectives = append(report.Objectives, shown)
		report.Sections = append(report.Sections, s)
	}
	if in.config.Page == nil {
		return
	}
	if chart := subject.Chart(chartCtx, chains); chartCtx.Err() == nil {
		report.Chart = &chart
	} else {
		report.Sections = append(report.Sections, page.Section{Title: "the limit leaves no time for a chart"})
	}
}

func (in *Interpreter) listed(q quote, place int, name func(idlsmt.Term) string) page.Quote {
	listed := page.Quote{Part: place, Line: q.pos.Line, Column: q.pos.Column, Text: q.text}
	var notes []string
	// Format would spell the members of an enumeration as numbers.
	if q.usesLet && len(in.symbols.enumerations) == 0 {
		notes = append(notes, "which is "+in.solver.Format(q.formula, name))
	}
	if q.label != 0 {
		notes = append(notes, "in "+shorten(in.symbolText(q.label)))
	}
	listed.Note = strings.Join(notes, ", ")
	return listed
}

// failedWishes returns them by group.
func (in *Interpreter) failedWishes() map[objective][]page.Quote {
	failed, name := map[objective][]page.Quote{}, in.namer()
	for _, w := range in.stack.wishes {
		if holds, _ := in.solver.Holds(w.formula); !holds {
			failed[w.group] = append(failed[w.group], in.listed(w.quote, -1, name))
		}
	}
	return failed
}

// optimumWords is optimumText for people.
func optimumWords(o idlsmt.Optimum, maximum bool) string {
	ends := cmp.Or(o.Real, &idlsmt.RealOptimum{Lower: asRat(o.Lower), Upper: asRat(o.Upper)})
	best, bound := ends.Upper, ends.Lower
	if maximum {
		best, bound = bound, best
	}
	switch {
	case o.Unbounded:
		return "unbounded"
	case best == nil:
		return "not optimised"
	case bound == nil:
		return explain.Decimal(best) + " so far"
	case ends.Epsilon != nil:
		return "ever closer to " + explain.Decimal(best)
	case best.Cmp(bound) != 0:
		return explain.Decimal(best) + " so far, with the bound " + explain.Decimal(bound)
	}
	return explain.Decimal(best)
}

func asRat(n *big.Int) *big.Rat {
	if n == nil {
		return nil
	}
	return new(big.Rat).SetInt(n)
}

func conflictTitle(r explain.Reason) string {
	switch {
	case len(r.Parts) == 1:
		return "unsat: this assertion cannot hold"
	case r.Minimal:
		return fmt.Sprintf("unsat: these %d assertions conflict, and each is needed for that", len(r.Parts))
	}
	return fmt.Sprintf("unsat: these %d assertions conflict, but a limit ended the search, so the set may not be minimal", len(r.Parts))
}

func objectiveTitle(o page.Objective) string {
	return strings.TrimSpace("objective "+o.Name) + " is " + o.Value
}

func chainTitle(o page.Objective, r explain.Reason) string {
	if r.Lines == nil {
		return objectiveTitle(o) + ", and has no critical chain in the model"
	}
	return objectiveTitle(o) + ", and this is its critical chain"
}

// writeSections makes a comment of each line but those of the assertions. Losing them is harmless.
func (in *Interpreter) writeSections(sections []page.Section) {
	out := bufio.NewWriter(in.config.Stderr)
	defer out.Flush()
	line := func(format string, args ...any) { fmt.Fprintln(out, printable(fmt.Sprintf(format, args...))) }
	for _, s := range sections {
		line("; %s", s.Title)
		for _, q := range s.Quotes {
			line("%s:%d:%d: %s", in.config.Name, q.Line, q.Column, q.Text)
			if q.Note != "" {
				line(";   %s", q.Note)
			}
		}
		for _, text := range s.Lines {
			line("; %s", text)
		}
	}
}
