package plain

import (
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
)

// A file has the declarations that the programs of one Go file share.
type file struct {
	prefix string
	// standalone says that there is no machine to give up to, and that arguments have not been checked.
	standalone bool
	reserved   map[string]bool

	scope g.Scope
	// code has the functions, and shared the types and constants.
	code, shared     []string
	structs, globals map[string]string
	tags             map[flat.QName][]string

	// several says that there is more than one entry.
	several bool
	// common has the name of each method that all programs may call, by its code. Their type is commonName.
	common      map[string]string
	commonNames map[string]bool
	commonName  string
}

// ownNames are the names that the code uses for itself, and the packages that it may import.
var ownNames = strings.Fields(receiver + " depth k err fault ctx dst found context iter math unsafe " + g.Machine)

func newFile(prefix string, reserved []string) *file {
	f := &file{
		prefix: prefix, reserved: map[string]bool{}, scope: g.NewScope(),
		structs: map[string]string{}, globals: map[string]string{}, tags: map[flat.QName][]string{},
		common: map[string]string{}, commonNames: map[string]bool{},
	}
	for _, name := range slices.Concat(ownNames, reserved) {
		f.reserved[name] = true
	}
	return f
}

// isReserved reports whether a local variable must not have a name.
func (f *file) isReserved(name string) bool {
	return f.reserved[name] || token.IsKeyword(name) || types.Universe.Lookup(name) != nil
}

// fresh returns a name for the package. With its underscore, it is no local variable's.
func (f *file) fresh(stem string) string { return f.scope.Fresh(f.prefix + "_" + stem) }

func (f *file) declare(text string) { f.shared = append(f.shared, text) }

// global returns a variable of the package that has a value.
func (f *file) global(stem string, r *rep, value string) string {
	key := r.syntax + " = " + value
	if f.globals[key] == "" {
		f.globals[key] = f.fresh(g.Camel(stem, "data"))
		f.declare(fmt.Sprintf("var %s %s", f.globals[key], key))
	}
	return f.globals[key]
}

// commonType returns the type that has the methods which need no state.
func (f *file) commonType() string {
	if f.commonName == "" {
		f.commonName = f.fresh("common")
		f.declare(g.Comment(f.commonName+" has the functions that need no state of a call.") + "\ntype " + f.commonName + " struct{}")
	}
	return f.commonName
}

// attempt runs write, and takes back what it has declared if it ends in a refusal.
func (f *file) attempt(write func()) *Refusal {
	before := *f
	before.structs, before.globals, before.tags = maps.Clone(f.structs), maps.Clone(f.globals), maps.Clone(f.tags)
	before.common, before.commonNames = maps.Clone(f.common), maps.Clone(f.commonNames)
	refusal := refusalOf(write)
	if refusal != nil {
		*f = before
	}
	return refusal
}

func (f *file) declarations() []dst.Decl {
	text := strings.Join(slices.Concat(f.code, f.shared), "\n\n")
	decls, err := g.Parse(text)
	if err != nil {
		panic(fmt.Sprintf("plain: %v\n%s", err, text))
	}
	return decls
}

// stateNames returns the names that a receiver may have besides its methods. Most come from a copy of rt.Meter.
func stateNames() []string { return []string{"polls", "heap", "look", poolTop} }

func (f *file) newPrinter(p *Program, name string) *printer {
	w := &printer{
		Program: p, reps: &reps{f, map[repKey]*rep{}}, typeName: f.fresh(name), methods: g.NewScope(slices.AppendSeq(stateNames(), maps.Keys(f.commonNames))...),
		names: map[*Func]string{}, signatures: map[*Func]signature{}, conversions: map[conversion]string{},
		growers: map[*class]string{}, known: map[string]string{},
	}
	retries := false
	p.terms(func(code *Func, t *Term) {
		retries = retries || t.Op == Retry || t.Speculative || t.Op == Spend || code != p.Entry && t.continues() && !t.isTailCall()
		w.metered = w.metered || t.Op == Spend || t.Op == Poll || t.Metered && (t.Op == Length || t.Op == Drop)
		w.stateful = w.stateful || w.metered || code.Cached || t.mayGrow() || t.isPooled()
		if t.isPooled() && w.pools == nil {
			w.pools, w.fields = map[string]string{}, []string{poolTop + " int"}
		}
		w.escapes = w.escapes || t.hasCode() || t.effect()&chooses != 0
	})
	// Go allocates all that may reach a goroutine: each buffer, each continuation of a search. So that is left to the second version.
	w.goesDeeper = f.standalone && (!p.speculates || !retries)
	w.hasSiblings = f.several || f.standalone && (!p.speculates || retries)
	return w
}

// start returns the statements that make the state of a call. The arguments have so many elements.
func (p *printer) start(context string, elements []string) block {
	code := block{{text: fmt.Sprintf("var %s %s", receiver, p.typeName)}}
	if p.metered && context != "" {
		code = append(code, &stmt{text: receiver + ".Context = " + context})
	}
	if p.metered && p.spends {
		code = append(code, &stmt{text: receiver + ".Fuel = " + called(fromRT("FuelFor"), strings.Join(append(elements, "0")[:max(1, len(elements))], " + "))})
	}
	return code
}

// finish adds the program to its file, after the function that Go calls.
func (p *printer) finish(entry string, methods []string) {
	state := "struct{}"
	if p.metered {
		p.fields = append([]string{fromRT("Meter")}, p.fields...)
	}
	if p.embeds {
		p.fields = append([]string{p.commonType()}, p.fields...)
	}
	if p.fields != nil {
		state = "struct {\n" + strings.Join(p.fields, "\n") + "\n}"
	}
	doc := g.Comment(p.typeName + " is the state of one call. Its methods are the functions of the program.")
	p.code = slices.Concat(p.code, []string{entry, doc + "\ntype " + p.typeName + " " + state}, methods, p.helpers)
}
