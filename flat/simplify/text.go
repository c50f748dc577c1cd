package simplify

import (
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
