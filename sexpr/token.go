// Package sexpr reads SMT-LIB 2.6 tokens and S-expressions from a stream.
//
// A Reader never asks for more input than the token at hand needs, so a
// closing parenthesis is delivered as soon as it arrives over a pipe. It
// accepts UTF-8 and UTF-16, with or without a byte-order mark, any line
// ending, and gzip or zstd compression.
package sexpr

import (
	"fmt"
	"strings"
)

// MaxDepth is the deepest nesting of parentheses that a Reader accepts.
const MaxDepth = 1 << 22

// MaxToken is the length in bytes of the longest token that a Reader accepts.
const MaxToken = 1 << 26

// Kind classifies a token.
type Kind uint8

// The kinds of token. An Expr of kind Open is a list.
const (
	Invalid Kind = iota // accompanies an error
	Open                // (
	Close               // )
	Symbol              // name or |name|; the text has no bars
	Keyword             // :name; the text has the colon
	Numeral             // 42
	Decimal             // 4.2
	Bits                // #x2A or #b101010
	String              // "text"; the text has no quotes, and "" has become "
)

// Pos is a place in the input. Both parts count from 1, and columns count characters.
type Pos struct{ Line, Column int }

func (p Pos) String() string { return fmt.Sprintf("%d:%d", p.Line, p.Column) }

// Error is a fault in the text. Reading can go on after it.
type Error struct {
	Pos   Pos
	Cause string
}

func (e *Error) Error() string { return e.Pos.String() + ": " + e.Cause }

// Byte classes.
const (
	other = iota
	digit
	letter // anything else that may stand in a simple symbol
)

var class = func() (table [256]uint8) {
	for _, c := range "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ~!@$%^&*_-+=<>.?/" {
		table[c] = letter
	}
	for c := '0'; c <= '9'; c++ {
		table[c] = digit
	}
	return table
}()

// QuoteSymbol spells name as a symbol, with bars if its characters need them.
func QuoteSymbol(name string) string {
	simple := name != "" && class[name[0]] == letter
	for i := 0; simple && i < len(name); i++ {
		simple = class[name[i]] != other
	}
	if simple {
		return name
	}
	return "|" + name + "|"
}

// QuoteString spells text as a string literal.
func QuoteString(text string) string {
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}
