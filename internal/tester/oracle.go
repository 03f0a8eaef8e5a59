package tester

import (
	"bufio"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/internal/num"
)

// Oracle knows the right answers.
type Oracle interface {
	// follow is told of each step before it is taken, and of the end of a script by nil.
	follow(before *state, st *step)
	// satisfiable decides the untracked assertions together with more formulas.
	satisfiable(now *state, more []*expr) (bool, error)
}

// BruteForce tries all values within a radius.
type BruteForce struct{ Radius int }

func (BruteForce) follow(*state, *step) {}

//nolint:unparam // the interface needs the error
func (b BruteForce) satisfiable(now *state, more []*expr) (bool, error) {
	formulas, v := slices.Concat(more, now.required), valuation{}
	var try func(vars []*expr) bool
	try = func(vars []*expr) bool {
		if len(vars) == 0 {
			return v.holdsAll(formulas)
		}
		low, high := -b.Radius, b.Radius
		if vars[0].isBool() {
			low, high = 0, 1
		}
		for value := low; value <= high; value++ {
			if v[vars[0].index] = num.Of(int64(value)); try(vars[1:]) {
				return true
			}
		}
		return false
	}
	return try(now.vars), nil
}

// Peer is another solver, driven over a pipe.
type Peer struct {
	process *exec.Cmd
	input   io.WriteCloser
	pending strings.Builder
	replies *bufio.Reader
	scripts int
}

// StartPeer starts z3 or cvc5.
func StartPeer(name string) (*Peer, error) {
	p := &Peer{process: exec.Command(name, map[string][]string{"z3": {"-in"}, "cvc5": {"--incremental"}}[name]...)}
	output, err := p.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if p.input, err = p.process.StdinPipe(); err != nil {
		return nil, err
	}
	p.replies = bufio.NewReader(output)
	p.pending.WriteString(peerStart)
	return p, p.process.Start()
}

// Each script runs in a scope, which is much cheaper than a reset.
const peerStart = "(set-logic QF_LIA)(push 1)"

// Close ends the process.
func (p *Peer) Close() error {
	p.input.Close()
	return p.process.Wait()
}

func (p *Peer) follow(before *state, st *step) {
	switch {
	case st == nil || st.action == resetAssertions:
		base := before
		for ; base.outer != nil; base = base.outer {
			p.pending.WriteString("(pop 1)")
		}
		const resetEvery = 20 // the peers slow down as garbage builds up
		if p.scripts++; p.scripts%resetEvery == 0 {
			p.pending.WriteString("(reset)" + peerStart)
		} else {
			p.pending.WriteString("(pop 1)(push 1)")
		}
		for i := 0; st != nil && i < len(base.vars); i++ {
			p.pending.WriteString(step{action: declare, exprs: base.vars[i:]}.command(0))
		}
	case st.action == declare || st.action == require || st.action == push || st.action == pop:
		p.pending.WriteString(st.command(0))
	}
}

func (p *Peer) satisfiable(_ *state, more []*expr) (bool, error) {
	fmt.Fprintf(&p.pending, "(push 1)(assert (and true true %s))(check-sat)(pop 1)\n", join(more))
	_, err := io.WriteString(p.input, p.pending.String())
	if p.pending.Reset(); err != nil {
		return false, err
	}
	reply, err := p.replies.ReadString('\n')
	if reply = strings.TrimSpace(reply); err == nil && reply != "sat" && reply != "unsat" {
		err = fmt.Errorf("%s replied %s", p.process.Path, reply)
	}
	return reply == "sat", err
}
