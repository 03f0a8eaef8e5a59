package checker

import (
	"errors"
	"io"
	"net/url"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// cases is the state of a refutation by a binary tree of cases, with a certificate for each leaf.
type cases struct {
	path    []branch // from the root to the next leaf
	ofCheck int      // that of the leaves so far, or zero
}

// branch is a formula in the language of the script. The case in which it holds comes first.
type branch struct {
	formula sexpr.Expr
	denied  bool
}

func (c *checker) split() {
	require(c.version >= 2, "unknown step")
	text, err := url.PathUnescape(string(c.text[c.at:]))
	require(err == nil, "expected a formula")
	c.at = len(c.text)
	reader := sexpr.NewReader(strings.NewReader(text))
	formula, damaged, err := readCommand(reader)
	require(err == nil && !damaged, "expected a formula")
	_, err = reader.Next()
	require(errors.Is(err, io.EOF), "expected only one formula")
	c.path = append(c.path, branch{formula: formula})
}

// grantCase reads the formulas anew for each leaf, since that may have a grid of its own.
func (c *checker) grantCase() {
	for i := range c.path {
		require(c.ofCheck == 0 || c.ofCheck == c.checks, "the cases are about different checks")
		c.ofCheck = c.checks
		c.startTerm()
		bound := len(c.bindings)
		formula := c.eval(&c.path[i].formula).as(boolSort)
		require(!formula.unread && len(c.bindings) == bound, "the formula of a case cannot be read, or binds a name")
		c.grant(negateIf(c.path[i].denied, formula.literal))
	}
}

// closeCase moves on to the next leaf, and reports whether there is none.
func (c *checker) closeCase() bool {
	require(len(c.path) == 0 || c.claim.Text == "", "a case can only be refuted")
	for len(c.path) > 0 && c.path[len(c.path)-1].denied {
		c.path = c.path[:len(c.path)-1]
	}
	if len(c.path) == 0 {
		c.ofCheck = 0
		return true
	}
	c.path[len(c.path)-1].denied = true
	return false
}
