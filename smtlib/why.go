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
	"github.com/idlsmt/idlsmt/internal/page"
	"github.com/idlsmt/idlsmt/internal/progress"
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
	if in.live.stop(); in.config.Why && in.last.status != idlsmt.Unknown {
		in.writeSections(report.Sections)
	}
	return nil
}

func (in *Interpreter) fillReport(ctx context.Context, report *page.Report) {
	_, noCore := in.solver.Core()
	hasModel := in.needModel() == nil
	switch {
	case in.last.status == idlsmt.Unsat && noCore != nil:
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
	open, _ := explain.Door.(explain.Opener[*idlsmt.Solver, idlsmt.Term])
	name := in.namer()
	subject, err := explain.New(open(in.solver, formulas, name))
	section := func(title string, r explain.Reason) page.Section {
		s := page.Section{Title: title, Lines: r.Lines}
		for _, place := range r.Parts {
			q := quotes[place]
			listed := page.Quote{Part: place, Line: q.pos.Line, Column: q.pos.Column, Text: q.text}
			if meaning := in.solver.Format(q.formula, name); q.inLet && meaning != q.text {
				listed.Meaning = meaning
			}
			s.Quotes = append(s.Quotes, listed)
		}
		return s
	}
	switch {
	case err != nil:
		report.Sections = []page.Section{{Title: "there is no explanation: " + err.Error()}}
	case !hasModel:
		conflict := subject.Conflict(ctx)
		if report.Sections = []page.Section{section(conflictTitle(conflict), conflict)}; in.config.Page != nil {
			report.Graph = new(subject.Graph(conflict))
		}
	default:
		// This takes no search, and a run that a limit has ended still wants its chart.
		ctx = context.WithoutCancel(ctx)
		optima, _ := in.solver.Optima()
		var chains []explain.Reason
		for i, o := range in.stack.objectives {
			chain := subject.Chain(ctx, i)
			chains, report.Objectives = append(chains, chain), append(report.Objectives, page.Objective{Name: shorten(o.text), Value: optimumWords(optima[i], o.maximum)})
			report.Sections = append(report.Sections, section(chainTitle(report.Objectives[i], chain), chain))
		}
		if in.config.Page != nil {
			report.Chart = new(subject.Chart(ctx, chains))
		}
	}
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

func chainTitle(o page.Objective, r explain.Reason) string {
	title := strings.TrimSpace("objective "+o.Name) + " is " + o.Value
	if r.Lines == nil {
		return title + ", and no chain of differences holds it there"
	}
	return title + ", and this is its critical chain"
}

// writeSections makes a comment of each line but those of the assertions. Losing them is harmless.
func (in *Interpreter) writeSections(sections []page.Section) {
	out := bufio.NewWriter(in.config.Stderr)
	defer out.Flush()
	line := func(format string, args ...any) { fmt.Fprintln(out, printable(fmt.Sprintf(format, args...))) }
	for _, s := range sections {
		line("; %s", s.Title)
		for _, q := range s.Quotes {
			if line("%s:%d:%d: %s", in.config.Name, q.Line, q.Column, q.Text); q.Meaning != "" {
				line(";   which is %s", q.Meaning)
			}
		}
		for _, text := range s.Lines {
			line("; %s", text)
		}
	}
}
