package smtlib

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/sexpr"
)

// smallDigits is the length of the longest numeral that surely fits an int64.
const smallDigits = 18

// token is a token with its text interned, so that a macro can replay it.
type token struct {
	kind     sexpr.Kind
	quoted   bool
	small    bool     // a numeral that is in value
	captured bool     // a name in a macro's body, for which value indexes symbols.captures
	id       symbolID // the text of any other
	value    int64
}

// lexer delivers the tokens of the input, or of the macro being expanded.
type lexer struct {
	reader *sexpr.Reader
	replay []token // the rest of the innermost macro's body
	depth  int32   // macros being expanded

	recent [64]token // a ring of the latest tokens of the input, to quote in an error
	count  uint32

	recording bool
	recorded  []token
}

// next returns memory that later calls reuse.
func (in *Interpreter) next() (*token, error) {
	if in.depth > 0 {
		t := &in.replay[0]
		in.replay = in.replay[1:]
		return t, nil
	}
	kind, err := in.reader.Next()
	if err != nil {
		return nil, err
	}
	t := &in.recent[in.count%uint32(len(in.recent))]
	in.count++
	*t = token{kind: kind}
	if kind > sexpr.Close {
		text := in.reader.Text()
		if kind == sexpr.Numeral && len(text) <= smallDigits && (text[0] != '0' || len(text) == 1) {
			t.small = true
			for _, c := range text {
				t.value = 10*t.value + int64(c-'0')
			}
		} else {
			t.id, t.quoted = in.symbols.intern(text), kind == sexpr.Symbol && in.reader.Quoted()
			if len(in.symbols.list) > maxNames || len(in.symbols.text) > maxNameBytes {
				return nil, in.tooManyNames()
			}
		}
	}
	if in.recording {
		in.recorded = slab.Push(in.recorded, *t)
		if len(in.recorded) > maxKeptTokens {
			return nil, in.tooMany(maxKeptTokens, "tokens in a term whose text is kept")
		}
		if in.quoter != nil {
			in.quoter.positions = slab.Push(in.quoter.positions, in.reader.Pos())
		}
	}
	return t, nil
}

// expect reads a token of the given kind. what describes it for the error.
func (in *Interpreter) expect(kind sexpr.Kind, what string) (*token, error) {
	t, err := in.next()
	if err == nil && t.kind != kind {
		err = in.unexpected(t, what)
	}
	return t, err
}

func (in *Interpreter) expectClose() error {
	_, err := in.expect(sexpr.Close, ")")
	return err
}

func (in *Interpreter) expectOpen(what string) error {
	_, err := in.expect(sexpr.Open, what)
	return err
}

func (in *Interpreter) unexpected(t *token, what string) error {
	return in.fault("expected %s, found %s", what, in.brief(*t))
}

// fault returns an error at the latest token.
func (in *Interpreter) fault(format string, args ...any) error {
	return faultAt(in.reader.Pos(), format, args...)
}

func faultAt(pos sexpr.Pos, format string, args ...any) error {
	return &sexpr.Error{Pos: pos, Cause: fmt.Sprintf(format, args...)}
}

// skipList reads on to the end of the list that was just opened.
func (in *Interpreter) skipList() error {
	for open := 1; open > 0; {
		t, err := in.next()
		switch {
		case err != nil:
			return err
		case t.kind == sexpr.Open:
			open++
		case t.kind == sexpr.Close:
			open--
		}
	}
	return nil
}

func (in *Interpreter) startRecording() {
	in.recording, in.recorded = true, in.recorded[:0]
	if in.quoter != nil {
		*in.quoter = quoter{in.quoter.positions[:0], in.quoter.formulas[:0], in.quoter.names[:0]}
	}
}

// stopRecording returns memory that the next recording reuses.
func (in *Interpreter) stopRecording() []token {
	in.recording = false
	return in.recorded
}

// spell writes tokens as they were read, with single spaces.
func (in *Interpreter) spell(tokens ...token) string {
	var text strings.Builder
	for i, t := range tokens {
		if i > 0 && t.kind != sexpr.Close && tokens[i-1].kind != sexpr.Open {
			text.WriteByte(' ')
		}
		switch {
		case t.kind == sexpr.Open:
			text.WriteByte('(')
		case t.kind == sexpr.Close:
			text.WriteByte(')')
		case t.small:
			text.WriteString(strconv.FormatInt(t.value, 10))
		case t.kind == sexpr.String:
			text.WriteString(sexpr.QuoteString(in.symbols.name(t.id)))
		case t.quoted:
			text.WriteString("|" + in.symbols.name(t.id) + "|")
		default:
			text.Write(in.symbols.bytes(t.id))
		}
	}
	return text.String()
}

// brief is spell for an error message.
func (in *Interpreter) brief(tokens ...token) string { return shorten(in.spell(tokens...)) }

// longestQuote is in bytes.
const longestQuote = 200

func shorten(text string) string {
	if len(text) <= longestQuote {
		return text
	}
	end := longestQuote
	for !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "..."
}

// since returns the input from the token with the given count on, or nil if the ring no longer has it.
func (in *Interpreter) since(start uint32) (tokens []token) {
	if in.count-start > uint32(len(in.recent)) {
		return nil
	}
	for i := start; i != in.count; i++ {
		tokens = append(tokens, in.recent[i%uint32(len(in.recent))])
	}
	return tokens
}

// symbolText spells a name for a reply, with bars where a strict reader needs them.
func (in *Interpreter) symbolText(id symbolID) string {
	name := in.symbols.name(id)
	if isReserved(id) || slices.Contains(otherReserved, name) || isNegativeNumeral(name) {
		return "|" + name + "|"
	}
	return sexpr.QuoteSymbol(name)
}

func isNegativeNumeral(name string) bool {
	return len(name) > 1 && name[0] == '-' && strings.Trim(name[1:], "0123456789") == ""
}

// isNegativeNumber also takes a decimal.
func isNegativeNumber(name string) bool {
	whole, fraction, isDecimal := strings.Cut(name, ".")
	return isNegativeNumeral(whole) && (!isDecimal || isNegativeNumeral("-"+fraction))
}
