package plain

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	g "github.com/curryspec/curryspec/emit/gosyntax"
)

// A printer writes one program as the methods of a type, whose value is the state of a call from Go.
// It decides nothing that could change a result or the order of growth.
type printer struct {
	*Program
	*reps
	typeName string
	// stateful says that the receiver has fields, and so is a pointer.
	stateful bool
	// metered says that it has a meter, and escapes that closures may keep it.
	metered, escapes bool
	// goesDeeper says that a deep recursion goes on in a new goroutine, and does not give up.
	goesDeeper bool
	// hasSiblings says that the file has other programs, and embeds that this one calls methods of their common type.
	hasSiblings, embeds bool
	// known has the name of each method, by its code.
	known   map[string]string
	methods g.Scope
	names   map[*Func]string
	// signatures has those of the functions so far, and of the recursion at hand.
	signatures  map[*Func]signature
	conversions map[conversion]string
	converting  int
	// growers has the field of the receiver that appends to the lists of each class.
	growers map[*class]string
	// pools has the field for each type of pool, unless the program has none.
	pools map[string]string
	// fields are those of the receiver, and helpers the methods that stand for no function.
	fields, helpers []string
	// aborts says that the code may panic with an Abort, and retries that it may give up on speculation.
	// It spends if it takes fuel.
	aborts, retries, spends bool
}

// receiver is the variable that has the state.
const receiver = "r"

// A signature says how a function is called.
type signature struct {
	params, types, results []string
	// depth says that the first parameter is the size of the stack so far. With chooses, the
	// last is the continuation, which takes the results. With fails, the last result is an error.
	depth, chooses, fails bool
}

func (s signature) parameters() string {
	var params []string
	if s.depth {
		params = append(params, "depth int")
	}
	for i, name := range s.params {
		params = append(params, name+" "+s.types[i])
	}
	if s.chooses {
		params = append(params, "k func("+strings.Join(append([]string{"int"}, s.results...), ", ")+") error")
	}
	return "(" + strings.Join(params, ", ") + ")"
}

func (s signature) returned() []string {
	if s.chooses {
		return []string{"error"}
	} else if s.fails {
		return append(slices.Clip(s.results), "error")
	}
	return s.results
}

func (s signature) String() string {
	if results := s.returned(); len(results) > 1 {
		return s.parameters() + " (" + strings.Join(results, ", ") + ")"
	}
	return s.parameters() + " " + strings.Join(s.returned(), "")
}

// neverAborts has the functions of rt that cannot panic.
var neverAborts = strings.Fields(`FirstChar LastChar Ends DropChars DropCells DropElements CountChars Starts CellsStart CellsEqual Unused OrNil AppendChar AppendCells AppendStack Concat Room Grown Kept From Reversed Link Grower TextGrower
	LinkStream Pointer ShowInt ShowFloat ShowChar ShowString ChrInt DivConst RemInt ModInt FloatBits ErrRetry ErrFailed CurryError`)

// rt returns the name of something in package rt.
func (p *printer) rt(name string) string {
	p.aborts = p.aborts || !slices.Contains(neverAborts, name)
	p.retries = p.retries || name == "ErrRetry" || name == "Enter"
	return fromRT(name)
}

func (p *printer) method(name string, args ...string) string {
	return called(receiver+"."+name, args...)
}

func called(function string, args ...string) string {
	return function + "(" + strings.Join(args, ", ") + ")"
}

func (p *printer) header(name string) string {
	if p.stateful {
		return fmt.Sprintf("func (%s *%s) %s", receiver, p.typeName, name)
	}
	return fmt.Sprintf("func (%s %s) %s", receiver, p.typeName, name)
}

func (p *printer) declaration(name string, s signature, body block) string {
	return fmt.Sprintf("%s%s {\n%s}", p.header(name), s, body)
}

// enter returns the start of a function that may be nested to any depth.
func (p *printer) enter(name string, s signature, frame int) block {
	if !p.goesDeeper {
		return block{{text: fmt.Sprintf("depth = %s(depth + %d)", p.rt("Enter"), frame)}}
	}
	// A closure in the function itself would move its variables to the heap.
	deeper, args := p.methods.Fresh(name+"Deeper"), slices.Clone(s.params)
	if s.chooses {
		args = append(args, "k")
	}
	var results, named []string
	for i, t := range s.returned() {
		results, named = append(results, fmt.Sprint("r", i)), append(named, fmt.Sprint("r", i, " ", t))
	}
	renamed := s
	renamed.depth, renamed.params = false, nil
	for i := range s.params {
		renamed.params = append(renamed.params, fmt.Sprint("x", i))
	}
	state := receiver
	if p.stateful && !p.escapes { // a copy goes to the heap, so that the state can stay on the stack
		state = "moved"
	}
	call := called(state+"."+name, slices.Concat([]string{"0"}, renamed.params, args[len(s.params):])...)
	leave := block{{text: p.method(deeper, args...)}, {kind: leave, text: "return"}}
	if results != nil {
		call, leave = strings.Join(results, ", ")+" = "+call, returning(p.method(deeper, args...))
	}
	run := fmt.Sprintf("_ = %s(func() error { %s; return nil })", fromRT("Deeper"), call)
	if state != receiver {
		run = fmt.Sprintf("%s := *%s\n%s\n*%[2]s = %[1]s", state, receiver, run)
	}
	p.helpers = append(p.helpers, fmt.Sprintf("%s%s (%s) {\n%s\nreturn\n}", p.header(deeper), renamed.parameters(), strings.Join(named, ", "), run))
	return block{guarding(fmt.Sprintf("depth += %d; depth > %s", frame, fromRT("MaxDepth")), leave)}
}

// functions returns the methods, each before those that it calls.
func (p *printer) functions() []string {
	var decls []string
	for _, group := range p.order() {
		for _, f := range group {
			p.names[f] = p.methods.Fresh(p.stem(f.Name))
			p.signatures[f] = p.signature(f)
		}
		for _, f := range group {
			name, text := p.names[f], p.function(f)
			if len(group) == 1 && !f.Cached {
				if p.names[f], text = p.once(name, text); text == "" {
					p.helpers = slices.DeleteFunc(p.helpers, func(h string) bool { return strings.Contains(h, "."+name+"(0") })
					continue
				}
			}
			if g.Place(f.Span) != "" {
				text = g.Comment(name+" comes from "+g.Place(f.Span)+".") + "\n" + text
			}
			decls = append(decls, text)
		}
	}
	slices.Reverse(decls)
	return decls
}

var selected = regexp.MustCompile(`\b` + receiver + `\.(\w+)`)

// once returns the name by which to call a method, and its declaration unless there is one. Copies of a function
// often turn out alike, also in the programs of a file, which have those in common that need no state.
func (p *printer) once(name, text string) (string, string) {
	code := strings.TrimPrefix(text, p.header(name))
	key := strings.NewReplacer("."+name+"(", ".(", name+"Deeper(", "(").Replace(code)
	known := p.known
	isCommon := p.hasSiblings && !slices.ContainsFunc(selected.FindAllStringSubmatch(code, -1), func(found []string) bool {
		return found[1] != name && !p.commonNames[found[1]]
	})
	if isCommon {
		known, p.embeds = p.common, true
	}
	if other, ok := known[key]; ok {
		return other, ""
	}
	if known[key] = name; isCommon {
		p.commonNames[name], text = true, fmt.Sprintf("func (%s %s) %s%s", receiver, p.commonType(), name, code)
	}
	return name, text
}

// stem returns the name of a function without that of the root, which the specializer puts before it.
func (p *printer) stem(name string) string {
	if _, rest, ok := strings.Cut(name, "_"); ok && strings.HasPrefix(name, p.Entry.Name+"_") {
		name = strings.TrimPrefix(name, p.Entry.Name+"_")
	} else if ok && strings.HasPrefix(name, "_") {
		name, _, _ = strings.Cut(strings.TrimPrefix(rest, "impl#"), "#")
	}
	return g.Camel(strings.TrimRight(name, "_0123456789"), "operator")
}

func (p *printer) signature(f *Func) signature {
	s := signature{chooses: f.effect&chooses != 0, fails: f.effect&fails != 0}
	s.depth = s.chooses || f.group != nil
	for _, v := range f.Params {
		s.types = append(s.types, p.ofVar(v).goType())
	}
	for _, v := range f.Results {
		s.results = append(s.results, p.ofVar(v).goType())
	}
	return s
}

func (p *printer) function(f *Func) string {
	w, s, name := newFuncWriter(p, f), p.signatures[f], p.names[f]
	for _, v := range f.Params {
		s.params = append(s.params, w.declare(v))
	}
	for t := f.Body; f == p.Entry && w.outermost == nil && t.Next != nil; t = t.Next {
		if t.Op == Open {
			w.outermost = t.Vars[0]
		}
	}
	body, usesDepth := w.body(f, s)
	s.depth = s.depth || usesDepth
	p.signatures[f] = s
	wrapper := ""
	if f.Cached {
		name, wrapper = p.cache(name, s)
	}
	isShallow := w.frame(f) < fewSteps && len(w.looping) == 0 && p.isAlone(f) && isShort([]*Func{f})
	if f.group != nil && !isShallow {
		body = append(p.enter(name, s, w.frame(f)), body...)
	} else if s.depth {
		body = append(block{{text: fmt.Sprint("depth += ", w.frame(f))}}, body...)
	}
	return wrapper + p.declaration(name, s, body)
}

func (p *printer) isAlone(f *Func) bool {
	return !slices.ContainsFunc(p.Funcs, func(g *Func) bool { return g != f && g.group == f.group })
}

// cache returns the method that computes a top-level constant once, and the name of the one that it calls for that.
func (p *printer) cache(name string, s signature) (compute, wrapper string) {
	compute = p.methods.Fresh("compute" + g.Capitalize(name))
	done, call := p.methods.Fresh(name+"Done"), p.method(compute)
	if s.depth {
		call = p.method(compute, "depth")
	}
	p.fields = append(p.fields, done+" bool")
	var values []string
	for _, t := range s.returned() {
		field := p.methods.Fresh(name + "Result")
		p.fields, values = append(p.fields, field+" "+t), append(values, receiver+"."+field)
	}
	if values != nil {
		call = strings.Join(values, ", ") + " = " + call
	}
	first := when(holds(receiver+"."+done).not(), block{{text: call}, {text: receiver + "." + done + " = true"}})
	return compute, p.declaration(name, s, append(block{first}, returning(values...)...)) + "\n\n"
}
