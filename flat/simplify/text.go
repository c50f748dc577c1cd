package simplify

import (
	"slices"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
)

// prepend rewrites the call c that puts a piece of text before rest. Adjacent pieces
// become one, and a case on the result takes the first character off.
func (r *rewriter) prepend(c *flat.Call, rest closure, k *frame) flat.Expr {
	text, _, _ := flat.AsPrepend(c)
	if k.matches() {
		first, size := utf8.DecodeRuneInString(text)
		fields := []flat.Expr{&flat.Lit{Span: c.Span, Value: flat.Char(first)}, flat.Prepend(c.Span, text[size:], r.lazy(rest))}
		return r.selectBranch(head{cons: flat.Cons}, reinput(fields), k)
	}
	tail := r.lazy(rest)
	if isGround(tail) { // a constant costs the machine nothing
		return r.resume(flat.Spell(c.Span, []rune(text), tail), k)
	}
	return r.resume(flat.Prepend(c.Span, text, tail), k)
}

// reinput makes input of output, so that it is rewritten again where it is used.
func reinput(exprs []flat.Expr) []closure {
	result := make([]closure, len(exprs))
	for i, e := range exprs {
		result[i] = closure{e, newEnv(countOccurrences(e))}
	}
	return result
}

// packTexts turns each "text" ++ rest into a piece of text, which the machine
// copies at once and not through a suspension for each character.
func packTexts(p *flat.Program) *flat.Program {
	concat := p.Func(flat.Prelude("++"))
	if concat == nil || concat.Type == nil || concat.InUserCode() { // it has lost a parameter, or is not the library's
		return p
	}
	pack := func(e flat.Expr) flat.Expr {
		if c, ok := e.(*flat.Call); ok && c.Calls(concat.Name) {
			text, ok := flat.AsText(c.Args[0])
			if ok && !slices.ContainsFunc(text, func(r rune) bool { return !utf8.ValidRune(r) }) {
				return flat.Prepend(c.Span, string(text), c.Args[1])
			}
		}
		return e
	}
	return p.MapBodies(func(f *flat.Func) flat.Expr {
		if !calls(f.Body, func(name flat.QName) bool { return name == concat.Name }) {
			return f.Body
		}
		return rewrite(f.Body, pack)
	})
}
