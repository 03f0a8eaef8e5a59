//go:build !checked

package idl

func (*Graph) audit() {}
