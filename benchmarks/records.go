package benchmarks

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// records reads lines of integers. It keeps the first fault and returns zeros
// from then on, so a reader checks ok only to end its loops. Readers allocate
// for what they have read, never for what a count promises.
type records struct {
	text   string   // what follows the current line
	line   int      // number of the current line, from 1
	what   string   // what the current line holds
	fields []string // its unread fields
	err    error
}

// plainText undoes what editors and other systems do to text without changing its meaning.
var plainText = strings.NewReplacer(
	"\r\r\n", "\n", "\r\n", "\n", "\r", "\n",
	"\u2212", "-", // minus sign
	"\ufeff", "", // byte-order mark
	"\x1a", "", // end-of-file mark of DOS
)

// field is a bracketed value, which may hold spaces, or a run of other visible characters.
var field = regexp.MustCompile(`\[[^\[\]]*\]?|[^\s\v\pZ\[]+`)

func newRecords(r io.Reader) (*records, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	// An instance starts with an ASCII character, whose zero byte gives away UTF-16 without a mark.
	encoding := unicode.UTF8
	switch head := data[:min(len(data), 4)]; {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")), string(head) == "\x28\xb5\x2f\xfd", string(head) == "PK\x03\x04":
		return nil, errors.New("the input is compressed: unpack it first")
	case bytes.Contains(head, []byte{0, 0}):
		return nil, errors.New("the input is UTF-32 or binary: save it as UTF-8")
	case bytes.IndexByte(head, 0) == 0:
		encoding = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case bytes.IndexByte(head, 0) == 1:
		encoding = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	data, _, err = transform.Bytes(unicode.BOMOverride(encoding.NewDecoder()), data)
	return &records{text: plainText.Replace(string(data))}, err
}

func (in *records) ok() bool { return in.err == nil }

func (in *records) fail(format string, args ...any) {
	if in.ok() {
		in.err = fmt.Errorf("line %d: %s", max(in.line, 1), fmt.Sprintf(format, args...))
	}
}

// advance leaves the current line, which must be used up, for the next that is not blank or a comment.
func (in *records) advance() (found bool) {
	if len(in.fields) > 0 {
		in.fail("unexpected %.40q after %s", in.fields[0], in.what)
	}
	for in.ok() && in.text != "" && len(in.fields) == 0 {
		var line string
		line, in.text, _ = strings.Cut(in.text, "\n")
		line, _, _ = strings.Cut(line, "#")
		in.fields = field.FindAllString(line, -1)
		in.line++
	}
	return len(in.fields) > 0
}

// ahead returns a copy in which to advance without effect.
func (in *records) ahead() *records {
	return &records{text: in.text}
}

// next moves to the line that holds what the arguments describe.
func (in *records) next(format string, args ...any) {
	found := in.advance()
	in.what = fmt.Sprintf(format, args...)
	if !found {
		in.fail("the file ends before %s", in.what)
	}
}

// close checks that nothing is left, and returns the first fault.
func (in *records) close() error {
	if in.advance() {
		in.fail("unexpected %.40q after the end of the instance: check the counts in the header, and keep one instance to a file", in.fields[0])
	}
	return in.err
}

func (in *records) take(what string) string {
	if len(in.fields) == 0 {
		in.fail("expected %s, but the line with %s ends", what, in.what)
		return ""
	}
	text := in.fields[0]
	in.fields = in.fields[1:]
	return text
}

func (in *records) parse(text, what string, low, high int64) int64 {
	switch n, err := strconv.ParseInt(text, 10, 64); {
	case strings.Contains(text, "\x1b"):
		in.fail("expected %s, found a terminal's colour code: save the file as plain text", what)
	case errors.Is(err, strconv.ErrSyntax):
		in.fail("expected an integer for %s, found %.40q", what, text)
	case low == high && n != low:
		in.fail("%s must be %d, not %.40s", what, low, text)
	case n < low || n > high:
		in.fail("%s must be from %d to %d, not %.40s", what, low, high, text)
	case in.ok():
		return n
	}
	return 0
}

func (in *records) number(what string, low, high int64) int64 {
	return in.parse(in.take(what), what, low, high)
}

func (in *records) count(what string, low, high int) int {
	return int(in.number(what, int64(low), int64(high)))
}

func (in *records) numbers(what string, n int, low int64) (list []int64) {
	for len(list) < n && in.ok() {
		list = append(list, in.number(what, low, maxConstant))
	}
	return list
}

// bracketed reads a number such as [-3].
func (in *records) bracketed(what string) int64 {
	text := in.take(what)
	inner, opened := strings.CutPrefix(text, "[")
	inner, closed := strings.CutSuffix(inner, "]")
	if !opened || !closed {
		in.fail("expected %s in brackets, found %.40q", what, text)
	}
	return in.parse(strings.TrimSpace(inner), what, -maxConstant, maxConstant)
}
