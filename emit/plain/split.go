package plain

import "slices"

// maxResults bounds the results of a function.
const maxResults = 9

// A result is one of those of a function.
type result struct {
	f *Func
	i int
}

// splitResults makes several results of one that a function constructs and a caller takes apart: a
// tag, and the fields of all constructors (Baker-Finch et al., "Constructed Product Result Analysis
// for Haskell", 2004). The fields are then free to be views and buffers. It splits one level.
func splitResults(p *Program) {
	p.analyse()
	s := &splitter{Program: p, tags: map[result][]int{}, sources: map[result][]result{}}
	s.find()
	for _, f := range p.Funcs {
		s.plan(f)
	}
	if len(s.parts) == 0 {
		return
	}
	for _, f := range p.Funcs {
		f.Body = rewriteLocal(f.Body, func(t *Term) *Term {
			if t.Op == Return {
				return s.takeApart(f, t, len(t.Args)-1)
			}
			return t
		})
		walk(f.Body, func(t *Term) {
			if t.Op == Call {
				s.putTogether(t)
			}
		})
	}
	for _, f := range p.Funcs {
		for i := range slices.Backward(f.Results) {
			if parts, ok := s.parts[result{f, i}]; ok {
				f.Results = slices.Replace(f.Results, i, i+1, parts.all()...)
			}
		}
	}
}

type splitter struct {
	*Program
	// tags has the constructors of each result that can be split, and sources the results that it passes on.
	tags    map[result][]int
	sources map[result][]result
	parts   map[result]parts
}

// parts are the results that stand for one. There is no tag for a single constructor.
type parts struct {
	tag    *Var
	tags   []int
	fields [][]*Var
}

func (p parts) all() []*Var {
	if p.tag == nil {
		return p.fields[0]
	}
	return append(vars(p.tag), slices.Concat(p.fields...)...)
}

// find leaves in tags the results that are always constructed, and that it pays to split.
func (s *splitter) find() {
	var all []result
	examined, reopened, opaque := map[result]bool{}, map[result]bool{}, map[result]bool{}
	// whole has the results that some caller needs as they are.
	whole := map[result]bool{}
	for _, f := range s.Funcs {
		defs := definitions(f.Body)
		origin := func(v *Var) (result, bool) {
			if def := defs[v]; def != nil && def.Op == Call {
				return result{def.Func, slices.Index(def.Vars, v)}, true
			}
			return result{}, false
		}
		for i, v := range f.Results {
			r := result{f, i}
			all = append(all, r)
			opaque[r] = f == s.Entry || f.Cached || !v.Shape.hasParts() || v.Lazy || v.Shape.isText()
		}
		own := map[*Term]bool{}
		walkLocal(f.Body, func(t *Term) { own[t] = t.Op == Return })
		walk(f.Body, func(t *Term) {
			for _, v := range t.Args {
				if r, ok := origin(v); ok && t.Op == Switch {
					examined[r], reopened[r] = true, reopened[r] || f.recurs(defs[v])
				} else if ok && !own[t] {
					whole[r] = true
				}
			}
		})
		walkLocal(f.Body, func(t *Term) {
			for i, v := range t.Args {
				if t.Op != Return {
					return
				}
				r := result{f, i}
				switch from, called := origin(v); {
				case called:
					s.sources[r] = append(s.sources[r], from)
				case v.Const == bare:
					s.tags[r] = append(s.tags[r], v.Tag)
				case defs[v] != nil && defs[v].Op == Make:
					s.tags[r] = append(s.tags[r], defs[v].Tag)
				case v.Const != undefined:
					// What is there already can be taken apart, unless it would have to be allocated again.
					opaque[r] = opaque[r] || v.Shape.isRecursive() || v.Lazy
					for tag := range v.Shape.variants() {
						s.tags[r] = append(s.tags[r], -1, tag)
					}
				}
			}
		})
	}
	for changed := true; changed; {
		changed = false
		for _, r := range all {
			before := len(s.tags[r])
			for _, from := range s.sources[r] {
				changed = changed || opaque[from] && !opaque[r] || examined[r] && !examined[from] || reopened[r] && !reopened[from] || whole[r] && !whole[from]
				reopened[from], whole[from] = reopened[from] || reopened[r], whole[from] || whole[r]
				opaque[r], examined[from] = opaque[r] || opaque[from], examined[from] || examined[r]
				s.tags[r] = append(s.tags[r], s.tags[from]...)
			}
			slices.Sort(s.tags[r])
			s.tags[r] = slices.Compact(s.tags[r])
			changed = changed || len(s.tags[r]) != before
		}
	}
	for _, r := range all {
		tags := slices.DeleteFunc(s.tags[r], func(tag int) bool { return tag < 0 })
		existing := len(tags) < len(s.tags[r])
		shape := r.f.Results[r.i].Shape
		// A list that a caller needs whole is split only if it is never empty, and a recursion changes its first element.
		isList := shape.isRecursive() && whole[r] && (len(tags) != 1 || !reopened[r] || shape.kind != listKind || shape.args[0].kind != listKind)
		if s.tags[r] = tags; opaque[r] || !examined[r] || len(tags) == 0 || isList || existing && !holdsList(shape) {
			delete(s.tags, r)
		}
	}
}

func holdsList(t *Shape) bool {
	return slices.ContainsFunc(slices.Concat(t.variants()...), func(field *Shape) bool { return field.kind == listKind })
}

// plan makes the new results of a function.
func (s *splitter) plan(f *Func) {
	count := len(f.Results)
	for i, v := range f.Results {
		p := parts{tags: s.tags[result{f, i}]}
		switch len(p.tags) {
		case 0:
			continue
		case 1:
		case 2:
			p.tag = newVar("is"+v.Shape.constructor(p.tags[1]).Name.Name, s.Bool)
		default:
			p.tag = newVar("tag", s.Int)
		}
		for _, tag := range p.tags {
			fields := pattern(v.Shape, tag).Vars
			for j, field := range fields {
				field.Lazy = v.flow().slot(tag, j).lazy
			}
			p.fields = append(p.fields, fields)
		}
		if more := len(p.all()) - 1; count+more <= maxResults {
			if count += more; s.parts == nil {
				s.parts = map[result]parts{}
			}
			s.parts[result{f, i}] = p
		}
	}
}

func (s *splitter) tagOf(p parts, index int) *Var {
	if p.tag.Shape == s.Bool {
		return s.boolean(index == 1)
	}
	return s.number(index)
}

// takeApart returns the code that returns the parts of the values of t, up to the one at i.
func (s *splitter) takeApart(f *Func, t *Term, i int) *Term {
	if i < 0 {
		return t
	}
	p, ok := s.parts[result{f, i}]
	if !ok {
		return s.takeApart(f, t, i-1)
	}
	returning := func(index int, fields []*Var) *Term {
		var values []*Var
		for _, v := range p.all() {
			values = append(values, undefinedOf(v.Shape))
		}
		if index >= 0 {
			if p.tag != nil {
				values[0] = s.tagOf(p, index)
			}
			copy(values[len(values)-len(slices.Concat(p.fields[index:]...)):], fields)
		}
		return s.takeApart(f, &Term{Op: Return, Args: slices.Replace(slices.Clone(t.Args), i, i+1, values...)}, i-1)
	}
	v := t.Args[i]
	if v.Const == undefined {
		return returning(-1, nil)
	}
	selection := &Term{Span: t.Span, Op: Switch, Args: vars(v)}
	for index, tag := range p.tags {
		a := &Arm{Cases: vars(tagged(v.Shape, tag)), Vars: freshVars(p.fields[index])}
		a.Body = returning(index, a.Vars)
		selection.Arms = append(selection.Arms, a)
	}
	if len(p.tags) < len(v.Shape.variants()) {
		selection.Arms = append(selection.Arms, &Arm{Body: returning(-1, nil)})
	}
	return selection
}

// putTogether makes a call take the parts of its results, and construct them again.
func (s *splitter) putTogether(t *Term) {
	for i, v := range slices.Backward(t.Vars) {
		planned, ok := s.parts[result{t.Func, i}]
		if !ok {
			continue
		}
		p := parts{tags: planned.tags}
		after := &Label{Params: vars(v), Body: t.Next}
		var arms []*Arm
		for index, tag := range p.tags {
			p.fields = append(p.fields, freshVars(planned.fields[index]))
			body := jump(after, tagged(v.Shape, tag))
			if fields := p.fields[index]; len(fields) > 0 {
				made := v.fresh()
				body = &Term{Span: t.Span, Op: Make, Tag: tag, Vars: vars(made), Args: slices.Clone(fields), Next: jump(after, made)}
			}
			arms = append(arms, &Arm{Body: body})
		}
		body := arms[0].Body
		if planned.tag != nil {
			p.tag = planned.tag.fresh()
			for index, a := range arms {
				if p.tag.Shape == s.Bool || index < len(arms)-1 {
					a.Cases = vars(s.tagOf(p, index))
				}
			}
			body = &Term{Op: Switch, Args: vars(p.tag), Arms: arms}
		}
		t.Vars, t.Next = slices.Replace(slices.Clone(t.Vars), i, i+1, p.all()...), join(body, after)
	}
}
