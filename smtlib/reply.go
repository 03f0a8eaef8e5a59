package smtlib

import (
	"io"
	"strings"
	"unicode"

	"github.com/idlsmt/idlsmt/sexpr"
)

// The output channels that a script can name.
const (
	stdout = "stdout"
	stderr = "stderr"
)

func (in *Interpreter) channel(name string) io.Writer {
	if name == stderr {
		return in.config.Stderr
	}
	return in.config.Stdout
}

// replyChannel writes to whichever channel is in force.
type replyChannel struct{ in *Interpreter }

func (c replyChannel) Write(p []byte) (int, error) {
	return c.in.channel(c.in.settings.regularChannel).Write(p)
}

// reply leaves a failure to write for the next Flush to report.
func (in *Interpreter) reply(line string) {
	_, _ = in.out.WriteString(line)
	_ = in.out.WriteByte('\n')
}

func (in *Interpreter) acknowledge() {
	if in.settings.printSuccess {
		in.reply("success")
	}
}

// replyError keeps to one line without double quotes, which is all that some clients can read.
func (in *Interpreter) replyError(fault *sexpr.Error) {
	in.errors.Add(1)
	in.reply(`(error "` + strings.ReplaceAll(printable(fault.Error()), `"`, "'") + `")`)
}

// printable keeps a text to one line, and from steering a terminal.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if !unicode.IsPrint(c) {
			return ' '
		}
		return c
	}, text)
}

// progress writes a comment, which is harmless among replies. Losing one is harmless too.
func (in *Interpreter) progress(line string) {
	in.live.aside(func() { _, _ = io.WriteString(in.channel(in.settings.diagnosticChannel), "; "+line+"\n") })
}
