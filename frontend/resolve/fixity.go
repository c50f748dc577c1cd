package resolve

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
)

// An operator is an operator of a chain, or a minus sign, with its fixity.
type operator struct {
	*syntax.Name
	types.Fixity
}

func (op operator) String() string {
	return fmt.Sprintf("%s (infix%s %d)", op.Name, [...]string{"", "l", "r"}[op.Assoc], op.Precedence)
}

// A grouper groups a chain by the algorithm of the Haskell 2010 report, §10.6.
type grouper struct {
	*resolver
	chain *syntax.Chain
	next  int // the operand to be read next
}

// group returns the applications that a chain stands for.
func (r *resolver) group(c *syntax.Chain) syntax.Expr {
	g := grouper{resolver: r, chain: c}
	return g.rightOf(operator{Fixity: types.Fixity{Precedence: -1}})
}

// rightOf reads the right operand of left.
func (g *grouper) rightOf(left operator) syntax.Expr {
	operand := g.chain.Operands[g.next]
	g.next++
	if !operand.Minus.Known() {
		return g.extend(left, operand.Expr)
	}
	minus := operator{&syntax.Name{Span: operand.Minus, Text: "-"}, types.Fixity{Assoc: flat.LeftAssoc, Precedence: 6}}
	if left.Precedence >= minus.Precedence {
		g.diags.Errorf(operand.Minus, "a minus sign after %s needs parentheses", left).
			Hintf("write (-%s)", operand.Expr.Pos().Text())
	}
	negated := g.extend(minus, operand.Expr)
	return g.extend(left, &syntax.Negate{Span: operand.Minus.To(negated.Pos()), Expr: negated})
}

// extend adds to e the operators that bind more tightly than left.
func (g *grouper) extend(left operator, e syntax.Expr) syntax.Expr {
	for g.next < len(g.chain.Operands) {
		op := operator{g.chain.Operators[g.next-1], types.DefaultFixity}
		if v := g.peek(op.Name); v != nil {
			op.Fixity = v.Fixity
		}
		if left.Precedence == op.Precedence && (left.Assoc != op.Assoc || op.Assoc == flat.NonAssoc) {
			g.diags.Errorf(op.Span, "cannot tell how %s and %s group", left, op).Hintf("add parentheses")
		} else if left.Precedence > op.Precedence || left.Precedence == op.Precedence && op.Assoc == flat.LeftAssoc {
			break
		}
		right := g.rightOf(op)
		e = &syntax.Apply{Span: e.Pos().To(right.Pos()), Func: op.Name, Args: []syntax.Expr{e, right}}
	}
	return e
}

// sectionOperand groups the operand of a section, which must bind more tightly than its operator.
func (r *resolver) sectionOperand(s *syntax.Section) syntax.Expr {
	hole, side := []syntax.Operand{{Expr: &syntax.Wildcard{Span: s.Span}}}, 1
	whole := &syntax.Chain{
		Operands:  slices.Concat(hole, s.Operand.Operands),
		Operators: slices.Concat([]*syntax.Name{s.Operator}, s.Operand.Operators),
	}
	if s.Left {
		side, whole.Operands = 0, slices.Concat(s.Operand.Operands, hole)
		whole.Operators = slices.Concat(s.Operand.Operators, []*syntax.Name{s.Operator})
	}
	if root, ok := r.group(whole).(*syntax.Apply); ok && root.Func == s.Operator {
		return root.Args[side]
	}
	r.diags.Errorf(s.Operand.Span, "in a section of %s, this operand needs parentheses", s.Operator)
	return s.Operand
}
