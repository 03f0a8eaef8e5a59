package sexpr

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	byteOrderMark = '\uFEFF'
	endOfFileMark = '\x1a' // appended by the DOS copy command
)

// Decode undoes gzip, zstd and UTF-16, as a Reader does before it reads a token.
func Decode(src io.Reader) (io.Reader, error) {
	plain, err := unpack(bufio.NewReader(&sticky{src: src}))
	if err != nil {
		return nil, err
	}
	return decodeText(bufio.NewReaderSize(&sticky{src: &tarGuard{src: plain}}, tarHeaderSize))
}

// startsWith waits for a further byte only while all so far match, so it cannot stall a pipe.
func startsWith(in *bufio.Reader, magic string) bool {
	for n := 1; n <= len(magic); n++ {
		if head, _ := in.Peek(n); string(head) != magic[:n] {
			return false
		}
	}
	return true
}

// sticky repeats the first error of a stream. A bufio.Reader reports it only
// once, and a terminal would wait for a second end of input.
type sticky struct {
	src io.Reader
	err error
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.src.Read(p)
	}
	return n, s.err
}

func decodeText(in *bufio.Reader) (io.Reader, error) {
	head, err := in.Peek(2)
	switch {
	case errors.Is(err, io.EOF):
		return bytes.NewReader(head), nil
	case err != nil:
		return nil, err
	case string(head) == "\x00\x00" || string(head) == "\xff\xfe" && startsWith(in, "\xff\xfe\x00\x00"):
		return nil, errors.New("the input is UTF-32 or binary: save it as UTF-8")
	case string(head) == "\xff\xfe" || head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(in), nil
	case string(head) == "\xfe\xff" || head[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(in), nil
	}
	return in, nil
}

// fromLegacy reads a byte that is not UTF-8 as Windows-1252, which extends
// Latin-1. The five unassigned bytes keep their Latin-1 values and so stay distinct.
func fromLegacy(b byte) rune {
	if c := charmap.Windows1252.DecodeByte(b); c != utf8.RuneError {
		return c
	}
	return rune(b)
}

// appendClean appends text as UTF-8 with LF line endings.
func appendClean(dst, text []byte) []byte {
	legacy := !utf8.Valid(text)
	for i, b := range text {
		switch {
		case b == '\n' && i > 0 && text[i-1] == '\r':
		case b == '\r':
			dst = append(dst, '\n')
		case legacy:
			dst = utf8.AppendRune(dst, fromLegacy(b))
		default:
			dst = append(dst, b)
		}
	}
	return dst
}

// describeStray names what word processors and web pages put in place of ASCII.
func describeStray(c rune) string {
	switch c {
	case '\x1b':
		return "escape character (U+001B): remove the terminal's colour codes"
	case ',':
		return "unexpected comma: separate arguments with spaces, and write numerals without separators"
	case '\u00a0', '\u2007', '\u202f':
		return fmt.Sprintf("no-break space (%U): use a plain space", c)
	case '\u2002', '\u2003', '\u2009', '\u200b', '\u3000':
		return fmt.Sprintf("typographic space (%U): use a plain space", c)
	case '\u2212', '\u2010', '\u2011', '\u2012', '\u2013', '\u2014':
		return fmt.Sprintf("typographic minus or dash (%U): use the ASCII -", c)
	case '\u2018', '\u2019', '\u201c', '\u201d', '\u201e', '\u00ab', '\u00bb':
		return fmt.Sprintf("typographic quote (%U): use ASCII double quotes", c)
	case '\u2264', '\u2265', '\u2260':
		return fmt.Sprintf("mathematical sign %c: use <=, >= or distinct", c)
	}
	return fmt.Sprintf("unexpected character %#U: a symbol that holds it needs bars, as in |a b|", c)
}
