package script

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// fallbackLogic takes linear terms over integers and reals. Yices is slower with ALL.
const fallbackLogic = "(set-logic QF_LIRA)"

// Tighten copies a prepared script for Yices, which insists on a logic and on
// the counts of push and pop, and refuses some options that ask for output.
// Lines keep their numbers. Other solvers must not get this copy: under any
// logic Z3 forgets words such as implies.
func Tighten(dst io.Writer, prepared io.Reader) error {
	in := copier{in: sexpr.NewReader(prepared), line: 1}
	out := bufio.NewWriter(dst) // keeps its first error for Flush
	hasLogic, added := false, false
	for {
		command, err := in.next()
		if errors.Is(err, io.EOF) {
			_ = out.WriteByte('\n')
			return out.Flush()
		}
		if err != nil {
			return err
		}
		name, text := head(command), in.text
		switch {
		case name == "set-logic" && added, servesDroppedQuery(command):
			text = in.blank()
		case name == "set-logic":
			hasLogic = true
		case name == "reset":
			hasLogic, added = false, false
		case !hasLogic && name != "set-option" && name != "set-info":
			_, _ = out.WriteString(fallbackLogic)
			hasLogic, added = true, true
		}
		if (name == "push" || name == "pop") && len(command.List) == 1 {
			text = append(text[:len(text)-1], " 1)"...)
		}
		_, _ = out.Write(text)
	}
}

func servesDroppedQuery(command sexpr.Expr) bool {
	if head(command) != "set-option" || len(command.List) < 2 {
		return false
	}
	option := command.List[1].Text
	return strings.HasPrefix(option, ":produce-") && option != ":produce-models"
}
