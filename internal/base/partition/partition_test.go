package partition

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheLeastMemberLeads(t *testing.T) {
	s := New[int32](6)
	s.Join(5, 3)
	s.Join(4, 1)
	s.Join(3, 4)
	assert.Equal(t, []int32{0, 1, 2, 1, 1, 1}, []int32{s.Find(0), s.Find(1), s.Find(2), s.Find(3), s.Find(4), s.Find(5)})
}
