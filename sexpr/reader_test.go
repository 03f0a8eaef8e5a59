package sexpr_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/sexpr"
)

var kindNames = map[sexpr.Kind]string{
	sexpr.Symbol: "symbol", sexpr.Keyword: "keyword", sexpr.Numeral: "numeral",
	sexpr.Decimal: "decimal", sexpr.Bits: "bits", sexpr.String: "string",
}

// scan describes each token and fault with its position, and returns the error that ends the input.
func scan(src io.Reader) (items []string, end error) {
	r := sexpr.NewReader(src)
	for {
		kind, err := r.Next()
		var fault *sexpr.Error
		switch {
		case errors.As(err, &fault):
			items = append(items, fault.Error())
		case err != nil:
			return items, err
		case kind == sexpr.Open:
			items = append(items, r.Pos().String()+" (")
		case kind == sexpr.Close:
			items = append(items, r.Pos().String()+" )")
		case kind == sexpr.Symbol && r.Quoted():
			items = append(items, fmt.Sprintf("%v quoted %s", r.Pos(), r.Text()))
		default:
			items = append(items, fmt.Sprintf("%v %s %s", r.Pos(), kindNames[kind], r.Text()))
		}
	}
}

// expectItems reads the input whole and one byte at a time.
func expectItems(t *testing.T, input string, want []string) {
	t.Helper()
	for _, src := range []io.Reader{
		strings.NewReader(input),
		iotest.OneByteReader(strings.NewReader(input)),
		iotest.DataErrReader(strings.NewReader(input)),
	} {
		got, end := scan(src)
		assert.Equal(t, want, got)
		assert.Equal(t, io.EOF, end)
	}
}

var tokenCases = []struct {
	name, input string
	want        []string
}{
	{"empty", "", nil},
	{"one byte", "x", []string{"1:1 symbol x"}},
	{"blanks", " \t\f\v\r\n; only a comment", nil},
	{"each kind", `(<= :k 42 4.2 #x2A "s" |q|)`, []string{
		"1:1 (", "1:2 symbol <=", "1:5 keyword :k", "1:8 numeral 42", "1:11 decimal 4.2",
		"1:15 bits #x2A", "1:20 string s", "1:24 quoted q", "1:27 )"}},
	{"no spaces", `(a|b|"c"d;e` + "\n)", []string{"1:1 (", "1:2 symbol a", "1:3 quoted b", "1:6 string c", "1:9 symbol d", "2:1 )"}},
	{"minus starts a symbol", "-5", []string{"1:1 symbol -5"}},
	{"strings", `"" "a""b" "\" ";("`, []string{"1:1 string ", `1:4 string a"b`, `1:11 string \`, "1:15 string ;("}},
	{"bars", `|| |;("|`, []string{"1:1 quoted ", `1:4 quoted ;("`}},
	{"line endings", "a\nb\r\nc\rd\n\r e", []string{"1:1 symbol a", "2:1 symbol b", "3:1 symbol c", "4:1 symbol d", "6:2 symbol e"}},
	{"comments end at CR", ";x\ra;y\r\nb", []string{"2:1 symbol a", "3:1 symbol b"}},
	{"lines within a token", "|a\r\nb\rc| d", []string{"1:1 quoted a\nb\nc", "3:4 symbol d"}},
	{"columns count characters", "|é€| x", []string{"1:1 quoted é€", "1:6 symbol x"}},
	{"Latin-1", ";\xe9\n|caf\xe9| x", []string{"2:1 quoted café", "2:8 symbol x"}},
	{"Windows-1252", "|\x80\x81|", []string{"1:1 quoted €\u0081"}},
	{"joined files", "a\n\ufeffb\x1a", []string{"1:1 symbol a", "2:1 symbol b"}},

	{"stray close", ") a", []string{"1:1: this ) closes nothing", "1:3 symbol a"}},
	{"open list", " (()", []string{"1:2 (", "1:3 (", "1:4 )", "1:2: the input ends before this ( is closed"}},
	{"open bar", "(|a", []string{"1:1 (", "1:2: the input ends before this | is closed"}},
	{"open string", `"a""`, []string{"1:1: the input ends before this string is closed"}},
	{"bad number", "1e3 a", []string{"1:1: 1e3 is not a number, and a symbol cannot start with a digit", "1:5 symbol a"}},
	{"no-break space", "a\u00a0b", []string{"1:1 symbol a", "1:2: no-break space (U+00A0): use a plain space", "1:3 symbol b"}},
	{"Latin-1 no-break space", "\xa0b", []string{"1:1: no-break space (U+00A0): use a plain space", "1:2 symbol b"}},
	{"minus sign", "−5", []string{"1:1: typographic minus or dash (U+2212): use the ASCII -", "1:2 numeral 5"}},
	{"curly quote", "“", []string{"1:1: typographic quote (U+201C): use ASCII double quotes"}},
	{"less or equal", "≤", []string{"1:1: mathematical sign ≤: use <=, >= or distinct"}},
	{"colour code", "\x1b", []string{"1:1: escape character (U+001B): remove the terminal's colour codes"}},
	{"comma", ",", []string{"1:1: unexpected comma: separate arguments with spaces, and write numerals without separators"}},
	{"accent", "é", []string{"1:1: unexpected character U+00E9 'é': a symbol that holds it needs bars, as in |a b|"}},
}

func TestTokens(t *testing.T) {
	for _, c := range tokenCases {
		t.Run(c.name, func(t *testing.T) { expectItems(t, c.input, c.want) })
	}
}

func TestTokensLongerThanTheBuffer(t *testing.T) {
	long := strings.Repeat("a", 200_000)
	expectItems(t, ";"+long+"\n"+long+" |"+long+"| z", []string{
		"2:1 symbol " + long, "2:200002 quoted " + long, "2:400005 symbol z"})
}

func TestReadingGoesOnAfterAnOverlongToken(t *testing.T) {
	long := strings.Repeat("a", sexpr.MaxToken+1)
	for _, mark := range []string{"", "|"} {
		got, _ := scan(io.MultiReader(strings.NewReader(mark), strings.NewReader(long), strings.NewReader(mark+"\nz")))
		assert.Equal(t, []string{"1:1: a token is longer than the limit of 67108864 bytes", "2:1 symbol z"}, got)
	}
}

func TestDepthLimit(t *testing.T) {
	r := sexpr.NewReader(strings.NewReader(strings.Repeat("(", sexpr.MaxDepth+1)))
	_, err := r.Next()
	for err == nil {
		_, err = r.Next()
	}
	assert.EqualError(t, err, "1:4194305: nesting is deeper than the limit of 4194304")
	assert.Equal(t, sexpr.MaxDepth+1, r.Depth(), "the refused parenthesis counts, so that the rest can be skipped")
}

func TestStreamErrorsAreNoFaults(t *testing.T) {
	broken := errors.New("broken")
	for _, before := range []string{"", "(", "(a ", "(|a", `("a`, "; a"} {
		_, end := scan(io.MultiReader(strings.NewReader(before), iotest.ErrReader(broken)))
		assert.ErrorIs(t, end, broken, before)
	}
}

type readFunc func([]byte) (int, error)

func (f readFunc) Read(p []byte) (int, error) { return f(p) }

func TestNoReadingAhead(t *testing.T) {
	stall := readFunc(func([]byte) (int, error) {
		t.Error("the reader asked for a byte after the last parenthesis")
		return 0, io.EOF
	})
	for _, input := range []string{"()", "(a)", `(echo "a")`, "(|a|)", "\ufeff(1)", utf16Text("\ufeff(a)", false)} {
		_, err := sexpr.NewReader(io.MultiReader(iotest.OneByteReader(strings.NewReader(input)), stall)).Read()
		assert.NoError(t, err)
	}
}

// A terminal would wait for another Ctrl-D.
func TestEndOfInputIsReadOnce(t *testing.T) {
	reads := 0
	_, end := scan(readFunc(func([]byte) (int, error) { reads++; return 0, io.EOF }))
	assert.Equal(t, io.EOF, end)
	assert.Equal(t, 1, reads)
}

func TestRead(t *testing.T) {
	r := sexpr.NewReader(strings.NewReader("(|f| ())\n7"))
	e, err := r.Read()
	require.NoError(t, err)
	assert.Equal(t, sexpr.Expr{Kind: sexpr.Open, Pos: sexpr.Pos{Line: 1, Column: 1}, List: []sexpr.Expr{
		{Kind: sexpr.Symbol, Text: "f", Quoted: true, Pos: sexpr.Pos{Line: 1, Column: 2}},
		{Kind: sexpr.Open, Pos: sexpr.Pos{Line: 1, Column: 6}},
	}}, e)
	e, err = r.Read()
	require.NoError(t, err)
	assert.Equal(t, sexpr.Expr{Kind: sexpr.Numeral, Text: "7", Pos: sexpr.Pos{Line: 2, Column: 1}}, e)
	_, err = r.Read()
	assert.Equal(t, io.EOF, err)
}

func TestQuoting(t *testing.T) {
	for name, want := range map[string]string{"x": "x", "<=.1": "<=.1", "": "||", "9a": "|9a|", "a b": "|a b|", "é": "|é|", ":k": "|:k|"} {
		assert.Equal(t, want, sexpr.QuoteSymbol(name))
	}
	assert.Equal(t, `"a""b\"`, sexpr.QuoteString(`a"b\`))
}

// FuzzReader checks that the size of the reads never matters, and that quoted tokens read back the same.
func FuzzReader(f *testing.F) {
	for _, c := range tokenCases {
		f.Add(c.input)
	}
	f.Add(utf16Text("\ufeff(a |é|)", true))
	f.Fuzz(func(t *testing.T, input string) {
		whole, end := scan(strings.NewReader(input))
		bytewise, bytewiseEnd := scan(iotest.OneByteReader(strings.NewReader(input)))
		require.Equal(t, whole, bytewise)
		require.Equal(t, end.Error(), bytewiseEnd.Error())

		e, err := sexpr.NewReader(strings.NewReader(input)).Read()
		quote := map[sexpr.Kind]func(string) string{sexpr.Symbol: sexpr.QuoteSymbol, sexpr.String: sexpr.QuoteString}[e.Kind]
		if err == nil && quote != nil {
			again, err := sexpr.NewReader(strings.NewReader("  " + quote(e.Text))).Read()
			require.NoError(t, err)
			require.Equal(t, e.Text, again.Text)
		}
	})
}

func BenchmarkReader(b *testing.B) {
	input := strings.Repeat("(assert (or (<= (- start_12 start_345) (- 67)) (not |a flag|))) ; note\n", 20_000)
	b.SetBytes(int64(len(input)))
	for b.Loop() {
		r := sexpr.NewReader(strings.NewReader(input))
		_, err := r.Next()
		for err == nil {
			_, err = r.Next()
		}
		require.Equal(b, io.EOF, err)
	}
}
