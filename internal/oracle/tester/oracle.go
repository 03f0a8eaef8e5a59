package tester

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// Oracle knows the right answers.
type Oracle interface {
	// follow is told of each step before it is taken, and of the end of a script by nil.
	follow(before *state, st *step)
	// expect claims whether the untracked assertions and more formulas have a model.
	expect(now *state, more []*expr, c claim)
	// judge returns the complaint of the first false claim since the last call.
	judge() error
}

type claim struct {
	satisfiable bool
	complaint   error
}

// BruteForce tries all values within a radius.
type BruteForce struct {
	Radius  int
	verdict error
}

func (*BruteForce) follow(*state, *step) {}

func (b *BruteForce) judge() error {
	defer func() { b.verdict = nil }()
	return b.verdict
}

func (b *BruteForce) expect(now *state, more []*expr, c claim) {
	// Each formula is tried as soon as its last variable has a value.
	due, v := make([][]*expr, len(now.vars)+1), valuation{}
	for _, f := range slices.Concat(more, now.required) {
		last := f.lastOf(now.vars)
		due[last+1] = append(due[last+1], f)
	}
	var try func(vars []*expr) bool
	try = func(vars []*expr) bool {
		if holds := v.holdsAll(due[len(now.vars)-len(vars)]); !holds || len(vars) == 0 {
			return holds
		}
		low, high := -b.Radius, b.Radius
		if vars[0].isBool() {
			low, high = 0, 1
		}
		for value := low; value <= high; value++ {
			v.set(vars[0], big.NewRat(int64(value), 1))
			if try(vars[1:]) {
				return true
			}
		}
		return false
	}
	if b.verdict == nil && try(now.vars) != c.satisfiable {
		b.verdict = c.complaint
	}
}

// Peer is another solver, driven over a pipe.
type Peer struct {
	process *exec.Cmd
	input   io.WriteCloser
	pending strings.Builder
	replies *bufio.Reader
	claims  []claim // a whole script goes over at once, which is far quicker than lockstep
	scripts int
	limited bool
	// Judged counts the claims that it has decided, and Abstained those that it ran out of time on.
	Judged, Abstained uint64
}

// StartPeer starts z3 or cvc5. A long run needs a limit on each check, since either can search for ever among unbounded sums.
func StartPeer(name string, limit time.Duration) (*Peer, error) {
	args := map[string][]string{"z3": {"-in", "-t:"}, "cvc5": {"--incremental", "--tlimit-per="}}[name]
	if limit == 0 {
		args = args[:min(len(args), 1)]
	} else if args != nil {
		args[1] += fmt.Sprint(limit.Milliseconds())
	}
	p := &Peer{process: exec.Command(name, args...), limited: limit > 0}
	output, err := p.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	p.input, err = p.process.StdinPipe()
	if err != nil {
		return nil, err
	}
	p.replies = bufio.NewReader(output)
	p.pending.WriteString(peerStart)
	return p, p.process.Start()
}

// Each script runs in a scope, which is much cheaper than a reset.
const peerStart = "(set-logic ALL)" + functionDeclarations + "(push 1)"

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
		p.scripts++
		if p.scripts%resetEvery == 0 {
			p.pending.WriteString("(reset)" + peerStart)
		} else {
			p.pending.WriteString("(pop 1)(push 1)")
		}
		for i := 0; st != nil && i < len(base.vars); i++ {
			p.pending.WriteString(step{action: declare, exprs: base.vars[i:]}.command(0))
		}
	case st.action == declare || st.action == require || st.action == push || st.action == pop:
		p.pending.WriteString(step{action: st.action, exprs: plainAll(st.exprs)}.command(0))
	}
}

func (p *Peer) expect(_ *state, more []*expr, c claim) {
	p.claims = append(p.claims, c)
	if len(more) == 0 {
		p.pending.WriteString("(check-sat)\n")
	} else {
		fmt.Fprintf(&p.pending, "(push 1)(assert (and true %s))(check-sat)(pop 1)\n", join(plainAll(more)))
	}
}

func (p *Peer) judge() error {
	claims := p.claims
	_, verdict := io.WriteString(p.input, p.pending.String()+"\n")
	p.pending.Reset()
	p.claims = nil
	for _, c := range claims {
		reply, err := p.replies.ReadString('\n')
		if reply == "unknown\n" && p.limited {
			p.Abstained++
			continue
		}
		p.Judged++
		if err != nil || reply != "sat\n" && reply != "unsat\n" {
			return errors.Join(fmt.Errorf("%s replied %q", p.process.Path, reply), err)
		}
		if verdict == nil && (reply == "sat\n") != c.satisfiable {
			verdict = c.complaint
		}
	}
	return verdict
}
