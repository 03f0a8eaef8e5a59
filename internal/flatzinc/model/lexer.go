package model

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// kind is that of a token. A single sign is its own byte.
type kind byte

const (
	endOfFile kind = iota
	word
	integer
	float
	text
	dots   // ..
	colons // ::
)

// maxToken is the longest name, number or string, in bytes.
const maxToken = 1 << 20

// lexer holds one token. After an error, every token is endOfFile, and the first error stays.
type lexer struct {
	input *bufio.Reader
	next  Pos // of the next byte
	err   error

	kind  kind
	pos   Pos
	bytes []byte
	value int64 // of an integer
}

func (l *lexer) open(input io.Reader) {
	l.next = Pos{1, 1}
	text, err := sexpr.Decode(input)
	if err != nil {
		l.fail(l.next, "%v", err)
		text = strings.NewReader("")
	}
	l.input = bufio.NewReaderSize(text, 1<<16)
	const byteOrderMark = "\uFEFF"
	if head, _ := l.input.Peek(len(byteOrderMark)); string(head) == byteOrderMark {
		_, _ = l.input.Discard(len(head)) // they are in the buffer
	}
}

func (l *lexer) fail(pos Pos, format string, args ...any) {
	if l.err == nil {
		l.err = pos.Errorf(format, args...)
	}
	l.kind = endOfFile
}

// peek returns the byte so many ahead, or -1 past the end.
func (l *lexer) peek(ahead int) int {
	bytes, err := l.input.Peek(ahead + 1)
	if err == nil {
		return int(bytes[ahead])
	}
	if !errors.Is(err, io.EOF) {
		l.fail(l.next, "%v", err)
	}
	return -1
}

func (l *lexer) skip() byte {
	c, _ := l.input.ReadByte() // it has been peeked at
	l.next.Column++
	if c == '\n' {
		l.next = Pos{l.next.Line + 1, 1}
	}
	return c
}

func (l *lexer) take() { l.bytes = append(l.bytes, l.skip()) }

func (l *lexer) takeWhile(wanted func(int) bool) {
	for wanted(l.peek(0)) && len(l.bytes) <= maxToken {
		l.take()
	}
}

func isDigit(c int) bool  { return '0' <= c && c <= '9' }
func isLetter(c int) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }
func isInWord(c int) bool { return isLetter(c) || isDigit(c) }

func (l *lexer) skipSpace() {
	for inComment := false; ; l.skip() {
		switch c := l.peek(0); c {
		case -1:
			return
		case '%', '\n', '\r':
			inComment = c == '%'
		case ' ', '\t', '\f':
		default:
			if !inComment {
				return
			}
		}
	}
}

// advance reads the next token.
func (l *lexer) advance() {
	l.skipSpace()
	l.pos, l.bytes = l.next, l.bytes[:0]
	switch c := l.peek(0); {
	case c < 0 || l.err != nil:
		l.kind = endOfFile
	case isLetter(c):
		l.kind = word
		l.takeWhile(isInWord)
	case isDigit(c) || (c == '-' || c == '+') && isDigit(l.peek(1)):
		l.number()
	case c == '"':
		l.quoted()
	case (c == '.' || c == ':') && l.peek(1) == c:
		l.kind = map[bool]kind{true: dots, false: colons}[c == '.']
		l.take()
		l.take()
	case strings.IndexByte("()[]{},;:=", byte(c)) >= 0:
		l.kind = kind(c)
		l.take()
	default:
		l.fail(l.pos, "%s is no part of FlatZinc", strconv.QuoteToASCII(string([]byte{byte(c)})))
	}
	if len(l.bytes) > maxToken {
		l.fail(l.pos, "a token is longer than the limit of %d bytes", maxToken)
	}
}

func (l *lexer) number() {
	l.kind = integer
	l.take()
	l.takeWhile(isInWord)
	digits := bytes.TrimLeft(l.bytes, "+-")
	base := 10
	if len(digits) > 1 && (digits[1] == 'x' || digits[1] == 'o') {
		base = 0
	}
	if base == 10 && (l.peek(0) == '.' && isDigit(l.peek(1)) || bytes.ContainsAny(digits, "eE")) {
		l.kind = float
		l.takeWhile(func(c int) bool {
			return isInWord(c) || (c == '.' || c == '-' || c == '+') && isDigit(l.peek(1)) && l.bytes[len(l.bytes)-1] != '.'
		})
		return
	}
	var err error
	l.value, err = strconv.ParseInt(string(l.bytes), base, 64)
	switch {
	case errors.Is(err, strconv.ErrRange) || l.value == math.MinInt64:
		l.fail(l.pos, "%.40s is beyond the limit of 64-bit integers", l.bytes)
	case err != nil:
		l.fail(l.pos, "%.40s is no number", l.bytes)
	}
}

func (l *lexer) quoted() {
	l.kind = text
	l.take()
	for escaped := false; len(l.bytes) <= maxToken; {
		c := l.peek(0)
		if c < 0 || c == '\n' {
			l.fail(l.pos, "the string does not end on its line")
			return
		}
		l.take()
		if c == '"' && !escaped {
			return
		}
		escaped = c == '\\' && !escaped
	}
}

func (l *lexer) isWord(name string) bool { return l.kind == word && string(l.bytes) == name }

// accept takes a token of the given kind, if that is next.
func (l *lexer) accept(k kind) bool {
	found := l.kind == k
	if found {
		l.advance()
	}
	return found
}

func (l *lexer) acceptWord(name string) bool { return l.isWord(name) && l.accept(word) }

func (l *lexer) expect(k kind, what string) {
	if !l.accept(k) {
		l.unexpected(what)
	}
}

func (l *lexer) expectWord(name string) {
	if !l.acceptWord(name) {
		l.unexpected(name)
	}
}

func (l *lexer) unexpected(what string) {
	switch l.kind {
	case endOfFile:
		l.fail(l.pos, "the file ends where %s should be", what)
	case float:
		l.refuseFloats()
	default:
		l.fail(l.pos, "expected %s, found %.40q", what, l.bytes)
	}
}

func (l *lexer) refuseFloats() {
	l.fail(l.pos, "floats are not supported: idlsmt solves models over integers and Booleans")
}
