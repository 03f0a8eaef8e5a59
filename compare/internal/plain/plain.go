// Package plain keeps other people's text from acting as markup or commands.
package plain

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Line spells control characters and bytes outside UTF-8 as Go escapes, so
// that the result is one line that is safe on a terminal, in JSON and in XML.
func Line(text string) string {
	var b strings.Builder
	for text != "" {
		c, size := utf8.DecodeRuneInString(text)
		switch {
		case c == utf8.RuneError && size == 1:
			fmt.Fprintf(&b, `\x%02x`, text[0])
		case strconv.IsGraphic(c):
			b.WriteRune(c)
		default:
			b.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		}
		text = text[size:]
	}
	return b.String()
}

// Shorten keeps the first limit characters of text.
func Shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit]) + "…"
	}
	return text
}

var markdown = func() *strings.Replacer {
	pairs := []string{"://", `\://`, "www.", `www\.`} // both would start a link
	for _, c := range "\\`*_[]<>|&~$#@" {
		pairs = append(pairs, string(c), `\`+string(c))
	}
	return strings.NewReplacer(pairs...)
}()

// Markdown escapes text for use inside a line of Markdown, a table row included.
func Markdown(text string) string { return markdown.Replace(Line(text)) }

// Cell puts an apostrophe before text that a spreadsheet would run as a formula.
func Cell(text string) string {
	text = Line(text)
	if start := strings.TrimSpace(text); start != "" && strings.ContainsRune("=+-@", rune(start[0])) {
		return "'" + text
	}
	return text
}
