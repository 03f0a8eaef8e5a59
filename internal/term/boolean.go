package term

import "slices"

// NewBool adds a Boolean variable.
func (s *Store) NewBool() Ref { return s.add(node{kind: BoolVar}).Ref() }

// And returns the conjunction. It reorders args.
func (s *Store) And(args []Ref) Ref {
	if len(args) == 2 {
		args[0], args[1] = min(args[0], args[1]), max(args[0], args[1])
	} else {
		slices.Sort(args)
	}
	kept, last := args[:0], True
	for _, arg := range args {
		if arg == last.Not() {
			return False
		}
		if arg != last {
			kept, last = append(kept, arg), arg
		}
	}
	if len(kept) < 2 {
		return last
	}
	return s.connective(And, kept)
}

// Or returns the disjunction. It overwrites args.
func (s *Store) Or(args []Ref) Ref {
	for i := range args {
		args[i] = args[i].Not()
	}
	return s.And(args).Not()
}

// And2 is And for two formulas.
func (s *Store) And2(a, b Ref) Ref {
	s.scratch = append(s.scratch[:0], a, b)
	return s.And(s.scratch)
}

// Xor returns the formula that a and b differ.
func (s *Store) Xor(a, b Ref) Ref {
	sign := (a ^ b) & 1
	a, b = min(a, b)&^1, max(a, b)&^1
	switch a {
	case b:
		return False ^ sign
	case True:
		return b.Not() ^ sign
	}
	s.scratch = append(s.scratch[:0], a, b)
	return s.connective(Xor, s.scratch) ^ sign
}

// Ite returns the formula that is a if c holds, and b otherwise.
func (s *Store) Ite(c, a, b Ref) Ref {
	if c.Negated() {
		c, a, b = c.Not(), b, a
	}
	switch {
	case c == True || a == b:
		return a
	case a == True || a == c:
		return s.And2(c.Not(), b.Not()).Not()
	case a == False || a == c.Not():
		return s.And2(c.Not(), b)
	case b == False || b == c:
		return s.And2(c, a)
	case b == True || b == c.Not():
		return s.And2(c, a.Not()).Not()
	}
	sign := a & 1
	s.scratch = append(s.scratch[:0], c, a^sign, b^sign)
	return s.connective(Ite, s.scratch) ^ sign
}

// Connect applies And, Xor or Ite. It reorders args.
func (s *Store) Connect(kind Kind, args []Ref) Ref {
	switch kind {
	case Xor:
		return s.Xor(args[0], args[1])
	case Ite:
		return s.Ite(args[0], args[1], args[2])
	}
	return s.And(args)
}

func (s *Store) connective(kind Kind, args []Ref) Ref {
	var hash uint64
	for _, arg := range args {
		hash = (hash<<5 | hash>>59 ^ uint64(arg)) * 0x517cc1b727220a95
	}
	return s.intern(node{kind: kind, k: int64(hash)}, args).Ref()
}

// Conjuncts appends the formulas whose conjunction is r, none of them a
// conjunction itself. Shared conjunctions that are in seen are skipped, and the others added to it.
func (s *Store) Conjuncts(dst []Ref, r Ref, seen map[ID]bool) []Ref {
	var buffer [16]Ref
	for stack := append(buffer[:0], r); len(stack) > 0; {
		r, stack = stack[len(stack)-1], stack[:len(stack)-1]
		switch id := r.ID(); {
		case r == True:
		case r.Negated() || s.Kind(id) != And:
			dst = append(dst, r)
		case s.Shared(id) && seen[id]:
		default:
			if s.Shared(id) {
				seen[id] = true
			}
			for _, arg := range slices.Backward(s.Args(id)) {
				stack = append(stack, arg)
			}
		}
	}
	return dst
}
