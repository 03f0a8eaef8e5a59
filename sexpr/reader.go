package sexpr

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"
)

// The buffer starts small, and doubles up to the larger size while reads fill it.
const firstBufferSize, bufferSize = 1 << 11, 1 << 16

// Reader splits a stream into tokens.
type Reader struct {
	src     io.Reader
	decoded bool  // src has been checked for compression and encoding
	srcErr  error // why src has no more bytes

	buf     []byte
	start   int  // offset in buf of the current token
	next    int  // offset in buf of the first unread byte
	tooLong bool // the front of the current token was dropped

	line      int
	lineStart int  // next - lineStart is the number of characters read of this line
	afterCR   bool // the line began with a CR, so an LF in its first column belongs to that
	depth     int
	outermost Pos // of the parenthesis that opened the current top-level list

	pos     Pos
	text    []byte
	quoted  bool
	scratch []byte
}

// NewReader returns a Reader of src.
func NewReader(src io.Reader) *Reader {
	return &Reader{src: src, buf: make([]byte, 0, firstBufferSize), line: 1}
}

// Text returns the text of the last token other than a parenthesis. It is
// valid until the next call of Next.
func (r *Reader) Text() []byte { return r.text }

// Quoted reports whether the last symbol stood between bars.
func (r *Reader) Quoted() bool { return r.quoted }

// Pos returns where the last token began.
func (r *Reader) Pos() Pos { return r.pos }

// Depth returns the number of open parentheses.
func (r *Reader) Depth() int { return r.depth }

// Next reads one token. The error is io.EOF at the end of the input, an *Error
// for faulty text, and otherwise that of the stream.
func (r *Reader) Next() (Kind, error) {
	for {
		i, buf := r.next, r.buf
		for i < len(buf) && buf[i] == ' ' {
			i++
		}
		r.start, r.next = i, i
		if i >= len(buf) {
			if !r.fill() {
				return Invalid, r.end()
			}
			continue
		}
		r.pos = Pos{r.line, i - r.lineStart + 1}
		r.next++
		switch c := buf[i]; {
		case c == '(':
			return r.open()
		case c == ')':
			if r.depth == 0 {
				return r.fail("this ) closes nothing")
			}
			r.depth--
			return Close, nil
		case class[c] == letter:
			r.quoted = false
			return r.word(Symbol)
		case class[c] == digit:
			return r.number()
		case c == '\n' || c == '\r':
			r.newline(c)
		case c == '\t' || c == '\f' || c == '\v':
		case c == ';':
			r.skipComment()
		case c == '|':
			return r.quotedSymbol()
		case c == '"':
			return r.stringLiteral()
		case c == ':':
			return r.word(Keyword)
		case c == '#':
			return r.word(Bits)
		default:
			if cause := r.strayCharacter(); cause != "" {
				return r.fail(cause)
			}
		}
	}
}

func (r *Reader) fail(cause string) (Kind, error) { return Invalid, &Error{r.pos, cause} }

func (r *Reader) open() (Kind, error) {
	r.depth++
	switch r.depth {
	case 1:
		r.outermost = r.pos
	case MaxDepth + 1:
		return r.fail(fmt.Sprintf("nesting is deeper than the limit of %d", MaxDepth))
	}
	return Open, nil
}

// end reports an unclosed list once, and the stream's own error from then on.
func (r *Reader) end() error {
	if r.depth > 0 && errors.Is(r.srcErr, io.EOF) {
		r.depth = 0
		return &Error{r.outermost, "the input ends before this ( is closed"}
	}
	return r.srcErr
}

// fill reads more input, keeping the current token. It returns false if there is none.
func (r *Reader) fill() bool {
	if !r.decoded {
		r.decoded = true
		r.src, r.srcErr = Decode(r.src)
	}
	if r.next-r.start > MaxToken {
		r.start, r.tooLong = r.next, true
	}
	filled := len(r.buf) == cap(r.buf)
	if r.start > 0 {
		r.buf = r.buf[:copy(r.buf, r.buf[r.start:])]
		r.next -= r.start
		r.lineStart -= r.start
		r.start = 0
	}
	if len(r.buf) == cap(r.buf) || filled && cap(r.buf) < bufferSize {
		r.buf = append(make([]byte, 0, 2*cap(r.buf)), r.buf...)
	}
	for r.srcErr == nil {
		var n int
		n, r.srcErr = r.src.Read(r.buf[len(r.buf):cap(r.buf)])
		if n > 0 {
			r.buf = r.buf[:len(r.buf)+n]
			return true
		}
	}
	return false
}

func (r *Reader) more() bool { return r.next < len(r.buf) || r.fill() }

// newline accounts for the CR or LF just read.
func (r *Reader) newline(c byte) {
	if c == '\r' || !r.afterCR || r.next-1 != r.lineStart {
		r.line++
	}
	r.lineStart, r.afterCR = r.next, c == '\r'
}

func (r *Reader) skipComment() {
	for r.more() {
		if i := bytes.IndexAny(r.buf[r.next:], "\r\n"); i >= 0 {
			r.next += i
			return
		}
		r.start, r.next = len(r.buf), len(r.buf)
	}
}

// word reads on to the end of a run of symbol characters.
func (r *Reader) word(kind Kind) (Kind, error) {
	for {
		i, buf := r.next, r.buf
		for i < len(buf) && class[buf[i]] != other {
			i++
		}
		r.next = i
		if i < len(buf) || !r.fill() {
			break
		}
	}
	r.text = r.buf[r.start:r.next]
	if r.tooLong || len(r.text) > MaxToken {
		return r.overlong()
	}
	return kind, nil
}

func (r *Reader) overlong() (Kind, error) {
	r.tooLong = false
	return r.fail(fmt.Sprintf("a token is longer than the limit of %d bytes", MaxToken))
}

func (r *Reader) number() (Kind, error) {
	if _, err := r.word(Numeral); err != nil {
		return Invalid, err
	}
	kind := Numeral
	for _, c := range r.text {
		switch {
		case class[c] == digit:
		case c == '.' && kind == Numeral:
			kind = Decimal
		default:
			return r.fail(fmt.Sprintf("%.40s is not a number, and a symbol cannot start with a digit", r.text))
		}
	}
	return kind, nil
}

// readThrough reads up to and including the next mark, and reports whether it
// saw only printable ASCII on the way.
func (r *Reader) readThrough(mark byte) (found, plain bool) {
	plain = true
	for r.more() {
		i, buf := r.next, r.buf
		for i < len(buf) && buf[i] != mark && buf[i]-' ' < utf8.RuneSelf-' ' {
			i++
		}
		r.next = i
		if i == len(buf) {
			continue
		}
		r.next++
		switch c := buf[i]; {
		case c == mark:
			return true, plain
		case c == '\n' || c == '\r':
			r.newline(c)
		case !utf8.RuneStart(c):
			r.lineStart++
		}
		plain = false
	}
	return false, plain
}

func (r *Reader) quotedSymbol() (Kind, error) {
	found, plain := r.readThrough('|')
	if !found {
		return r.unclosed("the input ends before this | is closed")
	}
	r.quoted = true
	return r.delimited(Symbol, plain)
}

func (r *Reader) stringLiteral() (Kind, error) {
	for {
		if found, _ := r.readThrough('"'); !found {
			return r.unclosed("the input ends before this string is closed")
		}
		if !r.more() || r.buf[r.next] != '"' {
			break
		}
		r.next++
	}
	kind, err := r.delimited(String, false)
	r.text = bytes.ReplaceAll(r.text, []byte(`""`), []byte(`"`))
	return kind, err
}

func (r *Reader) unclosed(cause string) (Kind, error) {
	if !errors.Is(r.srcErr, io.EOF) {
		return Invalid, r.srcErr
	}
	r.depth = 0
	return r.fail(cause)
}

func (r *Reader) delimited(kind Kind, plain bool) (Kind, error) {
	if r.tooLong || r.next-r.start > MaxToken {
		return r.overlong()
	}
	r.text = r.buf[r.start+1 : r.next-1]
	if !plain {
		r.scratch = appendClean(r.scratch[:0], r.text)
		r.text = r.scratch
	}
	return kind, nil
}

// strayCharacter consumes a character that starts no token, and returns what
// is wrong with it. A byte-order mark is harmless anywhere, as in joined files.
func (r *Reader) strayCharacter() string {
	for !utf8.FullRune(r.buf[r.start:]) {
		if !r.fill() {
			break
		}
	}
	c, size := utf8.DecodeRune(r.buf[r.start:])
	if size == 1 {
		c = fromLegacy(r.buf[r.start])
	}
	r.next = r.start + size
	r.lineStart += size - 1
	if c == byteOrderMark {
		r.lineStart++
		return ""
	}
	if c == endOfFileMark && r.depth == 0 {
		return ""
	}
	return describeStray(c)
}
