package flat

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// The printer writes FlatCurry for people, in Curry's notation. Scalar
// primitives appear as the operators that they implement, [Apply] as
// juxtaposition, a [Strict] binding as "!x = e", and a name has its module only
// where another is spelt alike. That text is not meant to be read back; a [Notation] is.

// Format returns the text of an expression, which may have unbound variables.
func Format(e Expr) string {
	p := newPrinter()
	p.scope = newScope(e)
	p.bind(FreeLocals(e)...)
	return p.expr(e, anyLevel).String()
}

// FormatFunc returns the signature of f, if it has one, and its rule.
func FormatFunc(f *Func) string { return newPrinter().function(f).String() }

// Print writes the declarations, with an empty line between them.
func Print(w io.Writer, types []*TypeDecl, funcs []*Func) error {
	p := newPrinter()
	for _, f := range funcs {
		p.values(f.Name)
	}
	decls := make([]string, 0, len(types)+len(funcs))
	for _, t := range types {
		decls = append(decls, p.typeDecl(t).String()+"\n")
	}
	for _, f := range funcs {
		decls = append(decls, p.function(f).String()+"\n")
	}
	_, err := io.WriteString(w, strings.Join(decls, "\n"))
	return err
}

// An Occurrence is the range of bytes that an expression has in a text.
type Occurrence struct {
	Expr       Expr
	Start, End int
}

// A Printed function is its text, as [Print] writes it, with the occurrences in that, parents first.
type Printed struct {
	Text        string
	Occurrences []Occurrence
}

// PrintOccurrences prints functions so that each part of the text can be traced to its expression.
func PrintOccurrences(funcs []*Func) []Printed {
	p := newPrinter()
	p.locates = true
	for _, f := range funcs {
		p.values(f.Name)
	}
	printed := make([]Printed, len(funcs))
	for i, f := range funcs {
		out := page{maxIndent: maxIndent}
		out.write(p.function(f), 0, false)
		printed[i] = Printed{out.String(), out.occurrences}
	}
	return printed
}

type printer struct {
	values, types speller
	exact         bool // primitives keep their names
	locates       bool // docs name their expressions
	*scope
}

func newPrinter() *printer { return &printer{values: qualifiers(), types: qualifiers()} }

func (p *printer) function(f *Func) *doc {
	name := p.values.prefix(f.Name)
	signature := join()
	if f.Type != nil {
		signature = join(name, text(" :: "), align(p.signature(f.Type)), newline)
	}
	if f.Body == nil {
		return join(signature, name, text(" external"))
	}
	p.scope = newScope(f.Body)
	// Only a faulty program has unbound variables, but that is when it is read most closely.
	unbound := slices.DeleteFunc(FreeLocals(f.Body), func(x *Local) bool { return slices.Contains(f.Params, x) })
	p.bind(f.Params...)
	p.bind(unbound...)
	head := separated(text(" "), append([]*doc{name}, p.locals(f.Params)...))
	return join(signature, p.definition(join(head, text(" =")), f.Body))
}

// definition writes a right-hand side after its head. A case starts on the head's line.
func (p *printer) definition(head *doc, e Expr) *doc {
	if c, ok := e.(*Case); ok && !isConditional(c) {
		return join(head, text(" "), p.expr(e, anyLevel))
	}
	return group(head, nest(space, p.expr(e, anyLevel)))
}

func (p *printer) locals(xs []*Local) []*doc {
	docs := make([]*doc, len(xs))
	for i, x := range xs {
		docs[i] = text(p.names[x])
	}
	return docs
}

func (p *printer) exprs(es []Expr, level int) []*doc {
	docs := make([]*doc, len(es))
	for i, e := range es {
		docs[i] = p.expr(e, level)
	}
	return docs
}

// expr writes e, in parentheses if it binds less tightly than the level.
func (p *printer) expr(e Expr, level int) *doc {
	d, own := p.bare(e)
	if p.locates {
		d = join(d)
		d.of = e
	}
	if own < level {
		return parens(d)
	}
	return d
}

// bare returns the text of e and how tightly it binds.
func (p *printer) bare(e Expr) (*doc, int) {
	switch e := e.(type) {
	case *Var:
		return text(p.names[e.Local]), atomLevel
	case *Lit:
		if s := e.Value.String(); s[0] == '-' {
			return text(s), 0
		}
		return text(e.Value.String()), atomLevel
	case *Call:
		return p.call(e)
	case *Let, *Strict, *Free:
		return p.let(e), anyLevel
	case *Or:
		return p.choice(e), 0
	case *Case:
		if isConditional(e) {
			return p.conditional(e), anyLevel
		}
		return p.branches(e), anyLevel
	case *Typed:
		return group(p.expr(e.Body, 0), nest(space, text(":: "), p.signature(e.Type))), anyLevel
	default:
		panic(fmt.Sprintf("flat.Format: unexpected %T", e))
	}
}

func (p *printer) call(c *Call) (*doc, int) {
	if c.Missing == 0 && c.Name.IsTuple() {
		return parens(filled(",", p.exprs(c.Args, 0))), atomLevel
	}
	if c.Missing > 0 || len(c.Args) != 2 {
		return application(p.values.prefix(c.Name), p.exprs(c.Args, atomLevel))
	}
	switch op, ok := preludeOperators[c.Name.Name]; {
	case c.Name == Cons:
		return p.list(c)
	case c.Name == Seq: // a chain of these reads as steps, one below the other
		return align(group(p.expr(c.Args[0], 1), text(" `"+p.values(Seq)+"`"), space, p.expr(c.Args[1], anyLevel))), anyLevel
	case c.Name == Apply:
		return p.applications(c)
	case ok && c.Name.Module == "Prelude" && (!p.exact || strings.Trim(op.symbol, "`") == c.Name.Name):
		if strings.Trim(op.symbol, "`") == c.Name.Name {
			op.symbol = strings.Replace(op.symbol, c.Name.Name, p.values(c.Name), 1)
		}
		return p.infix(op, c.Args[0], c.Args[1]), op.precedence
	case isSymbolic(c.Name.Name): // its fixity is unknown, so it is kept apart from all others
		return p.infix(operator{p.values(c.Name), NonAssoc, 9}, c.Args[0], c.Args[1]), anyLevel
	default:
		return application(p.values.prefix(c.Name), p.exprs(c.Args, atomLevel))
	}
}

func application(head *doc, args []*doc) (*doc, int) {
	if len(args) == 0 {
		return head, atomLevel
	}
	parts := make([]*doc, len(args))
	for i, arg := range args {
		parts[i] = group(space, arg)
	}
	return align(head, nest(parts...)), callLevel
}

func (p *printer) applications(c *Call) (*doc, int) {
	var args []Expr
	var head Expr = c
	for ok := true; ok && c.Calls(Apply); c, ok = head.(*Call) {
		head, args = c.Args[0], append(args, c.Args[1])
	}
	slices.Reverse(args)
	return application(p.expr(head, callLevel), p.exprs(args, atomLevel))
}

func (p *printer) infix(op operator, left, right Expr) *doc {
	level := func(side Assoc) int {
		if op.assoc == side {
			return op.precedence
		}
		return op.precedence + 1
	}
	return align(p.expr(left, level(LeftAssoc)),
		nest(group(space, text(op.symbol+" "), p.expr(right, level(RightAssoc)))))
}

func (p *printer) list(c *Call) (*doc, int) {
	if s, ok := AsText(c); ok {
		return text(Quote(s)), atomLevel
	}
	elements, rest := Elements(c)
	if end, ok := rest.(*Call); ok && end.Name == Nil {
		return join(text("["), filled(",", p.exprs(elements, 0)), text("]")), atomLevel
	}
	level := preludeOperators[":"].precedence
	return filled(" :", append(p.exprs(elements, level+1), p.expr(rest, level))), level
}

func (p *printer) choice(e *Or) *doc {
	var alternatives []*doc
	var rest Expr = e
	for ok := true; ok; e, ok = rest.(*Or) {
		alternatives, rest = append(alternatives, p.expr(e.Left, 1)), e.Right
	}
	alternatives = append(alternatives, p.expr(rest, 0))
	return align(group(separated(join(space, text(p.values(Prelude("?"))+" ")), alternatives)))
}

// let writes a chain of bindings as one block, in the order in which they are made.
func (p *printer) let(e Expr) *doc {
	var bound []*Local
	var lines []*doc
	for {
		start := len(bound)
		if _, ok := e.(*Case); !ok {
			Binders(e, func(x *Local) { bound = append(bound, x) })
		}
		p.bind(bound[start:]...)
		switch b := e.(type) {
		case *Let:
			for _, b := range b.Bindings {
				lines = append(lines, p.definition(text(p.names[b.Local]+" ="), b.Value))
			}
			e = b.Body
		case *Strict:
			lines, e = append(lines, p.definition(text("!"+p.names[b.Local]+" ="), b.Value)), b.Body
		case *Free:
			lines, e = append(lines, join(filled(",", p.locals(b.Locals)), text(" free"))), b.Body
		default:
			defer p.release(bound...)
			return align(group(text("let "), align(separated(newline, lines)),
				space, text("in "), p.expr(e, anyLevel)))
		}
	}
}

// isConditional reports whether c is a rigid case with just the branches True and False.
func isConditional(c *Case) bool {
	return !c.Flex && c.Default == nil && len(c.Branches) == 2 &&
		(c.Branches[0].Pattern.Cons == True || c.Branches[0].Pattern.Cons == False)
}

// arms returns what a conditional gives for True and for False.
func arms(c *Case) (yes, no Expr) {
	if c.Branches[0].Pattern.Cons == False {
		return c.Branches[1].Body, c.Branches[0].Body
	}
	return c.Branches[0].Body, c.Branches[1].Body
}

// conditional writes a chain of conditionals with a line for each test.
func (p *printer) conditional(c *Case) *doc {
	yes, no := arms(c)
	if next, ok := no.(*Case); !ok || !isConditional(next) {
		return group(text("if "), p.expr(c.Subject, 0),
			nest(space, p.definition(text("then"), yes), space, p.definition(text("else"), no)))
	}
	var lines []*doc
	keyword := "if "
	for ok := true; ok && isConditional(c); c, ok = no.(*Case) {
		yes, no = arms(c)
		lines = append(lines, p.definition(join(text(keyword), p.expr(c.Subject, 0), text(" then")), yes))
		keyword = "else if "
	}
	return align(separated(newline, append(lines, p.definition(text("else"), no))))
}

// maxPadded is the width of the widest pattern that the arrows of a case line up behind.
const maxPadded = 20

func (p *printer) branches(c *Case) *doc {
	keyword := "case "
	if c.Flex {
		keyword = "fcase "
	}
	head := join(text(keyword), p.expr(c.Subject, 0), text(" of"))
	branches := c.Branches
	if c.Default != nil {
		branches = append(slices.Clip(branches), Branch{Pattern{Cons: QName{Name: "_"}}, c.Default})
	}
	if len(branches) == 0 {
		return join(head, text(" {}"))
	}
	lines, patterns, widest := make([]*doc, len(branches)), make([]*doc, len(branches)), 0
	for i, b := range branches {
		p.bind(b.Pattern.Locals...)
		patterns[i] = p.pattern(b.Pattern)
		if width := patterns[i].width; width <= maxPadded {
			widest = max(widest, width)
		}
		lines[i] = p.definition(text(" ->"), b.Body)
		p.release(b.Pattern.Locals...)
	}
	for i, pattern := range patterns {
		lines[i] = join(pattern, text(strings.Repeat(" ", max(0, widest-pattern.width))), lines[i])
	}
	if _, nested := branches[0].Body.(*Case); len(lines) == 1 && !nested {
		return group(head, nest(space, lines[0]))
	}
	return join(head, nest(newline, separated(newline, lines)))
}

func (p *printer) pattern(pat Pattern) *doc {
	fields := p.locals(pat.Locals)
	switch {
	case pat.IsLit():
		return text(pat.Lit.String())
	case pat.Cons.IsTuple():
		return parens(separated(text(", "), fields))
	case isSymbolic(pat.Cons.Name) && len(fields) == 2:
		return separated(text(" "+p.values(pat.Cons)+" "), fields)
	default:
		return separated(text(" "), append([]*doc{p.values.prefix(pat.Cons)}, fields...))
	}
}
