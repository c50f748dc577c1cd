package residual

import (
	"github.com/curryspec/curryspec/flat"
)

// This file turns a series of comparisons with known texts into a decision tree.

// A keyword is what is left of a text to compare with, and the code for a match.
type keyword struct {
	text []rune
	body flat.Expr
}

// asTextTest takes apart what either has written.
func asTextTest(e flat.Expr) (x *flat.Var, k keyword, otherwise flat.Expr) {
	if c, ok := e.(*flat.Case); ok {
		if test, ok := c.Subject.(*flat.Call); ok && test.Name == textTest {
			k = keyword{[]rune(test.Args[1].(*flat.Lit).Value.Text()), c.Branches[0].Body}
			return test.Args[0].(*flat.Var), k, c.Branches[1].Body
		}
	}
	return nil, k, nil
}

// decisionTree turns the tests of one variable that e begins with into cases. Those
// evaluate as much of the variable as the comparisons would, and in the same order.
func (a *assembler) decisionTree(x *flat.Var, e flat.Expr) flat.Expr {
	var keywords []keyword
	for {
		y, k, otherwise := asTextTest(e)
		if y == nil || y.Local != x.Local {
			break
		}
		keywords, e = append(keywords, keyword{k.text, a.inline(k.body)}), a.expand(otherwise)
	}
	return trie(x, keywords, a.joinPoint(a.inline(e)))
}

func trie(x *flat.Var, keywords []keyword, otherwise func() flat.Expr) flat.Expr {
	var end flat.Expr
	var letters []rune
	longer := map[rune][]keyword{}
	for _, k := range keywords {
		if len(k.text) == 0 && end == nil {
			end = k.body
		} else if len(k.text) > 0 {
			if longer[k.text[0]] == nil {
				letters = append(letters, k.text[0])
			}
			longer[k.text[0]] = append(longer[k.text[0]], keyword{k.text[1:], k.body})
		}
	}
	if end == nil {
		end = otherwise()
	}
	head, tail, more := flat.NewLocal("c"), flat.NewLocal("cs"), otherwise()
	if len(letters) > 0 {
		c := &flat.Case{Span: x.Span, Subject: flat.Ref(x.Span, head), Default: more}
		for _, letter := range letters {
			body := trie(&flat.Var{Span: x.Span, Local: tail}, longer[letter], otherwise)
			c.Branches = append(c.Branches, flat.Branch{Pattern: flat.Pattern{Lit: flat.Char(letter)}, Body: body})
		}
		more = c
	}
	return &flat.Case{Span: x.Span, Flex: true, Subject: x, Branches: []flat.Branch{
		{Pattern: flat.Pattern{Cons: flat.Nil}, Body: end},
		{Pattern: flat.Pattern{Cons: flat.Cons, Locals: []*flat.Local{head, tail}}, Body: more},
	}}
}

// textTest is the subject of a case that compares a variable with a text, until assembly.
var textTest = flat.QName{Module: "#text"}
