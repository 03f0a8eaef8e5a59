package plain

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEscapes(t *testing.T) {
	assert.Equal(t, `é\n\x1b[2J\xff\u202e'`, Line("é\n\x1b[2J\xff\u202e'"))
	assert.Equal(t, `\<b\>\|\[a\](http\://b)\\n`, Markdown("<b>|[a](http://b)\n"))
	for _, formula := range []string{"=1", "+a", "-a", "@a", " =1"} {
		assert.Equal(t, "'"+formula, Cell(formula))
	}
	assert.Equal(t, "gp+s", Cell("gp+s"))
	assert.Equal(t, "éé…", Shorten("ééé", 2))
}
