package curry

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/residual"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/source"
)

// A Source is the text of a module.
type Source struct {
	Tree *syntax.Module
	// Compile returns the errors of a text that stands in for the module's. What
	// the module's scope hides or its signatures forbid shows only there.
	Compile func(text string) []*source.Diagnostic
}

// Splice returns the module's text with the residual rules in it, and a fault for
// each function whose text stays though its rule has changed. The modules are
// those from before the passes, with this one last.
func Splice(modules []*flat.Module, r residual.Result, src Source) (string, []*flat.Fault) {
	em := newEmitter(modules, r, src.Tree)
	changed := em.changedSites(sites(src.Tree, modules[len(modules)-1]))
	var roots []flat.QName
	for _, s := range changed {
		roots = append(roots, s.fn.Name)
	}
	em.prepare(roots)
	var faults, refused []*flat.Fault
	for {
		cause := em.blame(faults)
		changed = slices.DeleteFunc(changed, func(s *site) bool {
			fault := cause[s.fn.Name]
			if fault != nil {
				refused = append(refused, &flat.Fault{Func: s.fn.Name, Span: s.fn.Span, Message: fault.Message})
			}
			return fault != nil
		})
		if len(changed) == 0 {
			text, _ := apply(src.Tree.Code, blanked(src.Tree))
			return text, refused
		}
		em.scope = newScope(modules, src.Tree)
		text, edits := apply(src.Tree.Code, append(em.edits(src.Tree, changed), blanked(src.Tree)...))
		errs := src.Compile(text)
		if len(errs) == 0 {
			return text, refused
		}
		if faults = culprits(errs, edits); faults == nil {
			for _, name := range roots {
				faults = append(faults, &flat.Fault{Func: name, Message: errs[0].Message})
			}
		}
	}
}

// changedSites keeps the sites whose function has a new rule, or calls a lifted one that has.
func (em *emitter) changedSites(all []*site) []*site {
	var news []*flat.Fault
	callers := map[flat.QName][]flat.QName{}
	for _, f := range em.Module.Funcs {
		if em.Changed[f.Name] {
			news = append(news, &flat.Fault{Func: f.Name})
		} else if f.Body != nil {
			flat.Walk(f.Body, func(e flat.Expr) {
				if c, ok := e.(*flat.Call); ok && !c.Cons && em.isLifted(c.Name) {
					callers[c.Name] = append(callers[c.Name], f.Name)
				}
			})
		}
	}
	changed := residual.Blame(news, callers)
	return slices.DeleteFunc(all, func(s *site) bool { return changed[s.fn.Name] == nil })
}

func (em *emitter) isLifted(name flat.QName) bool {
	return em.isAuxiliary(name) && !em.Program.Func(name).Public
}

// An edit replaces a range of the text. Once applied, the range is that of the new text.
type edit struct {
	start, end int
	text       string
	// fn is the function that the new text defines, or zero.
	fn flat.QName
}

func apply(text string, edits []edit) (string, []edit) {
	slices.SortStableFunc(edits, func(a, b edit) int { return a.start - b.start })
	var out strings.Builder
	done := 0
	for i, e := range edits {
		if e.start < done { // it lies within the one before
			e.start, e.end, e.text = done, max(done, e.end), ""
		}
		out.WriteString(text[done:e.start])
		edits[i].start, edits[i].end, done = out.Len(), out.Len()+len(e.text), e.end
		out.WriteString(e.text)
	}
	return out.String() + text[done:], edits
}

// blanked turns the lines that the parser did not see into comments.
func blanked(tree *syntax.Module) (edits []edit) {
	start := 0
	for line := range strings.Lines(tree.File.Text) {
		text := strings.TrimRight(line, "\r\n")
		if end := start + len(text); strings.Trim(text, "> \t") != "" && strings.TrimSpace(tree.Code[start:end]) == "" {
			edits = append(edits, edit{start: start, end: end, text: "-- " + text})
		}
		start += len(line)
	}
	return edits
}

// culprits blames each error on the function in whose new text it is.
func culprits(errs []*source.Diagnostic, edits []edit) (faults []*flat.Fault) {
	for _, err := range errs {
		at := int(err.Span.Start)
		i, _ := slices.BinarySearchFunc(edits, at, func(e edit, at int) int { return e.end - at })
		if i < len(edits) && edits[i].start <= at && edits[i].fn != (flat.QName{}) {
			faults = append(faults, &flat.Fault{Func: edits[i].fn, Message: err.Message})
		}
	}
	return faults
}

// edits replaces the rules of the sites. Auxiliary functions follow the first
// function that needs them, or the whole text if that is a method.
func (em *emitter) edits(tree *syntax.Module, changed []*site) (edits []edit) {
	text := tree.Code
	firstLine := lineStart(text, int(tree.Decls[0].Pos().Start))
	margin := text[firstLine : len(text)-len(strings.TrimLeft(text[firstLine:], " \t"))]
	done := map[flat.QName]bool{}
	for _, s := range changed {
		f := em.funcs[s.fn.Name]
		auxiliaries := em.reach(f, done)
		rule := em.rule(f, s.name)
		if s.topLevel && !s.signed {
			declared := *f
			declared.context, _ = typing.Overloaded(s.fn.Type)
			rule = em.signature(&declared) + "\n" + rule
		}
		start, end := int(s.rules[0].Start), int(s.rules[0].End)
		edits = append(edits, edit{start, end, indented(rule, text[lineStart(text, start):start]), f.Name})
		for _, later := range s.rules[1:] {
			edits = append(edits, edit{start: int(later.Start), end: int(later.End)})
		}
		for _, g := range auxiliaries {
			if s.topLevel {
				edits = append(edits, edit{end, end, indented("\n\n"+em.definition(g), margin), g.Name})
			} else {
				edits = append(edits, edit{len(text), len(text), indented("\n"+em.definition(g)+"\n", margin), g.Name})
			}
		}
	}
	if tree.Name != nil && tree.Exports == nil && len(done) > 0 {
		at := int(tree.Name.End)
		edits = append(edits, edit{start: at, end: at, text: exportList(em.declaredNames(tree), margin)})
	}
	if imports := strings.Join(em.scope.imports(), "\n"); imports != "" && len(tree.Imports) > 0 {
		at := int(tree.Imports[len(tree.Imports)-1].End)
		edits = append(edits, edit{start: at, end: at, text: indented("\n"+imports, margin)})
	} else if imports != "" {
		at := commentsBefore(text, firstLine)
		edits = slices.Insert(edits, 0, edit{start: at, end: at, text: margin + indented(imports, margin) + "\n\n"})
	}
	return edits
}

func lineStart(text string, offset int) int { return strings.LastIndexByte(text[:offset], '\n') + 1 }

// commentsBefore returns the start of the comment lines just above a line.
func commentsBefore(text string, line int) int {
	for line > 0 {
		above := lineStart(text, line-1)
		if comment := strings.TrimSpace(text[above:line]); !strings.HasPrefix(comment, "--") || strings.Contains(comment, "-}") {
			break
		}
		line = above
	}
	return line
}

// indented moves all lines but the first to the column after the prefix.
func indented(text, prefix string) string {
	margin := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, prefix)
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if i > 0 && line != "" {
			lines[i] = margin + line
		}
	}
	return strings.Join(lines, "\n")
}

// declaredNames returns the items that export all that the text declares.
func (em *emitter) declaredNames(tree *syntax.Module) (items []string) {
	for _, decl := range tree.Decls {
		switch decl := decl.(type) {
		case *syntax.Data:
			if len(decl.Constructors) == 0 {
				items = append(items, decl.Name.Text)
			} else {
				items = append(items, decl.Name.Text+"(..)")
			}
		case *syntax.Class:
			items = append(items, decl.Name.Text+"(..)")
		case *syntax.Synonym:
			items = append(items, decl.Name.Text)
		}
	}
	return append(items, em.exportedFunctions()...)
}

// exportedFunctions returns the public functions that are neither methods nor labels.
func (em *emitter) exportedFunctions() (items []string) {
	labels := map[string]bool{}
	for _, t := range em.Module.Types {
		for _, c := range t.Constructors {
			for _, label := range c.Labels {
				labels[label] = true
			}
		}
	}
	for _, f := range em.Module.Funcs {
		if f.Public && !em.isAuxiliary(f.Name) && !labels[f.Name.Name] && !em.classes.selectors[f.Name] {
			items = append(items, prefixed(f.Name.Name))
		}
	}
	return items
}

func prefixed(name string) string {
	if flat.IsOperator(name) {
		return "(" + name + ")"
	}
	return name
}

// exportList writes the items, with what must stand between a module's name and "where".
func exportList(items []string, margin string) string {
	const width = 76
	lines := []string{"  ("}
	for i, item := range items {
		last := &lines[len(lines)-1]
		switch {
		case i == 0:
			*last += " " + item
		case len(*last)+len(item) < width:
			*last += ", " + item
		default:
			lines = append(lines, "  , "+item)
		}
	}
	return indented("\n"+strings.Join(lines, "\n")+"\n  )", margin)
}
