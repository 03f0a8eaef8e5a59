package checker

// line is one step of a certificate, read from left to right.
type line struct {
	text []byte
	at   int
}

// more reports whether there is another word, and moves to it.
func (l *line) more() bool {
	for l.accept(' ') {
		continue
	}
	return l.at < len(l.text)
}

func (l *line) accept(c byte) bool {
	found := l.at < len(l.text) && l.text[l.at] == c
	if found {
		l.at++
	}
	return found
}

func (l *line) word() string {
	l.more()
	start := l.at
	for l.at < len(l.text) && l.text[l.at] != ' ' {
		l.at++
	}
	return string(l.text[start:l.at])
}

func (l *line) number() number {
	const safeDigits = 18
	l.more()
	start, sign, n := l.at, int64(1), int64(0)
	if l.accept('-') {
		sign = -1
	}
	text, first, at := l.text, l.at, l.at
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		n = 10*n + int64(text[at]-'0')
	}
	require(at > first, "expected a number")
	l.at = at
	if at-first > safeDigits {
		return parseNumber(string(text[start:at]))
	}
	return number{small: sign * n}
}

// index reads a number from 0 to below a limit.
func (l *line) index(below int) int {
	n := l.number().small
	require(0 <= n && n < int64(below), "a number refers to nothing that is defined")
	return int(n)
}

// listGoesOn passes over the 0 that ends a list.
func (l *line) listGoesOn() bool {
	require(l.more(), "a list lacks the 0 at its end")
	if l.text[l.at] == '0' && (l.at+1 == len(l.text) || l.text[l.at+1] == ' ') {
		l.at++
		return false
	}
	return true
}
