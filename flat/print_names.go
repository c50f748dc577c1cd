package flat

import (
	"strconv"
	"strings"
	"unicode"
)

// An operator is how a function of two arguments is written between them.
type operator struct {
	symbol     string
	assoc      Assoc
	precedence int
}

// The precedences around those of operators, which range from 0 to 9.
const (
	anyLevel  = -1 // a let, a case or a conditional needs no parentheses
	callLevel = 10
	atomLevel = 11
)

// preludeOperators has the Prelude's operators, and the primitives that stand for one.
var preludeOperators = func() map[string]operator {
	table := map[string]operator{}
	add := func(assoc Assoc, precedence int, names string) {
		for entry := range strings.FieldsSeq(names) {
			symbol, primitives, _ := strings.Cut(entry, "@")
			table[symbol] = operator{symbol, assoc, precedence}
			for name := range strings.FieldsFuncSeq(primitives, func(r rune) bool { return r == ',' }) {
				table[name] = table[symbol]
			}
		}
	}
	add(RightAssoc, 9, ".")
	add(LeftAssoc, 9, "!! ^ **@powFloat")
	add(LeftAssoc, 7, "*@timesInt,timesFloat /@divFloat `div`@div,divInt `mod`@mod,modInt `quot`@quot,quotInt `rem`@rem,remInt")
	add(LeftAssoc, 6, "+@plusInt,plusFloat -@minusInt,minusFloat")
	add(RightAssoc, 5, ": ++@prim_prepend")
	add(NonAssoc, 4, "==@eqInt,eqChar,eqFloat <@ltInt,ltChar,ltFloat <=@ltEqInt,ltEqChar,ltEqFloat")
	add(NonAssoc, 4, "/= > >= === =:=@constrEq =:<=@nonstrictEq =:<<=@unifEqLinear")
	add(RightAssoc, 3, "&&")
	add(RightAssoc, 2, "||")
	add(LeftAssoc, 1, ">> >>=")
	add(RightAssoc, 0, "? & &> $ $! $!! $# $##")
	return table
}()

func isSymbolic(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool {
		return !strings.ContainsRune(`!#$%&*+./<=>?@\^|-~:`, r) && !unicode.IsSymbol(r)
	})
}

// A speller gives the text of a name, with its module if it needs one.
type speller func(QName) string

// qualifiers returns a speller that writes, of the names that are spelt alike,
// all but the first one with their module.
func qualifiers() speller {
	first := map[string]QName{}
	return func(q QName) string {
		if _, ok := first[q.Name]; !ok {
			first[q.Name] = q
		}
		if first[q.Name] == q {
			return q.Name
		}
		return q.String()
	}
}

// prefix writes q as the head of an application.
func (spell speller) prefix(q QName) *doc {
	if isSymbolic(q.Name) {
		return text("(" + spell(q) + ")")
	}
	return text(spell(q))
}

// A scope names the variables of one function, so that none hides another name.
type scope struct {
	names map[*Local]string
	used  map[*Local]bool
	taken map[string]bool
	next  map[string]int // for each stem, a suffix below which all are taken
	// reserved, unless nil, tells further names that are taken.
	reserved func(string) bool
}

func newScope(body Expr) *scope {
	s := &scope{map[*Local]string{}, map[*Local]bool{}, map[string]bool{}, map[string]int{}, nil}
	if body != nil {
		Walk(body, func(e Expr) {
			switch e := e.(type) {
			case *Var:
				s.used[e.Local] = true
			case *Call:
				s.taken[e.Name.Name] = true
			}
		})
	}
	return s
}

// bind names the variables. Those that are never used are all called "_".
func (s *scope) bind(locals ...*Local) {
	for _, x := range locals {
		name, stem := x.Name, stemOf(x)
		if !s.used[x] {
			s.names[x] = "_"
			continue
		}
		if !strings.HasPrefix(name, stem) || strings.Contains(name, "#") {
			name = stem
		}
		for s.taken[name] || s.reserved != nil && s.reserved(name) {
			s.next[stem]++
			name = stem + strconv.Itoa(s.next[stem])
		}
		s.names[x], s.taken[name] = name, true
	}
}

// release lets other variables have the names of those whose scope has ended.
func (s *scope) release(locals ...*Local) {
	for _, x := range locals {
		name, stem := s.names[x], stemOf(x)
		delete(s.taken, name)
		if suffix, err := strconv.Atoi(strings.TrimPrefix(name, stem)); err == nil {
			s.next[stem] = max(0, min(s.next[stem], suffix-1))
		}
	}
}

// stemOf returns the name of x without a number at its end or marks of generated names.
func stemOf(x *Local) string {
	stem := strings.Trim(strings.ReplaceAll(x.Name, "#", ""), "_0123456789")
	if stem == "" || isSymbolic(stem) {
		return "x"
	}
	return stem
}
