package residual

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/curryspec/curryspec/flat"
)

// This file names the residual functions (thesis §7.4).

// stemOf returns the last word of a function's name, which for a lifted function is
// its own, or "" if it has none.
func stemOf(name flat.QName) string {
	words := strings.FieldsFunc(name.Name, isSeparator)
	for i := len(words) - 1; i >= 0; i-- {
		word := strings.TrimRightFunc(words[i], unicode.IsDigit)
		if word != "" && unicode.IsLower([]rune(word)[0]) && !generatedWords[word] {
			return word
		}
	}
	return ""
}

func isSeparator(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

var generatedWords = map[string]bool{"lambda": true, "caseor": true, "impl": true, "def": true, "inst": true}

// A namer gives residual functions names that the program does not have.
type namer struct {
	program *flat.Program
	taken   map[flat.QName]bool
	next    map[flat.QName]int
}

// NewNamer returns a namer for a program.
func NewNamer(p *flat.Program) *namer {
	return &namer{program: p, taken: map[flat.QName]bool{}, next: map[flat.QName]int{}}
}

// Name returns the code of r with its functions named after host and their stems.
func (n *namer) Name(r *Code, host *flat.Func) (flat.Expr, []*flat.Func) {
	prefix := host.Name.Name
	if strings.ContainsFunc(prefix, func(r rune) bool { return r != '_' && isSeparator(r) }) || prefix[0] == '_' {
		prefix = stemOf(host.Name)
	}
	if prefix == "" {
		prefix = "op"
	}
	names := map[flat.QName]flat.QName{}
	for i, f := range r.Funcs {
		stem := r.stems[i]
		if stem == "" || stem == prefix {
			stem = "loop"
		}
		names[f.Name] = n.fresh(flat.QName{Module: host.Name.Module, Name: prefix + "_" + stem})
	}
	var rename func(flat.Expr) flat.Expr
	rename = func(e flat.Expr) flat.Expr {
		e = flat.MapChildren(e, rename)
		if call, ok := e.(*flat.Call); ok && names[call.Name] != (flat.QName{}) {
			renamed := *call
			renamed.Name = names[call.Name]
			return &renamed
		}
		return e
	}
	funcs := make([]*flat.Func, len(r.Funcs))
	for i, f := range r.Funcs {
		funcs[i] = f.WithBody(rename(f.Body))
		funcs[i].Name = names[f.Name]
	}
	return rename(r.Body), funcs
}

func (n *namer) fresh(base flat.QName) flat.QName {
	for {
		name := base
		if n.next[base]++; n.next[base] > 1 {
			name.Name += strconv.Itoa(n.next[base])
		}
		if !n.taken[name] && n.program.Func(name) == nil {
			n.taken[name] = true
			return name
		}
	}
}
